//! One whole number for costs of every rank, so that a single flow makes them least in order.

use super::network::Cost;
use crate::solver::nearest::layer::{Layer, students};
use crate::solver::nearest::town::draw;

/// No distance on the earth is longer, in meters.
const FARTHEST: Cost = 1 << 25;
/// Each of a student's two lots, for the venue and for the shift, is below this.
const LOTS: Cost = 1 << 8;
/// Above this, the higher ranks would overflow, so the lots are left out.
const MAX_ALL_TRIPS: Cost = 1 << 90;

#[derive(Clone, Copy)]
pub struct Tariff {
    /// More than everyone's lots together.
    pub meter: Cost,
    /// For each student in a batch that should close, and off for each in one that should fill.
    /// It is more than everyone's trips together.
    pub small_batch: Cost,
    /// For each student who visits a school that they should shun.
    pub visit: Cost,
    /// For each student beyond their school's limit.
    pub excess: Cost,
}

impl Tariff {
    pub fn new(layer: &Layer) -> Self {
        let students = Cost::from(students(&layer.members));
        let mut weight = 1;
        for member in &layer.members {
            weight += Cost::from(member.weight) * Cost::from(member.size);
        }
        let mut meter = 2 * LOTS * (students + 1);
        if weight * FARTHEST > MAX_ALL_TRIPS / meter {
            meter = 1;
        }
        let all_trips = weight * FARTHEST * meter;
        Self {
            meter,
            small_batch: all_trips,
            visit: 4 * all_trips,
            excess: 16 * all_trips,
        }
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
