//! Every reason that a student is given must be true of the result.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::json;
use strum::VariantArray;

use super::facts::Facts;
use super::in_centers;
use crate::outcome::Outcome;
use crate::rules::reason::ReasonCode;
use crate::rules::{Reason, UnallottedReason, check};
use crate::testing::{Shape, pin_some, random_problem, seats, solve, with, zone};
use crate::zone::{Hold, Student, Zone};

/// About half have pins, and the first student's pin becomes a kept seat.
fn random_zone(seed: u64) -> Zone {
    let rng = &mut Rng::with_seed(seed);
    let shape = Shape {
        cities: 4,
        centers: rng.usize(4..=9),
        students: rng.usize(10..=40),
        classes: 3,
        seats: 0.8 + rng.f64(),
        choices: 0..=3,
    };
    let mode = ["leave_unallotted", "nearest_city"][rng.usize(..2)];
    let alpha = [None, Some(0.1)][rng.usize(..2)];
    let options = json!({"on_shortage": mode, "alpha": alpha, "seed": seed});
    let mut problem = with(random_problem(rng, &shape), options);
    if rng.bool() {
        problem = pin_some(problem, seed);
    }
    let mut zone = zone(&problem);
    let first = zone.students.iter().next().unwrap();
    if let Hold::Pinned(center) = first.hold {
        zone.students.set_hold(first.index, Hold::Kept(center));
    }
    zone
}

/// S2 takes their second choice, B, at a cost of 0.1, since opening A's center would cost 1.
/// S3 then has no seat within their list and is sent to A, which so opens with a seat to spare.
fn zone_with_a_center_opened_late() -> Zone {
    zone(&json!({
        "options": {"on_shortage": "nearest_city", "alpha": 0.1},
        "cities": [
            {"id": "A", "latitude": 10, "longitude": 70},
            {"id": "B", "latitude": 11, "longitude": 70},
            {"id": "C", "latitude": 9, "longitude": 70},
        ],
        "centers": [
            {"id": "a", "city": "A", "capacity": 2},
            {"id": "b", "city": "B", "capacity": 2},
        ],
        "students": [
            {"id": "S1", "class": 1, "preferences": ["B"]},
            {"id": "S2", "class": 1, "preferences": ["A", "B"]},
            {"id": "S3", "class": 1, "preferences": ["C"]},
        ],
    }))
}

fn solved(zone: Zone) -> Outcome {
    let allotment = solve(&zone).unwrap().best().clone();
    Outcome::new(zone, allotment)
}

fn assert_true_of(facts: &Facts, student: &Student, reason: &Reason) {
    let zone = facts.zone;
    let seed = zone.options.seed;
    let mut choices = student.choices.iter();
    let wanted = *choices
        .find(|it| zone.city(it.city).id == reason.city)
        .unwrap();
    assert!(
        wanted.rank < facts.rank_got(student),
        "seed {seed}: {reason:?}"
    );
    assert!(
        facts.bear_out(reason.code, student, wanted),
        "seed {seed}: {reason:?}"
    );
    let allotted = facts.seated_in(wanted.city).len();
    assert_eq!(reason.figures.allotted as usize, allotted, "seed {seed}");

    let text = json!(reason).to_string();
    for id in zone.students.ids().iter() {
        assert!(!text.contains(id), "{text}");
    }
}

/// Returns the codes that were given.
fn assert_every_answer_is_true(outcome: &Outcome) -> Vec<ReasonCode> {
    let zone = &outcome.zone;
    let seed = zone.options.seed;
    let seats = &seats(&outcome.allotment);
    let facts = Facts { zone, seats };
    let mut codes = Vec::new();
    for student in zone.students.iter() {
        let answer = outcome.student(zone.students.id(student.index)).unwrap();
        let got = facts.rank_got(&student);
        let missed = student.choices.iter().filter(|choice| choice.rank < got);
        assert_eq!(answer.explanation.len(), missed.count(), "seed {seed}");
        for reason in &answer.explanation {
            assert_true_of(&facts, &student, reason);
            codes.push(reason.code);
        }
        let is_true = match answer.reason {
            Some(reason) => facts.bear_out_no_seat(reason, &student),
            None => answer.center.is_some(),
        };
        assert!(is_true, "seed {seed}: {:?}", answer.reason);
    }
    codes
}

#[test]
fn every_reason_is_given_is_true_and_names_nobody_else() {
    let mut zones: Vec<Zone> = (0..600).map(random_zone).collect();
    zones.push(zone_with_a_center_opened_late());
    let mut given = BTreeSet::new();
    for zone in zones {
        given.extend(assert_every_answer_is_true(&solved(zone)));
    }
    // Only an exam, or a zone with regions, has these.
    given.extend([
        ReasonCode::NoCenterSuits,
        ReasonCode::SuitableCentersFull,
        ReasonCode::NoRoomInShift,
        ReasonCode::OtherRegion,
    ]);
    assert_eq!(Vec::from_iter(given), ReasonCode::VARIANTS);
}

#[test]
fn a_center_that_was_opened_late_has_a_free_seat() {
    let outcome = solved(zone_with_a_center_opened_late());
    assert_eq!(outcome.allotment, in_centers(&[2, 2, 1]));
    let answer = outcome.student("S2").unwrap();
    assert_eq!(answer.explanation[0].code, ReasonCode::SeatFree);
}

#[test]
fn a_student_who_is_left_out_for_nothing_hears_of_the_free_seat() {
    // No solver would leave S2 out, but no rule forbids a board to.
    let zone = zone(&json!({
        "options": {"on_shortage": "leave_unallotted"},
        "centers": [{"id": "a", "city": "A", "capacity": 2}],
        "students": [
            {"id": "S1", "class": 1, "preferences": ["A"]},
            {"id": "S2", "class": 1, "preferences": ["A"]},
        ],
    }));
    let allotment = in_centers(&[1, 0]);
    assert!(check(&zone, &allotment).valid);
    let outcome = Outcome::new(zone, allotment);
    let answer = outcome.student("S2").unwrap();
    assert_eq!(answer.reason, Some(UnallottedReason::SeatFree));
    assert_eq!(answer.explanation[0].code, ReasonCode::SeatFree);
}
