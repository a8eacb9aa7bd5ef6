//! Some of a result's students: the roll of a center, a room, a city, a shift, a school or a
//! class.

use super::room_rows::{RoomTally, room_in_words, room_tallies};
use super::solved_zone::Outcome;
use crate::rules::{Batch, BatchRow, Seated};
use crate::support::wording::{clipped, listed, printable, quoted, suggestion};
use crate::zone::{
    CenterIx, CityIx, RoomIx, SchoolIx, Sitting, Student, StudentIx, Zone, canonical, loose_key,
};

/// A roll's name must fit into the header of a printed sheet.
const MAX_NAME_CHARS: usize = 100;

/// A selection as someone asks for it, by names.
#[derive(Clone, Copy, Default)]
pub struct Filters<'a> {
    pub center: Option<&'a str>,
    pub room: Option<&'a str>,
    pub city: Option<&'a str>,
    pub shift: Option<&'a str>,
    pub school: Option<&'a str>,
    pub class: Option<u32>,
    /// Only those who sit farther from home than their `max_trip_km`.
    pub beyond_max_trip: bool,
}

impl<'a> Filters<'a> {
    /// Those that are given, for the name of a file.
    pub fn names(self) -> Vec<&'a str> {
        let beyond = self.beyond_max_trip.then_some("beyond max trip");
        let names = [
            self.city,
            self.center,
            self.room,
            self.shift,
            self.school,
            beyond,
        ];
        names.into_iter().flatten().collect()
    }
}

/// By default, everyone.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Selection {
    center: Option<CenterIx>,
    /// One of `center`'s.
    room: Option<RoomIx>,
    city: Option<CityIx>,
    class: Option<u32>,
    shift: Option<u32>,
    school: Option<SchoolIx>,
    beyond_max_trip: bool,
}

/// A line of a roll: one sitting of a student, or a student who has none.
#[derive(Clone, Copy)]
pub struct RollLine {
    pub student: StudentIx,
    pub sitting: Option<Sitting>,
}

impl RollLine {
    /// `None` in a center that has no rooms.
    pub fn room(self, outcome: &Outcome) -> Option<&str> {
        let room = self.sitting?.room?;
        let center = outcome.allotment.center_of(self.student)?;
        Some(&outcome.zone.room(center, room).id)
    }

    /// `None` where seats have no numbers, as in a board's own list that gave none.
    pub fn seat(self) -> Option<u32> {
        Some(self.sitting?.seat).filter(|&seat| seat > 0)
    }
}

impl Selection {
    /// A misspelt name is an error, since an empty roll would look like a center that nobody was
    /// sent to.
    pub fn new(zone: &Zone, filters: Filters) -> Result<Self, String> {
        let Filters {
            center,
            room,
            city,
            shift,
            school,
            class,
            beyond_max_trip,
        } = filters;
        let center = center.map(|name| find_center(zone, name)).transpose()?;
        Ok(Self {
            center,
            room: room.map(|name| find_room(zone, center, name)).transpose()?,
            beyond_max_trip,
            city: city.map(|name| find_city(zone, name)).transpose()?,
            shift: shift.map(|name| find_shift(zone, name)).transpose()?,
            school: school.map(|name| find_school(zone, name)).transpose()?,
            class,
        })
    }

    pub fn beyond_max_trip() -> Self {
        Self {
            beyond_max_trip: true,
            ..Self::default()
        }
    }

    pub fn school(self) -> Option<SchoolIx> {
        self.school
    }

    pub fn is_of_one_room(self) -> bool {
        self.room.is_some()
    }

    /// A short title for the roll.
    pub fn name(self, zone: &Zone) -> String {
        let mut parts = Vec::new();
        if let Some(center) = self.center {
            let center = zone.center(center);
            parts.push(center.id.clone());
            if let Some(name) = &center.name {
                parts.push(name.clone());
            }
            parts.push(zone.city(center.city).id.clone());
            parts.extend(
                self.room
                    .map(|room| room_in_words(&center.rooms[room.at()].id)),
            );
        } else if let Some(city) = self.city {
            parts.push(zone.city(city).id.clone());
        }
        if let Some(shift) = self.shift {
            let shift = &zone.exam.shifts[shift as usize];
            parts.push(format!("shift {}", shift.id));
            parts.extend(shift.name.clone());
        }
        if let Some(school) = self.school {
            parts.push(format!("school {}", zone.school(school).id));
            parts.extend(zone.school(school).name.clone());
        }
        if let Some(class) = self.class {
            parts.push(format!("class {class}"));
        }
        if self.beyond_max_trip {
            parts.push("beyond max_trip_km".into());
        }
        if parts.is_empty() {
            return "All".into();
        }
        clipped(&printable(&parts.join(", ")), MAX_NAME_CHARS)
    }

    pub fn is_everyone(self) -> bool {
        self == Self::default()
    }

    /// In the problem's order, from its student number `first`.
    pub fn students(self, outcome: &Outcome, first: usize) -> impl Iterator<Item = Student<'_>> {
        let students = outcome.zone.students.iter_from(first);
        students.filter(move |student| self.holds(outcome, student))
    }

    /// Where there are shifts or rooms, the roll of a center, a city or a shift goes by center,
    /// shift and seat. Any other is in the problem's order.
    pub fn lines(self, outcome: &Outcome) -> Box<dyn Iterator<Item = RollLine> + '_> {
        let students = self.students(outcome, 0).map(|student| student.index);
        let bare = |student| RollLine {
            student,
            sitting: None,
        };
        if !outcome.zone.has_sittings() {
            return Box::new(students.map(bare));
        }
        let lines = students.flat_map(move |student| {
            let sittings = outcome.allotment.sittings.of(student);
            let selected = sittings.iter().filter(move |sitting| self.covers(sitting));
            let lines = selected.map(move |&sitting| RollLine {
                student,
                sitting: Some(sitting),
            });
            lines.chain(sittings.is_empty().then(|| bare(student)))
        });
        if self.center.is_none() && self.city.is_none() && self.shift.is_none() {
            return Box::new(lines);
        }
        let mut lines: Vec<RollLine> = lines.collect();
        lines.sort_by_key(|line| {
            let seat = line.sitting.map(|sitting| (sitting.shift, sitting.seat));
            (outcome.allotment.center_of(line.student), seat)
        });
        Box::new(lines.into_iter())
    }

    /// The students who have a seat, center by center.
    pub fn by_center(self, outcome: &Outcome) -> Vec<Vec<StudentIx>> {
        let mut by_center = vec![Vec::new(); outcome.zone.centers.len()];
        for student in self.students(outcome, 0) {
            if let Some(center) = outcome.allotment.center_of(student.index) {
                by_center[center.at()].push(student.index);
            }
        }
        by_center
    }

    /// By school, center and shift. A batch has all classes.
    pub fn batches(self, outcome: &Outcome) -> impl Iterator<Item = BatchRow<'_>> {
        let zone = &outcome.zone;
        let is_selected = move |batch: &&Batch| {
            self.school.is_none_or(|school| school == batch.school)
                && self.has_center(zone, batch.center)
                && self.shift.is_none_or(|shift| shift as usize == batch.shift)
        };
        let batches = outcome.batches().all.iter().filter(is_selected);
        batches.map(|batch| BatchRow::new(zone, batch))
    }

    /// The rooms of its center or its city, with everyone who sits in them.
    pub fn rooms(self, outcome: &Outcome) -> Vec<RoomTally<'_>> {
        room_tallies(outcome, |center| self.has_center(&outcome.zone, center))
    }

    fn has_center(self, zone: &Zone, center: CenterIx) -> bool {
        self.center.is_none_or(|it| it == center)
            && self.city.is_none_or(|it| it == zone.center(center).city)
    }

    pub fn covers(self, sitting: &Sitting) -> bool {
        self.shift.is_none_or(|shift| shift == sitting.shift)
            && (self.room.is_none() || self.room == sitting.room)
    }

    #[inline]
    pub fn holds(self, outcome: &Outcome, student: &Student) -> bool {
        let seat = outcome.allotment.center_of(student.index);
        let sits_in = |city| seat.is_some_and(|center| outcome.zone.center(center).city == city);
        let sittings = || outcome.allotment.sittings.of(student.index).iter();
        let takes_any_sitting = self.shift.is_none() && self.room.is_none();
        let is_beyond = || {
            Seated::new(&outcome.zone, &outcome.allotment, *student)
                .is_beyond_max_trip(&outcome.zone)
        };
        self.center.is_none_or(|center| seat == Some(center))
            && self.city.is_none_or(sits_in)
            && (self.school.is_none() || self.school == student.school)
            && self.class.is_none_or(|class| class == student.class)
            && (takes_any_sitting || sittings().any(|sitting| self.covers(sitting)))
            && (!self.beyond_max_trip || is_beyond())
    }
}

fn find_center(zone: &Zone, name: &str) -> Result<CenterIx, String> {
    let ids = || zone.centers.iter().map(|center| center.id.as_str());
    let wanted = canonical(name);
    match ids().position(|id| canonical(id) == wanted) {
        Some(place) => Ok(CenterIx(place as u32)),
        None => Err(unknown("center", name, ids())),
    }
}

fn find_room(zone: &Zone, center: Option<CenterIx>, name: &str) -> Result<RoomIx, String> {
    let Some(center) = center.map(|center| zone.center(center)) else {
        return Err("A room is one of a center's. Give the center too.".into());
    };
    let ids = || center.rooms.iter().map(|room| room.id.as_str());
    let exact = ids().position(|id| canonical(id) == canonical(name));
    let loose = || ids().position(|id| loose_key(id) == loose_key(name));
    let id = quoted(&center.id);
    match exact.or_else(loose) {
        Some(place) => Ok(RoomIx(place as u32)),
        None if center.rooms.is_empty() => {
            Err(format!("The center {id} has no rooms. Leave the room out."))
        }
        None => Err(format!(
            "The center {id} has no room {}. Its rooms are {}.",
            quoted(name),
            listed(ids())
        )),
    }
}

fn find_school(zone: &Zone, name: &str) -> Result<SchoolIx, String> {
    let ids = || zone.schools.iter().map(|school| school.id.as_str());
    let wanted = canonical(name);
    match ids().position(|id| canonical(id) == wanted) {
        Some(place) => Ok(SchoolIx(place as u32)),
        None => Err(unknown("school", name, ids())),
    }
}

fn find_city(zone: &Zone, name: &str) -> Result<CityIx, String> {
    let ids = || zone.cities.iter().map(|city| city.id.as_str());
    let wanted = loose_key(name);
    match ids().position(|id| loose_key(id) == wanted) {
        Some(place) => Ok(CityIx(place as u32)),
        None => Err(unknown("city", name, ids())),
    }
}

fn find_shift(zone: &Zone, name: &str) -> Result<u32, String> {
    let ids = || zone.exam.shifts.iter().map(|shift| shift.id.as_str());
    let wanted = loose_key(name);
    match ids().position(|id| loose_key(id) == wanted) {
        Some(place) => Ok(place as u32),
        None if zone.exam.has_shifts() => Err(format!(
            "{} Its shifts are {}.",
            unknown("shift", name, ids()),
            listed(ids())
        )),
        None => Err("The zone has no shifts. Leave the shift out.".into()),
    }
}

fn unknown<'z>(noun: &str, name: &str, known: impl Iterator<Item = &'z str>) -> String {
    let hint = suggestion(name, known);
    format!("The zone has no {noun} {}.{hint}", quoted(name))
}
