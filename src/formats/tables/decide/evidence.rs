//! What a column's cells say of it, where no header settles a field.
//!
//! A header that is known wins. Failing that, the cells narrow the columns down, and a word in a
//! header may single one out. That one is read, with a warning. Otherwise the user is asked.

use super::survey::Survey;
use crate::formats::tables::fields::{Meaning, Sureness};
use crate::formats::tables::words::{has_stem, has_word};
use crate::formats::tables::{Combine, Field, Flag, SheetRow, numbers};
use crate::support::wording::quoted;

/// A column has no ids if its values stand in this many rows each.
const ROWS_TO_AN_ID: usize = 3;
/// Among fewer, the last may be the sum of the others by chance.
const MIN_ROWS_FOR_A_TOTAL: usize = 5;
const CODES: &str = "pin pincode zip zipcode postal postcode phone mobile code id year";
/// No center has this many seats, and a postal code has as many digits.
const MIN_CODE: u64 = 100_000;

/// How to know a field's column by its cells.
pub struct Clue {
    pub field: Field,
    pub fits: fn(&Survey, usize) -> bool,
    /// Why such cells fit, for the warning.
    pub reason: &'static str,
    /// Lists of the starts of words that point to it, the most telling first.
    pub hints: &'static [&'static str],
}

impl Survey<'_> {
    /// Whether the first rows differ in it about as ids do, of which some may repeat.
    pub fn is_mostly_distinct(&self, column: usize) -> bool {
        ROWS_TO_AN_ID * self.distinct_cells(column) > self.sample.len()
    }

    /// Whether its numbers are codes, and count nothing: by its header, or by their size.
    pub fn holds_other_numbers(&self, column: usize) -> bool {
        let is_huge = |text: &str| numbers::count(text).is_ok_and(|it| it >= MIN_CODE);
        has_word(self.header(column), CODES) || self.mostly(column, is_huge)
    }

    /// Whether no row at all has anything in it.
    pub fn is_empty(&self, column: usize) -> bool {
        let mut is_empty = !self.sample.iter().any(|row| row.is_filled(column));
        if is_empty {
            self.scan(|row| is_empty &= !row.is_filled(column));
        }
        is_empty
    }

    /// The columns that have a header, that have not been taken, and that the user has not spoken
    /// of. Those that only number the rows are left out.
    pub fn spare_columns(&self) -> Vec<usize> {
        self.columns_where(|_, column| {
            let is_spoken_for = column.is_taken() || column.is_stated();
            column.has_header() && !is_spoken_for && column.field() != Some(Field::Ignore)
        })
    }

    /// The first spare column that passes a test.
    pub fn spare(&self, is_wanted: impl Fn(usize) -> bool) -> Option<usize> {
        self.spare_columns().into_iter().find(|&at| is_wanted(at))
    }

    /// The columns with unknown headers whose cells fit. The best hint may narrow them down, and
    /// then the answer is true.
    pub fn fitting(&self, clue: &Clue) -> (Vec<usize>, bool) {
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
    pub fn infer(&mut self, clue: &Clue) {
        if self.has(clue.field) {
            return;
        }
        match self.fitting(clue) {
            (only, true) if only.len() == 1 => self.assume(&[(only[0], clue.field)], clue.reason),
            (columns, _) => self.note_candidates(&columns, clue.field),
        }
    }

    pub fn note_candidates(&mut self, columns: &[usize], field: Field) {
        for &at in columns {
            self.candidates.push((field, vec![self.flag(at, field)]));
        }
    }

    /// Gives columns a meaning by their cells, takes it from any other, and warns of that.
    pub fn assume(&mut self, guesses: &[(usize, Field)], reason: &str) {
        let mut flags = Vec::new();
        for &(_, field) in guesses {
            self.forget(field);
        }
        for &(at, field) in guesses {
            // A flag replaces what the header means, so a field that stays needs its own.
            let staying = self.columns[at].uses.iter().filter_map(|entry| entry.field);
            flags.extend(staying.chain([field]).map(|field| self.flag(at, field)));
            self.guess(at, field);
        }
        let columns: Vec<usize> = guesses.iter().map(|&(at, _)| at).collect();
        self.warn_of_guess(&columns, reason, &flags);
    }

    /// Likewise for columns that make one value. They are taken at once.
    pub fn assume_combined(&mut self, columns: &[usize], field: Field, how: Combine, reason: &str) {
        columns.iter().for_each(|&at| self.guess(at, field));
        self.combine(columns, field, how);
        self.warn_of_guess(columns, reason, &[self.flag_combined(columns, field)]);
    }

    fn guess(&mut self, at: usize, field: Field) {
        let sureness = Sureness::Guessed;
        self.columns[at].meaning = Some(Meaning { field, sureness });
    }

    fn warn_of_guess(&mut self, columns: &[usize], reason: &str, flags: &[Flag]) {
        self.findings.assume(format!(
            "In {}, allot went by the cells of {}: {reason}. To confirm that, pass {}.",
            self.sheet.title(),
            self.listed(columns),
            Flag::spelt(flags)
        ));
    }

    /// Warns that another column than the one `taken` could hold `field`.
    pub fn doubt_rival(&mut self, taken: usize, rival: usize, field: Field) {
        let message = format!(
            "In {}, the {field} was read from {}, and {} was passed over.",
            self.sheet.title(),
            self.listed(&[taken]),
            self.listed(&[rival])
        );
        self.doubt(
            message,
            "If that is the one,",
            vec![self.flag(rival, field)],
        );
    }

    /// Warns of a last row that counts as many as all the others together.
    pub fn doubt_last_row(&mut self, id: usize, column: usize) {
        let (mut rows, mut sum, mut last) = (0, 0u64, (0, 0, String::new()));
        self.scan(|row| {
            rows += 1;
            sum = sum.saturating_add(last.0);
            last = (
                numbers::count(&row.shown(column)).unwrap_or(0),
                row.number,
                row.shown(id).into(),
            );
        });
        let (count, number, name) = last;
        let has_digit = |text: &str| text.contains(|it: char| it.is_ascii_digit());
        let stands_out = !has_digit(&name) && self.mostly(id, has_digit);
        if count > 0 && count == sum && (rows >= MIN_ROWS_FOR_A_TOTAL || (rows > 2 && stands_out)) {
            self.findings.suspect(format!(
                "In {}, {} in row {number} has {count} under {}, as many as all the other rows \
                 together. If it is their total, delete it.",
                self.sheet.title(),
                quoted(&name),
                self.listed(&[column])
            ));
        }
    }

    /// The flag that adds or joins columns.
    pub fn flag_combined(&self, columns: &[usize], field: Field) -> Flag {
        let labels: Vec<String> = columns.iter().map(|&at| self.label(at)).collect();
        Flag::new("column", format!("{}={field}", labels.join("+")))
    }

    /// In a matrix, the column of ids can be the first and have no header.
    pub fn name_first_column(&mut self) {
        let field = Field::id_of(self.kind);
        let is_filled = |&at: &usize| self.sample.iter().any(|row| row.is_filled(at));
        let Some(first) = (0..self.columns.len()).find(is_filled) else {
            return;
        };
        // A column that only numbers the rows is not anyone's id.
        let is_number = |row: &SheetRow| numbers::count(&row.shown(first)).is_ok();
        let is_bare = !self.columns[first].has_header() && !self.columns[first].is_stated();
        if is_bare && !self.has(field) && !self.sample.iter().all(is_number) {
            let sureness = Sureness::Likely;
            self.columns[first].meaning = Some(Meaning { field, sureness });
        }
    }
}
