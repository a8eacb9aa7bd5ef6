//! The cheapest plan where everyone takes one seat: a min-cost flow on the graph of the nodes.

mod dijkstra;
mod paths;

use self::dijkstra::{Dijkstra, UNREACHED};
use super::moves::{Move, Moves};
use super::prices::Prices;
use crate::solver::index::{ArcIx, EdgeIx, GroupIx, IxRange, IxVec, NodeIx};
use crate::solver::market::buckets::Buckets;
use crate::solver::market::{Cost, Market, Plan};

/// More seats than any load, and far from overflow.
const OUTSIDE_SEATS: i64 = i64::MAX / 2;
/// The work of one push on an edge's heap, where a look at an arc counts 1.
const WORK_TO_ADD_A_MOVE: u64 = 4;

/// A pool that its students cannot leave, and how many too many it has.
pub struct Overfull {
    pub pool: NodeIx,
    pub excess: i64,
}

pub struct Flow<'m> {
    market: &'m Market,
    arcs_at: Buckets<NodeIx, ArcIx>,
    seats: IxVec<NodeIx, i64>,
    loads: IxVec<NodeIx, i64>,
    prices: IxVec<NodeIx, Cost>,
    plan: Plan,
    allowed: IxVec<ArcIx, bool>,
    /// Whether each group has no allowed arc.
    is_stuck: IxVec<GroupIx, bool>,
    stuck_groups: usize,
    /// Whether the last solve found no path from an overfull node to a free seat.
    is_trapped: bool,
    cost: Cost,
    moves: Moves,
    dijkstra: Dijkstra,
    /// The edges of the latest path, and a move on each. Kept for their memory alone.
    path: Vec<EdgeIx>,
    path_moves: Vec<Move>,
    /// The work done so far: a clock that runs the same on every machine.
    pub work: u64,
}

impl<'m> Flow<'m> {
    /// Starts with everyone at their first arc.
    pub fn new(market: &'m Market) -> Self {
        let mut seats = market.seats.map(|&seats| i64::from(seats));
        seats.push(OUTSIDE_SEATS);
        let nodes = seats.len();
        let mut flow = Self {
            market,
            arcs_at: Buckets::new(nodes, market.slots.iter().map(|slot| slot.node)),
            seats,
            loads: market.per_node(0),
            prices: market.per_node(0),
            plan: market.per_arc(0),
            allowed: market.per_arc(true),
            is_stuck: market.groups.map(|_| false),
            stuck_groups: 0,
            is_trapped: false,
            cost: 0,
            moves: Moves::new(nodes),
            dijkstra: Dijkstra::new(nodes),
            path: Vec::new(),
            path_moves: Vec::new(),
            work: 0,
        };
        for group in market.groups.iter() {
            let slot = market.slots[group.first_arc()];
            flow.plan[group.first_arc()] = group.size;
            flow.loads[slot.node] += i64::from(group.size);
            flow.cost += market.cost(group.first_arc()) * Cost::from(group.size);
        }
        flow
    }

    /// Starts with everyone where they would sit at these prices. Good ones save work.
    pub fn at_prices(market: &'m Market, prices: &IxVec<NodeIx, Cost>) -> Self {
        let mut flow = Self::new(market);
        for (node, &price) in prices.entries() {
            flow.prices[node] = price;
        }
        for group in market.groups.indices() {
            flow.reseat(group);
        }
        flow
    }

    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    pub fn into_plan(self) -> Plan {
        self.plan
    }

    pub fn cost(&self) -> Cost {
        self.cost
    }

    pub fn price(&self, node: NodeIx) -> Cost {
        self.prices[node]
    }

    /// Those that prove the outcome of the last solve.
    pub fn prices(&self) -> Prices {
        if self.stuck_groups > 0 {
            return Prices::default();
        }
        if self.is_trapped {
            // The nodes that the last path could reach have fewer seats than students.
            let is_reached = |node| self.dijkstra.distance(node) != UNREACHED;
            return Prices::new(0, self.nodes().map(|it| (it, is_reached(it).into())));
        }
        Prices::new(1, self.nodes().map(|node| (node, self.price(node))))
    }

    pub fn load(&self, node: NodeIx) -> u32 {
        self.loads[node] as u32
    }

    /// The students beyond the node's seats. Negative where seats are free.
    pub fn excess(&self, node: NodeIx) -> i64 {
        self.loads[node] - self.seats[node]
    }

    pub fn nodes(&self) -> IxRange<NodeIx> {
        self.market.nodes()
    }

    /// After a solve has failed, it is the node whose students the flow could not move.
    pub fn first_overfull(&self) -> Option<Overfull> {
        let pool = self.nodes().find(|&node| self.excess(node) > 0)?;
        let excess = self.excess(pool);
        Some(Overfull { pool, excess })
    }

    /// The arc's cost plus its node's price.
    pub fn priced(&self, arc: ArcIx) -> Cost {
        self.market.cost(arc) + self.price(self.market.node_of(arc))
    }

    /// For each allowed arc, how much more it costs at today's prices than its group's best.
    /// Any plan costs at least the optimum plus the reduced costs of the arcs that it takes.
    pub fn reduced_costs(&self) -> impl Iterator<Item = (ArcIx, Cost)> + '_ {
        self.market.groups.iter().flat_map(move |group| {
            let arcs = group.arcs().filter(|&arc| self.allowed[arc]);
            let least = arcs.clone().map(|arc| self.priced(arc)).min().unwrap_or(0);
            arcs.map(move |arc| (arc, self.priced(arc) - least))
        })
    }

    /// The allowed arcs with no reduced cost, in order. An optimal plan takes no others.
    pub fn cheapest_arcs(&self) -> impl Iterator<Item = ArcIx> + '_ {
        self.reduced_costs()
            .filter(|&(_, reduced_cost)| reduced_cost == 0)
            .map(|(arc, _)| arc)
    }

    /// The nodes that the unseated can reach by taking seats and passing their holders on.
    /// In a solved flow all are full, and those who sit there have no seat elsewhere: a minimum
    /// cut. The outside is marked too.
    pub fn crowded_nodes(&self) -> IxVec<NodeIx, bool> {
        let market = self.market;
        let mut crowded = market.per_node(false);
        crowded[market.outside()] = true;
        let mut pending = vec![market.outside()];
        while let Some(node) = pending.pop() {
            for &arc in self.arcs_at.get(node) {
                if self.plan[arc] == 0 {
                    continue;
                }
                for slot in market.slots_of(market.group_of(arc)) {
                    if !crowded[slot.node] {
                        crowded[slot.node] = true;
                        pending.push(slot.node);
                    }
                }
            }
        }
        crowded
    }

    pub fn set_seats(&mut self, node: NodeIx, seats: u32) {
        self.seats[node] = seats.into();
    }

    /// Says anew which of a group's arcs may be used. `allows` is asked about each, in order.
    pub fn restrict(&mut self, group: GroupIx, mut allows: impl FnMut(ArcIx) -> bool) {
        let arcs = self.market.groups[group].arcs();
        self.work += arcs.len() as u64;
        let mut has_changed = false;
        for arc in arcs.clone() {
            let is_allowed = allows(arc);
            if is_allowed != self.allowed[arc] {
                has_changed = true;
                self.allowed[arc] = is_allowed;
                for from in arcs.clone() {
                    self.add_move(from, arc);
                }
            }
        }
        if has_changed {
            self.reseat(group);
        }
    }

    /// Brings a group's students back to the allowed arcs where cost plus price is least.
    fn reseat(&mut self, group: GroupIx) {
        let arcs = self.market.groups[group].arcs();
        let allowed = arcs.clone().filter(|&arc| self.allowed[arc]);
        let best = allowed.min_by_key(|&arc| self.priced(arc));

        self.stuck_groups -= usize::from(self.is_stuck[group]);
        self.is_stuck[group] = best.is_none();
        self.stuck_groups += usize::from(self.is_stuck[group]);

        let Some(best) = best else { return };
        for arc in arcs {
            let students = self.plan[arc];
            if students > 0 && (!self.allowed[arc] || self.priced(arc) > self.priced(best)) {
                self.shift(arc, best, students);
            }
        }
    }

    /// Moves students between two arcs of their group.
    fn shift(&mut self, from: ArcIx, to: ArcIx, students: u32) {
        let market = self.market;
        let was_empty = self.plan[to] == 0;
        self.plan[from] -= students;
        self.plan[to] += students;
        self.loads[market.node_of(from)] -= i64::from(students);
        self.loads[market.node_of(to)] += i64::from(students);
        self.cost += (market.cost(to) - market.cost(from)) * Cost::from(students);
        if was_empty {
            self.add_moves_from(to);
        }
    }

    /// Records the moves out of a node, unless they are known.
    fn discover_moves(&mut self, node: NodeIx) {
        if self.moves.are_known[node] {
            return;
        }
        self.moves.are_known[node] = true;
        for at in 0..self.arcs_at.get(node).len() {
            let arc = self.arcs_at.get(node)[at];
            if self.plan[arc] > 0 {
                self.add_moves_from(arc);
            }
        }
    }

    fn add_moves_from(&mut self, from: ArcIx) {
        for to in self.market.group_of(from).arcs() {
            self.add_move(from, to);
        }
    }

    /// Records the move between two arcs of a group, if it is possible and its node's are known.
    fn add_move(&mut self, from: ArcIx, to: ArcIx) {
        let here = self.market.slots[from];
        let there = self.market.slots[to];
        let is_possible = from != to && self.plan[from] > 0 && self.allowed[to];
        if !is_possible || !self.moves.are_known[here.node] {
            return;
        }
        let market = self.market;
        let group = market.group_of(from);
        let extra = group.cost(there.unit_cost) - group.cost(here.unit_cost);
        let new_move = Move {
            extra: extra + market.surcharge(to) - market.surcharge(from),
            noise: 0,
            from,
            to,
        };
        self.moves.add(here.node, there.node, new_move);
        self.work += WORK_TO_ADD_A_MOVE;
    }
}
