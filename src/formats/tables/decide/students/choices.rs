//! Tells in which shape a table gives choices, by its header and its first rows.

use super::lookalikes::refuse_lookalikes;
use super::questions;
use crate::draft::{Draft, FaultCode};
use crate::formats::tables::decide::column::Column;
use crate::formats::tables::decide::scale::{ScaleEnd, best_end};
use crate::formats::tables::decide::survey::Survey;
use crate::formats::tables::read::{holds_ranks, is_rank};
use crate::formats::tables::words::{has_stem, last_part};
use crate::formats::tables::{ColumnFormat, Field, Flag, FlagOffer, Flaw, TableShape, numbers};

const SCORE_STEMS: &str = "rate rating score stars interest points";
/// The usual tops of a scale of scores.
const FULL_MARKS: [u64; 2] = [5, 10];

/// A matrix's column, and its city.
pub type CityColumn = (usize, String);

pub fn take(table: &mut Survey, draft: &Draft) {
    // As in "Preference [1st]" and "Preference [2nd]", the remarks are what matters.
    let are_several = |field| {
        let mut columns = table.surest(field);
        columns.retain(|&at| !table.columns[at].is_stated() && !holds_ranks(table, at));
        columns.len() > 1
    };
    let is_numbered = table.columns.iter().any(|it| it.choice_place().is_some());
    if !is_numbered && (are_several(Field::Choices) || are_several(Field::Rank)) {
        questions::infer(table, draft);
    }
    let mut cities = city_columns(table, draft);
    let is_grid = cities.is_empty() && !table.columns.iter().any(|it| it.choice_place().is_some());
    if is_grid {
        cities = grid_columns(table, draft);
    }
    if questions::take_for_places(table, &cities, is_grid, draft) {
        cities.clear();
    }
    if has_numbered_choices(table, &cities, draft) {
        take_numbered(table, draft);
    } else if (is_grid || table.has(Field::RankOfCity)) && !cities.is_empty() {
        take_matrix(table, &cities);
    } else {
        take_by_headers(table, &cities);
    }
    refuse_lookalikes(table, draft);
}

/// A grid's columns, unless a header outside it says that it holds the choices.
fn grid_columns(table: &Survey, draft: &Draft) -> Vec<CityColumn> {
    let mut grid = questions::grid_columns(table, draft);
    let question = |at: usize| Some(last_part(table.header(at))?.0);
    let rivals = [table.surest(Field::Choices), table.surest(Field::Rank)].concat();
    if !grid.is_empty() && rivals.iter().any(|&at| question(at) != question(grid[0].0)) {
        grid.clear();
    }
    grid
}

fn take_by_headers(table: &mut Survey, cities: &[CityColumn]) {
    let rank = table.surest(Field::Rank).first().copied();
    let has_ranks = rank.is_some_and(|at| holds_ranks(table, at) || table.columns[at].is_stated());
    if table.has(Field::Choices) {
        // Beside a column of ranks, "Preferred city" is one city and not a list.
        if table.has_plainly(Field::Choices) || !has_ranks {
            table.take(Field::Choices);
            return;
        }
        refuse_two_chosen_cities(table);
    }
    if !cities.is_empty() {
        take_matrix(table, cities);
    } else if has_ranks {
        let headed = if table.has(Field::City) {
            Field::City
        } else {
            Field::Choices
        };
        if table.take_as(headed, Field::City).is_some()
            && let Some(rank) = table.take(Field::Rank)
        {
            table.shape = TableShape::Choice;
            note_scores(table, &[rank], Field::Rank);
        }
    } else if rank.is_some() && !table.has_plainly(Field::Rank) {
        // "Preference" heads a list of cities as often as a rank.
        table.take_as(Field::Rank, Field::Choices);
    }
}

fn take_matrix(table: &mut Survey, cities: &[CityColumn]) {
    for (at, city) in cities {
        table.use_about(*at, Field::RankOfCity, city);
    }
    let columns: Vec<usize> = cities.iter().map(|&(at, _)| at).collect();
    if !note_scores(table, &columns, Field::RankOfCity) {
        doubt_ranks(table, &columns);
    }
}

/// Notes whether the columns hold scores and not ranks. The answer is false if nothing says.
fn note_scores(table: &mut Survey, columns: &[usize], field: Field) -> bool {
    let says_so = |&at: &usize| best_end(table.header(at)) == Some(ScaleEnd::High);
    let by_headers = columns
        .iter()
        .all(says_so)
        .then_some(ColumnFormat::HighestIsBest);
    let stated = columns
        .iter()
        .find_map(|&at| table.columns[at].details(field)?.format);
    let is_flagged = table.switches.settings.higher_is_better;
    let format = is_flagged
        .then_some(ColumnFormat::HighestIsBest)
        .or(stated)
        .or(by_headers);
    for &at in columns {
        table.use_as(at, field).format = format;
    }
    format.is_some()
}

/// Read as ranks, scores would give everyone the city that they like least.
fn doubt_ranks(table: &mut Survey, columns: &[usize]) {
    let (mut rows, mut unlike_ranks, mut tied, mut largest) = (0, 0, 0, 0);
    for row in &table.sample {
        let count = |&at: &usize| numbers::count(&row.shown(at)).ok().filter(|&it| it > 0);
        let mut ranks: Vec<u64> = columns.iter().filter_map(count).collect();
        ranks.sort_unstable();
        let (Some(&best), Some(&worst)) = (ranks.first(), ranks.last()) else {
            continue;
        };
        rows += 1;
        unlike_ranks += u32::from(best > 1 || worst > columns.len() as u64);
        tied += u32::from(!ranks.is_sorted_by(|a, b| a < b));
        largest = largest.max(worst);
    }
    let is_asked_so = columns
        .iter()
        .all(|&at| has_stem(table.header(at), SCORE_STEMS));
    let is_scale = 2 * tied > rows && FULL_MARKS.contains(&largest);
    if 3 * unlike_ranks > rows || is_scale || is_asked_so {
        let message = format!(
            "In {}, the numbers under {} and the other cities were read as ranks, with 1 as the \
             best, but they look like scores.",
            table.sheet.title(),
            table.listed(&columns[..1])
        );
        table.doubt(
            message,
            "If the highest is the best,",
            vec![Flag::switch("higher_is_better")],
        );
    }
}

/// The columns that the user has made a city's, and those that are headed by one.
fn city_columns(table: &Survey, draft: &Draft) -> Vec<CityColumn> {
    let mut cities = Vec::new();
    for (at, column) in table.columns.iter().enumerate() {
        let header = column.header.as_str();
        // "City 1" is a city where ranks stand below it, and else a first choice.
        let has_ranks =
            || column.choice_place().is_some() && column.is_plain() && holds_ranks(table, at);
        if draft.knows_city(header) && (column.meaning.is_none() || has_ranks()) {
            cities.push((at, header.to_owned()));
        } else if column.means(Field::RankOfCity) {
            let item = last_part(header).filter(|_| !draft.knows_city(header));
            cities.push((at, item.map_or(header, |(_, city)| city).to_owned()));
        }
    }
    cities
}

/// Beside a matrix, a numbered column counts only if it is none of the `cities` and holds some.
fn has_numbered_choices(table: &Survey, cities: &[CityColumn], draft: &Draft) -> bool {
    let holds_cities = |at: usize| {
        let is_a_city_s = cities.iter().any(|&(own, _)| own == at);
        !is_a_city_s
            && table
                .sample
                .iter()
                .any(|row| draft.knows_city(&row.shown(at)))
    };
    let numbered = table.columns_where(|_, column| column.choice_place().is_some());
    numbered
        .into_iter()
        .any(|at| cities.is_empty() || holds_cities(at))
}

/// The columns from the first choice to the last. A gap among them is a fault.
fn take_numbered(table: &mut Survey, draft: &Draft) {
    let last = table.columns.iter().filter_map(Column::choice_place).max();
    for place in 1..=last.unwrap_or(0) {
        let is_it = |at| {
            questions::place_in(table.header(at)) == Some(place)
                && table.mostly(at, |it| draft.knows_city(it))
        };
        if !table.has(Field::Choice(place))
            && let Some(at) = table.spare(is_it)
        {
            table.assume(&[(at, Field::Choice(place))], questions::REASON);
        }
        if table
            .require(Field::Choice(place), &format!("Choice {place}"))
            .is_none()
        {
            break;
        }
    }
    let holds_names = |&at: &usize| table.sample.iter().any(|row| !is_rank(&row.shown(at)));
    if let Some(list) = table.surest(Field::Choices).into_iter().find(holds_names) {
        let message = "The choices stand both here and in numbered columns. Remove one of the two.";
        table.ask_to_ignore(list, FaultCode::AmbiguousColumn, message.into());
    }
}

/// Refuses a "City" beside a "Preferred city", unless the user has said that it is the chosen one.
fn refuse_two_chosen_cities(table: &mut Survey) {
    if let Some(&preferred) = table.surest(Field::Choices).first()
        && let Some(&city) = table.surest(Field::City).first()
        && !table.has_stated(Field::City)
    {
        let other = table.listed(&[city]);
        let message =
            format!("Both this column and {other} could be the city that is chosen. Remove one.");
        let offer = FlagOffer::new(
            "To pass that one over,",
            vec![table.flag(city, Field::Ignore)],
        );
        table.ask(
            Flaw::at(preferred, FaultCode::AmbiguousColumn, message),
            offer,
        );
    }
}
