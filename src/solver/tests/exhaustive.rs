//! Tiny zones against a search of every allotment.

use std::ops::Range;

use serde_json::{Value, json};

use super::assert_reaches;
use crate::testing::{
    each_seating, example, listed_seats, optimum, pin_some, solve, tiny_problem, with, zone,
};
use crate::zone::{Failure, FailureCode, Shortage, Student, Zone};

/// How many zones ended in each way.
#[derive(Debug, Default, PartialEq)]
struct Endings {
    solved: u32,
    short_of_seats: u32,
    in_conflict: u32,
}

fn compare(seeds: Range<u64>, problem: impl Fn(u64) -> Value) -> Endings {
    let mut endings = Endings::default();
    for seed in seeds {
        let problem = problem(seed);
        let zone = zone(&problem);
        let case = format!("seed {seed}: {problem}");
        match (solve(&zone), optimum(&zone)) {
            (Ok(run), Some(best)) => {
                assert_reaches(&zone, &run, best, &case);
                endings.solved += 1;
            }
            (Err(failure), None) => {
                assert!(!failure.cities.is_empty(), "{case}");
                let missing = seats_missing(&zone);
                if missing > 0 {
                    assert_explains_shortage(&zone, &failure, missing, &case);
                    endings.short_of_seats += 1;
                } else {
                    assert_explains_conflict(&zone, &failure, &case);
                    endings.in_conflict += 1;
                }
            }
            (run, best) => panic!("{:?} against {best:?}: {case}", run.err()),
        }
    }
    endings
}

/// The fewest students who go without a seat, rule 5 aside.
fn seats_missing(zone: &Zone) -> u64 {
    let may_go_unseated = true;
    let options = listed_seats(zone, may_go_unseated);
    let mut fewest = usize::MAX;
    each_seating(zone, &options, &mut Vec::new(), &mut |seats| {
        let unseated = seats.iter().filter(|seat| seat.is_none()).count();
        fewest = fewest.min(unseated);
    });
    fewest as u64
}

fn assert_explains_shortage(zone: &Zone, failure: &Failure, missing: u64, case: &str) {
    assert_eq!(failure.code, FailureCode::NotEnoughSeats, "{case}");
    assert_eq!(failure.seats_missing, Some(missing), "{case}");
    for shortage in &failure.shortages {
        assert_counts_right(zone, shortage, case);
    }
}

fn assert_counts_right(zone: &Zone, shortage: &Shortage, case: &str) {
    let is_inside = |city| shortage.cities.contains(&zone.city(city).id);
    let is_confined = |student: &Student| {
        student.is_free() && student.choices.iter().all(|choice| is_inside(choice.city))
    };
    let confined = zone.students.iter().filter(is_confined).count();
    let mut seats = 0;
    for (center, held) in zone.centers.iter().zip(zone.held_seats()) {
        if is_inside(center.city) {
            seats += u64::from(center.capacity - held);
        }
    }
    assert_eq!(shortage.students, confined as u64, "{case}");
    assert_eq!(shortage.seats, seats, "{case}");
    assert!(shortage.seats_missing > 0, "{case}");
}

fn assert_explains_conflict(zone: &Zone, failure: &Failure, case: &str) {
    assert_eq!(failure.code, FailureCode::PriorityConflict, "{case}");
    assert!(!failure.collisions.is_empty(), "{case}");
    for collision in &failure.collisions {
        let classes = classes_that_list(zone, &collision.city);
        assert!(collision.higher_class < collision.lower_class, "{case}");
        assert!(classes.contains(&collision.higher_class), "{case}");
        assert!(classes.contains(&collision.lower_class), "{case}");
    }
}

fn classes_that_list(zone: &Zone, city: &str) -> Vec<u32> {
    let mut classes = Vec::new();
    for student in zone.students.iter() {
        let mut choices = student.choices.iter();
        if choices.any(|choice| zone.city(choice.city).id == city) {
            classes.push(student.class);
        }
    }
    classes
}

#[test]
fn the_default_alpha() {
    let endings = compare(0..4000, tiny_problem);
    assert!(endings.solved > 200, "{endings:?}");
    assert!(endings.short_of_seats > 200, "{endings:?}");
    assert!(endings.in_conflict > 200, "{endings:?}");
}

#[test]
fn low_alphas() {
    let mut first_seed = 10_000;
    for alpha in [0.05, 0.3, 1.0, 2.5, 1.0 / 7.0, 0.333_333_33, 1e-7] {
        let problem = |seed| with(tiny_problem(seed), json!({"alpha": alpha}));
        let endings = compare(first_seed..first_seed + 500, problem);
        assert!(endings.solved > 200, "{endings:?}");
        first_seed += 1000;
    }
}

#[test]
fn huge_weights_and_ranks_at_extreme_alphas() {
    let endings = compare(30_000..30_600, |seed| {
        let alpha = [1e-12, 1e-9, 2e-5, 1.0][seed as usize % 4];
        let mut problem = with(tiny_problem(seed), json!({"alpha": alpha}));
        problem["number_of_classes"] = json!(100_000);
        for student in problem["students"].as_array_mut().unwrap() {
            let Some(ranks) = student["preferences"].as_object_mut() else {
                continue;
            };
            for rank in ranks.values_mut() {
                *rank = json!(rank.as_u64().unwrap().pow(5));
            }
        }
        problem
    });
    assert!(endings.solved > 200, "{endings:?}");
}

const SEEDS_OF_MIXED_ALPHAS: Range<u64> = 20_000..21_000;

fn with_mixed_alphas(seed: u64, on_shortage: &str) -> Value {
    let alpha = [None, None, Some(0.05), Some(0.3), Some(1.0)][seed as usize % 5];
    let options = json!({"on_shortage": on_shortage, "alpha": alpha});
    with(tiny_problem(seed), options)
}

#[test]
fn pins() {
    let problem = |seed| pin_some(with_mixed_alphas(seed, "fail"), seed);
    let endings = compare(SEEDS_OF_MIXED_ALPHAS, problem);
    assert!(endings.solved > 300, "{endings:?}");
}

#[test]
fn leaving_students_unallotted() {
    let problem = |seed| with_mixed_alphas(seed, "leave_unallotted");
    let endings = compare(SEEDS_OF_MIXED_ALPHAS, problem);
    assert!(endings.solved > 300, "{endings:?}");
}

#[test]
fn pins_and_leaving_students_unallotted() {
    let problem = |seed| pin_some(with_mixed_alphas(seed, "leave_unallotted"), seed);
    let endings = compare(SEEDS_OF_MIXED_ALPHAS, problem);
    assert!(endings.solved > 300, "{endings:?}");
}

#[test]
fn large_and_close_weights_are_told_apart() {
    let endings = compare(40_000..41_000, |seed| {
        let mut problem = with_mixed_alphas(seed, "leave_unallotted");
        problem["number_of_classes"] = json!(1_000_000);
        problem
    });
    assert_eq!(endings.solved, 1000);
}

#[test]
fn the_example_of_reddy_and_goel() {
    // The penalty is 11 on 4 centers, and alpha is 10 times the 6 centers unless it is given.
    for (alpha, objective) in [(None, 664.0), (Some(1000), 11_004.0)] {
        let zone = zone(&with(example(), json!({"alpha": alpha})));
        assert_eq!(optimum(&zone), Some((0, objective)));
        assert_reaches(&zone, &solve(&zone).unwrap(), (0, objective), "the example");
    }
}

#[track_caller]
fn assert_empty_and_optimal(centers: &Value, options: Value) {
    let problem = with(json!({"centers": centers, "students": []}), options);
    let run = solve(&zone(&problem)).unwrap();
    assert_eq!(run.best().len(), 0, "{problem}");
    assert!(run.progress.last().unwrap().proof.optimal, "{problem}");
}

#[test]
fn a_zone_with_nothing_in_it() {
    for options in [json!({}), json!({"alpha": 0.1}), json!({"model": "paper"})] {
        assert_empty_and_optimal(&json!([]), options);
    }
}

#[test]
fn a_zone_with_no_students() {
    // Not under Reddy and Goel's equations, which fill every center that has a worse one beside it.
    for options in [json!({}), json!({"alpha": 0.1})] {
        assert_empty_and_optimal(&example()["centers"], options);
    }
}

#[test]
fn a_zone_with_no_centers_is_short_of_seats() {
    let problem = json!({
        "cities": [{"id": "A"}],
        "centers": [],
        "students": [{"id": 1, "class": 1, "preferences": ["A"]}],
    });
    let expected = Endings {
        short_of_seats: 1,
        ..Endings::default()
    };
    assert_eq!(compare(0..1, |_| problem.clone()), expected);
}

#[test]
fn a_conflict_names_its_classes_and_a_cure() {
    // Only A is left for S2, and S1 may not be turned away from it in S2's favor.
    let zone = zone(&json!({
        "centers": [
            {"id": "a", "city": "A", "capacity": 1},
            {"id": "b", "city": "B", "capacity": 1},
        ],
        "students": [
            {"id": "S1", "class": 1, "preferences": ["A", "B"]},
            {"id": "S2", "class": 2, "preferences": ["A"]},
        ],
    }));
    let failure = json!(solve(&zone).err().unwrap());
    assert_eq!(
        failure["collisions"],
        json!([{"city": "A", "higher_class": 1, "lower_class": 2}])
    );
    assert_eq!(
        failure["extra_seats"],
        json!([{"city": "A", "seats": 1, "center": "extra-1"}])
    );
}
