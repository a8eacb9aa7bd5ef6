//! Raises the Lagrangian bound by the subgradient method, with momentum and Polyak's step size.

use super::lagrangian::{Lagrangian, Multipliers};
use crate::solver::incumbent::Incumbent;
use crate::solver::index::{IxVec, NodeIx};
use crate::solver::lp::flow::Flow;
use crate::solver::market::UNSEATED;

const MAX_ROUNDS: usize = 400;
/// Rounds times arcs.
const MAX_WORK: usize = 400_000_000;
/// The share by which a bound is lowered, to cover the rounding errors in its sum.
const ROUNDING_MARGIN: f64 = 1e-9;

/// The shares of the last direction and of the new subgradient in the next direction. Centers
/// open and close whole, so the subgradient alone would zigzag.
const MOMENTUM: f64 = 0.7;
const SUBGRADIENT_SHARE: f64 = 0.3;
/// Polyak's step size assumes that the bound can reach its target. It seldom can, so a step is
/// only this share of it at first.
const FIRST_STEP_SCALE: f64 = 0.5;
/// The scale shrinks by this factor once in so many rounds that bring no higher bound.
const STEP_DECAY: f64 = 0.7;
const ROUNDS_PER_DECAY: usize = 8;
/// A step aims at no more than this many times the best bound's gap, so that one poor round
/// cannot throw the multipliers far.
const MAX_GAP_RATIO: f64 = 2.0;

/// Bounds the objective, where the best plan seats everyone. `relaxed` is the market's solved flow.
pub fn raise(incumbent: &mut Incumbent, relaxed: &Flow) {
    let best = incumbent.measures();
    if best.unallotted > 0 {
        return;
    }
    let alpha = incumbent.alpha;
    let market = &incumbent.model.market;
    let mut lagrangian = Lagrangian::new(incumbent.model, alpha);
    // The flow's prices would be the best multipliers if centers cost nothing.
    let multiplier = |city: NodeIx| alpha * (relaxed.price(city) % UNSEATED) as f64;
    let mut ascent = Ascent::new(
        market.nodes().map(multiplier).collect(),
        best.objective(alpha),
    );

    for _ in 0..MAX_ROUNDS.min(MAX_WORK / market.arc_count()) {
        let dual = lagrangian.solve(&ascent.multipliers);
        ascent.record(dual.bound);
        incumbent.bound_objective(ascent.highest - ROUNDING_MARGIN * ascent.highest.abs());
        ascent.turn(&dual.subgradient);
        let Some(step_size) = ascent.polyak_step_size(dual.bound) else {
            return;
        };
        if incumbent.is_late() {
            return;
        }
        ascent.advance(step_size);
    }
}

/// The state of the subgradient method.
struct Ascent {
    multipliers: Multipliers,
    direction: IxVec<NodeIx, f64>,
    /// The best plan's objective, which no bound passes.
    target: f64,
    /// The best bound so far, and the rounds since it rose.
    highest: f64,
    stalled_rounds: usize,
    step_scale: f64,
}

impl Ascent {
    fn new(multipliers: Multipliers, target: f64) -> Self {
        Self {
            direction: multipliers.map(|_| 0.0),
            multipliers,
            target,
            highest: f64::NEG_INFINITY,
            stalled_rounds: 0,
            step_scale: FIRST_STEP_SCALE,
        }
    }

    /// Notes a round's bound, and shortens the steps if bounds have stopped rising.
    fn record(&mut self, bound: f64) {
        if bound > self.highest {
            self.highest = bound;
            self.stalled_rounds = 0;
            return;
        }
        self.stalled_rounds += 1;
        if (self.stalled_rounds + 1).is_multiple_of(ROUNDS_PER_DECAY) {
            self.step_scale *= STEP_DECAY;
        }
    }

    /// Blends a subgradient into the direction.
    fn turn(&mut self, subgradient: &IxVec<NodeIx, f64>) {
        for (city, &multiplier) in self.multipliers.entries() {
            let mut slope = subgradient[city];
            if multiplier <= 0.0 {
                // This multiplier can fall no further.
                slope = slope.max(0.0);
            }
            self.direction[city] = MOMENTUM * self.direction[city] + SUBGRADIENT_SHARE * slope;
        }
    }

    /// The gap to the target over the direction's squared length. `None` if there is no direction.
    fn polyak_step_size(&self, bound: f64) -> Option<f64> {
        let squared_length: f64 = self.direction.iter().map(|slope| slope * slope).sum();
        if squared_length == 0.0 {
            return None;
        }
        let gap = (self.target - bound).min(MAX_GAP_RATIO * (self.target - self.highest));
        // A direction is only that share of a subgradient at first, which would lengthen the step.
        Some(SUBGRADIENT_SHARE * self.step_scale * gap / squared_length)
    }

    /// Moves the multipliers along the direction, but none below 0.
    fn advance(&mut self, step_size: f64) {
        for (multiplier, slope) in self.multipliers.iter_mut().zip(self.direction.iter()) {
            *multiplier = (*multiplier + step_size * slope).max(0.0);
        }
    }
}
