//! A student's choices, from a row in any of the four shapes.

use std::borrow::Cow;

use super::ranks::Measure;
use crate::draft::{Draft, FaultCode};
use crate::formats::tables::read::name_cell::split_names;
use crate::formats::tables::read::planned::PlannedTable;
use crate::formats::tables::{Field, Flaw, SheetRow, cell};
use crate::support::wording::quoted;

/// One choice, and the column that gave it.
pub struct ListedCity<'r> {
    pub name: Cow<'r, str>,
    pub rank: u64,
    pub column: usize,
}

/// Numbers one student's ranks or stand-ins from 1, with no gaps. Equal ones tie.
pub fn close_up(cities: &mut [ListedCity]) {
    cities.sort_by_key(|city| city.rank);
    for (tied, rank) in cities.chunk_by_mut(|a, b| a.rank == b.rank).zip(1..) {
        for city in tied {
            city.rank = rank;
        }
    }
}

/// The shape in which a table gives choices.
pub enum ChoiceColumns {
    /// A column for each place, best first.
    Numbered(Vec<usize>),
    /// One cell with all the cities, best first.
    OneCell(usize),
    /// A column of ranks for each city.
    Matrix {
        cities: Vec<(usize, String)>,
        measure: Measure,
    },
    /// A row for each student and city.
    RowPerChoice {
        city: usize,
        rank: usize,
        measure: Measure,
    },
}

impl ChoiceColumns {
    /// `None` if the table has no choices.
    pub fn of(table: &PlannedTable) -> Option<Self> {
        let numbered = Vec::from_iter((1..).map_while(|it| table.column(Field::Choice(it))));
        if !numbered.is_empty() {
            return Some(Self::Numbered(numbered));
        }
        if let Some(first) = table.find(Field::RankOfCity) {
            let cities = table.subjects(Field::RankOfCity);
            let measure = Measure::of(first.format);
            return Some(Self::Matrix { cities, measure });
        }
        let Some((city, rank)) = table.column(Field::City).zip(table.find(Field::Rank)) else {
            return table.column(Field::Choices).map(Self::OneCell);
        };
        Some(Self::RowPerChoice {
            city,
            rank: rank.column,
            measure: Measure::of(rank.format),
        })
    }

    /// A blank between two choices is closed up, but ranks stay as they are written.
    #[inline]
    pub fn read<'r>(
        &'r self,
        row: &'r SheetRow,
        draft: &Draft,
    ) -> Result<Vec<ListedCity<'r>>, Flaw> {
        match self {
            Self::Numbered(columns) => from_numbered(row, columns, draft),
            Self::OneCell(column) => from_one_cell(row, *column, draft),
            Self::Matrix { cities, measure } => from_matrix(row, cities, *measure),
            Self::RowPerChoice {
                city,
                rank,
                measure,
            } => from_own_row(row, *city, *rank, *measure, draft),
        }
    }

    pub fn has_scores(&self) -> bool {
        match *self {
            Self::Numbered(_) | Self::OneCell(_) => false,
            Self::Matrix { measure, .. } | Self::RowPerChoice { measure, .. } => {
                measure == Measure::Scores
            }
        }
    }
}

/// A city can be called "NA" or "0".
#[inline]
fn is_blank(name: &str, draft: &Draft) -> bool {
    cell::is_placeholder(name) && !draft.knows_city(name)
}

#[inline]
fn from_numbered<'r>(
    row: &'r SheetRow,
    columns: &[usize],
    draft: &Draft,
) -> Result<Vec<ListedCity<'r>>, Flaw> {
    let mut cities = Vec::new();
    let mut formula_zero = None;
    for &column in columns {
        let name = row.text(column)?;
        if is_blank(&name, draft) {
            formula_zero = formula_zero.or(row.is_formula_zero(column).then_some(column));
        } else if let Some(column) = formula_zero {
            // At the end of a list, it may only stand for an empty cell.
            let message = "The cell has a formula whose stored value is 0, and a later choice \
                           would take its place. Recalculate the workbook and save it, or empty \
                           the cell.";
            return Err(Flaw::at(column, FaultCode::DamagedCell, message));
        } else {
            let rank = cities.len() as u64 + 1;
            cities.push(ListedCity { name, rank, column });
        }
    }
    Ok(cities)
}

#[inline]
fn from_one_cell<'r>(
    row: &'r SheetRow,
    column: usize,
    draft: &Draft,
) -> Result<Vec<ListedCity<'r>>, Flaw> {
    let text = row.text(column)?;
    let is_city = |name: &str| draft.knows_city(name);
    let names = split_names(&text, &is_city, |mark| draft.has_city_with(mark));
    let names = names.map_err(|ambiguous| {
        let ambiguous = quoted(ambiguous);
        let message = format!("{ambiguous} can be one city or two. Put ; between the choices.");
        Flaw::at(column, FaultCode::AmbiguousCell, message)
    })?;
    let mut cities = Vec::new();
    for name in names {
        if !is_blank(name, draft) {
            let name = name.to_owned().into();
            let rank = cities.len() as u64 + 1;
            cities.push(ListedCity { name, rank, column });
        }
    }
    Ok(cities)
}

#[inline]
fn from_matrix<'r>(
    row: &SheetRow,
    columns: &'r [(usize, String)],
    measure: Measure,
) -> Result<Vec<ListedCity<'r>>, Flaw> {
    let mut cities = Vec::new();
    for &(column, ref city) in columns {
        // Most cells of a matrix are one of these, and need no closer look.
        if matches!(row.raw(column), "" | "0") {
            continue;
        }
        if let Some(rank @ 1..) = measure.read(row, column)? {
            let name = city.into();
            cities.push(ListedCity { name, rank, column });
        }
    }
    Ok(cities)
}

#[inline]
fn from_own_row<'r>(
    row: &'r SheetRow,
    column: usize,
    rank_column: usize,
    measure: Measure,
    draft: &Draft,
) -> Result<Vec<ListedCity<'r>>, Flaw> {
    let name = row.text(column)?;
    let rank = measure.read(row, rank_column)?;
    if is_blank(&name, draft) || rank == Some(0) {
        return Ok(Vec::new());
    }
    let Some(rank) = rank else {
        let message = "The city has no rank. Give one from 1, or delete the row.";
        return Err(Flaw::at(rank_column, FaultCode::MissingField, message));
    };
    Ok(vec![ListedCity { name, rank, column }])
}
