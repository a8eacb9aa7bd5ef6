//! For tests: each helper by itself, on zones that the search would finish before they are called.

use super::annealing::Annealing;
use super::branch_and_bound::Found;
use super::lagrangian_bound::LagrangianBound;
use super::reduction::Reduction;
use super::{Problem, Resolution};
use crate::solver::index::IxVec;
use crate::solver::market::{Cost, Plan};

const HEAT: f64 = 0.3;

pub struct Helped {
    /// The annealing's best.
    pub plan: Plan,
    /// The Lagrangian bound, where everyone takes one seat.
    pub bound: Cost,
}

/// Every city is taken to be tight, and each helper gets `work` for each part.
pub fn helpers(problem: Problem, start: &Plan, work: u64) -> Helped {
    let mut resolution = Resolution::new(problem.market, &[]);
    for city in problem.market.nodes() {
        resolution.tighten(city);
    }
    let reduction = Reduction::new(problem, &resolution);

    let mut bound = reduction.fixed_cost();
    let mut plans = IxVec::default();
    for (pooled, start) in reduction
        .pooled_parts()
        .iter()
        .zip(reduction.project(start))
    {
        let start = Found::spread(pooled, &start);
        if !pooled.has_several_papers() {
            let mut lagrangian = LagrangianBound::new(pooled, &start.plan);
            lagrangian.run(work);
            bound += lagrangian.bound();
        }
        let mut annealing = Annealing::new(pooled, &start, HEAT);
        annealing.run(work);
        let best = annealing.best();
        assert_eq!(pooled.market.total(&best.plan), best.cost);
        plans.push(pooled.merged(&best.plan, u32::saturating_add));
    }
    let plan = reduction.lift(&plans).unwrap();
    Helped { plan, bound }
}
