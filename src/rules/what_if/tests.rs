//! The promised gains, against the oracle's rules and its search of every allotment.

use fastrand::Rng;
use serde_json::json;

use super::chains::{Chains, Gainers, NEW_CENTER};
use super::waiting::WaitingLists;
use super::{CityGain, MAX_WORK, WhatIf};
use crate::rules::wings::WingTable;
use crate::testing::{
    Naive, Place, Seat, Shape, accepted_draw, centers, exam_optimum, hold_some, mixed_problem_of,
    pin_some, random_exam, random_exam_problem, random_problem, solve, tiny_problem, with, zone,
};
use crate::zone::{Allotment, Center, CenterIx, CityIx, OnShortage, SmallSet, Student, Zone};

/// More than the centers of any zone here, so that the penalty comes first.
const ALPHA: f64 = 100.0;

/// An allotment's figures, where a seat outside the list counts as none.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Figures {
    unseated: u64,
    unseated_weight: u64,
    first_choices: u64,
    penalty: i64,
}

impl Figures {
    fn of(seating: &Naive) -> Self {
        let zone = seating.zone;
        let mut figures = Self::default();
        for student in zone.students.iter().filter(|student| student.is_free()) {
            let weight = zone.weight(student.class);
            let city = seating
                .place(&student)
                .map(|it| zone.center(it.center).city);
            if let Some(rank) = city.and_then(|city| student.rank_of(city)) {
                figures.first_choices += u64::from(rank == 1);
                figures.penalty += i64::from(weight * (rank - 1));
            } else {
                figures.unseated += 1;
                figures.unseated_weight += u64::from(weight);
            }
        }
        figures
    }

    fn after(self, gain: &CityGain) -> Self {
        Self {
            unseated: self.unseated - gain.seated,
            unseated_weight: self.unseated_weight - gain.seated_weight,
            first_choices: self.first_choices + gain.first_choices,
            penalty: self.penalty - gain.penalty_saved,
        }
    }

    fn cost(self) -> (u64, i64) {
        (self.unseated_weight, self.penalty)
    }
}

fn city_named(zone: &Zone, id: &str) -> CityIx {
    CityIx(zone.cities.iter().position(|it| it.id == id).unwrap() as u32)
}

fn enlarged(zone: &Zone, city: &str, seats: u32) -> Zone {
    let mut enlarged = zone.clone();
    enlarged.centers.push(Center {
        id: "new".to_owned(),
        city: city_named(zone, city),
        capacity: seats,
        shift_capacities: Vec::new(),
        held_back: Vec::new(),
        facilities: SmallSet::first(zone.exam.facilities.len()),
        rating: 1,
        name: None,
        position: None,
        school: None,
        only_for: SmallSet::EMPTY,
        rooms: Vec::new(),
        own_capacity: None,
    });
    enlarged
}

#[derive(Debug, Default)]
struct Promises {
    made: u32,
    optimal: u32,
}

impl Promises {
    /// Some valid allotment must have exactly the promised figures, so none beats the optimum.
    fn compare(&mut self, zone: &Zone, allotment: &Allotment, seed: u64) {
        let seats = 1 + seed as u32 % 2;
        let before = Figures::of(&Naive::of(zone, allotment));
        for gain in WhatIf::new(zone, allotment, seats).full_cities {
            let promised = before.after(&gain);
            let enlarged = enlarged(zone, gain.city, seats);
            let mut is_real = false;
            let mut is_beaten = false;
            let places = Naive::nobody(&enlarged).listed_places();
            Naive::each_seating(&enlarged, &places, &mut |seating| {
                let figures = Figures::of(seating);
                is_real = is_real || (figures == promised && seating.is_valid());
                is_beaten = is_beaten || (figures.cost() < promised.cost() && seating.is_valid());
            });
            assert!(is_real, "seed {seed}, {}: {promised:?}", gain.city);
            self.made += 1;
            self.optimal += u32::from(!is_beaten);
        }
    }

    fn assert_mostly_optimal(&self) {
        assert!(self.made > 100, "{self:?}");
        assert!(4 * self.optimal > 3 * self.made, "{self:?}");
    }
}

fn tiny_zone(seed: u64) -> Zone {
    let mode = ["fail", "leave_unallotted", "nearest_city"][seed as usize % 3];
    let options = json!({"on_shortage": mode, "alpha": ALPHA});
    zone(&with(pin_some(tiny_problem(seed), seed), options))
}

fn tiny_exam(seed: u64) -> Zone {
    let mut zone = random_exam(seed, 4);
    zone.options.alpha = Some(ALPHA);
    zone
}

#[test]
fn each_gain_in_one_sitting_is_real_and_most_are_the_best() {
    let mut promises = Promises::default();
    for seed in 0..200 {
        let zone = tiny_zone(seed);
        if let Ok(run) = solve(&zone) {
            promises.compare(&zone, run.best(), seed);
        }
    }
    promises.assert_mostly_optimal();
}

#[test]
fn each_gain_in_an_exam_is_real_and_most_are_the_best() {
    let mut promises = Promises::default();
    for seed in 0..200 {
        let mut zone = tiny_exam(seed);
        let run = solve(&zone).unwrap();
        let places = Naive::of(&zone, run.best()).places;
        hold_some(&mut zone, &places, &mut Rng::with_seed(seed));
        promises.compare(&zone, run.best(), seed);
    }
    promises.assert_mostly_optimal();
}

/// The student's papers in some of the seats that are open and suit them.
fn place_in(
    seating: &Naive,
    student: &Student,
    center: CenterIx,
    is_open: impl Fn(Seat) -> bool,
) -> Option<Place> {
    let is_usable = |seat| is_open(seat) && seating.suits_seat(student, seat);
    seating.ways_in(student, center, is_usable).pop()
}

fn make_moves(seating: &mut Naive, moves: &Gainers) {
    let zone = seating.zone;
    let wings = WingTable::new(zone);
    for (&student, to) in moves {
        let missed = seating.turned_away(&zone.students.get(student));
        assert!(missed.contains(&to.choice));
        seating.places[student.at()] = None;
    }
    for (&student, to) in moves {
        let center = match to.center {
            NEW_CENTER => centers(zone).last().unwrap(),
            center => center,
        };
        assert_eq!(zone.center(center).city, to.choice.city);
        let is_theirs = |seat: Seat| {
            let bay = wings.bay(center, seat.room, seat.shift as usize).unwrap();
            to.bays.contains(bay) && seating.free_at(seat) > 0
        };
        let place = place_in(seating, &zone.students.get(student), center, is_theirs);
        seating.places[student.at()] = Some(place.unwrap());
    }
}

/// Makes one move or swap within a city that rule 4 or 6 asks for, if there is any.
fn move_someone_up(seating: &mut Naive) -> bool {
    let zone = seating.zone;
    let mut seated = Vec::new();
    for student in zone.students.iter().filter(Student::is_free) {
        seated.extend(seating.place(&student).map(|it| (student, it.clone())));
    }
    for (student, own) in &seated {
        let now = zone.center(own.center);
        let is_better = |it| {
            zone.center(it).city == now.city && zone.rating(zone.center(it)) > zone.rating(now)
        };
        for center in centers(zone).filter(|&it| is_better(it)) {
            let is_free = |seat| seating.free_at(seat) > 0;
            if let Some(place) = place_in(seating, student, center, is_free) {
                seating.places[student.index.at()] = Some(place);
                return true;
            }
        }
        for (other, theirs) in &seated {
            let take = |who, it: &Place| {
                place_in(seating, who, it.center, |seat| {
                    it.seats().any(|own| own == seat)
                })
            };
            if other.class > student.class
                && is_better(theirs.center)
                && let (Some(up), Some(down)) = (take(student, theirs), take(other, own))
            {
                seating.places[student.index.at()] = Some(up);
                seating.places[other.index.at()] = Some(down);
                return true;
            }
        }
    }
    false
}

/// Too large to search, and large enough for long chains. Every other one is an exam.
fn crowded_zone(seed: u64) -> Zone {
    let rng = &mut Rng::with_seed(seed);
    let shape = Shape {
        cities: 4,
        centers: 8,
        students: 20,
        classes: 4,
        seats: 0.5 + 0.5 * rng.f64(),
        choices: 2..=4,
    };
    let problem = [random_problem, random_exam_problem][seed as usize % 2](rng, &shape);
    let mode = ["leave_unallotted", "nearest_city"][rng.usize(..2)];
    zone(&with(problem, json!({"on_shortage": mode})))
}

/// Returns how many of the gains come from chains that go beyond the new center.
fn assert_moves_keep_every_rule(zone: &Zone, allotment: &Allotment, seed: u64) -> u32 {
    let mut long_chains = 0;
    let before = Figures::of(&Naive::of(zone, allotment));
    let lists = WaitingLists::new(zone, allotment);
    let seats = 1 + seed as u32 % 3;
    for gain in WhatIf::new(zone, allotment, seats).full_cities {
        let enlarged = enlarged(zone, gain.city, seats);
        for max_work in [20, MAX_WORK] {
            let city = city_named(zone, gain.city);
            let moves = Chains::new(&lists, city, seats).follow(max_work);
            let mut seating = Naive::of(&enlarged, allotment);
            make_moves(&mut seating, &moves);
            while move_someone_up(&mut seating) {}
            assert!(seating.is_valid(), "seed {seed}, {}", gain.city);
            if max_work == MAX_WORK {
                assert_eq!(Figures::of(&seating), before.after(&gain), "seed {seed}");
                long_chains += u32::from(moves.values().any(|it| it.center != NEW_CENTER));
            }
        }
    }
    long_chains
}

#[test]
fn the_moves_behind_each_gain_keep_every_rule_even_when_cut_short() {
    let mut long_chains = 0;
    for seed in 0..120 {
        let mut zone = crowded_zone(seed);
        let run = solve(&zone).unwrap();
        let places = Naive::of(&zone, run.best()).places;
        hold_some(&mut zone, &places, &mut Rng::with_seed(seed));
        long_chains += assert_moves_keep_every_rule(&zone, run.best(), seed);
    }
    assert!(long_chains > 100, "{long_chains}");
}

#[test]
fn they_keep_every_rule_where_every_feature_is_mixed() {
    let mut long_chains = 0;
    for seed in 0..1200 {
        if let Some(zone) = accepted_draw(&mixed_problem_of(seed, 8..=14))
            && let Ok(run) = solve(&zone)
        {
            long_chains += assert_moves_keep_every_rule(&zone, run.best(), seed);
        }
    }
    assert!(long_chains > 40, "{long_chains}");
}

#[test]
fn the_optimum_needs_no_center_that_is_released() {
    let mut released = 0;
    for seed in 0..60 {
        for mut zone in [tiny_zone(seed), tiny_exam(seed)] {
            // The search knows only the seats within the lists.
            zone.options.on_shortage = OnShortage::LeaveUnallotted;
            let run = solve(&zone).unwrap();
            let mut smaller = zone.clone();
            for unused in WhatIf::new(&zone, run.best(), 1).unused_centers {
                let mut centers = smaller.centers.iter_mut();
                let center = centers.find(|it| it.id == unused.center).unwrap();
                center.set_shift_capacities(vec![0; zone.exam.shift_count()]);
                released += 1;
            }
            assert!(Naive::of(&smaller, run.best()).is_valid(), "seed {seed}");
            assert_eq!(exam_optimum(&smaller), exam_optimum(&zone), "seed {seed}");
        }
    }
    assert!(released > 50, "{released}");
}
