//! Where a table of centers gives their cities: in one column, or in a center-by-city matrix.

use std::borrow::Cow;

use super::wishes::Wishes;
use crate::draft::{Draft, FaultCode};
use crate::formats::tables::columns::meaning::hints_at_choice;
use crate::formats::tables::columns::{Field, Table};
use crate::formats::tables::findings::Findings;
use crate::formats::tables::grid::{Flaw, SheetRow, cell, numbers};
use crate::support::wording::listed;
use crate::zone::loose_key;

pub enum CenterCities {
    Column(usize),
    /// A column for each city, with a mark in the rows of its centers.
    Matrix(Vec<usize>),
    /// For rows that change centers of a revision's zone, or that give their rooms.
    AsBefore,
    /// The same for all, where nobody chooses a city.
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

/// Whether the tables are a list of halls and a list of candidates, with no city in either.
pub fn needs_no_city(table: &Table, students: &[Table], wishes: &Wishes, draft: &Draft) -> bool {
    let has_several_cities = draft.city_names().nth(1).is_some();
    if table.has(Field::City) || draft.is_revision() || has_several_cities {
        return false;
    }
    let matrix = matrix_columns(table).unwrap_or_default();
    let is_chosen_from = matrix.iter().any(|&at| wishes.has(table.header(at)));
    // With no table of students, nothing shows that a matrix is not one.
    let may_be_matrix = is_chosen_from || (students.is_empty() && !matrix.is_empty());
    let may_choose = |students: &Table| students.has_choices() || names_places(students, table);
    !may_be_matrix && !students.iter().any(may_choose)
}

/// Whether the students name what stands beside the centers, under a header that is not known. To
/// seat them anywhere would then pass over their choices, or their districts.
fn names_places(students: &Table, centers: &Table) -> bool {
    let mut known = foldhash::HashSet::default();
    centers.scan(|row| known.extend((0..row.width()).map(|at| loose_key(&row.shown(at)))));
    let is_word = |text: &str| numbers::count(text).is_err() && cell::yes_or_no(text).is_none();
    let may_be_places = |at: usize| {
        let are_names = students.mostly(at, is_word) && students.distinct_cells(at) > 1;
        (are_names || hints_at_choice(students.header(at)))
            && students.mostly(at, |text| known.contains(&loose_key(text)))
    };
    !students
        .columns_where(|at, column| column.is_unknown() && may_be_places(at))
        .is_empty()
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
