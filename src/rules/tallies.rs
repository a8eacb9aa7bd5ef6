//! An allotment counted by center, city and class.

use serde::Serialize;
use utoipa::ToSchema;

use super::class_counts::{ClassCounter, ClassCounts};
use super::cutoffs::{Cutoff, CutoffTable};
use super::even_shifts::{PaperSpread, even_shifts};
use super::region_tallies::{RegionTally, region_tallies};
use super::seated::{everyone, loads};
use super::shift_loads::ShiftLoads;
use crate::zone::{Allotment, Center, CenterIx, CityIx, Room, Zone};

/// One shift of a center or a city.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct ShiftTally {
    pub shift: String,
    pub capacity: u64,
    pub allotted: u64,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct CenterTally {
    pub center: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    pub city: String,
    pub rating: u32,
    /// The seats of all its shifts together.
    pub capacity: u64,
    /// Under `hold_back`: the seats that are held back, which `capacity` does not count.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub held_back: Option<u64>,
    /// Students, however many papers they write.
    pub allotted: u64,
    /// Where there are shifts: the seats that its students take, one for each paper.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seats_taken: Option<u64>,
    /// Where there are shifts: each of them, in the problem's order.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub shifts: Vec<ShiftTally>,
    /// Where it has rooms: those that have a seat.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rooms_offered: Option<u64>,
    /// Where it has rooms: those in which someone sits, in any shift.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rooms_used: Option<u64>,
}

impl CenterTally {
    /// The seats that are taken, with shifts or without.
    pub fn taken(&self) -> u64 {
        self.seats_taken.unwrap_or(self.allotted)
    }

    /// Whether it has a seat.
    pub fn is_offered(&self) -> bool {
        self.capacity > 0
    }
}

#[derive(Clone, Debug, Default, Serialize, ToSchema)]
pub struct CityTally {
    pub city: String,
    /// Where there are regions.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub region: Option<String>,
    /// The seats of all its shifts together.
    pub capacity: u64,
    /// Under `hold_back`: the seats that are held back, which `capacity` does not count.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub held_back: Option<u64>,
    /// Students who ranked it 1.
    pub first_choice: u64,
    /// Where there are shifts: the seats that those students would take, one for each paper.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub first_choice_seats: Option<u64>,
    /// Students, however many papers they write.
    pub allotted: u64,
    /// Where there are shifts: the seats that its students take, one for each paper.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seats_taken: Option<u64>,
    /// Where there are shifts: each of them, in the problem's order.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub shifts: Vec<ShiftTally>,
    /// Students who ranked it above what they got.
    pub turned_away: u64,
    /// By rising rank. Pinned students are left out.
    pub cutoffs: Vec<Cutoff>,
}

impl CityTally {
    /// The seats that are taken, with shifts or without.
    pub fn taken(&self) -> u64 {
        self.seats_taken.unwrap_or(self.allotted)
    }

    /// The seats that those who ranked it 1 would take, with shifts or without.
    pub fn wanted(&self) -> u64 {
        self.first_choice_seats.unwrap_or(self.first_choice)
    }

    /// First choices for each seat.
    pub fn demand(&self) -> f64 {
        if self.first_choice == 0 {
            0.0
        } else {
            self.wanted() as f64 / self.capacity as f64
        }
    }
}

/// Centers, cities and regions stand in the zone's order.
pub struct Tallies {
    pub centers: Vec<CenterTally>,
    pub cities: Vec<CityTally>,
    pub regions: Vec<RegionTally>,
    pub classes: ClassCounts,
    /// The papers that are held in several shifts, and that someone writes.
    pub even_shifts: Vec<PaperSpread>,
    /// The cut-offs of the students whom rule 5 binds. Those of `cities` count kept students too.
    pub(super) binding: CutoffTable,
}

impl Tallies {
    pub fn new(zone: &Zone, allotment: &Allotment) -> Self {
        let centers = center_tallies(zone, allotment);
        let mut cities = seats_by_city(zone, &centers);
        let mut classes = ClassCounter::default();
        let mut published = CutoffTable::new(cities.len());
        let mut binding = CutoffTable::new(cities.len());
        for seated in everyone(zone, allotment) {
            for choice in seated.student.choices {
                if choice.rank == 1 {
                    let city = &mut cities[choice.city.at()];
                    city.first_choice += 1;
                    if let Some(seats) = &mut city.first_choice_seats {
                        *seats += zone.profile(&seated.student).papers.len() as u64;
                    }
                }
            }
            classes.count(&seated);
            if !seated.is_pinned() {
                published.count(&seated);
            }
            if seated.student.is_free() {
                binding.count(&seated);
            }
        }
        for (city, index) in cities.iter_mut().zip(0..) {
            city.cutoffs = published.of(CityIx(index)).to_vec();
            for cutoff in &mut city.cutoffs {
                cutoff.add_standings(zone);
            }
            city.turned_away = city.cutoffs.iter().map(Cutoff::students_turned_away).sum();
        }
        Self {
            centers,
            cities,
            regions: region_tallies(zone, allotment),
            classes: classes.finish(),
            even_shifts: even_shifts(zone, allotment),
            binding,
        }
    }
}

fn center_tallies(zone: &Zone, allotment: &Allotment) -> Vec<CenterTally> {
    let students = loads(zone, allotment);
    let shift_loads = zone
        .has_sittings()
        .then(|| ShiftLoads::new(zone, allotment));
    let mut tallies = Vec::new();
    for (at, center) in zone.centers.iter().enumerate() {
        let mut shifts = empty_shifts(zone);
        let mut rooms_used = 0;
        if let Some(shift_loads) = &shift_loads {
            let index = CenterIx(at as u32);
            for (shift, tally) in shifts.iter_mut().enumerate() {
                tally.capacity = center.seats(shift).into();
                tally.allotted = shift_loads.of(index)[shift].into();
            }
            for loads in shift_loads.of_rooms(index) {
                rooms_used += u64::from(loads.iter().any(|&load| load > 0));
            }
        }
        let has_rooms = !center.rooms.is_empty();
        tallies.push(CenterTally {
            center: center.id.clone(),
            name: center.name.clone(),
            city: zone.city(center.city).id.clone(),
            rating: center.rating,
            capacity: zone.seats_of(center).sum(),
            held_back: (center.held_back.iter().copied().map(u64::from))
                .reduce(u64::saturating_add),
            allotted: students[at],
            seats_taken: seats_taken(&shifts),
            shifts,
            rooms_offered: has_rooms.then(|| rooms_offered(zone, center).count() as u64),
            rooms_used: has_rooms.then_some(rooms_used),
        });
    }
    tallies
}

/// Those that have a seat in a shift in which their center has one.
pub fn rooms_offered<'z>(zone: &Zone, center: &'z Center) -> impl Iterator<Item = &'z Room> {
    let shift_count = zone.exam.shift_count();
    center.rooms.iter().filter(move |room| {
        (0..shift_count).any(|shift| room.capacity.seats(shift).min(center.seats(shift)) > 0)
    })
}

fn empty_shifts(zone: &Zone) -> Vec<ShiftTally> {
    let mut shifts = Vec::new();
    for shift in &zone.exam.shifts {
        shifts.push(ShiftTally {
            shift: shift.id.clone(),
            capacity: 0,
            allotted: 0,
        });
    }
    shifts
}

/// `None` where there are no shifts.
fn seats_taken(shifts: &[ShiftTally]) -> Option<u64> {
    shifts
        .iter()
        .map(|shift| shift.allotted)
        .reduce(|sum, more| sum + more)
}

/// Each city with the sums of its centers, and no student's choices yet.
fn seats_by_city(zone: &Zone, centers: &[CenterTally]) -> Vec<CityTally> {
    let mut cities = Vec::new();
    for city in &zone.cities {
        cities.push(CityTally {
            city: city.id.clone(),
            region: zone.region_id(city.region).map(str::to_owned),
            first_choice_seats: zone.exam.has_shifts().then_some(0),
            shifts: empty_shifts(zone),
            ..CityTally::default()
        });
    }
    for (center, tally) in zone.centers.iter().zip(centers) {
        let city = &mut cities[center.city.at()];
        city.capacity += tally.capacity;
        if let Some(held_back) = tally.held_back {
            *city.held_back.get_or_insert(0) += held_back;
        }
        city.allotted += tally.allotted;
        for (sum, shift) in city.shifts.iter_mut().zip(&tally.shifts) {
            sum.capacity += shift.capacity;
            sum.allotted += shift.allotted;
        }
    }
    for city in &mut cities {
        city.seats_taken = seats_taken(&city.shifts);
    }
    cities
}
