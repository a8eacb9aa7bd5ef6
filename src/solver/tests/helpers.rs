//! Annealing and the Lagrangian bound, each by itself, against exhaustive search and a plain MILP.

use std::time::Instant;

use fastrand::Rng;
use serde_json::{Value, json};

use super::unreduced::{least_objective, least_weight};
use crate::solver::cities::start;
use crate::solver::lp::flow::Flow;
use crate::solver::market::{Cost, UNSEATED};
use crate::solver::model::ZoneModel;
use crate::solver::schedule::Schedule;
use crate::solver::search::{Problem, alone};
use crate::solver::seating::{self, lottery};
use crate::testing::{
    Shape, is_valid, optimum, pin_some, random_problem, seats, tiny_problem, with, zone,
};
use crate::zone::Zone;

/// At this `alpha` the centers are the objective's last digits.
const ALPHA: f64 = 1000.0;

/// How many zones each helper was of use in.
#[derive(Debug, Default)]
struct Uses {
    /// The Lagrangian bound is above the flow's.
    raised: u32,
    /// The class-by-class plan is not the optimum.
    improvable: u32,
    /// And annealing reaches that.
    reached: u32,
}

fn leaving_out(problem: Value) -> Zone {
    let options = json!({"on_shortage": "leave_unallotted", "alpha": ALPHA});
    zone(&with(problem, options))
}

fn compare(zone: &Zone, (weight, objective): (u32, f64), work: u64, uses: &mut Uses, case: &str) {
    let least = Cost::from(weight) * UNSEATED + (objective / ALPHA) as Cost;
    let model = ZoneModel::new(zone);
    let market = &model.market;
    let problem = Problem {
        market,
        cities: &model.cities,
        kinds: &model.kinds,
        limit: Cost::MAX,
        // Neither helper calls CBC.
        deadline: Instant::now(),
    };
    let start = start::class_by_class(market, &market.seats);
    let found = alone::helpers(problem, &start, work);

    assert!(found.bound <= least, "{} > {least}: {case}", found.bound);
    let schedule = Schedule {
        plan: found.plan.clone(),
        layouts: model.cities.map(|_| Default::default()),
    };
    let allotment = seating::seat(&model, &schedule, &lottery::queue(zone));
    assert!(is_valid(zone, &seats(&allotment)), "{case}");
    let cost = market.total(&found.plan);
    assert!(cost <= market.total(&start), "{case}");

    uses.raised += u32::from(found.bound > Flow::solved(market).cost());
    if market.total(&start) > least {
        uses.improvable += 1;
        uses.reached += u32::from(cost == least);
    }
}

#[test]
fn on_tiny_zones_the_bound_is_true_and_the_plan_is_valid() {
    let mut uses = Uses::default();
    for seed in 50_000..53_000 {
        let mut problem = tiny_problem(seed);
        if seed % 4 == 0 {
            problem = pin_some(problem, seed);
        }
        let case = format!("seed {seed}: {problem}");
        let zone = leaving_out(problem);
        compare(&zone, optimum(&zone).unwrap(), 1 << 12, &mut uses, &case);
    }
    assert!(uses.raised > 250, "{uses:?}");
    assert!(4 * uses.reached > 3 * uses.improvable, "{uses:?}");
}

#[test]
fn on_crowded_zones_the_bound_is_true_and_the_plan_is_valid() {
    let mut uses = Uses::default();
    for seed in 0..24 {
        let shape = Shape {
            cities: 6,
            centers: 8,
            students: 90,
            // The last are more than the tiers, and so are pooled.
            classes: [4, 9, 40][seed as usize % 3],
            seats: [1.0, 1.1][seed as usize % 2],
            choices: 2..=3,
        };
        let zone = leaving_out(random_problem(&mut Rng::with_seed(seed), &shape));
        let weight = least_weight(&zone);
        let best = (weight as u32, least_objective(&zone, weight).unwrap());
        compare(&zone, best, 1 << 19, &mut uses, &format!("seed {seed}"));
    }
    assert!(uses.raised > 12, "{uses:?}");
    assert!(4 * uses.reached > 3 * uses.improvable, "{uses:?}");
}
