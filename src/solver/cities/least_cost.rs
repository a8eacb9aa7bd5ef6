//! Steps 4 and 5 on a zone: the search, with each of its plans laid out and offered.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::certificate;
use super::milp::{Goal, Improver, Thoroughness};
use crate::solver::incumbent::Incumbent;
use crate::solver::index::NodeIx;
use crate::solver::layout::Placements;
use crate::solver::lp::flow::Flow;
use crate::solver::market::{Cost, Market, Plan, UNSEATED};
use crate::solver::schedule::Schedule;
use crate::solver::search::{self, Conclusion, Listener, PartProof, Problem, Resolution, Ties};

/// The cheapest schedule that was found.
pub struct Searched {
    pub schedule: Arc<Schedule>,
    /// Where the search has proven it the cheapest.
    pub ties: Option<Ties>,
}

/// Improves the incumbent until `should_stop`, which hears of the work done since it was last
/// asked. `relaxed` is the market's solved flow. Also returns the cheapest schedule.
pub fn search(
    incumbent: &mut Incumbent,
    relaxed: &Flow,
    should_stop: impl FnMut(&mut Incumbent, u64) -> bool,
) -> (Conclusion, Arc<Schedule>) {
    let market = &incumbent.model.market;
    let start = incumbent.best().plan.clone();
    let resolution = Resolution::of_zone(incumbent.model, &[&start, relaxed.plan()]);
    let limit = incumbent.max_cost();
    let certified = incumbent.is_heard().then_some(relaxed.cost());
    let mut listener = IncumbentListener::new(market, incumbent, should_stop);
    listener.certified = certified;
    listener.minimize(market, start, resolution, limit)
}

/// The same from any valid plan, on a market that may offer fewer seats than the zone has. The
/// bound of such a market is not passed on.
pub fn search_on(
    market: &Market,
    plan: Plan,
    resolution: Resolution,
    limit: Cost,
    incumbent: &mut Incumbent,
    should_stop: impl FnMut(&mut Incumbent, u64) -> bool,
) -> (Conclusion, Arc<Schedule>) {
    IncumbentListener::new(market, incumbent, should_stop).minimize(market, plan, resolution, limit)
}

struct IncumbentListener<'i, 'm, ShouldStop> {
    incumbent: &'i mut Incumbent<'m>,
    cheapest: Arc<Schedule>,
    has_all_seats: bool,
    should_stop: ShouldStop,
    /// The bound that has a certificate, where a better one is of use.
    certified: Option<Cost>,
}

impl<'i, 'm, ShouldStop: FnMut(&mut Incumbent, u64) -> bool> IncumbentListener<'i, 'm, ShouldStop> {
    fn new(market: &Market, incumbent: &'i mut Incumbent<'m>, should_stop: ShouldStop) -> Self {
        Self {
            cheapest: Arc::clone(incumbent.best()),
            has_all_seats: *market.seats == *incumbent.model.market.seats,
            incumbent,
            should_stop,
            certified: None,
        }
    }

    fn minimize(
        mut self,
        market: &Market,
        mut plan: Plan,
        mut resolution: Resolution,
        limit: Cost,
    ) -> (Conclusion, Arc<Schedule>) {
        let model = self.incumbent.model;
        let problem = Problem {
            market,
            cities: &model.cities,
            kinds: &model.kinds,
            limit,
            deadline: self.incumbent.deadline,
        };
        let conclusion = search::minimize(problem, &mut plan, &mut resolution, &mut self);
        (conclusion, self.cheapest)
    }
}

impl<ShouldStop: FnMut(&mut Incumbent, u64) -> bool> Listener
    for IncumbentListener<'_, '_, ShouldStop>
{
    fn found(&mut self, plan: &mut Plan, placements: &Placements) -> Vec<NodeIx> {
        let market = &self.incumbent.model.market;
        let (schedule, misfits) = self.incumbent.scheduler.schedule(plan.clone(), placements);
        if self.has_all_seats {
            plan.clone_from(&schedule.plan);
        }
        let schedule = Arc::new(schedule);
        self.incumbent.offer(&schedule);
        if market.total(&schedule.plan) < market.total(&self.cheapest.plan) {
            self.cheapest = schedule;
        }
        misfits
    }

    fn bounded(&mut self, bound: Cost, work: u64) -> ControlFlow<()> {
        if self.has_all_seats {
            self.incumbent.bound_cost(bound);
        }
        if (self.should_stop)(self.incumbent, work) || self.incumbent.is_late() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    fn wants_proof(&self, conclusion: &Conclusion) -> bool {
        let cost = self.incumbent.model.market.total(&self.cheapest.plan);
        let is_decided = match conclusion {
            Conclusion::Proven(_) | Conclusion::Impossible(_) => true,
            Conclusion::Undecided | Conclusion::Interrupted => self.incumbent.has_least_cost(),
        };
        is_decided && self.certified.is_some_and(|certified| certified < cost)
    }

    fn proved(&mut self, parts: &[PartProof]) {
        let certificate = certificate::of_search(self.incumbent.model, parts);
        self.incumbent.send_certificate(certificate);
    }
}

/// The arcs that a plan can take and cost no more than `max_cost`. `relaxed` is the solved flow.
pub fn affordable(market: &Market, relaxed: &Flow, max_cost: Cost) -> Ties {
    let mut arcs = market.per_arc(false);
    for (arc, reduced_cost) in relaxed.reduced_costs() {
        let adds_weight = market.slots[arc].is_nowhere() && max_cost < UNSEATED;
        arcs[arc] = relaxed.cost() + reduced_cost <= max_cost && !adds_weight;
    }
    Ties::on(market, arcs)
}

/// Asks CBC, where the search has ended at a bound that no schedule of its own meets.
pub fn close_gap(incumbent: &mut Incumbent, relaxed: &Flow, with_penalty: bool) {
    let market = &incumbent.model.market;
    let improve = |incumbent: &mut Incumbent, goal: Goal| {
        let best = Arc::clone(incumbent.best());
        let ties = affordable(market, relaxed, market.total(&best.plan));
        let gap = Improver::new(incumbent, best, &ties, goal).run(Thoroughness::Proof, |_, _| {});
        gap.ceil() as Cost
    };
    if incumbent.measures().unallotted > incumbent.least_weight() {
        let gap = improve(incumbent, Goal::Unallotted);
        incumbent.bound_cost((Cost::from(incumbent.measures().unallotted) - gap) * UNSEATED);
    }
    if with_penalty && incumbent.has_least_weight() && !incumbent.has_least_cost() {
        let gap = improve(incumbent, Goal::Penalty);
        let penalty = incumbent.measures().penalty - incumbent.model.held_penalty;
        let cost = market.total(&incumbent.best().plan);
        incumbent.bound_cost(cost - gap.min(penalty.into()));
    }
}
