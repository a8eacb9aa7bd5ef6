//! One subproblem's best plan and what is proven of it, in rounds of growing effort.

use std::collections::BTreeSet;
use std::time::Instant;

use super::greedy;
use super::layer::{Layer, Layering};
use super::per_paper_relaxation::{Bounds, TripLimits, relax};
use super::pooled;
use super::program::{Question, SeatingProgram};
use super::score::{CRITERIA, Criterion, SchoolPresence, Score};
use super::subproblem::{Plan, Subproblem};
use super::transport::Transport;
use super::transport::annealing::{Length, anneal};
use crate::solver::cbc::Effort;

/// The trials for each penalty, in the annealing of each round.
const TRIALS: [u32; 5] = [0, 4, 16, 64, 256];
/// The most work for each of those, which cuts short the annealing of a large subproblem.
const WORK_PER_TRIAL: u64 = 1 << 26;
/// A program of up to this many columns is tried in every round.
const SMALL_PROGRAM: usize = 2000;
/// One of up to this many gives a bound at once, and is tried after the last annealing.
const LARGE_PROGRAM: usize = 100_000;
/// Beyond this many meters, CBC's tolerances could hide a whole one.
const MAX_METERS_FOR_CBC: u64 = 1 << 32;
const FIRST_BRANCHES: u32 = 200;
const BRANCHES_GROWTH: u32 = 4;

pub struct SubproblemSearch {
    pub subproblem: Subproblem,
    pub plan: Plan,
    pub score: Score,
    /// The seatings of those who cannot move.
    fixed: Plan,
    /// Each figure holds among the plans that are best at all earlier criteria. That of the meters
    /// holds for the best plan so far, too.
    least: Score,
    /// Those of the relaxations.
    bounds: Vec<Bounds>,
    round: usize,
    max_branches: u32,
    /// Whether another round would do nothing.
    is_spent: bool,
}

impl SubproblemSearch {
    /// `start` is a valid plan.
    pub fn new(subproblem: Subproblem, start: Plan) -> Self {
        let mut fixed = start.clone();
        fixed.retain(|seating| subproblem.cluster(seating.cluster).is_fixed);
        Self {
            score: Score::of(&subproblem, &start),
            subproblem,
            plan: start,
            fixed,
            least: Score::default(),
            bounds: Vec::new(),
            round: 0,
            max_branches: FIRST_BRANCHES,
            is_spent: false,
        }
    }

    pub fn is_proven(&self) -> bool {
        self.first_unproven().is_none()
    }

    pub fn is_over(&self) -> bool {
        self.is_proven() || self.is_spent
    }

    fn first_unproven(&self) -> Option<Criterion> {
        let is_open = |&criterion: &Criterion| self.least[criterion] < self.score[criterion];
        CRITERIA.into_iter().find(is_open)
    }

    /// The optimum has at least this many weighted meters, and so has the best plan.
    pub fn meters_bound(&self) -> u64 {
        self.least[Criterion::Meters]
    }

    /// Gives near seats at once, with no bound.
    pub fn seat_greedily(&mut self) {
        if let Some(plan) = greedy::plan(&self.subproblem, &self.fixed) {
            self.offer(plan);
        }
    }

    /// Does the next round. The first is quick.
    pub fn advance(&mut self, deadline: Instant) {
        if self.round == 0 {
            self.relax(deadline);
        }
        let mut guide = None;
        if self.round == 1 {
            guide = self.solve_linear_program(deadline);
        }
        if self.round > 0 && guide.is_none() {
            guide = Some(SchoolPresence::of(&self.subproblem, &self.plan));
        }
        if let Some(&trials) = TRIALS.get(self.round) {
            let max_work = u64::from(trials) * WORK_PER_TRIAL;
            self.descend(guide.as_ref(), Length { trials, max_work }, deadline);
        }
        if self.round >= TRIALS.len() {
            self.is_spent = !self.branch(LARGE_PROGRAM, deadline);
        } else if self.round > 0 {
            self.branch(SMALL_PROGRAM, deadline);
        }
        self.round += 1;
    }

    fn offer(&mut self, plan: Plan) {
        let score = Score::of(&self.subproblem, &plan);
        // The first round takes an equal plan too, since the seed had no say in the start.
        let is_better = score < self.score || (score == self.score && self.round == 0);
        // CBC's tolerances may lose a student, and its plans may leave the shifts that are safe.
        if is_better && self.subproblem.is_plan(&plan) {
            self.plan = plan;
            self.score = score;
        }
        for at in 0..self.bounds.len() {
            self.apply(self.bounds[at]);
        }
    }

    /// Takes each bound for which the best plan meets those before it.
    fn apply(&mut self, bounds: Bounds) {
        if let Some(beyond) = bounds.beyond {
            self.raise(Criterion::Beyond, beyond);
            if !bounds.is_whole || beyond < self.score[Criterion::Beyond] {
                return;
            }
        }
        if let Some(excess) = bounds.excess {
            self.raise(Criterion::Excess, excess);
            if excess < self.score[Criterion::Excess] {
                return;
            }
        }
        self.raise(Criterion::Meters, bounds.meters);
    }

    fn raise(&mut self, criterion: Criterion, bound: u64) {
        self.least[criterion] = self.least[criterion].max(bound);
    }

    fn relax(&mut self, deadline: Instant) {
        if self.subproblem.movers().next().is_none() {
            self.least = self.score;
            return;
        }
        let of_fixed = Score::of(&self.subproblem, &self.fixed);
        self.raise(Criterion::Excess, of_fixed[Criterion::Excess]);
        self.relax_with(TripLimits::Heeded, deadline);
        if !self.meets_bound_on_trips() {
            // The bound on the meters must then hold however many are beyond their limits.
            self.relax_with(TripLimits::LeftAside, deadline);
        }
    }

    fn meets_bound_on_trips(&self) -> bool {
        let is_met = |it: &Bounds| it.is_whole && it.beyond == Some(self.score[Criterion::Beyond]);
        self.bounds.iter().all(is_met)
    }

    fn relax_with(&mut self, limits: TripLimits, deadline: Instant) {
        for relaxed in relax(&self.subproblem, &self.fixed, limits, deadline) {
            self.bounds.push(relaxed.bounds);
            match relaxed.plan {
                Some(plan) => self.offer(plan),
                None => self.apply(relaxed.bounds),
            }
        }
    }

    /// Seats each layer anew in turn.
    fn descend(&mut self, guide: Option<&SchoolPresence>, length: Length, deadline: Instant) {
        if self.is_proven() {
            return;
        }
        let layering = Layering::new(&self.subproblem);
        let keys = self.plan.iter().filter_map(|it| layering.key(it));
        for key in keys.collect::<BTreeSet<_>>() {
            if self.is_proven() || Instant::now() >= deadline {
                return;
            }
            let (layer, mut plan) = Layer::of(&Layering::new(&self.subproblem), &self.plan, key);
            let Some(seated) = pooled::seat(&layer) else {
                continue;
            };
            if self.subproblem.schools.is_empty() {
                plan.extend(layer.seatings(&seated.shares));
            } else if let Some(transport) = Transport::solved(&layer, &seated, deadline) {
                plan.extend(layer.seatings(&anneal(transport, guide, length)));
            } else {
                return;
            }
            self.offer(plan);
        }
    }

    fn program(&self, max_ways: usize, deadline: Instant) -> Option<SeatingProgram<'_>> {
        if self.score[Criterion::Meters] > MAX_METERS_FOR_CBC || Instant::now() >= deadline {
            return None;
        }
        SeatingProgram::new(&self.subproblem, &self.fixed, max_ways)
    }

    /// The linear program sees what mutual pairs cost, which the flow does not. So it gives a
    /// better bound, and a guide for the next annealing.
    fn solve_linear_program(&mut self, deadline: Instant) -> Option<SchoolPresence> {
        let has_hosts = self.subproblem.locations.iter().any(|it| it.host.is_some());
        if !has_hosts || self.first_unproven() <= Some(Criterion::Excess) {
            return None;
        }
        let program = self.program(LARGE_PROGRAM, deadline)?;
        let question = Question {
            criterion: Criterion::Meters,
            best: self.score,
            held_before: Criterion::SmallBatches,
            is_whole: false,
        };
        let effort = Effort {
            deadline,
            max_branches: None,
        };
        let linear = program.ask(question, effort);
        self.raise(Criterion::Meters, linear.bound);
        Some(SchoolPresence::of(&self.subproblem, &linear.seatings?))
    }

    /// Has CBC settle one criterion after another. Returns whether more branches might do better.
    fn branch(&mut self, max_ways: usize, deadline: Instant) -> bool {
        while let Some(criterion) = self.first_unproven() {
            let Some(program) = self.program(max_ways, deadline) else {
                return false;
            };
            let question = Question {
                criterion,
                best: self.score,
                held_before: criterion,
                is_whole: true,
            };
            let effort = Effort {
                deadline,
                max_branches: Some(self.max_branches),
            };
            let response = program.ask(question, effort);
            self.raise(criterion, response.bound);
            if let Some(plan) = response.seatings {
                self.offer(plan);
            }
            if self.first_unproven() == Some(criterion) {
                let more = self.max_branches.checked_mul(BRANCHES_GROWTH);
                self.max_branches = more.unwrap_or(self.max_branches);
                return more.is_some() && !response.finished;
            }
        }
        false
    }
}
