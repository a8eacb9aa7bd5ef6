//! The columns of an allotment that is to be checked: one of our exports, or a board's own list.

use super::survey::Survey;
use super::switches::Switches;
use super::{sheets, small_lists};
use crate::draft::{Draft, Limits};
use crate::formats::tables::fields::{Meaning, Sureness};
use crate::formats::tables::own_lists::{ROOM_COLUMN, has_own_headers, is_own_header};
use crate::formats::tables::words::{has_word, key};
use crate::formats::tables::{
    Field, Files, Findings, SheetKind, SheetRow, TablePlan, TableSettings,
};

/// A longer "Seat No" is a roll number.
const MAX_SEAT_DIGITS: usize = 4;

/// `files` has the one file, as the allotments.
pub fn decide_result(
    files: &Files,
    settings: &TableSettings,
    findings: &mut Findings,
) -> Vec<TablePlan> {
    let switches = Switches::plain(settings);
    let mut tables = Vec::new();
    for mut table in sheets::find(files, SheetKind::Allotments, switches, findings) {
        let by_school = batches(&table);
        // Numbers under "Students" are ids, if the problem turns out to have no schools.
        let has_students = by_school.is_none() || table.has(Field::Student);
        tables.extend(by_school);
        if has_students {
            take_columns(&mut table);
            tables.push(table);
        }
    }
    for (_, file) in &files.parts {
        for sheet in sheets::named(file, files, SheetKind::Options, switches) {
            tables.extend(Survey::find(sheet, SheetKind::Options, switches));
        }
    }
    let mut plans = Vec::new();
    for mut table in tables {
        if table.kind == SheetKind::Options {
            small_lists::decide(&mut table, &Draft::new(Limits::DEFAULT, Vec::new()));
        }
        plans.push(table.plan());
        findings.absorb(table.findings);
    }
    plans
}

/// The same sheet as a list by school and center, if its header can be that of one.
fn batches<'s>(allotments: &Survey<'s>) -> Option<Survey<'s>> {
    let mut table = Survey::find(allotments.sheet, SheetKind::Batches, allotments.switches)?;
    let counts = table.surest(Field::StudentCount);
    let is_count = |&at: &usize| counts.contains(&at) && table.counts(at).is_some();
    if counts.is_empty() || !allotments.surest(Field::Student).iter().all(is_count) {
        return None;
    }
    for field in [Field::School, Field::Center] {
        // A column of names may stand beside that of the codes.
        let has_names = |&at: &usize| has_word(table.header(at), "name");
        let column = table.surest(field).into_iter().min_by_key(has_names)?;
        table.use_as(column, field);
    }
    table.take(Field::StudentCount);
    table.take(Field::Shift);
    Some(table)
}

fn take_columns(table: &mut Survey) {
    // In one of our lists, a column of the board's may have a header such as "Roll No".
    if has_own_headers(&table.headers) {
        for column in table.columns.iter_mut().filter(|it| !it.is_stated()) {
            if !is_own_header(&column.header) && key(&column.header) != ROOM_COLUMN {
                column.meaning = None;
            }
        }
    }
    tell_seats_from_ids(table);
    table.require(Field::Student, "Student");
    let sheet_name = table.sheet.name.as_deref().unwrap_or_default();
    if !sheet_name.to_lowercase().starts_with("unallotted") {
        table.require(Field::Center, "Center");
    }
    table.take(Field::Status);
    table.take(Field::SolvedWith);
    // A second column is no fault, since the problem may have no shifts.
    for field in [Field::Paper, Field::Shift, Field::Room, Field::Seat] {
        table.take_first(field);
    }
}

/// Many boards head the roll number "Seat No". Beside a shift or a room, and another column for the
/// student, small numbers under that header are seats.
fn tell_seats_from_ids(table: &mut Survey) {
    let ids = table.columns_where(|_, column| column.field() == Some(Field::Student));
    if ids.len() < 2 || !(table.has(Field::Shift) || table.has(Field::Room)) {
        return;
    }
    for at in ids {
        let is_small = |row: &SheetRow| row.shown(at).len() <= MAX_SEAT_DIGITS;
        let is_headed_so = key(table.header(at)) == "seatno" && !table.columns[at].is_stated();
        if is_headed_so && table.sample.iter().all(is_small) {
            let (field, sureness) = (Field::Seat, Sureness::Plain);
            table.columns[at].meaning = Some(Meaning { field, sureness });
        }
    }
}
