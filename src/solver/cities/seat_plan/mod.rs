//! The fewest seats that let a zone seat everyone, and among as few the least penalty.

mod admission;
mod annexes;
mod best;
mod overflow;

use std::ops::ControlFlow;
use std::time::Instant;

use self::admission::admit_everyone;
use self::annexes::{Annexer, Annexes};
use self::best::SeatPlans;
use self::overflow::Overflow;
use super::{least_cost, start};
use crate::solver::index::NodeIx;
use crate::solver::layout::Placements;
use crate::solver::lp::flow::Flow;
use crate::solver::market::{Cost, Plan, UNSEATED};
use crate::solver::model::ZoneModel;
use crate::solver::progress::after_share;
use crate::solver::search::{self, Listener, Resolution};
use crate::zone::{Failure, Zone};

/// About twenty seconds.
const WORK: u64 = 3 << 28;
const BRIEF_REHEARSAL: u64 = 1 << 24;
const FULL_REHEARSAL: u64 = 1 << 29;
/// The rest of the time is for the rehearsals.
const SEARCH_SHARE: f64 = 0.5;
/// Where cities can be refined, the search that bounds the seats gets this part of the work and
/// time.
const BOUNDING_PART: u64 = 4;
/// Where the solver misses the allotment, seats are added: these parts of the way to a plan that
/// gives everyone their first choice.
const PADDINGS: [u32; 4] = [u32::MAX, 64, 16, 4];

/// The failure with the best plan that is found by `deadline`. `report` hears it at once, and again
/// whenever it has a better plan or bound.
pub fn with_seat_plan(
    zone: &Zone,
    deadline: Instant,
    cause: Failure,
    report: &mut dyn FnMut(Failure),
) -> Failure {
    let mut plans = SeatPlans::new(zone, deadline, cause, report);
    let model = ZoneModel::with_annexes(zone);
    let overflow = Overflow::new(&model);
    let annexer = Annexer::new(&overflow, deadline);

    let first_choices = model.market.first_choices();
    let ample = annexer.ample(&first_choices);
    let sure = annexer.for_everyone(&first_choices);
    // In a plain zone, step 2 seats everyone with these.
    if model.is_plain() || rehearse(&mut plans, &ample, FULL_REHEARSAL) {
        plans.offer(&ample);
    } else if rehearse(&mut plans, &sure, FULL_REHEARSAL) {
        plans.offer(&sure);
    }

    let fewest = cheapest(&overflow, annexer, ample.clone(), &mut plans);
    try_paddings(|parts, work| {
        let padded = annexes::padded(&fewest, &ample, parts);
        let passes = rehearse(&mut plans, &padded, work);
        if passes {
            plans.offer(&padded);
        }
        passes
    });
    plans.failure()
}

/// Looks for the least padding that `passes` a rehearsal of some work.
///
/// One full rehearsal that fails can take all the time that is left. So each padding first gets a
/// brief one, and then those before the first that passed get a full one.
fn try_paddings(mut passes: impl FnMut(u32, u64) -> bool) {
    let mut smaller = PADDINGS.as_slice();
    for work in [BRIEF_REHEARSAL, FULL_REHEARSAL] {
        if let Some(passed) = smaller.iter().position(|&parts| passes(parts, work)) {
            smaller = &smaller[..passed];
        }
    }
}

/// Whether the solver seats everyone with these seats, within this much work.
///
/// With the fewest seats, the valid allotments can be so few that a search misses them. Steps 2 to
/// 5 go by work and not by the clock, so a solve repeats what is rehearsed here, move for move.
fn rehearse(plans: &mut SeatPlans, annexes: &Annexes, mut work_left: u64) -> bool {
    let deadline = plans.deadline;
    let model = ZoneModel::new(plans.zone_with(annexes));
    let mut incumbent = start::incumbent(&model, None, deadline);
    if !incumbent.has_answer() && !incumbent.is_late() {
        least_cost::search(&mut incumbent, &Flow::solved(&model.market), |it, work| {
            work_left = work_left.saturating_sub(work);
            work_left == 0 || it.has_answer()
        });
    }
    incumbent.has_answer()
}

/// `ample` are the annexes for everyone's first choice.
fn cheapest(
    overflow: &Overflow,
    annexer: Annexer,
    ample: Annexes,
    plans: &mut SeatPlans,
) -> Annexes {
    let market = &overflow.model.market;
    let relaxed = Flow::solved(&overflow.market);
    plans.bound(overflow.fewest_seats(relaxed.cost()));
    let end = after_share(SEARCH_SHARE, plans.deadline);
    let mut listener = AnnexListener {
        plan: overflow.with_blockers(&market.first_choices(), &ample),
        annexes: ample,
        overflow,
        annexer,
        plans,
        is_bounding: true,
        work_left: WORK,
        end,
    };
    let by_class = start::class_by_class(market, &overflow.own_seats);
    for start in [by_class, overflow.students(relaxed.plan())] {
        let admitted = admit_everyone(market, start);
        let annexes = listener.annexer.ample(&admitted);
        listener.offer(&admitted, annexes);
    }

    // At the coarsest grain, a seat that is added anywhere in a city is as good as one in its
    // annex.
    let mut resolution = Resolution::new(&overflow.market, &[&listener.plan, relaxed.plan()]);
    resolution.may_refine = false;
    let can_refine = !overflow.model.is_plain();
    if can_refine {
        listener.work_left /= BOUNDING_PART;
        listener.end = after_share(1.0 / BOUNDING_PART as f64, end);
    }
    let problem = overflow.problem(UNSEATED - 1, listener.plans.deadline);
    search::minimize(
        problem,
        &mut listener.plan.clone(),
        &mut resolution,
        &mut listener,
    );
    if can_refine && !listener.has_fewest_seats() {
        resolution.may_refine = true;
        (listener.is_bounding, listener.work_left, listener.end) = (false, WORK, end);
        search::minimize(
            problem,
            &mut listener.plan.clone(),
            &mut resolution,
            &mut listener,
        );
    }
    listener.annexes
}

struct AnnexListener<'l, 'a> {
    overflow: &'l Overflow<'l>,
    annexer: Annexer<'l>,
    plans: &'l mut SeatPlans<'a>,
    /// The cheapest plan that has layouts, and the annexes that it takes.
    plan: Plan,
    annexes: Annexes,
    /// Whether the search's bound holds wherever seats are added.
    is_bounding: bool,
    work_left: u64,
    end: Instant,
}

impl AnnexListener<'_, '_> {
    fn offer(&mut self, students: &Plan, annexes: Annexes) {
        let market = &self.overflow.market;
        let plan = self.overflow.with_blockers(students, &annexes);
        if market.total(&plan) < market.total(&self.plan) {
            self.plan = plan;
            self.annexes = annexes;
        }
    }

    fn has_fewest_seats(&self) -> bool {
        annexes::total(&self.annexes) <= self.plans.lower_bound
    }
}

impl Listener for AnnexListener<'_, '_> {
    fn found(&mut self, plan: &mut Plan, placements: &Placements) -> Vec<NodeIx> {
        let (annexes, misfits) = self.annexer.as_planned(plan, placements);
        if let Some(annexes) = annexes {
            self.offer(&self.overflow.students(plan), annexes);
        }
        plan.clone_from(&self.plan);
        misfits
    }

    fn bounded(&mut self, bound: Cost, work: u64) -> ControlFlow<()> {
        if self.is_bounding {
            self.plans.bound(self.overflow.fewest_seats(bound));
        }
        self.work_left = self.work_left.saturating_sub(work);
        // Only in a plain zone is the least penalty worth the wait.
        let has_enough = self.has_fewest_seats() && !self.overflow.model.is_plain();
        if has_enough || self.work_left == 0 || Instant::now() >= self.end {
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The rehearsals that are held, where each padding needs so much work to pass.
    fn rehearsals(needs: impl Fn(u32) -> u64) -> Vec<(u32, u64)> {
        let mut held = Vec::new();
        try_paddings(|parts, work| {
            held.push((parts, work));
            needs(parts) <= work
        });
        held
    }

    #[test]
    fn an_easy_plan_is_rehearsed_once() {
        assert_eq!(rehearsals(|_| 1), [(PADDINGS[0], BRIEF_REHEARSAL)]);
    }

    #[test]
    fn an_easy_padding_passes_before_a_hard_one_takes_the_time() {
        let [hopeless, hard, easy, _] = PADDINGS;
        let needs = |parts| match parts {
            _ if parts == hopeless => u64::MAX,
            _ if parts == hard => FULL_REHEARSAL,
            _ => 1,
        };
        let expected = [
            (hopeless, BRIEF_REHEARSAL),
            (hard, BRIEF_REHEARSAL),
            (easy, BRIEF_REHEARSAL),
            (hopeless, FULL_REHEARSAL),
            (hard, FULL_REHEARSAL),
        ];
        assert_eq!(rehearsals(needs), expected);
    }
}
