//! Free seats for those who have none, wherever the rules let them simply sit down.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::solver::index::{ArcIx, IxVec, NodeIx};
use crate::solver::layout::{Layout, Layouts, Packing};
use crate::solver::market::Plan;
use crate::solver::market::rule5::{Application, Precedents};
use crate::solver::model::{Crowd, PlanCounts, ZoneModel, strongest};

/// Whoever sits down gives up their claims on worse cities, which can let others in there.
pub fn fill(model: &ZoneModel, plan: &mut Plan, layouts: &mut Layouts) {
    let mut has_seated = true;
    while has_seated {
        has_seated = false;
        let mut precedents = None;
        let mut counts = None;
        let mut loads = model.market.loads(plan);
        for (city, arcs) in waiting(model, plan, layouts, &loads) {
            has_seated |= if model.cities[city].is_plain {
                let precedents =
                    precedents.get_or_insert_with(|| Precedents::of(&model.market, plan));
                fill_plain(model, &arcs, precedents, &mut loads[city], plan)
            } else {
                let counts = counts.get_or_insert_with(|| PlanCounts::new(model, plan));
                let crowd = Crowd {
                    arrivals: Vec::new(),
                    claims: strongest(counts.claims(city)),
                };
                let packing = Packing::new(model, city, &crowd);
                fill_layout(model, &arcs, packing, &mut layouts[city], plan)
            };
        }
    }
}

/// For each city with a seat that might do, the arcs to it of those who have none, in class order.
fn waiting(
    model: &ZoneModel,
    plan: &Plan,
    layouts: &Layouts,
    loads: &IxVec<NodeIx, u32>,
) -> BTreeMap<NodeIx, Vec<ArcIx>> {
    let market = &model.market;
    let mut waiting: BTreeMap<NodeIx, Vec<ArcIx>> = BTreeMap::new();
    if loads[market.outside()] == 0 {
        return waiting;
    }
    for (index, group) in market.groups.entries() {
        if model.left_out(plan, index) == 0 {
            continue;
        }
        for arc in market.passed_over(group.last_arc()) {
            let slot = market.slots[arc];
            let city = &model.cities[slot.node];
            let has_room = if city.is_plain {
                loads[slot.node] < market.seats[slot.node]
            } else {
                let kind = model.kinds.get(slot.kind);
                let mut halls = layouts[slot.node].halls.iter().zip(&city.centers);
                halls.any(|(hall, center)| kind.can_sit(center, hall.free.open()))
            };
            if has_room {
                waiting.entry(slot.node).or_default().push(arc);
            }
        }
    }
    waiting
}

fn fill_plain(
    model: &ZoneModel,
    arcs: &[ArcIx],
    precedents: &Precedents,
    load: &mut u32,
    plan: &mut Plan,
) -> bool {
    let market = &model.market;
    let before = *load;
    for &arc in arcs {
        if !precedents.forbid_seating(Application::of(market, arc)) {
            let free_seats = market.seats[market.node_of(arc)] - *load;
            let students = free_seats.min(model.left_out(plan, market.owner(arc)));
            sit_down(model, arc, students, plan);
            *load += students;
        }
    }
    *load > before
}

/// All sit down at once. Only if that fails do they try one cell after another.
fn fill_layout(
    model: &ZoneModel,
    arcs: &[ArcIx],
    packing: Packing,
    layout: &mut Arc<Layout>,
    plan: &mut Plan,
) -> bool {
    let mut admit = |arcs: &[ArcIx], most: u32| {
        let waiting = |arc| most.min(model.left_out(plan, model.market.owner(arc)));
        let parties = arcs.iter().map(|&arc| model.party(arc, waiting(arc)));
        let (fuller, seated) = packing.admit(layout, parties)?;
        *layout = Arc::new(fuller);
        for (&arc, &students) in arcs.iter().zip(&seated) {
            sit_down(model, arc, students, plan);
        }
        Some(seated.iter().any(|&students| students > 0))
    };
    admit(arcs, u32::MAX).unwrap_or_else(|| {
        let mut tried = BTreeSet::new();
        let mut cells = arcs.iter().filter(|&&arc| tried.insert(model.cell_of[arc]));
        cells.any(|&arc| admit(&[arc], 1) == Some(true))
    })
}

fn sit_down(model: &ZoneModel, arc: ArcIx, students: u32, plan: &mut Plan) {
    plan[model.market.group_of(arc).last_arc()] -= students;
    plan[arc] += students;
}
