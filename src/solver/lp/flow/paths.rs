//! Solving a flow: shortest paths between nodes, and the price changes that make them free to use.

use super::Flow;
use super::dijkstra::UNREACHED;
use crate::solver::index::{EdgeIx, NodeIx};
use crate::solver::lp::moves::Move;
use crate::solver::market::{Cost, Market};

/// The work of one look along an edge, where a look at an arc counts 1.
const WORK_TO_RELAX: u64 = 2;

#[derive(Clone, Copy)]
enum PriceChange {
    Rise,
    Fall,
}

impl<'m> Flow<'m> {
    /// The solved flow of a market in which every group has an arc to the outside.
    pub fn solved(market: &'m Market) -> Self {
        let mut flow = Self::new(market);
        let cost = flow.solve(Cost::MAX);
        debug_assert!(cost.is_some());
        flow
    }

    /// The least cost, or `None` as soon as it is certain that no plan costs `limit` or less.
    pub fn solve(&mut self, limit: Cost) -> Option<Cost> {
        self.is_trapped = false;
        if self.stuck_groups > 0 {
            return None;
        }
        let market = self.market;
        self.moves.forget_if_stale(market.arc_count());

        // What the prices prove: the objective of the dual.
        let mut bound = self.cost;
        for node in market.nodes() {
            bound += self.price(node) * Cost::from(self.excess(node));
        }
        self.work += market.nodes().len() as u64;

        for node in market.nodes() {
            while bound <= limit && self.excess(node) > 0 {
                bound += self.relieve(node)?;
            }
        }
        for node in market.nodes() {
            while bound <= limit && self.excess(node) < 0 && self.price(node) > 0 {
                bound += self.refill(node);
            }
        }
        if bound > limit {
            return None;
        }
        Some(self.cost)
    }

    /// Moves students from an overfull node toward the nearest free seat, if there is one.
    /// Returns the rise of the bound.
    fn relieve(&mut self, start: NodeIx) -> Option<Cost> {
        let mut end = None;
        let mut length = UNREACHED;
        self.dijkstra.restart(start);
        while let Some(nearest) = self.dijkstra.pop_nearest(length) {
            self.discover_moves(nearest.node);
            for at in 0..self.moves.leaving[nearest.node].len() {
                let edge = self.moves.leaving[nearest.node][at];
                let to = self.moves.edges[edge].to;
                if let Some(distance) = self.relax(edge, to, nearest.distance, length)
                    && self.excess(to) < 0
                {
                    end = Some(to);
                    length = distance;
                }
            }
        }
        self.is_trapped = end.is_none();
        let end = end?;
        let rise = self.reprice(length, PriceChange::Rise);
        let free_seats = -self.excess(end);
        self.carry(start, end, self.excess(start).min(free_seats));
        Some(rise)
    }

    /// Lowers the price of a node that is not full, until students come or it is free.
    /// Returns the rise of the bound.
    fn refill(&mut self, start: NodeIx) -> Cost {
        // This search runs against the edges, which may come from any node.
        for node in self.seats.indices() {
            self.discover_moves(node);
        }
        // It ends at the first node whose price would fall to 0.
        let mut end = start;
        let mut length = self.price(start);
        self.dijkstra.restart(start);
        while let Some(nearest) = self.dijkstra.pop_nearest(length) {
            for at in 0..self.moves.entering[nearest.node].len() {
                let edge = self.moves.entering[nearest.node][at];
                let from = self.moves.edges[edge].from;
                if let Some(distance) = self.relax(edge, from, nearest.distance, length)
                    && distance + self.price(from) < length
                {
                    end = from;
                    length = distance + self.price(from);
                }
            }
        }
        let rise = self.reprice(length, PriceChange::Fall);
        if end != start {
            let free_seats = -self.excess(start);
            self.carry(start, end, free_seats);
        }
        rise
    }

    /// Reaches `node` over `edge`, whose other end lies at `so_far`, if that is the shortest way
    /// yet and shorter than `limit`. Returns the node's new distance.
    fn relax(&mut self, edge: EdgeIx, node: NodeIx, so_far: Cost, limit: Cost) -> Option<Cost> {
        self.work += WORK_TO_RELAX;
        let known = self.dijkstra.distance(node);
        if known <= so_far {
            return None;
        }
        let cheapest = self.cheapest_move(edge)?;
        let distance = so_far + self.reduced_cost(edge, cheapest);
        if distance >= known.min(limit) {
            return None;
        }
        self.dijkstra.reach(node, distance, edge);
        Some(distance)
    }

    fn cheapest_move(&mut self, edge: EdgeIx) -> Option<Move> {
        let is_possible = |from, to| self.plan[from] > 0 && self.allowed[to];
        self.moves.cheapest(edge, is_possible)
    }

    /// What a move along an edge costs at today's prices.
    fn reduced_cost(&self, edge: EdgeIx, along: Move) -> Cost {
        let edge = &self.moves.edges[edge];
        along.extra + self.price(edge.to) - self.price(edge.from)
    }

    /// Changes the price of each node nearer than `length` by the difference.
    /// Returns the rise of the bound.
    fn reprice(&mut self, length: Cost, prices: PriceChange) -> Cost {
        let mut rise = 0;
        while let Some((node, distance)) = self.dijkstra.pop_reached() {
            if distance < length {
                let change = match prices {
                    PriceChange::Rise => length - distance,
                    PriceChange::Fall => distance - length,
                };
                self.prices[node] += change;
                rise += change * Cost::from(self.excess(node));
            }
        }
        rise
    }

    /// Sends up to `wanted` students along the path between two nodes, while it stays free.
    fn carry(&mut self, start: NodeIx, end: NodeIx, mut wanted: i64) {
        self.trace_path(start, end);
        while wanted > 0 && self.find_free_moves() {
            let mut students = wanted;
            for free in &self.path_moves {
                students = students.min(self.plan[free.from].into());
            }
            for at in 0..self.path_moves.len() {
                let free = self.path_moves[at];
                self.shift(free.from, free.to, students as u32);
            }
            wanted -= students;
        }
    }

    /// Fills `path` with the edges by which the search came from `start` to `end`, last first.
    fn trace_path(&mut self, start: NodeIx, end: NodeIx) {
        self.path.clear();
        let mut node = end;
        while node != start {
            let via = self.dijkstra.via(node);
            self.path.push(via);
            let edge = &self.moves.edges[via];
            node = if edge.to == node { edge.from } else { edge.to };
        }
    }

    /// Fills `path_moves` with each edge's cheapest move. Returns whether all cost nothing.
    fn find_free_moves(&mut self) -> bool {
        self.path_moves.clear();
        for at in 0..self.path.len() {
            let edge = self.path[at];
            let Some(cheapest) = self.cheapest_move(edge) else {
                return false;
            };
            if self.reduced_cost(edge, cheapest) != 0 {
                return false;
            }
            self.path_moves.push(cheapest);
        }
        true
    }
}
