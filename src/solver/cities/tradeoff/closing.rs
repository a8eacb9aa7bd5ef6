//! A quick plan for a low `alpha`: close centers one by one while it pays.

use super::trial::{OpenCenters, Trial};
use crate::solver::cities::least_cost;
use crate::solver::incumbent::Incumbent;
use crate::solver::index::NodeIx;
use crate::solver::lp::flow::Flow;
use crate::solver::market::{Cost, UNSEATED};
use crate::solver::search::Resolution;

/// What steps 4 and 5 get on the centers that were chosen.
const WORK_TO_LOWER_THE_PENALTY: u64 = 1 << 26;
/// The share of a center's worth that a closure may cost in each pass over the cities. Cheap
/// closures go first, since each makes its neighbors dearer.
const SHARES_OF_WORTH: [f64; 5] = [0.125, 0.25, 0.5, 0.75, 1.0];
/// However small `alpha` is, a center is not worth leaving a student out.
const MAX_WORTH: f64 = UNSEATED as f64 / 2.0;

pub fn close_greedily(incumbent: &mut Incumbent) {
    let best = incumbent.measures();
    let model = incumbent.model;
    let mut flow = Flow::solved(&model.market);
    let mut trial = Trial::new(model, close_by_flow(incumbent, &mut flow));
    // The flow ignores rule 5, under which its closures may leave more weight out.
    trial.reopen_for_the_stranded(incumbent, best.unallotted);
    trial.adjust(incumbent);

    let mut market = model.market.clone();
    market.seats = trial.seats;
    let resolution = Resolution::new(&market, &[&trial.plan, flow.plan()]);
    // Any penalty, but no more weight unallotted.
    let limit = (Cost::from(best.unallotted) + 1) * UNSEATED - 1;
    let mut work_left = WORK_TO_LOWER_THE_PENALTY;
    least_cost::search_on(
        &market,
        trial.plan,
        resolution,
        limit,
        incumbent,
        |_, work| {
            work_left = work_left.saturating_sub(work);
            work_left == 0
        },
    );
}

/// Closes each center whose students the solved `flow` can move for less than it is worth.
fn close_by_flow(incumbent: &Incumbent, flow: &mut Flow) -> OpenCenters {
    let ladders = &incumbent.model.ladders;
    let mut open = OpenCenters::default();
    for (city, ladder) in ladders.entries() {
        let centers = ladder.opened(flow.load(city));
        open.push(centers);
        flow.set_seats(city, ladder.reach[centers]);
    }
    let mut cost = flow.cost();
    // In points of penalty.
    let worth = (1.0 / incumbent.alpha).min(MAX_WORTH);
    for share in SHARES_OF_WORTH {
        let max_rise = (share * worth) as Cost;
        let in_last_center = |city: NodeIx| {
            let other_seats = ladders[city].reach[open[city] - 1];
            flow.load(city).saturating_sub(other_seats)
        };
        let mut cities: Vec<NodeIx> = open.indices().filter(|&city| open[city] > 0).collect();
        cities.sort_by_key(|&city| in_last_center(city));

        for city in cities {
            let reach = &ladders[city].reach;
            while open[city] > 0 && !incumbent.is_late() {
                flow.set_seats(city, reach[open[city] - 1]);
                let Some(dearer) = flow.solve(cost + max_rise) else {
                    break;
                };
                cost = dearer;
                open[city] -= 1;
            }
            // Takes back the closure that did not pay.
            flow.set_seats(city, reach[open[city]]);
            flow.solve(Cost::MAX);
        }
    }
    open
}
