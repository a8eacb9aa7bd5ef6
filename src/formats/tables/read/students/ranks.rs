//! A city's rank, from a cell that holds a number, an ordinal or a score.

use crate::draft::FaultCode;
use crate::formats::tables::words::{has_key, only_place, place_of_word, words};
use crate::formats::tables::{ColumnFormat, Flaw, SheetRow, Table, cell, numbers};
use crate::support::wording::quoted;

const WANTED_RANK: &str = "a rank. Give a whole number from 1, or 0 or nothing for a city that is \
                           not listed. For scores, pass --higher-is-better.";
/// They may stand around a place, as in "1st choice" and "Rank 2".
const AROUND_A_PLACE: &str = "st nd rd th choice preference pref option rank priority no";
const UNLISTED: &str = "notinterested nopreference notranked notselected no";

/// What the cells under the cities hold.
#[derive(Clone, Copy, PartialEq)]
pub enum Measure {
    Ranks,
    /// The higher is the better. Each is first read as a stand-in for its rank.
    Scores,
}

impl Measure {
    pub fn of(format: Option<ColumnFormat>) -> Self {
        match format {
            Some(ColumnFormat::HighestIsBest) => Self::Scores,
            Some(_) | None => Self::Ranks,
        }
    }

    /// `None` for an empty cell, and 0 for a city that is not listed.
    #[inline]
    pub fn read(self, row: &SheetRow, column: usize) -> Result<Option<u64>, Flaw> {
        if self == Self::Scores {
            return stand_in(&row.text(column)?, column);
        }
        let rank = row.count(column, FaultCode::InvalidRank, WANTED_RANK);
        rank.or_else(|flaw| in_words(&row.shown(column)).map(Some).ok_or(flaw))
    }
}

fn in_words(text: &str) -> Option<u64> {
    if has_key(text, UNLISTED) {
        return Some(0);
    }
    let words = words(text);
    let belongs = |word: &String| has_key(word, AROUND_A_PLACE) || place_of_word(word).is_some();
    // A tick is no Roman ten, and -1 no first place.
    let is_sign = cell::yes_or_no(text).is_some() || text.starts_with(['-', '−']);
    if is_sign || !words.iter().all(belongs) {
        return None;
    }
    only_place(&words).map(u64::from)
}

fn score(text: &str) -> Option<f64> {
    numbers::decimal(text, '.').or_else(|| numbers::decimal(text, ','))
}

/// A number that falls as the score rises. The bits of positive floats rise with their values.
fn stand_in(text: &str, column: usize) -> Result<Option<u64>, Flaw> {
    match score(text) {
        Some(score) if score > 0.0 => Ok(Some((!(score as f32).to_bits()).into())),
        Some(0.0) => Ok(Some(0)),
        None if cell::is_placeholder(text) => Ok(None),
        Some(_) | None => {
            let message = format!(
                "{} is not a score. Give a number above 0, or 0 or nothing for a city that is not \
                 listed.",
                quoted(text)
            );
            Err(Flaw::at(column, FaultCode::InvalidRank, message))
        }
    }
}

/// As "2nd choice" is, and a bare "II" is not.
pub fn is_ordinal(text: &str) -> bool {
    words(text).len() > 2 && in_words(text).is_some_and(|rank| rank > 0)
}

pub fn is_rank(text: &str) -> bool {
    cell::is_placeholder(text) || score(text).is_some() || in_words(text).is_some()
}

/// Whether at least half of what the first rows have in this column is ranks.
pub fn holds_ranks(table: &Table, column: usize) -> bool {
    let filled = table.sample.iter().filter(|row| row.is_filled(column));
    let ranks = filled.clone().filter(|row| is_rank(&row.shown(column)));
    2 * ranks.count() >= filled.count()
}
