//! Some of a result's students: the roll of a center, a room, a city, a region, a shift, a
//! school or a class.

use super::room_rows::{RoomTally, room_in_words, room_tallies};
use super::sight::Sight;
use super::solved_zone::Outcome;
use crate::rules::{Batch, BatchRow, Seated};
use crate::support::wording::{clipped, listed, printable, quoted, suggestion};
use crate::zone::{
    CenterIx, CityIx, RegionIx, RoomIx, SchoolIx, Sitting, SmallSet, Student, StudentIx, Zone,
    canonical, loose_key,
};

/// A roll's name must fit into the header of a printed sheet.
const MAX_NAME_CHARS: usize = 100;

/// A selection as someone asks for it, by names.
#[derive(Clone, Copy, Default)]
pub struct Filters<'a> {
    pub center: Option<&'a str>,
    pub room: Option<&'a str>,
    pub city: Option<&'a str>,
    pub region: Option<&'a str>,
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
            self.region,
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
    /// The one that is asked for, or else all that the reader may see. `None` for any.
    regions: Option<SmallSet>,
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
    /// sent to. What lies out of `sight` is never selected, and its name counts as unknown.
    pub fn new(outcome: &Outcome, filters: Filters, sight: &Sight) -> Result<Self, String> {
        let Filters {
            center,
            room,
            city,
            region,
            shift,
            school,
            class,
            beyond_max_trip,
        } = filters;
        let zone = &outcome.zone;
        let seen = Self {
            regions: sight.regions_of(zone),
            ..Self::default()
        };
        let center = center
            .map(|name| find_center(zone, seen, name))
            .transpose()?;
        let region = region
            .map(|name| find_region(zone, seen, name))
            .transpose()?;
        Ok(Self {
            center,
            room: room.map(|name| find_room(zone, center, name)).transpose()?,
            beyond_max_trip,
            city: city.map(|name| find_city(zone, seen, name)).transpose()?,
            regions: region
                .map(|it| SmallSet::EMPTY.with(it.at()))
                .or(seen.regions),
            shift: shift.map(|name| find_shift(zone, name)).transpose()?,
            school: school
                .map(|name| find_school(outcome, seen, name))
                .transpose()?,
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
        } else if let Some(regions) = self.regions {
            for region in regions.iter().map(|place| &zone.regions[place]) {
                parts.push(region.name.as_ref().unwrap_or(&region.id).clone());
            }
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

    /// Where there are shifts or rooms, the roll of a center, a city, a region or a shift goes by
    /// center, shift and seat. Any other is in the problem's order.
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
        let is_of_a_place = self.center.is_some() || self.city.is_some() || self.regions.is_some();
        if !is_of_a_place && self.shift.is_none() {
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

    /// The rooms of its center, its city or its regions, with everyone who sits in them.
    pub fn rooms(self, outcome: &Outcome) -> Vec<RoomTally<'_>> {
        room_tallies(outcome, |center| self.has_center(&outcome.zone, center))
    }

    fn has_center(self, zone: &Zone, center: CenterIx) -> bool {
        self.center.is_none_or(|it| it == center)
            && self.city.is_none_or(|it| it == zone.center(center).city)
            && self.has_region(zone.region_of_center(center))
    }

    fn has_region(self, region: Option<RegionIx>) -> bool {
        let is_among = |regions: SmallSet| region.is_some_and(|it| regions.contains(it.at()));
        self.regions.is_none_or(is_among)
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
            && (self.regions.is_none() || self.has_region(outcome.zone.region_of(student, seat)))
            && (self.school.is_none() || self.school == student.school)
            && self.class.is_none_or(|class| class == student.class)
            && (takes_any_sitting || sittings().any(|sitting| self.covers(sitting)))
            && (!self.beyond_max_trip || is_beyond())
    }
}

/// The place of `name` among the `known` ids, each with its place. `key` makes two names one.
fn find<'z>(
    noun: &str,
    name: &str,
    key: fn(&str) -> String,
    known: impl Iterator<Item = (&'z str, u32)> + Clone,
) -> Result<u32, String> {
    let wanted = key(name);
    match known.clone().find(|&(id, _)| key(id) == wanted) {
        Some((_, place)) => Ok(place),
        None => Err(unknown(noun, name, known.map(|(id, _)| id))),
    }
}

fn exact_key(id: &str) -> String {
    canonical(id).into_owned()
}

fn find_center(zone: &Zone, seen: Selection, name: &str) -> Result<CenterIx, String> {
    let ids = zone.centers.iter().map(|it| it.id.as_str()).zip(0..);
    let known = ids.filter(|&(_, place)| seen.has_center(zone, CenterIx(place)));
    find("center", name, exact_key, known).map(CenterIx)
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

/// A school is seen where one of its students is.
fn find_school(outcome: &Outcome, seen: Selection, name: &str) -> Result<SchoolIx, String> {
    let schools = &outcome.zone.schools;
    let mut is_seen = vec![seen.is_everyone(); schools.len()];
    if !seen.is_everyone() {
        for school in seen.students(outcome, 0).filter_map(|it| it.school) {
            is_seen[school.at()] = true;
        }
    }
    let ids = schools.iter().map(|it| it.id.as_str()).zip(0..);
    let known = ids.filter(|&(_, place)| is_seen[place as usize]);
    find("school", name, exact_key, known).map(SchoolIx)
}

fn find_city(zone: &Zone, seen: Selection, name: &str) -> Result<CityIx, String> {
    let ids = zone.cities.iter().map(|it| it.id.as_str()).zip(0..);
    let known = ids.filter(|&(_, place)| seen.has_region(zone.city(CityIx(place)).region));
    find("city", name, loose_key, known).map(CityIx)
}

fn find_region(zone: &Zone, seen: Selection, name: &str) -> Result<RegionIx, String> {
    if !zone.has_regions() {
        return Err("The zone has no regions. Leave the region out.".into());
    }
    let ids = zone.regions.iter().map(|it| it.id.as_str()).zip(0..);
    let known = ids.filter(|&(_, place)| seen.has_region(Some(RegionIx(place))));
    find("region", name, loose_key, known).map(RegionIx)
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
