//! `nearest_city` where not every seat does for everyone: seats outside their lists for the
//! students who are left over.
//!
//! It is the same search on another model. There, whoever has a city keeps it, and a unit cost is
//! a meter. Centers and shifts are dealt anew, since rules 4 and 6 bind the newcomers too.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Instant;

use super::{least_cost, start};
use crate::seats::UNRANKED;
use crate::solver::index::{ArcIx, CellIx, GroupIx, IxVec, KindIx};
use crate::solver::layout::{Layouts, Packing};
use crate::solver::lp::flow::Flow;
use crate::solver::market::{Group, Market, SETTLED, Slot};
use crate::solver::model::{Applicant, KnownKinds, PlanCounts, ZoneModel, strongest};
use crate::solver::schedule::Schedule;
use crate::solver::search::Conclusion;
use crate::solver::seating::outside_list::{SeatingOrder, Situation, slots_by_distance};
use crate::solver::seating::{self, deal_arcs};
use crate::zone::{Allotment, CityIx, OnShortage, Student, StudentIx};

/// Rule 5 says nothing of cities outside a list, so the search takes all who seek one for equals.
const SEEKING: u32 = SETTLED + 1;

pub struct SeatedOutside {
    pub allotment: Allotment,
    /// Whether the seats outside the lists are the best, given those within them.
    pub is_optimal: bool,
}

/// `schedule` is within the lists. With `deadline` past, the free seats are given out greedily.
pub fn seat(
    model: &ZoneModel,
    schedule: &Schedule,
    queue: &[StudentIx],
    deadline: Instant,
) -> SeatedOutside {
    let mut latest: Option<(ZoneModel, Arc<Schedule>)> = None;
    let mut is_optimal = true;
    for turn in SeatingOrder::ALL {
        let (model, schedule) = match &latest {
            Some((model, schedule)) => (model, &**schedule),
            None => (model, schedule),
        };
        let is_their_turn = |student: &Student| SeatingOrder::of(model.zone, student) == turn;
        let Some((next, layouts)) = next_model(model, schedule, queue, is_their_turn) else {
            continue;
        };
        let mut incumbent = start::incumbent(&next, Some(&layouts), deadline);
        if !incumbent.is_late() {
            let relaxed = Flow::solved(&next.market);
            let (conclusion, _) = least_cost::search(&mut incumbent, &relaxed, |_, _| false);
            if let Conclusion::Undecided = conclusion {
                least_cost::close_gap(&mut incumbent, &relaxed, true);
            }
        }
        is_optimal &= incumbent.has_least_cost();
        let best = Arc::clone(incumbent.best());
        drop(incumbent);
        latest = Some((next, best));
    }
    let allotment = match &latest {
        Some((model, schedule)) => seating::seat(model, schedule, queue),
        None => seating::seat(model, schedule, queue),
    };
    SeatedOutside {
        allotment,
        is_optimal,
    }
}

/// Also returns the layouts of those who have a city. `None` if the turn is nobody's.
fn next_model<'z>(
    model: &ZoneModel<'z>,
    schedule: &Schedule,
    queue: &[StudentIx],
    is_their_turn: impl Fn(&Student) -> bool,
) -> Option<(ZoneModel<'z>, Layouts)> {
    let zone = model.zone;
    let mut settled: BTreeMap<CellIx, Vec<StudentIx>> = BTreeMap::new();
    let mut left_over = Vec::new();
    for (&student, arc) in queue.iter().zip(deal_arcs(model, &schedule.plan, queue)) {
        if model.market.slots[arc].is_nowhere() {
            left_over.push(zone.students.get(student));
        } else {
            settled.entry(model.cell_of[arc]).or_default().push(student);
        }
    }
    if !left_over.iter().any(&is_their_turn) {
        return None;
    }

    let counts = PlanCounts::new(model, &schedule.plan);
    let mut next = ZoneModel {
        market: Market::new(model.market.seats.clone()),
        cell_of: IxVec::default(),
        arcs_at: model.cities.map(|_| Vec::new()),
        earlier_claims: model
            .market
            .nodes()
            .map(|it| strongest(counts.claims(it)))
            .collect(),
        on_shortage: OnShortage::LeaveUnallotted,
        counts_centers: false,
        ..model.clone()
    };
    for (cell, students) in settled {
        add_settled(&mut next, cell, &students);
    }
    let has_free_seat = cities_with_free_seats(model, schedule);
    add_left_over(&mut next, &left_over, &has_free_seat, is_their_turn);

    let mut layouts = schedule.layouts.clone();
    for slot in next.market.slots.iter().filter(|it| it.kind != KindIx::ANY) {
        if std::mem::take(&mut next.cities[slot.node].is_plain) {
            let crowd = counts.crowd(slot.node);
            layouts[slot.node] = Arc::new(Packing::new(model, slot.node, &crowd).by_class().0);
        }
    }
    Some((next, layouts))
}

fn cities_with_free_seats(model: &ZoneModel, schedule: &Schedule) -> IxVec<CityIx, bool> {
    let loads = model.market.loads(&schedule.plan);
    let mut has_free_seat = IxVec::repeat(false, model.cities.len());
    for (node, city) in model.cities.entries() {
        let mut halls = schedule.layouts[node].halls.iter();
        has_free_seat[city.index] = if city.is_plain {
            loads[node] < model.market.seats[node]
        } else {
            halls.any(|hall| !hall.free.open().is_empty())
        };
    }
    has_free_seat
}

fn add_settled(next: &mut ZoneModel, cell: CellIx, students: &[StudentIx]) {
    let cell = next.cells[cell];
    let slot = Slot {
        kind: cell.applicant.kind,
        ..Slot::new(cell.city, 0)
    };
    let arc: ArcIx = next.market.slots.end();
    let settled = Group::new(SETTLED, 0, students.len() as u32);
    let group = next.market.add_group(settled, [slot]);
    next.add_cell(arc, cell.applicant, cell.papers);
    for &student in students {
        next.group_of[student] = group;
    }
}

fn add_left_over(
    next: &mut ZoneModel,
    left_over: &[Student],
    has_free_seat: &IxVec<CityIx, bool>,
    is_their_turn: impl Fn(&Student) -> bool,
) {
    let mut kinds = KnownKinds::new(next);
    let mut known: foldhash::HashMap<_, GroupIx> = foldhash::HashMap::default();
    for student in left_over {
        let profile = next.profiles.rank(student.profile);
        let situation = Situation::of(next.zone, student, has_free_seat);
        let group = *known.entry((situation, profile)).or_insert_with(|| {
            let mut slots = Vec::new();
            if is_their_turn(student) {
                for slot in slots_by_distance(next, has_free_seat, student) {
                    let kind = kinds.kind_in(next, slot.node, profile);
                    slots.extend(kind.map(|kind| Slot { kind, ..slot }));
                }
            }
            slots.push(next.market.nowhere());
            let seeking = Group::new(SEEKING, next.zone.weight(student.class), 0);
            let group = next.market.add_group(seeking, slots);
            for arc in next.market.groups[group].arcs() {
                let applicant = Applicant {
                    class: student.class,
                    rank: UNRANKED,
                    kind: next.market.slots[arc].kind,
                };
                next.add_cell(arc, applicant, next.profiles.distinct[profile].papers);
            }
            group
        });
        next.market.groups[group].size += 1;
        next.group_of[student.index] = group;
    }
}
