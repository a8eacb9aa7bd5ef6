//! One pivot, with the long-step ratio test: prices move along a row of the inverse, and whole
//! groups change their keys on the way, until the row's variable would be feasible.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::basis::{self, Variable};
use super::price::Price;
use super::{Simplex, WORK_TO_PUSH};
use crate::solver::index::{ArcIx, EdgeIx, NodeIx};

/// What happens once the prices have moved by `step`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Breakpoint {
    step: Price,
    event: RatioEvent,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum RatioEvent {
    /// The pool's price falls to 0.
    Free(NodeIx),
    /// An arc becomes as cheap as its group's key. The edge's next move is then due.
    Tie {
        key: ArcIx,
        arc: ArcIx,
        edge: Option<EdgeIx>,
    },
}

type Breakpoints = BinaryHeap<Reverse<Breakpoint>>;

impl Simplex<'_> {
    /// Takes the row's variable out of the basis. Returns false if no plan makes it feasible.
    pub(super) fn make_feasible(&mut self, leaving: usize) -> bool {
        let nodes = self.set_slopes(leaving);
        let (step, entering) = self.long_step(leaving, &nodes);
        for node in nodes {
            let slope = std::mem::take(&mut self.scratch[node]);
            self.prices[node] = self.prices[node] + step * slope;
        }
        if let Some(event) = entering {
            self.enter(leaving, event);
        }
        entering.is_some()
    }

    /// Writes how fast each node's price changes into `scratch`. Returns the nodes, each once.
    fn set_slopes(&mut self, leaving: usize) -> Vec<NodeIx> {
        let mut nodes = Vec::new();
        for &(pool, entry) in &self.rows[leaving].entries {
            for &node in &self.takers[pool] {
                self.scratch[node] += entry;
                nodes.push(node);
            }
        }
        nodes.sort_unstable();
        nodes.dedup();
        nodes
    }

    /// Passes breakpoints until the row's variable would be feasible. Returns how far that is, and
    /// what happens there, unless the breakpoints run out first.
    fn long_step(&mut self, leaving: usize, nodes: &[NodeIx]) -> (Price, Option<RatioEvent>) {
        let market = self.market;
        let mut shortfall = -self.rows[leaving].times(&self.unkeyed_seats);
        let mut breakpoints = self.first_breakpoints(leaving, nodes);
        let mut passed = Price::ZERO;
        while let Some(Reverse(next)) = breakpoints.pop() {
            let RatioEvent::Tie { key, arc, edge } = next.event else {
                return (next.step, Some(next.event));
            };
            let group = market.owner(arc);
            if self.keys[group] == key {
                let relief = self.descent(key, arc) * i64::from(market.groups[group].size);
                if relief >= shortfall || self.basic_arcs[group] > 0 {
                    return (next.step, Some(next.event));
                }
                shortfall -= relief;
                self.note_rounding(key, arc, next.step);
                self.set_key(arc);
                for onward in market.groups[group].arcs() {
                    if self.allowed[onward] {
                        self.push_tie(&mut breakpoints, arc, onward, None);
                    }
                }
                passed = next.step;
            }
            if let Some(edge) = edge {
                self.push_edge(&mut breakpoints, edge);
            }
        }
        (passed, None)
    }

    fn first_breakpoints(&mut self, leaving: usize, nodes: &[NodeIx]) -> Breakpoints {
        let mut breakpoints = Breakpoints::new();
        for &(pool, slope) in &self.rows[leaving].entries {
            if slope < 0 {
                breakpoints.push(Reverse(Breakpoint {
                    step: self.prices[pool].max(Price::ZERO).divided_by(-slope),
                    event: RatioEvent::Free(pool),
                }));
            }
        }
        let mut downhill = Vec::new();
        for &node in nodes {
            let slope = self.scratch[node];
            let edges = &self.moves.edges;
            if slope > 0 {
                let leaving = self.moves.leaving[node].iter();
                self.work += leaving.len() as u64;
                downhill.extend(leaving.filter(|&&edge| self.scratch[edges[edge].to] < slope));
            } else if slope < 0 {
                // Those from a node whose price rises are found from there.
                let is_downhill = |from: NodeIx| (slope + 1..=0).contains(&self.scratch[from]);
                let entering = self.moves.entering[node].iter();
                self.work += entering.len() as u64;
                downhill.extend(entering.filter(|&&edge| is_downhill(edges[edge].from)));
            }
        }
        for edge in downhill {
            self.push_edge(&mut breakpoints, edge);
        }
        breakpoints
    }

    fn push_edge(&mut self, breakpoints: &mut Breakpoints, edge: EdgeIx) {
        let (market, keys, allowed) = (self.market, &self.keys, &self.allowed);
        let is_possible = |from, to| keys[market.owner(from)] == from && allowed[to];
        if let Some(cheapest) = self.moves.cheapest(edge, is_possible) {
            self.push_tie(breakpoints, cheapest.from, cheapest.to, Some(edge));
        }
    }

    fn push_tie(
        &mut self,
        breakpoints: &mut Breakpoints,
        key: ArcIx,
        arc: ArcIx,
        edge: Option<EdgeIx>,
    ) {
        let descent = self.descent(key, arc);
        if descent > 0 {
            let reduced_cost = self.priced(arc) - self.priced(key);
            breakpoints.push(Reverse(Breakpoint {
                step: reduced_cost.max(Price::ZERO).divided_by(descent),
                event: RatioEvent::Tie { key, arc, edge },
            }));
            self.work += WORK_TO_PUSH;
        }
    }

    /// How fast the arc becomes cheaper than the key.
    fn descent(&self, key: ArcIx, arc: ArcIx) -> i64 {
        self.scratch[self.market.node_of(key)] - self.scratch[self.market.node_of(arc)]
    }

    fn note_rounding(&mut self, key: ArcIx, arc: ArcIx, step: Price) {
        let reduced_cost = self.priced(arc) - self.priced(key);
        self.has_rounded |= (step * self.descent(key, arc)).scaled != reduced_cost.scaled;
    }

    fn enter(&mut self, leaving: usize, event: RatioEvent) {
        if let Variable::Arc(arc) = self.rows[leaving].variable {
            self.basic_arcs[self.market.owner(arc)] -= 1;
        }
        let (entering, taken, given_up) = match event {
            RatioEvent::Free(pool) => {
                self.has_rounded |= self.prices[pool].scaled != 0;
                (Variable::Slack(pool), self.takes[pool].as_slice(), &[][..])
            }
            RatioEvent::Tie { key, arc, .. } => {
                self.note_rounding(key, arc, Price::ZERO);
                self.basic_arcs[self.market.owner(arc)] += 1;
                (Variable::Arc(arc), self.takes(arc), self.takes(key))
            }
        };
        taken.iter().for_each(|&pool| self.scratch[pool] += 1);
        given_up.iter().for_each(|&pool| self.scratch[pool] -= 1);
        let is_small = basis::pivot(&mut self.rows, leaving, entering, &self.scratch);
        for &pool in taken.iter().chain(given_up) {
            self.scratch[pool] = 0;
        }
        self.work += 4 * self.rows.len() as u64;
        if !is_small {
            self.reset_basis();
        }
    }
}
