//! The dual simplex method, for markets in which some students take several seats at once.
//!
//! It keeps a row only for each pool. A group's students all sit on its **key** arc, but for those
//! on its basic arcs: the textbook's generalized upper bounds. All arithmetic is in whole numbers.

mod basis;
mod price;
mod ratio_test;
mod solution;

use self::basis::{InverseRow, Variable};
use self::price::{Price, SCALE};
use super::moves::{Move, Moves};
use crate::solver::index::{ArcIx, GroupIx, IxVec, NodeIx};
use crate::solver::market::{Cost, Market, Plan};

/// For each node but the outside, the pools in which one of its students takes a seat, in rising
/// order. A pool is a node that takes only itself.
pub type Takes = IxVec<NodeIx, Vec<NodeIx>>;

/// The work of one push on a heap, where a look at an arc counts 1.
const WORK_TO_PUSH: u64 = 4;
/// A solve that takes more pivots than this for each row starts from a new basis.
const MAX_PIVOTS_PER_ROW: usize = 200;
/// A key is taken to hold too few students from this much on. It only picks a row to look at.
const SLIVER: f64 = 1e-10;

pub struct Simplex<'m> {
    market: &'m Market,
    takes: &'m Takes,
    /// For each pool, the nodes that take a seat in it, once for each seat.
    takers: IxVec<NodeIx, Vec<NodeIx>>,
    seats: IxVec<NodeIx, i64>,
    /// Each pool's seats, less those that the groups would take on their keys.
    unkeyed_seats: IxVec<NodeIx, i64>,
    /// For each node, the sum over the seats that it takes.
    prices: IxVec<NodeIx, Price>,
    keys: IxVec<GroupIx, ArcIx>,
    /// What the groups would cost on their keys.
    key_cost: Cost,
    allowed: IxVec<ArcIx, bool>,
    /// The groups that have no allowed arc.
    stuck: foldhash::HashSet<GroupIx>,
    rows: Vec<InverseRow>,
    basic_arcs: IxVec<GroupIx, u32>,
    moves: Moves,
    /// Whether a price has been rounded, so that a key may not be quite the cheapest arc.
    has_rounded: bool,
    /// Zero between uses: a column, or how fast each node's price changes.
    scratch: IxVec<NodeIx, i64>,
    /// The row that the last solve could not mend, if it had no solution.
    infeasible_row: Option<usize>,
    plan: Plan,
    free_seats: IxVec<NodeIx, i64>,
    is_whole: bool,
    worst_penalty: Cost,
    pub work: u64,
}

impl<'m> Simplex<'m> {
    pub fn new(market: &'m Market, takes: &'m Takes) -> Self {
        let mut takers = market.per_node(Vec::new());
        for (node, pools) in takes.entries() {
            for &pool in pools {
                takers[pool].push(node);
            }
        }
        let seats = market.seats.map(|&seats| i64::from(seats));
        let mut simplex = Self {
            market,
            takes,
            takers,
            unkeyed_seats: seats.clone(),
            seats,
            prices: market.per_node(Price::ZERO),
            keys: IxVec::default(),
            key_cost: 0,
            allowed: market.per_arc(true),
            stuck: foldhash::HashSet::default(),
            rows: Vec::new(),
            basic_arcs: market.groups.map(|_| 0),
            moves: Moves::new(market.seats.len() + 1),
            has_rounded: false,
            scratch: market.per_node(0),
            infeasible_row: None,
            plan: market.per_arc(0),
            free_seats: market.per_node(0),
            is_whole: false,
            worst_penalty: market.worst_penalty(),
            work: 0,
        };
        for (index, group) in market.groups.entries() {
            let key = simplex.cheapest_arc(index).unwrap_or(group.first_arc());
            simplex.keys.push(key);
            simplex.count_key(key, 1);
        }
        simplex.add_all_moves();
        simplex.reset_basis();
        simplex
    }

    pub fn restrict(&mut self, group: GroupIx, mut allows: impl FnMut(ArcIx) -> bool) {
        let arcs = self.market.groups[group].arcs();
        self.work += arcs.len() as u64;
        let mut has_changed = false;
        for arc in arcs {
            let is_allowed = allows(arc);
            if is_allowed != self.allowed[arc] {
                has_changed = true;
                self.allowed[arc] = is_allowed;
                self.add_move(self.keys[group], arc);
            }
        }
        if has_changed {
            self.reseat(group);
        }
    }

    pub fn solve(&mut self, limit: Cost) -> Option<Cost> {
        self.infeasible_row = None;
        if !self.stuck.is_empty() {
            return None;
        }
        if self.moves.forget_if_stale(self.market.arc_count()) {
            self.add_all_moves();
        }
        let scaled_limit = limit.saturating_mul(SCALE);
        for pivots in 1.. {
            if self.dual_objective() > scaled_limit && self.scaled_bound() > scaled_limit {
                return None;
            }
            let Some(leaving) = self.most_infeasible_row() else {
                break;
            };
            if !self.make_feasible(leaving) {
                self.infeasible_row = Some(leaving);
                return None;
            }
            if pivots % (MAX_PIVOTS_PER_ROW * self.rows.len()) == 0 {
                self.reset_basis();
            }
        }
        let bound = self.bound();
        if bound > limit {
            return None;
        }
        self.read_solution();
        Some(bound)
    }

    fn pools(&self) -> impl Iterator<Item = NodeIx> + use<'m> {
        let pools = self.takes.entries().filter(|(_, pools)| pools.len() == 1);
        pools.map(|(pool, _)| pool)
    }

    fn takes(&self, arc: ArcIx) -> &'m [NodeIx] {
        let pools = self.takes.get(self.market.node_of(arc));
        pools.map_or(&[], Vec::as_slice)
    }

    /// The arc's cost plus the prices of its seats.
    fn priced(&self, arc: ArcIx) -> Price {
        let cost = Price::of_arc(self.market.cost(arc), arc);
        cost + self.prices[self.market.node_of(arc)]
    }

    fn cheapest_arc(&self, group: GroupIx) -> Option<ArcIx> {
        let arcs = self.market.groups[group].arcs();
        let allowed = arcs.filter(|&arc| self.allowed[arc]);
        allowed.min_by_key(|&arc| self.priced(arc))
    }

    /// Counts a whole group onto an arc with `times` 1, or off it with -1.
    fn count_key(&mut self, arc: ArcIx, times: i64) {
        let students = times * i64::from(self.market.group_of(arc).size);
        self.key_cost += self.market.cost(arc) * Cost::from(students);
        for &pool in self.takes(arc) {
            self.unkeyed_seats[pool] -= students;
        }
    }

    fn set_key(&mut self, key: ArcIx) {
        let group = self.market.owner(key);
        let old_key = std::mem::replace(&mut self.keys[group], key);
        self.count_key(old_key, -1);
        self.count_key(key, 1);
        self.add_moves_from(key);
    }

    /// Brings a group back to its cheapest allowed arc. Its basic arcs leave their columns behind
    /// as artificial variables, so the basis and the prices stay as they are.
    fn reseat(&mut self, group: GroupIx) {
        if std::mem::take(&mut self.basic_arcs[group]) > 0 {
            for row in &mut self.rows {
                if matches!(row.variable, Variable::Arc(arc) if self.market.owner(arc) == group) {
                    row.variable = Variable::Artificial;
                }
            }
        }
        let Some(cheapest) = self.cheapest_arc(group) else {
            self.stuck.insert(group);
            return;
        };
        self.stuck.remove(&group);
        if cheapest != self.keys[group] {
            self.set_key(cheapest);
        }
    }

    /// A basis that suits any prices.
    fn reset_basis(&mut self) {
        self.basic_arcs.fill(0);
        self.rows.clear();
        for pool in self.pools() {
            let variable = if self.prices[pool] == Price::ZERO {
                Variable::Slack(pool)
            } else {
                Variable::Artificial
            };
            self.rows.push(InverseRow::unit(variable, pool));
        }
    }

    fn add_all_moves(&mut self) {
        for group in self.keys.indices() {
            self.add_moves_from(self.keys[group]);
        }
    }

    fn add_moves_from(&mut self, key: ArcIx) {
        for to in self.market.group_of(key).arcs() {
            self.add_move(key, to);
        }
    }

    fn add_move(&mut self, from: ArcIx, to: ArcIx) {
        if from != to && self.allowed[to] {
            let market = self.market;
            let new_move = Move {
                extra: market.cost(to) - market.cost(from),
                noise: price::noise(to) - price::noise(from),
                from,
                to,
            };
            self.moves
                .add(market.node_of(from), market.node_of(to), new_move);
            self.work += WORK_TO_PUSH;
        }
    }

    /// The row to leave the basis, by dual steepest edge. It is turned so that its value is
    /// negative. `None` if the solution is feasible.
    fn most_infeasible_row(&mut self) -> Option<usize> {
        let mut worst = None;
        let mut worst_score = 0.0;
        let mut off_keys: Vec<(GroupIx, f64)> = Vec::new();
        for (at, row) in self.rows.iter().enumerate() {
            self.work += 1 + row.entries.len() as u64;
            let value = row.times(&self.unkeyed_seats);
            if let Variable::Arc(arc) = row.variable {
                let students = value as f64 / row.denominator as f64;
                off_keys.push((self.market.owner(arc), students));
            }
            if value < 0 || (value > 0 && row.variable == Variable::Artificial) {
                let norm: i64 = row.entries.iter().map(|&(_, entry)| entry * entry).sum();
                let score = (value as f64).powi(2) / norm as f64;
                if score > worst_score {
                    (worst, worst_score) = (Some(at), score);
                }
            }
        }
        if self.exchange_overdrawn_keys(off_keys) {
            return self.most_infeasible_row();
        }
        let row = &mut self.rows[worst?];
        if row.times(&self.unkeyed_seats) > 0 {
            row.negate();
        }
        worst
    }

    /// Where a group has more students off its key than it has, the arc with the most becomes its
    /// key, and the old key a basic arc. Returns whether any did.
    fn exchange_overdrawn_keys(&mut self, mut off_keys: Vec<(GroupIx, f64)>) -> bool {
        off_keys.sort_by_key(|&(group, _)| group);
        let mut has_exchanged = false;
        for of_group in off_keys.chunk_by(|a, b| a.0 == b.0) {
            let group = of_group[0].0;
            let students: f64 = of_group.iter().map(|&(_, students)| students).sum();
            if students > f64::from(self.market.groups[group].size) * (1.0 + SLIVER) {
                self.exchange_key(group);
                has_exchanged = true;
            }
        }
        has_exchanged
    }

    fn exchange_key(&mut self, group: GroupIx) {
        let mut sum = InverseRow {
            variable: Variable::Arc(self.keys[group]),
            entries: Vec::new(),
            denominator: 1,
        };
        let mut fullest = None;
        for (at, row) in self.rows.iter().enumerate() {
            if let Variable::Arc(arc) = row.variable
                && self.market.owner(arc) == group
            {
                sum.add(row, -1, 1);
                if sum.is_too_large() {
                    return self.reset_basis();
                }
                let value = row.times(&self.unkeyed_seats);
                fullest = fullest.max(Some((value > 0, value / row.denominator, at, arc)));
            }
        }
        self.work += self.rows.len() as u64;
        if let Some((.., at, arc)) = fullest {
            self.rows[at] = sum;
            self.set_key(arc);
        }
    }
}
