//! The columns of every list but the students, the centers and the schools.

use super::positions;
use super::shared::{match_zeros, take_region, take_shift};
use super::survey::Survey;
use crate::draft::{Draft, FaultCode};
use crate::formats::tables::{Field, Flaw, SheetKind};

pub fn decide(table: &mut Survey, draft: &Draft) {
    // The example has the header of the id first, and then those of the other columns.
    let mut examples = table.kind.example_header().split(", ");
    let mut require = |table: &mut Survey, field| table.require(field, examples.next()?);
    if table.kind == SheetKind::Shifts && take_shift(table, None, draft).is_some() {
        table.take(Field::Name);
        return;
    }
    let id = require(table, Field::id_of(table.kind));
    match table.kind {
        SheetKind::Options => _ = require(table, Field::Value),
        SheetKind::Cities => {
            take_region(table);
            positions::infer(table, true);
            positions::take(table);
        }
        SheetKind::Papers => _ = take_shift(table, None, draft),
        SheetKind::BarredPairs => {
            let center = require(table, Field::Center);
            table.take(Field::Preference);
            if let Some((school, center)) = id.zip(center) {
                let is_school = |code: &str| draft.school_meant(code).is_some();
                match_zeros(table, school, Field::School, is_school);
                match_zeros(table, center, Field::Center, |it| draft.knows_center(it));
            }
        }
        SheetKind::CloseShifts => {
            _ = take_shift(table, None, draft).or_else(|| require(table, Field::Shift));
        }
        SheetKind::CloseRooms => _ = require(table, Field::Room),
        kind if kind.is_removal() => {
            refuse_parts_of_centers(table, draft);
            table.take(Field::SendTo);
        }
        _ => {}
    }
}

/// A list of centers to close that has shifts or rooms beside them would close too much.
fn refuse_parts_of_centers(table: &mut Survey, draft: &Draft) {
    let has_rooms = draft.zone_before().is_some_and(|zone| zone.has_rooms());
    let first = |field| table.surest(field).first().copied();
    let (column, whole, parts) = match (first(Field::Shift), first(Field::Room)) {
        (Some(shift), _) => (shift, "in every shift", "shifts"),
        (None, Some(room)) if has_rooms => (room, "with all its rooms", "rooms"),
        (None, _) => return,
    };
    let message = format!(
        "This list closes a center {whole}. To close single {parts}, name it \"Close {parts}\"; or \
         else remove this column."
    );
    table.refuse(Flaw::at(column, FaultCode::AmbiguousColumn, message));
}
