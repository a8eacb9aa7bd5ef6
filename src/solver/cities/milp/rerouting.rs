//! A quick way to fewer centers: those who are turned away go to the cities that have room in the
//! centers that they need anyway.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Instant;

use super::details::Details;
use crate::seats::CitySeats;
use crate::solver::incumbent::Incumbent;
use crate::solver::index::{IxVec, NodeIx};
use crate::solver::layout::Placements;
use crate::solver::market::{Cost, Plan};
use crate::solver::model::{Crowd, PlanCounts, ZoneModel};
use crate::solver::schedule::{LayoutRequest, Schedule};
use crate::solver::search::{self, Listener, Problem, Resolution};

const WORK_TO_SEARCH_AGAIN: u64 = 1 << 24;

/// The centers that each city is to make do with.
struct AllowedCenters<'m> {
    model: &'m ZoneModel<'m>,
    /// A center that is closed keeps its shifts, and has no seat in them.
    cities: IxVec<NodeIx, CitySeats>,
    opened: IxVec<NodeIx, u64>,
}

impl AllowedCenters<'_> {
    fn problem(&self, limit: Cost, deadline: Instant) -> Problem<'_> {
        Problem {
            market: &self.model.market,
            cities: &self.cities,
            kinds: &self.model.kinds,
            limit,
            deadline,
        }
    }

    fn set(&mut self, city: NodeIx, is_open: impl Iterator<Item = bool>) {
        self.cities[city] = self.model.cities[city].clone();
        self.opened[city] = 0;
        for (center, is_open) in self.cities[city].centers.iter_mut().zip(is_open) {
            self.opened[city] += u64::from(is_open && !center.is_held);
            if !is_open && !center.is_held {
                center.seats.empty_out();
            }
        }
    }

    fn set_as_in(&mut self, city: NodeIx, schedule: &Schedule) {
        let halls = schedule.layouts[city].halls.iter();
        self.set(city, halls.map(|hall| !hall.benches.is_empty()));
    }
}

/// Offers each schedule on fewer centers, and returns the best. None costs more than `start`.
pub fn reroute(
    incumbent: &mut Incumbent,
    start: &Arc<Schedule>,
    details: &Details,
) -> Arc<Schedule> {
    let model = incumbent.model;
    let fewest = |city: NodeIx| details.fewest_centers(city)?.open.as_ref();
    let mut allowed = AllowedCenters {
        model,
        cities: model.cities.clone(),
        opened: start.opened(model),
    };
    let mut cut = BTreeSet::new();
    for (city, _) in model.cities.entries().filter(|(_, city)| !city.is_plain) {
        allowed.set_as_in(city, start);
        if let Some(is_open) = fewest(city) {
            allowed.set(city, is_open.iter().copied());
            cut.insert(city);
        }
    }

    // At first only those who are turned away change cities, for all cities at once but those that
    // then lack seats.
    let mut best = Arc::clone(start);
    let mut given_back = Vec::new();
    while !incumbent.is_late() {
        match search::reroute(allowed.problem(Cost::MAX, incumbent.deadline), &start.plan) {
            Ok(plan) => {
                keep_if_better(incumbent, plan, &allowed, &mut best);
                break;
            }
            Err(crowded) => {
                let Some(city) = crowded.into_iter().find(|city| cut.remove(city)) else {
                    break;
                };
                allowed.set_as_in(city, start);
                given_back.push(city);
            }
        }
    }

    // Each of those then gets a whole search, in which the full cities may turn others away.
    for city in given_back {
        allowed.set(city, fewest(city).into_iter().flatten().copied());
        let plan = search_again(incumbent, &allowed, &best.plan, city);
        if !plan.is_some_and(|plan| keep_if_better(incumbent, plan, &allowed, &mut best)) {
            allowed.set_as_in(city, &best);
        }
    }
    best
}

/// A plan on the allowed centers that costs no more than `plan`, if one is soon found.
fn search_again(
    incumbent: &Incumbent,
    allowed: &AllowedCenters,
    plan: &Plan,
    city: NodeIx,
) -> Option<Plan> {
    if incumbent.is_late() {
        return None;
    }
    let market = &allowed.model.market;
    let mut listener = Equaller {
        incumbent,
        cost: market.total(plan),
        work_left: WORK_TO_SEARCH_AGAIN,
        has_equal: false,
    };
    let mut resolution = Resolution::of_zone(allowed.model, &[plan]);
    resolution.tighten(city);
    let mut plan = market.last_choices();
    search::minimize(
        allowed.problem(listener.cost, incumbent.deadline),
        &mut plan,
        &mut resolution,
        &mut listener,
    );
    listener.has_equal.then_some(plan)
}

/// Ends a search once it has a plan of this cost, or can have none.
struct Equaller<'i, 'm> {
    incumbent: &'i Incumbent<'m>,
    cost: Cost,
    work_left: u64,
    has_equal: bool,
}

impl Listener for Equaller<'_, '_> {
    fn found(&mut self, plan: &mut Plan, _: &Placements) -> Vec<NodeIx> {
        self.has_equal = self.incumbent.model.market.total(plan) <= self.cost;
        Vec::new()
    }

    fn bounded(&mut self, bound: Cost, work: u64) -> ControlFlow<()> {
        self.work_left = self.work_left.saturating_sub(work);
        if self.has_equal || bound > self.cost || self.work_left == 0 || self.incumbent.is_late() {
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }
}

/// Returns whether the plan has layouts, on fewer centers than `best`.
fn keep_if_better(
    incumbent: &mut Incumbent,
    plan: Plan,
    allowed: &AllowedCenters,
    best: &mut Arc<Schedule>,
) -> bool {
    let model = incumbent.model;
    let packer = &mut incumbent.scheduler.packer;
    let crowds = PlanCounts::new(model, &plan).crowds();
    packer.prepare(&crowds.map(|crowd| Some(crowd.clone())));
    let lay_out = |(city, crowd): (NodeIx, &Crowd)| {
        let request = LayoutRequest {
            max_opened: Some(allowed.opened[city]),
            ..LayoutRequest::ANY_LAYOUT
        };
        packer.pack(city, crowd, request).ok()
    };
    let Some(layouts) = crowds.entries().map(lay_out).collect() else {
        return false;
    };
    let schedule = Schedule { plan, layouts };
    let centers = |schedule: &Schedule| schedule.opened(model).iter().sum::<u64>();
    let is_better = centers(&schedule) < centers(best);
    if is_better {
        *best = Arc::new(schedule);
        incumbent.offer(best);
    }
    is_better
}
