//! Moving kept students up into free seats of cities that they ranked better.
//!
//! Students who have no seat come first: a seat is set aside for each, and the solver later gives
//! them the best of what is left. Then, as long as anyone can move up, the one of the highest
//! priority does, and the seat that they leave is free for the next.

use std::collections::BTreeSet;

use super::center_order::Kinds;
use super::vacancies::{Place, Vacancies};
use crate::seats::Features;
use crate::zone::{Choice, CityIx, Hold, Sittings, Student, StudentIx, Zone};

/// Returns how many moved. They count as kept, in their new center.
pub fn move_up(zone: &mut Zone) -> u64 {
    let features = Features::new(zone);
    let kinds = Kinds::new(zone, &features);
    let mut vacancies = Vacancies::new(zone, &features, &kinds);
    let is_contested = set_aside_for_the_seatless(zone, &mut vacancies);
    vacancies.set_aside_held_back();
    let mut queue = Queue::new(zone, &vacancies, &is_contested);
    queue.run(zone, &mut vacancies);

    let mut has_moved = vec![false; zone.students.len()];
    for waiter in queue.waiters {
        if zone.students.get(waiter.student).hold != Hold::Kept(waiter.place.center) {
            has_moved[waiter.student.at()] = true;
            let hold = Hold::Kept(waiter.place.center);
            zone.students.set_hold(waiter.student, hold);
        }
    }
    if zone.has_sittings() {
        let mut kept_sittings = Sittings::default();
        for (&has_moved, student) in has_moved.iter().zip(0..) {
            let sittings = zone.kept_sittings.of(StudentIx(student));
            kept_sittings.push(if has_moved { &[] } else { sittings });
        }
        zone.kept_sittings = kept_sittings;
    }
    has_moved.into_iter().filter(|&it| it).count() as u64
}

/// Best first. Among equals, the order of rows plays no part.
fn ranked(zone: &Zone, student: &Student) -> Vec<Choice> {
    let mut choices = student.choices.to_vec();
    choices.sort_by_key(|choice| (choice.rank, &zone.city(choice.city).id));
    choices
}

fn by_priority(zone: &Zone, is_wanted: impl Fn(&Student) -> bool) -> Vec<StudentIx> {
    let wanted = zone.students.iter().filter(is_wanted);
    let mut students: Vec<StudentIx> = wanted.map(|student| student.index).collect();
    zone.students
        .sort_by_priority(&mut students, zone.options.seed);
    students
}

/// Returns the contested cities: those in which a seat could still help someone who found none.
/// Nobody moves up into them.
fn set_aside_for_the_seatless(zone: &Zone, vacancies: &mut Vacancies) -> Vec<bool> {
    let mut guests = vec![Vec::new(); zone.cities.len()];
    let mut wanting = Vec::new();
    for student in by_priority(zone, |student| student.is_free()) {
        let student = zone.students.get(student);
        let has_seat = |choice: &Choice| vacancies.take(&student, choice.city).is_some();
        match ranked(zone, &student).into_iter().find(has_seat) {
            Some(choice) => guests[choice.city.at()].push(student),
            None => wanting.push(student),
        }
    }
    let mut is_contested = vec![false; zone.cities.len()];
    while let Some(student) = wanting.pop() {
        for choice in student.choices {
            is_contested[choice.city.at()] = true;
            // They could make room by going elsewhere.
            wanting.append(&mut guests[choice.city.at()]);
        }
    }
    is_contested
}

/// A kept student who ranked some city above their own.
struct Waiter {
    student: StudentIx,
    place: Place,
}

/// A waiter is known by their turn, which is their place in the order of priority.
struct Queue {
    waiters: Vec<Waiter>,
    /// For each city, the turns of those who would still rather sit there.
    lists: Vec<BTreeSet<usize>>,
    /// The next turn of each city that may have room.
    calls: BTreeSet<(usize, CityIx)>,
}

fn rank_at(zone: &Zone, student: &Student, place: Place) -> u32 {
    let city = zone.center(place.center).city;
    student.rank_of(city).unwrap_or(u32::MAX)
}

/// Best first.
fn better_choices(zone: &Zone, student: &Student, place: Place) -> Vec<Choice> {
    let mut choices = ranked(zone, student);
    choices.retain(|choice| choice.rank < rank_at(zone, student, place));
    choices
}

impl Queue {
    fn new(zone: &Zone, vacancies: &Vacancies, is_contested: &[bool]) -> Self {
        let mut queue = Self {
            waiters: Vec::new(),
            lists: vec![BTreeSet::new(); zone.cities.len()],
            calls: BTreeSet::new(),
        };
        let could_gain = |student: &Student| match student.hold {
            Hold::Kept(center) => student.rank_of(zone.center(center).city) != Some(1),
            Hold::Free | Hold::Pinned(_) | Hold::Announced(_) => false,
        };
        for index in by_priority(zone, could_gain) {
            let student = zone.students.get(index);
            let Some(place) = vacancies.place_of(&student) else {
                continue;
            };
            for choice in better_choices(zone, &student, place) {
                if !is_contested[choice.city.at()] {
                    queue.lists[choice.city.at()].insert(queue.waiters.len());
                }
            }
            let student = index;
            queue.waiters.push(Waiter { student, place });
        }
        for city in 0..zone.cities.len() as u32 {
            queue.call_next(CityIx(city), 0);
        }
        queue
    }

    fn call_next(&mut self, city: CityIx, from_turn: usize) {
        if let Some(&turn) = self.lists[city.at()].range(from_turn..).next() {
            self.calls.insert((turn, city));
        }
    }

    fn run(&mut self, zone: &Zone, vacancies: &mut Vacancies) {
        while let Some((turn, city)) = self.calls.pop_first() {
            if vacancies.has_room(city) {
                self.offer(turn, zone, vacancies);
                self.call_next(city, turn + 1);
            }
        }
    }

    /// Moves the waiter into the best city that has room for them, if any has.
    fn offer(&mut self, turn: usize, zone: &Zone, vacancies: &mut Vacancies) {
        let student = zone.students.get(self.waiters[turn].student);
        let left = self.waiters[turn].place;
        let mut better = better_choices(zone, &student, left);
        better.retain(|choice| self.lists[choice.city.at()].contains(&turn));
        let seat_in = |choice: &Choice| vacancies.take(&student, choice.city);
        let Some(place) = better.iter().find_map(seat_in) else {
            return;
        };
        for choice in better {
            if choice.rank >= rank_at(zone, &student, place) {
                self.lists[choice.city.at()].remove(&turn);
            }
        }
        self.waiters[turn].place = place;
        vacancies.give_back(&student, left);
        self.call_next(zone.center(left.center).city, 0);
    }
}
