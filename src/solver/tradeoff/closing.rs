//! A quick plan for a low `alpha`: close centers one by one while a flow says that it pays.

use std::ops::ControlFlow;

use crate::solver::flow::Flow;
use crate::solver::market::{Cost, Market, UNSEATED};
use crate::solver::penalty::{self, Listener};
use crate::solver::standing::Standing;
use crate::solver::start;

const WORK_TO_MEET_RULE_5: u64 = 1 << 28;

struct Offers<'s, 'g> {
    standing: &'s mut Standing<'g>,
    work_left: u64,
}

impl Listener for Offers<'_, '_> {
    fn found(&mut self, plan: &[u32]) {
        self.standing.offer(plan);
    }

    /// The bound holds only for the centers that were chosen, so it is not passed on.
    fn bounded(&mut self, _: Cost, work: u64) -> ControlFlow<()> {
        self.work_left = self.work_left.saturating_sub(work);
        if self.work_left == 0 || self.standing.is_late() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

pub fn close_greedily(standing: &mut Standing) {
    let whole = &standing.grouped.market;
    let mut flow = Flow::solved(whole);
    let mut market = Market::clone(whole);
    market.seats = choose_seats(standing, &mut flow);
    let mut plan = start::class_by_class(&market, &market.seats);
    standing.offer(&plan);
    let tight = penalty::filled(&market, &[&plan, flow.plan()]);
    penalty::minimize(&market, &mut plan, Cost::MAX, tight, &mut Offers { standing, work_left: WORK_TO_MEET_RULE_5 });
}

/// Cheap closures go first, since each makes its neighbors dearer.
fn choose_seats(standing: &Standing, flow: &mut Flow) -> Vec<u32> {
    let ladders = &standing.grouped.ladders;
    let mut open: Vec<usize> = ladders.iter().zip(0..).map(|(ladder, city)| ladder.opened(flow.load(city))).collect();
    ladders.iter().zip(&open).zip(0..).for_each(|((ladder, &open), city)| flow.set_seats(city, ladder.reach[open]));
    let mut cost = flow.cost();
    let worth = (1.0 / standing.alpha).min(UNSEATED as f64 / 2.0);
    for share in [0.125, 0.25, 0.5, 0.75, 1.0] {
        let mut cities: Vec<u32> = (0..ladders.len() as u32).filter(|&city| open[city as usize] > 0).collect();
        let displaced =
            |city: u32| flow.load(city).saturating_sub(ladders[city as usize].reach[open[city as usize] - 1]);
        cities.sort_by_key(|&city| displaced(city));
        for city in cities {
            let (reach, open) = (&ladders[city as usize].reach, &mut open[city as usize]);
            while *open > 0 && !standing.is_late() {
                flow.set_seats(city, reach[*open - 1]);
                let Some(dearer) = flow.solve(cost + (share * worth) as Cost) else { break };
                (cost, *open) = (dearer, *open - 1);
            }
            flow.set_seats(city, reach[*open]);
            flow.solve(Cost::MAX);
        }
    }
    ladders.iter().zip(open).map(|(ladder, open)| ladder.reach[open]).collect()
}
