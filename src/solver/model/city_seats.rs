//! Each city with the seats that are still to be given out.

use std::cmp::Reverse;

use crate::solver::index::{Ix, IxVec, NodeIx};
use crate::zone::{Annex, CenterIx, CityIx, ShiftTable, SmallSet, Zone};

/// The index of a center that is not in the zone, and holds the seats that might be added to a
/// city.
pub const ANNEX: CenterIx = CenterIx::NONE;

/// A center with its free seats.
#[derive(Clone, Debug)]
pub struct CenterSeats {
    pub index: CenterIx,
    /// In each shift, less those that are settled. A shift with nobody's paper has none.
    pub seats: Vec<u32>,
    /// The shifts in which it has any.
    pub shifts: SmallSet,
    pub rating: u32,
    pub facilities: SmallSet,
    /// Whether a pinned or kept student sits in it, so that it is used whoever else does.
    pub is_held: bool,
}

impl CenterSeats {
    /// With room for everyone in each of `shifts`.
    pub fn annex(zone: &Zone, shifts: SmallSet) -> Self {
        let seats_in = |shift| u32::from(shifts.contains(shift)) * zone.students.len() as u32;
        Self {
            index: ANNEX,
            seats: (0..zone.exam.shift_count()).map(seats_in).collect(),
            shifts,
            rating: Annex::RATING,
            facilities: SmallSet::first(zone.exam.facilities.len()),
            is_held: false,
        }
    }

    pub fn set_seats(&mut self, seats: Vec<u32>) {
        self.shifts = (0..seats.len()).filter(|&shift| seats[shift] > 0).collect();
        self.seats = seats;
    }

    pub fn total_seats(&self) -> u64 {
        self.seats_in(self.shifts)
    }

    pub fn seats_in(&self, shifts: SmallSet) -> u64 {
        shifts
            .iter()
            .map(|shift| u64::from(self.seats[shift]))
            .sum()
    }

    /// How many students with this timetable it could seat.
    pub fn seats_for(&self, timetable: SmallSet) -> u32 {
        let seats = timetable.iter().map(|shift| self.seats[shift]);
        seats.min().unwrap_or(0)
    }
}

#[derive(Clone, Debug)]
pub struct CitySeats {
    pub index: CityIx,
    /// In the order in which they fill. Rule 4 puts the best rating first. Among equals, a center
    /// that is held costs nothing, and then the largest seats the most.
    pub centers: Vec<CenterSeats>,
    /// Whether it has one shift, and each who lists it can take any seat. Then its ladder seats
    /// them, and it needs no layout.
    pub is_plain: bool,
}

impl CitySeats {
    /// Those in which it has any seat.
    pub fn shifts(&self) -> SmallSet {
        SmallSet::union(self.centers.iter().map(|center| center.shifts))
    }

    /// Those that all its centers have.
    pub fn common_facilities(&self) -> SmallSet {
        SmallSet::common(self.centers.iter().map(|center| center.facilities))
    }
}

/// The seats of some centers, as if they were one.
pub fn pooled_table<'c>(
    centers: impl Iterator<Item = &'c CenterSeats>,
    shifts: usize,
) -> ShiftTable {
    let mut seats = vec![0; shifts];
    for center in centers {
        for (sum, &own) in seats.iter_mut().zip(&center.seats) {
            *sum += u64::from(own);
        }
    }
    ShiftTable::new(seats)
}

/// In the order of their ids. `written` has the shifts in which somebody's paper is held.
pub fn cities(
    zone: &Zone,
    written: SmallSet,
    only_shift: Option<usize>,
) -> IxVec<NodeIx, CitySeats> {
    let city = |at| CitySeats {
        index: CityIx::new(at),
        centers: Vec::new(),
        is_plain: false,
    };
    let mut cities: Vec<CitySeats> = (0..zone.cities.len()).map(city).collect();
    for center in centers(zone, written, only_shift) {
        let city = zone.center(center.index).city;
        cities[city.at()].centers.push(center);
    }
    for city in &mut cities {
        city.centers.sort_by_cached_key(|center| {
            (
                Reverse(center.rating),
                Reverse(center.is_held),
                Reverse(center.total_seats()),
                &zone.center(center.index).id,
            )
        });
    }
    cities.sort_by_key(|city| &zone.city(city.index).id);
    cities.into()
}

fn centers(zone: &Zone, written: SmallSet, only_shift: Option<usize>) -> Vec<CenterSeats> {
    let mut centers = Vec::new();
    for (at, center) in zone.centers.iter().enumerate() {
        let mut seats = vec![0; zone.exam.shift_count()];
        for shift in written.iter() {
            seats[shift] = center.seats(shift);
        }
        centers.push(CenterSeats {
            index: CenterIx::new(at),
            seats,
            shifts: SmallSet::EMPTY,
            rating: zone.rating(center),
            facilities: center.facilities,
            is_held: false,
        });
    }
    for (student, hold) in zone.students.holds().iter().enumerate() {
        let Some(center) = hold.center() else {
            continue;
        };
        let center = &mut centers[center.at()];
        center.is_held = true;
        let kept = zone.kept_sittings.of(Ix::new(student));
        let kept_shifts = kept.iter().map(|sitting| sitting.shift as usize);
        for shift in kept_shifts.chain(only_shift.filter(|_| kept.is_empty())) {
            center.seats[shift] = center.seats[shift].saturating_sub(1);
        }
    }
    // More seats than students change nothing, and would swamp CBC's tolerances.
    let max_seats = zone.students.len() as u32 + 1;
    for center in &mut centers {
        let seats = center.seats.iter().map(|&seats| seats.min(max_seats));
        center.set_seats(seats.collect());
    }
    centers
}
