//! Where a plan breaks rule 5.

use super::decisions::{Breach, Urgency, Wrong, keep_most_urgent};
use super::{Branching, Extremes, NO_CUTOFF};
use crate::solver::index::{Ix, IxRange, IxVec, NodeIx, SlotIx};
use crate::solver::market::{Plan, SETTLED};

impl Branching<'_> {
    /// The gravest for each city, rank and kind, of those that are most urgent.
    pub fn breaches(&self, plan: &Plan) -> Vec<Breach> {
        let extremes = self.extremes(plan);
        let mut breaches = Vec::new();
        // For each way, the lowest class that takes it at the present rank or a worse one.
        let mut lowest = self.pooled.takes.map(|_| SETTLED);
        let mut end = self.slots.end();
        let same_rank = |one: SlotIx, other: SlotIx| {
            self.city_of(one) == self.city_of(other)
                && self.slots[one].unit_cost == self.slots[other].unit_cost
        };
        for start in self.slots.indices().rev() {
            let way = self.slots[start].node;
            lowest[way] = lowest[way].max(extremes.seated[start]);
            if start.at() == 0 || !same_rank(SlotIx::new(start.at() - 1), start) {
                self.add_breaches(IxRange::new(start, end), &extremes, &lowest, &mut breaches);
                end = start;
            }
        }
        keep_most_urgent(&mut breaches);
        breaches.reverse();
        breaches
    }

    /// `slots` are those of one city at one rank.
    fn add_breaches(
        &self,
        slots: IxRange<SlotIx>,
        extremes: &Extremes,
        lowest: &IxVec<NodeIx, u32>,
        breaches: &mut Vec<Breach>,
    ) {
        let mut gravest = None;
        for slot in slots {
            let turned_away = extremes.turned_away[slot];
            if turned_away == NO_CUTOFF {
                continue;
            }
            let Some((wrong, holders)) = self.wrong_at(slot, turned_away, lowest) else {
                continue;
            };
            let kind = self.slots[slot].kind;
            let centers = self.pooled.cities[self.city_of(slot)].centers.len();
            let urgency = match wrong {
                Wrong::Doubtful | Wrong::Unsettled => Urgency::Doubtful,
                Wrong::HeldJointly if centers > 1 => Urgency::Layout,
                Wrong::Held | Wrong::HeldJointly | Wrong::Swappable(_) => Urgency::Plan,
            };
            let gravity = (urgency, wrong == Wrong::Held, holders);
            if let Some((known_kind, known)) = gravest
                && known_kind == kind
            {
                if gravity <= known {
                    continue;
                }
                breaches.pop();
            }
            gravest = Some((kind, gravity));
            // Halving keeps the tree shallow. But a layout that closes a pool at all closes it
            // whole.
            let class = match urgency {
                Urgency::Layout => turned_away,
                Urgency::Plan | Urgency::Doubtful => turned_away.midpoint(holders - 1),
            };
            breaches.push(Breach {
                slot,
                class,
                wrong,
                urgency,
            });
        }
    }

    /// How a class that the slot turns away is wronged, and by how low a class.
    fn wrong_at(
        &self,
        slot: SlotIx,
        turned_away: u32,
        lowest: &IxVec<NodeIx, u32>,
    ) -> Option<(Wrong, u32)> {
        let lowest_with_seats_of = |way: NodeIx| {
            let covering = self.covering[way].iter();
            covering.map(|&it| lowest[it]).max().unwrap_or(SETTLED)
        };
        let way = self.slots[slot].node;
        let alone = lowest_with_seats_of(way);
        if self.is_sure[slot] && turned_away < alone {
            return Some((Wrong::Held, alone));
        }
        let pools = &self.pooled.takes[way];
        let jointly = pools.iter().map(|&it| lowest_with_seats_of(it)).min()?;
        if turned_away >= jointly {
            return None;
        }
        let place = &self.pooled.places[way];
        if self.is_sure[slot] && place.centers.len() == 1 && place.has_distinct_shifts {
            Some((Wrong::HeldJointly, jointly))
        } else {
            Some((Wrong::Doubtful, jointly))
        }
    }
}
