//! Reddy and Goel's equations against their own figure, and against the compact model.

use serde_json::json;

use crate::solver::reddy_goel::{self, Equations};
use crate::testing::{
    Run, example, is_valid, no_hurry, seats, solve, tiny_problem, value, with, zone,
};
use crate::zone::{FailureCode, Zone};

/// The optimum of the equations, once its allotment and its proof are checked.
#[track_caller]
fn objective(zone: &Zone, equations: Equations) -> Result<f64, FailureCode> {
    let mut run = Run::default();
    reddy_goel::solve(zone, equations, no_hurry(), &mut |event| run.hear(event))
        .map_err(|failure| failure.code)?;
    let seats = seats(run.best());
    assert!(is_valid(zone, &seats));
    let (unallotted, objective) = value(zone, &seats);
    assert_eq!(unallotted, 0);
    let proof = run.progress.last().unwrap().proof;
    assert!(proof.optimal);
    assert_eq!(proof.objective_bound, objective);
    Ok(objective)
}

#[test]
fn the_example_has_two_answers() {
    // 11005 is their own figure: a penalty of 11 on 5 centers.
    let zone = zone(&with(example(), json!({"alpha": 1000})));
    assert_eq!(objective(&zone, Equations::AsPrinted), Ok(11_005.0));
    assert_eq!(objective(&zone, Equations::Without3_2), Ok(11_004.0));
}

#[test]
fn without_3_2_the_equations_agree_with_the_compact_model() {
    let mut solved = 0;
    for seed in 0..150 {
        let alpha = [None, Some(0.25)][seed as usize % 2];
        let zone = zone(&with(tiny_problem(seed), json!({"alpha": alpha})));
        let by_equations = objective(&zone, Equations::Without3_2);
        let Ok(run) = solve(&zone) else {
            assert_eq!(by_equations, Err(FailureCode::Infeasible), "seed {seed}");
            continue;
        };
        let (unallotted, by_compact) = value(&zone, &seats(run.best()));
        assert_eq!(unallotted, 0, "seed {seed}");
        assert_eq!(by_equations, Ok(by_compact), "seed {seed}");
        solved += 1;
    }
    assert!((60..150).contains(&solved), "{solved}");
}

#[test]
fn as_printed_a_better_center_must_be_full() {
    let zone = zone(&json!({
        "centers": [
            {"id": "good", "city": "A", "capacity": 2, "rating": 2},
            {"id": "poor", "city": "A", "capacity": 2},
        ],
        "students": [{"id": "S1", "class": 1, "preferences": ["A"]}],
    }));
    let as_printed = objective(&zone, Equations::AsPrinted);
    assert_eq!(as_printed, Err(FailureCode::Infeasible));
    assert_eq!(objective(&zone, Equations::Without3_2), Ok(1.0));
}
