//! From a schedule to a center, shifts and seat numbers for each student, by the lottery.

mod even_shifts;
mod shift_counts;
mod trade;
mod trader;

use std::collections::VecDeque;

use super::census::Census;
use super::layout::{Bench, Layout};
use super::roster::{Crowd, Footing, Roster};
use super::schedule::Schedule;
use crate::solver::index::{ArcIx, CellIx, IxVec, KindIx, NodeIx, PaperListIx};
use crate::solver::market::Plan;
use crate::solver::seating::{lottery, seat_numbers};
use crate::zone::{Allotment, CenterIx, Sitting, StudentIx, Zone};

/// Everyone in the roster: first the pinned by ticket, and then the [`lottery::queue`].
pub fn queue(zone: &Zone) -> Vec<StudentIx> {
    let students = &zone.students;
    let mut queue = Vec::new();
    for student in students.iter() {
        if !student.is_free() && zone.kept_sittings.of(student.index).is_empty() {
            queue.push(student.index);
        }
    }
    queue.sort_by_cached_key(|&student| {
        (
            students.ticket(student, zone.options.seed),
            students.id(student),
        )
    });
    queue.extend(lottery::queue(zone));
    queue
}

/// The arc of each student in the queue: the best that the plan still has for their group.
pub fn deal_arcs(roster: &Roster, plan: &Plan, queue: &[StudentIx]) -> Vec<ArcIx> {
    let mut left = plan.clone();
    let mut arcs = Vec::with_capacity(queue.len());
    for &student in queue {
        let group = &roster.market.groups[roster.group_of[student]];
        let arc = group.arcs().find(|&arc| left[arc] > 0);
        let arc = arc.unwrap_or(group.last_arc());
        left[arc] = left[arc].saturating_sub(1);
        arcs.push(arc);
    }
    arcs
}

/// The allotment that carries out `schedule`. `queue` is the [`queue`].
pub fn seat(roster: &Roster, schedule: &Schedule, queue: &[StudentIx]) -> Allotment {
    let zone = roster.zone;
    let crowds = Census::new(roster, &schedule.plan).crowds();
    let mut layouts = schedule.layouts.map(|layout| Layout::clone(layout));
    even_shifts::even_out(roster, &crowds, &mut layouts);

    let mut lanes = Lanes::new(roster, &crowds, &layouts);
    let mut place_of: IxVec<StudentIx, u32> = IxVec::repeat(u32::MAX, zone.students.len());
    for (&student, arc) in queue.iter().zip(deal_arcs(roster, &schedule.plan, queue)) {
        if let Some(place) = lanes.take(roster.cell_of[arc]) {
            place_of[student] = place;
        }
    }

    let holds = zone.students.holds().iter();
    let mut allotment: Allotment = holds.map(|hold| hold.center()).collect();
    for (student, &place) in place_of.entries() {
        let mut sittings = zone.kept_sittings.of(student);
        if let Some(place) = lanes.places.get(place as usize) {
            allotment.assign(student, place.center);
            sittings = &place.sittings;
        }
        if zone.exam.has_shifts() {
            allotment.sittings.push(sittings);
        }
    }
    seat_numbers::number(zone, &mut allotment);
    allotment
}

/// A bench, in the zone's own terms.
struct Place {
    center: CenterIx,
    /// In the order of their shifts, with no seat numbers yet.
    sittings: Vec<Sitting>,
    seats_left: u32,
}

impl Place {
    fn new(roster: &Roster, center: CenterIx, bench: &Bench) -> Self {
        let papers = &roster.paper_lists[roster.cells[bench.cell].papers];
        let mut sittings = Vec::new();
        for (&paper, &shift) in papers.iter().zip(&bench.shifts) {
            let shift = shift as u32;
            sittings.push(Sitting {
                paper,
                shift,
                seat: 0,
            });
        }
        sittings.sort_unstable_by_key(|sitting| sitting.shift);
        Self {
            center,
            sittings,
            seats_left: bench.students,
        }
    }
}

/// Students of one city who may take each other's seats. Their ranks matter only to rule 5.
#[derive(PartialEq, Eq, Hash)]
struct LaneKey {
    class: u32,
    kind: KindIx,
    papers: PaperListIx,
    claims_above: Vec<Footing>,
}

/// For each cell, the places that its students take in turn: best center first.
#[derive(Default)]
struct Lanes {
    places: Vec<Place>,
    lanes: Vec<VecDeque<u32>>,
    lane_of: IxVec<CellIx, usize>,
}

impl Lanes {
    fn new(
        roster: &Roster,
        crowds: &IxVec<NodeIx, Crowd>,
        layouts: &IxVec<NodeIx, Layout>,
    ) -> Self {
        let mut lanes = Self {
            lane_of: roster.cells.map(|_| 0),
            ..Self::default()
        };
        for (city, crowd) in crowds.entries() {
            lanes.add_lanes(roster, crowd);
            for (hall, venue) in layouts[city].halls.iter().zip(&roster.sites[city].venues) {
                for bench in &hall.benches {
                    let lane = lanes.lane_of[bench.cell];
                    lanes.lanes[lane].push_back(lanes.places.len() as u32);
                    lanes.places.push(Place::new(roster, venue.center, bench));
                }
            }
        }
        lanes
    }

    fn add_lanes(&mut self, roster: &Roster, crowd: &Crowd) {
        let mut known = foldhash::HashMap::default();
        for party in &crowd.arrivals {
            let mut claims_above = crowd.claims.clone();
            claims_above.retain(|claim| claim.is_above(party.footing));
            let key = LaneKey {
                class: party.footing.class,
                kind: party.footing.kind,
                papers: roster.cells[party.cell].papers,
                claims_above,
            };
            let lane = *known.entry(key).or_insert_with(|| {
                self.lanes.push(VecDeque::new());
                self.lanes.len() - 1
            });
            self.lane_of[party.cell] = lane;
        }
    }

    /// The next place for a student of the cell. The arc to nowhere has neither.
    fn take(&mut self, cell: CellIx) -> Option<u32> {
        let lane = &mut self.lanes[*self.lane_of.get(cell)?];
        let first = *lane.front()?;
        let place = &mut self.places[first as usize];
        place.seats_left -= 1;
        if place.seats_left == 0 {
            lane.pop_front();
        }
        Some(first)
    }
}
