//! From a schedule to a center, shifts and wings for each student, by the lottery.

pub mod lanes;
pub mod lottery;
pub mod outside_list;

use self::lanes::Lanes;
use crate::seats::{Bays, CitySeats};
use crate::solver::index::{ArcIx, CellIx, IxVec, KindIx, NodeIx, PaperListIx};
use crate::solver::market::{Group, Plan};
use crate::solver::model::{Applicant, PlanCounts, ZoneModel};
use crate::solver::schedule::Schedule;
use crate::zone::{Allotment, CenterIx, OnShortage, RoomIx, Sitting, StudentIx};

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
    let rooms = fill_ladders(model, queue, &cities, &mut allotment);

    let mut lanes = Lanes::default();
    let mut place_of: IxVec<StudentIx, Option<u32>> = IxVec::default();
    if !model.is_plain() {
        lanes = lanes_of(model, schedule);
        place_of.resize(zone.students.len(), None);
        for (&student, arc) in queue.iter().zip(arcs) {
            if let Some(place) = lanes.take(model.cell_of[arc]) {
                allotment.assign(student, lanes.place(place).center);
                place_of[student] = Some(place);
            }
        }
    }
    if zone.has_sittings() {
        add_sittings(model, &lanes, &place_of, &rooms, &mut allotment);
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

/// Students of one city who may take each other's seats. Their ranks matter only to rule 5.
#[derive(PartialEq, Eq, Hash)]
struct LaneKey {
    city: NodeIx,
    class: u32,
    kind: KindIx,
    papers: PaperListIx,
    claims_above: Vec<Applicant>,
}

fn lanes_of(model: &ZoneModel, schedule: &Schedule) -> Lanes {
    let crowds = PlanCounts::new(model, &schedule.plan).crowds();
    let mut lane_of = model.cells.map(|_| None);
    let mut known = foldhash::HashMap::default();
    for (city, crowd) in crowds.entries() {
        for party in &crowd.arrivals {
            let mut claims_above = crowd.claims.clone();
            claims_above.retain(|claim| claim.is_above(party.applicant));
            let key = LaneKey {
                city,
                class: party.applicant.class,
                kind: party.applicant.kind,
                papers: model.cells[party.cell].papers,
                claims_above,
            };
            let next = known.len();
            lane_of[party.cell] = Some(*known.entry(key).or_insert(next));
        }
    }
    let mut lanes = Lanes::new(lane_of);
    let papers_of = |cell: CellIx| model.profiles.paper_lists[model.cells[cell].papers].as_slice();
    for (city, layout) in schedule.layouts.entries() {
        lanes.add(&model.cities[city].centers, layout, papers_of);
    }
    lanes
}

/// The seats that are left in one bay of a plain city.
struct Rung {
    center: CenterIx,
    /// The room that stands for the bay, in a center of several wings.
    room: Option<RoomIx>,
    seats: u32,
}

/// The one that fills first is last.
fn rungs(city: &CitySeats, shift: usize) -> Vec<Rung> {
    let mut rungs = Vec::new();
    for center in city.centers.iter().filter(|_| city.is_plain) {
        let mut free = center.seats.clone();
        for bay in (0..center.wings.len()).map(|wing| center.seats.bay(wing, shift)) {
            let seats = free.in_bay(bay);
            free.seat(Bays::only(bay), seats);
            let room = center.room_of(bay).filter(|_| center.wings.len() > 1);
            rungs.push(Rung {
                center: center.index,
                room,
                seats,
            });
        }
    }
    rungs.retain(|rung| rung.seats > 0);
    rungs.reverse();
    rungs
}

/// Seats each student of a plain city in its first center that has a seat left. Returns the rooms
/// of those whose center has several wings.
fn fill_ladders(
    model: &ZoneModel,
    queue: &[StudentIx],
    cities: &[NodeIx],
    allotment: &mut Allotment,
) -> IxVec<StudentIx, Option<RoomIx>> {
    let mut rooms = IxVec::default();
    let Some(shift) = model.only_shift else {
        return rooms;
    };
    let mut ladders = model.cities.map(|city| rungs(city, shift));
    for (&student, &node) in queue.iter().zip(cities) {
        let Some(rungs) = ladders.get_mut(node) else {
            continue;
        };
        let Some(rung) = rungs.last_mut() else {
            continue;
        };
        allotment.assign(student, rung.center);
        if rung.room.is_some() {
            rooms.resize(allotment.len(), None);
            rooms[student] = rung.room;
        }
        rung.seats -= 1;
        if rung.seats == 0 {
            rungs.pop();
        }
    }
    rooms
}

/// Whoever has a center, and neither a place in `lanes` nor kept seats, sits in the only shift.
fn add_sittings(
    model: &ZoneModel,
    lanes: &Lanes,
    place_of: &IxVec<StudentIx, Option<u32>>,
    rooms: &IxVec<StudentIx, Option<RoomIx>>,
    allotment: &mut Allotment,
) {
    let zone = model.zone;
    for student in zone.students.iter() {
        let kept = zone.kept_sittings.of(student.index);
        if let Some(&Some(place)) = place_of.get(student.index) {
            allotment.sittings.push(&lanes.place(place).sittings);
        } else if kept.is_empty()
            && let Some(center) = allotment.center_of(student.index)
        {
            let first_room = zone.center(center).rooms_or_whole().next().flatten();
            allotment.sittings.push(&[Sitting {
                paper: zone.profile(&student).papers[0],
                shift: model.only_shift.unwrap_or(0) as u32,
                seat: 0,
                room: rooms.get(student.index).copied().flatten().or(first_room),
            }]);
        } else {
            allotment.sittings.push(kept);
        }
    }
}
