//! The one place that calls CBC, and steps around its traps.

pub mod rate;

#[cfg(feature = "bundled-cbc")]
extern crate cbc_src;

use std::time::Instant;

use coin_cbc::raw::{self, SecondaryStatus, Status};
use good_lp::solvers::coin_cbc::CoinCbcProblem;
use good_lp::{
    Constraint, Expression, IntoAffineExpression, ProblemVariables, SolverModel, Variable,
};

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
/// CBC's word is a proof only up to this coefficient, which is as far as the tests go.
const MAX_TRUSTED: f64 = (1 << 24) as f64;
/// Up to here, a step of 1 in the objective is far above CBC's tolerances.
const MAX_OBJECTIVE_FACTOR: f64 = (1 << 18) as f64;
/// Beyond it, floating point lacks some whole numbers.
const MAX_WHOLE: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
/// Clp's tolerances swallow the difference between large and close numbers in one row.
const DIGIT: u64 = 1 << 12;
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
    /// Whether a limit stopped it, so that more effort could bring more.
    pub was_stopped: bool,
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

    /// Holds a sum of whole multiples at or below `limit`, wherever its variables are whole. Large
    /// factors are added up digit by digit, with a carry, as on paper.
    pub fn limit_sum(&mut self, mut terms: Vec<(Variable, u64)>, mut limit: u64) {
        let sum = |terms: &[(Variable, u64)]| -> Expression {
            let digits = terms.iter().filter(|(_, factor)| factor % DIGIT > 0);
            digits
                .map(|&(it, factor)| (factor % DIGIT) as f64 * it)
                .sum()
        };
        while terms.iter().any(|&(_, factor)| factor >= DIGIT) {
            let carry = self.variables.add(good_lp::variable().integer().min(0));
            let last_digits = sum(&terms) - DIGIT as f64 * carry;
            self.rows.push(last_digits.leq((limit % DIGIT) as f64));
            terms.iter_mut().for_each(|(_, factor)| *factor /= DIGIT);
            terms.push((carry, 1));
            limit /= DIGIT;
        }
        if !terms.is_empty() {
            self.rows.push(sum(&terms).leq(limit as f64));
        }
    }

    /// Looks for solutions whose objective, a sum of whole multiples, is below the whole `value`.
    ///
    /// Where its factors are large, a row holds it there and it only guides the search. The answer
    /// then has a bound only if there is no such solution.
    pub fn improve_on(mut self, value: f64, effort: Effort) -> Answer {
        let largest = largest_coefficient(&self.objective);
        if largest <= MAX_OBJECTIVE_FACTOR {
            return self.solve(Some(value - INCREMENT), effort);
        }
        let terms = (&self.objective).linear_coefficients();
        let mut terms: Vec<(Variable, u64)> = terms.map(|(it, by)| (it, by as u64)).collect();
        terms.sort_by_key(|&(_, factor)| factor);
        self.limit_sum(terms, (value as u64).saturating_sub(1));
        self.objective *= MAX_OBJECTIVE_FACTOR / largest;
        let mut answer = self.solve(None, effort);
        let has_none = answer.finished && answer.solution.is_none() && value < MAX_WHOLE;
        answer.bound = if has_none { value } else { f64::NEG_INFINITY };
        answer
    }

    /// Looks for solutions whose objective is below `ceiling`.
    pub fn solve(mut self, ceiling: Option<f64>, effort: Effort) -> Answer {
        let is_small = |sum: &Expression| largest_coefficient(sum) <= MAX_TRUSTED;
        let mut sums = self.rows.iter().map(Constraint::expression);
        let is_trusted = is_small(&self.objective) && sums.all(is_small);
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
        let mut answer = read_answer(solved.raw(), columns, ceiling, effort.deadline);
        if !is_trusted {
            answer.bound = f64::NEG_INFINITY;
            answer.finished = false;
        }
        answer
    }
}

fn largest_coefficient(sum: &Expression) -> f64 {
    let coefficients = sum.linear_coefficients().map(|(_, it)| it.abs());
    coefficients.fold(0.0, f64::max)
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
        was_stopped,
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
