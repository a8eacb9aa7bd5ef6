//! The steps of the subgradient method, in a few passes.
//!
//! A short pass with small steps suits a large part, whose first multipliers are nearly right. Each
//! later pass is longer and bolder, and reaches multipliers that lie farther from those.

use super::fixed_point::{FixedCost, TYPICAL};

const PASSES: u32 = 5;
const FIRST_ROUNDS: u64 = 384;
const FIRST_STEP: FixedCost = TYPICAL / 32;
const MAX_STEP: FixedCost = TYPICAL / 4;
/// What a pass's first step is times that of the pass before.
const BOLDNESS: FixedCost = 4;
/// A pass's step halves this many times.
const HALVINGS: u64 = 8;
const ROUNDS_TO_A_BOUND: u64 = 16;

#[derive(Clone, Copy)]
pub struct Round {
    /// How far a multiplier moves.
    pub step: FixedCost,
    /// Whether every city tries every cut-off. Only then do their costs add up to a bound.
    pub is_exact: bool,
}

#[derive(Default)]
pub struct Passes {
    pass: u32,
    /// The rounds of this pass that are over.
    rounds: u64,
}

impl Passes {
    pub fn are_over(&self) -> bool {
        self.pass == PASSES
    }

    pub fn next_round(&mut self) -> Round {
        let length = FIRST_ROUNDS << self.pass;
        let first_step = MAX_STEP.min(FIRST_STEP * BOLDNESS.pow(self.pass));
        let step = first_step >> (self.rounds * HALVINGS / length);
        self.rounds += 1;
        let is_exact = self.rounds.is_multiple_of(ROUNDS_TO_A_BOUND);
        if self.rounds == length {
            self.pass += 1;
            self.rounds = 0;
        }
        Round { step, is_exact }
    }
}
