//! From a schedule to a center, shifts and seat numbers for each student, by the lottery.

pub mod claims;
pub mod even_loads;
mod even_shifts;
mod lanes;
pub mod lottery;
pub mod outside_list;
pub mod seat_numbers;

use self::lanes::Lanes;
use crate::solver::index::{ArcIx, IxVec, NodeIx};
use crate::solver::market::{Group, Plan};
use crate::solver::model::ZoneModel;
use crate::solver::schedule::Schedule;
use crate::zone::{Allotment, OnShortage, Sitting, StudentIx};

/// The allotment that carries out `schedule`. `queue` has the model's pinned students, and then the
/// [`lottery::queue`].
pub fn seat(model: &ZoneModel, schedule: &Schedule, queue: &[StudentIx]) -> Allotment {
    let zone = model.zone;
    let arcs = deal_arcs(model, &schedule.plan, queue);
    let mut cities: Vec<NodeIx> = arcs.iter().map(|&it| model.market.node_of(it)).collect();
    if model.on_shortage == OnShortage::NearestCity && model.is_uniform {
        outside_list::place(model, queue, &mut cities);
    }
    let holds = zone.students.holds().iter();
    let mut allotment: Allotment = holds.map(|hold| hold.center()).collect();
    fill_ladders(model, queue, &cities, &mut allotment);

    let mut lanes = Lanes::default();
    let mut place_of: IxVec<StudentIx, Option<u32>> = IxVec::default();
    if !model.is_plain() {
        lanes = Lanes::new(model, schedule);
        place_of.resize(zone.students.len(), None);
        for (&student, arc) in queue.iter().zip(arcs) {
            if let Some(place) = lanes.take(model.cell_of[arc]) {
                allotment.assign(student, lanes.center(place));
                place_of[student] = Some(place);
            }
        }
    }
    if zone.exam.has_shifts() {
        add_sittings(model, &lanes, &place_of, &mut allotment);
        seat_numbers::number(zone, &mut allotment);
    }
    allotment
}

/// The arc of each student in the queue: the best that the plan still has for their group.
pub fn deal_arcs(model: &ZoneModel, plan: &Plan, queue: &[StudentIx]) -> Vec<ArcIx> {
    let market = &model.market;
    // Most groups sit in one city, and this spares their students a search of the plan.
    let only_arc = |group: &Group| group.arcs().find(|&arc| plan[arc] == group.size);
    let only_arcs = market.groups.map(only_arc);
    let mut left = plan.clone();
    let arc_of = |&student: &StudentIx| {
        let group = model.group_of[student];
        only_arcs[group].unwrap_or_else(|| market.take_seat(group, &mut left))
    };
    queue.iter().map(arc_of).collect()
}

/// How far up its ladder a city is filled.
#[derive(Clone, Default)]
struct Filling {
    /// A place among its centers.
    center: usize,
    seated: u32,
}

/// Seats each student of a plain city in its first center that has a seat left.
fn fill_ladders(
    model: &ZoneModel,
    queue: &[StudentIx],
    cities: &[NodeIx],
    allotment: &mut Allotment,
) {
    let Some(shift) = model.only_shift else {
        return;
    };
    let mut fillings = model.cities.map(|_| Filling::default());
    for (&student, &node) in queue.iter().zip(cities) {
        let Some(city) = model.cities.get(node).filter(|city| city.is_plain) else {
            continue;
        };
        let filling = &mut fillings[node];
        let center = &city.centers[filling.center];
        allotment.assign(student, center.index);
        filling.seated += 1;
        if filling.seated == center.seats[shift] {
            filling.center += 1;
            filling.seated = 0;
        }
    }
}

/// Whoever has a center, and neither a place in `lanes` nor kept seats, sits in the only shift.
fn add_sittings(
    model: &ZoneModel,
    lanes: &Lanes,
    place_of: &IxVec<StudentIx, Option<u32>>,
    allotment: &mut Allotment,
) {
    let zone = model.zone;
    for student in zone.students.iter() {
        let kept = zone.kept_sittings.of(student.index);
        if let Some(&Some(place)) = place_of.get(student.index) {
            allotment.sittings.push(lanes.sittings(place));
        } else if kept.is_empty() && allotment.center_of(student.index).is_some() {
            allotment.sittings.push(&[Sitting {
                paper: zone.profile(&student).papers[0],
                shift: model.only_shift.unwrap_or(0) as u32,
                seat: 0,
                room: None,
            }]);
        } else {
            allotment.sittings.push(kept);
        }
    }
}
