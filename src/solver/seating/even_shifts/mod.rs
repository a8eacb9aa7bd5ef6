//! Even shifts: students change shifts within their center while that levels each paper's counts.

mod shift_counts;
mod trade;
mod trader;

use self::shift_counts::ShiftCounts;
use self::trader::Trader;
use crate::solver::index::{IxVec, NodeIx};
use crate::solver::layout::{ClaimWatch, Layout, Packing};
use crate::solver::market::Plan;
use crate::solver::model::{Crowd, ZoneModel};
use crate::support::parallel;
use crate::zone::SmallSet;

/// Each pass gains far less than the one before.
const MAX_PASSES: usize = 4;

#[derive(Clone, Copy)]
struct City<'a> {
    model: &'a ZoneModel<'a>,
    packing: Packing<'a>,
    /// The shifts in which a free seat might do for someone who has none.
    wanted: SmallSet,
}

/// First each city by itself, so that no shift is mostly of one region, and then the zone.
pub fn even_out(
    model: &ZoneModel,
    plan: &Plan,
    crowds: &IxVec<NodeIx, Crowd>,
    layouts: &mut IxVec<NodeIx, Layout>,
) {
    let zone = model.zone;
    let mut papers = zone.exam.all_papers();
    if model.only_shift.is_some() || papers.all(|it| zone.exam.shifts_of(it).len() == 1) {
        return;
    }
    let wanted = wanted_shifts(model, plan);
    let mut cities = Vec::new();
    for ((node, crowd), layout) in crowds.entries().zip(layouts.iter_mut()) {
        let packing = Packing::new(model, node, crowd);
        let wanted = wanted[node];
        cities.push((
            City {
                model,
                packing,
                wanted,
            },
            layout,
        ));
    }
    parallel::for_each(&mut cities, |(city, layout)| {
        let mut counts = ShiftCounts::new(model.kinds.shift_count);
        counts.add_layout(model, layout);
        counts.weigh_classes();
        improve(*city, layout, &mut counts);
    });

    let mut counts = ShiftCounts::new(model.kinds.shift_count);
    for student in zone.students.iter() {
        for kept in zone.kept_sittings.of(student.index) {
            counts.add(kept.paper, student.class, kept.shift as usize, 1);
        }
    }
    for (_, layout) in &cities {
        counts.add_layout(model, layout);
    }
    counts.weigh_classes();
    for _ in 0..MAX_PASSES {
        let before = counts.unevenness;
        for (city, layout) in &mut cities {
            improve(*city, layout, &mut counts);
        }
        if counts.unevenness == before {
            return;
        }
    }
}

fn wanted_shifts(model: &ZoneModel, plan: &Plan) -> IxVec<NodeIx, SmallSet> {
    let market = &model.market;
    let mut wanted = market.per_node(SmallSet::EMPTY);
    for (index, group) in market.groups.entries() {
        if model.left_out(plan, index) > 0 {
            for slot in market.slots_of(group) {
                wanted[slot.node] = wanted[slot.node] | model.kinds.get(slot.kind).shifts();
            }
        }
    }
    wanted
}

/// One pass over a city. It is undone unless the rules then hold on the same centers.
fn improve(city: City, layout: &mut Layout, counts: &mut ShiftCounts) {
    let City { model, packing, .. } = city;
    let centers = packing.centers;
    let before = counts.unevenness;
    let mut trial = layout.clone();
    let mut watch = ClaimWatch::new(&packing, layout);
    let used = centers
        .iter()
        .zip(&layout.halls)
        .filter(|(_, hall)| !hall.benches.is_empty());
    let lowest_rating = used.map(|(center, _)| center.rating).min();
    for (place, hall) in trial.halls.iter_mut().enumerate() {
        let stay_full = if lowest_rating == Some(centers[place].rating) {
            city.wanted
        } else {
            centers[place].shifts
        };
        let trader = Trader {
            model,
            counts,
            watch: &mut watch,
            place,
            stay_full,
            in_shift: vec![Vec::new(); model.kinds.shift_count],
            hall,
        };
        trader.trade_everywhere();
    }
    if counts.unevenness == before {
        return;
    }
    counts.remove_layout(model, &trial);
    let is_valid = packing.settle(&mut trial) && trial.opened(centers) == layout.opened(centers);
    counts.add_layout(model, &trial);
    if is_valid && counts.unevenness < before {
        *layout = trial;
    } else {
        counts.remove_layout(model, &trial);
        counts.add_layout(model, layout);
    }
}
