//! What a center has, or a student needs: a list in one cell, or a yes or a no for each facility.

use super::planned::PlannedTable;
use super::vocabulary::{Vocabulary, is_yes};
use super::walk::Stop;
use crate::draft::Draft;
use crate::formats::tables::{Field, SheetRow, cell};
use crate::zone::SmallSet;

pub struct FacilityColumns {
    list: Option<usize>,
    /// Each column with a yes or a no, and its facility.
    pub marks: Vec<(usize, String)>,
}

impl FacilityColumns {
    pub fn of(table: &PlannedTable, list: Field, mark: Field) -> Self {
        Self {
            list: table.column(list),
            marks: table.subjects(mark),
        }
    }

    pub fn columns(&self) -> impl Iterator<Item = usize> {
        let marks = self.marks.iter().map(|&(at, _)| at);
        self.list.into_iter().chain(marks)
    }

    pub fn is_empty(&self) -> bool {
        self.columns().next().is_none()
    }

    /// `None` if all of the row's cells for it are empty. Of `before`, what the row does not speak
    /// of stays.
    pub fn read(
        &self,
        row: &SheetRow,
        before: SmallSet,
        facilities: Vocabulary,
        draft: &mut Draft,
    ) -> Result<Option<SmallSet>, Stop> {
        if !self.columns().any(|column| row.is_filled(column)) {
            return Ok(None);
        }
        let (mut set, mut staying) = match self.list {
            Some(column) if row.is_filled(column) => {
                (facilities.set_in(row, column, draft)?, SmallSet::EMPTY)
            }
            Some(_) | None => (SmallSet::EMPTY, before),
        };
        for (column, facility) in &self.marks {
            if cell::is_disability(&row.shown(*column)) || is_yes(row, *column)? {
                set = set.with(facilities.place(facility, *column, draft)?);
            } else if !staying.is_empty() && row.is_filled(*column) {
                staying = staying.without(facilities.place(facility, *column, draft)?);
            }
        }
        Ok(Some(set.iter().chain(staying.iter()).collect()))
    }
}
