//! A revision while only cities are out: students keep their city and shifts, and not their seat.

use super::{SeatedZone, changes};
use crate::zone::{
    Announcement, Choice, CityIx, Hold, Matching, Sitting, Sittings, Student, StudentIx, Zone,
};

/// The published result, beside the zone that is revised from it.
struct Told<'p> {
    earlier: SeatedZone<'p>,
    matching: &'p Matching,
    /// The later place of each earlier city.
    cities: Vec<Option<CityIx>>,
}

/// Turns the seats that were kept so far into announcements. `matching` is with `earlier`.
pub fn announce(zone: &mut Zone, earlier: SeatedZone, matching: &Matching, allows_moves: bool) {
    let ids = zone.cities.iter().map(|city| city.id.as_str());
    let places: foldhash::HashMap<&str, CityIx> = ids.zip((0..).map(CityIx)).collect();
    let cities = earlier.zone.cities.iter();
    let told = Told {
        earlier,
        matching,
        cities: cities.map(|city| places.get(&*city.id).copied()).collect(),
    };
    let mut announcement = Announcement {
        allows_moves,
        ..Announcement::default()
    };
    let mut kept_sittings = Sittings::default();
    let mut announced = 0;
    for index in (0..zone.students.len() as u32).map(StudentIx) {
        let student = zone.students.get(index);
        let hold = told.hold_of(zone, &student);
        let (city, is_pinned) = match hold {
            Hold::Announced(city) => (Some(city), false),
            Hold::Pinned(center) => (Some(zone.center(center).city), true),
            Hold::Free | Hold::Kept(_) => (None, false),
        };
        // Nobody can release a pinned student, so with moves they keep their seats while they can.
        let keeps_seats = is_pinned && allows_moves;
        let keeps_shifts = city.is_some() && city == told.city_of(index) && !keeps_seats;
        let shifts = keeps_shifts.then(|| told.shifts_of(zone, &student));
        announcement.sittings.push(&shifts.unwrap_or_default());
        if zone.has_sittings() {
            let kept = keeps_seats.then(|| zone.kept_sittings.of(index));
            kept_sittings.push(kept.unwrap_or_default());
        }
        announced += u64::from(matches!(hold, Hold::Announced(_)));
        zone.students.set_hold(index, hold);
    }
    zone.kept_sittings = kept_sittings;
    zone.announcement = Some(announcement);
    zone.notes.changes.push(changes::dealt_anew(announced));
}

impl Told<'_> {
    fn city_of(&self, student: StudentIx) -> Option<CityIx> {
        let before = self.matching.places[student.at()]?;
        let center = self.earlier.allotment.center_of(before)?;
        self.cities[self.earlier.zone.center(center).city.at()]
    }

    fn hold_of(&self, zone: &Zone, student: &Student) -> Hold {
        let previous = zone.previous.as_ref();
        let had = previous.and_then(|previous| previous.center_of(student.index));
        match (student.hold, self.city_of(student.index)) {
            (Hold::Pinned(_), _) => student.hold,
            // They have been moved up.
            (Hold::Kept(center), _) if Some(center) != had => {
                Hold::Announced(zone.center(center).city)
            }
            (_, Some(city)) if !self.has_new_choices(student) => Hold::Announced(city),
            (_, _) => Hold::Free,
        }
    }

    /// Whoever lists other cities asks for another.
    fn has_new_choices(&self, student: &Student) -> bool {
        let has_changed = self.matching.changed.binary_search(&student.index).is_ok();
        let (true, Some(before)) = (has_changed, self.matching.places[student.index.at()]) else {
            return false;
        };
        let before = self.earlier.zone.students.get(before).listed;
        let is_still_listed = |&Choice { city, rank }: &Choice| {
            let city = self.cities[city.at()];
            city.is_some_and(|city| student.listed.contains(&Choice { city, rank }))
        };
        before.len() != student.listed.len() || !before.iter().all(is_still_listed)
    }

    /// None if the student's papers, or the shifts that these may be written in, are now others.
    fn shifts_of(&self, zone: &Zone, student: &Student) -> Vec<Sitting> {
        let (Some(previous), true) = (&zone.previous, zone.exam.has_shifts()) else {
            return Vec::new();
        };
        let sittings = previous.sittings.of(student.index);
        if !zone.exam.is_timetable_of(zone.profile(student), sittings) {
            return Vec::new();
        }
        let without_seat = |&sitting: &Sitting| Sitting {
            seat: 0,
            room: None,
            ..sitting
        };
        sittings.iter().map(without_seat).collect()
    }
}
