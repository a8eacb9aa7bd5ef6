//! A part's search once more, now that its optimum is known, with the prices that end each branch.
//!
//! It follows the search's own splits, so it probes nothing, and it stops where a branch only ties.

use super::branching::{Branching, Breach, SlotLimits, Wrong};
use super::history::SplitHistory;
use super::pools::Pooled;
use crate::solver::index::{IxVec, NodeIx};
use crate::solver::lp::{Lp, Prices};
use crate::solver::market::{Cost, Slot};

/// Why no valid plan of a part costs less than `claim`.
pub struct PartProof<'p> {
    /// The whole market's node for each of the part's cities.
    pub cities: &'p IxVec<NodeIx, NodeIx>,
    pub pooled: &'p Pooled<'p>,
    pub claim: Cost,
    pub steps: Vec<ProofStep>,
}

pub enum ProofStep {
    /// The side that protects comes next, and then the one that closes.
    Decision {
        slot: Slot,
        class: u32,
    },
    Leaf(Prices),
}

/// A branch that has no step yet.
struct Pending {
    limits: SlotLimits,
    /// Its number in the history.
    number: Option<usize>,
}

pub struct Prover<'p, 'm> {
    pub branching: &'p mut Branching<'m>,
    pub lp: &'p mut Lp<'m>,
    pub history: &'p SplitHistory,
}

impl Prover<'_, '_> {
    /// `None` where it takes more than `max_work`, with that of checking it, or a step that a
    /// certificate does not have.
    pub fn prove(&mut self, claim: Cost, max_work: u64) -> Option<Vec<ProofStep>> {
        let work_for_a_leaf = self.branching.pooled.market.arc_count() as u64;
        let mut last_work = self.lp.work() + max_work;
        let mut steps = Vec::new();
        let mut pending = vec![Pending {
            limits: self.branching.undecided(),
            number: SplitHistory::ROOT,
        }];
        while let Some(Pending { limits, number }) = pending.pop() {
            if self.lp.work() > last_work {
                return None;
            }
            self.branching.apply(&limits, self.lp);
            if self.lp.solve(claim - 1).is_none() {
                steps.push(ProofStep::Leaf(self.lp.prices()));
                last_work = last_work.saturating_sub(work_for_a_leaf);
                continue;
            }
            let known = self.history.split_of(number);
            let known = known.filter(|split| self.can_state(split.breach));
            let breach = known.map(|it| it.breach).or_else(|| self.any_breach())?;
            steps.push(ProofStep::Decision {
                slot: self.branching.slots[breach.slot],
                class: breach.class,
            });
            for (side, decision) in self.branching.sides(breach).iter().enumerate() {
                let mut limits = limits.clone();
                decision.narrow(&mut limits);
                let number = known.map(|split| split.first_side + side);
                pending.push(Pending { limits, number });
            }
        }
        Some(steps)
    }

    /// A certificate's decision speaks of all the seats of a kind, and the search's only of those
    /// that are sure.
    fn can_state(&self, breach: Breach) -> bool {
        let city = self.branching.city_of(breach.slot);
        let kind = self.branching.slots[breach.slot].kind;
        let mut ways = self.branching.pooled.ways(city, kind).iter();
        breach.wrong == Wrong::Held && ways.all(|way| way.is_sure)
    }

    fn any_breach(&self) -> Option<Breach> {
        let mut breaches = self.branching.breaches(self.lp.plan()).into_iter();
        breaches.find(|&breach| self.can_state(breach))
    }
}
