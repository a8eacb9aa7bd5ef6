//! Which end of a column's numbers is the best, where its header says so.

use super::survey::Survey;
use crate::draft::{Draft, FaultCode};
use crate::formats::tables::words::words;
use crate::formats::tables::{ColumnFormat, Field, Flaw};

const GOOD: &[&str] = &["best", "better", "highest", "top", "excellent", "most"];
const BAD: &[&str] = &["worst", "worse", "lowest", "poor", "least"];
const LINKS: &[&str] = &["is", "the", "being", "means", "no"];

#[derive(Clone, Copy, PartialEq)]
pub enum ScaleEnd {
    Low,
    High,
}

impl ScaleEnd {
    fn named(word: &str) -> Option<Self> {
        match word {
            "0" | "1" | "low" | "lower" | "lowest" | "smaller" => Some(Self::Low),
            "high" | "higher" | "highest" | "larger" | "bigger" => Some(Self::High),
            _ if word.parse::<u8>().is_ok() => Some(Self::High),
            _ => None,
        }
    }

    fn opposite(self) -> Self {
        match self {
            Self::Low => Self::High,
            Self::High => Self::Low,
        }
    }
}

/// As in "1 = best", "best: 5", "1 is the worst" and "lower is better".
pub fn best_end(header: &str) -> Option<ScaleEnd> {
    let mut words = words(header);
    words.retain(|word| !LINKS.contains(&word.as_str()));
    for (at, word) in words.iter().enumerate() {
        let is_good = GOOD.contains(&word.as_str());
        if !is_good && !BAD.contains(&word.as_str()) {
            continue;
        }
        let before = words[..at].last().and_then(|word| ScaleEnd::named(word));
        let number_after = words.get(at + 1).filter(|word| word.parse::<u8>().is_ok());
        if let Some(end) = before.or_else(|| ScaleEnd::named(number_after?)) {
            return Some(if is_good { end } else { end.opposite() });
        }
    }
    None
}

/// Notes where a column's header has the other end as the best than `usual`.
pub fn note_reversal(table: &mut Survey, at: usize, field: Field, usual: ScaleEnd, draft: &Draft) {
    let reversed = match usual {
        ScaleEnd::Low => ColumnFormat::HighestIsBest,
        ScaleEnd::High => ColumnFormat::LowestIsBest,
    };
    let says_so = best_end(table.header(at)) == Some(usual.opposite());
    let format = &mut table.use_as(at, field).format;
    *format = format.or(says_so.then_some(reversed));
    if *format == Some(reversed) && draft.is_revision() {
        let message = "This column's numbers run the other way, and a revision's few rows do not \
                       show the whole scale. Give them as the result does, under a header with no \
                       remark.";
        table.refuse(Flaw::at(at, FaultCode::AmbiguousColumn, message));
    }
}
