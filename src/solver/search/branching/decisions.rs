//! The sides of a breach. Each forbids the plan that has the breach.

use std::sync::Arc;

use super::{Branching, NO_CUTOFF, SlotLimits};
use crate::solver::index::{KindIx, NodeIx, SlotIx};
use crate::solver::market::{Plan, Slot};

/// Where a plan breaks a rule.
#[derive(Clone, Copy, PartialEq)]
pub struct Breach {
    /// The slot of the student who is wronged.
    pub slot: SlotIx,
    /// Their class is this one or before it, and those who wrong them are after it.
    pub class: u32,
    pub wrong: Wrong,
    pub urgency: Urgency,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Wrong {
    /// Rule 5: they are turned away, and one student of a lower class has seats that would do.
    Held,
    /// Rule 5: they are turned away, and lower classes have such seats between them, in one center.
    HeldJointly,
    /// Rule 6: they could swap seats with someone of this kind in a better center.
    Swappable(KindIx),
    /// Rule 5 perhaps: lower classes have such seats, but they may be in centers that would not do.
    Doubtful,
    /// Rule 5 perhaps: rule 4 may move lower classes into such seats.
    Unsettled,
}

/// The search turns to a breach only once none is left that is more urgent.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Urgency {
    /// Its sides may lose valid plans.
    Doubtful,
    /// Other centers for the same students might mend it.
    Layout,
    /// Someone must change cities or shifts.
    Plan,
}

/// Leaves only the most urgent.
pub fn keep_most_urgent(breaches: &mut Vec<Breach>) {
    let most = breaches.iter().map(|breach| breach.urgency).max();
    breaches.retain(|breach| Some(breach.urgency) == most);
}

#[derive(Clone, Copy)]
enum Effect {
    /// No class up to the decision's is turned away.
    Protect,
    /// No class after it sits there.
    CloseAfter,
    /// No class up to it sits there.
    CloseUpTo,
}

#[derive(Clone)]
pub struct Decision {
    slots: Arc<[SlotIx]>,
    effect: Effect,
    class: u32,
}

impl Decision {
    pub fn protects(&self) -> bool {
        matches!(self.effect, Effect::Protect)
    }

    pub fn narrow(&self, limits: &mut SlotLimits) {
        let next_class = self.class + 1;
        for &slot in self.slots.iter() {
            let limit = &mut limits[slot];
            match self.effect {
                Effect::Protect => {
                    limit.first_turned_away = limit.first_turned_away.max(next_class)
                }
                Effect::CloseAfter => limit.last_seated = limit.last_seated.min(self.class),
                Effect::CloseUpTo => limit.first_seated = limit.first_seated.max(next_class),
            }
        }
    }
}

/// The slots that a decision about one slot speaks of.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum SlotScope {
    /// At its rank or a better one, all who could sit wherever its kind surely could.
    Claimants,
    /// At its rank or a worse one, all whose seats would surely do for its kind.
    Holders,
    /// At its rank or a worse one, all with a seat in this pool.
    Pool(NodeIx),
    /// The same, in this pool's shifts in any center.
    Shifts(NodeIx),
    /// At its rank or a worse one, all.
    Everyone,
    /// Its kind, in the ways that this kind has too, in centers that are rated no better.
    Worse(KindIx),
    /// This kind, in the ways that its own has too, in centers that are rated better.
    Better(KindIx),
}

/// Branches share these lists.
#[derive(Default)]
pub struct KnownSlots(foldhash::HashMap<(SlotIx, SlotScope), Arc<[SlotIx]>>);

impl Branching<'_> {
    pub fn sides(&self, breach: Breach) -> Vec<Decision> {
        let Breach {
            slot, class, wrong, ..
        } = breach;
        let decide = |effect, reach| Decision {
            slots: self.slots_in(slot, reach),
            effect,
            class,
        };
        let close = |reach| decide(Effect::CloseAfter, reach);
        let mut pools = self.pooled.takes[self.slots[slot].node].clone();
        pools.dedup();
        let mut sides = match wrong {
            Wrong::Held => vec![close(SlotScope::Holders)],
            Wrong::HeldJointly => pools.into_iter().map(SlotScope::Pool).map(close).collect(),
            Wrong::Doubtful => pools
                .into_iter()
                .map(SlotScope::Shifts)
                .map(close)
                .collect(),
            Wrong::Unsettled => vec![close(SlotScope::Everyone)],
            Wrong::Swappable(other) => {
                let moves_up = decide(Effect::CloseUpTo, SlotScope::Worse(other));
                return vec![close(SlotScope::Better(other)), moves_up];
            }
        };
        sides.push(decide(Effect::Protect, SlotScope::Claimants));
        sides
    }

    /// Limits that a valid plan obeys, and that leave each city's cut-offs where that has them.
    pub fn limits_of(&self, plan: &Plan) -> SlotLimits {
        let extremes = self.extremes(plan);
        let mut limits = self.undecided();
        for slots in self.slots_of.iter() {
            let seated = extremes.seated[slots.clone()].iter();
            let lowest_seated = seated.copied().max().unwrap_or(NO_CUTOFF);
            for slot in slots.clone() {
                let class = extremes.turned_away[slot];
                let first = &mut limits[slot].first_turned_away;
                *first = class.min(lowest_seated).max(*first);
                if class < lowest_seated {
                    let closing = Decision {
                        slots: self.slots_in(slot, SlotScope::Holders),
                        effect: Effect::CloseAfter,
                        class,
                    };
                    closing.narrow(&mut limits);
                }
            }
        }
        limits
    }

    fn slots_in(&self, slot: SlotIx, reach: SlotScope) -> Arc<[SlotIx]> {
        let mut known = self.known_slots.borrow_mut();
        let slots = known.0.entry((slot, reach)).or_insert_with(|| {
            let of_city = self.slots_of[self.city_of(slot)].clone();
            let is_in = |&other: &SlotIx| self.reaches(self.slots[slot], reach, self.slots[other]);
            of_city.filter(is_in).collect()
        });
        Arc::clone(slots)
    }

    fn reaches(&self, own: Slot, reach: SlotScope, other: Slot) -> bool {
        let pooled = self.pooled;
        let city = pooled.places[own.node].city;
        let sure_ways = |kind| {
            let ways = pooled.ways(city, kind).iter().filter(|way| way.is_sure);
            ways.map(|way| way.node)
        };
        let would_do = |seats: NodeIx, kind: KindIx| {
            sure_ways(kind).any(|way| self.covering[way].contains(&seats))
        };
        let both_can_take = |kind| {
            [own.kind, kind].map(|it| sure_ways(it).any(|way| way == other.node)) == [true; 2]
        };
        let is_no_better_rank = other.unit_cost >= own.unit_cost;
        let is_better_center = || pooled.rating(other.node) > pooled.rating(own.node);
        match reach {
            SlotScope::Claimants if other.unit_cost > own.unit_cost => false,
            SlotScope::Claimants if !pooled.is_sure(own) => other.kind == own.kind,
            SlotScope::Claimants => sure_ways(own.kind).all(|way| would_do(way, other.kind)),
            SlotScope::Holders => is_no_better_rank && would_do(other.node, own.kind),
            SlotScope::Everyone => is_no_better_rank,
            SlotScope::Pool(pool) => is_no_better_rank && pooled.takes[other.node].contains(&pool),
            SlotScope::Shifts(pool) => {
                let shifts = pooled.places[pool].shifts;
                is_no_better_rank && pooled.places[other.node].shifts.meets(shifts)
            }
            SlotScope::Worse(kind) => {
                other.kind == own.kind && !is_better_center() && both_can_take(kind)
            }
            SlotScope::Better(kind) => {
                other.kind == kind && is_better_center() && both_can_take(kind)
            }
        }
    }
}
