//! Tiny exams against a search of every allotment.

use std::ops::Range;

use fastrand::Rng;
use serde_json::{Value, json};

use super::{accepted, pin_some, tiny_exam};
use crate::solver::tests::assert_reaches;
use crate::testing::{Naive, exam_optimum, revised, solve};
use crate::zone::{FailureCode, Zone};

/// How many zones ended in each way.
#[derive(Debug, Default)]
struct Endings {
    solved: u32,
    short_of_seats: u32,
    in_conflict: u32,
}

impl Endings {
    fn compare(&mut self, zone: &Zone, case: &str) {
        match (solve(zone), exam_optimum(zone)) {
            (Ok(run), Some(best)) => {
                assert_reaches(zone, &run, best, case);
                let verdict = crate::rules::check(zone, run.best());
                assert!(verdict.valid, "{verdict:?}: {case}");
                self.solved += 1;
            }
            (Err(failure), None) if has_seats_for_all(zone) => {
                assert_eq!(failure.code, FailureCode::PriorityConflict, "{case}");
                assert!(!failure.collisions.is_empty(), "{case}");
                self.in_conflict += 1;
            }
            (Err(failure), None) => {
                assert_eq!(failure.code, FailureCode::NotEnoughSeats, "{case}");
                assert!(!failure.cities.is_empty(), "{case}");
                self.short_of_seats += 1;
            }
            (run, best) => panic!("{:?} against {best:?}: {case}", run.err()),
        }
    }
}

/// By rules 1 to 3.
fn has_seats_for_all(zone: &Zone) -> bool {
    let mut is_possible = false;
    let options = Naive::nobody(zone).listed_places();
    Naive::each_seating(zone, &options, &mut |_| is_possible = true);
    is_possible
}

fn compare(seeds: Range<u64>, problem: impl Fn(u64) -> Value) -> Endings {
    let mut endings = Endings::default();
    for seed in seeds {
        let problem = problem(seed);
        if let Some(zone) = accepted(&problem) {
            endings.compare(&zone, &format!("seed {seed}: {problem}"));
        }
    }
    endings
}

fn leaving_out() -> Value {
    json!({"on_shortage": "leave_unallotted"})
}

#[test]
fn under_fail_it_finds_the_optimum_or_the_true_cause() {
    let endings = compare(0..2000, |seed| tiny_exam(seed, json!({})));
    assert!(endings.solved > 300, "{endings:?}");
    assert!(endings.short_of_seats > 300, "{endings:?}");
    assert!(endings.in_conflict > 10, "{endings:?}");
}

#[test]
fn it_leaves_out_the_least_weight() {
    let endings = compare(2000..3000, |seed| tiny_exam(seed, leaving_out()));
    assert_eq!(endings.solved, 1000);
}

#[test]
fn a_low_alpha_trades_choices_for_centers() {
    let endings = compare(3000..4000, |seed| {
        let alpha = [0.01, 0.2, 1.0 / 3.0, 1.0][seed as usize % 4];
        let mode = ["fail", "leave_unallotted", "leave_unallotted"][seed as usize % 3];
        tiny_exam(seed, json!({"on_shortage": mode, "alpha": alpha}))
    });
    assert!(endings.solved > 700, "{endings:?}");
}

#[test]
fn pinned_students_get_shifts_and_the_rest_the_optimum() {
    let endings = compare(4000..5000, |seed| {
        pin_some(tiny_exam(seed, leaving_out()), seed)
    });
    assert!(endings.solved > 500, "{endings:?}");
}

/// A shift closes, where the zone has any. A center shrinks, and a student comes late.
fn random_changes(problem: &Value, rng: &mut Rng) -> Value {
    let mut shrunk = problem["centers"][0].clone();
    shrunk["capacity"] = json!(rng.u32(0..=2));
    let mut late = problem["students"][0].clone();
    late["id"] = json!("late");
    let mut changes = json!({"centers": [shrunk], "students": [late]});
    if problem.get("shifts").is_some() {
        changes["close_shifts"] = json!([{"center": "E1", "shift": "H0"}]);
    }
    changes
}

#[test]
fn a_revision_keeps_sittings_and_solves_the_rest() {
    let mut endings = Endings::default();
    let mut kept_sittings = 0;
    for seed in 5000..5700 {
        let problem = tiny_exam(seed, leaving_out());
        let changes = random_changes(&problem, &mut Rng::with_seed(seed));
        let case = format!("seed {seed}: {problem} {changes}");
        let parent = accepted(&problem).unwrap();
        let before = solve(&parent).unwrap().best().clone();
        let zone = revised(&parent, &before, &changes).unwrap();
        endings.compare(&zone, &case);

        let after = solve(&zone).unwrap().best().clone();
        for kept in zone.students.iter().filter(|student| !student.is_free()) {
            let sittings = after.sittings.of(kept.index);
            assert_eq!(sittings, before.sittings.of(kept.index), "{case}");
            kept_sittings += sittings.len();
        }
    }
    assert_eq!(endings.solved, 700);
    assert!(kept_sittings > 500, "{kept_sittings}");
}

#[test]
fn large_and_close_weights_are_told_apart() {
    let endings = compare(7000..7600, |seed| {
        let alpha = [None, Some(1e-6), Some(1.0)][seed as usize % 3];
        let options = json!({"on_shortage": "leave_unallotted", "alpha": alpha});
        let mut problem = tiny_exam(seed, options);
        problem["number_of_classes"] = json!([150_000, 1_000_000][seed as usize % 2]);
        problem
    });
    assert_eq!(endings.solved, 600);
}
