//! A city that a piece's MILP sees with its centers and shifts, and not only by its load.

use std::collections::BTreeMap;

use crate::solver::cbc::{Effort, INCREMENT, Milp};
use crate::solver::city_program::{CityProgram, CityRequest, Detail, Headcount, Level};
use crate::solver::index::{KindIx, NodeIx};
use crate::solver::model::{Applicant, Party, PlanCounts, ZoneModel, pooled_table, strongest};
use crate::zone::SmallSet;

/// The centers that a city needs for the students who do not move.
#[derive(Clone, Default)]
pub struct FewestCenters {
    /// No plan opens fewer.
    pub least: u64,
    /// The places of some that every plan uses.
    used: Vec<usize>,
    /// Whether each is open, in a choice that might do and has fewer than the city's layout.
    pub open: Option<Vec<bool>>,
}

#[derive(Clone)]
pub struct CloseUp {
    city: NodeIx,
    pub detail: Detail,
    /// Those who come, and the claims of those who are turned away, whoever moves.
    arrivals: Vec<Party>,
    claims: Vec<Applicant>,
    pub fewest: FewestCenters,
}

impl CloseUp {
    /// `fixed` counts the students who do not move.
    pub fn new(city: NodeIx, detail: &Detail, fixed: &PlanCounts, used: &[usize]) -> Self {
        Self {
            city,
            detail: detail.clone(),
            arrivals: fixed.crowd(city).arrivals,
            claims: strongest(fixed.claims(city)),
            fewest: FewestCenters {
                used: used.to_vec(),
                ..FewestCenters::default()
            },
        }
    }

    /// The request for the students who do not move. The others are to be added.
    pub fn request<'a>(&'a self, model: &'a ZoneModel, counts_centers: bool) -> CityRequest<'a> {
        let arrival = |party: &Party| Headcount::exactly(party.applicant, party.students);
        let claim = |&claim: &Applicant| Headcount::exactly(claim, 1);
        CityRequest {
            kinds: &model.kinds,
            centers: &model.cities[self.city].centers,
            detail: &self.detail,
            arrivals: self.arrivals.iter().map(arrival).collect(),
            turned_away: self.claims.iter().map(claim).collect(),
            counts_centers,
            is_whole: self.detail.level != Level::Pools,
        }
    }

    pub fn add_rows<'a>(&self, request: CityRequest<'a>, milp: &mut Milp) -> CityProgram<'a> {
        let program = CityProgram::new(request, milp);
        program.require(&self.fewest.used, self.fewest.least, milp);
        program
    }

    /// Finds the centers that those who do not move need by themselves. The layout opens `opened`.
    pub fn bound(&mut self, model: &ZoneModel, opened: u64, effort: Effort) {
        self.add_centers_that_rule_4_opens(model);
        let centers = &model.cities[self.city].centers;
        self.fewest.least = self
            .fewest
            .used
            .iter()
            .filter(|&&at| !centers[at].is_held)
            .count() as u64;
        if self.fewest.least >= opened {
            return;
        }
        // The exact level counts on each seat that is taken, and so on those who move.
        let detail = Detail {
            level: self.detail.level.min(Level::Centers),
            ..self.detail.clone()
        };
        let fixed = self.clone();
        let request = CityRequest {
            detail: &detail,
            ..fixed.request(model, true)
        };
        let mut milp = Milp::nearly_whole();
        let program = self.add_rows(request, &mut milp);
        milp.objective = program.opened();
        let answer = milp.solve(Some(opened as f64 - INCREMENT), effort);
        self.fewest.open = answer.solution.map(|it| program.open_centers(&it));
        self.fewest.least = self.fewest.least.max(answer.bound as u64);
    }

    /// Whoever fits an empty center sits in none that is rated lower. So it is used if they are too
    /// many for the other centers that are rated as high.
    fn add_centers_that_rule_4_opens(&mut self, model: &ZoneModel) {
        let centers = &model.cities[self.city].centers;
        let mut students = BTreeMap::new();
        for party in &self.arrivals {
            *students.entry(party.applicant.kind).or_insert(0) += party.students;
        }
        for (place, center) in centers.iter().enumerate() {
            let as_high = centers.iter().filter(|other| other.rating >= center.rating);
            let others = as_high.filter(|other| other.index != center.index);
            let mut table = pooled_table(others, SmallSet::EMPTY, model.kinds.shift_count);
            let is_too_many = |(&kind, &students): (&KindIx, &u32)| {
                let kind = model.kinds.get(kind);
                let cohort = table.cohort(&kind.papers);
                kind.fits(center) && table.admit_up_to(cohort, students) < students
            };
            if students.iter().any(is_too_many) {
                self.fewest.used.push(place);
            }
        }
        self.fewest.used.sort_unstable();
        self.fewest.used.dedup();
    }
}
