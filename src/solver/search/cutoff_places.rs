//! Each pool at each rank at which anyone lists it. That is where a cut-off stands.

use super::branching::Branching;
use crate::solver::index::{CutoffIx, IxVec, NodeIx, SlotIx};
use crate::solver::market::SETTLED;

pub struct CutoffPlaces {
    /// For each node, best rank first. Only a pool has any.
    pub of_pool: IxVec<NodeIx, Vec<CutoffIx>>,
    /// One for each pool that the slot takes a seat in.
    pub of_slot: IxVec<SlotIx, Vec<CutoffIx>>,
    pub pool: IxVec<CutoffIx, NodeIx>,
    /// The lowest class that lists the pool at that rank or a worse one.
    pub lowest_class: IxVec<CutoffIx, u32>,
}

impl CutoffPlaces {
    pub fn new(branching: &Branching) -> Self {
        let pooled = branching.pooled;
        let mut places = Self {
            of_pool: pooled.takes.map(|_| Vec::new()),
            of_slot: IxVec::default(),
            pool: IxVec::default(),
            lowest_class: IxVec::default(),
        };
        // A city's slots come by rank, so a pool's latest rank is the only one that can recur.
        let mut latest_rank = pooled.takes.map(|_| None);
        for (index, slot) in branching.slots.entries() {
            let arcs = branching.arcs_at(index).iter();
            let lowest = arcs.last().map(|&arc| pooled.market.group_of(arc).class);
            let mut of_slot = Vec::new();
            for &pool in &pooled.takes[slot.node] {
                if latest_rank[pool].replace(slot.unit_cost) != Some(slot.unit_cost) {
                    places.of_pool[pool].push(places.pool.push(pool));
                    places.lowest_class.push(SETTLED);
                }
                for &place in &places.of_pool[pool] {
                    let known = &mut places.lowest_class[place];
                    *known = lowest.unwrap_or(SETTLED).max(*known);
                }
                of_slot.extend(places.of_pool[pool].last());
            }
            places.of_slot.push(of_slot);
        }
        places
    }
}
