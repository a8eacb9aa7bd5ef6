//! The linear program of a market: its cheapest plan, rule 5 aside.
//!
//! Each pool of seats has a price, and every student always sits where cost plus price is least.
//! Prices are whole numbers and never negative, so at any moment they prove a lower bound. A plan
//! is optimal once no pool is overfull and every pool with a price is full.

pub mod flow;
mod moves;
mod prices;
mod simplex;

use self::flow::{Flow, Overfull};
pub use self::prices::Prices;
use self::simplex::Simplex;
pub use self::simplex::Takes;
use crate::solver::index::{ArcIx, GroupIx, IxVec, NodeIx};
use crate::solver::market::{Cost, Market, Plan};

/// Arcs may change between solves, and each solve goes on from the last prices.
pub enum Lp<'m> {
    /// Where everyone takes one seat.
    Flow(Box<Flow<'m>>),
    Simplex(Box<Simplex<'m>>),
}

impl<'m> Lp<'m> {
    pub fn new(market: &'m Market, takes: &'m Takes) -> Self {
        if takes.iter().all(|pools| pools.len() == 1) {
            Self::Flow(Box::new(Flow::new(market)))
        } else {
            Self::Simplex(Box::new(Simplex::new(market, takes)))
        }
    }

    /// Says anew which of a group's arcs may be used. They come in order.
    pub fn restrict(&mut self, group: GroupIx, allowed: impl Iterator<Item = ArcIx>) {
        let mut allowed = allowed.peekable();
        let allows = |arc| allowed.next_if_eq(&arc).is_some();
        match self {
            Self::Flow(flow) => flow.restrict(group, allows),
            Self::Simplex(simplex) => simplex.restrict(group, allows),
        }
    }

    /// A cost that no plan is below, or `None` as soon as it is certain that none costs `limit` or
    /// less. If the solution is whole, it is its cost.
    pub fn solve(&mut self, limit: Cost) -> Option<Cost> {
        match self {
            Self::Flow(flow) => flow.solve(limit),
            Self::Simplex(simplex) => simplex.solve(limit),
        }
    }

    /// Those that prove the outcome of the last solve.
    pub fn prices(&self) -> Prices {
        match self {
            Self::Flow(flow) => flow.prices(),
            Self::Simplex(simplex) => simplex.prices(),
        }
    }

    /// A bound that takes no solve, for these groups on other arcs. A flow is solved so quickly
    /// that it gives none.
    pub fn bound_if<Arcs: Iterator<Item = ArcIx>>(
        &mut self,
        groups: impl FnOnce() -> Vec<GroupIx>,
        allowed: impl Fn(GroupIx) -> Arcs,
    ) -> Option<Cost> {
        match self {
            Self::Flow(_) => None,
            Self::Simplex(simplex) => Some(simplex.bound_if(&groups(), allowed)),
        }
    }

    /// The solution, with each fraction of a student rounded up.
    pub fn plan(&self) -> &Plan {
        match self {
            Self::Flow(flow) => flow.plan(),
            Self::Simplex(simplex) => simplex.plan(),
        }
    }

    /// A plan near the solution that splits no student, if one is found.
    pub fn whole_plan(&mut self) -> Option<Plan> {
        match self {
            Self::Flow(flow) => Some(flow.plan().clone()),
            Self::Simplex(simplex) => simplex.whole_plan(),
        }
    }

    /// Those of a solution, rounded down.
    pub fn free_seats(&self, pool: NodeIx) -> i64 {
        match self {
            Self::Flow(flow) => -flow.excess(pool),
            Self::Simplex(simplex) => simplex.free_seats(pool),
        }
    }

    /// After a solve with no limit has failed: the pools of which one must shed students.
    pub fn overfull(&self) -> Vec<Overfull> {
        match self {
            Self::Flow(flow) => flow.first_overfull().into_iter().collect(),
            Self::Simplex(simplex) => simplex.overfull(),
        }
    }

    /// Tells of each arc that a plan within `limit` may take, and of the most seats that it leaves
    /// free in each pool. This is complementary slackness, and holds after a solve within that
    /// limit.
    pub fn mark_face(
        &self,
        limit: Cost,
        mut arc: impl FnMut(ArcIx),
        mut free_seats: impl FnMut(NodeIx, Cost),
    ) {
        match self {
            Self::Flow(flow) => {
                let spare = limit - flow.cost();
                for (cheap, _) in flow.reduced_costs().filter(|&(_, extra)| extra <= spare) {
                    arc(cheap);
                }
                for node in flow.nodes() {
                    free_seats(
                        node,
                        spare.checked_div(flow.price(node)).unwrap_or(Cost::MAX),
                    );
                }
            }
            Self::Simplex(simplex) => simplex.mark_face(limit, arc, free_seats),
        }
    }

    /// The nodes whose seats keep someone from getting any, in a solution that leaves some out.
    pub fn crowded_nodes(&self) -> IxVec<NodeIx, bool> {
        match self {
            Self::Flow(flow) => flow.crowded_nodes(),
            Self::Simplex(simplex) => simplex.crowded_nodes(),
        }
    }

    /// The work done so far: a clock that runs the same on every machine.
    pub fn work(&self) -> u64 {
        match self {
            Self::Flow(flow) => flow.work,
            Self::Simplex(simplex) => simplex.work,
        }
    }
}
