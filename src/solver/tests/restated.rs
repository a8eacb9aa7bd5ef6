//! A shift, a need or a bar that changes nothing changes neither the optimum nor its proof.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::testing::{Shape, random_problem, seats, solve, value, with, zone};

fn with_one_shift(mut problem: Value) -> Value {
    problem["shifts"] = json!([{"id": "only"}]);
    problem
}

fn with_a_need_that_every_center_meets(mut problem: Value) -> Value {
    for center in problem["centers"].as_array_mut().unwrap() {
        center["facilities"] = json!(["ramp"]);
    }
    problem["students"][0]["needs"] = json!(["ramp"]);
    problem
}

fn with_a_bar_on_an_empty_center(mut problem: Value) -> Value {
    let empty = json!({"id": "empty", "city": "C0", "capacity": 0});
    problem["centers"].as_array_mut().unwrap().push(empty);
    problem["students"][0]["barred_centers"] = json!(["empty"]);
    problem
}

#[test]
fn a_crowded_zone_keeps_its_proven_optimum() {
    let restatements = [
        with_one_shift,
        with_a_need_that_every_center_meets,
        with_a_bar_on_an_empty_center,
    ];
    for seed in 0..40 {
        let shape = Shape {
            cities: 6,
            centers: 14,
            students: 400,
            classes: 8,
            seats: [0.9, 1.1][seed as usize % 2],
            choices: 1..=4,
        };
        let problem = random_problem(&mut Rng::with_seed(seed), &shape);
        let options = json!({"on_shortage": "leave_unallotted", "alpha": 1000});
        let mut problem = with(problem, options);
        problem["number_of_classes"] = json!([8, 8, 150_000, 1_000_000][seed as usize % 4]);
        let plain = zone(&problem);
        let optimum = value(&plain, &seats(solve(&plain).unwrap().best()));
        for restate in restatements {
            let restated = zone(&restate(problem.clone()));
            let run = solve(&restated).unwrap();
            assert!(run.progress.last().unwrap().proof.optimal, "seed {seed}");
            assert_eq!(value(&restated, &seats(run.best())), optimum, "seed {seed}");
        }
    }
}
