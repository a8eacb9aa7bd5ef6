//! Rule 5 as a question: given who is seated and who is turned away, what else is allowed?
//!
//! It speaks only for those who could take any seat of a city. For the others it takes a layout to
//! tell.

use super::{Market, Plan, Slot, taken};
use crate::solver::index::{ArcIx, IxVec, KindIx, NodeIx};

/// The students of one class who want one slot. Rule 5 cannot tell them apart.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Application {
    pub slot: Slot,
    pub class: u32,
}

impl Application {
    /// The application of the arc's students.
    pub fn of(market: &Market, arc: ArcIx) -> Self {
        Self {
            slot: market.slots[arc],
            class: market.group_of(arc).class,
        }
    }

    /// Whether to turn this application away and seat `other`, in the same node, breaks rule 5.
    fn outranks(self, other: Self) -> bool {
        self.slot.unit_cost <= other.slot.unit_cost && self.class < other.class
    }

    /// Whether rule 5 gives this application at least as strong a right to the node as `other`.
    fn dominates(self, other: Self) -> bool {
        self.slot.unit_cost <= other.slot.unit_cost && self.class <= other.class
    }
}

/// The applications that each node has turned away and has seated. The outside has neither.
pub struct Precedents {
    /// Only the strongest applications: the others forbid nothing more.
    turned_away: IxVec<NodeIx, Vec<Application>>,
    /// Only the weakest applications.
    seated: IxVec<NodeIx, Vec<Application>>,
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

    pub fn turn_away(&mut self, application: Application) {
        if application.slot.kind != KindIx::ANY {
            return;
        }
        let Some(strongest) = self.turned_away.get_mut(application.slot.node) else {
            return;
        };
        if !strongest.iter().any(|known| known.dominates(application)) {
            strongest.retain(|&known| !application.dominates(known));
            strongest.push(application);
        }
    }

    pub fn seat(&mut self, application: Application) {
        let Some(weakest) = self.seated.get_mut(application.slot.node) else {
            return;
        };
        if !weakest.iter().any(|&known| application.dominates(known)) {
            weakest.retain(|known| !known.dominates(application));
            weakest.push(application);
        }
    }

    /// Notes that someone takes `arc`: they are seated there, and turned away from better slots.
    pub fn take(&mut self, market: &Market, arc: ArcIx) {
        self.seat(Application::of(market, arc));
        for better in market.passed_over(arc) {
            self.turn_away(Application::of(market, better));
        }
    }

    /// Whether seating this application would pass over one that is turned away.
    pub fn forbid_seating(&self, application: Application) -> bool {
        let Some(turned_away) = self.turned_away.get(application.slot.node) else {
            return false;
        };
        turned_away.iter().any(|known| known.outranks(application))
    }

    /// Whether turning this application away would favor one that is seated.
    pub fn forbid_turning_away(&self, application: Application) -> bool {
        let Some(seated) = self.seated.get(application.slot.node) else {
            return false;
        };
        application.slot.kind == KindIx::ANY
            && seated.iter().any(|&known| application.outranks(known))
    }
}
