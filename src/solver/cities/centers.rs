//! Step 6: the fewest centers among the plans that tie at the least penalty.

use std::sync::Arc;

use super::least_cost::affordable;
use super::milp::{Goal, Improver, Thoroughness};
use crate::solver::incumbent::Incumbent;
use crate::solver::lp::flow::Flow;
use crate::solver::progress::Stage;
use crate::solver::schedule::Schedule;
use crate::solver::search::Ties;

/// What CBC gets for each piece where no proof can come of it.
const BRIEF: Thoroughness = Thoroughness::Brief {
    branches: 200,
    arcs: usize::MAX,
};

/// Finds the optimum, where the penalty comes first and `schedule` is proven the cheapest. Without
/// that proof, it only lays the cities out on fewer centers.
pub fn prove_fewest(
    incumbent: &mut Incumbent,
    schedule: Arc<Schedule>,
    ties: Option<Ties>,
    relaxed: &Flow,
) {
    let market = &incumbent.model.market;
    if !incumbent.has_least_cost() {
        let nobody_moves = Ties::on(market, market.per_arc(false));
        reduce_briefly(incumbent, schedule, &nobody_moves);
        return;
    }
    incumbent.enter(Stage::Centers);
    let ties = ties.unwrap_or_else(|| affordable(market, relaxed, market.total(&schedule.plan)));
    let improver = Improver::new(incumbent, schedule, &ties, Goal::Centers);
    let gap = improver.run(Thoroughness::Proof, |incumbent, gap| {
        incumbent.bound_gap(gap)
    });
    incumbent.bound_gap(gap);
}

/// Closes what centers it can with little work. Returns how many more might close.
pub fn reduce_briefly(incumbent: &mut Incumbent, schedule: Arc<Schedule>, ties: &Ties) -> f64 {
    incumbent.enter(Stage::Centers);
    Improver::new(incumbent, schedule, ties, Goal::Centers).run(BRIEF, |_, _| {})
}
