//! A cut-off for every pool at every rank. Any plan that obeys them keeps rule 5.

use crate::solver::index::{CutoffIx, IxVec, NodeIx};
use crate::solver::market::Plan;
use crate::solver::search::branching::{Branching, FIRST_CLASS, NO_CUTOFF, SlotLimit, SlotLimits};
use crate::solver::search::cutoff_places::CutoffPlaces;

/// A cut-off is its pool's floor, or its own cap if that is a higher class.
#[derive(Clone)]
pub struct Cutoffs {
    /// The lowest class that each pool seats. It follows from the pool's seats.
    pub floors: IxVec<NodeIx, u32>,
    /// A cap keeps those who ranked the city worse out, to leave its seats to lower classes who
    /// ranked it better. Caps never rise with the rank, and a pool's best rank has none.
    pub caps: IxVec<CutoffIx, u32>,
}

impl Cutoffs {
    /// Some that a valid `plan` obeys, or comes near to obeying.
    pub fn of(plan: &Plan, branching: &Branching, places: &CutoffPlaces) -> Self {
        let extremes = branching.extremes(plan);
        let mut floors = places.of_pool.map(|_| FIRST_CLASS);
        for (slot, of_slot) in places.of_slot.entries() {
            for &place in of_slot {
                let floor = &mut floors[places.pool[place]];
                *floor = extremes.seated[slot].max(*floor);
            }
        }
        let mut turned_away = places.pool.map(|_| NO_CUTOFF);
        for (slot, of_slot) in places.of_slot.entries() {
            // To close one of a way's pools is enough, and the one with the highest floor is best.
            if let Some(&place) = of_slot.iter().min_by_key(|&&it| floors[places.pool[it]]) {
                turned_away[place] = turned_away[place].min(extremes.turned_away[slot]);
            }
        }

        let mut caps = places.pool.map(|_| NO_CUTOFF);
        for (pool, of_pool) in places.of_pool.entries() {
            let mut cutoff = of_pool.first().map_or(NO_CUTOFF, |&best| turned_away[best]);
            floors[pool] = floors[pool].min(cutoff);
            for &place in of_pool {
                cutoff = cutoff.min(turned_away[place]);
                if cutoff < floors[pool] {
                    caps[place] = cutoff;
                }
            }
        }
        Self { floors, caps }
    }

    /// A cut-off beyond the lowest class would only keep that class from being turned away.
    pub fn limits(&self, places: &CutoffPlaces) -> SlotLimits {
        let cutoff = |&place: &CutoffIx| {
            let cutoff = self.floors[places.pool[place]].min(self.caps[place]);
            cutoff.min(places.lowest_class[place])
        };
        let highest = |of_slot: &Vec<CutoffIx>| of_slot.iter().map(cutoff).min();
        let limit = |of_slot| SlotLimit::cutoff(highest(of_slot).unwrap_or(NO_CUTOFF));
        places.of_slot.map(limit)
    }

    /// Caps the rank at `at` among those of one pool, and keeps the others in order with it.
    pub fn set_cap(&mut self, of_pool: &[CutoffIx], at: usize, cap: u32) {
        for &better in &of_pool[..at] {
            self.caps[better] = self.caps[better].max(cap);
        }
        for &worse in &of_pool[at..] {
            self.caps[worse] = self.caps[worse].min(cap);
        }
        self.caps[of_pool[at]] = cap;
    }
}
