//! Simulated annealing on the penalties. A trial changes one penalty, solves the flow again from
//! its prices, and penalizes what that has broken.

use std::time::Instant;

use super::Transport;
use super::network::Cost;
use super::penalties::{Penalized, Switch};
use crate::solver::nearest::layer::Share;
use crate::solver::nearest::score::{Criterion, SchoolPresence, Score};

/// The routes are priced anew this many times in a run.
const LEGS: u32 = 8;
/// A run starts by taking losses of about this share of what a penalty costs on average.
const FIRST_HEAT: f64 = 0.3;
const LAST_HEAT: f64 = 0.03;

/// How long a run is.
#[derive(Clone, Copy)]
pub struct Length {
    /// For each penalty. With none, the flow is only penalized.
    pub trials: u32,
    /// In arcs looked at.
    pub max_work: u64,
}

/// The best seats that a run from the solved `transport` finds. Its first penalties lead toward
/// `guide`, a plan for the whole subproblem.
pub fn anneal(transport: Transport, guide: Option<&SchoolPresence>, length: Length) -> Vec<Share> {
    let mut penalized = Penalized::new(transport, guide, length.trials.into());
    let unpenalized = penalized.score();
    let mut best = (unpenalized, penalized.transport.shares());
    let mut mean_loss = None;
    for leg in 0..=LEGS {
        if !penalized.settle_over_all_routes() {
            break;
        }
        penalized.guide = None;
        let score = penalized.score();
        if score < best.0 {
            best = (score, penalized.transport.shares());
        }
        if leg == LEGS || length.trials == 0 {
            break;
        }
        let loss = score[Criterion::Meters].saturating_sub(unpenalized[Criterion::Meters]);
        let mean_loss =
            mean_loss.get_or_insert(loss as f64 / penalized.switches().len().max(1) as f64);
        let cooled = f64::from(leg) / f64::from(LEGS - 1);
        let heat = *mean_loss * FIRST_HEAT * (LAST_HEAT / FIRST_HEAT).powf(cooled);
        run_leg(&mut penalized, heat, length, &mut best);
    }
    best.1
}

/// One leg of the run, on the routes that are known.
fn run_leg(penalized: &mut Penalized, heat: f64, length: Length, best: &mut (Score, Vec<Share>)) {
    let work = |penalized: &Penalized| penalized.transport.graph.network.work;
    let max_work = work(penalized) + length.max_work / u64::from(LEGS);
    let mut current = penalized.mark(penalized.score());
    let mut switches = penalized.switches();
    let trials = (length.trials as usize * switches.len()).div_ceil(LEGS as usize);
    for _ in 0..trials {
        if work(penalized) >= max_work || Instant::now() >= penalized.transport.deadline {
            return;
        }
        let Some(&switch) = penalized.rng.choice(&switches) else {
            return;
        };
        let slack = (-heat * penalized.rng.f64().ln()) as u64;
        let mut tolerated = current.score;
        tolerated[Criterion::Meters] = tolerated[Criterion::Meters].saturating_add(slack);
        let max_rise = match switch {
            Switch::Pair(_) => Cost::from(slack) * penalized.transport.graph.scale.meter,
            // A rebate that ends raises the cost, and not the meters.
            Switch::Batch(_) => Cost::MAX,
        };
        penalized.transport.graph.network.rise = 0;
        penalized.throw(switch);
        let score = penalized.settle(max_rise).then(|| penalized.score());
        if let Some(score) = score.filter(|&score| score <= tolerated) {
            if score < best.0 {
                *best = (score, penalized.transport.shares());
            }
            current = penalized.mark(score);
            switches = penalized.switches();
        } else {
            penalized.return_to(&current);
        }
    }
}
