//! Mutual pairs and small batches, which no flow can count: penalties that steer the flow off them.
//!
//! A mutual pair is ended by a fee on one of its two visits. A small batch is ended by a fee that
//! closes it, or by a rebate that fills it.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::Transport;
use super::network::{Cost, FlowState};
use crate::solver::nearest::score::{Criterion, SchoolPresence, Score};

/// A batch that stays small gets one remedy after the other, up to this many.
const MAX_ATTEMPTS: u8 = 4;

/// What is done about a batch's size.
#[derive(Clone, Copy, Default, PartialEq)]
enum Remedy {
    #[default]
    None,
    Close,
    Fill,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Penalty {
    /// Whether the batch is part of a visit that should not take place.
    is_shunned: bool,
    remedy: Remedy,
    /// How many remedies have been tried since a trial last chose one.
    attempts: u8,
}

/// One school's students in the centers of another.
#[derive(Clone, Default)]
struct Visit {
    batches: Vec<usize>,
    /// Whether students outside the layer make it.
    is_fixed: bool,
}

/// Something that a trial can change.
#[derive(Clone, Copy)]
pub enum Switch {
    Pair(usize),
    Batch(usize),
}

/// A moment to come back to, while no route is added.
pub struct Checkpoint {
    state: FlowState,
    penalties: Vec<Penalty>,
    pub score: Score,
}

/// A flow with its penalties.
pub struct Penalized<'l> {
    pub transport: Transport<'l>,
    /// For each batch.
    penalties: Vec<Penalty>,
    /// The two visits of each pair of schools that could host each other.
    pairs: Vec<[Visit; 2]>,
    pub rng: Rng,
    /// A plan for the whole subproblem, toward which new penalties lead.
    pub guide: Option<&'l SchoolPresence>,
}

impl<'l> Penalized<'l> {
    /// One with no penalties yet.
    pub fn new(transport: Transport<'l>, guide: Option<&'l SchoolPresence>, seed: u64) -> Self {
        let mut penalized = Self {
            transport,
            penalties: Vec::new(),
            pairs: Vec::new(),
            rng: Rng::with_seed(seed),
            guide,
        };
        penalized.take_in_routes();
        penalized
    }

    /// Learns of the batches that new routes have made.
    fn take_in_routes(&mut self) {
        let graph = &self.transport.graph;
        self.penalties
            .resize(graph.batches.len(), Penalty::default());
        let mut visits: BTreeMap<(u32, u32), Visit> = BTreeMap::new();
        for &visit in &graph.layer.others.visits {
            visits.entry(visit).or_default().is_fixed = true;
        }
        for (at, batch) in graph.batches.iter().enumerate() {
            if let Some(host) = graph.layer.subproblem.locations[batch.center as usize].host {
                let visit = visits.entry((batch.school, host)).or_default();
                visit.batches.push(at);
            }
        }
        self.pairs.clear();
        for (&(guest, host), there) in &visits {
            if guest < host
                && let Some(back) = visits.get(&(host, guest))
            {
                self.pairs.push([there.clone(), back.clone()]);
            }
        }
    }

    fn load(&self, batch: usize) -> u32 {
        let graph = &self.transport.graph;
        graph.load(&graph.batches[batch])
    }

    /// The students that the guide has in a batch, while there is one.
    fn in_guide(&self, batch: usize) -> Option<u32> {
        let batch = &self.transport.graph.batches[batch];
        Some(self.guide?.batch(batch.school, batch.center_shift))
    }

    /// A visit that is fixed counts as larger than any other.
    fn visitors(&self, visit: &Visit) -> u32 {
        if visit.is_fixed {
            return u32::MAX;
        }
        visit.batches.iter().map(|&batch| self.load(batch)).sum()
    }

    fn is_mutual(&self, pair: usize) -> bool {
        self.pairs[pair].iter().all(|it| self.visitors(it) > 0)
    }

    /// Which of a pair's visits is shunned.
    fn shunned(&self, pair: usize) -> Option<usize> {
        let is_shunned = |&batch: &usize| self.penalties[batch].is_shunned;
        let mut visits = self.pairs[pair].iter();
        visits.position(|visit| visit.batches.iter().any(is_shunned))
    }

    /// How full a batch is, if it is too small, from 0 to 1.
    fn smallness(&self, at: usize) -> Option<f64> {
        let graph = &self.transport.graph;
        let batch = &graph.batches[at];
        let least = graph.layer.subproblem.schools[batch.school as usize].least;
        if least <= 1 {
            return None;
        }
        let students = batch.others + graph.load(batch);
        (0 < students && students < least).then(|| f64::from(students) / f64::from(least))
    }

    /// It counts only what the layer can change, so it compares only with others of this layer.
    pub fn score(&self) -> Score {
        let mut score = self.transport.score();
        for batch in 0..self.transport.graph.batches.len() {
            score[Criterion::SmallBatches] += u64::from(self.smallness(batch).is_some());
        }
        let pairs = 0..self.pairs.len();
        score[Criterion::MutualPairs] = pairs.filter(|&pair| self.is_mutual(pair)).count() as u64;
        score
    }

    /// Returns whether that changed anything.
    fn apply(&mut self, batch: usize, penalty: Penalty) -> bool {
        if std::mem::replace(&mut self.penalties[batch], penalty) == penalty {
            return false;
        }
        let graph = &mut self.transport.graph;
        let scale = graph.scale;
        let fee = if penalty.is_shunned { scale.visit } else { 0 };
        match penalty.remedy {
            Remedy::None => graph.charge(batch, fee, 0),
            Remedy::Close => graph.charge(batch, fee + scale.small_batch, 0),
            Remedy::Fill => graph.charge(batch, fee, scale.small_batch),
        }
        true
    }

    /// Shuns one visit of a pair and frees the other. Returns whether that changed anything.
    fn shun(&mut self, pair: usize, shunned: usize) -> bool {
        let mut has_changed = false;
        for side in 0..2 {
            for at in 0..self.pairs[pair][side].batches.len() {
                let batch = self.pairs[pair][side].batches[at];
                let penalty = Penalty {
                    is_shunned: side == shunned,
                    ..self.penalties[batch]
                };
                has_changed |= self.apply(batch, penalty);
            }
        }
        has_changed
    }

    fn treat(&mut self, batch: usize, remedy: Remedy, attempts: u8) -> bool {
        let is_shunned = self.penalties[batch].is_shunned;
        self.apply(
            batch,
            Penalty {
                is_shunned,
                remedy,
                attempts,
            },
        )
    }

    /// Gives a penalty to each mutual pair that has none, or else a new remedy to each small batch.
    /// Returns whether there was any.
    fn add_penalties(&mut self) -> bool {
        // A penalty moves students at once, so all are chosen before the first is applied.
        let mut to_shun = Vec::new();
        for pair in (0..self.pairs.len()).filter(|&pair| self.is_mutual(pair)) {
            let size = |visit: &Visit| {
                let in_guide = visit.batches.iter().filter_map(|&it| self.in_guide(it));
                (visit.is_fixed, in_guide.sum::<u32>(), self.visitors(visit))
            };
            let [there, back] = &self.pairs[pair];
            let smaller = usize::from(size(back) < size(there));
            to_shun.push((pair, self.shunned(pair).unwrap_or(smaller)));
        }
        let mut has_changed = false;
        for (pair, side) in to_shun {
            has_changed |= self.shun(pair, side);
        }
        if has_changed {
            return true;
        }
        let mut to_treat = Vec::new();
        for batch in 0..self.penalties.len() {
            if self.penalties[batch].attempts < MAX_ATTEMPTS
                && let Some(fullness) = self.smallness(batch)
            {
                to_treat.push((batch, fullness));
            }
        }
        // Two halves of one school would otherwise both close, or both fill.
        let mut schools_treated = foldhash::HashSet::default();
        to_treat.sort_by(|(_, one), (_, other)| one.total_cmp(other));
        for (at, fullness) in to_treat {
            let batch = &self.transport.graph.batches[at];
            if schools_treated.insert(batch.school) {
                let Penalty {
                    remedy, attempts, ..
                } = self.penalties[at];
                let fills = match (remedy, self.in_guide(at)) {
                    (Remedy::Close, _) => true,
                    (Remedy::Fill, _) => false,
                    (Remedy::None, Some(students)) => students > 0,
                    (Remedy::None, None) => batch.others > 0 || self.rng.f64() < fullness,
                };
                let remedy = if fills { Remedy::Fill } else { Remedy::Close };
                has_changed |= self.treat(at, remedy, attempts + 1);
            }
        }
        has_changed
    }

    /// Returns whether that was done in time.
    pub fn settle_over_all_routes(&mut self) -> bool {
        while self.transport.solve() {
            self.take_in_routes();
            if !self.add_penalties() {
                return true;
            }
            self.settle(Cost::MAX);
        }
        false
    }

    /// The same, on the routes that are known. It gives up once the cost must rise by more than
    /// `max_rise`.
    pub fn settle(&mut self, max_rise: Cost) -> bool {
        while self
            .transport
            .graph
            .network
            .solve(max_rise, self.transport.deadline)
        {
            if !self.add_penalties() {
                return true;
            }
        }
        false
    }

    pub fn switches(&self) -> Vec<Switch> {
        let mut switches = Vec::new();
        for pair in 0..self.pairs.len() {
            if self.shunned(pair).is_some() {
                switches.push(Switch::Pair(pair));
            }
        }
        for (batch, penalty) in self.penalties.iter().enumerate() {
            if penalty.remedy != Remedy::None {
                switches.push(Switch::Batch(batch));
            }
        }
        switches
    }

    pub fn throw(&mut self, switch: Switch) {
        match switch {
            Switch::Pair(pair) => {
                let other = usize::from(self.shunned(pair) == Some(0));
                self.shun(pair, other);
            }
            Switch::Batch(batch) => {
                let remedy = match self.penalties[batch].remedy {
                    Remedy::Fill if self.rng.bool() => Remedy::Close,
                    Remedy::Close if self.rng.u8(..4) == 0 => Remedy::Fill,
                    Remedy::None | Remedy::Close | Remedy::Fill => Remedy::None,
                };
                self.treat(batch, remedy, 0);
            }
        }
    }

    pub fn mark(&self, score: Score) -> Checkpoint {
        Checkpoint {
            state: self.transport.graph.network.state.clone(),
            penalties: self.penalties.clone(),
            score,
        }
    }

    pub fn return_to(&mut self, mark: &Checkpoint) {
        let network = &mut self.transport.graph.network;
        network.state.clone_from(&mark.state);
        self.penalties.clone_from(&mark.penalties);
    }
}
