mod cbc;
mod cut_short;
mod even_loads;
mod exam;
mod exhaustive;
mod helpers;
mod lottery;
mod mixed;
mod nearest;
mod outside_list;
mod reddy_goel;
mod restated;
mod revisions;
mod rooms;
mod seat_plan;
mod unreduced;
mod want_of_seats;

use crate::testing::{Naive, Run, is_valid, seats, value};
use crate::zone::Zone;

/// How far two objectives may differ by rounding.
const TOLERANCE: f64 = 1e-9;

/// Every allotment is valid and better than the last, no bound passes the optimum, and the end is
/// the optimum, proven. The optimum is its unallotted weight and its objective.
#[track_caller]
fn assert_reaches(zone: &Zone, run: &Run, (weight, objective): (u32, f64), case: &str) {
    let mut values = Vec::new();
    for allotment in &run.allotments {
        let is_valid = if zone.exam.is_single_sitting() {
            is_valid(zone, &seats(allotment))
        } else {
            Naive::of(zone, allotment).is_valid()
        };
        assert!(is_valid, "invalid: {case}");
        values.push(value(zone, &seats(allotment)));
    }
    let is_falling = values.is_sorted_by(|earlier, later| later < earlier);
    assert!(is_falling, "{values:?}: {case}");

    let &(last_weight, last_objective) = values.last().unwrap();
    assert_eq!(last_weight, weight, "{case}");
    assert!(
        (last_objective - objective).abs() < TOLERANCE,
        "{last_objective} is not {objective}: {case}"
    );
    for progress in &run.progress {
        let proof = progress.proof;
        assert!(
            proof.objective_bound <= objective + TOLERANCE,
            "{progress:?} passes {objective}: {case}"
        );
        assert!(
            proof.unallotted_weight_bound <= weight.into(),
            "{progress:?} passes {weight}: {case}"
        );
        if proof.optimal {
            assert_eq!(progress.objective, Some(last_objective), "no proof: {case}");
        }
    }
    let last_proof = run.progress.last().unwrap().proof;
    assert!(last_proof.optimal, "not proven: {case}");
}
