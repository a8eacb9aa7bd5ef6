//! Which column gives the school that houses each center.

use crate::draft::Draft;
use crate::formats::tables::decide::shared::match_zeros;
use crate::formats::tables::decide::survey::Survey;
use crate::formats::tables::fields::Meaning;
use crate::formats::tables::{Combine, Field, SheetKind};

/// For when the centers' ids are taken, and their names not yet. With no such column, a center
/// with the code of a school is in that school.
pub fn take(table: &mut Survey, id: usize, draft: &Draft) {
    if !draft.has_schools() {
        return;
    }
    // Among centers, "School" is usually a name and "School Code" an id. The cells tell.
    let is_meant = |text: &str| draft.school_meant(text).is_some();
    let names_schools = |at: usize| {
        let field = Meaning::field_of(table.header(at), SheetKind::Students);
        let has_code = table.cells(at).any(|text| draft.knows_school(&text));
        let has_only_schools =
            table.cells(at).next().is_some() && table.cells(at).all(|text| is_meant(&text));
        field == Some(Field::School) && (has_code || has_only_schools)
    };
    let by_cells = table.spare(names_schools);
    let by_header = table
        .has_plainly(Field::School)
        .then(|| table.take(Field::School));
    let column = by_header.flatten().or(by_cells).unwrap_or(id);
    // An id in several columns is a school's code only as a whole.
    let id_parts = table.columns_where(|_, it| it.is_taken_as(Field::Center));
    if column == id && id_parts.len() > 1 {
        return table.combine(&id_parts, Field::School, Combine::Join);
    }
    match_zeros(table, column, Field::School, is_meant);
}
