//! A random change to one pool's cut-offs.

use std::ops::RangeInclusive;

use fastrand::Rng;

use super::cutoffs::Cutoffs;
use crate::solver::index::NodeIx;
use crate::solver::search::branching::{FIRST_CLASS, NO_CUTOFF};
use crate::solver::search::cutoff_places::CutoffPlaces;

/// The chance that the floor moves, and not a cap.
const CHANCE_OF_THE_FLOOR: f64 = 0.2;
/// A cut-off moves by the number of classes, halved this often, and by one class at least.
const HALVINGS: RangeInclusive<u32> = 1..=10;

pub fn pool(cutoffs: &mut Cutoffs, pool: NodeIx, places: &CutoffPlaces, rng: &mut Rng) {
    let own = &places.of_pool[pool];
    let Some(&best_rank) = own.first() else {
        return;
    };
    let classes = places.lowest_class[best_rank];
    let floor = cutoffs.floors[pool].min(classes);
    let stride = (classes >> rng.u32(HALVINGS)).max(1);
    let higher = |class: u32| class.saturating_sub(stride).max(FIRST_CLASS);
    let lower = |class: u32| class.saturating_add(stride);

    // A cap changes nothing where only the first class applies.
    let cappable = own.partition_point(|&place| places.lowest_class[place] > FIRST_CLASS);
    if cappable < 2 || rng.f64() < CHANCE_OF_THE_FLOOR {
        cutoffs.floors[pool] = if rng.bool() {
            lower(floor)
        } else {
            higher(floor)
        };
        return;
    }

    let place = rng.usize(1..cappable);
    let cutoff = cutoffs.caps[own[place]].min(floor);
    let lets_more_in = cutoff < floor && (cutoff == FIRST_CLASS || rng.bool());
    let cap = if lets_more_in {
        lower(cutoff)
    } else {
        higher(cutoff)
    };
    cutoffs.set_cap(own, place, if cap < floor { cap } else { NO_CUTOFF });
}
