//! What marks the lists that allot writes, for the writer and the reader alike.

use super::grid::numbers::is_scientific;
use super::words::key;

/// They also tell one of our own lists from anyone else's.
pub const COLUMNS: [&str; 9] = [
    "student",
    "class",
    "center",
    "center_name",
    "city",
    "preference",
    "status",
    "distance_km",
    "reason",
];

/// They follow where there are shifts. The last is left out where no papers are declared.
const SITTING_COLUMNS: [&str; 3] = ["shift", "seat", "paper"];
/// Only a zone with rooms has it. In the lists of any other, a kept column may have this header.
pub const ROOM_COLUMN: &str = "room";

/// The options, in a list of everyone that was not solved with the defaults.
pub const OPTIONS_COLUMN: &str = "solved_with";
/// In the lists of a job that is not in force, though its zone has published.
pub const PUBLICATION_COLUMN: &str = "publication";

/// Whether a reader would take this for one of the headers above.
pub fn is_own_header(header: &str) -> bool {
    let last = [OPTIONS_COLUMN, PUBLICATION_COLUMN];
    let mut own = COLUMNS.iter().chain(&SITTING_COLUMNS).chain(&last);
    own.any(|own| key(own) == key(header))
}

/// Whether a table starts as our lists of the allotted or of the unallotted do.
pub fn has_own_headers(headers: &[String]) -> bool {
    let [allotted @ .., _reason] = COLUMNS;
    let [student, class, .., reason] = COLUMNS;
    let starts_with = |own: &[&str]| {
        let first = headers.iter().take(own.len());
        first.map(|it| key(it)).eq(own.iter().copied().map(key))
    };
    starts_with(&allotted) || starts_with(&[student, class, reason])
}

/// What a spreadsheet takes for the start of a formula, in both widths.
const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

/// Whether a spreadsheet could take the text for a formula, or our own reader for something else
/// than it is.
pub fn needs_guard(text: &str) -> bool {
    text.trim_start().starts_with(FORMULA_STARTS)
        || text.starts_with(['\'', '\t', '\r', '\n'])
        || is_scientific(text)
}

/// The text that a cell of ours was written from.
pub fn unguarded(cell: &str) -> &str {
    match cell.strip_prefix('\'') {
        Some(text) if needs_guard(text) => text,
        _ => cell,
    }
}
