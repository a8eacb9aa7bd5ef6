//! A branch whose solution splits students, as an integer program for CBC.

use std::time::{Duration, Instant};

use good_lp::{Expression, Variable, variable};

use super::pools::Pooled;
use crate::solver::cbc::{Effort, Milp};
use crate::solver::index::{ArcIx, IxVec};
use crate::solver::market::{Cost, Plan, SplitCost, split};

const MAX_COLUMNS: usize = 40_000;
const MAX_BRANCHES: u32 = 100;
/// The search goes by work, so the clock is only a last resort here.
const PATIENCE: Duration = Duration::from_secs(60);

pub enum BranchAnswer {
    Plan(Plan),
    /// Proven.
    NoPlan,
    Undecided,
}

/// Looks for a whole plan on the marked arcs that costs at most `limit`. None is below `bound`.
pub fn plan_within(
    pooled: &Pooled,
    arcs: &IxVec<ArcIx, bool>,
    bound: Cost,
    limit: Cost,
    deadline: Instant,
) -> BranchAnswer {
    let program = || BranchProgram::new(pooled, arcs);
    let limit = split(limit);
    if split(bound).unallotted < limit.unallotted {
        let lighter = program().solve(None, limit.unallotted - 1, deadline);
        if !matches!(lighter, BranchAnswer::NoPlan) {
            return lighter;
        }
    }
    if Cost::from(limit.penalty) >= pooled.market.worst_penalty() {
        return program().solve(None, limit.unallotted, deadline);
    }
    program().solve(Some(limit.unallotted), limit.penalty, deadline)
}

struct BranchProgram<'p> {
    pooled: &'p Pooled<'p>,
    milp: Milp,
    /// Each group that has only one marked arc.
    fixed: Plan,
    columns: Vec<(ArcIx, Variable)>,
}

impl<'p> BranchProgram<'p> {
    fn new(pooled: &'p Pooled<'p>, is_marked: &IxVec<ArcIx, bool>) -> Self {
        let market = &pooled.market;
        let mut milp = Milp::nearly_whole();
        let mut fixed = market.per_arc(0);
        let mut columns = Vec::new();
        let mut loads = market.per_node(Expression::default());
        for group in market.groups.iter() {
            let arcs: Vec<ArcIx> = group.arcs().filter(|&arc| is_marked[arc]).collect();
            let mut placed = Expression::default();
            for &arc in &arcs {
                let mut students = Expression::from(f64::from(group.size));
                if arcs.len() == 1 {
                    fixed[arc] = group.size;
                } else {
                    let column = milp
                        .variables
                        .add(variable().integer().min(0).max(group.size));
                    columns.push((arc, column));
                    students = column.into();
                }
                for &pool in pooled.takes.get(market.node_of(arc)).into_iter().flatten() {
                    loads[pool] += &students;
                }
                placed += students;
            }
            if arcs.len() != 1 {
                milp.rows.push(placed.eq(group.size));
            }
        }
        for (load, &seats) in loads.into_iter().zip(market.seats.iter()) {
            if seats < u32::MAX {
                milp.rows.push(load.leq(seats));
            }
        }
        Self {
            pooled,
            milp,
            fixed,
            columns,
        }
    }

    fn terms(&self, half: fn(SplitCost) -> u64) -> Vec<(Variable, u64)> {
        let cost = |arc: ArcIx| half(split(self.pooled.market.cost(arc)));
        let terms = self
            .columns
            .iter()
            .map(|&(arc, column)| (column, cost(arc)));
        terms.filter(|&(_, cost)| cost > 0).collect()
    }

    /// Holds the penalty to `most` where the weight is `held`, and otherwise the weight.
    fn solve(mut self, held: Option<u64>, most: u64, deadline: Instant) -> BranchAnswer {
        if self.columns.len() > MAX_COLUMNS {
            return BranchAnswer::Undecided;
        }
        let fixed = split(self.pooled.market.total(&self.fixed));
        let weights = self.terms(|cost| cost.unallotted);
        let (terms, spare) = match held.map(|held| held.checked_sub(fixed.unallotted)) {
            None => (weights, most.checked_sub(fixed.unallotted)),
            Some(None) => return BranchAnswer::NoPlan,
            Some(Some(spare_weight)) => {
                self.milp.limit_sum(weights, spare_weight);
                (
                    self.terms(|cost| cost.penalty),
                    most.checked_sub(fixed.penalty),
                )
            }
        };
        let Some(spare) = spare else {
            return BranchAnswer::NoPlan;
        };
        self.milp.objective = terms.into_iter().map(|(it, by)| by as f64 * it).sum();
        let effort = Effort {
            deadline: deadline.min(Instant::now() + PATIENCE),
            max_branches: Some(MAX_BRANCHES),
        };
        let too_much = (spare + 1) as f64;
        let answer = self.milp.improve_on(too_much, effort);
        let Some(solution) = answer.solution else {
            let is_proven = answer.bound >= too_much;
            return if is_proven {
                BranchAnswer::NoPlan
            } else {
                BranchAnswer::Undecided
            };
        };
        for (arc, column) in self.columns {
            self.fixed[arc] = solution.integer(column) as u32;
        }
        BranchAnswer::Plan(self.fixed)
    }
}
