//! The cheapest plan under some caps, with each pool's floor where its seats run out.

use super::cutoffs::Cutoffs;
use crate::solver::index::{ArcIx, IxVec, NodeIx};
use crate::solver::lp::Lp;
use crate::solver::lp::flow::Overfull;
use crate::solver::market::{Cost, Market, Plan, SETTLED};
use crate::solver::search::branching::{Branching, NO_CUTOFF};
use crate::solver::search::cutoff_places::CutoffPlaces;
use crate::solver::search::pools::Pooled;

/// With several papers, a floor that falls can overfill another pool, and so on in a circle. After
/// so many such setbacks, floors only rise.
const MAX_SETBACKS: u32 = 3;

pub struct Clearing<'m> {
    market: &'m Market,
    pub lp: Lp<'m>,
    branching: Branching<'m>,
    pub places: CutoffPlaces,
    /// The arcs that take a seat in each pool, by rising class.
    arcs_at: IxVec<NodeIx, Vec<ArcIx>>,
    /// The work done outside the linear program.
    own_work: u64,
}

impl<'m> Clearing<'m> {
    pub fn new(pooled: &'m Pooled<'m>) -> Self {
        let market: &Market = &pooled.market;
        let branching = Branching::new(pooled);
        let mut arcs_at = pooled.takes.map(|_| Vec::new());
        for (arc, slot) in market.slots.entries() {
            for &pool in pooled.takes.get(slot.node).into_iter().flatten() {
                arcs_at[pool].push(arc);
            }
        }
        Self {
            market,
            lp: branching.root(),
            places: CutoffPlaces::new(&branching),
            branching,
            arcs_at,
            own_work: 0,
        }
    }

    pub fn work(&self) -> u64 {
        self.lp.work() + self.own_work
    }

    pub fn cutoffs_of(&self, plan: &Plan) -> Cutoffs {
        Cutoffs::of(plan, &self.branching, &self.places)
    }

    fn pools(&self) -> impl Iterator<Item = NodeIx> {
        let nodes = self.market.nodes();
        nodes.filter(|&node| !self.arcs_at[node].is_empty())
    }

    /// The pools that the latest plan fills, and those with a cap.
    pub fn contested_pools(&self, cutoffs: &Cutoffs) -> Vec<NodeIx> {
        let has_cap = |pool: NodeIx| {
            let mut places = self.places.of_pool[pool].iter();
            places.any(|&place| cutoffs.caps[place] != NO_CUTOFF)
        };
        let is_contested = |&pool: &NodeIx| self.lp.free_seats(pool) <= 0 || has_cap(pool);
        self.pools().filter(is_contested).collect()
    }

    /// Moves the floors until every pool fits, and none with a free seat turns anyone away by its
    /// floor. Returns the cost of the plan.
    pub fn clear(&mut self, cutoffs: &mut Cutoffs) -> Cost {
        let mut setbacks = 0;
        let mut has_lowered = false;
        loop {
            let limits = cutoffs.limits(&self.places);
            self.branching.apply(&limits, &mut self.lp);
            self.own_work += limits.len() as u64;
            let Some(cost) = self.lp.solve(Cost::MAX) else {
                setbacks += u32::from(std::mem::take(&mut has_lowered));
                self.shed_excess(cutoffs);
                continue;
            };
            let can_take_more =
                |&pool: &NodeIx| self.lp.free_seats(pool) > 0 && cutoffs.floors[pool] != NO_CUTOFF;
            let with_room: Vec<NodeIx> = self.pools().filter(can_take_more).collect();
            if with_room.is_empty() || setbacks >= MAX_SETBACKS {
                return cost;
            }
            for pool in with_room {
                cutoffs.floors[pool] = self.floor_that_fills(pool, cutoffs);
            }
            has_lowered = true;
        }
    }

    fn class_of(&self, arc: ArcIx) -> u32 {
        self.market.group_of(arc).class
    }

    /// Where the pool's arcs of the classes beyond `floor` begin.
    fn beyond(&self, pool: NodeIx, floor: u32) -> usize {
        self.arcs_at[pool].partition_point(|&arc| self.class_of(arc) <= floor)
    }

    /// Raises the floor of the overfull pool that seats the lowest class.
    fn shed_excess(&mut self, cutoffs: &mut Cutoffs) {
        let overfull = self.lp.overfull().into_iter();
        let Some(Overfull { pool, mut excess }) = overfull.max_by_key(|it| cutoffs.floors[it.pool])
        else {
            return;
        };
        if cutoffs.floors[pool] == SETTLED {
            // Those who are left cannot be turned away, and wait for the city's other pools.
            let places = &self.branching.pooled.places;
            for other in self
                .pools()
                .filter(|&it| places[it].city == places[pool].city)
            {
                cutoffs.floors[other] = SETTLED;
            }
        }
        let floor = &mut cutoffs.floors[pool];
        let arcs = &self.arcs_at[pool][..self.beyond(pool, *floor)];
        let lowest = arcs.last().map_or(0, |&arc| self.class_of(arc));
        *floor = floor.saturating_sub(1).min(lowest);
        for &arc in arcs.iter().rev() {
            self.own_work += 1;
            excess -= i64::from(self.lp.plan()[arc]);
            if excess <= 0 {
                *floor = self.class_of(arc).min(*floor);
                return;
            }
        }
    }

    /// The class at which those whom the pool turns away by its floor would take its free seats.
    fn floor_that_fills(&mut self, pool: NodeIx, cutoffs: &Cutoffs) -> u32 {
        let mut free_seats = self.lp.free_seats(pool);
        for &arc in &self.arcs_at[pool][self.beyond(pool, cutoffs.floors[pool])..] {
            let group = self.market.group_of(arc);
            self.own_work += group.arcs().len() as u64;
            let mut places = self.places.of_slot[self.branching.slot_of(arc)].iter();
            if places.any(|&place| group.class > cutoffs.caps[place]) {
                continue;
            }
            for worse in self.market.worse_arcs(arc) {
                free_seats -= i64::from(self.lp.plan()[worse]);
            }
            if free_seats <= 0 {
                return group.class;
            }
        }
        NO_CUTOFF
    }
}
