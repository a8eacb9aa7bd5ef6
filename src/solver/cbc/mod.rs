//! The one place that calls CBC, and steps around its traps.

pub mod rate;

#[cfg(feature = "bundled-cbc")]
extern crate cbc_src;

use std::time::Instant;

use coin_cbc::raw::{self, SecondaryStatus, Status};
use good_lp::solvers::coin_cbc::CoinCbcProblem;
use good_lp::{Constraint, Expression, ProblemVariables, SolverModel, Variable};

/// By how much a solution must beat the last: 1, less a margin for CBC's tolerances.
pub const INCREMENT: f64 = 0.9;
/// How far above a whole number a bound may lie by rounding error alone.
const BOUND_TOLERANCE: f64 = (1.0 - INCREMENT) / 2.0;
/// Far below CBC's default, since a sliver of a binary times a large group is a whole student.
const INTEGER_TOLERANCE: f64 = 1e-9;
/// The time limit where the deadline has passed already.
const MIN_SECONDS: f64 = 0.01;
/// In place of CBC's 100 rounds of cuts on a small model.
const FEW_CUT_PASSES: &str = "5";
/// CBC's objective when it has no solution.
const NO_SOLUTION: f64 = 1e49;

/// A minimization whose objective is whole at every solution that counts.
#[derive(Default)]
pub struct Milp {
    pub variables: ProblemVariables,
    /// Has no constant, which good_lp would drop.
    pub objective: Expression,
    pub rows: Vec<Constraint>,
    /// Whether its LP is nearly whole, so that branching ends sooner than CBC's long start would.
    pub is_nearly_whole: bool,
    /// On some models, probing crosses the bounds of a column, at which Debian's CBC aborts.
    pub avoids_probing: bool,
}

/// When CBC must give up.
#[derive(Clone, Copy)]
pub struct Effort {
    pub deadline: Instant,
    /// CBC's node limit. Unlike the deadline, it is the same in every run.
    pub max_branches: Option<u32>,
}

/// What CBC found, and what it proved.
pub struct Answer {
    /// The best solution below the ceiling.
    pub solution: Option<Solution>,
    /// A whole number that no solution's objective is below.
    pub bound: f64,
    /// Whether the search is complete, so that no better solution exists.
    pub finished: bool,
}

/// A number for each variable.
pub struct Solution(foldhash::HashMap<Variable, f64>);

impl Solution {
    /// The whole number that an integer variable has, within CBC's tolerance.
    pub fn integer(&self, variable: Variable) -> f64 {
        self.0[&variable].round()
    }

    /// Whether a binary is 1.
    pub fn is_set(&self, binary: Variable) -> bool {
        self.0[&binary] > 0.5
    }
}

impl Milp {
    pub fn nearly_whole() -> Self {
        Self {
            is_nearly_whole: true,
            ..Self::default()
        }
    }

    /// Looks for solutions whose objective is below `ceiling`.
    pub fn solve(mut self, ceiling: Option<f64>, effort: Effort) -> Answer {
        // CBC ignores its limits on a model without integers, and reports no usable bound for it.
        self.variables.add(good_lp::variable().binary());
        let columns: Vec<Variable> = self
            .variables
            .iter_variables_with_def()
            .map(|(variable, _)| variable)
            .collect();
        let mut problem = self
            .variables
            .minimise(self.objective)
            .using(good_lp::coin_cbc)
            .with_all(self.rows);
        set_parameters(&mut problem, ceiling, effort);
        if self.is_nearly_whole {
            problem.set_parameter("passCuts", FEW_CUT_PASSES);
            problem.set_parameter("feasibilityPump", "off");
        }
        if self.avoids_probing {
            problem.set_parameter("probing", "off");
        }

        // good_lp's own `solve` loses the incumbent at a node limit, and returns a fractional
        // point at a time limit.
        let solved = problem.as_inner().solve();
        read_answer(solved.raw(), columns, ceiling, effort.deadline)
    }
}

fn set_parameters(problem: &mut CoinCbcProblem, ceiling: Option<f64>, effort: Effort) {
    let time_left = effort.deadline.saturating_duration_since(Instant::now());
    let seconds = time_left.as_secs_f64().max(MIN_SECONDS);
    problem.set_parameter("timeMode", "elapsed");
    problem.set_parameter("seconds", &seconds.to_string());
    // Preprocessing can call a feasible model infeasible, which here would be a false proof.
    problem.set_parameter("preprocess", "off");
    problem.set_parameter("integerTolerance", &INTEGER_TOLERANCE.to_string());
    problem.set_parameter("increment", &INCREMENT.to_string());
    if let Some(ceiling) = ceiling {
        problem.set_parameter("cutoff", &ceiling.to_string());
    }
    if let Some(max_branches) = effort.max_branches {
        problem.set_parameter("maxNodes", &max_branches.to_string());
    }
}

fn read_answer(
    cbc: &raw::Model,
    columns: Vec<Variable>,
    ceiling: Option<f64>,
    deadline: Instant,
) -> Answer {
    let has_solution =
        cbc.obj_value() < ceiling.unwrap_or(NO_SOLUTION) && !cbc.is_proven_infeasible();
    // An LP that was cut short looks infeasible, so nothing that ends late is a proof.
    let finished = Instant::now() < deadline && claims_a_proof(cbc);

    let mut solution = None;
    let mut best = ceiling.unwrap_or(f64::INFINITY);
    // CBC drops every branch that cannot pass the ceiling, or beat its incumbent by the increment.
    let mut dropped_from = best;
    if has_solution {
        let numbers = cbc.col_solution().iter().copied();
        solution = Some(Solution(columns.into_iter().zip(numbers).collect()));
        best = cbc.obj_value();
        dropped_from = best - INCREMENT;
    }

    let was_stopped = matches!(cbc.status(), Status::Stopped);
    let bound = if finished {
        dropped_from
    } else if was_stopped && cbc.best_possible_value() < best {
        cbc.best_possible_value().min(dropped_from)
    } else {
        f64::NEG_INFINITY
    };
    Answer {
        solution,
        bound: (bound - BOUND_TOLERANCE).ceil(),
        finished,
    }
}

/// Whether CBC says that it ran to its end, at an optimum or with no solution left.
fn claims_a_proof(cbc: &raw::Model) -> bool {
    let has_ended = matches!(cbc.status(), Status::Finished | Status::Unlaunched);
    let met_no_limit = matches!(
        cbc.secondary_status(),
        SecondaryStatus::LinearRelaxationInfeasible
            | SecondaryStatus::Unlaunched
            | SecondaryStatus::HasSolution
    );
    has_ended && met_no_limit && (cbc.is_proven_optimal() || cbc.is_proven_infeasible())
}
