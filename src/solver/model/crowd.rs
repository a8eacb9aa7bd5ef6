//! All that a plan means to one city: who comes, and who is turned away.

use crate::seats::{Priority, UNRANKED};
use crate::solver::index::{ArcIx, CellIx, KindIx, NodeIx, PaperListIx};
use crate::solver::market::{Market, SETTLED, Slot};

/// All that the rules ask of a student in one city.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Applicant {
    pub class: u32,
    pub rank: u32,
    pub kind: KindIx,
}

impl Applicant {
    /// One of this class, in a slot whose unit cost is the rank less one.
    pub fn at(slot: Slot, class: u32) -> Self {
        let rank = match class {
            SETTLED => UNRANKED,
            _ => slot.unit_cost.saturating_add(1),
        };
        let kind = slot.kind;
        Self { class, rank, kind }
    }

    pub fn on(market: &Market, arc: ArcIx) -> Self {
        Self::at(market.slots[arc], market.group_of(arc).class)
    }

    #[inline]
    pub fn priority(self) -> Priority {
        let Self { class, rank, .. } = self;
        Priority { class, rank }
    }

    #[inline]
    pub fn is_above(self, other: Self) -> bool {
        self.priority().is_above(other.priority())
    }
}

/// Students in one city who agree in class, rank, kind and papers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell {
    pub city: NodeIx,
    pub applicant: Applicant,
    pub papers: PaperListIx,
}

/// Some students of one cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Party {
    pub cell: CellIx,
    pub applicant: Applicant,
    pub students: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Crowd {
    /// In class order, each cell once.
    pub arrivals: Vec<Party>,
    /// The applicants who are turned away, and are above someone who arrives.
    pub claims: Vec<Applicant>,
}

impl Crowd {
    pub fn new(mut arrivals: Vec<Party>, turned_away: Vec<Applicant>) -> Self {
        arrivals.sort_unstable_by_key(|party| (party.applicant, party.cell));
        let mut claims = strongest(turned_away);
        claims.retain(|claim| {
            let mut lowest_first = arrivals.iter().rev();
            lowest_first.any(|party| claim.is_above(party.applicant))
        });
        Self { arrivals, claims }
    }
}

/// Drops each claim that follows from another of its kind, of as high a class and as good a rank.
pub fn strongest(mut claims: Vec<Applicant>) -> Vec<Applicant> {
    claims.retain(|claim| claim.rank != UNRANKED);
    claims.sort_unstable_by_key(|claim| (claim.kind, claim.rank, claim.class));
    claims.dedup_by(|later, kept| later.kind == kept.kind && later.class >= kept.class);
    claims
}
