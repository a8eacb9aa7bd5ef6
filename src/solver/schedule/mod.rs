//! A valid plan with a layout for each city: an allotment in all but the students' names.

mod packer;
mod repair;
mod vacancies;

use std::sync::Arc;
use std::time::Instant;

pub use self::packer::{LayoutRequest, Packer};
use self::repair::Repairer;
use crate::solver::index::{IxVec, NodeIx};
use crate::solver::layout::{Layouts, Placements};
use crate::solver::market::Plan;
use crate::solver::model::ZoneModel;

#[derive(Clone)]
pub struct Schedule {
    pub plan: Plan,
    /// That of a plain city means nothing.
    pub layouts: Layouts,
}

impl Schedule {
    /// Seats each who is left out and could simply take a free seat.
    pub fn fill_vacancies(&mut self, model: &ZoneModel) {
        vacancies::fill(model, &mut self.plan, &mut self.layouts);
    }

    /// The centers that each city uses, but for those that are held anyway.
    pub fn opened(&self, model: &ZoneModel) -> IxVec<NodeIx, u64> {
        let loads = model.market.loads(&self.plan);
        let mut opened = IxVec::default();
        for (node, city) in model.cities.entries() {
            opened.push(if city.is_plain {
                model.ladders[node].opened(loads[node]) as u64
            } else {
                self.layouts[node].opened(&city.centers)
            });
        }
        opened
    }
}

/// Turns plans into schedules.
pub struct Scheduler<'m> {
    model: &'m ZoneModel<'m>,
    pub packer: Packer<'m>,
    repairer: Repairer<'m>,
}

impl<'m> Scheduler<'m> {
    /// `fallback` has valid layouts for the settled students. The pinned need none.
    pub fn new(model: &'m ZoneModel<'m>, fallback: Option<&'m Layouts>, deadline: Instant) -> Self {
        Self {
            model,
            packer: Packer::new(model, deadline),
            repairer: Repairer::new(model, fallback),
        }
    }

    /// A schedule near a plan that is valid in the plain cities, and the cities in which the plan
    /// itself has no layout. It leaves nobody out who could simply take a free seat.
    pub fn schedule(&mut self, plan: Plan, placements: &Placements) -> (Schedule, Vec<NodeIx>) {
        let model = self.model;
        self.packer.placements.clone_from(placements);
        let (plan, layouts, misfits) = if model.is_plain() {
            (plan, model.cities.map(|_| Arc::default()), Vec::new())
        } else {
            self.repairer.repair(plan, &mut self.packer)
        };
        let mut schedule = Schedule { plan, layouts };
        schedule.fill_vacancies(model);
        (schedule, misfits)
    }
}
