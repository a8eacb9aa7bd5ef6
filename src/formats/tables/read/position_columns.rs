//! The columns of a row's own position, of its school and of its longest trip.

use std::borrow::Cow;

use super::planned::PlannedTable;
use crate::draft::{Draft, FaultCode, PositionRow, Value};
use crate::formats::tables::numbers::{self, Hemispheres};
use crate::formats::tables::{ColumnFormat, Field, Flaw, SheetRow, cell};
use crate::support::wording::quoted;

#[derive(Clone, Copy, Default)]
pub struct PositionColumns {
    latitude: Option<usize>,
    longitude: Option<usize>,
    /// One cell with both.
    both: Option<usize>,
    is_longitude_first: bool,
}

impl PositionColumns {
    pub fn of(table: &PlannedTable) -> Self {
        Self {
            latitude: table.column(Field::Latitude),
            longitude: table.column(Field::Longitude),
            both: table.column(Field::Position),
            is_longitude_first: table
                .all(Field::Position)
                .any(|it| it.format == Some(ColumnFormat::LongitudeFirst)),
        }
    }

    /// The column to blame, if the table has positions.
    pub fn column(self) -> Option<usize> {
        self.both.or(self.latitude)
    }

    #[inline]
    pub fn read(self, row: &SheetRow) -> Result<PositionRow<'static>, Flaw> {
        let Some(column) = self.both else {
            return Ok(PositionRow {
                latitude: degrees(row, self.latitude, Hemispheres::NORTH_SOUTH)?,
                longitude: degrees(row, self.longitude, Hemispheres::EAST_WEST)?,
            });
        };
        let text = row.text(column)?;
        let in_order = |(one, other)| {
            if self.is_longitude_first {
                (other, one)
            } else {
                (one, other)
            }
        };
        match numbers::position(&text).map(in_order) {
            Some((latitude, longitude)) => Ok(PositionRow {
                latitude: real_as_value(Some(latitude)),
                longitude: real_as_value(Some(longitude)),
            }),
            None if cell::is_placeholder(&text) => Ok(PositionRow::default()),
            None => {
                let text = quoted(&text);
                let message = format!("{text} is not a position. Give one such as 18.52, 73.86.");
                Err(Flaw::at(column, FaultCode::InvalidPosition, message))
            }
        }
    }
}

/// Text that is no number stays as it is, for the draft to refuse.
#[inline]
fn degrees(
    row: &SheetRow,
    column: Option<usize>,
    hemispheres: Hemispheres,
) -> Result<Value<'static>, Flaw> {
    let Some(column) = column else {
        return Ok(Value::Absent);
    };
    let text = row.text(column)?;
    Ok(match numbers::degrees(&text, hemispheres) {
        Some(degrees) => Value::Text(degrees.to_string().into()),
        None if cell::is_placeholder(&text) => Value::Absent,
        None => Value::Text(text.into_owned().into()),
    })
}

/// As in `12`, `7,5` or `12 km`. The draft judges its range.
#[inline]
pub fn max_trip_km(row: &SheetRow, column: Option<usize>) -> Result<Option<f64>, Flaw> {
    let Some(column) = column else {
        return Ok(None);
    };
    let text = row.text(column)?;
    let digits = text.to_lowercase().replace(',', ".");
    match numbers::decimal(digits.trim_end_matches("km").trim_end(), '.') {
        Some(kilometers) if !text.ends_with('%') => Ok(Some(kilometers)),
        None if cell::is_placeholder(&text) => Ok(None),
        Some(_) | None => {
            let text = quoted(&text);
            let message = format!("{text} is not a distance. Give kilometers, such as 12 or 7.5.");
            Err(Flaw::at(column, FaultCode::InvalidLimit, message))
        }
    }
}

pub fn real_as_value(number: Option<f64>) -> Value<'static> {
    number.map_or(Value::Absent, |it| Value::Text(it.to_string().into()))
}

/// The id of the school that a cell names, which must be one of the draft's.
#[inline]
pub fn school_in<'r>(
    row: &'r SheetRow,
    column: Option<usize>,
    draft: &Draft,
) -> Result<Option<Cow<'r, str>>, Flaw> {
    let Some(column) = column else {
        return Ok(None);
    };
    let school = row.id(column)?;
    if draft.knows_school(&school) {
        return Ok(Some(school));
    }
    if cell::is_placeholder(&school) {
        return Ok(None);
    }
    if let Some(id) = draft.school_meant(&school) {
        return Ok(Some(id.to_owned().into()));
    }
    // The input is refused anyway, and this may be the school whose row is flawed.
    if draft.misses_a_school() {
        return Ok(Some(school));
    }
    let message = draft.unknown_school(&school);
    Err(Flaw::at(column, FaultCode::UnknownSchool, message))
}
