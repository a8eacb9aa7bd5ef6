//! A min-cost flow on any graph, by shortest paths. It goes on from its prices after any change.
//!
//! `solver::lp::flow` cannot serve here: it has no limits on arcs, and no nodes between a student
//! and a seat.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::time::Instant;

pub type Cost = i128;
pub type Node = usize;
/// An arc of the residual graph. A forward arc is even, and its reverse is the next number.
pub type Arc = usize;

const UNREACHED: Cost = Cost::MAX;
/// A node with no more arcs than this is scanned as soon as it is reached, which spares the queue.
const FEW_ARCS: usize = 4;

/// All that solving changes, so that a copy of it undoes a trial.
#[derive(Clone, Default)]
pub struct FlowState {
    /// What it costs to go on from each node. No arc with room is cheaper than the prices say.
    prices: Vec<Cost>,
    /// What has come to each node and not gone on.
    surplus: Vec<i64>,
    /// For each residual arc.
    room: Vec<u32>,
    /// For each arc.
    costs: Vec<Cost>,
}

#[derive(Default)]
pub struct Network {
    pub state: FlowState,
    heads: Vec<u32>,
    leaving: Vec<Vec<u32>>,
    distances: Vec<Cost>,
    via: Vec<u32>,
    reached: Vec<Node>,
    at_once: Vec<Node>,
    queue: BinaryHeap<Reverse<(Cost, u32)>>,
    /// The arcs looked at so far: a clock that runs the same on every machine.
    pub work: u64,
    /// By how much the least cost that the prices prove has risen since this was last set.
    pub rise: Cost,
}

impl Network {
    pub fn add_node(&mut self, price: Cost) -> Node {
        self.state.prices.push(price);
        self.state.surplus.push(0);
        self.leaving.push(Vec::new());
        self.distances.push(UNREACHED);
        self.via.push(0);
        self.leaving.len() - 1
    }

    pub fn add_arc(&mut self, from: Node, to: Node, capacity: u32, cost: Cost) -> Arc {
        let arc = self.heads.len();
        self.heads.extend([to as u32, from as u32]);
        if capacity > 0 {
            self.leaving[from].push(arc as u32);
            self.leaving[to].push(arc as u32 + 1);
        }
        self.state.room.extend([capacity, 0]);
        self.state.costs.push(cost);
        self.set_cost(arc, cost);
        arc
    }

    /// Fills or empties the arc if the prices then call for it.
    pub fn set_cost(&mut self, arc: Arc, cost: Cost) {
        let before = std::mem::replace(&mut self.state.costs[arc / 2], cost);
        self.note_rise(cost - before, self.flow(arc).into());
        for residual in [arc, arc + 1] {
            if self.reduced_cost(residual) < 0 {
                self.note_rise(
                    self.reduced_cost(residual),
                    self.state.room[residual].into(),
                );
                self.send(residual, self.state.room[residual]);
            }
        }
    }

    fn note_rise(&mut self, each: Cost, students: i64) {
        self.rise = self
            .rise
            .saturating_add(each.saturating_mul(students.into()));
    }

    pub fn supply(&mut self, node: Node, amount: i64) {
        self.state.surplus[node] += amount;
    }

    pub fn send(&mut self, residual: Arc, amount: u32) {
        let (from, to) = (self.head(residual ^ 1), self.head(residual));
        self.state.room[residual] -= amount;
        self.state.room[residual ^ 1] += amount;
        self.state.surplus[from] -= i64::from(amount);
        self.state.surplus[to] += i64::from(amount);
    }

    pub fn price(&self, node: Node) -> Cost {
        self.state.prices[node]
    }

    pub fn flow(&self, arc: Arc) -> u32 {
        self.state.room[arc + 1]
    }

    #[inline]
    fn head(&self, residual: Arc) -> Node {
        self.heads[residual] as usize
    }

    #[inline]
    fn cost(&self, residual: Arc) -> Cost {
        let cost = self.state.costs[residual / 2];
        if residual.is_multiple_of(2) {
            cost
        } else {
            -cost
        }
    }

    /// What a residual arc costs beyond the difference of the prices at its ends.
    fn reduced_cost(&self, residual: Arc) -> Cost {
        self.cost(residual) + self.price(self.head(residual)) - self.price(self.head(residual ^ 1))
    }

    /// Sends every surplus to a node that lacks it. Returns whether that could be done in time,
    /// and before the `rise` passed `max_rise`.
    pub fn solve(&mut self, max_rise: Cost, deadline: Instant) -> bool {
        self.work += self.leaving.len() as u64;
        for node in (0..self.leaving.len()).rev() {
            while self.state.surplus[node] > 0 {
                match self.search(node) {
                    Some(end) if self.rise <= max_rise && Instant::now() < deadline => {
                        self.carry(node, end);
                    }
                    Some(_) | None => return false,
                }
            }
        }
        true
    }

    /// Finds the nearest node that lacks something, and raises prices until the way there is free.
    fn search(&mut self, start: Node) -> Option<Node> {
        let mut end = None;
        let mut length = UNREACHED;
        self.queue.clear();
        self.reach(start, 0, 0);
        while let Some(node) = self.next_to_scan(length) {
            // Its arcs' reduced costs all have its own price in them.
            let base = self.distances[node] - self.price(node);
            self.work += self.leaving[node].len() as u64;
            for at in 0..self.leaving[node].len() {
                let residual = self.leaving[node][at] as usize;
                if self.state.room[residual] == 0 {
                    continue;
                }
                let next = self.head(residual);
                let distance = base + self.cost(residual) + self.price(next);
                if distance < length && distance < self.distances[next] {
                    self.reach(next, distance, residual);
                    if self.state.surplus[next] < 0 {
                        end = Some(next);
                        length = distance;
                    }
                }
            }
        }
        while let Some(node) = self.reached.pop() {
            let distance = std::mem::replace(&mut self.distances[node], UNREACHED);
            if end.is_some() && distance < length {
                self.state.prices[node] += length - distance;
                self.note_rise(length - distance, self.state.surplus[node]);
            }
        }
        end
    }

    #[inline]
    fn reach(&mut self, node: Node, distance: Cost, residual: Arc) {
        self.distances[node] = distance;
        self.via[node] = residual as u32;
        self.reached.push(node);
        if self.leaving[node].len() <= FEW_ARCS {
            self.at_once.push(node);
        } else {
            self.queue.push(Reverse((distance, node as u32)));
        }
    }

    #[inline]
    fn next_to_scan(&mut self, limit: Cost) -> Option<Node> {
        if let Some(node) = self.at_once.pop() {
            return Some(node);
        }
        loop {
            let Reverse((distance, node)) = self.queue.pop()?;
            if distance >= limit {
                return None;
            }
            if distance == self.distances[node as usize] {
                return Some(node as usize);
            }
        }
    }

    /// Sends as much as it can along the way that the search found.
    fn carry(&mut self, start: Node, end: Node) {
        let mut amount = self.state.surplus[start].min(-self.state.surplus[end]);
        let mut node = end;
        while node != start {
            let residual = self.via[node] as usize;
            amount = amount.min(self.state.room[residual].into());
            node = self.head(residual ^ 1);
        }
        node = end;
        while node != start {
            let residual = self.via[node] as usize;
            self.send(residual, amount as u32);
            node = self.head(residual ^ 1);
        }
    }
}
