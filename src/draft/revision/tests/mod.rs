//! What a revision does before and beside the solver, on worked cases and on random zones.

mod announced;
mod by_hand;
mod drafts;
mod held_back;
mod mixed;
mod moving_up;
mod relocating;
mod rooms;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::draft::{Draft, FaultCode, Limits, Refusal};
use crate::formats::json::read_problem;
use crate::outcome::Outcome;
use crate::rules::check;
use crate::testing::{self, Shape, random_exam_problem, random_problem, solve};
use crate::zone::{MoveReason, Zone};

/// Every allotment must pass the checker.
fn solved(zone: Zone) -> Outcome {
    let allotment = solve(&zone).unwrap().best().clone();
    let verdict = check(&zone, &allotment);
    assert!(verdict.valid, "{:?}", verdict.violations);
    Outcome::new(zone, allotment)
}

fn first(problem: &Value) -> Outcome {
    solved(testing::zone(problem))
}

fn revision(parent: &Outcome, changes: Value) -> Outcome {
    solved(testing::revised(&parent.zone, &parent.allotment, &changes).unwrap())
}

/// The code, pointer and message of the first fault.
fn fault(parent: &Outcome, changes: Value) -> (FaultCode, String, String) {
    match testing::revised(&parent.zone, &parent.allotment, &changes) {
        Err(Refusal::Invalid(mut faults)) => {
            let fault = faults.shown.remove(0);
            (fault.code, fault.pointer, fault.message)
        }
        other => panic!("{other:?}"),
    }
}

/// Each student's center in the zone's order, with `-` for none.
fn centers(outcome: &Outcome) -> String {
    let id = |center| outcome.zone.center(center).id.as_str();
    let ids = outcome.allotment.centers().map(|it| it.map_or("-", id));
    Vec::from_iter(ids).join(" ")
}

fn reasons(outcome: &Outcome) -> Vec<(&str, MoveReason)> {
    let moves = outcome.moves().unwrap();
    moves.rows().map(|row| (row.student, row.reason)).collect()
}

/// Four students of classes 1 to 4 want Kochi, Thrissur and then Kannur. They sit in K, K, T and N.
fn ladder() -> Value {
    let cities = ["Kochi", "Thrissur", "Kannur"];
    let student = |(id, class)| json!({"id": id, "class": class, "preferences": cities});
    json!({
        "centers": [
            {"id": "K", "city": "Kochi", "capacity": 2, "name": "North Hall", "rating": 3},
            {"id": "T", "city": "Thrissur", "capacity": 1},
            {"id": "N", "city": "Kannur", "capacity": 4},
        ],
        "students": ([("a", 1), ("b", 2), ("c", 3), ("d", 4)].map(student)),
    })
}

/// Every other one is an exam.
fn random(seed: u64) -> Value {
    let rng = &mut Rng::with_seed(seed);
    let shape = Shape {
        cities: 3,
        centers: 5,
        students: 14,
        classes: 4,
        seats: 0.8 + rng.f64(),
        choices: 1..=3,
    };
    let problem = if seed.is_multiple_of(2) {
        random_problem(rng, &shape)
    } else {
        random_exam_problem(rng, &shape)
    };
    testing::with(problem, json!({"on_shortage": "leave_unallotted"}))
}
