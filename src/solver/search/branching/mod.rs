//! The rules as limits on who may take each slot, which is what the search branches on.
//!
//! A slot is a way at one rank, for one kind. Each decision only forbids arcs: it keeps some
//! classes out of some slots, or forbids that they be turned away from them.

mod breaches;
mod decisions;
mod layouts;

use std::cell::RefCell;

use self::decisions::KnownSlots;
pub use self::decisions::{Breach, Decision, Urgency, Wrong};
use super::pools::Pooled;
use crate::solver::index::{ArcIx, GroupIx, Ix, IxRange, IxVec, NodeIx, SlotIx};
use crate::solver::lp::Lp;
use crate::solver::market::buckets::Buckets;
use crate::solver::market::{Cost, Market, NOWHERE, Plan, SETTLED, Slot, taken};

/// Beyond every class.
pub const NO_CUTOFF: u32 = u32::MAX;
/// The highest class that may ever be turned away.
pub const FIRST_CLASS: u32 = SETTLED + 1;

/// What the decisions so far say of one slot.
#[derive(Clone, Copy, PartialEq)]
pub struct SlotLimit {
    /// No class before this one is turned away.
    pub first_turned_away: u32,
    /// Only these classes, and those between, sit there.
    pub first_seated: u32,
    pub last_seated: u32,
}

impl SlotLimit {
    const UNDECIDED: Self = Self {
        first_turned_away: FIRST_CLASS,
        first_seated: SETTLED,
        last_seated: NO_CUTOFF,
    };

    /// Those before the class are owed a seat, and those after it get none.
    pub fn cutoff(class: u32) -> Self {
        Self {
            first_turned_away: class.max(FIRST_CLASS),
            last_seated: class,
            ..Self::UNDECIDED
        }
    }
}

pub type SlotLimits = IxVec<SlotIx, SlotLimit>;

/// For each slot, the highest class that a plan turns away from it, and the lowest that it seats.
pub struct Extremes {
    pub turned_away: IxVec<SlotIx, u32>,
    pub seated: IxVec<SlotIx, u32>,
}

/// Turns limits into the arcs that a linear program may use, and its plan into decisions to make.
pub struct Branching<'m> {
    pub pooled: &'m Pooled<'m>,
    market: &'m Market,
    /// By city, then rank, then kind.
    pub slots: IxVec<SlotIx, Slot>,
    pub slots_of: IxVec<NodeIx, IxRange<SlotIx>>,
    /// `NONE` for an arc to the outside.
    slot_of: IxVec<ArcIx, SlotIx>,
    /// The arcs of each slot, by rising class.
    arcs_at: Buckets<SlotIx, ArcIx>,
    /// For each slot, whether any such seats in one center would do for its kind of student.
    is_sure: IxVec<SlotIx, bool>,
    /// For each way, those that take all of its seats, itself too.
    covering: IxVec<NodeIx, Vec<NodeIx>>,
    /// The limits that the linear program now obeys.
    applied: SlotLimits,
    known_slots: RefCell<KnownSlots>,
}

impl<'m> Branching<'m> {
    /// The market's groups are in class order.
    pub fn new(pooled: &'m Pooled<'m>) -> Self {
        let market: &Market = &pooled.market;
        let distinct: foldhash::HashSet<Slot> = market.slots.iter().copied().collect();
        let mut slots: Vec<Slot> = distinct.into_iter().collect();
        slots.retain(|slot| slot.node != market.outside());
        let city_of = |slot: &Slot| pooled.places[slot.node].city;
        slots.sort_unstable_by_key(|slot| (city_of(slot), slot.unit_cost, slot.kind, slot.node));
        let slots = IxVec::<SlotIx, Slot>::from(slots);
        let indices: foldhash::HashMap<Slot, SlotIx> =
            slots.entries().map(|(at, &slot)| (slot, at)).collect();
        let index_of = |slot: &Slot| indices.get(slot).copied().unwrap_or(SlotIx::NONE);
        let slot_of = market.slots.map(index_of);

        let first_of = |city: NodeIx| SlotIx::new(slots.partition_point(|it| city_of(it) < city));
        let slots_of_city = |city: NodeIx| IxRange::new(first_of(city), first_of(city.next()));
        Self {
            pooled,
            market,
            slots_of: pooled.cities.indices().map(slots_of_city).collect(),
            arcs_at: Buckets::new(slots.len(), slot_of.iter().copied()),
            slot_of,
            is_sure: slots.map(|&slot| pooled.is_sure(slot)),
            covering: pooled.covering(),
            applied: slots.map(|_| SlotLimit::UNDECIDED),
            slots,
            known_slots: RefCell::default(),
        }
    }

    /// The linear program before any decision.
    pub fn root(&self) -> Lp<'m> {
        let mut lp = Lp::new(self.market, &self.pooled.takes);
        for (index, group) in self.market.groups.entries() {
            if group.class == SETTLED {
                lp.restrict(index, self.allowed_arcs(index, &self.applied));
            }
        }
        lp
    }

    /// `NONE` for an arc to the outside.
    pub fn slot_of(&self, arc: ArcIx) -> SlotIx {
        self.slot_of[arc]
    }

    pub fn city_of(&self, slot: SlotIx) -> NodeIx {
        self.pooled.places[self.slots[slot].node].city
    }

    pub fn is_sure(&self, slot: SlotIx) -> bool {
        self.is_sure[slot]
    }

    /// By rising class.
    pub fn arcs_at(&self, slot: SlotIx) -> &[ArcIx] {
        self.arcs_at.get(slot)
    }

    pub fn undecided(&self) -> SlotLimits {
        self.slots.map(|_| SlotLimit::UNDECIDED)
    }

    /// Takes back every decision about one city.
    pub fn release(&self, limits: &mut SlotLimits, city: NodeIx) {
        limits[self.slots_of[city].clone()].fill(SlotLimit::UNDECIDED);
    }

    /// Makes `lp` obey `limits`.
    pub fn apply(&mut self, limits: &SlotLimits, lp: &mut Lp) {
        for group in self.groups_touched_by(limits) {
            lp.restrict(group, self.allowed_arcs(group, limits));
        }
        self.applied.copy_from_slice(limits);
    }

    /// A bound under `limits` from the prices that `lp` has, if it gives one.
    pub fn estimate(&self, limits: &SlotLimits, lp: &mut Lp) -> Option<Cost> {
        let groups = || self.groups_touched_by(limits);
        lp.bound_if(groups, |group| self.allowed_arcs(group, limits))
    }

    /// Only the classes between the limits that are applied and these can notice a change.
    fn groups_touched_by(&self, limits: &SlotLimits) -> Vec<GroupIx> {
        let past = |class: u32| class.saturating_add(1);
        let mut groups = Vec::new();
        for (slot, &new) in limits.entries() {
            let old = self.applied[slot];
            if old != new {
                let changed = [
                    self.arcs_between(slot, old.first_turned_away, new.first_turned_away),
                    self.arcs_between(slot, old.first_seated, new.first_seated),
                    self.arcs_between(slot, past(old.last_seated), past(new.last_seated)),
                ];
                let arcs = changed.into_iter().flatten();
                groups.extend(arcs.map(|&arc| self.market.owner(arc)));
            }
        }
        groups.sort_unstable();
        groups.dedup();
        groups
    }

    /// The slot's arcs whose class is from the lesser of two classes up to the greater, less that.
    fn arcs_between(&self, slot: SlotIx, one: u32, other: u32) -> &[ArcIx] {
        if one == other {
            return &[];
        }
        let arcs = self.arcs_at.get(slot);
        let class_of = |arc: ArcIx| self.market.group_of(arc).class;
        let start = arcs.partition_point(|&arc| class_of(arc) < one.min(other));
        let end = arcs.partition_point(|&arc| class_of(arc) < one.max(other));
        &arcs[start..end]
    }

    fn allowed_arcs(&self, group: GroupIx, limits: &SlotLimits) -> impl Iterator<Item = ArcIx> {
        let group = &self.market.groups[group];
        let class = group.class;
        // A slot that may not turn the class away rules out all the worse ones.
        let mut max_unit_cost = NOWHERE;
        group.arcs().filter(move |&arc| {
            let unit_cost = self.market.slots[arc].unit_cost;
            let limit = limits
                .get(self.slot_of[arc])
                .unwrap_or(&SlotLimit::UNDECIDED);
            if class < limit.first_turned_away {
                max_unit_cost = max_unit_cost.min(unit_cost);
            }
            unit_cost <= max_unit_cost && (limit.first_seated..=limit.last_seated).contains(&class)
        })
    }

    pub fn extremes(&self, plan: &Plan) -> Extremes {
        let mut turned_away = self.slots.map(|_| NO_CUTOFF);
        let mut seated = self.slots.map(|_| SETTLED);
        for arc in taken(plan) {
            let class = self.market.group_of(arc).class;
            if let Some(lowest) = seated.get_mut(self.slot_of[arc]) {
                // The arcs come in class order.
                *lowest = class;
            }
            for better in self.market.passed_over(arc) {
                let highest = &mut turned_away[self.slot_of[better]];
                *highest = class.min(*highest);
            }
        }
        Extremes {
            turned_away,
            seated,
        }
    }
}
