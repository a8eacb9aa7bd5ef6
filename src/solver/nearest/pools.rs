//! A layer's bays, gathered into as few nodes as its members tell apart.

use std::ops::Range;

use super::layer::Layer;
use crate::seats::{Bays, FreeSeats};
use crate::solver::index::{IxRange, IxVec, NodeIx};
use crate::zone::SmallSet;

/// Bays of one center that no member tells apart.
#[derive(Clone, Copy)]
pub struct Pool {
    pub center: usize,
    pub bays: Bays,
}

impl Pool {
    pub fn seats(&self, layer: &Layer) -> u32 {
        let seats = &layer.seats[self.center];
        let shifts = seats.shifts_of(self.bays).iter();
        let in_shifts = shifts.map(|shift| seats.among(self.bays, shift));
        in_shifts.fold(0, u32::saturating_add)
    }
}

/// Pools of one center and shift that have more seats between them than the center has.
pub struct SharedLimit {
    center: usize,
    shift: usize,
    pub pools: Vec<NodeIx>,
}

pub struct Pools {
    pub all: IxVec<NodeIx, Pool>,
    pub shared_limits: Vec<SharedLimit>,
    /// For each center.
    nodes: Vec<IxRange<NodeIx>>,
}

impl Pools {
    pub fn new(layer: &Layer) -> Self {
        let mut pools = Self {
            all: IxVec::default(),
            shared_limits: Vec::new(),
            nodes: Vec::new(),
        };
        for (center, parts) in parts(layer).into_iter().enumerate() {
            pools.add_center(center, &layer.seats[center], parts);
        }
        pools
    }

    fn add_center(&mut self, center: usize, seats: &FreeSeats, mut parts: Vec<Bays>) {
        let wanted = parts.iter().fold(Bays::NONE, |all, &part| all | part);
        let mut limited = Vec::new();
        for shift in seats.shifts_of(wanted).iter() {
            let bays = wanted & seats.bays_in(SmallSet::EMPTY.with(shift));
            let in_bays: u64 = bays.iter().map(|bay| u64::from(seats.in_bay(bay))).sum();
            let is_one_pool = parts.iter().any(|&part| bays.is_subset(part));
            if in_bays > seats.in_shift(shift).into() && !is_one_pool {
                refine(&mut parts, bays);
                limited.push((shift, bays));
            }
        }
        let first = self.all.end();
        let pool = |bays| Pool { center, bays };
        self.all.extend(parts.into_iter().map(pool));
        self.nodes.push(IxRange::new(first, self.all.end()));
        for (shift, bays) in limited {
            let is_inside = |&node: &NodeIx| self.all[node].bays.is_subset(bays);
            let pools = self.of(center).filter(is_inside).collect();
            self.shared_limits.push(SharedLimit {
                center,
                shift,
                pools,
            });
        }
    }

    #[inline]
    pub fn of(&self, center: usize) -> IxRange<NodeIx> {
        self.nodes[center].clone()
    }

    /// The seats of the limit's pools that must stay empty.
    pub fn seats_beyond(&self, limit: &SharedLimit, layer: &Layer) -> u64 {
        let pools = limit.pools.iter().map(|&node| self.all[node].seats(layer));
        let in_center = layer.seats[limit.center].in_shift(limit.shift);
        let in_pools: u64 = pools.map(u64::from).sum();
        in_pools.saturating_sub(in_center.into())
    }
}

/// For each center, the largest sets of bays of which each member may take all or none.
fn parts(layer: &Layer) -> Vec<Vec<Bays>> {
    let subproblem = layer.subproblem;
    let mut parts = vec![Vec::new(); subproblem.centers.len()];
    // A bar closes a whole center and parts nothing, and each student may have their own.
    let mut seen = foldhash::HashSet::default();
    for member in &layer.members {
        let access = subproblem.access(member.cluster);
        let centers: &Range<usize> = &access.centers;
        if seen.insert((
            member.shifts,
            access.kind.needs,
            access.restriction,
            centers,
        )) {
            for center in centers.clone() {
                let allowed = subproblem.bays_but_for_bars(access, center, layer.rule);
                let wanted = layer.bays_among(allowed, member, center);
                refine(&mut parts[center], wanted);
            }
        }
    }
    parts
}

/// Splits and adds parts until some of them make up just these bays.
fn refine(parts: &mut Vec<Bays>, Bays(mut wanted): Bays) {
    for at in 0..parts.len() {
        let Bays(part) = parts[at];
        let shared = part & wanted;
        if !shared.is_empty() && shared != part {
            parts.push(Bays(part.minus(shared)));
            parts[at] = Bays(shared);
        }
        wanted = wanted.minus(shared);
    }
    if !wanted.is_empty() {
        parts.push(Bays(wanted));
    }
}
