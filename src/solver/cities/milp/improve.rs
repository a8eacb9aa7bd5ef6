//! Asks CBC for a better plan for one piece, and judges its answer.

use good_lp::Expression;

use super::piece::Piece;
use super::program::PieceProgram;
use crate::solver::cbc::rate::Rate;
use crate::solver::cbc::{Effort, Milp};
use crate::solver::index::{IxVec, NodeIx};
use crate::solver::market::{Plan, SplitCost};

/// What is to fall. Nothing that counts before it may rise.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    Unallotted,
    Penalty,
    Centers,
    /// The centers and the penalty together.
    Objective {
        alpha: f64,
    },
}

impl Goal {
    pub fn counts_centers(self) -> bool {
        match self {
            Self::Unallotted | Self::Penalty => false,
            Self::Centers | Self::Objective { .. } => true,
        }
    }
}

/// A goal in the whole numbers that CBC sees for one piece.
pub struct Rated {
    goal: Goal,
    rate: Rate,
    /// Those of the piece's own plan.
    cost: SplitCost,
}

/// A solution of a piece's MILP. It keeps only the rules that the MILP has rows for.
pub struct PieceSolution {
    pub plan: Plan,
    /// The centers that it counts in each city, beyond the certain ones.
    pub opened: IxVec<NodeIx, u64>,
}

pub struct Improvement {
    /// One that is better than the piece's own plan.
    pub candidate: Option<PieceSolution>,
    /// No plan for the piece has a lower value.
    pub bound: f64,
    pub was_stopped: bool,
}

impl Rated {
    pub fn new(piece: &Piece, goal: Goal) -> Self {
        let rate = match goal {
            Goal::Unallotted | Goal::Penalty => Rate::PENALTY_ONLY,
            Goal::Centers => Rate::CENTERS_ONLY,
            Goal::Objective { alpha } => {
                Rate::new(alpha, piece.max_opened() as f64, piece.max_penalty())
            }
        };
        let cost = piece.extra_total(&piece.plan);
        Self { goal, rate, cost }
    }

    /// The half of a cost that the rate speaks of.
    fn rated_half(&self, cost: SplitCost) -> u64 {
        match self.goal {
            Goal::Unallotted => cost.unallotted,
            Goal::Penalty | Goal::Centers | Goal::Objective { .. } => cost.penalty,
        }
    }

    pub fn value(&self, cost: SplitCost, opened: u64) -> f64 {
        self.rate.center * opened as f64 + self.rate.penalty * self.rated_half(cost) as f64
    }

    pub fn own_value(&self, piece: &Piece) -> f64 {
        self.value(self.cost, piece.opened())
    }

    /// A bound that takes no search.
    pub fn least_value(&self, piece: &Piece) -> f64 {
        self.rate.center * piece.least_opened() as f64
    }

    /// How much the goal might still fall from `value`, in its own unit. 0 is a proof.
    pub fn gap(&self, value: f64, bound: f64) -> f64 {
        match self.goal {
            _ if value <= bound => 0.0,
            Goal::Objective { .. } => self.rate.fall(value - bound),
            Goal::Unallotted | Goal::Penalty | Goal::Centers => value - bound,
        }
    }

    pub fn improve(&self, piece: &Piece, effort: Effort) -> Improvement {
        let mut milp = Milp::default();
        let program = PieceProgram::new(piece, self.goal.counts_centers(), &mut milp);
        let holds_weight = self.goal != Goal::Unallotted;
        let holds_penalty = self.goal == Goal::Centers;
        if holds_weight {
            let weights = program.extra_costs(|cost| cost.unallotted);
            milp.limit_sum(weights, self.cost.unallotted);
        }
        if holds_penalty {
            milp.limit_sum(program.extra_costs(|cost| cost.penalty), self.cost.penalty);
        }
        milp.objective = self.rate.center * program.centers();
        if self.rate.penalty > 0.0 {
            let costs = program
                .extra_costs(|cost| self.rated_half(cost))
                .into_iter();
            let sum: Expression = costs.map(|(students, cost)| cost as f64 * students).sum();
            milp.objective += self.rate.penalty * sum;
        }
        let own_value = self.own_value(piece);
        let answer = milp.improve_on(own_value, effort);

        // All is judged on the exact plan, so that a fractional one of CBC's can prove nothing.
        let is_better = |candidate: &PieceSolution| {
            let cost = piece.extra_total(&candidate.plan);
            // One that seats more weight is better too, if it turns out to have a layout.
            let is_lighter = cost.unallotted < self.cost.unallotted;
            is_lighter
                || (self.value(cost, candidate.opened.iter().sum()) < own_value
                    && (!holds_weight || cost.unallotted <= self.cost.unallotted)
                    && (!holds_penalty || cost.penalty <= self.cost.penalty))
        };
        let candidate = answer.solution.and_then(|solution| {
            let plan = program.plan(&solution)?;
            let opened = program.opened(&solution, &plan);
            Some(PieceSolution { plan, opened })
        });
        Improvement {
            candidate: candidate.filter(is_better),
            bound: answer.bound.max(self.least_value(piece)),
            was_stopped: answer.was_stopped,
        }
    }
}
