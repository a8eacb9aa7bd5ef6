//! From any plan to a valid schedule near it.
//!
//! A city that has no layout first takes back, once, those whom it wronged under rule 5. After
//! that it only turns students away, to their next arcs. So this ends.

mod headroom;

use std::cmp::Reverse;
use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use self::headroom::Headroom;
use super::packer::{LayoutRequest, Packer};
use crate::solver::index::{ArcIx, Ix, IxRange, IxVec, NodeIx};
use crate::solver::layout::{Layout, Layouts, Misfits, Packing};
use crate::solver::market::Plan;
use crate::solver::model::{Crowd, Party, PlanCounts, ZoneModel};

/// This many times a city turns away only those who found no seat. Then it falls back on a layout
/// that cannot fail.
const MAX_RETRIES: u32 = 4;

pub struct Repairer<'r> {
    model: &'r ZoneModel<'r>,
    fallback: Option<&'r Layouts>,
    /// Whether each city has had to turn anyone away, in any repair so far.
    is_crowded: IxVec<NodeIx, bool>,
}

#[derive(Clone, Default)]
struct CityState {
    layout: Option<Arc<Layout>>,
    /// Whether its seats have been counted since its crowd changed.
    is_counted: bool,
    has_recalled: bool,
    /// Whether its crowd is no longer the plan's.
    has_changed: bool,
    retries: u32,
}

struct Repair<'a, 'r> {
    model: &'r ZoneModel<'r>,
    fallback: Option<&'r Layouts>,
    is_crowded: &'a mut IxVec<NodeIx, bool>,
    packer: &'a mut Packer<'r>,
    plan: Plan,
    counts: PlanCounts<'r>,
    cities: IxVec<NodeIx, CityState>,
    uncounted: VecDeque<NodeIx>,
    /// The cities where the plan's own crowd has no layout.
    misfits: Vec<NodeIx>,
}

impl<'r> Repairer<'r> {
    /// `fallback` has valid layouts for the groups that cannot be turned away. Where those are
    /// only the pinned, none is needed.
    pub fn new(model: &'r ZoneModel<'r>, fallback: Option<&'r Layouts>) -> Self {
        Self {
            model,
            fallback,
            is_crowded: model.cities.map(|_| false),
        }
    }

    /// `plan` is valid in the plain cities. Also returns some cities where it has no layout.
    pub fn repair(&mut self, plan: Plan, packer: &mut Packer<'r>) -> (Plan, Layouts, Vec<NodeIx>) {
        let model = self.model;
        let state = |is_plain: bool| CityState {
            layout: is_plain.then(Arc::default),
            is_counted: is_plain,
            ..CityState::default()
        };
        let mut repair = Repair {
            model,
            fallback: self.fallback,
            is_crowded: &mut self.is_crowded,
            packer,
            counts: PlanCounts::new(model, &plan),
            plan,
            cities: model.cities.map(|city| state(city.is_plain)),
            uncounted: model.cities.indices().collect(),
            misfits: Vec::new(),
        };
        while !repair.uncounted.is_empty() {
            // Counting seats is cheap, so no city is laid out until all counts fit.
            while let Some(city) = repair.uncounted.pop_front() {
                if !std::mem::replace(&mut repair.cities[city].is_counted, true) {
                    repair.trim(city);
                }
            }
            repair.lay_out();
        }
        let layouts = repair
            .cities
            .map(|it| it.layout.clone().unwrap_or_default());
        (repair.plan, layouts, repair.misfits)
    }
}

impl Repair<'_, '_> {
    /// Turns away the students beyond the city's seats.
    fn trim(&mut self, city: NodeIx) {
        let model = self.model;
        let crowd = self.counts.crowd(city);
        let packing = Packing::new(model, city, &crowd);
        let mut room = Headroom::new(packing);
        let fits = |&party: &Party| room.admit(party) == party.students;
        if crowd.arrivals.iter().all(fits) {
            return;
        }
        self.note_misfit(city);
        if self.recall(city, &crowd) {
            return;
        }
        self.is_crowded[city] = true;
        let mut room = Headroom::new(packing);
        for arc in self.by_right_to_stay(city) {
            let party = model.party(arc, self.plan[arc]);
            self.turn_away(arc, party.students - room.admit(party));
        }
    }

    fn lay_out(&mut self) {
        let model = self.model;
        let mut crowds = model.cities.map(|_| None);
        for (city, state) in self.cities.entries() {
            if state.layout.is_none() {
                crowds[city] = Some(self.counts.crowd(city));
            }
        }
        self.packer.prepare(&crowds);
        for (city, crowd) in crowds.entries() {
            if let Some(crowd) = crowd
                && self.cities[city].is_counted
            {
                match self.packer.pack(city, crowd, LayoutRequest::ANY_LAYOUT) {
                    Ok(layout) => self.cities[city].layout = Some(layout),
                    Err(misfits) => self.make_way(city, crowd, &misfits),
                }
            }
        }
    }

    /// For a city whose seats suffice by count, and which has no layout.
    fn make_way(&mut self, city: NodeIx, crowd: &Crowd, Misfits(misfits): &Misfits) {
        self.note_misfit(city);
        if self.recall(city, crowd) {
            return;
        }
        self.cities[city].retries += 1;
        if self.cities[city].retries <= MAX_RETRIES && self.turn_away_parties(city, misfits) {
            return;
        }
        let layout = if let Some(layouts) = self.fallback {
            for &arc in &self.model.arcs_at[city] {
                self.turn_away(arc, self.plan[arc]);
            }
            Arc::clone(&layouts[city])
        } else {
            let (layout, turned_away) = Packing::new(self.model, city, crowd).by_class();
            self.turn_away_parties(city, &turned_away);
            Arc::new(layout)
        };
        self.cities[city].layout = Some(layout);
        self.cities[city].is_counted = true;
    }

    fn note_misfit(&mut self, city: NodeIx) {
        if !self.cities[city].has_changed {
            self.misfits.push(city);
        }
    }

    /// Takes back those who are above someone who sits in the city. Returns whether it did.
    fn recall(&mut self, city: NodeIx, crowd: &Crowd) -> bool {
        let model = self.model;
        if crowd.claims.is_empty() || std::mem::replace(&mut self.cities[city].has_recalled, true) {
            return false;
        }
        let mut has_recalled = false;
        for &arc in &model.arcs_at[city] {
            let is_above = |party: &Party| model.applicant(arc).is_above(party.applicant);
            let is_turned_away = model
                .market
                .worse_arcs(arc)
                .any(|worse| self.plan[worse] > 0);
            if is_turned_away && crowd.arrivals.iter().rev().any(is_above) {
                for worse in model.market.worse_arcs(arc) {
                    self.transfer(worse, arc, self.plan[worse]);
                }
                has_recalled = true;
            }
        }
        has_recalled
    }

    /// The arcs that bring students to the city: first those who cannot leave, then by class, and
    /// within a class those first who would lose most.
    fn by_right_to_stay(&self, city: NodeIx) -> Vec<ArcIx> {
        let mut arcs = self.model.arcs_at[city].clone();
        arcs.retain(|&arc| self.plan[arc] > 0);
        arcs.sort_by_cached_key(|&arc| {
            let loss = self.likely_loss(arc)?;
            let applicant = self.model.applicant(arc);
            let papers = self.model.kind(applicant).papers.len();
            Some((applicant.class, Reverse(loss), papers))
        });
        arcs
    }

    /// How much more the next city that is not crowded costs. `None` where there is no next arc.
    fn likely_loss(&self, arc: ArcIx) -> Option<u32> {
        let market = &self.model.market;
        let later = IxRange::new(self.next_arc(arc)?, market.group_of(arc).last_arc());
        let mut uncrowded = later.filter(|&later| !self.is_crowded[market.node_of(later)]);
        let refuge = uncrowded.next().unwrap_or(market.group_of(arc).last_arc());
        Some(market.slots[refuge].unit_cost - market.slots[arc].unit_cost)
    }

    fn next_arc(&self, arc: ArcIx) -> Option<ArcIx> {
        if arc == self.model.market.group_of(arc).last_arc() {
            return None;
        }
        Some(ArcIx::new(arc.at() + 1))
    }

    /// Returns whether anyone could be turned away.
    fn turn_away_parties(&mut self, city: NodeIx, parties: &[Party]) -> bool {
        let mut leaving = BTreeMap::new();
        for party in parties {
            *leaving.entry(party.cell).or_insert(0) += party.students;
        }
        let mut has_moved = false;
        for arc in self.by_right_to_stay(city).into_iter().rev() {
            if let Some(left) = leaving.get_mut(&self.model.cell_of[arc]) {
                let students = self.plan[arc].min(*left);
                *left -= students;
                has_moved |= self.turn_away(arc, students);
            }
        }
        has_moved
    }

    /// Returns whether any moved.
    fn turn_away(&mut self, arc: ArcIx, students: u32) -> bool {
        let Some(next) = self.next_arc(arc) else {
            return false;
        };
        self.transfer(arc, next, students);
        students > 0
    }

    fn transfer(&mut self, from: ArcIx, to: ArcIx, students: u32) {
        if students == 0 {
            return;
        }
        self.plan[from] -= students;
        self.plan[to] += students;
        self.counts.transfer(from, to, students);
        // Each city at either rank, or at one between them, now turns away more students or fewer.
        let market = &self.model.market;
        let unit_costs =
            market.slots[from.min(to)].unit_cost..=market.slots[from.max(to)].unit_cost;
        for slot in market.slots_of(market.group_of(from)) {
            if unit_costs.contains(&slot.unit_cost) && !slot.is_nowhere() {
                self.cities[slot.node].layout = None;
                self.cities[slot.node].has_changed = true;
                if std::mem::take(&mut self.cities[slot.node].is_counted) {
                    self.uncounted.push_back(slot.node);
                }
            }
        }
    }
}
