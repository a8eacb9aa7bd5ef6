//! What a column's cells say of it, where no header settles a field.
//!
//! A header that is known wins. Failing that, the cells narrow the columns down, and a word in a
//! header may single one out. That one is read, with a warning. Otherwise the user is asked.

use std::borrow::Cow;

use super::field::Field;
use super::meaning::{Meaning, Sureness};
use super::table::Table;
use super::words::has_stem;
use crate::formats::tables::findings::Findings;
use crate::formats::tables::grid::times::{WrittenTime, serial_moment};
use crate::formats::tables::grid::{cell, marks, numbers};
use crate::support::wording::{listed, quoted};
use crate::zone::WarningCode;

/// A message offers the flags of no more columns than this.
const MAX_OFFERED: usize = 4;
/// A column has no ids if its values stand in this many rows each.
const ROWS_TO_AN_ID: usize = 3;

/// How to know a field's column by its cells.
pub struct Clue {
    pub field: Field,
    pub fits: fn(&Table, usize) -> bool,
    /// Why such cells fit, for the warning.
    pub reason: &'static str,
    /// The starts of words that point to it, the most telling first.
    pub hints: &'static [&'static [&'static str]],
}

impl Table<'_> {
    /// What the first rows say in a column, less blanks and placeholders.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = Cow<'_, str>> {
        let all = self.sample.iter().map(move |row| row.shown(column));
        all.filter(|text| !cell::is_placeholder(text))
    }

    /// Whether more than half of those cells pass a test.
    pub fn mostly(&self, column: usize, passes: impl Fn(&str) -> bool) -> bool {
        let passing = self.cells(column).filter(|text| passes(text)).count();
        2 * passing > self.cells(column).count()
    }

    /// The numbers in the first rows, if the column holds some and nothing else.
    pub fn counts(&self, column: usize) -> Option<Vec<u64>> {
        let counts = self.cells(column).map(|text| numbers::count(&text).ok());
        let counts: Vec<u64> = counts.collect::<Option<_>>()?;
        (!counts.is_empty()).then_some(counts)
    }

    pub fn distinct_cells(&self, column: usize) -> usize {
        let distinct: foldhash::HashSet<Cow<str>> = self.cells(column).collect();
        distinct.len()
    }

    /// Whether the first rows differ in it about as ids do, of which some may repeat.
    pub fn is_mostly_distinct(&self, column: usize) -> bool {
        ROWS_TO_AN_ID * self.distinct_cells(column) > self.sample.len()
    }

    /// Whether it holds dates with a time of day, as a form records them.
    pub fn holds_moments(&self, column: usize) -> bool {
        let Some(first) = self.sample.iter().find(|row| row.is_filled(column)) else {
            return false;
        };
        match marks::date(first.raw(column)) {
            Some(date) => date.contains('T') && !date.contains("T00:00:00"),
            None => {
                let text = first.shown(column);
                let is_written = text.contains(':') && WrittenTime::new(&text).is_some();
                is_written || serial_moment(&text).is_some()
            }
        }
    }

    /// The columns that have a header, that no reader has taken, and that the user has not spoken
    /// of. Those that only number the rows are left out.
    pub fn spare_columns(&self) -> Vec<usize> {
        self.columns_where(|_, column| {
            let is_spoken_for = column.read_as.is_some() || column.is_mapped();
            column.has_header() && !is_spoken_for && column.field() != Some(Field::Ignore)
        })
    }

    /// The columns with unknown headers whose cells fit. The best hint may narrow them down, and
    /// then the answer is true.
    pub fn candidates(&self, clue: &Clue) -> (Vec<usize>, bool) {
        let fitting = self.columns_where(|at, column| column.is_unknown() && (clue.fits)(self, at));
        for stems in clue.hints {
            let mut hinted = fitting.clone();
            hinted.retain(|&at| has_stem(self.header(at), stems));
            if !hinted.is_empty() {
                return (hinted, true);
            }
        }
        (fitting, false)
    }

    /// Where no header means the clue's field, finds its column or notes those that it could be.
    pub fn infer(&mut self, clue: &Clue, findings: &mut Findings) {
        if self.has(clue.field) {
            return;
        }
        match self.candidates(clue) {
            (only, true) if only.len() == 1 => {
                self.assume(&[(only[0], clue.field)], clue.reason, findings);
            }
            (columns, _) => {
                let doubts = columns.into_iter().map(|column| (column, clue.field));
                self.doubts.extend(doubts);
            }
        }
    }

    /// Gives columns a meaning by their cells, takes it from any other, and warns of that.
    pub fn assume(&mut self, guesses: &[(usize, Field)], reason: &str, findings: &mut Findings) {
        let mut mappings = Vec::new();
        for &(column, field) in guesses {
            // A mapping replaces what the header means, so a field that stays needs its own.
            mappings.extend(self.columns[column].read_as.map(|kept| (column, kept)));
            mappings.push((column, field));
            for rival in &mut self.columns {
                if rival.field() == Some(field) {
                    rival.meaning = None;
                }
            }
            let sureness = Sureness::Guessed;
            self.columns[column].meaning = Some(Meaning { field, sureness });
        }
        let message = format!(
            "In {}, allot went by the cells of {}: {reason}. To confirm that, pass {}.",
            self.title(),
            listed(guesses.iter().map(|&(column, _)| self.header(column))),
            self.flags(&mappings)
        );
        findings.warn(WarningCode::Assumed, message);
    }

    /// `--column "A=class" --column "B=choice1"`.
    pub fn flags(&self, mappings: &[(usize, Field)]) -> String {
        let flag = |&(at, field): &(usize, Field)| format!("--column {}", self.mapping(at, field));
        let flags: Vec<String> = mappings.iter().map(flag).collect();
        flags.join(" ")
    }

    /// A sentence with the flag for each column that could hold `field`, if there are any.
    pub fn offer(&self, field: Field) -> String {
        let doubts = self.doubts.iter().filter(|&&(_, held)| held == field);
        let flags = doubts.take(MAX_OFFERED).map(|&doubt| self.flags(&[doubt]));
        offer_of(&flags.collect::<Vec<String>>())
    }

    /// The name of its sheet, or else of its file.
    pub fn title(&self) -> String {
        quoted(self.sheet.name.as_ref().unwrap_or(&self.sheet.file))
    }
}

/// A sentence that offers each of these ways to call the command, if there are any.
pub fn offer_of(flags: &[String]) -> String {
    if flags.is_empty() {
        return String::new();
    }
    let flags = flags.join(", or ");
    format!(" By the cells, you may mean to pass {flags}.")
}
