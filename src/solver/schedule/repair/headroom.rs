//! A city's seats by count: all of them, and for each set of needs those that meet it.

use crate::solver::layout::Packing;
use crate::solver::model::{Applicant, Party, pooled_table};
use crate::zone::{ShiftTable, SmallSet};

struct NeedsTable {
    needs: SmallSet,
    seats: ShiftTable,
}

/// One count of seats that a student must fit into, and the place there of those with their papers.
#[derive(Clone, Copy)]
struct TableCohort {
    table: usize,
    cohort: usize,
}

pub struct Headroom<'a> {
    packing: Packing<'a>,
    tables: Vec<NeedsTable>,
    cohorts: foldhash::HashMap<Applicant, Vec<TableCohort>>,
}

impl<'a> Headroom<'a> {
    pub fn new(packing: Packing<'a>) -> Self {
        Self {
            packing,
            tables: Vec::new(),
            cohorts: foldhash::HashMap::default(),
        }
    }

    /// How many of the party fit.
    pub fn admit(&mut self, party: Party) -> u32 {
        if !self.cohorts.contains_key(&party.applicant) {
            let cohorts = self.cohorts_of(party.applicant);
            self.cohorts.insert(party.applicant, cohorts);
        }
        let mut students = party.students;
        for &TableCohort { table, cohort } in &self.cohorts[&party.applicant] {
            students = self.tables[table].seats.admit_up_to(cohort, students);
        }
        students
    }

    fn cohorts_of(&mut self, applicant: Applicant) -> Vec<TableCohort> {
        let papers = self.packing.papers_left(applicant);
        let mut needs = vec![
            self.packing.kinds.get(applicant.kind).needs,
            SmallSet::EMPTY,
        ];
        needs.dedup();
        let mut cohorts = Vec::new();
        for needs in needs {
            let table = self.table_for(needs);
            let cohort = self.tables[table].seats.cohort(&papers);
            cohorts.push(TableCohort { table, cohort });
        }
        cohorts
    }

    fn table_for(&mut self, needs: SmallSet) -> usize {
        if let Some(known) = self.tables.iter().position(|table| table.needs == needs) {
            return known;
        }
        let Packing { kinds, centers, .. } = self.packing;
        let seats = pooled_table(centers.iter(), needs, kinds.shift_count);
        self.tables.push(NeedsTable { needs, seats });
        self.tables.len() - 1
    }
}
