//! The labels and the queue of Dijkstra's search. A new search resets only what the last reached.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::solver::index::{EdgeIx, Ix, IxVec, NodeIx};
use crate::solver::market::Cost;

/// The distance of a node that the search has not reached.
pub const UNREACHED: Cost = Cost::MAX;

/// A node at the distance at which it was reached.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Label {
    pub distance: Cost,
    /// Equal distances leave the queue in the order they came, which keeps paths short.
    arrival: u32,
    pub node: NodeIx,
}

pub struct Dijkstra {
    distances: IxVec<NodeIx, Cost>,
    via: IxVec<NodeIx, EdgeIx>,
    /// A node stands here once for each time that it came nearer.
    reached: Vec<NodeIx>,
    queue: BinaryHeap<Reverse<Label>>,
}

impl Dijkstra {
    pub fn new(nodes: usize) -> Self {
        Self {
            distances: IxVec::repeat(UNREACHED, nodes),
            via: IxVec::repeat(EdgeIx::NONE, nodes),
            reached: Vec::new(),
            queue: BinaryHeap::new(),
        }
    }

    pub fn restart(&mut self, start: NodeIx) {
        for node in self.reached.drain(..) {
            self.distances[node] = UNREACHED;
        }
        self.queue.clear();
        self.reach(start, 0, EdgeIx::NONE);
    }

    pub fn reach(&mut self, node: NodeIx, distance: Cost, via: EdgeIx) {
        self.distances[node] = distance;
        self.via[node] = via;
        self.queue.push(Reverse(Label {
            distance,
            arrival: self.reached.len() as u32,
            node,
        }));
        self.reached.push(node);
    }

    pub fn distance(&self, node: NodeIx) -> Cost {
        self.distances[node]
    }

    /// The edge by which the node was reached.
    pub fn via(&self, node: NodeIx) -> EdgeIx {
        self.via[node]
    }

    /// The nearest node not yet scanned, if it is nearer than `limit`.
    pub fn pop_nearest(&mut self, limit: Cost) -> Option<Label> {
        while let Some(Reverse(label)) = self.queue.pop() {
            if label.distance >= limit {
                break;
            }
            let is_current = label.distance == self.distances[label.node];
            if is_current {
                return Some(label);
            }
        }
        None
    }

    /// Gives up a reached node and its distance, each node once. Its [`via`](Self::via) stays.
    pub fn pop_reached(&mut self) -> Option<(NodeIx, Cost)> {
        while let Some(node) = self.reached.pop() {
            let distance = std::mem::replace(&mut self.distances[node], UNREACHED);
            if distance != UNREACHED {
                return Some((node, distance));
            }
        }
        None
    }
}
