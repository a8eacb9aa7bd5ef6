mod case;
mod checker;
mod exam_checker;
mod exam_figures;
mod facts;
mod figures;
mod lottery;
mod mixed_reasons;
mod nearer;
mod reasons;
mod rooms;
mod truths;

use serde_json::Value;

use crate::outcome::Outcome;
use crate::rules::{Carried, Proposal, Verdict, WrittenSitting};
use crate::testing::zone;
use crate::zone::{Allotment, CenterIx};

/// The optimum of the example, for [`in_centers`].
const EXAMPLE_OPTIMUM: [u32; 8] = [1, 3, 6, 2, 2, 2, 6, 3];

/// Each student in the center of this number, counted from 1. 0 is no center.
fn in_centers(numbers: &[u32]) -> Allotment {
    let center = |number: &u32| number.checked_sub(1).map(CenterIx);
    numbers.iter().map(center).collect()
}

fn broken_rules(verdict: &Verdict) -> Vec<u8> {
    (1..=6).filter(|&rule| verdict.breaks(rule)).collect()
}

/// Each row is a student, a center, a paper, a shift and a seat.
fn judged(problem: &Value, rows: &[[&str; 5]]) -> (Outcome, Verdict) {
    let is_revision = false;
    let mut proposal = Proposal::default();
    for &[student, center, paper, shift, seat] in rows {
        proposal.push(student, Some(center), Carried::Nothing);
        proposal.push_sitting(WrittenSitting {
            paper,
            shift,
            room: "",
            seat,
        });
    }
    let mut zone = zone(problem);
    let (allotment, verdict) = proposal.judge(&mut zone, is_revision);
    (Outcome::new(zone, allotment), verdict)
}
