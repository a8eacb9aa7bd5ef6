//! Where a table of centers gives their cities: in one column, or in a center-by-city matrix.

use std::borrow::Cow;

use crate::draft::FaultCode;
use crate::formats::tables::columns::{Field, Table};
use crate::formats::tables::findings::Findings;
use crate::formats::tables::grid::{Flaw, SheetRow, cell};
use crate::support::wording::listed;

pub enum CenterCities {
    Column(usize),
    /// A column for each city, with a mark in the rows of its centers.
    Matrix(Vec<usize>),
    /// In a revision, for rows that change centers of the zone.
    AsBefore,
    /// The same for all, in a school exam.
    Sole(String),
}

impl CenterCities {
    pub fn find(table: &mut Table, is_revision: bool, findings: &mut Findings) -> Option<Self> {
        if !table.has(Field::City)
            && let Some(columns) = matrix_columns(table)
        {
            for &column in &columns {
                table.read_as(column, Field::InCity);
            }
            return Some(Self::Matrix(columns));
        }
        if is_revision && !table.has(Field::City) {
            return Some(Self::AsBefore);
        }
        let column = table.require(Field::City, "City", findings)?;
        Some(Self::Column(column))
    }
}

/// A column that may be one of a matrix.
struct MarkColumn {
    at: usize,
    is_filled: bool,
}

/// The columns with unknown headers that hold only marks.
fn matrix_columns(table: &Table) -> Option<Vec<usize>> {
    let unknown = table.columns_where(|_, column| column.is_unknown());
    let unfilled = |at| MarkColumn {
        at,
        is_filled: false,
    };
    let mut columns: Vec<MarkColumn> = unknown.into_iter().map(unfilled).collect();
    table.scan(|row| {
        columns.retain_mut(|column| {
            column.is_filled |= row.is_filled(column.at);
            cell::yes_or_no(&row.shown(column.at)).is_some()
        });
    });
    // A column with nothing at all in it could be anything, unless it stands between cities.
    let first = columns.iter().position(|column| column.is_filled)?;
    let last = columns.iter().rposition(|column| column.is_filled)?;
    Some(columns[first..=last].iter().map(|it| it.at).collect())
}

/// The one city among a matrix's `columns` that the row marks.
pub fn marked_city<'t>(
    row: &SheetRow,
    table: &'t Table,
    columns: &[usize],
) -> Result<Cow<'t, str>, Flaw> {
    let is_marked = |&at: &usize| cell::yes_or_no(&row.shown(at)) == Some(true);
    let marked: Vec<usize> = columns.iter().copied().filter(is_marked).collect();
    match marked[..] {
        [only] => Ok(table.header(only).into()),
        [] => {
            let message = "The center is in no city. Put a 1 in its city's column, and only 1, 0 \
                           or nothing in that column's other rows.";
            Err(Flaw::of_row(FaultCode::MissingField, message))
        }
        [_, second, ..] => {
            let cities = listed(marked.iter().map(|&at| table.header(at)));
            let message = format!(
                "The center is marked in {cities}. Keep one mark, or pass --column \
                 \"HEADER=ignore\" for a column that is no city."
            );
            Err(Flaw::at(second, FaultCode::AmbiguousCell, message))
        }
    }
}
