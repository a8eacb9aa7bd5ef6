//! One town's best plan and what is proven of it, in rounds of growing effort.

use std::collections::BTreeSet;
use std::time::Instant;

use super::layer::{self, Layer};
use super::pooled;
use super::program::{Program, Question};
use super::score::{Presence, STEPS, Score, Step};
use super::strands;
use super::town::{Plan, Town};
use super::transport::Transport;
use super::transport::walk::{Length, walk};
use crate::solver::cbc::Effort;

/// The trials for each cure, in the walk of each round.
const TRIALS: [u32; 5] = [0, 4, 16, 64, 256];
/// The most work for each of those, which cuts short the walks of a large town.
const WORK_PER_TRIAL: u64 = 1 << 26;
/// A program of up to this many columns is tried in every round.
const SMALL_PROGRAM: usize = 2000;
/// One of up to this many gives a bound at once, and is tried after the last walk.
const LARGE_PROGRAM: usize = 100_000;
/// Beyond this many meters, CBC's tolerances could hide a whole one.
const MAX_METERS_FOR_CBC: u64 = 1 << 32;
const FIRST_BRANCHES: u32 = 200;
const BRANCHES_GROWTH: u32 = 4;

pub struct Search {
    pub town: Town,
    pub plan: Plan,
    pub score: Score,
    /// The seatings of those who cannot move.
    fixed: Plan,
    /// Each figure holds among the plans that are best at all earlier steps. That of the meters
    /// holds for the best plan so far, too.
    least: Score,
    /// The least excess, and the fewest meters of any plan with just that.
    relaxed: Option<(u64, u64)>,
    round: usize,
    max_branches: u32,
    /// Whether another round would do nothing.
    is_spent: bool,
}

impl Search {
    /// `start` is a valid plan.
    pub fn new(town: Town, start: Plan) -> Self {
        let mut fixed = start.clone();
        fixed.retain(|seating| town.party(seating.party).is_fixed);
        Self {
            score: Score::of(&town, &start),
            town,
            plan: start,
            fixed,
            least: Score::default(),
            relaxed: None,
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

    fn first_unproven(&self) -> Option<Step> {
        let is_open = |&step: &Step| self.least[step] < self.score[step];
        STEPS.into_iter().find(is_open)
    }

    /// The optimum has at least this many weighted meters, and so has the best plan.
    pub fn meters_bound(&self) -> u64 {
        self.least[Step::Meters]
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
            guide = Some(Presence::of(&self.town, &self.plan));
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
        let score = Score::of(&self.town, &plan);
        // The first round takes an equal plan too, since the seed had no say in the start.
        let is_better = score < self.score || (score == self.score && self.round == 0);
        // CBC's tolerances may lose a student, and its plans may leave the shifts that are safe.
        if is_better && self.town.is_plan(&plan) {
            self.plan = plan;
            self.score = score;
        }
        if let Some((excess, meters)) = self.relaxed
            && excess == self.score[Step::Excess]
        {
            self.raise(Step::Meters, meters);
        }
    }

    fn raise(&mut self, step: Step, bound: u64) {
        self.least[step] = self.least[step].max(bound);
    }

    fn relax(&mut self, deadline: Instant) {
        if self.town.movers().next().is_none() {
            self.least = self.score;
            return;
        }
        self.raise(
            Step::Excess,
            Score::of(&self.town, &self.fixed)[Step::Excess],
        );
        for relaxed in strands::relax(&self.town, &self.fixed, deadline) {
            match relaxed.excess {
                Some(excess) => {
                    self.raise(Step::Excess, excess);
                    self.relaxed = Some((excess, relaxed.meters));
                }
                None => self.raise(Step::Meters, relaxed.meters),
            }
            let plan = relaxed.plan.unwrap_or_else(|| self.plan.clone());
            self.offer(plan);
        }
    }

    /// Seats each layer anew in turn.
    fn descend(&mut self, guide: Option<&Presence>, length: Length, deadline: Instant) {
        let keys = self.plan.iter().filter_map(|it| layer::key(&self.town, it));
        for key in keys.collect::<BTreeSet<_>>() {
            if self.is_proven() || Instant::now() >= deadline {
                return;
            }
            let (layer, mut plan) = Layer::of(&self.town, &self.plan, key);
            let Some(seated) = pooled::seat(&layer) else {
                continue;
            };
            if self.town.schools.is_empty() {
                plan.extend(layer.seatings(&seated.shares));
            } else if let Some(transport) = Transport::solved(&layer, &seated, deadline) {
                plan.extend(layer.seatings(&walk(transport, guide, length)));
            } else {
                return;
            }
            self.offer(plan);
        }
    }

    fn program(&self, max_ways: usize, deadline: Instant) -> Option<Program<'_>> {
        if self.score[Step::Meters] > MAX_METERS_FOR_CBC || Instant::now() >= deadline {
            return None;
        }
        Program::new(&self.town, &self.fixed, max_ways)
    }

    /// The linear program sees what mutual pairs cost, which the flow does not. So it gives a
    /// better bound, and a guide for the next walk.
    fn solve_linear_program(&mut self, deadline: Instant) -> Option<Presence> {
        let has_hosts = self.town.venues.iter().any(|venue| venue.host.is_some());
        if !has_hosts || self.first_unproven() <= Some(Step::Excess) {
            return None;
        }
        let program = self.program(LARGE_PROGRAM, deadline)?;
        let question = Question {
            step: Step::Meters,
            best: self.score,
            held_before: Step::SmallBatches,
            is_whole: false,
        };
        let effort = Effort {
            deadline,
            max_branches: None,
        };
        let linear = program.ask(question, effort);
        self.raise(Step::Meters, linear.bound);
        Some(Presence::of(&self.town, &linear.seatings?))
    }

    /// Has CBC settle one step after another. Returns whether more branches might do better.
    fn branch(&mut self, max_ways: usize, deadline: Instant) -> bool {
        while let Some(step) = self.first_unproven() {
            let Some(program) = self.program(max_ways, deadline) else {
                return false;
            };
            let question = Question {
                step,
                best: self.score,
                held_before: step,
                is_whole: true,
            };
            let effort = Effort {
                deadline,
                max_branches: Some(self.max_branches),
            };
            let reply = program.ask(question, effort);
            self.raise(step, reply.bound);
            if let Some(plan) = reply.seatings {
                self.offer(plan);
            }
            if self.first_unproven() == Some(step) {
                let more = self.max_branches.checked_mul(BRANCHES_GROWTH);
                self.max_branches = more.unwrap_or(self.max_branches);
                return more.is_some() && !reply.finished;
            }
        }
        false
    }
}
