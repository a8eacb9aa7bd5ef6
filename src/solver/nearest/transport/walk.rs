//! Simulated annealing on the cures. A trial changes one cure, solves the flow again from its
//! prices, and cures what that has broken.

use std::time::Instant;

use super::Transport;
use super::cures::{Cured, Switch};
use super::network::Cost;
use crate::solver::nearest::layer::Share;
use crate::solver::nearest::score::{Presence, Score, Step};

/// The routes are priced anew this many times in a walk.
const LEGS: u32 = 8;
/// A walk starts by taking losses of about this share of what a cure costs on average.
const FIRST_HEAT: f64 = 0.3;
const LAST_HEAT: f64 = 0.03;

/// How long a walk is.
#[derive(Clone, Copy)]
pub struct Length {
    /// For each cure. With none, the flow is only cured.
    pub trials: u32,
    /// In arcs looked at.
    pub max_work: u64,
}

/// The best seats that a walk from the solved `transport` finds. Its first cures lead toward
/// `guide`, a plan for the whole town.
pub fn walk(transport: Transport, guide: Option<&Presence>, length: Length) -> Vec<Share> {
    let mut cured = Cured::new(transport, guide, length.trials.into());
    let uncured = cured.score();
    let mut best = (uncured, cured.transport.shares());
    let mut mean_loss = None;
    for leg in 0..=LEGS {
        if !cured.cure_over_all_routes() {
            break;
        }
        cured.guide = None;
        let score = cured.score();
        if score < best.0 {
            best = (score, cured.transport.shares());
        }
        if leg == LEGS || length.trials == 0 {
            break;
        }
        let loss = score[Step::Meters].saturating_sub(uncured[Step::Meters]);
        let mean_loss = mean_loss.get_or_insert(loss as f64 / cured.switches().len().max(1) as f64);
        let cooled = f64::from(leg) / f64::from(LEGS - 1);
        let heat = *mean_loss * FIRST_HEAT * (LAST_HEAT / FIRST_HEAT).powf(cooled);
        anneal(&mut cured, heat, length, &mut best);
    }
    best.1
}

/// One leg of the walk, on the routes that are known.
fn anneal(cured: &mut Cured, heat: f64, length: Length, best: &mut (Score, Vec<Share>)) {
    let work = |cured: &Cured| cured.transport.graph.network.work;
    let max_work = work(cured) + length.max_work / u64::from(LEGS);
    let mut current = cured.mark(cured.score());
    let mut switches = cured.switches();
    let trials = (length.trials as usize * switches.len()).div_ceil(LEGS as usize);
    for _ in 0..trials {
        if work(cured) >= max_work || Instant::now() >= cured.transport.deadline {
            return;
        }
        let Some(&switch) = cured.rng.choice(&switches) else {
            return;
        };
        let slack = (-heat * cured.rng.f64().ln()) as u64;
        let mut tolerated = current.score;
        tolerated[Step::Meters] = tolerated[Step::Meters].saturating_add(slack);
        let max_rise = match switch {
            Switch::Pair(_) => Cost::from(slack) * cured.transport.graph.tariff.meter,
            // A rebate that ends raises the cost, and not the meters.
            Switch::Batch(_) => Cost::MAX,
        };
        cured.transport.graph.network.rise = 0;
        cured.throw(switch);
        let score = cured.cure(max_rise).then(|| cured.score());
        if let Some(score) = score.filter(|&score| score <= tolerated) {
            if score < best.0 {
                *best = (score, cured.transport.shares());
            }
            current = cured.mark(score);
            switches = cured.switches();
        } else {
            cured.return_to(&current);
        }
    }
}
