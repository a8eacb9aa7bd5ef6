//! How many students of each cell a plan seats and turns away, kept up to date as they move.

use super::ZoneModel;
use super::crowd::{Applicant, Crowd, Party};
use crate::solver::index::{ArcIx, CellIx, IxVec, NodeIx};
use crate::solver::market::{Plan, taken};

#[derive(Clone, Copy, Default)]
struct CellCount {
    seated: u32,
    turned_away: u32,
}

pub struct PlanCounts<'r> {
    model: &'r ZoneModel<'r>,
    counts: IxVec<CellIx, CellCount>,
}

impl<'r> PlanCounts<'r> {
    pub fn new(model: &'r ZoneModel<'r>, plan: &Plan) -> Self {
        let mut counts = Self {
            model,
            counts: model.cells.map(|_| CellCount::default()),
        };
        for arc in taken(plan) {
            counts.count(arc, |count| *count += plan[arc]);
        }
        counts
    }

    /// Records that some students leave one arc of their group for another.
    pub fn transfer(&mut self, from: ArcIx, to: ArcIx, students: u32) {
        self.count(from, |count| *count -= students);
        self.count(to, |count| *count += students);
    }

    /// Applies `change` to each count that the students of the arc are in.
    #[inline]
    fn count(&mut self, arc: ArcIx, change: impl Fn(&mut u32)) {
        let ZoneModel {
            market, cell_of, ..
        } = self.model;
        if let Some(count) = self.counts.get_mut(cell_of[arc]) {
            change(&mut count.seated);
        }
        for better in market.passed_over(arc) {
            change(&mut self.counts[cell_of[better]].turned_away);
        }
    }

    pub fn crowd(&self, city: NodeIx) -> Crowd {
        let mut arrivals = Vec::new();
        for &cell in &self.model.cells_at[city] {
            let students = self.counts[cell].seated;
            if students > 0 {
                let applicant = self.model.cells[cell].applicant;
                arrivals.push(Party {
                    cell,
                    applicant,
                    students,
                });
            }
        }
        Crowd::new(arrivals, self.claims(city))
    }

    /// A plain city needs none, and gets an empty one.
    pub fn crowds(&self) -> IxVec<NodeIx, Crowd> {
        let mut crowds = self.model.cities.map(|_| Crowd::default());
        for (node, city) in self.model.cities.entries() {
            if !city.is_plain {
                crowds[node] = self.crowd(node);
            }
        }
        crowds
    }

    /// The applicants whom the city turns away.
    pub fn claims(&self, city: NodeIx) -> Vec<Applicant> {
        let model = self.model;
        let mut claims = model.earlier_claims[city].clone();
        for &cell in &model.cells_at[city] {
            if self.counts[cell].turned_away > 0 {
                claims.push(model.cells[cell].applicant);
            }
        }
        claims
    }
}
