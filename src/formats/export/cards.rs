//! A row for each admit card, for a mail merge.

use std::io::{self, Write};

use super::cell_value::CellValue;
use super::list::{Headers, ListFormat, caveat, kept_cells};
use super::seats::{school_cell, school_header};
use crate::outcome::{Origin, Outcome};
use crate::zone::{Sitting, StudentIx, Zone};

/// Those of `students` who have a seat. Their sittings stand side by side, in `shift_1`, `seat_1`,
/// `shift_2` and so on.
pub fn write_cards(
    outcome: &Outcome,
    students: impl Iterator<Item = StudentIx>,
    origin: Option<&Origin>,
    format: ListFormat,
    out: &mut (impl Write + Send),
) -> io::Result<()> {
    let zone = &outcome.zone;
    let caveat = caveat(origin);
    let headers = headers(zone, caveat.as_deref());
    let (most_sittings, fields) = (most_sittings(zone), sitting_fields(zone).len());
    let rows = students.filter_map(|student| {
        let center_index = outcome.allotment.center_of(student)?;
        let center = zone.center(center_index);
        let mut cells = vec![
            CellValue::Text(zone.students.id(student)),
            CellValue::Text(&center.id),
            CellValue::text_if_any(center.name.as_deref()),
            CellValue::Text(&zone.city(center.city).id),
        ];
        let width = cells.len() + most_sittings * fields;
        for &sitting in outcome.allotment.sittings.of(student) {
            cells.extend(&sitting_cells(zone, sitting)[..fields]);
        }
        cells.resize(width, CellValue::Empty);
        cells.extend(school_cell(zone, &zone.students.get(student)));
        cells.extend(kept_cells(outcome.columns(student)));
        cells.extend(kept_cells(zone.notes.center_columns.of(center_index.at())));
        cells.extend(caveat.as_deref().map(CellValue::Text));
        Some(cells)
    });
    headers.write(format, "Admit cards", rows, out)
}

fn headers(zone: &Zone, caveat: Option<&str>) -> Headers {
    let mut headers = Headers::new(&["student", "center", "center_name", "city"]);
    for number in 1..=most_sittings(zone) {
        for field in sitting_fields(zone) {
            headers.add(&[&format!("{field}_{number}")]);
        }
    }
    headers.add(school_header(zone));
    headers.add_kept("student", zone.notes.student_columns.headers());
    let of_centers = zone.notes.center_columns.headers();
    let of_centers: Vec<String> = of_centers.map(|it| format!("center_{it}")).collect();
    headers.add_kept("board", of_centers.iter().map(String::as_str));
    headers.add_caveat(caveat);
    headers
}

fn most_sittings(zone: &Zone) -> usize {
    if !zone.exam.has_shifts() {
        return 0;
    }
    let profiles = zone.exam.profiles.iter();
    profiles.map(|it| it.papers.len()).max().unwrap_or(0)
}

fn sitting_fields(zone: &Zone) -> &'static [&'static str] {
    if zone.exam.papers.is_empty() {
        &["shift", "shift_name", "seat"]
    } else {
        &["shift", "shift_name", "seat", "paper"]
    }
}

fn sitting_cells(zone: &Zone, sitting: Sitting) -> [CellValue<'_>; 4] {
    let shift = &zone.exam.shifts[sitting.shift as usize];
    [
        CellValue::Text(&shift.id),
        CellValue::text_if_any(shift.name.as_deref()),
        CellValue::count_if_any((sitting.seat > 0).then_some(sitting.seat)),
        CellValue::text_if_any(zone.exam.paper_id(sitting.paper)),
    ]
}
