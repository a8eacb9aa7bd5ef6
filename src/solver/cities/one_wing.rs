//! A head start for a zone with wings: the search on each center as if it were one wing.
//!
//! Wings multiply the pools, and make many plans tie. Yet the best plan without them mostly has a
//! layout with them, and the search proper then has only to prove it. This finds plans, and proves
//! nothing: its seats are looser than the zone's, and its rule 5 is stricter.

use std::ops::ControlFlow;
use std::sync::Arc;

use crate::seats::{CenterSeats, CitySeats};
use crate::solver::incumbent::Incumbent;
use crate::solver::index::NodeIx;
use crate::solver::layout::Placements;
use crate::solver::market::{Cost, Plan};
use crate::solver::search::{self, Listener, Problem, Resolution};

/// A few seconds.
const WORK: u64 = 1 << 28;

/// Offers the incumbent what it finds. `relaxed` is the plan of the market's solved flow.
pub fn search(
    incumbent: &mut Incumbent,
    relaxed: &Plan,
    should_stop: &mut impl FnMut(&mut Incumbent, u64) -> bool,
) {
    let model = incumbent.model;
    let has_wings = |city: &CitySeats| {
        !city.is_plain && city.centers.iter().any(|center| center.wings.len() > 1)
    };
    if incumbent.has_least_cost() || !model.cities.iter().any(has_wings) {
        return;
    }
    let cities = model.cities.map(|city| CitySeats {
        centers: city.centers.iter().map(CenterSeats::as_one_wing).collect(),
        ..*city
    });
    let best = &incumbent.best().plan;
    let problem = Problem {
        market: &model.market,
        cities: &cities,
        kinds: &model.kinds,
        limit: model.market.total(best).min(incumbent.max_cost()),
    };
    let mut resolution = Resolution::of_zone(model, &[best, relaxed]);
    let mut listener = Scout {
        incumbent,
        should_stop,
        work_left: WORK,
    };
    let mut plan = model.market.last_choices();
    search::minimize(problem, &mut plan, &mut resolution, &mut listener);
}

struct Scout<'i, 'm, ShouldStop> {
    incumbent: &'i mut Incumbent<'m>,
    should_stop: &'i mut ShouldStop,
    work_left: u64,
}

impl<ShouldStop: FnMut(&mut Incumbent, u64) -> bool> Listener for Scout<'_, '_, ShouldStop> {
    /// The search's own placements know no wings, so they are of no use.
    fn found(&mut self, plan: &mut Plan, _: &Placements) -> Vec<NodeIx> {
        let scheduler = &mut self.incumbent.scheduler;
        let (schedule, misfits) = scheduler.schedule(plan.clone(), &Placements::default());
        self.incumbent.offer(&Arc::new(schedule));
        misfits
    }

    fn bounded(&mut self, _: Cost, work: u64) -> ControlFlow<()> {
        self.work_left = self.work_left.saturating_sub(work);
        let should_stop = (self.should_stop)(self.incumbent, work);
        if should_stop || self.work_left == 0 || self.incumbent.is_late() {
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }
}
