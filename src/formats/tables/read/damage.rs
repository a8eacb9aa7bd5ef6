//! What a spreadsheet may have done to a table, and no single cell can prove.

use super::origins::ListTables;
use super::planned::PlannedTable;
use crate::formats::tables::grid::marks;
use crate::formats::tables::{Field, Findings, numbers};
use crate::support::wording::{counted, quoted};

/// The last rows of XLS and of XLSX. A spreadsheet drops what lies beyond them when it saves.
const LAST_ROWS: [u32; 2] = [1 << 16, 1 << 20];

pub fn warn(list: &ListTables, findings: &mut Findings) {
    warn_of_last_row(list, findings);
    for table in &list.tables {
        warn_of_formula_zeros(table, findings);
        warn_of_id_formats(table, findings);
    }
}

/// A list that goes on in another sheet was split on purpose.
fn warn_of_last_row(list: &ListTables, findings: &mut Findings) {
    let Some(table) = list.tables.last() else {
        return;
    };
    let last_row = table.last_row.get();
    if LAST_ROWS.contains(&last_row) {
        let message = format!(
            "{} ends in row {last_row}, which is the last row that a spreadsheet may hold. Any \
             rows after it were lost when it was saved. If there were more, export the list again \
             as CSV, and do not save it from a spreadsheet.",
            table.sheet.title()
        );
        findings.suspect(message);
    }
}

/// Programs that cannot calculate store 0 for every formula.
fn warn_of_formula_zeros(table: &PlannedTable, findings: &mut Findings) {
    if table.sheet.is_text_file() || !table.sheet.text.contains(marks::FORMULA_ZERO) {
        return;
    }
    // In a matrix most cells are 0, calculated or not.
    let is_telling = |field| !matches!(field, Field::RankOfCity | Field::InCity);
    let columns = Vec::from_iter(
        table
            .places
            .iter()
            .filter(|it| is_telling(it.field))
            .map(|it| it.column),
    );
    let mut zeros = vec![0; columns.len()];
    table.scan(|row| {
        for (&column, count) in columns.iter().zip(&mut zeros) {
            *count += u64::from(row.is_formula_zero(column));
        }
    });
    for (&column, &count) in columns.iter().zip(&zeros).filter(|(_, count)| **count > 0) {
        let message = format!(
            "In {}, the column {} has {} whose stored value is 0, as it is for a formula that was \
             never calculated. If 0 is wrong, recalculate the workbook and save it.",
            table.sheet.title(),
            quoted(table.header(column)),
            counted(count, "formula")
        );
        findings.suspect(message);
    }
}

/// XLS and ODS do not tell which cells have a format.
fn warn_of_id_formats(table: &PlannedTable, findings: &mut Findings) {
    let column = table.source(table.id);
    if let Some(example) = &table.sheet.id_format
        && table.mostly(column, |text| numbers::count(text).is_ok())
    {
        let message = format!(
            "The workbook has a format that shows a number like {}. The ids in the column {} of {} \
             were read as bare numbers. If they have that format, save it as .xlsx or CSV.",
            quoted(example),
            quoted(table.header(column)),
            table.sheet.title()
        );
        findings.suspect(message);
    }
}
