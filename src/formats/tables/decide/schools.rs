//! The columns of a table of schools.

use super::evidence::Clue;
use super::marks;
use super::shared::take_position;
use super::survey::Survey;
use crate::draft::Draft;
use crate::formats::tables::cell::Gender;
use crate::formats::tables::words::{has_stem, words};
use crate::formats::tables::{Combine, Field};

const COUNT: Clue = Clue {
    field: Field::StudentCount,
    fits: |table, at| table.counts(at).is_some() && !table.holds_other_numbers(at),
    reason: "they are counts, and no column is headed as the students",
    hints: &["student candidat examinee pupil"],
};

pub fn decide(table: &mut Survey, draft: &Draft) {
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
    take_position(table);
    table.take(Field::MaxPerCenter);
    table.take(Field::MinPerCenter);
    table.take(Field::MaxTripKm);
    table.take(Field::BarredCenters);
    marks::take(table, id);
}

pub fn has_counts(table: &Survey) -> bool {
    table.has(Field::StudentCount) || counts_by_gender(table).is_some()
}

/// One column of boys and one of girls.
fn counts_by_gender(table: &Survey) -> Option<Vec<usize>> {
    let gender = |at: usize| {
        words(table.header(at))
            .iter()
            .find_map(|it| Gender::named(it))
    };
    let is_count = |at: usize| {
        let is_of_staff = has_stem(table.header(at), "teach staff toilet");
        gender(at).is_some() && (COUNT.fits)(table, at) && !is_of_staff
    };
    let columns = table.columns_where(|at, column| column.is_unknown() && is_count(at));
    matches!(columns[..], [one, other] if gender(one) != gender(other)).then_some(columns)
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
