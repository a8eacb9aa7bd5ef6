//! A center's city, and the other names by which students may give it.

use std::borrow::Cow;
use std::collections::BTreeMap;

use foldhash::HashMap;

use crate::draft::{Draft, FaultCode, SOLE_CITY};
use crate::formats::tables::read::planned::PlannedTable;
use crate::formats::tables::{Field, Flaw, SheetKind, SheetRow, cell};
use crate::support::wording::listed;
use crate::zone::loose_key;

const JOINS: [&str; 5] = [", ", ",", " - ", "-", " "];

/// `Bilaspur (Himachal)`. A plan's words name a town so, to tell it from another.
pub fn full_name(town: &str, detail: &str) -> String {
    format!("{town} ({detail})")
}

pub enum CenterCities {
    Column {
        column: usize,
        /// The columns of the state and of the city's code.
        details: Vec<usize>,
        /// The city of some towns, by their [`loose_key`].
        words: HashMap<String, String>,
    },
    /// A column for each city, with a mark in the rows of its centers.
    Matrix(Vec<(usize, String)>),
    /// For rows that change centers of a revision's zone, or that give their rooms.
    AsBefore,
    /// The same for all, where nobody chooses a city.
    Sole(String),
}

impl CenterCities {
    pub fn of(table: &PlannedTable, draft: &Draft) -> Self {
        if let Some(city) = table.find(Field::City) {
            let known = city
                .words
                .iter()
                .filter_map(|(town, it)| Some((loose_key(town), it.clone()?)));
            let details = [Field::State, Field::CityCode].map(|it| table.column(it));
            return Self::Column {
                column: city.column,
                details: details.into_iter().flatten().collect(),
                words: known.collect(),
            };
        }
        match table.subjects(Field::InCity) {
            cities if !cities.is_empty() => Self::Matrix(cities),
            _ if table.kind == SheetKind::Rooms || draft.is_revision() => Self::AsBefore,
            _ => Self::Sole(draft.sole_city().unwrap_or(SOLE_CITY).to_owned()),
        }
    }

    pub fn column(&self) -> Option<usize> {
        match *self {
            Self::Column { column, .. } => Some(column),
            Self::Matrix(_) | Self::AsBefore | Self::Sole(_) => None,
        }
    }

    /// Empty in a row that leaves it as it was. `id` is the center's column.
    pub fn read<'r>(
        &'r self,
        row: &'r SheetRow,
        id: usize,
        draft: &Draft,
    ) -> Result<Cow<'r, str>, Flaw> {
        match self {
            Self::Column {
                column,
                details,
                words,
            } => {
                let town = written_out(row.text(*column)?, *column, "city")?;
                if words.is_empty() {
                    return Ok(town);
                }
                let full_names = details.iter().map(|&at| full_name(&town, &row.shown(at)));
                let mut names = full_names.chain([town.to_string()]);
                let city = names.find_map(|name| words.get(&loose_key(&name)));
                Ok(city.map_or(town.clone(), Into::into))
            }
            Self::Matrix(cities) => marked_city(row, cities),
            Self::Sole(city) => Ok(city.into()),
            Self::AsBefore => {
                let is_new = !draft.knows_center(&row.id(id)?);
                let needs_none = |city: &&str| draft.has_schools() || *city == SOLE_CITY;
                let city = draft.sole_city().filter(needs_none).filter(|_| is_new);
                Ok(city.unwrap_or_default().to_owned().into())
            }
        }
    }
}

/// Refuses "nothing" and "as above". A center or a city can be called 0.
pub fn written_out<'r>(
    text: Cow<'r, str>,
    column: usize,
    what: &str,
) -> Result<Cow<'r, str>, Flaw> {
    if cell::is_unsaid(&text) || cell::is_ditto(&text) {
        let message = format!("The center has no {what}. Write it out in every row.");
        return Err(Flaw::at(column, FaultCode::MissingField, message));
    }
    Ok(text)
}

/// The one city of a matrix that the row marks.
fn marked_city<'c>(row: &SheetRow, cities: &'c [(usize, String)]) -> Result<Cow<'c, str>, Flaw> {
    let is_marked = |(at, _): &&(usize, String)| cell::yes_or_no(&row.shown(*at)) == Some(true);
    let marked: Vec<&(usize, String)> = cities.iter().filter(is_marked).collect();
    match marked[..] {
        [(_, only)] => Ok(only.into()),
        [] => {
            let message = "The center is in no city. Put a 1 in its city's column, and only 1, 0 \
                           or nothing in that column's other rows.";
            Err(Flaw::of_row(FaultCode::MissingField, message))
        }
        [_, (second, _), ..] => {
            let cities = listed(marked.iter().map(|(_, city)| city.as_str()));
            let message = format!(
                "The center is marked in {cities}. Keep one mark, or pass --column \
                 \"HEADER=ignore\" for a column that is no city."
            );
            Err(Flaw::at(*second, FaultCode::AmbiguousCell, message))
        }
    }
}

/// Each other name that students may give, and its city. `None` where it stands for several.
#[derive(Default)]
pub struct Aliases(BTreeMap<String, Option<String>>);

impl Aliases {
    /// A student may give a town with its state or its code, however they join the two, or by its
    /// code alone.
    pub fn note(&mut self, table: &PlannedTable, row: &SheetRow, city: &str) {
        for field in [Field::State, Field::CityCode] {
            let Some((town, detail)) = table.column(Field::City).zip(table.column(field)) else {
                continue;
            };
            let (town, detail) = (row.shown(town), row.shown(detail));
            if cell::is_placeholder(&detail) {
                continue;
            }
            self.add_joined(&town, &detail, city);
            if field == Field::CityCode {
                self.add_joined(&detail, &town, city);
                self.add(format!("{detail}.0"), city);
                self.add(detail.into_owned(), city);
            }
        }
    }

    fn add_joined(&mut self, first: &str, second: &str, city: &str) {
        let joined = JOINS.map(|mark| format!("{first}{mark}{second}"));
        for alias in joined
            .into_iter()
            .chain([full_name(first, second), format!("{first}({second})")])
        {
            self.add(alias, city);
        }
    }

    fn add(&mut self, alias: String, city: &str) {
        let known = self.0.entry(alias).or_insert(Some(city.to_owned()));
        known.take_if(|known| loose_key(known) != loose_key(city));
    }

    pub fn submit(self, draft: &mut Draft) {
        for (alias, city) in self.0 {
            draft.alias_city(&alias, &city.unwrap_or_default());
        }
    }
}

/// Data frames write 12 as 12.0 in a column that has blanks, so the two are one city.
pub fn alias_numbers(draft: &mut Draft) {
    let is_number = |name: &&str| {
        name.strip_suffix(".0")
            .unwrap_or(name)
            .parse::<u64>()
            .is_ok()
    };
    let cities: Vec<String> = draft
        .city_names()
        .filter(is_number)
        .map(Into::into)
        .collect();
    for city in cities {
        let other = city
            .strip_suffix(".0")
            .map_or(format!("{city}.0"), Into::into);
        draft.alias_city(&other, &city);
    }
}
