//! What CSV and workbooks both hold of a result: each student's seat, and the options.

use super::cell_value::CellValue;
use crate::formats::tables::own_lists::COLUMNS;
use crate::outcome::{AllotmentRow, Outcome, Terms};
use crate::zone::{Student, Zone};

/// All of [`COLUMNS`] but the last, which says why a student has no seat.
pub const SEAT_COLUMNS: usize = COLUMNS.len() - 1;

pub fn seat_cells<'z>(outcome: &'z Outcome, student: Student) -> [CellValue<'z>; SEAT_COLUMNS] {
    let center = outcome.allotment.center_of(student.index);
    let (Some(row), Some(center_index)) = (outcome.row(student), center) else {
        return unallotted_cells(&outcome.zone, student);
    };
    let AllotmentRow {
        student: id,
        center,
        city,
        school: _,
        terms,
        sittings: _,
        desk: _,
        columns: _,
    } = row;
    let center_name = outcome.zone.center(center_index).name.as_deref();
    let distance_km = terms.distance_km.map(|km| CellValue::Number(km.0));
    [
        CellValue::Text(id),
        CellValue::count(student.class),
        CellValue::Text(center),
        CellValue::text_if_any(center_name),
        CellValue::Text(city),
        CellValue::count_if_any(terms.preference),
        CellValue::Text(status(terms)),
        distance_km.unwrap_or(CellValue::Empty),
    ]
}

/// It follows the sittings, in a zone that has schools.
pub fn school_header(zone: &Zone) -> &'static [&'static str] {
    if zone.schools.is_empty() {
        &[]
    } else {
        &["school"]
    }
}

pub fn school_cell<'z>(zone: &'z Zone, student: &Student) -> Option<CellValue<'z>> {
    let school = CellValue::text_if_any(zone.school_id(student.school));
    (!zone.schools.is_empty()).then_some(school)
}

fn unallotted_cells<'z>(zone: &'z Zone, student: Student) -> [CellValue<'z>; SEAT_COLUMNS] {
    [
        CellValue::Text(zone.students.id(student.index)),
        CellValue::count(student.class),
        CellValue::Empty,
        CellValue::Empty,
        CellValue::Empty,
        CellValue::Empty,
        CellValue::Text("unallotted"),
        CellValue::Empty,
    ]
}

fn status(terms: Terms) -> &'static str {
    if terms.pinned {
        "pinned"
    } else if terms.kept {
        "kept"
    } else if terms.announced {
        "announced"
    } else if terms.outside_list {
        "outside_list"
    } else {
        "allotted"
    }
}

/// What `allot check` needs, beside the seats, to come to the same score: names with their text.
pub fn solved_with(zone: &Zone) -> Vec<(&'static str, String)> {
    let mut settings = Vec::new();
    for (option, text) in zone.option_texts() {
        if !text.is_empty() {
            settings.push((option.name(), text));
        }
    }
    if zone.previous.is_some() {
        settings.push(("revised_problem", zone.fingerprint()));
    }
    settings
}
