//! Large neighborhood search: branch and bound on a few cities, with the decisions that led to the
//! best plan held for all the others.

use std::time::Instant;

use fastrand::Rng;

use super::branch_and_bound::{Found, Search};
use super::pools::Pooled;
use crate::solver::index::{ArcIx, NodeIx};
use crate::solver::market::{Cost, taken};

/// A neighborhood has up to so many cities, and no more than about half of the part's.
const MAX_CITIES: usize = 7;
/// What one neighborhood gets, for each arc of the part.
const WORK_FOR_AN_ARC: u64 = 200;
/// It ends after this many neighborhoods in a row with no better plan, for each city.
const MAX_FRUITLESS: usize = 40;
/// The chance that a neighborhood starts from someone who has no seat, if anyone has none.
const CHANCE_OF_THE_UNSEATED: f64 = 0.5;

pub struct Neighborhoods<'m> {
    search: Search<'m>,
    rng: Rng,
    /// The search's work at which the present neighborhood is given up.
    until: u64,
    /// The best plan's cost when it began.
    cost_before: Cost,
    fruitless: usize,
}

impl<'m> Neighborhoods<'m> {
    pub fn new(pooled: &'m Pooled<'m>, start: &Found, seed: u64, deadline: Instant) -> Self {
        let mut search = Search::new(pooled, Cost::MAX, deadline);
        search.learn(start);
        Self {
            search,
            rng: Rng::with_seed(seed),
            until: 0,
            cost_before: Cost::MAX,
            fruitless: 0,
        }
    }

    pub fn best(&self) -> Option<&Found> {
        self.search.best()
    }

    pub fn learn(&mut self, found: &Found) {
        self.search.learn(found);
    }

    pub fn is_done(&self) -> bool {
        self.fruitless >= MAX_FRUITLESS * self.search.branching.slots_of.len()
    }

    /// Goes on for about this much work.
    pub fn run(&mut self, work: u64) {
        let end = self.search.work() + work;
        while self.search.work() < end && !self.is_done() {
            if self.search.is_done() || self.search.work() >= self.until {
                self.next_neighborhood();
            }
            self.search.run(self.until.min(end) - self.search.work());
        }
    }

    fn next_neighborhood(&mut self) {
        let Some(best) = self.search.best() else {
            return;
        };
        self.fruitless += 1;
        if best.cost < std::mem::replace(&mut self.cost_before, best.cost) {
            self.fruitless = 0;
        }
        let branching = &self.search.branching;
        let known = best.limits.clone();
        let mut limits = known.unwrap_or_else(|| branching.limits_of(&best.plan));
        for city in draw_cities(&self.search, best, &mut self.rng) {
            branching.release(&mut limits, city);
        }
        self.until = self.search.work() + WORK_FOR_AN_ARC * best.plan.len() as u64;
        self.search.restart(limits, self.rng.fork());
    }
}

/// The cities of someone who is turned away, and then cities that share students with those.
fn draw_cities(search: &Search, best: &Found, rng: &mut Rng) -> Vec<NodeIx> {
    let branching = &search.branching;
    let market = &branching.pooled.market;
    let mut turned_away: Vec<ArcIx> = taken(&best.plan).collect();
    turned_away.retain(|&arc| market.passed_over(arc).next().is_some());
    let is_unseated = |arc: &ArcIx| market.slots[*arc].is_nowhere();
    if turned_away.iter().any(is_unseated) && rng.f64() < CHANCE_OF_THE_UNSEATED {
        turned_away.retain(is_unseated);
    }

    let wanted = rng.usize(1..=MAX_CITIES.min(branching.slots_of.len().div_ceil(2)));
    let mut cities = Vec::new();
    let mut next_arc = rng.choice(turned_away);
    let mut listed = Vec::new();
    for _ in 0..wanted * wanted {
        let Some(arc) = next_arc else { break };
        listed.splice(.., market.slots_of(market.group_of(arc)));
        rng.shuffle(&mut listed);
        for slot in &listed {
            if let Some(place) = branching.pooled.places.get(slot.node)
                && !cities.contains(&place.city)
                && cities.len() < wanted
            {
                cities.push(place.city);
            }
        }
        let city = rng.choice(&cities);
        let slot = city.and_then(|&city| rng.choice(branching.slots_of[city].clone()));
        next_arc = slot.and_then(|slot| rng.choice(branching.arcs_at(slot)).copied());
    }
    cities
}
