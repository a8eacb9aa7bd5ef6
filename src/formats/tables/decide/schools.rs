//! The columns of a table of schools.

use super::evidence::Clue;
use super::survey::Survey;
use super::{marks, positions, sheets};
use crate::draft::Draft;
use crate::formats::tables::cell::Gender;
use crate::formats::tables::words::{has_stem, words};
use crate::formats::tables::{Combine, Field, Files, SheetKind};

/// They are counted too, and are no students.
const STAFF_AND_ROOMS: &str = "teach staff toilet";
const OTHER_GENDERS: &str = "other trans third";

const COUNT: Clue = Clue {
    field: Field::StudentCount,
    fits: |table, at| {
        table.counts(at).is_some()
            && !table.holds_other_numbers(at)
            && !has_stem(table.header(at), STAFF_AND_ROOMS)
    },
    reason: "they are counts, and no column is headed as the students",
    hints: &["student candidat examinee pupil"],
};

pub fn decide(tables: &mut [Survey], files: &Files, draft: &Draft) {
    for table in tables {
        let wants_positions = draft.reads_homes() || are_all_placed(table, files);
        take_columns(table, wants_positions, draft);
    }
}

/// Whether these schools and all the centers have positions.
fn are_all_placed(schools: &Survey, files: &Files) -> bool {
    let centers = sheets::peek(files, SheetKind::Centers, schools.switches);
    !centers.is_empty()
        && centers.iter().all(positions::are_complete)
        && positions::are_complete(schools)
}

fn take_columns(table: &mut Survey, wants_positions: bool, draft: &Draft) {
    // With no code, the name is the id.
    let id = if table.has(Field::School) || !table.has(Field::Name) {
        table.require(Field::School, "School Code")
    } else {
        table.take_as(Field::Name, Field::School)
    };
    let Some(id) = id else {
        return;
    };
    if table.switches.takes_counts && (!draft.is_revision() || has_counts(table)) {
        take_counts(table);
        if let Some(counts) = table.taken_as(Field::StudentCount) {
            table.doubt_last_row(id, counts);
        }
    }
    if table.has_stated(Field::Name) || !table.surest(Field::Name).contains(&id) {
        table.take(Field::Name);
    }
    // A school's "Place" or "Location" is its address, and would keep its students from the next.
    if table.has_plainly(Field::City) {
        table.take(Field::City);
    }
    positions::infer(table, wants_positions);
    positions::take(table);
    table.take(Field::MaxPerCenter);
    table.take(Field::MinPerCenter);
    table.take(Field::MaxTripKm);
    table.take(Field::BarredCenters);
    marks::take(table, id);
}

pub fn has_counts(table: &Survey) -> bool {
    table.has(Field::StudentCount) || counts_by_gender(table).is_some()
}

/// One column of boys, one of girls, and any of other genders.
fn counts_by_gender(table: &Survey) -> Option<Vec<usize>> {
    let gender = |at: usize| {
        words(table.header(at))
            .iter()
            .find_map(|it| Gender::named(it))
    };
    let mut counts = table.columns_where(|at, it| it.is_unknown() && (COUNT.fits)(table, at));
    let [one, other] = Vec::from_iter(counts.iter().filter_map(|&at| gender(at)))[..] else {
        return None;
    };
    counts.retain(|&at| gender(at).is_some() || has_stem(table.header(at), OTHER_GENDERS));
    (one != other).then_some(counts)
}

fn take_counts(table: &mut Survey) {
    let field = Field::StudentCount;
    if let Some(columns) = counts_by_gender(table).filter(|_| !table.has(field)) {
        let reason = "they count the boys and the girls, so they were added";
        return table.assume_combined(&columns, field, Combine::Add, reason);
    }
    let (columns, _) = table.fitting(&COUNT);
    if columns.len() > 1 {
        let sum = table.flag_combined(&columns, field);
        table.candidates.push((field, vec![sum]));
    }
    table.infer(&COUNT);
    table.require(field, "Students");
}
