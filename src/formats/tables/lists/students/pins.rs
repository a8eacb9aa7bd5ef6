//! A table that gives each student a center, under a header that pins nobody.

use crate::draft::FaultCode;
use crate::formats::tables::columns::{Field, Meaning, Table};
use crate::formats::tables::findings::Findings;
use crate::formats::tables::grid::Flaw;
use crate::formats::tables::kind::SheetKind;

/// For a revision's table of students that would change nothing.
pub fn refuse_unpinned_centers(table: &Table, findings: &mut Findings) {
    let means_center = |&at: &usize| {
        let meaning = Meaning::of(table.header(at), SheetKind::Allotments);
        meaning.is_some_and(|it| it.field == Field::Center)
    };
    let centers = table.spare_columns().into_iter().find(means_center);
    let Some(column) = centers.filter(|_| table.has(Field::Student)) else {
        return;
    };
    let message = format!(
        "The table changes nothing. To move the students to these centers, head this column \
         \"Pinned Center\", or pass {}.",
        table.flags(&[(column, Field::Pin)])
    );
    let flaw = Flaw::at(column, FaultCode::MissingColumn, message);
    table.report_header(flaw, findings);
}
