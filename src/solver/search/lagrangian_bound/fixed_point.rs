//! Costs in fixed point, so that the bound is exact and its sums are quick.

use crate::solver::market::{Cost, Market, Plan, round_up, taken};

pub type FixedCost = i64;

/// What a typical student costs.
pub const TYPICAL: FixedCost = 1 << 20;
/// No cost, multiplier or price is more. Times the most students, that is far from overflow.
pub const MAX_FIXED: FixedCost = 1 << 30;

/// Turns costs into fixed and back, so that a bound stays one.
pub struct FixedPointScale {
    /// The cost that [`TYPICAL`] stands for.
    typical: Cost,
    /// No plan's penalty is higher.
    worst_penalty: Cost,
}

impl FixedPointScale {
    /// The typical student is one of those who make up most of `plan`'s cost.
    pub fn new(market: &Market, plan: &Plan) -> Self {
        let mut total = 0.0;
        let mut squares = 0.0;
        for arc in taken(plan) {
            let cost = market.cost(arc) as f64;
            total += cost * f64::from(plan[arc]);
            squares += cost * cost * f64::from(plan[arc]);
        }
        let typical = squares / total.max(1.0);
        Self {
            typical: (typical as Cost).max(1),
            worst_penalty: market.worst_penalty(),
        }
    }

    /// Rounded down, and no more than [`MAX_FIXED`].
    pub fn fixed(&self, cost: Cost) -> FixedCost {
        let fixed = cost * Cost::from(TYPICAL) / self.typical;
        fixed.min(MAX_FIXED.into()) as FixedCost
    }

    /// The least cost of a plan that comes to `fixed` or more.
    pub fn least_cost(&self, fixed: FixedCost) -> Cost {
        let typical = Cost::from(TYPICAL);
        let fixed = Cost::from(fixed.max(0));
        // In two parts, since the whole product could overflow.
        let fraction = (fixed % typical * self.typical + typical - 1) / typical;
        let cost = fixed / typical * self.typical + fraction;
        round_up(cost, self.worst_penalty)
    }
}
