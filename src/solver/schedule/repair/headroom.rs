//! A city's seats by count: all of them, and for each set of needs those that meet it.

use crate::solver::layout::Packing;
use crate::solver::model::{Applicant, Party, pooled_table};
use crate::zone::{ShiftTable, SmallSet};

struct Table {
    needs: SmallSet,
    seats: ShiftTable,
}

/// A table that a student must fit into, and their cohort there.
#[derive(Clone, Copy)]
struct Door {
    table: usize,
    cohort: usize,
}

pub struct Headroom<'a> {
    packing: Packing<'a>,
    tables: Vec<Table>,
    doors: foldhash::HashMap<Applicant, Vec<Door>>,
}

impl<'a> Headroom<'a> {
    pub fn new(packing: Packing<'a>) -> Self {
        Self {
            packing,
            tables: Vec::new(),
            doors: foldhash::HashMap::default(),
        }
    }

    /// How many of the party fit.
    pub fn admit(&mut self, party: Party) -> u32 {
        if !self.doors.contains_key(&party.applicant) {
            let doors = self.doors_of(party.applicant);
            self.doors.insert(party.applicant, doors);
        }
        let mut students = party.students;
        for &Door { table, cohort } in &self.doors[&party.applicant] {
            students = self.tables[table].seats.admit_up_to(cohort, students);
        }
        students
    }

    fn doors_of(&mut self, applicant: Applicant) -> Vec<Door> {
        let papers = self.packing.papers_left(applicant);
        let mut needs = vec![
            self.packing.kinds.get(applicant.kind).needs,
            SmallSet::EMPTY,
        ];
        needs.dedup();
        let mut doors = Vec::new();
        for needs in needs {
            let table = self.table_for(needs);
            let cohort = self.tables[table].seats.cohort(&papers);
            doors.push(Door { table, cohort });
        }
        doors
    }

    fn table_for(&mut self, needs: SmallSet) -> usize {
        if let Some(known) = self.tables.iter().position(|table| table.needs == needs) {
            return known;
        }
        let Packing { kinds, centers, .. } = self.packing;
        let seats = pooled_table(centers.iter(), needs, kinds.shift_count);
        self.tables.push(Table { needs, seats });
        self.tables.len() - 1
    }
}
