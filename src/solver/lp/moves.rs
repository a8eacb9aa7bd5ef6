//! The graph of nodes: for each pair, the students who could move between them, cheapest first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::solver::index::{ArcIx, EdgeIx, IxVec, NodeIx};
use crate::solver::market::Cost;

/// Past this many moves for each arc, most are stale, and it pays to start the heaps anew.
const MAX_MOVES_PER_ARC: usize = 8;
/// Spares a small market from starting anew at every solve.
const SPARE_MOVES: usize = 4096;

/// From one arc of a group to another.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Move {
    /// What the move adds to the cost, for each student.
    pub extra: Cost,
    /// Orders the moves that add the same.
    pub noise: i32,
    pub from: ArcIx,
    pub to: ArcIx,
}

/// All the moves from one node to another.
pub struct Edge {
    pub from: NodeIx,
    pub to: NodeIx,
    moves: BinaryHeap<Reverse<Move>>,
}

pub struct Moves {
    pub edges: IxVec<EdgeIx, Edge>,
    pub leaving: IxVec<NodeIx, Vec<EdgeIx>>,
    pub entering: IxVec<NodeIx, Vec<EdgeIx>>,
    /// Whether the moves out of each node are known. Most nodes never fill, and never need them.
    pub are_known: IxVec<NodeIx, bool>,
    /// Moves added so far, those that have gone stale included.
    added: usize,
    edge_between: foldhash::HashMap<(NodeIx, NodeIx), EdgeIx>,
}

impl Moves {
    pub fn new(nodes: usize) -> Self {
        Self {
            edges: IxVec::default(),
            leaving: IxVec::repeat(Vec::new(), nodes),
            entering: IxVec::repeat(Vec::new(), nodes),
            are_known: IxVec::repeat(false, nodes),
            added: 0,
            edge_between: foldhash::HashMap::default(),
        }
    }

    pub fn add(&mut self, from: NodeIx, to: NodeIx, new_move: Move) {
        let edge = *self.edge_between.entry((from, to)).or_insert_with(|| {
            let moves = BinaryHeap::new();
            let edge = self.edges.push(Edge { from, to, moves });
            self.leaving[from].push(edge);
            self.entering[to].push(edge);
            edge
        });
        self.edges[edge].moves.push(Reverse(new_move));
        self.added += 1;
    }

    /// Forgets every move, if there are far more of them than a market of `arcs` arcs can use.
    /// Returns whether it did.
    pub fn forget_if_stale(&mut self, arcs: usize) -> bool {
        let is_stale = self.added > MAX_MOVES_PER_ARC * arcs + SPARE_MOVES;
        if is_stale {
            *self = Self::new(self.are_known.len());
        }
        is_stale
    }

    /// The edge's cheapest move that is still possible. Stale ones are dropped as they surface.
    pub fn cheapest(
        &mut self,
        edge: EdgeIx,
        is_possible: impl Fn(ArcIx, ArcIx) -> bool,
    ) -> Option<Move> {
        let moves = &mut self.edges[edge].moves;
        while let Some(&Reverse(top)) = moves.peek() {
            if is_possible(top.from, top.to) {
                return Some(top);
            }
            moves.pop();
        }
        None
    }
}
