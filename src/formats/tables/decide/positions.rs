//! The columns of a position: a latitude and a longitude, or one cell with both.

use super::column::Column;
use super::survey::Survey;
use crate::formats::tables::words::words;
use crate::formats::tables::{ColumnFormat, Field, numbers};

/// A latitude without a longitude is a fault, and so is the reverse.
pub fn take(table: &mut Survey) {
    let has_two = table.has(Field::Latitude) || table.has(Field::Longitude);
    if has_two && !table.has_stated(Field::Position) {
        table.require(Field::Latitude, "Latitude");
        table.require(Field::Longitude, "Longitude");
    } else if let Some(at) = table.take(Field::Position) {
        let is_reversed = names_longitude_first(table.header(at));
        let entry = table.use_as(at, Field::Position);
        if is_reversed && entry.format.is_none() {
            entry.format = Some(ColumnFormat::LongitudeFirst);
        }
    }
}

fn names_longitude_first(header: &str) -> bool {
    let words = words(header);
    let place = |stem: &str| words.iter().position(|it| it.starts_with(stem));
    match (place("lon").or(place("lng")), place("lat")) {
        (Some(longitude), Some(latitude)) => longitude < latitude,
        _ => false,
    }
}

/// Finds a position by its cells. Positions change how seats are dealt, so a zone that may not
/// `want` them is only told of the column.
pub fn infer(table: &mut Survey, want: bool) {
    let Some(at) = unnamed(table) else {
        return;
    };
    if want {
        let reason = "they hold a latitude and a longitude";
        return table.assume(&[(at, Field::Position)], reason);
    }
    let message = format!(
        "In {}, {} seems to hold positions, and was passed over.",
        table.sheet.title(),
        table.listed(&[at])
    );
    let flags = vec![table.flag(at, Field::Position)];
    table.doubt(message, "To read them,", flags);
}

/// Whether the table has a header for positions, or else a position in every row.
pub fn are_complete(table: &Survey) -> bool {
    let Some(at) = unnamed(table) else {
        return are_named(table);
    };
    let mut holds = true;
    table.scan(|row| holds &= is_position(&row.shown(at)));
    holds
}

fn are_named(table: &Survey) -> bool {
    let mut fields = table.columns.iter().filter_map(Column::field);
    fields.any(Field::is_of_position)
}

fn unnamed(table: &Survey) -> Option<usize> {
    if are_named(table) {
        return None;
    }
    table.spare(|at| table.mostly(at, is_position))
}

/// As a map copies it.
fn is_position(text: &str) -> bool {
    let has_fractions = text.matches('.').count() == 2 || text.matches(',').count() == 2;
    let is_on_earth = |(one, other): (f64, f64)| {
        one.abs().min(other.abs()) <= 90.0 && one.abs().max(other.abs()) <= 180.0
    };
    has_fractions && numbers::position(text).is_some_and(is_on_earth)
}
