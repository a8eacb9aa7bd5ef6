//! The seats and facilities that a plan takes in each city's annex.

use std::time::Instant;

use super::overflow::Overflow;
use crate::seats::FreeSeats;
use crate::solver::index::{IxVec, NodeIx};
use crate::solver::layout::{Layout, Packing, Placed, Placements};
use crate::solver::market::Plan;
use crate::solver::model::{Crowd, PlanCounts};
use crate::solver::schedule::LayoutRequest;
use crate::zone::{Annex, SmallSet};

pub type Annexes = IxVec<NodeIx, Annex>;

pub fn total(annexes: &Annexes) -> u64 {
    annexes.iter().map(Annex::total).sum()
}

/// `few`, and one of so many parts of the way to `ample`.
pub fn padded(few: &Annexes, ample: &Annexes, parts: u32) -> Annexes {
    let mut padded = few.clone();
    for (annex, ample) in padded.iter_mut().zip(ample.iter()) {
        for (shift, seats) in ample.seats.iter().enumerate() {
            let more = seats.saturating_sub(annex.seats[shift]) / parts;
            if more > 0 {
                annex.add(SmallSet::EMPTY.with(shift), ample.facilities, more);
            }
        }
    }
    padded
}

/// A city's crowd, the seats that the search added for it, and what came of those.
struct AnnexMemo {
    crowd: Crowd,
    seats: Vec<u32>,
    annex: Option<Annex>,
}

pub struct Annexer<'o> {
    overflow: &'o Overflow<'o>,
    /// No seats, and the needs that the model has dropped since all the city's centers meet them.
    empty: Annexes,
    memos: IxVec<NodeIx, Option<AnnexMemo>>,
    deadline: Instant,
}

impl<'o> Annexer<'o> {
    pub fn new(overflow: &'o Overflow<'o>, deadline: Instant) -> Self {
        let model = overflow.model;
        let zone = model.zone;
        let node_of = model.nodes_by_city();
        let mut empty = model.cities.map(|city| Annex::empty(city.index, zone));
        for student in zone.students.iter() {
            let needs = zone.profile(&student).needs;
            for choice in student.choices.iter().filter(|_| !needs.is_empty()) {
                empty[node_of[choice.city]].add(SmallSet::EMPTY, needs, 0);
            }
        }
        for (annex, city) in empty.iter_mut().zip(model.cities.iter()) {
            annex.facilities = annex.facilities & city.common_features;
        }
        Self {
            overflow,
            memos: empty.map(|_| None),
            empty,
            deadline,
        }
    }

    /// Those in which all who come to a city that is not plain could sit, whenever they like.
    pub fn for_everyone(&self, students: &Plan) -> Annexes {
        let model = self.overflow.model;
        let mut annexes = self.of_plain_cities(students);
        for (city, crowd) in self.crowds(students) {
            for party in crowd.arrivals {
                let kind = model.kind(party.applicant);
                let facilities = model.features.facilities_in(kind.needs);
                annexes[city].add(kind.shifts(), facilities, party.students);
            }
        }
        annexes
    }

    /// For a plan of the zone's market that heeds no seats. They may be more than it needs.
    pub fn ample(&self, students: &Plan) -> Annexes {
        let mut annexes = self.for_everyone(students);
        for (city, crowd) in self.crowds(students) {
            if let Some(annex) = self.greedily(city, &crowd) {
                annexes[city] = annex;
            }
        }
        annexes
    }

    /// For a plan of the overflow's market, unless a city has no layout even with more seats. Also
    /// returns the cities that have none with the plan's own.
    pub fn as_planned(
        &mut self,
        plan: &Plan,
        placements: &Placements,
    ) -> (Option<Annexes>, Vec<NodeIx>) {
        let students = self.overflow.students(plan);
        let planned = self.planned_seats(plan, placements);
        let mut annexes = Some(self.of_plain_cities(&students));
        let mut misfits = Vec::new();
        for (city, crowd) in self.crowds(&students) {
            let seats = planned[city].seats.clone();
            let is_known = |memo: &AnnexMemo| memo.crowd == crowd && memo.seats == seats;
            let annex = match self.memos[city].take().filter(is_known) {
                Some(AnnexMemo {
                    annex: Some(annex), ..
                }) => Some(annex),
                known => self.within(city, &crowd, &seats, &placements[city], known.is_none()),
            };
            if annex.is_none() {
                misfits.push(city);
            }
            match (
                &mut annexes,
                annex.clone().or_else(|| self.greedily(city, &crowd)),
            ) {
                (Some(annexes), Some(annex)) => annexes[city] = annex,
                (_, _) => annexes = None,
            }
            self.memos[city] = Some(AnnexMemo {
                crowd,
                seats,
                annex,
            });
        }
        (annexes, misfits)
    }

    fn of_plain_cities(&self, students: &Plan) -> Annexes {
        let model = self.overflow.model;
        let loads = model.market.loads(students);
        let mut annexes = self.empty.clone();
        for (city, _) in model.cities.entries().filter(|(_, city)| city.is_plain) {
            let added = loads[city].saturating_sub(self.overflow.own_seats[city]);
            annexes[city].seats[model.only_shift.unwrap_or(0)] = added;
        }
        annexes
    }

    /// Those of the cities that are not plain.
    fn crowds(&self, students: &Plan) -> Vec<(NodeIx, Crowd)> {
        let model = self.overflow.model;
        if model.is_plain() {
            return Vec::new();
        }
        let crowds = PlanCounts::new(model, students).crowds();
        let mut crowds: Vec<(NodeIx, Crowd)> = model.market.nodes().zip(crowds).collect();
        crowds.retain(|&(city, _)| !model.cities[city].is_plain);
        crowds
    }

    /// The seats that the search has added. Like shifts share them evenly, unless the search
    /// has placed the students.
    fn planned_seats(&self, plan: &Plan, placements: &Placements) -> Annexes {
        let mut annexes = self.empty.clone();
        for (blockers, mut displaced) in self.overflow.displaced(plan) {
            if placements[blockers.city].is_empty() {
                for (shifts_left, shift) in (1..=blockers.shifts.len())
                    .rev()
                    .zip(blockers.shifts.iter())
                {
                    let seats = displaced.div_ceil(shifts_left as u32);
                    annexes[blockers.city].seats[shift] = seats;
                    displaced -= seats;
                }
            }
        }
        for (city, seats) in self.overflow.cities.entries() {
            let in_annex = |it: &&Placed| it.center + 1 == seats.centers.len();
            for placed in placements[city].iter().filter(in_annex) {
                if !self.overflow.is_blocker(placed.applicant.kind) {
                    annexes[city].add(placed.bays.0, SmallSet::EMPTY, placed.students);
                }
            }
        }
        annexes
    }

    /// What a layout takes of an annex with these seats, if one is found.
    fn within(
        &self,
        city: NodeIx,
        crowd: &Crowd,
        seats: &[u32],
        placed: &[Placed],
        may_ask_cbc: bool,
    ) -> Option<Annex> {
        let mut centers = self.overflow.cities[city].centers.clone();
        centers.last_mut()?.seats = FreeSeats::new(seats.to_vec(), Vec::new());
        let packing = Packing {
            centers: &centers,
            ..Packing::new(self.overflow.model, city, crowd)
        };
        let mut layout = packing
            .greedily()
            .ok()
            .or_else(|| packing.as_placed(placed));
        if layout.is_none() && may_ask_cbc {
            layout = LayoutRequest::ANY_LAYOUT.search(packing, self.deadline);
        }
        self.taken(city, &layout?)
    }

    fn greedily(&self, city: NodeIx, crowd: &Crowd) -> Option<Annex> {
        let layout = Packing::new(self.overflow.model, city, crowd).greedily();
        self.taken(city, &layout.ok()?)
    }

    fn taken(&self, city: NodeIx, layout: &Layout) -> Option<Annex> {
        let mut annex = self.empty[city].clone();
        for bench in &layout.halls.last()?.benches {
            let model = self.overflow.model;
            let facilities = model
                .features
                .facilities_in(model.kind(bench.applicant).needs);
            annex.add(bench.bays.0, facilities, bench.students);
        }
        Some(annex)
    }
}
