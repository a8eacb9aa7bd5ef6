//! One row of a sheet, and its cells as text, ids and counts.

use std::borrow::Cow;

use csv::StringRecord;

use super::numbers::{self, NotACount};
use super::{cell, marks};
use crate::draft::{FaultCode, Value};
use crate::support::wording::quoted;

/// What is wrong with a row. It becomes a fault once its sheet and its number are added.
#[derive(Clone, Debug)]
pub struct Flaw {
    pub code: FaultCode,
    pub column: Option<usize>,
    pub message: String,
}

impl Flaw {
    pub fn at(column: usize, code: FaultCode, message: impl Into<String>) -> Self {
        Self::near(Some(column), code, message)
    }

    /// Of the whole row, where there is no column to blame.
    pub fn near(column: Option<usize>, code: FaultCode, message: impl Into<String>) -> Self {
        Self {
            code,
            column,
            message: message.into(),
        }
    }

    pub fn of_row(code: FaultCode, message: impl Into<String>) -> Self {
        Self::near(None, code, message)
    }
}

/// A cell beyond the row's end reads as empty.
#[derive(Clone, Default)]
pub struct SheetRow {
    /// As a spreadsheet shows it, from 1.
    pub number: u32,
    pub cells: StringRecord,
    /// The cells that a plan makes of others. Their columns count from [`Self::FIRST_DERIVED`].
    pub derived: Vec<String>,
}

impl SheetRow {
    /// What [`Self::legible`] gives for a formula with no value.
    pub const ERROR: &str = "#ERROR";
    /// No row has bytes enough for this many cells.
    pub const FIRST_DERIVED: usize = 1 << 24;

    #[inline]
    pub fn width(&self) -> usize {
        self.cells.len()
    }

    /// The cell with its marks and spaces.
    #[inline]
    pub fn raw(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or_else(|| {
            let derived = self.derived.get(column.wrapping_sub(Self::FIRST_DERIVED));
            derived.map_or("", String::as_str)
        })
    }

    /// The cell, be it damaged or not.
    #[inline]
    pub fn shown(&self, column: usize) -> Cow<'_, str> {
        cell::clean(marks::unmarked(self.raw(column)).plain)
    }

    /// The cell as a person should see it, with no marks.
    pub fn legible(&self, column: usize) -> Cow<'_, str> {
        let raw = self.raw(column);
        match marks::date(raw) {
            Some(date) => marks::as_typed(date).into(),
            None if self.shown(column).starts_with(marks::MARK) => Self::ERROR.into(),
            None => cell::clean(marks::unmarked(raw).formatted),
        }
    }

    #[inline]
    pub fn is_filled(&self, column: usize) -> bool {
        !self.shown(column).is_empty()
    }

    pub fn filled_cells(&self) -> usize {
        (0..self.width()).filter(|&at| self.is_filled(at)).count()
    }

    /// Whether the cell only goes on from the one above.
    pub fn is_merged(&self, column: usize) -> bool {
        self.raw(column).starts_with(marks::MERGED)
    }

    pub fn is_formula_zero(&self, column: usize) -> bool {
        marks::unmerged(self.raw(column)).starts_with(marks::FORMULA_ZERO)
    }

    /// The cell, unless it is damaged.
    #[inline]
    pub fn text(&self, column: usize) -> Result<Cow<'_, str>, Flaw> {
        undamaged(self.shown(column), column)
    }

    /// The cell's text as a field for the draft, which is absent where it is empty.
    pub fn value(&self, column: usize) -> Result<Value<'_>, Flaw> {
        let text = self.text(column)?;
        if text.is_empty() {
            return Ok(Value::Absent);
        }
        Ok(Value::Text(text))
    }

    /// Likewise, for a column that the table may lack.
    pub fn value_in(&self, column: Option<usize>) -> Result<Value<'_>, Flaw> {
        column.map_or(Ok(Value::Absent), |column| self.value(column))
    }

    /// Text in which every digit counts.
    #[inline]
    pub fn id(&self, column: usize) -> Result<Cow<'_, str>, Flaw> {
        let raw = self.raw(column);
        let text = undamaged(cell::clean(marks::unmarked(raw).formatted), column)?;
        if numbers::is_scientific(&text) {
            let message = "The id was saved as a number, like 1.23E+15, and has lost digits. \
                           Format the column as text, and fetch the ids again from where they \
                           came.";
            return Err(Flaw::at(column, FaultCode::DamagedCell, message));
        }
        if marks::unmerged(raw).starts_with(marks::MAYBE_PADDED) {
            let message = "The id is a number that the workbook may show with zeros in front, \
                           which this kind of file does not give. Save it as .xlsx or CSV.";
            return Err(Flaw::at(column, FaultCode::DamagedCell, message));
        }
        Ok(text)
    }

    /// `None` for an empty cell. `code` and `wanted` word the flaw of one that holds no count.
    #[inline]
    pub fn count(&self, column: usize, code: FaultCode, wanted: &str) -> Result<Option<u64>, Flaw> {
        let text = self.text(column)?;
        let message = match numbers::count(&text) {
            Ok(count) => return Ok(Some(count)),
            Err(_) if cell::is_placeholder(&text) => return Ok(None),
            Err(NotACount::Other) => format!("{} is not {wanted}", quoted(&text)),
            Err(NotACount::Ambiguous) => format!(
                "The point in {} can mark thousands or decimals. Write digits only.",
                quoted(&text)
            ),
        };
        Err(Flaw::at(column, code, message))
    }
}

#[inline]
fn undamaged(text: Cow<'_, str>, column: usize) -> Result<Cow<'_, str>, Flaw> {
    match cell::damage(&text) {
        None => Ok(text),
        Some(message) => Err(Flaw::at(column, FaultCode::DamagedCell, message)),
    }
}
