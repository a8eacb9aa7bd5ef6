//! The rules of an exam read naively, a timetable at a time, and an exhaustive search by them.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::oracle::{centers, value};
use crate::zone::{
    Allotment, CenterIx, Choice, Hold, OnShortage, Sitting, Student, WithinCity, Zone,
};

/// The shift of each of a student's papers.
pub type Timetable = Vec<u32>;

/// A student's center and timetable.
#[derive(Clone, PartialEq)]
pub struct Place {
    pub center: CenterIx,
    pub shifts: Timetable,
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
            let sittings = allotment.sittings.of(student.index);
            let shift_of = |paper| {
                let sitting = sittings.iter().find(|sitting| sitting.paper == paper);
                sitting.map_or(0, |sitting| sitting.shift)
            };
            Some(Place {
                center: allotment.center_of(student.index)?,
                shifts: zone
                    .profile(&student)
                    .papers
                    .iter()
                    .copied()
                    .map(shift_of)
                    .collect(),
            })
        };
        let places = zone.students.iter().map(place).collect();
        Self { zone, places }
    }

    /// The seats are numbered in the order of the students.
    pub fn allotment(&self) -> Allotment {
        let mut allotment: Allotment = self.seats().into_iter().collect();
        if !self.zone.exam.has_shifts() {
            return allotment;
        }
        for student in self.zone.students.iter() {
            let shifts = self.place(&student).map_or(&[][..], |place| &place.shifts);
            let seat = student.index.0 + 1;
            let mut sittings = Vec::new();
            for (&paper, &shift) in self.zone.profile(&student).papers.iter().zip(shifts) {
                sittings.push(Sitting {
                    paper,
                    shift,
                    seat,
                    room: None,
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

    pub fn can_sit(&self, student: &Student, is_open: impl Fn(u32) -> bool) -> bool {
        let timetables = self.timetables(student);
        timetables
            .iter()
            .any(|it| it.iter().all(|&shift| is_open(shift)))
    }

    pub fn suits(&self, student: &Student, center: CenterIx) -> bool {
        let profile = self.zone.profile(student);
        let facilities = self.zone.center(center).facilities;
        profile.needs.iter().all(|need| facilities.contains(need))
            && !profile.own_bars().any(|barred| barred == center)
            && student.school.is_none_or(|school| {
                self.zone.center(center).school != Some(school)
                    && !self.zone.school(school).barred_centers.contains(&center)
            })
    }

    pub fn sitting_in(&self, center: CenterIx, shift: u32) -> Vec<Student<'z>> {
        let is_there = |place: &Place| place.center == center && place.shifts.contains(&shift);
        let students = self.zone.students.iter();
        students
            .filter(|it| self.place(it).is_some_and(is_there))
            .collect()
    }

    pub fn free_seats(&self, center: CenterIx, shift: u32) -> i64 {
        let seats = self.zone.center(center).seats(shift as usize);
        i64::from(seats) - self.sitting_in(center, shift).len() as i64
    }

    pub fn has_room(&self, student: &Student, center: CenterIx) -> bool {
        self.can_sit(student, |shift| self.free_seats(center, shift) > 0)
    }

    pub fn turned_away(&self, student: &Student) -> Vec<Choice> {
        let city = self
            .place(student)
            .map(|it| self.zone.center(it.center).city);
        let got = city
            .and_then(|city| student.rank_of(city))
            .unwrap_or(u32::MAX);
        student
            .choices
            .iter()
            .copied()
            .filter(|it| it.rank < got)
            .collect()
    }

    /// Those whom rules 3 to 6 bind.
    fn seated(&self) -> impl Iterator<Item = (Student<'z>, &Place)> {
        let free = self.zone.students.iter().filter(Student::is_free);
        free.filter_map(|student| Some((student, self.place(&student)?)))
    }

    pub fn breaks(&self, rule: u8) -> bool {
        let zone = self.zone;
        let shifts = || 0..zone.exam.shift_count() as u32;
        match rule {
            1 => zone.students.iter().any(|it| self.lacks_their_seat(&it)),
            2 => centers(zone).any(|it| shifts().any(|shift| self.free_seats(it, shift) < 0)),
            3 => self
                .seated()
                .any(|(it, place)| !self.may_sit(&it, place.center)),
            4 => self
                .seated()
                .any(|(it, place)| self.could_move_up(&it, place)),
            5 => zone
                .students
                .iter()
                .any(|it| it.is_free() && self.is_passed_over(&it)),
            6 => self
                .seated()
                .any(|(it, place)| self.could_swap_up(&it, place)),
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
    }

    fn may_sit(&self, student: &Student, center: CenterIx) -> bool {
        let is_listed = student.rank_of(self.zone.center(center).city).is_some();
        let may_go_anywhere = self.zone.options.on_shortage == OnShortage::NearestCity;
        self.suits(student, center) && (is_listed || may_go_anywhere)
    }

    fn is_better(&self, center: CenterIx, than: CenterIx) -> bool {
        let (center, than) = (self.zone.center(center), self.zone.center(than));
        let ratings_count = self.zone.options.within_city == WithinCity::Rating;
        ratings_count && center.city == than.city && center.rating > than.rating
    }

    fn could_move_up(&self, student: &Student, place: &Place) -> bool {
        let mut better = centers(self.zone).filter(|&it| self.is_better(it, place.center));
        better.any(|center| self.suits(student, center) && self.has_room(student, center))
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
                && other.rank_of(wanted.city) >= Some(wanted.rank)
        };
        self.zone.center(center).city == wanted.city
            && self.suits(student, center)
            && self.can_sit(student, |shift| {
                self.sitting_in(center, shift).iter().any(yields)
            })
    }

    fn could_take(&self, student: &Student, place: &Place) -> bool {
        self.zone.profile(student).papers.len() == place.shifts.len()
            && self.suits(student, place.center)
            && self.can_sit(student, |shift| place.shifts.contains(&shift))
    }

    fn could_swap_up(&self, student: &Student, place: &Place) -> bool {
        self.seated().any(|(other, theirs)| {
            other.class > student.class
                && self.is_better(theirs.center, place.center)
                && self.could_take(student, theirs)
                && self.could_take(&other, place)
        })
    }
}

impl Naive<'_> {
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

    /// The student's held center or those that suit them, each with every set of shifts.
    pub fn places_in(
        &self,
        student: &Student,
        may_use: impl Fn(CenterIx) -> bool,
    ) -> Vec<Option<Place>> {
        let mut timetables = self.timetables(student);
        let kept = self.zone.kept_sittings.of(student.index);
        let papers = &self.zone.profile(student).papers;
        timetables.retain(|shifts| {
            let has = |it: &Sitting| {
                papers
                    .iter()
                    .zip(shifts)
                    .any(|pair| pair == (&it.paper, &it.shift))
            };
            kept.iter().all(has)
        });
        // No rule asks which paper has which of a student's shifts.
        let mut sets = BTreeSet::new();
        timetables.retain(|shifts| sets.insert(BTreeSet::from_iter(shifts.clone())));
        let mut places = Vec::new();
        for center in centers(self.zone) {
            let is_theirs = match student.hold.center() {
                Some(held) => held == center,
                None => may_use(center) && self.suits(student, center),
            };
            for shifts in timetables.iter().filter(|_| is_theirs).cloned() {
                places.push(Some(Place { center, shifts }));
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

    /// Visits every way to give each student one of their `options` within the seats.
    pub fn each_seating(
        zone: &Zone,
        options: &[Vec<Option<Place>>],
        visit: &mut impl FnMut(&Naive),
    ) {
        let seats_of = |center| zone.seats_of(center).collect();
        let mut free: Vec<Vec<u64>> = zone.centers.iter().map(seats_of).collect();
        Naive::nobody(zone).seat_from(0, options, &mut free, visit);
    }

    fn seat_from(
        &mut self,
        student: usize,
        options: &[Vec<Option<Place>>],
        free: &mut [Vec<u64>],
        visit: &mut impl FnMut(&Naive),
    ) {
        let Some(own_options) = options.get(student) else {
            return visit(self);
        };
        for option in own_options {
            let seats = option.iter().flat_map(|place| {
                let shifts = place.shifts.iter();
                shifts.map(|&shift| (place.center.at(), shift as usize))
            });
            if seats.clone().all(|(center, shift)| free[center][shift] > 0) {
                seats
                    .clone()
                    .for_each(|(center, shift)| free[center][shift] -= 1);
                self.places[student].clone_from(option);
                self.seat_from(student + 1, options, free, visit);
                seats.for_each(|(center, shift)| free[center][shift] += 1);
            }
        }
    }
}

/// The best [`value`] of any valid allotment within the lists.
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
