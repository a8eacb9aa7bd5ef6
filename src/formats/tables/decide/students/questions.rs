//! Choices under headers that are not in the dictionary, such as a form's questions.

use std::collections::BTreeMap;

use crate::draft::Draft;
use crate::formats::tables::Field;
use crate::formats::tables::decide::survey::Survey;
use crate::formats::tables::fields::hints_at_choice;
use crate::formats::tables::read::{holds_ranks, split_names};
use crate::formats::tables::words::{has_stem, last_part, place_of_word, words};

const EXAM_STEMS: &str = "exam test center venue sit write rank order";
const HOME_STEMS: &str = "home birth resid address perman live native";
/// A message offers the flags of no more choices than this.
const MAX_OFFERED_CHOICES: usize = 10;
/// As in "Which one would I like second?", they count nothing.
const IDLE_WORDS: &[&str] = &["one", "i"];
pub const REASON: &str = "they name the centers' cities";

/// A grid's columns, each with its city: "Rank the cities [Pune]", "Order - Goa".
pub fn grid_columns(table: &Survey, draft: &Draft) -> Vec<(usize, String)> {
    let mut questions: BTreeMap<&str, Vec<(usize, String)>> = BTreeMap::new();
    for column in table.spare_columns() {
        if let Some((question, city)) = last_part(table.header(column))
            && draft.knows_city(city)
            && holds_ranks(table, column)
        {
            let cities = questions.entry(question).or_default();
            cities.push((column, city.to_owned()));
        }
    }
    let widest = questions.into_values().max_by_key(Vec::len);
    widest.filter(|cities| cities.len() > 1).unwrap_or_default()
}

/// Where cities go by number, "town_1" and "town_2" may head the ranks of the cities 1 and 2, or a
/// first and a second choice. Returns whether the cells show the latter.
pub fn take_for_places(
    table: &mut Survey,
    cities: &[(usize, String)],
    is_grid: bool,
    draft: &Draft,
) -> bool {
    let mut places = Vec::new();
    for (at, city) in cities {
        let holds_cities =
            table.mostly(*at, |it| draft.knows_city(it)) || table.cells(*at).next().is_none();
        match city.parse::<u32>() {
            Ok(place) if holds_cities && !table.columns[*at].is_stated() => {
                places.push((*at, place))
            }
            Ok(_) | Err(_) => return false,
        }
    }
    places.sort_by_key(|&(_, place)| place);
    let count = places.len() as u32;
    if count == 0 || !places.iter().map(|&(_, place)| place).eq(1..=count) {
        return false;
    }
    let guesses: Vec<_> = places
        .iter()
        .map(|&(at, it)| (at, Field::Choice(it)))
        .collect();
    // No rank is worse than the count of the cities that are ranked.
    let is_beyond =
        |text: &str| draft.knows_city(text) && text.parse().is_ok_and(|it: u32| it > count);
    let has_other_cities = places
        .iter()
        .any(|&(at, _)| table.cells(at).any(|it| is_beyond(&it)));
    if has_other_cities && !table.switches.settings.higher_is_better {
        table.assume(&guesses, REASON);
        return true;
    }
    if is_grid {
        let columns: Vec<usize> = places.iter().map(|&(at, _)| at).collect();
        let message = format!(
            "{} were read as the ranks of the cities with those numbers.",
            table.listed(&columns)
        );
        let flags = guesses
            .iter()
            .map(|&(at, field)| table.flag(at, field))
            .collect();
        table.doubt(message, "If each names a city,", flags);
    }
    false
}

/// Finds the choices by their cells, or notes the columns that they could be in.
pub fn infer(table: &mut Survey, draft: &Draft) {
    let mut columns = table.spare_columns();
    columns.retain(|&at| !has_stem(table.header(at), HOME_STEMS));
    columns.retain(|&at| table.mostly(at, |text| cities_in(text, draft) > 0));

    let place = |&at: &usize| Some((place_in(table.header(at))?, at));
    let mut placed: Vec<(u32, usize)> = columns.iter().filter_map(place).collect();
    placed.sort_unstable();
    let mut hinted = columns.clone();
    hinted.retain(|&at| {
        let header = table.header(at);
        place_in(header).is_some() || hints_at_choice(header) || has_stem(header, EXAM_STEMS)
    });

    let counts_from_one = placed
        .iter()
        .zip(1..)
        .all(|(&(place, _), due)| place == due);
    if placed.len() > 1 && placed.len() == hinted.len() && counts_from_one {
        let guess = |&(place, column): &(u32, usize)| (column, Field::Choice(place));
        let guesses: Vec<(usize, Field)> = placed.iter().map(guess).collect();
        table.assume(&guesses, REASON);
    } else if let [only] = hinted[..] {
        let has_lists = table.cells(only).any(|text| cities_in(&text, draft) > 1);
        let field = if has_lists {
            Field::Choices
        } else {
            Field::Choice(1)
        };
        table.assume(&[(only, field)], REASON);
    } else {
        let in_turn = columns.iter().zip(1..).take(MAX_OFFERED_CHOICES);
        let flags: Vec<_> = in_turn
            .map(|(&at, it)| table.flag(at, Field::Choice(it)))
            .collect();
        table
            .candidates
            .retain(|(field, _)| *field != Field::Choices);
        table
            .candidates
            .extend((!flags.is_empty()).then_some((Field::Choices, flags)));
    }
}

/// How many cities the cell lists. None if it has anything else.
fn cities_in(text: &str, draft: &Draft) -> usize {
    let is_city = |name: &str| draft.knows_city(name);
    let mut names =
        split_names(text, &is_city, |mark| draft.has_city_with(mark)).unwrap_or_default();
    names.retain(|name| !name.is_empty());
    if names.iter().all(|name| is_city(name)) {
        names.len()
    } else {
        0
    }
}

/// The last that the header names, since a question's own number comes first.
pub fn place_in(header: &str) -> Option<u32> {
    let words = words(header);
    let telling = words.iter().filter(|it| !IDLE_WORDS.contains(&it.as_str()));
    let last = telling.rev().find_map(|word| place_of_word(word));
    last.or_else(|| place_of_word(words.last()?))
}
