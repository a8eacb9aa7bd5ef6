//! The columns of tables of centers, and of their rooms.

mod cities;
mod hosts;
mod link;
mod room_sums;
mod seats;
mod towns;
mod wishes;

pub use self::seats::bare_shift_columns;
use super::evidence::Clue;
use super::scale::{ScaleEnd, best_end, note_reversal};
use super::shared::{match_zeros, take_facilities, take_kept, take_region};
use super::survey::Survey;
use super::{marks, positions, sheets};
use crate::draft::Draft;
use crate::formats::tables::fields::{Meaning, Sureness};
use crate::formats::tables::read::{OF_CITY, SchoolCities};
use crate::formats::tables::words::{has_stem, has_word};
use crate::formats::tables::{Field, Files, SheetKind, TableShape};
use crate::zone::Owner;

/// They have a code of their own, which is not the center's.
const OTHER_CODES: &str = "pin zip post phone mobile city state district ifsc email";

const ID: Clue = Clue {
    field: Field::Center,
    fits: |table, at| table.is_mostly_distinct(at) && !has_stem(table.header(at), OTHER_CODES),
    reason: "they tell the rows apart, and no column is headed as the center's code",
    hints: &["code", "center venue hall room school college"],
};

const RATING: Clue = Clue {
    field: Field::Rating,
    fits: |table, at| table.counts(at).is_some() && best_end(table.header(at)).is_some(),
    reason: "they are numbers, of which the header says that one end is the best",
    hints: &["rating rank grade quality priority pref"],
};

pub fn decide(
    tables: &mut [Survey],
    files: &Files,
    school_cities: &SchoolCities,
    draft: &mut Draft,
) {
    for table in tables {
        let is_of_centers = table.kind == SheetKind::Centers;
        let id = if is_of_centers {
            take_id_and_name(table, draft)
        } else {
            let id = table.require(Field::Center, "Center Code");
            id.inspect(|&at| match_zeros(table, at, Field::Center, |it| draft.knows_center(it)))
        };
        seats::take(table, id, draft);
        take_facilities(table, Field::Facilities, Field::HasFacility, draft);
        table.take(Field::OnlyFor);
        if is_of_centers {
            table.infer(&RATING);
            if let Some(rating) = table.take(Field::Rating) {
                note_reversal(table, rating, Field::Rating, ScaleEnd::High, draft);
            }
            take_positions(table, draft);
            take_region(table);
            // The cities come last, since any column that is left over could be one of them.
            let switches = table.switches;
            let is_one_city =
                switches.takes_counts && school_cities.is_empty() && !draft.is_revision();
            if !is_one_city {
                cities::take(
                    table,
                    &sheets::peek(files, SheetKind::Students, switches),
                    draft,
                );
            }
            if table.taken_as(Field::City).is_none() && switches.has_schools {
                cities::doubt_one_city(
                    table,
                    &sheets::peek(files, SheetKind::Schools, switches),
                    draft,
                );
            }
            take_kept(table, Owner::Centers, draft);
        }
        if let Some(id) = id {
            marks::take(table, table.taken_as(Field::Room).unwrap_or(id));
            doubt_name_as_id(table, id);
            if let Some(seats) = table
                .taken_as(Field::Capacity)
                .filter(|_| table.shape == TableShape::Id)
            {
                table.doubt_last_row(id, seats);
            }
        }
    }
}

/// With no code, the name is the id, and with neither the room is.
fn take_id_and_name(table: &mut Survey, draft: &Draft) -> Option<usize> {
    table.name_first_column();
    let stand_in = [Field::Name, Field::Room]
        .into_iter()
        .find(|&it| table.has(it));
    let id = if let Some(field) = stand_in.filter(|_| !table.has(Field::Center)) {
        // Beside "Hall No", a "Hall Name" is the name.
        if let [_, name] = table.surest(field)[..]
            && field == Field::Room
        {
            let (field, sureness) = (Field::Name, Sureness::Likely);
            table.columns[name].meaning = Some(Meaning { field, sureness });
        }
        table.take_as(field, Field::Center)
    } else {
        table.infer(&ID);
        table.require(Field::Center, "Center Code")
    };
    hosts::take(table, id?, draft);
    // Beside a code, a column "Center" is the name.
    if table.take_first(Field::Name).is_none() {
        let is_name = |at: usize| table.columns[at].field() == Some(Field::Center);
        if let Some(name) = table.spare(is_name) {
            table.use_as(name, Field::Name);
        }
    }
    id
}

/// Cities are placed by their centers only on request, so that other zones keep their hashes.
fn take_positions(table: &mut Survey, draft: &Draft) {
    const FIELDS: [Field; 3] = [Field::Latitude, Field::Longitude, Field::Position];
    let are_own = draft.has_schools() || draft.seats_by_distance();
    let is_asked = |field| table.has_flagged(field) || (table.has_stated(field) && !are_own);
    let places_cities = draft.needs_positions() || FIELDS.into_iter().any(is_asked);
    if places_cities || are_own {
        positions::infer(table, places_cities || draft.reads_homes());
    }
    let is_whole = table.has(Field::Position) || (table.has(FIELDS[0]) && table.has(FIELDS[1]));
    if are_own || (places_cities && is_whole) {
        positions::take(table);
    }
    for field in FIELDS {
        if let Some(at) = table.taken_as(field).filter(|_| places_cities) {
            table.use_about(at, field, OF_CITY);
        }
    }
}

fn doubt_name_as_id(table: &mut Survey, id: usize) {
    let is_code = |at| has_word(table.header(at), "code id") && (ID.fits)(table, at);
    if table.columns[id].field() == Some(Field::Name)
        && let Some(code) = table.spare(is_code)
    {
        table.doubt_rival(id, code, Field::Center);
    }
}
