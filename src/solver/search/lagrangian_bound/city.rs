//! One city by itself: the cut-offs and the students that cost it least at today's multipliers.

use std::cmp::Ordering;

use super::fixed_point::{FixedCost, MAX_FIXED};
use super::passes::Round;
use super::tier_demand::{CityResponse, CostTally, Multipliers, Stance, TierDemand};
use crate::solver::index::{ArcIx, IxVec};

/// A price moves by this many steps where the load is twice the seats or none, and never by more.
const STEPS_OF_A_PRICE: FixedCost = 10;
/// Sets how long a dear cut-off is skipped. In one round, its cost nears that of the best by about
/// one step of the multipliers for each of this many seats.
const SEATS_TO_CATCH_UP: FixedCost = 3;
const MAX_REST: FixedCost = 30;

/// One cut-off for the city's best rank.
struct Scenario {
    /// The Lagrange multiplier that keeps the city's seats.
    price: FixedCost,
    /// The rounds for which it is skipped, since it was far from the best.
    rest: FixedCost,
}

/// The best that a city can do in one scenario.
struct Policy {
    /// With the price of the seats taken off again.
    cost: FixedCost,
    load: FixedCost,
    /// The tier of each rank's cut-off.
    cutoffs: Vec<usize>,
}

pub struct RelaxedCity {
    seats: FixedCost,
    /// By rank, and then by tier.
    demands: Vec<Vec<TierDemand>>,
    /// By the tier of their cut-off.
    scenarios: Vec<Scenario>,
    /// The work done so far.
    pub work: u64,
}

impl RelaxedCity {
    /// `demands` has at least one rank.
    pub fn new(seats: u32, price: FixedCost, demands: Vec<Vec<TierDemand>>) -> Self {
        let students: FixedCost = demands.iter().flatten().map(|demand| demand.students).sum();
        let seats = students.min(seats.into());
        let mut scenarios = Vec::new();
        let mut owed_a_seat = 0;
        for demand in &demands[0] {
            if owed_a_seat > seats {
                break;
            }
            owed_a_seat += demand.insistent;
            scenarios.push(Scenario { price, rest: 0 });
        }
        Self {
            seats,
            demands,
            scenarios,
            work: 0,
        }
    }

    /// Returns the city's least cost, and records what it does with the students of each arc.
    pub fn solve(
        &mut self,
        multipliers: &Multipliers,
        round: Round,
        responses: &mut IxVec<ArcIx, CityResponse>,
    ) -> FixedCost {
        for demand in self.demands.iter_mut().flatten() {
            demand.set_multipliers(multipliers);
            self.work += super::WORK_FOR_AN_ARC * demand.arc_count();
        }
        let mut policies = Vec::new();
        for tier in 0..self.scenarios.len() {
            if self.scenarios[tier].rest > 0 && !round.is_exact {
                self.scenarios[tier].rest -= 1;
            } else {
                policies.push(self.policy(tier));
            }
        }
        // The best of the last round is never skipped, so there is one.
        let Some(best) = policies.iter().min_by_key(|policy| policy.cost) else {
            return 0;
        };
        self.respond(best, responses);

        let catching_up = (round.step * self.seats / SEATS_TO_CATCH_UP).max(1);
        for policy in &policies {
            self.reprice(policy, round.step);
            let rounds_behind = (policy.cost - best.cost) / catching_up;
            self.scenarios[policy.cutoffs[0]].rest = rounds_behind.min(MAX_REST);
        }
        best.cost
    }

    /// Chooses the worse ranks' cut-offs, which never rise, for the scenario of tier `top`.
    fn policy(&mut self, top: usize) -> Policy {
        let price = self.scenarios[top].price;
        // For each rank and cut-off, the least that this rank and the worse ones cost.
        let mut table = vec![Vec::new(); self.demands.len()];
        let mut worse_ranks = vec![CostTally::default(); top + 1];
        for (demands, row) in self.demands.iter().zip(&mut table).rev() {
            let mut before = CostTally::default();
            let mut beyond: FixedCost = demands.iter().map(|demand| demand.beyond).sum();
            let mut least_worse = worse_ranks[0];
            for (demand, &worse) in demands.iter().zip(&worse_ranks) {
                let tallies = demand.tallies(price);
                self.work += 1 + demand.arc_count();
                beyond -= demand.beyond;
                least_worse = least_worse.min(worse);
                let mut tally = before.plus(tallies.at).plus(least_worse);
                tally.cost += beyond;
                row.push(tally);
                before = before.plus(tallies.before);
            }
            worse_ranks.clone_from(row);
        }

        let mut cutoffs = vec![top];
        let mut cutoff = top;
        for row in &table[1..] {
            cutoff = (0..=cutoff).min_by_key(|&tier| row[tier]).unwrap_or(0);
            cutoffs.push(cutoff);
        }
        let tally = table[0][top];
        Policy {
            cost: tally.cost - price * self.seats,
            load: tally.load,
            cutoffs,
        }
    }

    fn reprice(&mut self, policy: &Policy, step: FixedCost) {
        let seats = self.seats.max(1);
        let excess = (policy.load - self.seats).min(seats);
        let price = &mut self.scenarios[policy.cutoffs[0]].price;
        *price += STEPS_OF_A_PRICE * step * excess / seats;
        *price = (*price).clamp(0, MAX_FIXED);
    }

    fn respond(&self, policy: &Policy, responses: &mut IxVec<ArcIx, CityResponse>) {
        let price = self.scenarios[policy.cutoffs[0]].price;
        for (demands, cutoff) in self.demands.iter().zip(&policy.cutoffs) {
            for (tier, demand) in demands.iter().enumerate() {
                let stance = match tier.cmp(cutoff) {
                    Ordering::Less => Stance::Before,
                    Ordering::Equal => Stance::At,
                    Ordering::Greater => Stance::Beyond,
                };
                demand.respond(stance, price, responses);
            }
        }
    }
}
