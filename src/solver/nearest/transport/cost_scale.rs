//! One whole number for costs of every rank, so that a single flow makes them least in order.

use super::network::Cost;
use crate::solver::nearest::layer::{Layer, Member, students};
use crate::solver::nearest::pooled::SeatPrice;
use crate::solver::nearest::subproblem::{FARTHEST, Trip, draw};

/// A student's two lots, random costs that break ties between centers and between shifts, are each
/// below this.
const LOTS: Cost = 1 << 8;
/// Above this, the higher ranks would overflow, so the lots are left out.
const MAX_ALL_TRIPS: Cost = 1 << 90;

#[derive(Clone, Copy)]
pub struct CostScale {
    /// More than everyone's lots together.
    pub meter: Cost,
    /// For each student in a batch that should close, and off for each in one that should fill.
    /// It is more than everyone's trips together.
    pub small_batch: Cost,
    /// For each student who visits a school that they should shun.
    pub visit: Cost,
    /// For each student beyond their school's limit.
    pub excess: Cost,
    /// For each unit of a member's `heads` that travels beyond its limit. It is more than all the
    /// others together.
    beyond: Cost,
    students: Cost,
}

impl CostScale {
    pub fn new(layer: &Layer) -> Self {
        let students = Cost::from(students(&layer.members));
        let mut weight = 1;
        for member in &layer.members {
            weight += Cost::from(member.weight) * Cost::from(member.size);
        }
        let heads = Cost::from(layer.most_heads());
        let mut meter = 2 * LOTS * (students + 1);
        if weight * FARTHEST > MAX_ALL_TRIPS / meter / (heads * students + 1) {
            meter = 1;
        }
        let all_trips = weight * FARTHEST * meter;
        Self {
            meter,
            small_batch: all_trips,
            visit: 4 * all_trips,
            excess: 16 * all_trips,
            beyond: 32 * all_trips * (heads.min(1) * students),
            students,
        }
    }

    /// What one student of a member pays for a trip, before any lot.
    #[inline]
    pub fn fare(&self, member: &Member, trip: Trip) -> Cost {
        let fare = Cost::from(u64::from(member.weight) * u64::from(trip.meters)) * self.meter;
        if trip.is_beyond {
            return fare + self.beyond * Cost::from(member.heads);
        }
        fare
    }

    /// A price of `pooled` on this scale, kept within what any seat can be worth.
    pub fn guess(&self, price: SeatPrice) -> Cost {
        let for_meters = price.weighted_meters.saturating_mul(self.meter);
        let for_beyond = price.heads_beyond.min(self.students) * self.beyond;
        (for_beyond + for_meters.clamp(-self.small_batch, self.small_batch)).max(0)
    }

    /// What decides between seats that are equally near. Both numbers follow from the seed.
    #[inline]
    pub fn lot(&self, one: u64, other: u64) -> Cost {
        if self.meter == 1 {
            return 0;
        }
        Cost::from(draw(one, other) >> (u64::BITS - LOTS.ilog2()))
    }
}
