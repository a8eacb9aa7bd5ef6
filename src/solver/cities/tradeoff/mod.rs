//! Step 7: a low `alpha`, where closing a center can be worth some penalty.

mod bound;
mod budget;
mod closing;
mod lagrangian;
mod neighborhoods;
mod trial;

use std::sync::Arc;

use super::milp::{Goal, Improver, MAX_ARCS, Thoroughness};
use crate::solver::incumbent::Incumbent;
use crate::solver::lp::flow::Flow;
use crate::solver::progress::Stage;
use crate::solver::search::Ties;

/// Up to this size CBC gets the zone at once, with no search for a better start.
const SMALL_ARCS: usize = 400;
/// Up to this size CBC can hope for a proof, so the search for a start is brief.
const MEDIUM_ARCS: usize = 20_000;

/// Starts from a best plan whose unallotted weight is the least. `relaxed` is the market's solved
/// flow. `ties_are_settled` says that no plan of the least penalty uses fewer centers than one
/// already offered.
pub fn solve(incumbent: &mut Incumbent, relaxed: &Flow, ties_are_settled: bool) {
    incumbent.enter(Stage::Tradeoff);
    let budget = budget::penalty_budget(incumbent, relaxed);
    if ties_are_settled && budget <= incumbent.least_penalty() {
        incumbent.bound_gap(0.0);
        return;
    }
    let model = incumbent.model;
    if model.market.arc_count() > SMALL_ARCS {
        // Closing goes by the ladders, which must then be near the truth.
        if model.ladders.iter().all(|ladder| ladder.follows_ratings) {
            closing::close_greedily(incumbent);
        }
        bound::raise(incumbent, relaxed);
    }
    let affordable = budget::affordable_arcs(incumbent, relaxed);
    let arcs = improver(incumbent, &affordable).arcs_of_largest_piece();
    if arcs > SMALL_ARCS {
        let max_sweeps = if arcs <= MEDIUM_ARCS { 1 } else { usize::MAX };
        neighborhoods::improve(incumbent, max_sweeps);
    }
    // A better plan has a smaller budget, so the pieces are cut anew.
    let affordable = budget::affordable_arcs(incumbent, relaxed);
    let mut whole = improver(incumbent, &affordable);
    if whole.arcs_of_largest_piece() <= MAX_ARCS {
        let gap = whole.run(Thoroughness::Proof, |_, _| {});
        incumbent.bound_gap(gap);
    }
}

fn improver<'i, 'm>(incumbent: &'i mut Incumbent<'m>, arcs: &'i Ties) -> Improver<'i, 'm> {
    let best = Arc::clone(incumbent.best());
    let alpha = incumbent.alpha;
    Improver::new(incumbent, best, arcs, Goal::Objective { alpha })
}
