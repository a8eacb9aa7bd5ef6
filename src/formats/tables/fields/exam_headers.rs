//! Headers that hold the name of a shift, a paper or a facility, such as "Seats FN".

use super::field::Field;
use super::meaning::Meaning;
use crate::formats::tables::SheetKind;
use crate::formats::tables::words::{has_word, words};

const SEAT_WORDS: &[&str] = &[
    "no. of seats",
    "no of seats",
    "seating capacity",
    "seats",
    "capacity",
];
pub const PAPER_WORDS: &[&str] = &["test paper", "paper code", "paper", "subject"];
pub const FACILITY_WORDS: &[&str] = &["needs", "need", "needed", "requires", "required", "has"];
/// They may stand between such a word and the name.
const LINKS: &[&str] = &["in ", "for "];
const PUNCTUATION: [char; 9] = [' ', '_', '-', '–', ':', '.', ',', '/', '\n'];
pub const SHIFT_NOUNS: &str = "shift session slot";
const TIMES: &str = "fn an am pm forenoon morning afternoon evening day";

/// What stands before or after one of `known` in the header: `FN` in "Seats (FN)" or "FN Seats".
pub fn beside<'h>(header: &'h str, known: &[&str]) -> Option<&'h str> {
    let rest = |word: &&str| after(header, word).or_else(|| before(header, word));
    let mut name = known.iter().find_map(rest)?.trim_matches(PUNCTUATION);
    if let Some(opened) = name.strip_prefix(['(', '[']) {
        name = opened.strip_suffix([')', ']']).unwrap_or(opened).trim();
    }
    for link in LINKS {
        name = without_start(name, link).unwrap_or(name);
    }
    Some(name).filter(|name| !name.is_empty())
}

fn without_start<'t>(text: &'t str, start: &str) -> Option<&'t str> {
    let (first, rest) = text.split_at_checked(start.len())?;
    first.eq_ignore_ascii_case(start).then_some(rest)
}

fn after<'h>(header: &'h str, word: &str) -> Option<&'h str> {
    without_start(header, word).filter(|rest| !rest.starts_with(char::is_alphabetic))
}

fn before<'h>(header: &'h str, word: &str) -> Option<&'h str> {
    let (rest, last) = header.split_at_checked(header.len().checked_sub(word.len())?)?;
    let is_whole_word = last.eq_ignore_ascii_case(word) && !rest.ends_with(char::is_alphabetic);
    is_whole_word.then_some(rest)
}

/// Whether a name speaks of a shift by itself, as "FN", "Shift 2", "S2" and "D1 S2" do.
pub fn looks_like_shift(name: &str) -> bool {
    let is_code = matches!(&words(name)[..], [.., letter, number]
        if letter == "s" && number.parse::<u32>().is_ok());
    is_code || has_word(name, SHIFT_NOUNS) || has_word(name, TIMES)
}

/// What a header of seats says beside that, which may be the name of a shift.
pub fn seats_label(header: &str) -> Option<&str> {
    let label = beside(header, SEAT_WORDS)?;
    // "Total Seats" and "Seats (per shift)" are headers of the capacity as a whole.
    let unbracketed = header.replace(['(', '['], " ");
    let is_capacity = Meaning::of(&unbracketed, SheetKind::Centers).is_some();
    (!is_capacity && !has_word(label, "total")).then_some(label)
}

/// Whether the header is such as "Seats FN".
pub fn is_seats_of_shift(header: &str) -> bool {
    seats_label(header).is_some_and(looks_like_shift)
}

/// Whether a whole exam would read the column, as far as its header alone tells.
pub fn is_of_exam(header: &str, kind: SheetKind) -> bool {
    if Meaning::field_of(header, kind).is_some_and(Field::is_of_exam) {
        return true;
    }
    let is_paper_of_shift = beside(header, PAPER_WORDS).is_some_and(looks_like_shift);
    (kind == SheetKind::Centers && is_seats_of_shift(header))
        || (kind == SheetKind::Students && is_paper_of_shift)
}
