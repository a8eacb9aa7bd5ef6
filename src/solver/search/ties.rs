//! What the search hands to the count of centers.

use super::pools::Pooled;
use crate::solver::index::{ArcIx, IxVec, NodeIx};
use crate::solver::lp::Lp;
use crate::solver::market::{Cost, Market};

/// What all plans of the least cost have in common.
pub struct Ties {
    /// No such plan takes an arc that is not marked.
    pub arcs: IxVec<ArcIx, bool>,
    /// No such plan leaves more seats free in a node.
    pub max_free_seats: IxVec<NodeIx, u32>,
    /// For each city, the places of some centers that every such plan uses.
    pub used_centers: IxVec<NodeIx, Vec<usize>>,
}

impl Ties {
    /// Of no plan at all.
    pub fn new(market: &Market) -> Self {
        Self {
            arcs: market.per_arc(false),
            max_free_seats: market.seats.map(|_| 0),
            used_centers: market.seats.map(|_| Vec::new()),
        }
    }

    /// Of plans of any cost, on the arcs that are marked.
    pub fn on(market: &Market, arcs: IxVec<ArcIx, bool>) -> Self {
        Self {
            arcs,
            max_free_seats: market.seats.map(|_| u32::MAX),
            used_centers: market.seats.map(|_| Vec::new()),
        }
    }

    /// Takes in every plan of a solved program that costs at most `limit`.
    pub fn include(&mut self, lp: &Lp, limit: Cost) {
        let note_free_seats = |pool: NodeIx, seats: Cost| {
            let most = &mut self.max_free_seats[pool];
            *most = u32::try_from(seats).unwrap_or(u32::MAX).max(*most);
        };
        lp.mark_face(limit, |arc| self.arcs[arc] = true, note_free_seats);
    }

    /// Those of a market of pools, as its cities see them.
    pub fn merged(&self, pooled: &Pooled) -> Self {
        let arcs = pooled.merged(&self.arcs, |one, other| one || other);
        let mut merged = Self::on(pooled.unsplit, arcs);
        let mut ways_in = pooled.cities.map(|_| 0);
        pooled.places.iter().for_each(|it| ways_in[it.city] += 1);
        for (pool, place) in pooled.places.entries() {
            if pooled.takes[pool].len() > 1 {
                continue;
            }
            let free_seats = self.max_free_seats[pool];
            let centers = pooled.cities[place.city].centers;
            let has_one_pool = ways_in[place.city] == 1;
            if has_one_pool && pooled.market.seats[pool] == pooled.unsplit.seats[place.city] {
                merged.max_free_seats[place.city] = free_seats;
            }
            let seats = |at: usize| centers[at].seats.total_among(place.bays, place.shifts);
            let is_used = |&at: &usize| seats(at) > free_seats.into();
            let used = place.centers.iter().copied().filter(is_used);
            merged.used_centers[place.city].extend(used);
        }
        merged
    }
}
