//! Which column names the students, where a form's headers mislead or say nothing.

use crate::formats::tables::Field;
use crate::formats::tables::decide::evidence::Clue;
use crate::formats::tables::decide::shared::any_repeats;
use crate::formats::tables::decide::survey::Survey;
use crate::formats::tables::words::{has_stem, key};

/// They differ from row to row, and name no student.
const NO_IDS: &str = "phone mobile respon collector ip date time";

const ID: Clue = Clue {
    field: Field::Student,
    fits: |table, at| {
        let is_other = has_stem(table.header(at), NO_IDS) || table.holds_moments(at);
        table.is_mostly_distinct(at) && !is_other
    },
    reason: "they tell the students apart",
    hints: &[
        "roll appl reg admis enrol ticket matric",
        "id",
        "email mail username",
    ],
};

/// Settles which column is the id, as far as the cells can.
pub fn infer(table: &mut Survey) {
    table.name_first_column();
    match response_numbers(table) {
        Some(numbers) => replace(table, numbers),
        None => table.infer(&ID),
    }
}

/// The column "ID" with which a form only counts its responses.
fn response_numbers(table: &Survey) -> Option<usize> {
    let is_form = (0..table.columns.len()).any(|at| table.holds_moments(at));
    let counts_up = |at| {
        table
            .counts(at)
            .is_some_and(|it| it.is_sorted_by(|a, b| a < b))
    };
    let mut ids = table.surest(Field::Student).into_iter();
    ids.find(|&at| {
        let is_bare = key(table.header(at)) == "id" && !table.columns[at].is_stated();
        is_form && is_bare && counts_up(at)
    })
}

/// Response numbers do as ids until somebody answers twice.
fn replace(table: &mut Survey, numbers: usize) {
    if table.surest(Field::Student).len() > 1 {
        table.columns[numbers].meaning = None;
        return;
    }
    let (candidates, is_hinted) = table.fitting(&ID);
    let Some(&better) = candidates.first().filter(|_| is_hinted) else {
        return;
    };
    if table.switches.settings.on_repeat.is_some() || has_repeats(table, better) {
        let reason = "they tell the students apart, and the form's ID only counts responses";
        return table.assume(&[(better, Field::Student)], reason);
    }
    let message = format!(
        "In {}, the ids were read from {}, which seems only to count a form's responses.",
        table.sheet.title(),
        table.listed(&[numbers])
    );
    let lead = format!("To go by {},", table.listed(&[better]));
    table.doubt(message, &lead, vec![table.flag(better, Field::Student)]);
}

fn has_repeats(table: &Survey, column: usize) -> bool {
    any_repeats(|note| {
        table.scan(|row| {
            if row.is_filled(column) {
                note(row.shown(column).to_lowercase());
            }
        });
    })
}
