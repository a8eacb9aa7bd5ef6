//! Where a table of centers gives their cities: in one column, in a matrix, or nowhere.

use foldhash::HashSet;

use super::link::{self, CityLink};
use super::towns;
use super::wishes::Wishes;
use crate::draft::{Draft, SOLE_CITY};
use crate::formats::tables::decide::column::Column;
use crate::formats::tables::decide::survey::Survey;
use crate::formats::tables::fields::hints_at_choice;
use crate::formats::tables::{Field, cell, numbers};
use crate::support::wording::quoted;
use crate::zone::loose_key;

/// No more columns than this are compared between two tables.
const MAX_COMPARED_COLUMNS: usize = 30;

pub fn take(table: &mut Survey, students: &[Survey], draft: &Draft) {
    let has_city = table.has(Field::City) || table.has(Field::InCity);
    let may_need_none = !has_city && !draft.is_revision();
    if may_need_none && table.switches.has_schools && !students.iter().any(Survey::has_choices) {
        return;
    }
    let wishes = Wishes::of_first_rows(students, table);
    let link = link::find(table, &wishes, draft);
    if let CityLink::Instead(column) = link {
        table.use_as(column, Field::City);
        return;
    }
    // Beside schools that are not read, a refusal says how to have them read.
    if may_need_none
        && !table.switches.lists_schools
        && needs_no_city(table, students, &wishes, draft)
    {
        return table.findings.assume(format!(
            "No column of {} holds a city, so its centers are all in one, {}.",
            table.sheet.title(),
            quoted(draft.sole_city().unwrap_or(SOLE_CITY))
        ));
    }
    if table.has(Field::InCity) || !table.has(Field::City) {
        let matrix = matrix_columns(table);
        for &at in &matrix {
            let city = table.label(at);
            table.use_about(at, Field::InCity, &city);
        }
        // A revision's row with no city changes only what it gives.
        if !matrix.is_empty() || draft.is_revision() {
            return;
        }
        let places = table.columns_where(|at, it| it.is_unknown() && table.mostly(at, is_name));
        table.note_candidates(&places, Field::City);
    }
    let Some(city) = table.require(Field::City, "City") else {
        return;
    };
    match link {
        CityLink::Aliases(code) => _ = table.use_as(code, Field::CityCode),
        CityLink::AsHeaded | CityLink::Instead(_) => towns::take(table, city, students, &wishes),
    }
}

fn is_name(text: &str) -> bool {
    numbers::count(text).is_err() && cell::yes_or_no(text).is_none()
}

/// Whether the tables are a list of halls and a list of candidates, with no city in either.
fn needs_no_city(table: &Survey, students: &[Survey], wishes: &Wishes, draft: &Draft) -> bool {
    let matrix = matrix_columns(table);
    let is_chosen_from = matrix.iter().any(|&at| wishes.has(table.header(at)));
    // With no table of students, nothing shows that a matrix is not one.
    let may_be_matrix = is_chosen_from || (students.is_empty() && !matrix.is_empty());
    let may_choose = |students: &Survey| students.has_choices() || names_places(students, table);
    draft.city_names().nth(1).is_none() && !may_be_matrix && !students.iter().any(may_choose)
}

/// Whether the students name what stands beside the centers, under a header that is not known. To
/// seat them anywhere would then pass over their choices, or their districts.
fn names_places(students: &Survey, centers: &Survey) -> bool {
    let known = super::wishes::all_cells(centers);
    let may_be_places = |at: usize, column: &Column| {
        let are_names = students.mostly(at, is_name) && students.distinct_cells(at) > 1;
        column.is_unknown()
            && (are_names || hints_at_choice(&column.header))
            && students.mostly(at, |text| known.contains(&loose_key(text)))
    };
    !students.columns_where(may_be_places).is_empty()
}

/// The columns that the user has made cities, or else those with unknown headers and only marks.
fn matrix_columns(table: &Survey) -> Vec<usize> {
    if table.has(Field::InCity) {
        return table.columns_where(|_, column| column.means(Field::InCity));
    }
    let mut columns = table.columns_where(|_, column| column.is_unknown());
    let mut filled = HashSet::default();
    let mut marked = HashSet::default();
    table.scan(|row| {
        columns.retain(|&at| {
            let answer = cell::yes_or_no(&row.shown(at));
            filled.extend(row.is_filled(at).then_some(at));
            marked.extend((answer == Some(true)).then_some(at));
            answer.is_some()
        });
    });
    // A column with nothing at all in it could be anything, unless it stands between cities.
    let first = columns.iter().position(|at| filled.contains(at));
    let last = columns.iter().rposition(|at| filled.contains(at));
    match first.zip(last) {
        Some((first, last)) if columns.iter().any(|at| marked.contains(at)) => {
            columns[first..=last].to_vec()
        }
        Some(_) | None => Vec::new(),
    }
}

/// With no city and no position, a school's students may sit anywhere. That is seldom meant where
/// schools and centers each name their district.
pub fn doubt_one_city(table: &mut Survey, schools: &[Survey], draft: &Draft) {
    if draft.seats_by_distance() || draft.is_revision() {
        return;
    }
    let places = |table: &Survey| {
        let mut columns = table.spare_columns();
        columns.retain(|&at| table.columns[at].field().is_none_or(|it| it == Field::City));
        columns.retain(|&at| table.mostly(at, is_name) && table.distinct_cells(at) > 1);
        columns.into_iter().take(MAX_COMPARED_COLUMNS)
    };
    for at in places(table) {
        let mut known = HashSet::default();
        table.scan(|row| _ = known.insert(loose_key(&row.shown(at))));
        for schools in schools {
            let is_shared = |&own: &usize| schools.mostly(own, |it| known.contains(&loose_key(it)));
            if let Some(own) = places(schools).find(is_shared) {
                let message = format!(
                    "The schools' {} and the centers' {} name the same places, and were passed \
                     over. So a student may sit in any center.",
                    schools.listed(&[own]),
                    table.listed(&[at])
                );
                let mut flags = vec![schools.flag(own, Field::City), table.flag(at, Field::City)];
                flags.dedup();
                return table.doubt(message, "To keep students in their school's,", flags);
            }
        }
    }
}
