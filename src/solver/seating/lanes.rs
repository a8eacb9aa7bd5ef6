//! The benches of the cities' layouts, in the order in which the lottery fills them.

use std::collections::VecDeque;

use super::even_shifts;
use crate::solver::index::{CellIx, IxVec, KindIx, PaperListIx};
use crate::solver::layout::{Bench, Layout};
use crate::solver::model::{Applicant, Crowd, PlanCounts, ZoneModel};
use crate::solver::schedule::Schedule;
use crate::zone::{CenterIx, Sitting};

/// A bench, in the zone's own terms.
struct Place {
    center: CenterIx,
    sittings: Vec<Sitting>,
    seats_left: u32,
}

impl Place {
    fn new(model: &ZoneModel, center: CenterIx, bench: &Bench) -> Self {
        let papers = &model.profiles.paper_lists[model.cells[bench.cell].papers];
        let mut sittings = Vec::new();
        for (&paper, &shift) in papers.iter().zip(&bench.shifts) {
            let shift = shift as u32;
            sittings.push(Sitting {
                paper,
                shift,
                seat: 0,
                room: None,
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
    claims_above: Vec<Applicant>,
}

/// For each cell, the places that its students take in turn: best center first.
#[derive(Default)]
pub struct Lanes {
    places: Vec<Place>,
    lanes: Vec<VecDeque<u32>>,
    lane_of: IxVec<CellIx, Option<usize>>,
}

impl Lanes {
    /// The shifts are evened first.
    pub fn new(model: &ZoneModel, schedule: &Schedule) -> Self {
        let crowds = PlanCounts::new(model, &schedule.plan).crowds();
        let mut layouts = schedule.layouts.map(|layout| Layout::clone(layout));
        even_shifts::even_out(model, &schedule.plan, &crowds, &mut layouts);
        let mut lanes = Self {
            lane_of: model.cells.map(|_| None),
            ..Self::default()
        };
        for (city, crowd) in crowds.entries().filter(|(_, it)| !it.arrivals.is_empty()) {
            lanes.add_lanes(model, crowd);
            for (hall, center) in layouts[city].halls.iter().zip(&model.cities[city].centers) {
                for bench in &hall.benches {
                    if let Some(lane) = lanes.lane_of[bench.cell] {
                        lanes.lanes[lane].push_back(lanes.places.len() as u32);
                    }
                    lanes.places.push(Place::new(model, center.index, bench));
                }
            }
        }
        lanes
    }

    fn add_lanes(&mut self, model: &ZoneModel, crowd: &Crowd) {
        let mut known = foldhash::HashMap::default();
        for party in &crowd.arrivals {
            let mut claims_above = crowd.claims.clone();
            claims_above.retain(|claim| claim.is_above(party.applicant));
            let key = LaneKey {
                class: party.applicant.class,
                kind: party.applicant.kind,
                papers: model.cells[party.cell].papers,
                claims_above,
            };
            let lane = *known.entry(key).or_insert_with(|| {
                self.lanes.push(VecDeque::new());
                self.lanes.len() - 1
            });
            self.lane_of[party.cell] = Some(lane);
        }
    }

    pub fn center(&self, place: u32) -> CenterIx {
        self.places[place as usize].center
    }

    /// In the order of their shifts, with no seat numbers yet.
    pub fn sittings(&self, place: u32) -> &[Sitting] {
        &self.places[place as usize].sittings
    }

    /// The next place for a student of the cell. There is none in a plain city, or nowhere.
    pub fn take(&mut self, cell: CellIx) -> Option<u32> {
        let lane = &mut self.lanes[(*self.lane_of.get(cell)?)?];
        let first = *lane.front()?;
        let place = &mut self.places[first as usize];
        place.seats_left -= 1;
        if place.seats_left == 0 {
            lane.pop_front();
        }
        Some(first)
    }
}
