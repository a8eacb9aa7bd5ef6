//! The rules of an exam read naively, a timetable at a time.

use super::oracle::{centers, value};
use crate::zone::{
    Allotment, CenterIx, Choice, CityIx, DistanceFrom, Hold, OnShortage, RoomIx, Sitting, SmallSet,
    Student, WithinCity, Zone,
};

/// The shift of each of a student's papers.
pub type Timetable = Vec<u32>;

/// Where one paper is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Seat {
    pub center: CenterIx,
    /// `None` in a center without rooms.
    pub room: Option<RoomIx>,
    pub shift: u32,
}

/// A student's center, with the shift and the room of each of their papers.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub center: CenterIx,
    pub shifts: Timetable,
    pub rooms: Vec<Option<RoomIx>>,
}

impl Place {
    /// In a center without rooms.
    pub fn new(center: CenterIx, shifts: Timetable) -> Self {
        let rooms = vec![None; shifts.len()];
        Self {
            center,
            shifts,
            rooms,
        }
    }

    pub fn seats(&self) -> impl Iterator<Item = Seat> {
        let center = self.center;
        let sittings = self.rooms.iter().zip(&self.shifts);
        sittings.map(move |(&room, &shift)| Seat {
            center,
            room,
            shift,
        })
    }
}

/// An allotment, with nothing counted in advance.
#[derive(Clone)]
pub struct Naive<'z> {
    pub zone: &'z Zone,
    pub places: Vec<Option<Place>>,
}

impl<'z> Naive<'z> {
    pub fn nobody(zone: &'z Zone) -> Self {
        let places = vec![None; zone.students.len()];
        Self { zone, places }
    }

    pub fn of(zone: &'z Zone, allotment: &Allotment) -> Self {
        let place = |student: Student| {
            let mut place = Place::new(allotment.center_of(student.index)?, Vec::new());
            let sittings = allotment.sittings.of(student.index);
            for &paper in &zone.profile(&student).papers {
                let sitting = sittings.iter().find(|sitting| sitting.paper == paper);
                place.shifts.push(sitting.map_or(0, |it| it.shift));
                place.rooms.push(sitting.and_then(|it| it.room));
            }
            Some(place)
        };
        let places = zone.students.iter().map(place).collect();
        Self { zone, places }
    }

    /// The seats are numbered in the order of the students.
    pub fn allotment(&self) -> Allotment {
        let mut allotment: Allotment = self.seats().into_iter().collect();
        if !self.zone.has_sittings() {
            return allotment;
        }
        for student in self.zone.students.iter() {
            let seats = self.place(&student).into_iter().flat_map(Place::seats);
            let mut sittings = Vec::new();
            for (&paper, seat) in self.zone.profile(&student).papers.iter().zip(seats) {
                sittings.push(Sitting {
                    paper,
                    shift: seat.shift,
                    seat: student.index.0 + 1,
                    room: seat.room,
                });
            }
            sittings.sort_by_key(|sitting| sitting.shift);
            allotment.sittings.push(&sittings);
        }
        allotment
    }

    pub fn place(&self, student: &Student) -> Option<&Place> {
        self.places[student.index.at()].as_ref()
    }

    /// Those in barred shifts too.
    pub fn timetables(&self, student: &Student) -> Vec<Timetable> {
        let mut timetables = vec![Vec::new()];
        for &paper in &self.zone.profile(student).papers {
            let mut longer = Vec::new();
            for so_far in &timetables {
                for shift in self.zone.exam.shifts_of(paper).iter().map(|it| it as u32) {
                    if !so_far.contains(&shift) {
                        longer.push([so_far.clone(), vec![shift]].concat());
                    }
                }
            }
            timetables = longer;
        }
        timetables
    }

    /// A center without rooms has the one room `None`.
    pub fn rooms_of(&self, center: CenterIx) -> Vec<Option<RoomIx>> {
        match self.zone.center(center).rooms.len() as u32 {
            0 => vec![None],
            count => (0..count).map(|room| Some(RoomIx(room))).collect(),
        }
    }

    /// One for each room and shift, whether or not it has any capacity.
    pub fn seats_of(&self, center: CenterIx) -> Vec<Seat> {
        let mut seats = Vec::new();
        for room in self.rooms_of(center) {
            for shift in 0..self.zone.exam.shift_count() as u32 {
                seats.push(Seat {
                    center,
                    room,
                    shift,
                });
            }
        }
        seats
    }

    /// The room's own and its center's.
    pub fn facilities_at(&self, seat: Seat) -> SmallSet {
        let center = self.zone.center(seat.center);
        match seat.room {
            Some(room) => center.facilities | center.rooms[room.at()].facilities,
            None => center.facilities,
        }
    }

    /// The room's own list.
    pub fn only_for_at(&self, seat: Seat) -> SmallSet {
        let rooms = &self.zone.center(seat.center).rooms;
        seat.room
            .map_or(SmallSet::EMPTY, |room| rooms[room.at()].only_for)
    }

    pub fn passes(&self, student: &Student, only_for: SmallSet) -> bool {
        let tags = self.zone.profile(student).tags;
        only_for.is_empty() || only_for.iter().any(|tag| tags.contains(tag))
    }

    pub fn is_barred(&self, student: &Student, center: CenterIx) -> bool {
        let zone = self.zone;
        let is_barred_to_school = |school| {
            zone.center(center).school == Some(school)
                || zone.school(school).barred_centers.contains(&center)
        };
        zone.profile(student).own_bars().any(|it| it == center)
            || student.school.is_some_and(is_barred_to_school)
    }

    fn has_needs(&self, student: &Student, seat: Seat) -> bool {
        let facilities = self.facilities_at(seat);
        let mut needs = self.zone.profile(student).needs.iter();
        needs.all(|need| facilities.contains(need))
    }

    fn is_shift_barred(&self, student: &Student, shift: u32) -> bool {
        let barred = self.zone.profile(student).barred_shifts;
        barred.contains(shift as usize)
    }

    /// All that [`Naive::suits_seat`] asks, but for the shift.
    pub fn suits_room(&self, student: &Student, seat: Seat) -> bool {
        self.has_needs(student, seat)
            && self.passes(student, self.zone.center(seat.center).only_for)
            && self.passes(student, self.only_for_at(seat))
            && !self.is_barred(student, seat.center)
    }

    pub fn suits_seat(&self, student: &Student, seat: Seat) -> bool {
        self.suits_room(student, seat) && !self.is_shift_barred(student, seat.shift)
    }

    /// Whether any room of the center does.
    pub fn suits(&self, student: &Student, center: CenterIx) -> bool {
        let mut seats = self.seats_of(center).into_iter();
        seats.any(|seat| self.suits_room(student, seat))
    }

    /// Whether the student could write all their papers in the center's seats that are open.
    fn could_write(
        &self,
        student: &Student,
        center: CenterIx,
        is_open: impl Fn(Seat) -> bool,
    ) -> bool {
        let mut open = self.seats_of(center);
        open.retain(|&seat| !self.is_shift_barred(student, seat.shift) && is_open(seat));
        let has_seat = |&shift: &u32| open.iter().any(|seat| seat.shift == shift);
        let timetables = self.timetables(student);
        timetables.iter().any(|it| it.iter().all(has_seat))
    }

    /// The same, in those of them that suit the student.
    pub fn can_sit(
        &self,
        student: &Student,
        center: CenterIx,
        is_open: impl Fn(Seat) -> bool,
    ) -> bool {
        self.could_write(student, center, |seat| {
            self.suits_seat(student, seat) && is_open(seat)
        })
    }

    /// Whether a student who is pinned to the seat's center may be given it.
    pub fn pin_allows(&self, student: &Student, seat: Seat) -> bool {
        let stated = self.zone.center(seat.center).as_stated();
        let exists = |it: Seat| stated.seats(it.shift as usize) > 0 && self.room_capacity(it) > 0;
        let passes = |it: Seat| self.passes(student, self.only_for_at(it));
        let suits = |it: Seat| passes(it) && self.has_needs(student, it);
        if self.is_shift_barred(student, seat.shift) {
            false
        } else if self.could_write(student, seat.center, |it| exists(it) && suits(it)) {
            suits(seat)
        } else if self.could_write(student, seat.center, |it| exists(it) && passes(it)) {
            passes(seat)
        } else {
            true
        }
    }

    pub fn sitting_in(&self, center: CenterIx, shift: u32) -> Vec<Student<'z>> {
        self.students_with(|seat| seat.center == center && seat.shift == shift)
    }

    /// Those in the seat's room and shift.
    pub fn sitting_at(&self, seat: Seat) -> Vec<Student<'z>> {
        self.students_with(|it| it == seat)
    }

    fn students_with(&self, is_meant: impl Fn(Seat) -> bool) -> Vec<Student<'z>> {
        let is_there = |place: &Place| place.seats().any(&is_meant);
        let students = self.zone.students.iter();
        students
            .filter(|it| self.place(it).is_some_and(is_there))
            .collect()
    }

    /// By the center's limit, whatever its rooms have.
    pub fn free_seats(&self, center: CenterIx, shift: u32) -> i64 {
        let seats = self.zone.center(center).seats(shift as usize);
        i64::from(seats) - self.sitting_in(center, shift).len() as i64
    }

    /// By the room's limit alone, and so without end where there is no room.
    pub fn room_capacity(&self, seat: Seat) -> i64 {
        let rooms = &self.zone.center(seat.center).rooms;
        match seat.room {
            Some(room) => rooms[room.at()].capacity.seats(seat.shift as usize).into(),
            None => i64::MAX,
        }
    }

    /// By both limits. It is below 0 where either is passed.
    pub fn free_at(&self, seat: Seat) -> i64 {
        let in_room = self.room_capacity(seat) - self.sitting_at(seat).len() as i64;
        in_room.min(self.free_seats(seat.center, seat.shift))
    }

    pub fn has_room(&self, student: &Student, center: CenterIx) -> bool {
        self.can_sit(student, center, |seat| self.free_at(seat) > 0)
    }

    pub fn turned_away(&self, student: &Student) -> Vec<Choice> {
        let city = self
            .place(student)
            .map(|it| self.zone.center(it.center).city);
        let got = city
            .and_then(|city| listed_rank(student, city))
            .unwrap_or(u32::MAX);
        student
            .choices
            .iter()
            .copied()
            .filter(|it| it.rank < got)
            .collect()
    }

    /// How far a city outside the student's list counts as. `None` with nothing to count from.
    pub fn meters_outside(&self, student: &Student, city: CityIx) -> Option<u32> {
        let zone = self.zone;
        let there = zone.city(city).position?;
        let of_school = student.school.and_then(|it| zone.school(it).position);
        if zone.options.distance_from == DistanceFrom::Home
            && let Some(home) = student.position.or(of_school)
        {
            return Some(home.meters_to(there));
        }
        let mut distances = Vec::new();
        for choice in student.choices {
            if student.choices.iter().all(|it| it.rank >= choice.rank) {
                distances.push(zone.city(choice.city).position?.meters_to(there));
            }
        }
        distances.into_iter().min()
    }

    /// Whether rule 3 lets the student sit in the city.
    pub fn may_go_to(&self, student: &Student, city: CityIx) -> bool {
        let options = &self.zone.options;
        let is_in_reach = |meters| options.reaches(meters);
        let region = |city: CityIx| self.zone.city(city).region;
        let is_first = |choice: &&Choice| student.listed.iter().all(|it| it.rank >= choice.rank);
        let mut firsts = student.listed.iter().filter(is_first);
        if options.keep_to_region
            && !student.listed.is_empty()
            && !firsts.any(|first| region(first.city) == region(city))
        {
            return false;
        }
        listed_rank(student, city).is_some()
            || (options.on_shortage == OnShortage::NearestCity
                && self.meters_outside(student, city).is_none_or(is_in_reach))
    }

    /// Those whom rules 4 to 6 bind.
    fn seated(&self) -> impl Iterator<Item = (Student<'z>, &Place)> {
        let free = self.zone.students.iter().filter(Student::is_free);
        free.filter_map(|student| Some((student, self.place(&student)?)))
    }

    pub fn breaks(&self, rule: u8) -> bool {
        let mut students = self.zone.students.iter();
        let mut seated = self.seated();
        match rule {
            1 => students.any(|it| self.lacks_their_seat(&it)),
            2 => self.places.iter().flatten().any(|it| self.is_overfull(it)),
            3 => students.any(|it| self.sits_amiss(&it)),
            4 => seated.any(|(it, place)| self.could_move_up(&it, place)),
            5 => students.any(|it| it.is_free() && self.is_passed_over(&it)),
            6 => seated.any(|(it, place)| self.could_swap_up(&it, place)),
            _ => panic!("there is no rule {rule}"),
        }
    }

    fn lacks_their_seat(&self, student: &Student) -> bool {
        let Some(place) = self.place(student) else {
            return !student.is_free() || self.zone.options.on_shortage == OnShortage::Fail;
        };
        student
            .hold
            .center()
            .is_some_and(|held| held != place.center)
            || !self.timetables(student).contains(&place.shifts)
            || !self.keeps_sittings(student, place)
    }

    pub fn keeps_sittings(&self, student: &Student, place: &Place) -> bool {
        let papers = &self.zone.profile(student).papers;
        let is_kept = |kept: &Sitting| {
            papers.iter().zip(place.seats()).any(|(&paper, seat)| {
                let is_its_room = kept.room.is_none() || kept.room == seat.room;
                paper == kept.paper && seat.shift == kept.shift && is_its_room
            })
        };
        let kept = self.zone.kept_sittings.of(student.index);
        kept.iter().all(is_kept)
    }

    fn is_overfull(&self, place: &Place) -> bool {
        let rooms = self.rooms_of(place.center);
        let mut seats = place.seats();
        seats.any(|seat| !rooms.contains(&seat.room) || self.free_at(seat) < 0)
    }

    fn sits_amiss(&self, student: &Student) -> bool {
        let Some(place) = self.place(student) else {
            return false;
        };
        let city = self.zone.center(place.center).city;
        (student.is_free() && !self.may_go_to(student, city))
            || !place.seats().all(|seat| self.may_take(student, seat))
    }

    /// Rule 3 within a city. A seat that a revision kept stands outside it.
    pub fn may_take(&self, student: &Student, seat: Seat) -> bool {
        let has_kept_any = !self.zone.kept_sittings.of(student.index).is_empty();
        match student.hold {
            Hold::Free | Hold::Announced(_) => self.suits_seat(student, seat),
            Hold::Pinned(_) | Hold::Kept(_) => has_kept_any || self.pin_allows(student, seat),
        }
    }

    fn is_better(&self, center: CenterIx, than: CenterIx) -> bool {
        let (center, than) = (self.zone.center(center), self.zone.center(than));
        let ratings_count = self.zone.options.within_city == WithinCity::Rating;
        ratings_count && center.city == than.city && center.rating > than.rating
    }

    fn could_move_up(&self, student: &Student, place: &Place) -> bool {
        let mut better = centers(self.zone).filter(|&it| self.is_better(it, place.center));
        better.any(|center| self.has_room(student, center))
    }

    pub fn is_passed_over(&self, student: &Student) -> bool {
        self.turned_away(student)
            .into_iter()
            .any(|wanted| centers(self.zone).any(|center| self.has_claim(student, wanted, center)))
    }

    pub fn has_claim(&self, student: &Student, wanted: Choice, center: CenterIx) -> bool {
        let yields = |other: &Student| {
            other.is_free()
                && other.class > student.class
                && listed_rank(other, wanted.city) >= Some(wanted.rank)
        };
        let is_yielded = |seat| self.sitting_at(seat).iter().any(yields);
        self.zone.center(center).city == wanted.city && self.can_sit(student, center, is_yielded)
    }

    /// Whether the student could write their papers in exactly these seats.
    pub fn could_take(&self, student: &Student, place: &Place) -> bool {
        let is_of_place = |seat| place.seats().any(|it| it == seat);
        self.zone.profile(student).papers.len() == place.shifts.len()
            && self.can_sit(student, place.center, is_of_place)
    }

    fn could_swap_up(&self, student: &Student, place: &Place) -> bool {
        self.seated().any(|(other, theirs)| {
            other.class > student.class
                && self.is_better(theirs.center, place.center)
                && self.could_take(student, theirs)
                && self.could_take(&other, place)
        })
    }

    pub fn is_valid(&self) -> bool {
        !(1..=6).any(|rule| self.breaks(rule))
    }

    pub fn seats(&self) -> Vec<Option<CenterIx>> {
        let center = |place: &Option<Place>| Some(place.as_ref()?.center);
        self.places.iter().map(center).collect()
    }

    /// The unallotted weight and the objective, which compare in that order.
    pub fn value(&self) -> (u32, f64) {
        value(self.zone, &self.seats())
    }
}

/// Whether or not `keep_to_region` leaves the city open to the student.
pub fn listed_rank(student: &Student, city: CityIx) -> Option<u32> {
    let mut listed = student.listed.iter();
    listed.find(|it| it.city == city).map(|it| it.rank)
}
