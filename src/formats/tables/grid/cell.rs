//! What one cell says: its text without stray spaces, a stock word, or the damage that it shows.

use std::borrow::Cow;

use super::marks;

const HARD_SPACES: [char; 3] = ['\u{a0}', '\u{2007}', '\u{202f}'];
const PLACEHOLDERS: &[&str] = &[
    "",
    "-",
    "--",
    "–",
    "—",
    "0",
    "na",
    "n/a",
    "n.a.",
    "nil",
    "none",
    "null",
    "nan",
    "not applicable",
    "select",
    "--select--",
];
const DITTOS: &[&str] = &["do", "ditto", "\"", "''", "〃", "”", ",,"];
const YES: &[&str] = &[
    "1",
    "1.0",
    "y",
    "yes",
    "true",
    "t",
    "on",
    "x",
    "✓",
    "✔",
    "हाँ",
    "हां",
];
const NO: &[&str] = &["0.0", "n", "no", "false", "f", "नहीं"];
const DISABILITY_LABELS: &[&str] = &["pwd", "pwbd", "ph"];
const FORMULA_ERRORS: &[&str] = &[
    "#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!",
];

fn is_invisible(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

/// Whether a cell's first or last byte leaves nothing to look into.
#[inline]
fn is_plain(edge: Option<&u8>) -> bool {
    edge.is_none_or(u8::is_ascii_alphanumeric)
}

/// The text without the spaces and quotes around it, and with hard spaces as plain ones.
#[inline]
pub fn clean(raw: &str) -> Cow<'_, str> {
    let bytes = raw.as_bytes();
    if is_plain(bytes.first()) && is_plain(bytes.last()) && raw.is_ascii() {
        return raw.into();
    }
    let mut text = raw.trim_matches(is_invisible);
    let opening = if raw.starts_with(' ') && text.starts_with('"') {
        // After a space, a quote is not one to the CSV reader.
        "\""
    } else {
        // ="007" is how exports keep zeros from Excel.
        "=\""
    };
    if let Some(opened) = text.strip_prefix(opening)
        && let Some(within) = opened.strip_suffix('"')
    {
        text = within.trim();
    }
    if text.contains(HARD_SPACES) {
        text.replace(HARD_SPACES, " ").into()
    } else {
        text.into()
    }
}

/// Whether the text is one of `words`, whatever the case of its ASCII letters.
#[inline]
pub fn is_one_of(text: &str, words: &[&str]) -> bool {
    words.iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// What people write for "nothing".
pub fn is_placeholder(text: &str) -> bool {
    is_one_of(text, PLACEHOLDERS)
}

/// The same, where 0 can be a name.
pub fn is_unsaid(text: &str) -> bool {
    text != "0" && is_placeholder(text)
}

/// What people write for "as above".
pub fn is_ditto(text: &str) -> bool {
    is_one_of(text.trim_matches(['-', ' ']), DITTOS)
}

/// What forms record in place of a yes, for a student with a disability.
pub fn is_disability(text: &str) -> bool {
    is_one_of(text, DISABILITY_LABELS)
}

/// A yes or a no, as forms record them. Nothing is a no.
pub fn yes_or_no(text: &str) -> Option<bool> {
    let text = text.to_lowercase();
    if YES.contains(&text.as_str()) {
        Some(true)
    } else if NO.contains(&text.as_str()) || is_placeholder(&text) {
        Some(false)
    } else {
        None
    }
}

/// Why a cell cannot be trusted, and the cure.
#[inline]
pub fn damage(text: &str) -> Option<&'static str> {
    if is_plain(text.as_bytes().first()) && text.is_ascii() {
        return None;
    }
    let is_all = |sign: char| text.len() > 1 && text.chars().all(|c| c == sign || c == ' ');
    let message = if text == marks::NO_VALUE {
        "The cell has a formula with no stored value. Open the workbook, recalculate it and save \
         it."
    } else if text == marks::DATE {
        "The cell has become a date. Format the column as text, and enter the value again."
    } else if text.starts_with(marks::MARK) || FORMULA_ERRORS.contains(&text) {
        "The cell has a formula's error instead of a value. Mend the formula, or enter the value."
    } else if is_all('#') {
        "The cell was saved as ###. Widen the column, and save the file again."
    } else if is_all('?') || text.contains(char::REPLACEMENT_CHARACTER) {
        "The cell's letters were lost when the file was saved. Save the original as a workbook, or \
         as CSV UTF-8."
    } else {
        return None;
    };
    Some(message)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Gender {
    Woman,
    Man,
}

impl Gender {
    pub fn named(text: &str) -> Option<Self> {
        const WOMEN: &str = "f female females woman women girl girls ladies महिला स्त्री";
        const MEN: &str = "m male males man men boy boys gents पुरुष";
        let is_among = |words: &str| words.split(' ').any(|it| it.eq_ignore_ascii_case(text));
        if is_among(WOMEN) {
            Some(Self::Woman)
        } else {
            is_among(MEN).then_some(Self::Man)
        }
    }
}
