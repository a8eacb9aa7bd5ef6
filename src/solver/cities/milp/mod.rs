//! What the search leaves undecided, as MILPs for CBC: the count of centers, a low `alpha`, and
//! plans that have no layout.
//!
//! The students who may still move are cut into pieces. A piece's MILP sees a city only by its load
//! at first, and looks closer wherever its solution has no layout on as few centers.

mod aggregates;
mod close_up;
mod cut;
mod details;
mod improve;
mod network;
mod piece;
mod program;
mod ranges;
mod rerouting;

use std::collections::BTreeSet;
use std::sync::Arc;

use self::details::Details;
pub use self::improve::Goal;
use self::improve::{PieceSolution, Rated};
use self::piece::Piece;
use crate::solver::city_program::Level;
use crate::solver::incumbent::Incumbent;
use crate::solver::model::PlanCounts;
use crate::solver::schedule::{LayoutRequest, Schedule};
use crate::solver::search::Ties;

/// Past this size CBC would not finish its first LP.
pub const MAX_ARCS: usize = 300_000;
/// CBC's node limit at first, where a solution may yet turn out to have no layout.
const FIRST_BRANCHES: u32 = 200;
const BRANCHES_GROWTH: u32 = 8;

/// How much CBC is asked to do.
#[derive(Clone, Copy, PartialEq)]
pub enum Thoroughness {
    /// All that a proof takes.
    Proof,
    /// It is to find a plan, with so many nodes in each piece of at most so many arcs.
    Brief { branches: u32, arcs: usize },
}

pub struct Improver<'i, 'm> {
    incumbent: &'i mut Incumbent<'m>,
    /// It is the incumbent's best, unless that has a higher penalty on fewer centers.
    schedule: Arc<Schedule>,
    ties: &'i Ties,
    goal: Goal,
    details: Details,
    /// Whether a city that nobody comes to or leaves gets a piece too.
    has_every_city: bool,
}

/// How one piece's turn ended.
struct PieceOutcome {
    gap: f64,
    /// Whether another cut could bring more.
    sees_more: bool,
    /// Whether more nodes could close the gap.
    was_cut_short: bool,
}

impl<'i, 'm> Improver<'i, 'm> {
    /// Students may move among the arcs of `ties`.
    pub fn new(
        incumbent: &'i mut Incumbent<'m>,
        schedule: Arc<Schedule>,
        ties: &'i Ties,
        goal: Goal,
    ) -> Self {
        Self {
            details: Details::new(incumbent.model, goal.counts_centers()),
            incumbent,
            schedule,
            ties,
            goal,
            has_every_city: true,
        }
    }

    pub fn only_where_students_move(mut self) -> Self {
        self.has_every_city = false;
        self
    }

    fn cut(&mut self) -> Vec<Piece<'m>> {
        let model = self.incumbent.model;
        if self.goal.counts_centers() {
            self.details.see_beyond_ladders(model, &self.schedule);
        }
        let mut pieces = cut::cut(
            model,
            &self.schedule,
            self.ties,
            &self.details,
            self.goal.counts_centers(),
        );
        if self.goal == Goal::Centers {
            let effort = self.incumbent.effort(Some(FIRST_BRANCHES));
            for piece in &mut pieces {
                self.details.bound_cities(piece, effort);
            }
        }
        pieces.retain(|piece| self.has_every_city || piece.size() > 0);
        pieces
    }

    pub fn arcs_of_largest_piece(&mut self) -> usize {
        let pieces = self.cut();
        pieces.iter().map(Piece::size).max().unwrap_or(0)
    }

    /// Offers each better schedule. Returns how far the goal might still fall, and tells `report`
    /// so on the way.
    pub fn run(mut self, thoroughness: Thoroughness, report: impl Fn(&mut Incumbent, f64)) -> f64 {
        let may_reroute = self.goal == Goal::Centers && !self.incumbent.model.is_plain();
        if may_reroute && self.cut().iter().any(Piece::might_close_a_center) {
            self.schedule = rerouting::reroute(self.incumbent, &self.schedule, &self.details);
        }
        let mut branches = FIRST_BRANCHES;
        let mut proven = BTreeSet::new();
        loop {
            let mut pieces = self.cut();
            pieces.retain(|piece| !proven.contains(&piece.key()));
            let first_gap = |piece: &Piece| {
                let rated = Rated::new(piece, self.goal);
                rated.gap(rated.own_value(piece), rated.least_value(piece))
            };
            let mut gaps: Vec<f64> = pieces.iter().map(first_gap).collect();
            let (mut sees_more, mut was_cut_short) = (false, false);
            for (at, piece) in pieces.iter().enumerate() {
                let (max_branches, max_arcs) = match thoroughness {
                    Thoroughness::Brief { branches, arcs } => (Some(branches), arcs),
                    Thoroughness::Proof if piece.is_plain() => (None, usize::MAX),
                    Thoroughness::Proof => (Some(branches), MAX_ARCS),
                };
                if gaps[at] > 0.0 && piece.size() <= max_arcs && !self.incumbent.is_late() {
                    report(self.incumbent, gaps.iter().sum());
                    let turn = self.improve(piece, max_branches);
                    gaps[at] = turn.gap;
                    sees_more |= turn.sees_more;
                    was_cut_short |= turn.was_cut_short && max_branches.is_some();
                }
                if gaps[at] == 0.0 {
                    proven.insert(piece.key());
                }
            }
            let more_branches = branches.checked_mul(BRANCHES_GROWTH);
            match more_branches {
                _ if self.incumbent.is_late() => return gaps.iter().sum(),
                _ if sees_more => {}
                Some(more) if was_cut_short && thoroughness == Thoroughness::Proof => {
                    branches = more
                }
                Some(_) | None => return gaps.iter().sum(),
            }
        }
    }

    fn improve(&mut self, piece: &Piece, max_branches: Option<u32>) -> PieceOutcome {
        let rated = Rated::new(piece, self.goal);
        let improvement = rated.improve(piece, self.incumbent.effort(max_branches));
        let mut value = rated.own_value(piece);
        let mut sees_more = false;
        if let Some(candidate) = &improvement.candidate {
            let (schedule, has_looked_closer) = self.lay_out(piece, candidate);
            sees_more = has_looked_closer;
            if let Some(schedule) = schedule {
                let model = self.incumbent.model;
                let added = schedule.opened(model).iter().sum::<u64>() + piece.opened();
                let opened = added.saturating_sub(self.schedule.opened(model).iter().sum());
                let new_value = rated.value(piece.extra_total(&candidate.plan), opened);
                if new_value < value {
                    value = new_value;
                    self.schedule = Arc::new(schedule);
                    self.incumbent.offer_filled(&self.schedule);
                    // With large factors, CBC proves only that nothing beats the plan that it was
                    // given.
                    sees_more |= !improvement.was_stopped && improvement.bound < value;
                }
            }
        }
        PieceOutcome {
            gap: rated.gap(value, improvement.bound),
            sees_more,
            was_cut_short: improvement.was_stopped,
        }
    }

    /// The schedule with the candidate in it, if that has layouts. Looks closer at each city that
    /// has none on as few centers as the candidate counts, and returns whether it could.
    fn lay_out(&mut self, piece: &Piece, candidate: &PieceSolution) -> (Option<Schedule>, bool) {
        let model = self.incumbent.model;
        let mut schedule = Schedule::clone(&self.schedule);
        piece.write(&candidate.plan, &mut schedule.plan);
        if model.is_plain() {
            return (Some(schedule), false);
        }
        let mut max_opened = self.schedule.opened(model);
        for (own_node, city) in piece.cities.entries() {
            let others = max_opened[city.node].saturating_sub(city.opened);
            max_opened[city.node] = others + candidate.opened[own_node];
        }
        let crowds_before = PlanCounts::new(model, &self.schedule.plan).crowds();
        let (mut is_valid, mut sees_more) = (true, false);
        for (city, crowd) in PlanCounts::new(model, &schedule.plan).crowds().entries() {
            let request = LayoutRequest {
                max_opened: self.goal.counts_centers().then_some(max_opened[city]),
                max_level: Level::Exact,
            };
            let centers = &model.cities[city].centers;
            let is_as_before = *crowd == crowds_before[city];
            if is_as_before && request.is_met_by(&schedule.layouts[city], centers) {
                continue;
            }
            match self.incumbent.scheduler.packer.pack(city, crowd, request) {
                Ok(layout) if request.is_met_by(&layout, centers) => {
                    schedule.layouts[city] = layout;
                    continue;
                }
                _ if is_as_before => {}
                Ok(layout) => schedule.layouts[city] = layout,
                Err(_) => is_valid = false,
            }
            sees_more |= self.details.sharpen(model, city, crowd);
        }
        if !is_valid && self.goal != Goal::Centers {
            self.incumbent.offer_plan(&schedule.plan);
        }
        (is_valid.then_some(schedule), sees_more)
    }
}
