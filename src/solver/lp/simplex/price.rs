//! Costs and prices in fixed point, with a perturbation that breaks ties.

use std::ops::{Add, Mul, Sub};

use crate::solver::index::{ArcIx, Ix};
use crate::solver::market::Cost;
use crate::support::hash::GOLDEN_FACTOR;

/// The parts into which a unit of cost is split. Prices are mostly halves and thirds, and so whole.
pub const SCALE: Cost = 720;
const NOISE_BITS: u32 = 24;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Price {
    pub scaled: Cost,
    /// Counts only between equal costs. Without it the method could circle among the many ties.
    pub noise: i64,
}

/// What an arc costs beyond its cost, in a unit that is smaller than any.
pub fn noise(arc: ArcIx) -> i32 {
    let hash = (arc.at() as u64 + 1).wrapping_mul(GOLDEN_FACTOR);
    let hash = (hash ^ hash >> 32).wrapping_mul(GOLDEN_FACTOR);
    (hash >> (u64::BITS - NOISE_BITS)) as i32
}

impl Price {
    pub const ZERO: Self = Self::new(0, 0);

    pub const fn new(cost: Cost, noise: i32) -> Self {
        Self {
            scaled: cost * SCALE,
            noise: noise as i64 * SCALE as i64,
        }
    }

    pub fn of_arc(cost: Cost, arc: ArcIx) -> Self {
        Self::new(cost, noise(arc))
    }

    /// Rounded down. `divisor` is positive.
    pub fn divided_by(self, divisor: i64) -> Self {
        if divisor == 1 {
            return self;
        }
        Self {
            scaled: self.scaled.div_euclid(divisor.into()),
            noise: self.noise.div_euclid(divisor),
        }
    }
}

impl Add for Price {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            scaled: self.scaled + other.scaled,
            noise: self.noise.wrapping_add(other.noise),
        }
    }
}

impl Sub for Price {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self {
            scaled: self.scaled - other.scaled,
            noise: self.noise.wrapping_sub(other.noise),
        }
    }
}

impl Mul<i64> for Price {
    type Output = Self;

    fn mul(self, factor: i64) -> Self {
        Self {
            scaled: self.scaled * Cost::from(factor),
            noise: self.noise.wrapping_mul(factor),
        }
    }
}
