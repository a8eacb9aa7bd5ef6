//! A bound on the whole objective at any size, by Lagrangian relaxation.
//!
//! Each student belongs to their first city. One who leaves pays a multiplier to the city they
//! enter, and that city may sell any of its seats at its multiplier. The cities then decide alone
//! how many centers to open, and whatever the multipliers, the sum of their best choices is a lower
//! bound.

use crate::solver::index::{GroupIx, IxVec, NodeIx};
use crate::solver::market::buckets::Buckets;
use crate::solver::market::{Group, Slot};
use crate::solver::model::ZoneModel;
use crate::solver::model::ladder::Ladder;

/// The Lagrange multipliers: one for each city, and none below 0.
pub type Multipliers = IxVec<NodeIx, f64>;

/// The relaxation's optimum at some multipliers.
pub struct Dual {
    pub bound: f64,
    /// The students who enter each city, less the seats that it sells.
    pub subgradient: IxVec<NodeIx, f64>,
}

/// A group as its own city sees it.
struct Leaver {
    /// What each of its students loses by leaving, with the multiplier.
    loss: f64,
    size: u32,
    /// Where they would go.
    refuge: NodeIx,
}

/// What a city does, given the multipliers.
struct Policy {
    cost: f64,
    leaving: u32,
    seats_sold: u32,
}

pub struct Lagrangian<'g> {
    model: &'g ZoneModel<'g>,
    alpha: f64,
    groups_of: Buckets<NodeIx, GroupIx>,
    /// Those of one city at a time. Kept for their memory alone.
    leavers: Vec<Leaver>,
}

impl<'g> Lagrangian<'g> {
    pub fn new(model: &'g ZoneModel<'g>, alpha: f64) -> Self {
        let market = &model.market;
        let first_city = |group: &Group| market.node_of(group.first_arc());
        Self {
            model,
            alpha,
            groups_of: Buckets::new(market.seats.len(), market.groups.iter().map(first_city)),
            leavers: Vec::new(),
        }
    }

    pub fn solve(&mut self, multipliers: &Multipliers) -> Dual {
        let model = self.model;
        let market = &model.market;
        let mut bound = model.held_centers as f64 + self.alpha * model.held_penalty as f64;
        let mut subgradient = market.per_node(0.0);
        for (city, ladder) in model.ladders.entries() {
            self.leavers.clear();
            for &index in self.groups_of.get(city) {
                let group = &market.groups[index];
                let at_home = self.cost(group, market.slots[group.first_arc()]);
                bound += at_home * f64::from(group.size);
                self.leavers.push(self.leaver(group, at_home, multipliers));
            }
            self.leavers
                .sort_unstable_by(|a, b| a.loss.total_cmp(&b.loss));

            let policy = best_policy(ladder, &self.leavers, multipliers[city]);
            bound += policy.cost;
            subgradient[city] -= f64::from(policy.seats_sold);
            let mut leaving = policy.leaving;
            for leaver in &self.leavers {
                let students = leaver.size.min(leaving);
                subgradient[leaver.refuge] += f64::from(students);
                leaving -= students;
            }
        }
        Dual { bound, subgradient }
    }

    /// What one of the group adds to the objective in a slot.
    fn cost(&self, group: &Group, slot: Slot) -> f64 {
        self.alpha * f64::from(group.weight) * f64::from(slot.unit_cost)
    }

    /// The group's best way out of its first city, where each pays `at_home`.
    fn leaver(&self, group: &Group, at_home: f64, multipliers: &Multipliers) -> Leaver {
        let market = &self.model.market;
        let mut away = f64::INFINITY;
        let mut refuge = market.outside();
        for &slot in &market.slots_of(group)[1..] {
            if slot.is_nowhere() {
                continue;
            }
            let cost = self.cost(group, slot) + multipliers[slot.node];
            if cost < away {
                away = cost;
                refuge = slot.node;
            }
        }
        Leaver {
            loss: away - at_home,
            size: group.size,
            refuge,
        }
    }
}

/// The city's cheapest choice of centers. `leavers` rise by loss, and leave in that order.
fn best_policy(ladder: &Ladder, leavers: &[Leaver], multiplier: f64) -> Policy {
    let own_students: u32 = leavers.iter().map(|leaver| leaver.size).sum();
    // Their seats sell for more than they lose, so they leave however many centers open.
    let willing = leavers.iter().take_while(|leaver| leaver.loss < multiplier);
    let willing: u32 = willing.map(|leaver| leaver.size).sum();

    let mut departures = DepartedGroups {
        remaining: leavers,
        gone: 0,
        loss: 0.0,
    };
    let mut best = Policy {
        cost: f64::INFINITY,
        leaving: 0,
        seats_sold: 0,
    };
    for (centers, &seats) in ladder.reach.iter().enumerate().rev() {
        let leaving = willing.max(own_students.saturating_sub(seats));
        let split_group_loss = departures.advance_to(leaving);
        let seats_sold = seats - (own_students - leaving);
        let sales = multiplier * f64::from(seats_sold);
        let cost = centers as f64 + departures.loss + split_group_loss - sales;
        if cost < best.cost {
            best = Policy {
                cost,
                leaving,
                seats_sold,
            };
        }
    }
    best
}

/// The whole groups that have left a city, as it closes one center after another.
struct DepartedGroups<'l> {
    remaining: &'l [Leaver],
    gone: u32,
    loss: f64,
}

impl DepartedGroups<'_> {
    /// Lets whole groups go until `leaving` students are gone, or the next group is too large.
    /// Returns the loss of those of that group who must go too.
    fn advance_to(&mut self, leaving: u32) -> f64 {
        while self.gone < leaving
            && let [next, rest @ ..] = self.remaining
        {
            if self.gone + next.size > leaving {
                return next.loss * f64::from(leaving - self.gone);
            }
            self.gone += next.size;
            self.loss += next.loss * f64::from(next.size);
            self.remaining = rest;
        }
        0.0
    }
}
