//! What a center has, or a student needs: a list in one cell, or a yes or a no for each facility.

use super::vocabulary::{Vocabulary, is_yes};
use super::walk::Stop;
use crate::draft::{DeclaredList, Draft, FaultCode};
use crate::formats::tables::columns::exam_headers::{FACILITY_WORDS, beside};
use crate::formats::tables::columns::meaning::Meaning;
use crate::formats::tables::columns::{Column, Field, Table};
use crate::formats::tables::findings::Findings;
use crate::formats::tables::grid::{Flaw, SheetRow, cell, column_letters};
use crate::formats::tables::kind::SheetKind;
use crate::support::wording::quoted;
use crate::zone::SmallSet;

/// What the facility is called that "Wheelchair access" and its like speak of, unless the exam has
/// a name of its own for it.
const ACCESSIBLE: &str = "accessible";

/// A column with a yes or a no.
pub struct FacilityMark {
    pub column: usize,
    pub facility: String,
}

pub struct FacilityColumns {
    list: Option<usize>,
    pub marks: Vec<FacilityMark>,
}

impl FacilityColumns {
    pub fn of_centers(table: &mut Table, draft: &Draft, findings: &mut Findings) -> Self {
        Self::find(
            table,
            Field::Facilities,
            Field::HasFacility,
            draft,
            findings,
        )
    }

    pub fn of_students(table: &mut Table, draft: &Draft, findings: &mut Findings) -> Self {
        Self::find(table, Field::Needs, Field::NeedsFacility, draft, findings)
    }

    fn find(
        table: &mut Table,
        list_field: Field,
        mark_field: Field,
        draft: &Draft,
        findings: &mut Findings,
    ) -> Self {
        let list = table.take(list_field, findings);
        let mut marks: Vec<FacilityMark> = Vec::new();
        for column in 0..table.columns.len() {
            let Some(facility) = facility_of(&table.columns[column], mark_field, table.kind, draft)
            else {
                continue;
            };
            if let Some(first) = marks.iter().find(|mark| mark.facility == facility) {
                let message = format!(
                    "Both this column and column {} speak of the facility {}. Remove one, or pass \
                     --column {}.",
                    column_letters(first.column),
                    quoted(&facility),
                    table.mapping(column, Field::Ignore)
                );
                table.report_header(
                    Flaw::at(column, FaultCode::AmbiguousColumn, message),
                    findings,
                );
                break;
            }
            table.read_as(column, mark_field);
            marks.push(FacilityMark { column, facility });
        }
        Self { list, marks }
    }

    pub fn columns(&self) -> impl Iterator<Item = usize> {
        self.list
            .into_iter()
            .chain(self.marks.iter().map(|mark| mark.column))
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
        for FacilityMark { column, facility } in &self.marks {
            if cell::is_disability(&row.shown(*column)) || is_yes(row, *column)? {
                set = set.with(facilities.place(facility, *column, draft)?);
            } else if !staying.is_empty() && row.is_filled(*column) {
                staying = staying.without(facilities.place(facility, *column, draft)?);
            }
        }
        Ok(Some(set.iter().chain(staying.iter()).collect()))
    }
}

/// The facility that a column's yes or no is about, if it is such a column.
fn facility_of(column: &Column, field: Field, kind: SheetKind, draft: &Draft) -> Option<String> {
    let header = column.header.as_str();
    let is_marked_as_one = column.field() == Some(field);
    if !is_marked_as_one && (!column.is_unknown() || draft.knows_city(header)) {
        return None;
    }
    let declared = draft.declared(DeclaredList::Facilities);
    let bare = beside(header, FACILITY_WORDS).unwrap_or(header);
    for name in [header, bare] {
        if let Some(place) = draft.place_in(DeclaredList::Facilities, name) {
            return Some(declared[place].clone());
        }
    }
    if !is_marked_as_one {
        return None;
    }
    if !speaks_of_access(header, kind) {
        return Some(bare.to_owned());
    }
    let own_name = declared
        .iter()
        .find(|id| speaks_of_access(id, SheetKind::Centers));
    Some(own_name.map_or(ACCESSIBLE, String::as_str).to_owned())
}

fn speaks_of_access(name: &str, kind: SheetKind) -> bool {
    let fields = [Field::HasFacility, Field::NeedsFacility, Field::Disability];
    Meaning::of(name, kind).is_some_and(|meaning| fields.contains(&meaning.field))
}
