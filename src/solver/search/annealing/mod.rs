//! Better plans for a part whose proof is out of reach: simulated annealing on its cut-offs.

mod clearing;
mod cutoffs;
mod nudge;

use fastrand::Rng;

use self::clearing::Clearing;
use self::cutoffs::Cutoffs;
use super::branch_and_bound::Found;
use super::pools::Pooled;
use crate::solver::index::NodeIx;
use crate::solver::market::{Cost, Market};

/// The steps of the first cooling, for each city. Each later cooling is longer by half.
const STEPS_FOR_A_CITY: u64 = 20;
/// It ends after this many coolings in a row with no better plan.
const MAX_FRUITLESS_COOLINGS: u32 = 8;
/// The chance that a step goes on to nudge one more cut-off.
const CHANCE_OF_ANOTHER: f64 = 0.3;

#[derive(Clone)]
struct State {
    cutoffs: Cutoffs,
    cost: Cost,
    /// The pools that are full or have a cap. No other's cut-offs matter.
    contested: Vec<NodeIx>,
}

impl State {
    fn cleared(clearing: &mut Clearing, mut cutoffs: Cutoffs) -> Self {
        let cost = clearing.clear(&mut cutoffs);
        Self {
            contested: clearing.contested_pools(&cutoffs),
            cutoffs,
            cost,
        }
    }
}

pub struct Annealing<'m> {
    market: &'m Market,
    clearing: Clearing<'m>,
    rng: Rng,
    /// The most that a cooling's first step may add, as a share of a contested pool's cost.
    heat: f64,
    here: State,
    best: State,
    /// A state's solution may split students, so this can cost more than the best state.
    found: Found,
    /// The steps taken in this cooling.
    steps: u64,
    cooling_length: u64,
    fruitless_coolings: u32,
}

impl<'m> Annealing<'m> {
    pub fn new(pooled: &'m Pooled<'m>, start: &Found, heat: f64) -> Self {
        let mut clearing = Clearing::new(pooled);
        let cutoffs = clearing.cutoffs_of(&start.plan);
        let here = State::cleared(&mut clearing, cutoffs);
        let mut annealing = Self {
            market: &pooled.market,
            rng: Rng::with_seed(heat.to_bits()),
            heat,
            best: here.clone(),
            found: start.clone(),
            steps: 0,
            cooling_length: STEPS_FOR_A_CITY * pooled.cities.len() as u64,
            fruitless_coolings: 0,
            here: here.clone(),
            clearing,
        };
        annealing.keep(here);
        annealing
    }

    pub fn best(&self) -> &Found {
        &self.found
    }

    pub fn is_done(&self) -> bool {
        self.best.contested.is_empty() || self.fruitless_coolings == MAX_FRUITLESS_COOLINGS
    }

    /// Takes a plan as the start of the next cooling, if it is the best yet.
    pub fn learn(&mut self, found: &Found) {
        if found.cost < self.found.cost {
            self.found = found.clone();
            let cutoffs = self.clearing.cutoffs_of(&found.plan);
            let state = State::cleared(&mut self.clearing, cutoffs);
            if state.cost < self.best.cost {
                self.keep(state);
            }
        }
    }

    /// `state` is the one that was cleared last.
    fn keep(&mut self, state: State) {
        if state.cost < self.found.cost
            && let Some(plan) = self.clearing.lp.whole_plan()
            && let cost = self.market.total(&plan)
            && cost < self.found.cost
        {
            let limits = None;
            self.found = Found { plan, cost, limits };
        }
        self.best = state;
        self.fruitless_coolings = 0;
    }

    /// Goes on for about this much work.
    pub fn run(&mut self, work: u64) {
        let until = self.clearing.work() + work;
        while self.clearing.work() < until && !self.is_done() {
            if self.steps < self.cooling_length && !self.here.contested.is_empty() {
                self.step();
            } else {
                self.reheat();
            }
        }
    }

    fn reheat(&mut self) {
        self.steps = 0;
        self.cooling_length += self.cooling_length / 2;
        self.fruitless_coolings += 1;
        self.here = self.best.clone();
    }

    fn step(&mut self) {
        let mut cutoffs = self.here.cutoffs.clone();
        loop {
            let pool = self.here.contested[self.rng.usize(..self.here.contested.len())];
            nudge::pool(&mut cutoffs, pool, &self.clearing.places, &mut self.rng);
            if self.rng.f64() >= CHANCE_OF_ANOTHER {
                break;
            }
        }
        let there = State::cleared(&mut self.clearing, cutoffs);
        self.steps += 1;
        if there.cost < self.best.cost {
            self.keep(there.clone());
        }
        if there.cost <= self.here.cost + self.tolerance() {
            self.here = there;
        }
    }

    /// How much worse a plan this step takes. It falls to nothing as the cooling ends.
    fn tolerance(&mut self) -> Cost {
        let left = 1.0 - self.steps as f64 / self.cooling_length as f64;
        let pool_cost = self.best.cost as f64 / self.best.contested.len().max(1) as f64;
        (self.heat * pool_cost * left * left * self.rng.f64()) as Cost
    }
}
