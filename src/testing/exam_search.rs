//! An exhaustive search by the rules of an exam.
//!
//! No rule tells apart two rooms of a center that are alike in facilities and `only_for`. So the
//! search tries one of them, and goes on to the next only when that is full.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::exam_oracle::{Naive, Place, Seat};
use super::oracle::centers;
use crate::zone::{CenterIx, Hold, OnShortage, RoomIx, Student, Zone};

impl Naive<'_> {
    /// Every way to write the student's papers in those seats of the center that are open.
    pub fn ways_in(
        &self,
        student: &Student,
        center: CenterIx,
        is_open: impl Fn(Seat) -> bool,
    ) -> Vec<Place> {
        let mut open = self.seats_of(center);
        open.retain(|&seat| is_open(seat));
        let mut ways = Vec::new();
        for shifts in self.timetables(student) {
            let mut all_rooms = vec![Vec::new()];
            for &shift in &shifts {
                let mut longer = Vec::new();
                for seat in open.iter().filter(|seat| seat.shift == shift) {
                    for so_far in &all_rooms {
                        longer.push([so_far.clone(), vec![seat.room]].concat());
                    }
                }
                all_rooms = longer;
            }
            ways.extend(all_rooms.into_iter().map(|rooms| Place {
                center,
                shifts: shifts.clone(),
                rooms,
            }));
        }
        ways
    }

    /// The rooms that are like the seat's, with its own among them.
    fn rooms_like(&self, seat: Seat) -> Vec<Option<RoomIx>> {
        let traits = |seat| (self.facilities_at(seat), self.only_for_at(seat));
        let mut rooms = self.rooms_of(seat.center);
        rooms.retain(|&room| traits(Seat { room, ..seat }) == traits(seat));
        rooms
    }

    /// The places that rules 1 and 3 allow, in the student's held center or in those that they
    /// `may_use`. Of places that no rule tells apart, there is one.
    pub fn places_in(
        &self,
        student: &Student,
        may_use: impl Fn(CenterIx) -> bool,
    ) -> Vec<Option<Place>> {
        let is_theirs = |&center: &CenterIx| match student.hold.center() {
            Some(held) => held == center,
            None => may_use(center),
        };
        let in_first_room = |seat: Seat| Seat {
            room: self.rooms_like(seat)[0],
            ..seat
        };
        let mut places = Vec::new();
        // No rule asks which paper has which of a student's seats.
        let mut seen = BTreeSet::new();
        for center in centers(self.zone).filter(is_theirs) {
            for place in self.ways_in(student, center, |seat| self.may_take(student, seat)) {
                let seats: BTreeSet<Seat> = place.seats().map(in_first_room).collect();
                if self.keeps_sittings(student, &place) && seen.insert(seats) {
                    places.push(Some(place));
                }
            }
        }
        places
    }

    /// For each student: the places in their list, and none where the mode allows that.
    pub fn listed_places(&self) -> Vec<Vec<Option<Place>>> {
        let zone = self.zone;
        let options = |student: Student| {
            let is_listed = |center| student.rank_of(zone.center(center).city).is_some();
            let mut places = self.places_in(&student, is_listed);
            if student.is_free() && zone.options.on_shortage != OnShortage::Fail {
                places.push(None);
            }
            places
        };
        zone.students.iter().map(options).collect()
    }

    /// It keeps rules 2 and 3, and seats the pinned first. A few students are left out.
    pub fn seated_at_random<'z>(zone: &'z Zone, rng: &mut Rng) -> Naive<'z> {
        let mut seating = Naive::nobody(zone);
        let mut students: Vec<Student> = zone.students.iter().collect();
        students.sort_by_key(Student::is_free);
        for student in students {
            let is_open = |seat| seating.may_take(&student, seat) && seating.free_at(seat) > 0;
            let is_theirs = |&center: &CenterIx| match student.hold.center() {
                Some(held) => held == center,
                None => seating.may_go_to(&student, zone.center(center).city),
            };
            let mut places = Vec::new();
            for center in centers(zone).filter(is_theirs) {
                places.extend(seating.ways_in(&student, center, is_open));
            }
            if !student.is_free() || rng.f64() < 0.9 {
                seating.places[student.index.at()] = rng.choice(places);
            }
        }
        seating
    }

    /// Visits every way to give each student one of their `options` within the seats. A student
    /// whose room is full gets one like it, unless they keep that room.
    pub fn each_seating(
        zone: &Zone,
        options: &[Vec<Option<Place>>],
        visit: &mut impl FnMut(&Naive),
    ) {
        let keeps_room = |student: &Student| {
            let kept = zone.kept_sittings.of(student.index);
            kept.iter().any(|sitting| sitting.room.is_some())
        };
        let mut search = Search::new(zone);
        let mut turns = Vec::new();
        for (student, options) in zone.students.iter().zip(options) {
            turns.push(Turn {
                student: student.index.at(),
                options,
                keeps_room: keeps_room(&student),
            });
        }
        turns.sort_by_key(|turn| !turn.keeps_room);
        search.seat(&turns, visit);
    }
}

/// One student's part in a search.
struct Turn<'o> {
    student: usize,
    options: &'o [Option<Place>],
    keeps_room: bool,
}

/// The free seats of one center and shift.
struct Free {
    in_center: i64,
    in_rooms: Vec<i64>,
}

struct Search<'z> {
    seating: Naive<'z>,
    /// By center and shift.
    free: Vec<Vec<Free>>,
    /// By center and room.
    rooms_like: Vec<Vec<Vec<RoomIx>>>,
}

impl<'z> Search<'z> {
    fn new(zone: &'z Zone) -> Self {
        let seating = Naive::nobody(zone);
        let mut free = Vec::new();
        let mut rooms_like = Vec::new();
        for center in centers(zone) {
            let rooms = &zone.center(center).rooms;
            let in_shift = |shift| Free {
                in_center: zone.center(center).seats(shift).into(),
                in_rooms: (rooms.iter().map(|it| it.capacity.seats(shift).into())).collect(),
            };
            free.push((0..zone.exam.shift_count()).map(in_shift).collect());
            let mut seats = seating.seats_of(center);
            seats.retain(|seat| seat.shift == 0);
            let like = |seat| seating.rooms_like(seat).into_iter().flatten().collect();
            rooms_like.push(seats.into_iter().map(like).collect());
        }
        Self {
            seating,
            free,
            rooms_like,
        }
    }

    fn seat(&mut self, turns: &[Turn], visit: &mut impl FnMut(&Naive)) {
        let Some((turn, later)) = turns.split_first() else {
            return visit(&self.seating);
        };
        for option in turn.options {
            let Some(wanted) = option else {
                self.seating.places[turn.student] = None;
                self.seat(later, visit);
                continue;
            };
            if let Some(place) = self.free_place(wanted, turn.keeps_room) {
                self.add_free(&place, -1);
                self.seating.places[turn.student] = Some(place);
                self.seat(later, visit);
                let place = self.seating.places[turn.student].take().unwrap();
                self.add_free(&place, 1);
            }
        }
    }

    fn free_place(&self, wanted: &Place, keeps_room: bool) -> Option<Place> {
        let center = wanted.center.at();
        let mut rooms = Vec::new();
        for seat in wanted.seats() {
            let free = &self.free[center][seat.shift as usize];
            if free.in_center <= 0 {
                return None;
            }
            let has_seat = |room: &RoomIx| free.in_rooms[room.at()] > 0;
            rooms.push(match seat.room {
                Some(room) if !has_seat(&room) => {
                    let like = self.rooms_like[center][room.at()].iter().copied();
                    Some(like.filter(|_| !keeps_room).find(has_seat)?)
                }
                room => room,
            });
        }
        Some(Place {
            center: wanted.center,
            shifts: wanted.shifts.clone(),
            rooms,
        })
    }

    fn add_free(&mut self, place: &Place, change: i64) {
        for seat in place.seats() {
            let free = &mut self.free[seat.center.at()][seat.shift as usize];
            free.in_center += change;
            if let Some(room) = seat.room {
                free.in_rooms[room.at()] += change;
            }
        }
    }
}

/// The best [`Naive::value`] of any valid allotment within the lists.
pub fn exam_optimum(zone: &Zone) -> Option<(u32, f64)> {
    let mut best = None;
    Naive::each_seating(zone, &Naive::nobody(zone).listed_places(), &mut |seating| {
        let value = seating.value();
        if best.is_none_or(|best| value < best) && seating.is_valid() {
            best = Some(value);
        }
    });
    best
}

/// Pins or keeps some students where they sit.
pub fn hold_some(zone: &mut Zone, places: &[Option<Place>], rng: &mut Rng) {
    let holds: Vec<_> = zone
        .students
        .iter()
        .map(|it| it.index)
        .zip(places)
        .collect();
    for (student, place) in holds {
        if let Some(place) = place
            && rng.f64() < 0.15
        {
            let hold = [Hold::Pinned, Hold::Kept][rng.usize(..2)];
            zone.students.set_hold(student, hold(place.center));
        }
    }
}
