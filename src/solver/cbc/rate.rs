//! Whole costs for a center and for a point of penalty that order plans exactly as `alpha` does.
//!
//! Two plans differ by at most so many centers and so much penalty, so only fractions of that size
//! can be ties. The simplest fraction on the same side of all of them as `alpha` is found in the
//! Stern-Brocot tree. With it, objectives differ by 1 or more, far above CBC's tolerances.

use std::cmp::Ordering;

/// An `alpha` this close to a fraction is that fraction, as 0.3 is 3/10 although no `f64` is.
pub const ALPHA_TOLERANCE: f64 = 1e-12;

/// Centers over penalty, both whole: an `alpha` at which the two are worth the same.
#[derive(Clone, Copy, Debug)]
struct Fraction {
    centers: f64,
    penalty: f64,
}

impl Fraction {
    const ZERO: Self = Self {
        centers: 0.0,
        penalty: 1.0,
    };
    const INFINITY: Self = Self {
        centers: 1.0,
        penalty: 0.0,
    };

    /// The mediant with `other`, taken `times` times over.
    fn toward(self, other: Self, times: f64) -> Self {
        Self {
            centers: self.centers + times * other.centers,
            penalty: self.penalty + times * other.penalty,
        }
    }

    fn compare_to(self, alpha: f64) -> Ordering {
        let excess = self.centers - alpha * self.penalty;
        let tolerance = ALPHA_TOLERANCE * self.centers;
        if excess > tolerance {
            Ordering::Greater
        } else if excess < -tolerance {
            Ordering::Less
        } else {
            Ordering::Equal
        }
    }
}

/// The objective in CBC's units.
#[derive(Clone, Copy, Debug)]
pub struct Rate {
    /// The cost of a center.
    pub center: f64,
    /// The cost of a point of penalty.
    pub penalty: f64,
    alpha: f64,
    max_centers: f64,
    max_penalty: f64,
}

impl Rate {
    pub const CENTERS_ONLY: Self = Self {
        center: 1.0,
        penalty: 0.0,
        alpha: 0.0,
        max_centers: 0.0,
        max_penalty: 0.0,
    };

    pub const PENALTY_ONLY: Self = Self {
        center: 0.0,
        penalty: 1.0,
        ..Self::CENTERS_ONLY
    };

    /// For plans that differ by at most `max_centers` and `max_penalty`.
    pub fn new(alpha: f64, max_centers: f64, max_penalty: f64) -> Self {
        let can_tie =
            |fraction: Fraction| fraction.centers <= max_centers && fraction.penalty <= max_penalty;
        // Goes as far toward `other` as it can on its side of alpha. One mediant at a time could
        // take as long as the penalty is large, so it takes them in powers of two.
        let approach = |mut end: Fraction, other: Fraction, side: Ordering| {
            for bits in (0..=f64::MANTISSA_DIGITS).rev() {
                let closer = end.toward(other, (1u64 << bits) as f64);
                if can_tie(closer) && closer.compare_to(alpha) == side {
                    end = closer;
                }
            }
            end
        };

        let mut below = Fraction::ZERO;
        let mut above = Fraction::INFINITY;
        let simplest = loop {
            let mediant = below.toward(above, 1.0);
            if !can_tie(mediant) {
                break mediant;
            }
            match mediant.compare_to(alpha) {
                Ordering::Less => below = approach(below, above, Ordering::Less),
                Ordering::Greater => above = approach(above, below, Ordering::Greater),
                Ordering::Equal => break mediant,
            }
        };
        Self {
            center: simplest.penalty,
            penalty: simplest.centers,
            alpha,
            max_centers,
            max_penalty,
        }
    }

    /// The most that the true objective falls where this one falls by `units`.
    pub fn fall(&self, units: f64) -> f64 {
        let mismatch = (self.alpha * self.center - self.penalty).abs();
        let by_centers = (units + mismatch * self.max_penalty) / self.center;
        if self.penalty == 0.0 {
            return by_centers;
        }
        let by_penalty = (units * self.alpha + mismatch * self.max_centers) / self.penalty;
        by_centers.min(by_penalty)
    }
}

#[cfg(test)]
mod tests {
    use super::Rate;

    const MAX_CENTERS: i32 = 7;
    const MAX_PENALTY: i32 = 120;

    /// The rates of some awkward alphas, and of random ones from 0.0025 to 7.4.
    fn rates() -> Vec<Rate> {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut alphas = vec![1e-300, 1e-9, 0.01, 0.3, 1.0, 60.0, 1e15];
        alphas.extend([1.0 / 3.0, 0.333_333_33]);
        alphas.extend((0..200).map(|_| (8.0 * rng.f64() - 6.0).exp()));
        let rate = |alpha| Rate::new(alpha, MAX_CENTERS.into(), MAX_PENALTY.into());
        alphas.into_iter().map(rate).collect()
    }

    /// How the objective changes from one plan to another.
    struct Exchange {
        by_alpha: f64,
        by_rate: f64,
    }

    fn exchanges(rate: Rate) -> Vec<Exchange> {
        let mut exchanges = Vec::new();
        for centers in (-MAX_CENTERS..=MAX_CENTERS).map(f64::from) {
            for penalty in (-MAX_PENALTY..=MAX_PENALTY).map(f64::from) {
                let mut by_alpha = centers + rate.alpha * penalty;
                let is_rounding_error = by_alpha.abs() < 1e-14 * centers.abs();
                if is_rounding_error {
                    by_alpha = 0.0;
                }
                let by_rate = rate.center * centers + rate.penalty * penalty;
                exchanges.push(Exchange { by_alpha, by_rate });
            }
        }
        exchanges
    }

    #[test]
    fn costs_stay_within_the_mediant_of_two_ties() {
        for rate in rates() {
            assert!(rate.penalty <= f64::from(2 * MAX_CENTERS), "{rate:?}");
            assert!(rate.center <= f64::from(2 * MAX_PENALTY), "{rate:?}");
        }
    }

    #[test]
    fn every_exchange_keeps_its_sign() {
        for rate in rates() {
            for Exchange { by_alpha, by_rate } in exchanges(rate) {
                let sign = by_alpha.partial_cmp(&0.0);
                assert_eq!(by_rate.partial_cmp(&0.0), sign, "{rate:?}");
            }
        }
    }

    #[test]
    fn no_exchange_is_worth_more_than_its_fall() {
        for rate in rates() {
            for Exchange { by_alpha, by_rate } in exchanges(rate) {
                if by_rate >= 0.0 {
                    assert!(by_alpha <= rate.fall(by_rate) * (1.0 + 1e-9), "{rate:?}");
                }
            }
        }
    }
}
