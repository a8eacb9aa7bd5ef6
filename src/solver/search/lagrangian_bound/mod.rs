//! A bound that knows rule 5: each city keeps the rule by itself, and multipliers tie the cities
//! together.
//!
//! A city that sends a student on pays the multiplier of their next arc, and the next city earns it
//! if they come. In a real plan the multipliers cancel, so for any multipliers the cities' least
//! costs add up to a bound. The subgradient method moves each multiplier toward where as many come
//! as are sent.

mod city;
mod fixed_point;
mod passes;
mod tier_demand;

use self::city::RelaxedCity;
use self::fixed_point::{FixedCost, FixedPointScale, MAX_FIXED};
use self::passes::{Passes, Round};
use self::tier_demand::{CityResponse, Multipliers, TierDemand};
use super::branching::Branching;
use super::cutoff_places::CutoffPlaces;
use super::pools::Pooled;
use crate::solver::index::{ArcIx, Ix, IxRange, IxVec};
use crate::solver::lp::flow::Flow;
use crate::solver::market::{Cost, Market, Plan};

/// Classes are pooled into at most this many tiers, which only lets more plans in.
const MAX_TIERS: usize = 16;
/// The power of a class's place that gives its tier.
const TIER_SKEW: i32 = 6;
/// The work of a round for each arc: to price it, to decide on its students, and to move its
/// multiplier.
const WORK_FOR_AN_ARC: u64 = 2;
/// Its loops run straight through memory, and do this much in the time of one unit of a flow's.
const WORK_TO_A_UNIT: u64 = 4;

pub struct LagrangianBound<'m> {
    market: &'m Market,
    scale: FixedPointScale,
    cities: Vec<RelaxedCity>,
    /// A first arc's multiplier stays 0, and a last arc's stays its cost.
    multipliers: Multipliers,
    responses: IxVec<ArcIx, CityResponse>,
    passes: Passes,
    best: FixedCost,
}

impl<'m> LagrangianBound<'m> {
    /// Each group of the part takes one seat, or its exit. `plan` only sets the scale.
    pub fn new(pooled: &'m Pooled<'m>, plan: &Plan) -> Self {
        let market: &Market = &pooled.market;
        let scale = FixedPointScale::new(market, plan);
        let flow = Flow::solved(market);
        Self {
            market,
            cities: cities(pooled, &flow, &scale),
            multipliers: first_multipliers(market, &flow, &scale),
            scale,
            responses: market.per_arc(CityResponse::Absent),
            passes: Passes::default(),
            best: 0,
        }
    }

    /// No valid plan costs less.
    pub fn bound(&self) -> Cost {
        self.scale.least_cost(self.best)
    }

    pub fn is_done(&self) -> bool {
        self.passes.are_over()
    }

    fn work(&self) -> u64 {
        let work: u64 = self.cities.iter().map(|city| city.work).sum();
        work / WORK_TO_A_UNIT
    }

    /// Raises the bound for about this much work.
    pub fn run(&mut self, work: u64) {
        let until = self.work() + work;
        while self.work() < until && !self.is_done() {
            let round = self.passes.next_round();
            self.solve_cities(round);
            self.move_multipliers(round.step);
        }
    }

    fn solve_cities(&mut self, round: Round) {
        let mut total = 0;
        for city in &mut self.cities {
            total += city.solve(&self.multipliers, round, &mut self.responses);
        }
        if round.is_exact {
            self.best = self.best.max(total);
        }
    }

    fn move_multipliers(&mut self, step: FixedCost) {
        for group in self.market.groups.iter() {
            let mut sender = group.first_arc();
            for arc in IxRange::new(sender.next(), group.last_arc()) {
                let are_sent = self.responses[sender] == CityResponse::SentOn;
                let come = self.responses[arc] != CityResponse::Absent;
                let direction = FixedCost::from(are_sent) - FixedCost::from(come);
                let multiplier = self.multipliers[arc] + step * direction;
                self.multipliers[arc] = multiplier.clamp(0, MAX_FIXED);
                sender = arc;
            }
        }
    }
}

/// What the rest of each list costs at a solved flow's prices. These multipliers give the flow's
/// bound.
fn first_multipliers(market: &Market, flow: &Flow, scale: &FixedPointScale) -> Multipliers {
    let mut multipliers = market.per_arc(0);
    for group in market.groups.iter() {
        let mut least = Cost::MAX;
        for arc in group.arcs().skip(1).rev() {
            least = least.min(flow.priced(arc));
            multipliers[arc] = scale.fixed(least);
        }
    }
    multipliers
}

/// The pools that anyone lists. Each counts as a city here.
fn cities(pooled: &Pooled, flow: &Flow, scale: &FixedPointScale) -> Vec<RelaxedCity> {
    let market = &pooled.market;
    let mut classes: Vec<u32> = market.groups.iter().map(|group| group.class).collect();
    classes.dedup();
    let tiers = classes.len().min(MAX_TIERS);

    let branching = Branching::new(pooled);
    let places = CutoffPlaces::new(&branching);
    let mut demands = places.pool.map(|_| vec![TierDemand::default(); tiers]);
    for group in market.groups.iter() {
        let place = classes.partition_point(|&class| class < group.class);
        let tier = tier_of(place, classes.len(), tiers);
        for arc in IxRange::new(group.first_arc(), group.last_arc()) {
            let slot = branching.slot_of(arc);
            let has_a_right = branching.is_sure(slot);
            demands[places.of_slot[slot][0]][tier].add(market, arc, has_a_right, scale);
        }
    }

    let mut cities = Vec::new();
    for (city, slots) in places.of_pool.entries() {
        if !slots.is_empty() {
            let own = slots.iter().map(|&slot| std::mem::take(&mut demands[slot]));
            let price = scale.fixed(flow.price(city));
            cities.push(RelaxedCity::new(market.seats[city], price, own.collect()));
        }
    }
    cities
}

/// Cut-offs mostly lie among the last classes, so the tiers narrow toward those.
fn tier_of(place: usize, classes: usize, tiers: usize) -> usize {
    if classes == tiers {
        return place;
    }
    let share = place as f64 / classes as f64;
    (share.powi(TIER_SKEW) * tiers as f64) as usize
}
