//! Which column of the centers the students choose from, where that is not the one headed "City".

use foldhash::HashSet;

use super::wishes::Wishes;
use crate::draft::Draft;
use crate::formats::tables::Field;
use crate::formats::tables::decide::shared::determines;
use crate::formats::tables::decide::survey::Survey;

/// The columns beyond these are not looked into.
const MAX_LINKED_COLUMNS: usize = 200;

pub enum CityLink {
    /// The headers are right, as far as the cells tell.
    AsHeaded,
    /// This column stands for the city.
    Instead(usize),
    /// This column has another name for each city, such as its code.
    Aliases(usize),
}

/// The headers are doubted only where no student names any city that they would give.
pub fn find(table: &mut Survey, wishes: &Wishes, draft: &Draft) -> CityLink {
    if table.has(Field::CityCode) || table.has(Field::InCity) {
        return CityLink::AsHeaded;
    }
    let city = table.surest(Field::City).first().copied();
    let wished = wished_values(table, wishes);
    let is_confirmed = match city {
        Some(column) => wished.get(column).is_none_or(|&count| count > 0),
        None => table
            .spare(|at| table.columns[at].is_unknown() && wishes.has(table.header(at)))
            .is_some(),
    };
    if is_confirmed || draft.city_names().any(|name| wishes.has(name)) {
        return CityLink::AsHeaded;
    }

    let could_link = |&at: &usize| {
        let column = &table.columns[at];
        let names_it = !column.is_taken()
            || column.is_taken_as(Field::Center)
            || column.is_taken_as(Field::Name);
        names_it && column.field() != Some(Field::Ignore) && wished[at] > 0
    };
    let columns = (0..wished.len()).filter(could_link);
    let best = columns.max_by_key(|&at| (wished[at], !table.columns[at].is_taken()));
    let Some(best) = best else {
        return CityLink::AsHeaded;
    };

    let is_stated = table.has_stated(Field::City);
    if let Some(city) = city
        && table.has_plainly(Field::City)
        && determines(table, best, city)
        && (is_stated || determines(table, city, best))
    {
        table.findings.assume(format!(
            "The students name cities as the column {} of {} does, so each was read as the {} \
             beside it.",
            table.listed(&[best]),
            table.sheet.title(),
            table.listed(&[city])
        ));
        return CityLink::Aliases(best);
    }
    if is_stated {
        return CityLink::AsHeaded;
    }
    let reason = if table.columns[best].is_taken() {
        "the students choose among them, so each center counts as a city of its own"
    } else {
        "the students choose among them"
    };
    table.assume(&[(best, Field::City)], reason);
    CityLink::Instead(best)
}

/// For each column, how many of its different values some student names.
fn wished_values(table: &Survey, wishes: &Wishes) -> Vec<usize> {
    let width = table.columns.len().min(MAX_LINKED_COLUMNS);
    let mut values: Vec<HashSet<String>> = vec![HashSet::default(); width];
    table.scan(|row| {
        for (column, values) in values.iter_mut().enumerate().take(row.width()) {
            let text = row.shown(column);
            if !values.contains(text.as_ref()) {
                values.insert(text.into_owned());
            }
        }
    });
    let wished = |values: &HashSet<String>| values.iter().filter(|it| wishes.has(it)).count();
    values.iter().map(wished).collect()
}
