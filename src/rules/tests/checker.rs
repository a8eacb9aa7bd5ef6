//! The checker, against worked cases and against the rules read pair by pair.

use fastrand::Rng;
use serde_json::json;

use super::{EXAMPLE_OPTIMUM, broken_rules, in_centers};
use crate::rules::{Carried, Proposal, Verdict, check};
use crate::testing::{breaks, example, pin_some, seats, tiny_problem, value, with, zone};
use crate::zone::{Allotment, CenterIx, Zone};

/// For each rule, seats of the example that break it and no other.
const BROKEN: [[u32; 8]; 6] = [
    [1, 3, 6, 2, 2, 2, 6, 0], // Student 8 has no seat.
    [1, 3, 6, 3, 3, 2, 6, 3], // Center 3 has two seats.
    [1, 3, 6, 2, 2, 5, 2, 6], // Student 7 did not list City 2.
    [1, 3, 6, 2, 2, 2, 5, 3], // Center 6 is rated above Center 5 and has a free seat.
    [2, 1, 6, 3, 3, 2, 6, 5], // City 1 turns away class 1 and seats class 2.
    [1, 3, 5, 2, 3, 2, 6, 6], // In City 3, class 2 has a worse center than class 4.
];

fn check_example(numbers: &[u32]) -> Verdict {
    check(&zone(&example()), &in_centers(numbers))
}

#[test]
fn the_examples_optimum_is_valid_and_scores_664() {
    let verdict = check_example(&EXAMPLE_OPTIMUM);
    assert!(verdict.valid);
    assert_eq!(verdict.summary.preference_penalty, 11);
    assert_eq!(verdict.summary.centers_used, 4);
    assert_eq!(verdict.summary.objective.0, 664.0);
}

#[test]
fn each_rule_broken_alone_is_named() {
    for (numbers, rule) in BROKEN.iter().zip(1..) {
        assert_eq!(broken_rules(&check_example(numbers)), [rule]);
    }
}

#[test]
fn a_violation_says_who_and_where() {
    let violation = json!(check_example(&BROKEN[5]).violations[0]);
    assert_eq!(violation["student"], "Student 3");
    assert_eq!(violation["other_student"], "Student 7");
    assert_eq!(violation["center"], "Center 5");
    assert_eq!(violation["city"], "City 3");
}

/// In each mode by turns, and every other one with pins.
fn tiny_zone(seed: u64) -> Zone {
    let mode = ["fail", "leave_unallotted", "nearest_city"][seed as usize % 3];
    let mut problem = with(tiny_problem(seed), json!({"on_shortage": mode}));
    if seed.is_multiple_of(2) {
        problem = pin_some(problem, seed);
    }
    zone(&problem)
}

/// Nine students in ten sit in any center at all.
fn random_allotment(zone: &Zone, rng: &mut Rng) -> Allotment {
    let mut allotment = Allotment::nobody(zone.students.len());
    for student in zone.students.iter() {
        let center = CenterIx(rng.u32(..zone.centers.len() as u32));
        if rng.f64() < 0.9 {
            allotment.assign(student.index, center);
        }
    }
    allotment
}

#[test]
fn the_checker_agrees_with_the_rules_read_pair_by_pair() {
    let mut times_broken = [0; 6];
    for seed in 0..5000 {
        let zone = tiny_zone(seed);
        let allotment = random_allotment(&zone, &mut Rng::with_seed(seed));
        let seats = seats(&allotment);
        let mut broken: Vec<u8> = (1..=6).collect();
        broken.retain(|&rule| breaks(&zone, &seats, rule));
        let (unallotted_weight, objective) = value(&zone, &seats);

        let verdict = check(&zone, &allotment);
        let score = &verdict.summary;
        assert_eq!(broken_rules(&verdict), broken, "seed {seed}");
        assert_eq!(verdict.valid, broken.is_empty(), "seed {seed}");
        assert_eq!(
            score.unallotted_weight,
            u64::from(unallotted_weight),
            "seed {seed}"
        );
        assert_eq!(score.objective.0, objective, "seed {seed}");
        for rule in broken {
            times_broken[usize::from(rule) - 1] += 1;
        }
    }
    // Each rule was seen both to break and to hold.
    for times in times_broken {
        assert!((100..4900).contains(&times), "{times_broken:?}");
    }
}

#[test]
fn a_seat_beyond_the_greatest_distance_breaks_rule_3() {
    // One degree of latitude is 111.195 km.
    let problem = json!({
        "cities": [
            {"id": "A", "latitude": 10, "longitude": 70},
            {"id": "B", "latitude": 11, "longitude": 70},
        ],
        "centers": [{"id": "b", "city": "B", "capacity": 1}],
        "students": [{"id": 1, "class": 1, "preferences": ["A"]}],
    });
    for (kilometers, broken) in [(112, vec![]), (111, vec![3])] {
        let options = json!({"on_shortage": "nearest_city", "max_distance_km": kilometers});
        let zone = zone(&with(problem.clone(), options));
        assert_eq!(broken_rules(&check(&zone, &in_centers(&[1]))), broken);
    }
}

#[test]
fn unknown_and_repeated_names_break_rule_1() {
    let mut proposal = Proposal::default();
    proposal.push("Student 1", Some("Center 1"), Carried::Nothing);
    proposal.push("Student 1", Some("Center 2"), Carried::Nothing);
    proposal.push("Nobody", Some("Center 2"), Carried::Nothing);
    proposal.push("Student 2", Some("Center 9"), Carried::Nothing);
    let mut zone = zone(&with(example(), json!({"on_shortage": "leave_unallotted"})));

    let is_revision = false;
    let (_, verdict) = proposal.judge(&mut zone, is_revision);
    let violations = verdict.violations.iter();
    let named: Vec<_> = violations.filter_map(|it| it.student.as_deref()).collect();
    assert_eq!(broken_rules(&verdict), [1]);
    assert_eq!(verdict.violation_count, 3);
    assert_eq!(named, ["Student 1", "Nobody", "Student 2"]);
}
