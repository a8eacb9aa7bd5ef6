//! Tells tables of schools and of barred pairs from those of students and centers, whose headers
//! they share.

use super::exam_headers::has_shift_seats;
use super::field::Field;
use super::meaning::Sureness;
use super::settings::TableSettings;
use super::sheet_names::kind_of_file;
use super::table::Table;
use crate::formats::tables::grid::Sheet;
use crate::formats::tables::kind::SheetKind;

/// Which of the two kinds the sheet is by its file's name and its header, if either.
pub fn kind_shown(sheet: &Sheet, settings: &TableSettings) -> Option<SheetKind> {
    let named = kind_of_file(sheet, settings.is_exam);
    if !settings.has_schools || named.is_some_and(|kind| !kind.is_of_schools()) {
        return None;
    }
    let find = |kind| Table::find(sheet, kind, settings);
    let schools = find(SheetKind::Schools)?;
    let centers = find(SheetKind::Centers);
    let has_seats = |it: &Table| has_plainly(it, Field::Capacity) || has_shift_seats(it);
    let lists_students = find(SheetKind::Students).is_some_and(|it| it.has(Field::Student))
        && !has_plainly(&schools, Field::StudentCount);
    if centers.as_ref().is_some_and(has_seats) || lists_students {
        return None;
    }
    if named.is_some() {
        return named;
    }
    if find(SheetKind::BarredPairs).is_some_and(|pairs| starts_with_pair(&pairs)) {
        // With counts, it says where students sit.
        return (!schools.has(Field::StudentCount)).then_some(SheetKind::BarredPairs);
    }
    let may_be_centers =
        centers.is_some_and(|it| has_plainly(&it, Field::Center) || it.has(Field::Capacity));
    let own_fields = [
        Field::StudentCount,
        Field::MaxPerCenter,
        Field::MinPerCenter,
    ];
    let has_own_field = own_fields.into_iter().any(|it| has_plainly(&schools, it));
    let has_id = schools.has(Field::School) || schools.has(Field::Name);
    let is_shown =
        (has_id && has_own_field) || (has_plainly(&schools, Field::School) && !may_be_centers);
    is_shown.then_some(SheetKind::Schools)
}

fn has_plainly(table: &Table, field: Field) -> bool {
    table.sureness_of(field) >= Some(Sureness::Plain)
}

/// With the center first, it may be a list of centers and the schools that house them.
fn starts_with_pair(table: &Table) -> bool {
    let first = |field| table.surest(field).first().copied();
    let pair = first(Field::School).zip(first(Field::Center));
    pair.is_some_and(|(school, center)| school < center)
}
