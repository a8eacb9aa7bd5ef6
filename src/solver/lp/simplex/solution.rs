//! What the basis and the prices come to: a plan, and a bound.

use super::Simplex;
use super::basis::Variable;
use super::price::SCALE;
use crate::solver::index::{ArcIx, GroupIx, IxVec, NodeIx};
use crate::solver::lp::flow::{Flow, Overfull};
use crate::solver::lp::prices::Prices;
use crate::solver::market::{Cost, Plan, UNSEATED, round_up};

impl Simplex<'_> {
    /// What the keys cost with their prices, less the price of all seats.
    pub(super) fn dual_objective(&self) -> Cost {
        let unsold = |pool: NodeIx| self.prices[pool].scaled * Cost::from(self.unkeyed_seats[pool]);
        self.key_cost * SCALE - self.pools().map(unsold).sum::<Cost>()
    }

    /// Each student's cheapest allowed seats with their prices, less the price of all seats. No
    /// plan costs less, whatever the prices are, so one that was rounded only weakens it.
    pub(super) fn scaled_bound(&self) -> Cost {
        if !self.has_rounded {
            return self.dual_objective();
        }
        let mut bound = 0;
        for (index, group) in self.market.groups.entries() {
            let cheapest = self.cheapest_arc(index).unwrap_or(self.keys[index]);
            bound += self.priced(cheapest).scaled * Cost::from(group.size);
        }
        let all_seats = |pool: NodeIx| self.prices[pool].scaled * Cost::from(self.seats[pool]);
        bound - self.pools().map(all_seats).sum::<Cost>()
    }

    pub(super) fn bound(&self) -> Cost {
        self.unscaled(self.scaled_bound())
    }

    fn unscaled(&self, bound: Cost) -> Cost {
        round_up((bound.max(0) + SCALE - 1) / SCALE, self.worst_penalty)
    }

    /// What today's prices would prove if these groups had only the arcs that `allowed` gives.
    pub fn bound_if<Arcs: Iterator<Item = ArcIx>>(
        &mut self,
        groups: &[GroupIx],
        allowed: impl Fn(GroupIx) -> Arcs,
    ) -> Cost {
        let mut bound = self.scaled_bound();
        for &index in groups {
            let group = &self.market.groups[index];
            self.work += group.arcs().len() as u64;
            let Some(least) = allowed(index).map(|arc| self.priced(arc).scaled).min() else {
                return Cost::MAX;
            };
            let now = self.cheapest_arc(index).unwrap_or(self.keys[index]);
            bound += (least - self.priced(now).scaled) * Cost::from(group.size);
        }
        self.unscaled(bound)
    }

    pub(super) fn read_solution(&mut self) {
        self.plan.fill(0);
        for (group, &key) in self.market.groups.iter().zip(self.keys.iter()) {
            self.plan[key] = group.size;
        }
        self.work += self.keys.len() as u64;
        self.free_seats.fill(0);
        self.is_whole = true;
        let mut off_keys = Vec::new();
        for row in &self.rows {
            let value = row.times(&self.unkeyed_seats);
            match row.variable {
                Variable::Slack(pool) => self.free_seats[pool] = value / row.denominator,
                Variable::Arc(arc) => {
                    self.is_whole &= value % row.denominator == 0;
                    let students = value as f64 / row.denominator as f64;
                    self.plan[arc] = students.ceil() as u32;
                    off_keys.push((self.keys[self.market.owner(arc)], students));
                }
                Variable::Artificial => {}
            }
        }
        off_keys.sort_by_key(|&(key, _)| key);
        for of_group in off_keys.chunk_by(|a, b| a.0 == b.0) {
            let students: f64 = of_group.iter().map(|&(_, students)| students).sum();
            let on_key = &mut self.plan[of_group[0].0];
            *on_key = on_key.saturating_sub((students * (1.0 + super::SLIVER)) as u32);
        }
    }

    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    pub fn free_seats(&self, pool: NodeIx) -> i64 {
        self.free_seats[pool]
    }

    /// Once each node that takes several seats has a whole load, the rest is a flow. Those loads
    /// are tried rounded up as far as the seats go, and rounded down.
    pub fn whole_plan(&mut self) -> Option<Plan> {
        if self.is_whole {
            return Some(self.plan.clone());
        }
        let mut loads = self.market.loads(&self.plan);
        let rounded_up = self.cheapest_within(&loads);
        for row in &self.rows {
            if let Variable::Arc(arc) = row.variable
                && row.times(&self.unkeyed_seats) % row.denominator != 0
            {
                for arc in [arc, self.keys[self.market.owner(arc)]] {
                    let load = &mut loads[self.market.node_of(arc)];
                    *load = load.saturating_sub(1);
                }
            }
        }
        let plans = rounded_up.into_iter().chain(self.cheapest_within(&loads));
        plans.min_by_key(|plan| self.market.total(plan))
    }

    /// The cheapest plan in which no node that takes several seats has more than its load.
    fn cheapest_within(&mut self, loads: &IxVec<NodeIx, u32>) -> Option<Plan> {
        let mut flow = Flow::new(self.market);
        let mut left = self.seats.clone();
        for (node, pools) in self.takes.entries().filter(|(_, pools)| pools.len() > 1) {
            let mut load = i64::from(loads[node]);
            for same in pools.chunk_by(|a, b| a == b) {
                load = load.min(left[same[0]] / same.len() as i64);
            }
            pools.iter().for_each(|&pool| left[pool] -= load);
            flow.set_seats(node, load as u32);
        }
        for pool in self.pools() {
            flow.set_seats(pool, left[pool] as u32);
        }
        for group in self.market.groups.indices() {
            flow.restrict(group, |arc| self.allowed[arc]);
        }
        let cost = flow.solve(Cost::MAX);
        self.work += flow.work;
        cost.map(|_| flow.into_plan())
    }

    /// Those that prove the outcome of the last solve.
    pub fn prices(&self) -> Prices {
        if !self.stuck.is_empty() {
            return Prices::default();
        }
        if let Some(at) = self.infeasible_row {
            let entries = self.rows[at].entries.iter();
            return Prices::new(0, entries.map(|&(pool, entry)| (pool, entry.into())));
        }
        Prices::new(SCALE, self.pools().map(|it| (it, self.prices[it].scaled)))
    }

    pub fn overfull(&self) -> Vec<Overfull> {
        let Some(row) = self.infeasible_row.map(|at| &self.rows[at]) else {
            return Vec::new();
        };
        let shortfall = -row.times(&self.unkeyed_seats);
        let overfull = |&(pool, entry): &(NodeIx, i64)| Overfull {
            pool,
            excess: (shortfall / entry).max(1),
        };
        row.entries.iter().map(overfull).collect()
    }

    pub fn mark_face(
        &self,
        limit: Cost,
        mut affordable: impl FnMut(ArcIx),
        mut free_seats: impl FnMut(NodeIx, Cost),
    ) {
        let spare = limit * SCALE - self.scaled_bound();
        for group in self.market.groups.iter() {
            let arcs = group.arcs().filter(|&arc| self.allowed[arc]);
            let least = arcs.clone().map(|arc| self.priced(arc).scaled).min();
            let most = least.unwrap_or(0) + spare;
            arcs.filter(|&arc| self.priced(arc).scaled <= most)
                .for_each(&mut affordable);
        }
        for pool in self.pools() {
            let price = self.prices[pool].scaled;
            free_seats(pool, spare.checked_div(price).unwrap_or(Cost::MAX));
        }
    }

    /// Those whose price is a part of a student's weight, and not only a penalty.
    pub fn crowded_nodes(&self) -> IxVec<NodeIx, bool> {
        self.prices.map(|price| price.scaled >= UNSEATED)
    }
}
