//! The traps of CBC that `solver::cbc` steps around.

use std::time::Instant;

use good_lp::{Expression, VariableDefinition, constraint, variable};

use crate::solver::cbc::{Effort, Milp};
use crate::testing::no_hurry;

/// Splits 30 numbers into two halves in each of four ways at once, with the least error: easy to
/// satisfy, and hopeless for branch and bound to prove.
fn market_split() -> Milp {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut milp = Milp::default();
    let picks = milp.variables.add_vector(variable().binary(), 30);
    for _ in 0..4 {
        let mut picked = Expression::default();
        let mut total = 0;
        for &pick in &picks {
            let number = rng.u32(..100);
            picked += f64::from(number) * pick;
            total += number;
        }
        let half = f64::from(total / 2);
        let over = milp.variables.add(variable().min(0));
        let under = milp.variables.add(variable().min(0));
        milp.rows.push(constraint!(picked + under - over == half));
        milp.objective += over + under;
    }
    milp
}

/// The least `x` of this kind that is 2.5 or more.
fn at_least_two_and_a_half(kind: VariableDefinition) -> Milp {
    let mut milp = Milp::default();
    let x = milp.variables.add(kind.min(0));
    milp.rows.push(constraint!(2 * x >= 5));
    milp.objective += x;
    milp
}

fn patient() -> Effort {
    Effort {
        deadline: no_hurry(),
        max_branches: None,
    }
}

#[test]
fn a_node_limit_keeps_the_incumbent_and_proves_nothing() {
    let effort = Effort {
        max_branches: Some(20),
        ..patient()
    };
    let answer = market_split().solve(None, effort);
    assert!(answer.solution.is_some());
    assert!(!answer.finished);
    assert!(answer.bound <= 0.0, "{}", answer.bound);
}

#[test]
fn a_time_limit_with_no_incumbent_gives_no_point_and_no_proof() {
    let effort = Effort {
        deadline: Instant::now(),
        ..patient()
    };
    let answer = market_split().solve(Some(0.1), effort);
    assert!(answer.solution.is_none());
    assert!(!answer.finished);
    assert!(answer.bound <= 0.0, "{}", answer.bound);
}

#[test]
fn a_model_without_integers_has_a_true_bound() {
    let answer = at_least_two_and_a_half(variable()).solve(None, patient());
    assert!(answer.finished);
    assert!((2.0..=2.5).contains(&answer.bound), "{}", answer.bound);
}

#[test]
fn a_ceiling_that_nothing_passes_is_a_proof() {
    // The first is below even the LP's 2.5, and the second only below the optimum of 3.
    for ceiling in [2.0, 2.9] {
        let answer = at_least_two_and_a_half(variable().integer()).solve(Some(ceiling), patient());
        assert!(answer.finished, "{ceiling}");
        assert!(answer.solution.is_none(), "{ceiling}");
        assert_eq!(answer.bound, ceiling.ceil());
    }
}

#[test]
fn a_ceiling_above_the_optimum_leaves_its_bound() {
    let answer = at_least_two_and_a_half(variable().integer()).solve(Some(3.1), patient());
    assert_eq!(answer.bound, 3.0);
}

/// Of twelve items with large and close weights, the most value that stays within a limit.
#[test]
fn a_limit_on_large_and_close_factors_holds_to_the_last_unit() {
    for seed in 0..40 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let size = [150_000, 1 << 24, 1 << 40][seed as usize % 3];
        let weights: Vec<u64> = (0..12).map(|_| size - rng.u64(..16)).collect();
        let values: Vec<u32> = (0..12).map(|_| rng.u32(1..100)).collect();
        let limit = 5 * size - 45;
        let mut best = 0;
        for subset in 0..1 << 12 {
            let items = (0..12).filter(|item| subset >> item & 1 == 1);
            if items.clone().map(|item| weights[item]).sum::<u64>() <= limit {
                best = best.max(items.map(|item| values[item]).sum());
            }
        }

        let mut milp = Milp::default();
        let picks = milp.variables.add_vector(variable().binary(), 12);
        for (&pick, &value) in picks.iter().zip(&values) {
            milp.objective -= f64::from(value) * pick;
        }
        milp.limit_sum(picks.into_iter().zip(weights).collect(), limit);
        let answer = milp.solve(None, patient());
        assert_eq!(answer.bound, -f64::from(best), "seed {seed}");
    }
}

#[test]
fn a_model_with_an_untested_size_of_coefficient_proves_nothing() {
    let mut milp = at_least_two_and_a_half(variable().integer());
    milp.objective *= 1e9;
    let answer = milp.solve(None, patient());
    assert!(answer.solution.is_some());
    assert!(!answer.finished);
    assert_eq!(answer.bound, f64::NEG_INFINITY);
}
