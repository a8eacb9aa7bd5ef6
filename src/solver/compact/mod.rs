//! The default model's steps, in order. Their numbers are those of `docs/method.md`.

mod centers;
mod conflict;
mod incumbent;
mod milp;
mod penalty;
pub mod seat_plan;
mod shortage;
mod start;
mod tradeoff;
mod want_of_seats;

use std::ops::ControlFlow;
use std::sync::mpsc;
use std::time::Instant;

use self::incumbent::Incumbent;
#[cfg(test)]
pub use self::penalty::alone;
use self::penalty::{Conclusion, Listener};
use crate::solver::flow::Flow;
use crate::solver::incumbent::{Grouping, relay};
use crate::solver::market::grouping::Grouped;
use crate::solver::market::ladder::Ladder;
use crate::solver::market::{Cost, Plan};
use crate::solver::progress::{Event, Stage};
use crate::solver::seating::{self, lottery};
use crate::support::parallel;
use crate::zone::{Failure, Zone};

/// With a low `alpha` the least penalty is only a start, and gets this much work.
const WORK_FOR_A_START: u64 = 1 << 28;

/// Searches on one thread, while another seats the students of each better plan.
pub fn solve(
    zone: &Zone,
    deadline: Instant,
    listen: &mut (impl FnMut(Event) + Send),
) -> Result<(), Failure> {
    // Step 1.
    let (grouped, queue) = parallel::join(|| Grouped::new(zone), || lottery::queue(zone));
    let (updates, inbox) = mpsc::channel();
    let (result, ()) = parallel::join(
        || search(Incumbent::new(&grouped, deadline, updates)),
        || relay::run(inbox, |plan| seating::seat(&grouped, &queue, plan), listen),
    );
    result
}

/// Owns the incumbent, since dropping that is what ends the relay.
fn search(mut incumbent: Incumbent) -> Result<(), Failure> {
    let grouped = incumbent.grouped;
    let market = &grouped.market;

    // Step 2.
    let start = start::class_by_class(market, &market.seats);
    incumbent.offer(&start);

    // Step 3.
    incumbent.enter(Stage::Bounding);
    let relaxed = Flow::solved(market);
    if relaxed.cost() > incumbent.max_cost() {
        return Err(shortage::not_enough_seats(grouped, &relaxed));
    }
    incumbent.bound_cost(relaxed.cost());
    incumbent.record_want_of_seats(want_of_seats::count(grouped, &relaxed));

    // Steps 4 and 5.
    incumbent.enter(Stage::Penalty);
    let max_centers: usize = grouped.ladders.iter().map(Ladder::max_opened).sum();
    // One point of penalty then outweighs all the centers that it could save.
    let penalty_comes_first = !grouped.counts_centers() || incumbent.alpha >= max_centers as f64;
    let limit = incumbent.max_cost();
    let mut listener = PenaltyListener {
        incumbent: &mut incumbent,
        work_left: if penalty_comes_first {
            u64::MAX
        } else {
            WORK_FOR_A_START
        },
    };
    let mut plan = start.clone();
    let tight = penalty::filled(market, &[&start, relaxed.plan()]);
    let conclusion = penalty::minimize(market, &mut plan, limit, tight, &mut listener);

    // Step 6.
    let ties_are_settled = match conclusion {
        Conclusion::Impossible(cities) => {
            return Err(conflict::priority_conflict(grouped, &start, &cities));
        }
        Conclusion::Proven(_) if !grouped.counts_centers() => {
            incumbent.offer(&plan);
            incumbent.bound_gap(0.0);
            return Ok(());
        }
        Conclusion::Proven(ties) if penalty_comes_first => {
            centers::prove_fewest(&mut incumbent, plan, &ties);
            return Ok(());
        }
        Conclusion::Proven(ties) => centers::reduce_briefly(&mut incumbent, plan, &ties) == 0.0,
        Conclusion::Interrupted => false,
    };

    // Step 7.
    if !penalty_comes_first && !incumbent.is_late() {
        tradeoff::solve(&mut incumbent, &relaxed, ties_are_settled);
    }
    Ok(())
}

/// Passes the plans and bounds of step 5 on, and ends it when its time or its work is spent.
struct PenaltyListener<'i, 'g> {
    incumbent: &'i mut Incumbent<'g>,
    work_left: u64,
}

impl Listener for PenaltyListener<'_, '_> {
    fn found(&mut self, plan: &Plan) {
        self.incumbent.offer(plan);
    }

    fn bounded(&mut self, bound: Cost, work: u64) -> ControlFlow<()> {
        self.incumbent.bound_cost(bound);
        self.work_left = self.work_left.saturating_sub(work);
        // Step 7 keeps the unallotted weight as it is, so that must be proven first.
        let has_enough = self.work_left == 0 && self.incumbent.has_least_weight();
        if has_enough || self.incumbent.is_late() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}
