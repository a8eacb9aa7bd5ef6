//! Even shifts: students change shifts within their wing while that levels each paper's counts,
//! and then those of its classes.

mod batches;
mod blocks;
mod shift_counts;
mod trade;
mod trader;

use self::batches::KeptBatches;
use self::shift_counts::ShiftCounts;
use self::trader::Trader;
use super::movable::MovableStudents;
use crate::solver::layout::Layout;
use crate::support::parallel;

/// Each pass gains far less than the one before.
const MAX_PASSES: usize = 4;

/// First each city by itself, so that no shift is mostly of one region, and then the zone.
pub fn even_out(movable: &MovableStudents, layouts: &mut [Layout]) {
    let zone = movable.zone;
    let kept = KeptBatches::new(movable);
    let mut cities: Vec<_> = layouts.iter_mut().enumerate().collect();
    cities.sort_by_key(|&(city, _)| &zone.cities[city].id);
    parallel::for_each(&mut cities, |(city, layout)| {
        let mut counts = ShiftCounts::new(zone.exam.shift_count());
        counts.add_layout(movable, layout);
        counts.weigh_classes();
        improve(movable, &kept, *city, layout, &mut counts);
    });

    let mut counts = ShiftCounts::new(zone.exam.shift_count());
    for student in zone.students.iter() {
        for kept in zone.kept_sittings.of(student.index) {
            counts.add(kept.paper, student.class, kept.shift as usize, 1);
        }
    }
    for (_, layout) in &cities {
        counts.add_layout(movable, layout);
    }
    counts.weigh_classes();
    for _ in 0..MAX_PASSES {
        let before = counts.unevenness;
        for (city, layout) in &mut cities {
            improve(movable, &kept, *city, layout, &mut counts);
        }
        if counts.unevenness == before {
            return;
        }
    }
}

/// One pass over a city. It is undone unless the rules then hold on the same centers.
fn improve(
    movable: &MovableStudents,
    kept: &KeptBatches,
    city: usize,
    layout: &mut Layout,
    counts: &mut ShiftCounts,
) {
    let packing = movable.packing(city);
    let centers = packing.centers;
    let before = counts.unevenness;
    let mut trial = layout.clone();
    let mut watch = packing.watch(layout);
    let used = centers
        .iter()
        .zip(&layout.halls)
        .filter(|(_, hall)| !hall.benches.is_empty());
    let lowest_rating = used.map(|(center, _)| center.rating).min();
    for (place, hall) in trial.halls.iter_mut().enumerate() {
        if hall.benches.is_empty() {
            continue;
        }
        let stay_full = if lowest_rating == Some(centers[place].rating) {
            movable.wanted[city]
        } else {
            centers[place].seats.shifts()
        };
        let mut trader = Trader {
            movable,
            counts,
            watch: &mut watch,
            place,
            stay_full,
            batches: kept.with(movable, centers[place].index, hall),
            in_bay: Vec::new(),
            hall,
        };
        trader.exchange_blocks();
        trader.trade_everywhere();
    }
    if counts.unevenness == before {
        return;
    }
    counts.remove_layout(movable, &trial);
    let is_valid = packing.settle(&mut trial) && trial.opened(centers) == layout.opened(centers);
    counts.add_layout(movable, &trial);
    if is_valid && counts.unevenness < before {
        *layout = trial;
    } else {
        counts.remove_layout(movable, &trial);
        counts.add_layout(movable, layout);
    }
}
