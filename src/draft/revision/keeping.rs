//! Which of a revision's unchanged students still have their seat.

use super::occupancy::Occupancy;
use crate::seats::{CenterSeats, Features, Kind};
use crate::zone::{
    Allotment, CenterIx, Hold, Matching, PinnedRooms, ProfileIx, RoomIx, Sittings, Student,
    StudentIx, Zone,
};

/// What a student keeps.
#[derive(Clone, Copy, PartialEq)]
enum Keeps {
    Nothing,
    Center,
    /// The very shifts, and the rooms and seat numbers unless the center's rooms are new to them.
    Seats,
}

/// Notes the `earlier` seats in the zone's order, and keeps each for a student who is unchanged.
pub fn offer(zone: &mut Zone, earlier: &Allotment, matching: &Matching) {
    let center = |place: &Option<StudentIx>| earlier.center_of((*place)?);
    let mut previous: Allotment = matching.places.iter().map(center).collect();
    if zone.has_sittings() {
        for place in &matching.places {
            let sittings = place.map(|student| earlier.sittings.of(student));
            previous.sittings.push(sittings.unwrap_or_default());
        }
    }
    for (center, student) in previous.centers().zip(0..) {
        let student = StudentIx(student);
        if let Some(center) = center
            && zone.students.get(student).is_free()
            && matching.changed.binary_search(&student).is_err()
        {
            zone.students.set_hold(student, Hold::Kept(center));
        }
    }
    zone.previous = Some(previous);
    zone.notes.turnover = matching.turnover();
}

/// Frees the kept students whose seat is gone, and notes the sittings that stay.
pub fn settle(zone: &mut Zone) {
    let Some(previous) = &zone.previous else {
        return;
    };
    let has_sittings = zone.has_sittings();
    let features = Features::new(zone);
    let mut holders = vec![Vec::new(); zone.centers.len()];
    for (hold, student) in zone.students.holds().iter().zip(0..) {
        if let Some(center) = hold.center() {
            holders[center.at()].push(StudentIx(student));
        }
    }
    let mut keeps = vec![Keeps::Nothing; zone.students.len()];
    for (holders, center) in holders.iter_mut().zip(0..) {
        let center = CenterIx(center);
        let mut crowd = HeldStudents {
            zone,
            features: &features,
            center,
            seats: CenterSeats::new(zone, &features, center),
            previous,
            has_sittings,
            pinned_rooms: foldhash::HashMap::default(),
        };
        for &student in holders.iter() {
            keeps[student.at()] = crowd.still_served(&zone.students.get(student));
        }
        crowd.thin(holders, &mut keeps);
    }

    let mut kept_sittings = Sittings::default();
    for (&keeps, student) in keeps.iter().zip(0..) {
        let student = StudentIx(student);
        if has_sittings {
            kept_sittings.push(match keeps {
                Keeps::Seats => previous.sittings.of(student),
                Keeps::Center | Keeps::Nothing => &[],
            });
        }
        if keeps == Keeps::Nothing {
            zone.students.set_hold(student, Hold::Free);
        }
    }
    drop_numbers_without_rooms(zone, &mut kept_sittings);
    zone.kept_sittings = kept_sittings;
}

/// Numbers run room by room, so a student who is still to get a room gets a new number with it.
fn drop_numbers_without_rooms(zone: &Zone, kept: &mut Sittings) {
    for (hold, student) in zone.students.holds().iter().zip(0..) {
        if hold
            .center()
            .is_none_or(|it| zone.center(it).rooms.is_empty())
        {
            continue;
        }
        for sitting in kept.of_mut(StudentIx(student)) {
            if sitting.room.is_none() {
                sitting.seat = 0;
            }
        }
    }
}

/// The pinned and kept students of one center.
struct HeldStudents<'z> {
    zone: &'z Zone,
    features: &'z Features,
    center: CenterIx,
    /// With nobody in it.
    seats: CenterSeats,
    previous: &'z Allotment,
    has_sittings: bool,
    /// Each takes a look at every room.
    pinned_rooms: foldhash::HashMap<ProfileIx, PinnedRooms>,
}

/// The seats that have been given in each room and shift of a center.
type RoomLoads = foldhash::HashMap<(RoomIx, u32), u32>;

impl HeldStudents<'_> {
    /// What the student would keep if there were seats for all. A revision may take a facility
    /// from a center or a room, reserve it, bar it to a school, take a shift from a paper, or
    /// keep students to their region.
    fn still_served(&mut self, student: &Student) -> Keeps {
        let had_center = self.previous.center_of(student.index) == Some(self.center);
        if matches!(student.hold, Hold::Pinned(_)) {
            if had_center && self.has_valid_seats(student) {
                return Keeps::Seats;
            }
            return Keeps::Center;
        }
        let city = self.zone.center(self.center).city;
        if self.zone.is_in_other_region(student, city) {
            return Keeps::Nothing;
        }
        if self.has_valid_seats(student) {
            return Keeps::Seats;
        }
        let has_rooms = !self.zone.center(self.center).rooms.is_empty();
        let could_sit = self.zone.suits(self.zone.profile(student), self.center)
            && (!has_rooms || self.pinned_rooms(student) == PinnedRooms::Suiting);
        if could_sit && self.sat_before_rooms(student) {
            return Keeps::Center;
        }
        Keeps::Nothing
    }

    /// Whether the student's card dates from before the center, or the whole zone, had rooms.
    fn sat_before_rooms(&self, student: &Student) -> bool {
        let sittings = self.previous.sittings.of(student.index);
        if self.zone.center(self.center).rooms.is_empty() {
            return sittings.is_empty() && !self.zone.exam.has_shifts();
        }
        sittings.iter().all(|sitting| sitting.room.is_none())
    }

    fn has_valid_seats(&mut self, student: &Student) -> bool {
        if !self.has_sittings {
            return self.may_take(student, None);
        }
        let sittings = self.previous.sittings.of(student.index);
        (self.zone.exam).is_timetable_of(self.zone.profile(student), sittings)
            && sittings.iter().all(|it| self.may_take(student, it.room))
    }

    fn may_take(&mut self, student: &Student, room: Option<RoomIx>) -> bool {
        let (center, profile) = (self.zone.center(self.center), self.zone.profile(student));
        // A sitting with no room can be given any, if all are alike.
        if room.is_none() && self.seats.wings.len() > 1 {
            return false;
        }
        let room = room.or(self.seats.room_of(0));
        if !matches!(student.hold, Hold::Pinned(_)) {
            return self.zone.suits_room(profile, self.center, room);
        }
        room.is_none_or(|room| self.pinned_rooms(student).has(profile, center, room))
    }

    fn pinned_rooms(&mut self, student: &Student) -> PinnedRooms {
        let profile = self.zone.profile(student);
        let rooms = self.pinned_rooms.entry(student.profile);
        *rooms.or_insert_with(|| self.zone.pinned_rooms(profile, self.center))
    }

    /// Pins come first. Then the highest classes stay, and within a class the lowest tickets.
    fn thin(&self, holders: &mut [StudentIx], keeps: &mut [Keeps]) {
        let center = self.zone.center(self.center);
        let fewest_seats = self.zone.seats_of(center).min();
        if center.rooms.is_empty() && fewest_seats >= Some(holders.len() as u64) {
            return;
        }
        let students = &self.zone.students;
        students.sort_by_priority(holders, self.zone.options.seed);
        let is_pinned =
            |student: &StudentIx| matches!(students.get(*student).hold, Hold::Pinned(_));
        let (pinned, kept): (Vec<StudentIx>, Vec<StudentIx>) =
            holders.iter().copied().partition(is_pinned);
        let (mut occupancy, mut loads) = self.seat_pinned(&pinned, keeps);
        for student in kept {
            let stays = match keeps[student.at()] {
                Keeps::Seats => self.settle(&mut occupancy, &mut loads, student),
                Keeps::Center => occupancy.admit(&self.kind_of(student)),
                Keeps::Nothing => false,
            };
            if !stays {
                keeps[student.at()] = Keeps::Nothing;
            }
        }
    }

    /// A pinned student whose seat is gone takes any other, which may cost another theirs.
    fn seat_pinned(&self, pinned: &[StudentIx], keeps: &mut [Keeps]) -> (Occupancy, RoomLoads) {
        loop {
            let mut occupancy = Occupancy::new(self.seats.clone());
            let mut loads = RoomLoads::default();
            for &student in pinned.iter().filter(|it| keeps[it.at()] == Keeps::Center) {
                // Too many pins are a fault, which the checks of the whole zone report.
                occupancy.admit(&self.kind_of(student));
            }
            let mut is_settled = true;
            for &student in pinned {
                let keeps = &mut keeps[student.at()];
                if *keeps == Keeps::Seats && !self.settle(&mut occupancy, &mut loads, student) {
                    *keeps = Keeps::Center;
                    is_settled = false;
                }
            }
            if is_settled {
                return (occupancy, loads);
            }
        }
    }

    fn kind_of(&self, student: StudentIx) -> Kind {
        let profile = self.zone.profile(&self.zone.students.get(student));
        Kind::pinned(self.zone, self.features, profile, self.center)
    }

    /// Gives the student the seats that they had, if those are still to be had.
    fn settle(&self, occupancy: &mut Occupancy, loads: &mut RoomLoads, student: StudentIx) -> bool {
        let sittings = self.previous.sittings.of(student);
        let rooms = || sittings.iter().filter_map(|it| Some((it.room?, it.shift)));
        let is_full = |(room, shift): (RoomIx, u32)| {
            let capacity = &self.zone.room(self.center, room).capacity;
            loads.get(&(room, shift)).copied().unwrap_or(0) >= capacity.seats(shift as usize)
        };
        if rooms().any(is_full) || !occupancy.settle(self.seats.bays_taken(sittings)) {
            return false;
        }
        for room in rooms() {
            *loads.entry(room).or_default() += 1;
        }
        true
    }
}
