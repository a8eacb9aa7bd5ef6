//! What holds whenever a job ends, and not only at its optimum.

use std::time::Instant;

use fastrand::Rng;
use serde_json::json;

use crate::solver::{self, Event};
use crate::testing::{Naive, Shape, random_exam_problem, random_problem, solve, with, zone};
use crate::zone::{Failure, FailureCode, Zone};

/// Whether someone without a seat could sit down somewhere, and no rule would be broken.
fn could_seat_one_more(seating: &Naive) -> bool {
    let zone = seating.zone;
    let listed = seating.listed_places();
    let mut trial = seating.clone();
    for student in zone.students.iter() {
        if seating.place(&student).is_some() {
            continue;
        }
        for place in listed[student.index.at()].iter().flatten() {
            trial.places[student.index.at()] = Some(place.clone());
            if seating.has_room(&student, place.center) && trial.is_valid() {
                return true;
            }
        }
        trial.places[student.index.at()] = None;
    }
    false
}

#[test]
fn no_allotment_leaves_anyone_beside_a_free_seat() {
    let shape = Shape {
        cities: 3,
        centers: 5,
        students: 24,
        classes: 4,
        seats: 0.6,
        choices: 1..=3,
    };
    let mut unproven = 0;
    for seed in 0..100 {
        let problem = random_exam_problem(&mut Rng::with_seed(seed), &shape);
        let zone = zone(&with(problem, json!({"on_shortage": "leave_unallotted"})));
        let allotments = solve(&zone).unwrap().allotments;
        for allotment in &allotments {
            let seating = Naive::of(&zone, allotment);
            assert!(!could_seat_one_more(&seating), "seed {seed}");
        }
        unproven += allotments.len() - 1;
    }
    assert!(unproven > 20, "{unproven}");
}

/// The solver's last word on a zone whose time is out from the start.
fn failure_without_time(zone: &Zone) -> Option<Failure> {
    let mut last = None;
    let mut listen = |event| match event {
        Event::Failing(failure) => last = Some(failure),
        Event::Allotment(_) => last = None,
        Event::Progress(_) | Event::Certificate(_) => {}
    };
    let ending = solver::solve(zone, Instant::now(), &mut listen);
    ending.err().or(last)
}

#[test]
fn a_job_that_runs_out_of_time_says_where_to_add_seats() {
    let shape = Shape {
        cities: 30,
        centers: 300,
        students: 6000,
        classes: 30,
        seats: 1.6,
        choices: 6..=8,
    };
    let mut timed_out = 0;
    for seed in 0..12 {
        let problem = random_problem(&mut Rng::with_seed(seed), &shape);
        let failure = failure_without_time(&zone(&problem));
        if let Some(failure) = failure.filter(|it| it.code == FailureCode::TimeLimit) {
            assert!(!failure.cities.is_empty(), "seed {seed}");
            assert!(!failure.extra_seats.is_empty(), "seed {seed}");
            timed_out += 1;
        }
    }
    assert!(timed_out > 0);
}
