//! Seats that let a zone seat everyone, and the zone with them.
//!
//! A city's seats are added as one new center. Nobody is barred from it, it can have any
//! facilities, and it needs no center of the city to be open.

use std::cmp::Reverse;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Center, Change, ChangeCode, CityIx, Position, SmallSet, Warning, WarningCode, Zone};
use crate::support::wording::{counted, joined, listed, quoted};

pub(super) const CENTER_NAME: &str = "Extra seats";
/// A message names this many cities.
const MAX_NAMED: usize = 5;
/// Where nothing has a position, no distance is ever measured, and any but 0, 0 reads back.
const ANYWHERE: Position = Position {
    latitude: 90.0,
    longitude: 0.0,
};

/// What the `extra_seats` come to.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, ToSchema)]
pub struct SeatPlan {
    /// Their total.
    pub seats: u64,
    /// No fewer seats would do, wherever they were added.
    pub lower_bound: u64,
}

/// The seats to add in one city.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct ExtraSeats {
    pub city: String,
    /// Those of all shifts together.
    pub seats: u64,
    /// Where there are shifts: those that need any seats.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub shifts: Vec<ShiftSeats>,
    /// What the center with these seats must have.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub facilities: Vec<String>,
    /// The id of the center that is made for them, if the plan is taken.
    #[serde(default)]
    pub center: String,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct ShiftSeats {
    pub shift: String,
    pub seats: u32,
}

/// [`ExtraSeats`] as a solver holds them.
#[derive(Clone, PartialEq)]
pub struct Annex {
    pub city: CityIx,
    /// In each shift.
    pub seats: Vec<u32>,
    pub facilities: SmallSet,
}

impl Annex {
    /// The lowest there is, so that rules 4 and 6 send nobody there ahead of a real center.
    pub const RATING: u32 = 1;

    pub fn empty(city: CityIx, zone: &Zone) -> Self {
        Self {
            city,
            seats: vec![0; zone.exam.shift_count()],
            facilities: SmallSet::EMPTY,
        }
    }

    /// Makes room for students who sit in these shifts and have these needs.
    pub fn add(&mut self, timetable: SmallSet, needs: SmallSet, students: u32) {
        for shift in timetable.iter() {
            self.seats[shift] = self.seats[shift].saturating_add(students);
        }
        self.facilities = self.facilities | needs;
    }

    pub fn total(&self) -> u64 {
        self.seats.iter().map(|&seats| u64::from(seats)).sum()
    }
}

impl Zone {
    /// A row for each annex that has seats, the largest first.
    pub fn extra_seats(&self, annexes: &[Annex]) -> Vec<ExtraSeats> {
        let mut annexes: Vec<&Annex> = annexes.iter().filter(|it| it.total() > 0).collect();
        annexes.sort_by_key(|annex| (Reverse(annex.total()), &self.city(annex.city).id));
        let taken = self.centers_by_id();
        let ids = (1u64..).map(|number| format!("extra-{number}"));
        let free_ids = ids.filter(|id| !taken.contains_key(id));

        let mut rows = Vec::new();
        for (annex, center) in annexes.into_iter().zip(free_ids) {
            let mut shifts = Vec::new();
            for (shift, &seats) in self.exam.shifts.iter().zip(&annex.seats) {
                if seats > 0 {
                    let shift = shift.id.clone();
                    shifts.push(ShiftSeats { shift, seats });
                }
            }
            let facilities = self.exam.facility_ids(annex.facilities);
            rows.push(ExtraSeats {
                city: self.city(annex.city).id.clone(),
                seats: annex.total(),
                shifts,
                facilities: facilities.map(str::to_owned).collect(),
                center,
            });
        }
        rows
    }

    /// Takes a plan that was made for this zone.
    pub fn add_seats(&mut self, extra_seats: &[ExtraSeats]) {
        let cities = self.cities.iter().zip(0..);
        let cities: foldhash::HashMap<&str, CityIx> =
            cities.map(|(city, at)| (&*city.id, CityIx(at))).collect();
        for extra in extra_seats {
            if let Some(&city) = cities.get(&*extra.city) {
                self.centers.push(self.center_for(extra, city));
            }
        }
        if self.previous.is_some() {
            self.notes.changes.push(Change {
                code: ChangeCode::CentersAdded,
                count: extra_seats.len() as u64,
                message: format!("Added {}.", seats_in_words(extra_seats)),
            });
        }
    }

    fn center_for(&self, extra: &ExtraSeats, city: CityIx) -> Center {
        let mut center = Center {
            id: extra.center.clone(),
            city,
            capacity: extra.seats as u32,
            shift_capacities: Vec::new(),
            held_back: Vec::new(),
            facilities: SmallSet::EMPTY,
            rating: Annex::RATING,
            name: Some(CENTER_NAME.into()),
            position: self.site_of_annex(city),
            school: None,
            only_for: SmallSet::EMPTY,
            rooms: Vec::new(),
            own_capacity: None,
        };
        for (at, facility) in self.exam.facilities.iter().enumerate() {
            if extra.facilities.contains(facility) {
                center.facilities = center.facilities.with(at);
            }
        }
        if self.exam.has_shifts() {
            let mut seats = Vec::new();
            for shift in &self.exam.shifts {
                let row = extra.shifts.iter().find(|row| row.shift == shift.id);
                seats.push(row.map_or(0, |row| row.seats));
            }
            center.set_shift_capacities(seats);
        }
        // The plan's seats are those that must be open.
        if let (Some(hold_back), None) = (self.options.hold_back, &self.previous) {
            let shifts = 0..self.exam.shift_count();
            let open: Vec<u32> = shifts.map(|shift| center.seats(shift)).collect();
            let held = |&open: &u32| hold_back.seats_for(open) - open;
            center.held_back = open.iter().map(held).collect();
        }
        center
    }

    /// Where a center that is still to be found is taken to be: amid the city's others, where the
    /// city is, amid the homes of those who listed it, or amid all centers or all homes. `None`
    /// in a zone whose centers need no positions and have none.
    fn site_of_annex(&self, city: CityIx) -> Option<Position> {
        if !self.has_center_positions() && !self.options.seats_by_distance() {
            return None;
        }
        let own_centers = self.centers.iter().filter(|center| center.city == city);
        let applicants = self.students.iter().filter(|it| it.rank_of(city).is_some());
        let site = middle(own_centers.map(|center| center.position))
            .or(self.city(city).position)
            .or_else(|| middle(applicants.map(|student| self.home(&student))))
            .or_else(|| middle(self.centers.iter().map(|center| center.position)))
            .or_else(|| middle(self.students.iter().map(|student| self.home(&student))));
        Some(site.unwrap_or(ANYWHERE))
    }
}

/// Of those that are known. A middle of 0, 0 would be read back as no position.
fn middle(positions: impl Iterator<Item = Option<Position>>) -> Option<Position> {
    let known: Vec<Position> = positions.flatten().collect();
    let first = *known.first()?;
    let median = Position::median(&known);
    let is_at_sea = median.latitude == 0.0 && median.longitude == 0.0;
    Some(if is_at_sea { first } else { median })
}

/// `9 seats: 7 in "Kochi" and 2 in "Kannur"`.
pub fn seats_in_words(extra_seats: &[ExtraSeats]) -> String {
    let total = counted(extra_seats.iter().map(|it| it.seats).sum(), "seat");
    if let [only] = extra_seats {
        return format!("{total} in {}", quoted(&only.city));
    }
    let (named, rest) = extra_seats.split_at(MAX_NAMED.min(extra_seats.len()));
    let mut parts = Vec::new();
    for extra in named {
        parts.push(format!("{} in {}", extra.seats, quoted(&extra.city)));
    }
    match rest {
        [] => {}
        [last] => parts.push(format!("{} in {}", last.seats, quoted(&last.city))),
        _ => {
            let seats: u64 = rest.iter().map(|it| it.seats).sum();
            parts.push(format!("{seats} in {} other cities", rest.len()));
        }
    }
    format!("{total}: {}", joined(parts))
}

/// For the job that is solved with them.
pub fn seats_added(extra_seats: &[ExtraSeats]) -> Warning {
    let message = format!(
        "The zone was given {}. They are in the centers named \"{CENTER_NAME}\", for which halls \
         must still be found.",
        seats_in_words(extra_seats)
    );
    Warning {
        code: WarningCode::SeatsAdded,
        message,
    }
}

/// For a zone that still has seats in the centers of an earlier seat plan.
pub fn halls_missing(zone: &Zone) -> Option<Warning> {
    let is_open_annex = |it: &&Center| it.capacity > 0 && it.name.as_deref() == Some(CENTER_NAME);
    let annexes = zone.centers.iter().filter(is_open_annex);
    let ids: Vec<&str> = annexes.map(|center| center.id.as_str()).collect();
    (!ids.is_empty()).then(|| Warning {
        code: WarningCode::SeatsAdded,
        message: format!(
            "Halls must still be found for the centers named \"{CENTER_NAME}\": {}. Close or \
             rename each in a revision.",
            listed(ids)
        ),
    })
}
