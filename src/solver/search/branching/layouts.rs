//! Where a plan keeps rule 5 only until rules 4 and 6 move its students to other centers.

use super::decisions::{Breach, Urgency, Wrong, keep_most_urgent};
use super::{Branching, Extremes, NO_CUTOFF};
use crate::solver::index::{CellIx, Ix, NodeIx, SlotIx};
use crate::solver::layout::{Packing, Placed};
use crate::solver::market::{Plan, SETTLED};
use crate::solver::model::{Applicant, Crowd, Party};

impl Branching<'_> {
    /// `plan` is whole and keeps rule 5. Only cities whose every center is told apart are tried.
    pub fn breaches_in_layouts(&self, plan: &Plan) -> Vec<Breach> {
        let placed = self.pooled.placed(plan);
        if placed.iter().all(Vec::is_empty) {
            return Vec::new();
        }
        let extremes = self.extremes(plan);
        let mut breaches = Vec::new();
        for (city, placed) in placed.entries() {
            let crowd = self.crowd(city, placed, &extremes);
            let packing = Packing {
                kinds: self.pooled.kinds,
                centers: self.pooled.cities[city].centers,
                crowd: &crowd,
            };
            if !crowd.claims.is_empty() && packing.as_placed(placed).is_none() {
                let swap = self.swap(city, plan, &extremes, &crowd.claims);
                let doubt = || self.doubt(city, &extremes);
                let last_resort = || self.unsettled(city, crowd.claims[0]);
                breaches.extend(swap.or_else(doubt).or_else(last_resort));
            }
        }
        keep_most_urgent(&mut breaches);
        breaches
    }

    fn crowd(&self, city: NodeIx, placed: &[Placed], extremes: &Extremes) -> Crowd {
        let party = |placed: &Placed| Party {
            cell: CellIx::NONE,
            applicant: placed.applicant,
            students: placed.students,
        };
        let mut claims = Vec::new();
        for slot in self.slots_of[city].clone() {
            let class = extremes.turned_away[slot];
            if class != NO_CUTOFF {
                claims.push(Applicant::at(self.slots[slot], class));
            }
        }
        Crowd::new(placed.iter().map(party).collect(), claims)
    }

    /// The breach of rule 6 between the classes that lie farthest apart, with a claim between them.
    /// No other swap bears on rule 5.
    fn swap(
        &self,
        city: NodeIx,
        plan: &Plan,
        extremes: &Extremes,
        claims: &[Applicant],
    ) -> Option<Breach> {
        let pooled = self.pooled;
        let can_take = |taker: SlotIx, holder: SlotIx| {
            let mut ways = pooled.ways(city, self.slots[taker].kind).iter();
            ways.any(|way| way.is_sure && way.node == self.slots[holder].node)
        };
        let rating = |slot: SlotIx| pooled.rating(self.slots[slot].node);
        let claim_between = |higher: u32, lower: u32| {
            let classes = claims.iter().map(|claim| claim.class);
            classes
                .filter(|class| (higher..lower).contains(class))
                .min()
        };
        let mut widest = None;
        let mut widest_gap = 0;
        for slot in self.slots_of[city].clone() {
            let Some(&first) = self.arcs_at(slot).iter().find(|&&arc| plan[arc] > 0) else {
                continue;
            };
            let higher = self.market.group_of(first).class;
            for better in self.slots_of[city].clone() {
                let lower = extremes.seated[better];
                if higher != SETTLED
                    && lower > higher + widest_gap
                    && rating(better) > rating(slot)
                    && can_take(slot, better)
                    && can_take(better, slot)
                    && let Some(class) = claim_between(higher, lower)
                {
                    widest_gap = lower - higher;
                    widest = Some(Breach {
                        slot,
                        class,
                        wrong: Wrong::Swappable(self.slots[better].kind),
                        urgency: Urgency::Layout,
                    });
                }
            }
        }
        widest
    }

    fn unsettled(&self, city: NodeIx, claim: Applicant) -> Option<Breach> {
        let mut slots = self.slots_of[city].clone();
        Some(Breach {
            slot: slots.find(|&slot| Applicant::at(self.slots[slot], claim.class) == claim)?,
            class: claim.class,
            wrong: Wrong::Unsettled,
            urgency: Urgency::Doubtful,
        })
    }

    /// A claim that would be wronged if all the city's centers were one.
    fn doubt(&self, city: NodeIx, extremes: &Extremes) -> Option<Breach> {
        let places = &self.pooled.places;
        self.slots_of[city].clone().find_map(|slot| {
            let claim = self.slots[slot];
            let lowest_in_shifts_of = |&pool: &NodeIx| {
                let holders = self.slots_of[city].clone().filter(|&other| {
                    let other = self.slots[other];
                    other.unit_cost >= claim.unit_cost
                        && places[other.node].shifts.meets(places[pool].shifts)
                });
                holders.map(|other| extremes.seated[other]).max()
            };
            let pools = self.pooled.takes[claim.node].iter();
            let holders = pools.map(lowest_in_shifts_of).min()??;
            let turned_away = extremes.turned_away[slot];
            (turned_away < holders).then(|| Breach {
                slot,
                class: turned_away.midpoint(holders - 1),
                wrong: Wrong::Doubtful,
                urgency: Urgency::Doubtful,
            })
        })
    }
}
