//! A row for each admit card, for a mail merge.

use std::io::{self, Write};

use super::cell_value::CellValue;
use super::list::{Headers, ListFormat, caveat, kept_cells};
use super::seats::{region_cell, region_header, school_cell, school_header};
use super::sitting_columns::SittingColumns;
use crate::outcome::{Origin, Outcome, RollLine};
use crate::zone::{StudentIx, Zone};

/// While only cities are published, the next revision may deal the centers anew.
const PROVISIONAL: &str = "provisional";

/// Those of `students` who have a seat. Their sittings stand side by side, in `shift_1`, `seat_1`,
/// `shift_2` and so on. With rooms and no shifts, there are only `room` and `seat`.
pub fn write_cards(
    outcome: &Outcome,
    students: impl Iterator<Item = StudentIx>,
    origin: Option<&Origin>,
    format: ListFormat,
    out: &mut (impl Write + Send),
) -> io::Result<()> {
    let zone = &outcome.zone;
    let is_provisional = origin.is_some_and(Origin::is_in_force_for_cities);
    let caveat = if is_provisional {
        Some(PROVISIONAL.to_owned())
    } else {
        caveat(origin)
    };
    let sittings = SittingColumns::of_cards(zone);
    let headers = headers(zone, &sittings, caveat.as_deref());
    let (most_sittings, fields) = (most_sittings(zone), sittings.headers().len());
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
            let sitting = Some(sitting);
            cells.extend(sittings.cells(outcome, RollLine { student, sitting }));
        }
        cells.resize(width, CellValue::Empty);
        cells.extend(school_cell(zone, &zone.students.get(student)));
        cells.extend(region_cell(outcome, &zone.students.get(student)));
        cells.extend(title(zone).map(CellValue::Text));
        cells.extend(kept_cells(outcome.columns(student)));
        cells.extend(kept_cells(zone.notes.center_columns.of(center_index.at())));
        cells.extend(caveat.as_deref().map(CellValue::Text));
        Some(cells)
    });
    headers.write(format, "Admit cards", rows, out)
}

fn headers(zone: &Zone, sittings: &SittingColumns, caveat: Option<&str>) -> Headers {
    let mut headers = Headers::new(&["student", "center", "center_name", "city"]);
    if zone.exam.has_shifts() {
        for number in 1..=most_sittings(zone) {
            for field in sittings.headers() {
                headers.add(&[&format!("{field}_{number}")]);
            }
        }
    } else {
        headers.add(&sittings.headers());
    }
    headers.add(school_header(zone));
    headers.add(region_header(zone));
    if title(zone).is_some() {
        headers.add(&["exam_title"]);
    }
    headers.add_kept("student", zone.notes.student_columns.headers());
    let of_centers = zone.notes.center_columns.headers();
    let of_centers: Vec<String> = of_centers.map(|it| format!("center_{it}")).collect();
    headers.add_kept("board", of_centers.iter().map(String::as_str));
    headers.add_caveat(caveat);
    headers
}

fn title(zone: &Zone) -> Option<&str> {
    Some(zone.notes.letterhead.title.as_str()).filter(|title| !title.is_empty())
}

fn most_sittings(zone: &Zone) -> usize {
    if !zone.exam.has_shifts() {
        return usize::from(zone.has_rooms());
    }
    let profiles = zone.exam.profiles.iter();
    profiles.map(|it| it.papers.len()).max().unwrap_or(0)
}
