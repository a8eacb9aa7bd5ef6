//! A column of scores or times.

use crate::draft::FaultCode;
use crate::formats::tables::grid::marks;
use crate::formats::tables::grid::times::WrittenTime;
use crate::formats::tables::read::planned::PlannedTable;
use crate::formats::tables::{ColumnFormat, DateOrder, Field, Flaw, SheetRow, numbers};
use crate::support::wording::{code, quoted};
use crate::zone::Standing;

pub struct StandingColumn {
    pub column: usize,
    spelling: StandingFormat,
}

enum StandingFormat {
    Scores {
        decimal_mark: char,
    },
    Times {
        /// `None` where nothing tells it.
        order: Option<DateOrder>,
        has_date_cells: bool,
    },
}

impl StandingColumn {
    pub fn of(table: &PlannedTable) -> Option<Self> {
        let place = table.places.iter().find(|it| it.field.is_standing())?;
        let column = place.column;
        if place.field == Field::Score {
            let has_comma = place.format == Some(ColumnFormat::DecimalComma);
            let decimal_mark = if has_comma { ',' } else { '.' };
            let spelling = StandingFormat::Scores { decimal_mark };
            return Some(Self { column, spelling });
        }
        let order = match place.format {
            Some(ColumnFormat::DayFirst) => Some(DateOrder::DayFirst),
            Some(ColumnFormat::MonthFirst) => Some(DateOrder::MonthFirst),
            Some(_) | None => None,
        };
        let mut has_date_cells = false;
        if !table.sheet.is_text_file() {
            table.scan(|row| has_date_cells |= marks::date(row.raw(column)).is_some());
        }
        let spelling = StandingFormat::Times {
            order,
            has_date_cells,
        };
        Some(Self { column, spelling })
    }

    pub fn noun(&self) -> &'static str {
        match self.spelling {
            StandingFormat::Scores { .. } => "score",
            StandingFormat::Times { .. } => "time",
        }
    }

    /// `None` for an empty cell.
    pub fn read(&self, row: &SheetRow) -> Result<Option<Standing>, Flaw> {
        let column = self.column;
        if !row.is_filled(column) {
            return Ok(None);
        }
        let standing = match self.spelling {
            StandingFormat::Scores { decimal_mark } => score(&row.text(column)?, decimal_mark),
            StandingFormat::Times {
                order,
                has_date_cells,
            } => match marks::date(row.raw(column)) {
                Some(date) => time_of_date_cell(date),
                None => time(&row.text(column)?, order, has_date_cells),
            },
        };
        let flaw = |(code, message): Misread| Flaw::at(column, code, message);
        standing.map(Some).map_err(flaw)
    }
}

/// A flaw that has yet to get its column.
type Misread = (FaultCode, String);

fn score(text: &str, decimal_mark: char) -> Result<Standing, Misread> {
    let standing = numbers::decimal(text, decimal_mark).and_then(Standing::score);
    standing.ok_or_else(|| {
        let message = format!(
            "{} is not a score. Give a number of up to 15 digits, written as this column writes \
             87{decimal_mark}5.",
            quoted(text)
        );
        (FaultCode::InvalidStanding, message)
    })
}

fn time_of_date_cell(date: &str) -> Result<Standing, Misread> {
    let standing = WrittenTime::new(date).and_then(|it| it.standing(DateOrder::DayFirst));
    standing.ok_or_else(|| {
        let message = "The cell has no date from 1900 to 2199. Give the date and the time of day \
                       in one cell.";
        (FaultCode::InvalidStanding, message.into())
    })
}

fn time(text: &str, order: Option<DateOrder>, has_date_cells: bool) -> Result<Standing, Misread> {
    let invalid = |why: &str| {
        (
            FaultCode::InvalidStanding,
            format!("{} {why}", quoted(text)),
        )
    };
    let Some(written) = WrittenTime::new(text) else {
        return Err(invalid(
            "is not a date. Give the date and the time of day in one cell, as in 2026-03-04 10:15 \
             or 2026-03-04 10:15 +05:30. If the column has numbers, format it as dates.",
        ));
    };
    if written.needs_order && has_date_cells {
        let message = "This date is text, and others in the column are not. A spreadsheet does \
                       that when it takes days for months, so those may be wrong. Import the \
                       column again, as text.";
        return Err((FaultCode::AmbiguousCell, message.into()));
    }
    let standing = written.standing(order.unwrap_or(DateOrder::DayFirst));
    if written.needs_order && order.is_none() && standing != written.standing(DateOrder::MonthFirst)
    {
        let message = "The day and the month could stand in either order. To say which, pass \
                       --date-order day_first or month_first.";
        return Err((FaultCode::AmbiguousCell, message.into()));
    }
    standing.ok_or_else(|| match order {
        Some(order) if written.needs_order => invalid(&format!(
            "is no date and time, read as {} like the rest of the column. Correct it.",
            code(&order)
        )),
        Some(_) | None => invalid("is no date and time from 1900 to 2199. Correct it."),
    })
}
