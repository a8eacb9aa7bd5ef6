//! Rule 5 as a question: given who is seated and who is turned away, what else is allowed?
//!
//! It speaks only for those who could take any seat of a city. Others' claims need a layout.

use super::{Market, Plan, Slot, taken};
use crate::solver::index::{ArcIx, IxVec, KindIx, NodeIx};

/// The students of one class who want one slot. Rule 5 cannot tell them apart.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Claim {
    pub slot: Slot,
    pub class: u32,
}

impl Claim {
    /// The claim of the arc's students.
    pub fn of(market: &Market, arc: ArcIx) -> Self {
        Self {
            slot: market.slots[arc],
            class: market.group_of(arc).class,
        }
    }

    /// Whether to turn this claim away and seat `other`, in the same node, breaks rule 5.
    fn outranks(self, other: Self) -> bool {
        self.slot.unit_cost <= other.slot.unit_cost && self.class < other.class
    }

    /// Whether this claim's claim on the node is at least as strong as `other`'s.
    fn dominates(self, other: Self) -> bool {
        self.slot.unit_cost <= other.slot.unit_cost && self.class <= other.class
    }
}

/// The claims that each node has turned away and has seated. The outside has neither.
pub struct Precedents {
    /// Only the strongest claims: the others forbid nothing more.
    turned_away: IxVec<NodeIx, Vec<Claim>>,
    /// Only the weakest claims.
    seated: IxVec<NodeIx, Vec<Claim>>,
}

impl Precedents {
    pub fn new(market: &Market) -> Self {
        Self {
            turned_away: market.seats.map(|_| Vec::new()),
            seated: market.seats.map(|_| Vec::new()),
        }
    }

    /// Those of everyone in a plan.
    pub fn of(market: &Market, plan: &Plan) -> Self {
        let mut precedents = Self::new(market);
        for arc in taken(plan) {
            precedents.take(market, arc);
        }
        precedents
    }

    pub fn turn_away(&mut self, claim: Claim) {
        if claim.slot.kind != KindIx::ANY {
            return;
        }
        let Some(strongest) = self.turned_away.get_mut(claim.slot.node) else {
            return;
        };
        if !strongest.iter().any(|known| known.dominates(claim)) {
            strongest.retain(|&known| !claim.dominates(known));
            strongest.push(claim);
        }
    }

    pub fn seat(&mut self, claim: Claim) {
        let Some(weakest) = self.seated.get_mut(claim.slot.node) else {
            return;
        };
        if !weakest.iter().any(|&known| claim.dominates(known)) {
            weakest.retain(|known| !known.dominates(claim));
            weakest.push(claim);
        }
    }

    /// Notes that someone takes `arc`: they are seated there, and turned away from better slots.
    pub fn take(&mut self, market: &Market, arc: ArcIx) {
        self.seat(Claim::of(market, arc));
        for better in market.passed_over(arc) {
            self.turn_away(Claim::of(market, better));
        }
    }

    /// Whether seating this claim would pass over one that is turned away.
    pub fn forbid_seating(&self, claim: Claim) -> bool {
        let Some(turned_away) = self.turned_away.get(claim.slot.node) else {
            return false;
        };
        turned_away.iter().any(|known| known.outranks(claim))
    }

    /// Whether turning this claim away would favor one that is seated.
    pub fn forbid_turning_away(&self, claim: Claim) -> bool {
        let Some(seated) = self.seated.get(claim.slot.node) else {
            return false;
        };
        claim.slot.kind == KindIx::ANY && seated.iter().any(|&known| claim.outranks(known))
    }
}
