//! How much penalty a better plan can afford, and the arcs that this leaves it.

use crate::solver::cbc::rate::ALPHA_TOLERANCE;
use crate::solver::cities::least_cost::affordable;
use crate::solver::incumbent::Incumbent;
use crate::solver::index::{ArcIx, IxVec, NodeIx};
use crate::solver::lp::flow::Flow;
use crate::solver::market::{Cost, Market, UNSEATED, split};
use crate::solver::model::ladder;
use crate::solver::search::Ties;

/// The most penalty that a plan better than the best can have. Bounds the objective on the way.
///
/// A plan pays at least 1 beyond the flow's cost for each student who leaves the only city that is
/// best for them at the flow's prices. So a small budget keeps loads high, which keeps centers
/// open, which shrinks the budget.
pub fn penalty_budget(incumbent: &mut Incumbent, relaxed: &Flow) -> u64 {
    let model = incumbent.model;
    let alpha = incumbent.alpha;
    let best = incumbent.measures();
    let loyal = loyal_students(&model.market, relaxed);
    let relaxed_cost = split(relaxed.cost());
    // Otherwise a plan may pay beyond the flow's cost in weight, and none of it in penalty.
    let leaving_costs_penalty = relaxed_cost.unallotted == best.unallotted;

    let mut fewest_centers = incumbent.seat_count.fewest_centers(best.unallotted);
    loop {
        let centers_to_save = best.centers.saturating_sub(fewest_centers) as f64;
        let their_worth = (centers_to_save / alpha * (1.0 + ALPHA_TOLERANCE)) as u64;
        let budget = best.penalty.saturating_add(their_worth);

        let beyond_the_flow = budget.saturating_sub(relaxed_cost.penalty + model.held_penalty);
        let max_leavers = u32::try_from(beyond_the_flow).unwrap_or(u32::MAX);
        let least_loads = loyal.map(|load| load.saturating_sub(max_leavers));
        let needed = model.held_centers + ladder::opened(&model.ladders, &least_loads);
        if !leaving_costs_penalty || needed <= fewest_centers {
            let least_penalty = incumbent.least_penalty() as f64;
            incumbent.bound_objective(fewest_centers as f64 + alpha * least_penalty);
            return budget;
        }
        fewest_centers = needed;
    }
}

/// For each city, the students for whom it alone is best at the flow's prices.
fn loyal_students(market: &Market, relaxed: &Flow) -> IxVec<NodeIx, u32> {
    let mut loyal = market.per_node(0);
    let cheapest: Vec<ArcIx> = relaxed.cheapest_arcs().collect();
    for same_group in cheapest.chunk_by(|&a, &b| market.owner(a) == market.owner(b)) {
        if let [only] = *same_group {
            loyal[market.node_of(only)] += market.group_of(only).size;
        }
    }
    loyal
}

/// The arcs that a plan better than the best can afford.
pub fn affordable_arcs(incumbent: &mut Incumbent, relaxed: &Flow) -> Ties {
    let model = incumbent.model;
    let max_penalty = penalty_budget(incumbent, relaxed) - model.held_penalty;
    let max_cost = Cost::from(incumbent.measures().unallotted) * UNSEATED + Cost::from(max_penalty);
    affordable(&model.market, relaxed, max_cost)
}
