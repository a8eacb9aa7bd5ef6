//! A row for each student or sitting, in CSV or TSV.

use std::io::{self, Write};

use strum::VariantArray;

use super::cell_value::CellValue;
use super::list::{Headers, SeparatedText, caveat, kept_cells};
use super::seats::{
    region_cell, region_header, school_cell, school_header, seat_cells, solved_with,
};
use super::sitting_columns::SittingColumns;
use crate::formats::tables::own_lists::{COLUMNS, OPTIONS_COLUMN};
use crate::outcome::{Origin, Outcome, Selection};
use crate::rules::UnallottedReason;
use crate::support::wording::code;
use crate::zone::{Options, Zone};

/// A list of everyone has one more column if it was solved with options other than the defaults.
pub fn write_separated(
    outcome: &Outcome,
    selection: Selection,
    origin: Option<&Origin>,
    separator: u8,
    out: &mut impl Write,
) -> io::Result<()> {
    let zone = &outcome.zone;
    let options = unusual_options(zone);
    let has_options = selection.is_everyone() && !options.is_empty();
    let sittings = SittingColumns::of_lists(zone);
    let caveat = caveat(origin);
    let mut headers =
        Headers::new(&[&COLUMNS, sittings.headers().as_slice(), school_header(zone)].concat());
    headers.add(region_header(zone));
    headers.add_kept("student", zone.notes.student_columns.headers());
    headers.add_caveat(caveat.as_deref());
    if has_options {
        headers.add(&[OPTIONS_COLUMN]);
    }
    // In the order of the variants, so that a reason is its own index.
    let reasons: Vec<String> = UnallottedReason::VARIANTS.iter().map(code).collect();
    let mut text = SeparatedText::start(&headers, separator, out)?;
    let mut cells = Vec::new();
    for (row, line) in selection.lines(outcome).enumerate() {
        let student = zone.students.get(line.student);
        cells.clear();
        cells.extend(seat_cells(outcome, student));
        cells.push(if outcome.has_seat(&student) {
            CellValue::Empty
        } else {
            CellValue::Text(&reasons[outcome.why_unallotted(&student) as usize])
        });
        cells.extend(sittings.cells(outcome, line));
        cells.extend(school_cell(zone, &student));
        cells.extend(region_cell(outcome, &student));
        cells.extend(kept_cells(outcome.columns(line.student)));
        cells.extend(caveat.as_deref().map(CellValue::Text));
        if has_options {
            // They stand in the first row only.
            cells.push(CellValue::Text(if row == 0 { &options } else { "" }));
        }
        text.row(&cells)?;
    }
    text.finish()
}

/// As in `alpha=1000 seed=7`.
fn unusual_options(zone: &Zone) -> String {
    let defaults = Options::default().texts();
    let defaults = defaults.map(|(option, text)| (option.name(), text));
    let mut unusual = Vec::new();
    for setting in solved_with(zone) {
        if !defaults.contains(&setting) {
            let (name, text) = setting;
            unusual.push(format!("{name}={text}"));
        }
    }
    unusual.join(" ")
}
