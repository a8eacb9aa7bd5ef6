//! The single shifts and rooms of centers that a revision closes.

use super::vocabulary::{Vocabulary, find_shift};
use super::walk::each_row;
use crate::draft::{
    ClosureRow, DeclaredList, Draft, FaultCode, Refusal, RoomClosureRow, RowPointer, Value,
};
use crate::formats::tables::columns::Field;
use crate::formats::tables::findings::Findings;
use crate::formats::tables::grid::Flaw;
use crate::formats::tables::kind::SheetKind;
use crate::formats::tables::origins::{ListTables, RowAddress};

/// What may stand after the center in a line, the surest first.
const SEPARATORS: [char; 4] = ['\t', ';', ',', ' '];

pub fn read_shifts(
    list: &mut ListTables,
    draft: &mut Draft,
    findings: &mut Findings,
) -> Result<(), Refusal> {
    let vocabulary = Vocabulary::closed(DeclaredList::Shifts);
    for (table, index) in list.tables.iter_mut().zip(0..) {
        let centers = table.require(Field::Center, "Center Code", findings);
        let shifts = table.require(Field::Shift, "Shift", findings);
        let (Some(centers), Some(shifts)) = (centers, shifts) else {
            continue;
        };
        each_row(table, findings, |row| {
            let center = row.id(centers)?;
            let closed = vocabulary.set_in(row, shifts, draft)? & draft.all_shifts();
            if closed.is_empty() {
                let message = "The row names no shift. Give the one that closes.";
                return Err(Flaw::at(shifts, FaultCode::MissingField, message).into());
            }
            for shift in closed.iter() {
                let pointer = list.entries.add(RowAddress::new(index, row));
                let shift = draft.declared(DeclaredList::Shifts).get(shift).cloned();
                close_shift(draft, pointer, &center, &shift.unwrap_or_default())?;
            }
            Ok(())
        })?;
    }
    Ok(())
}

pub fn read_rooms(
    list: &mut ListTables,
    draft: &mut Draft,
    findings: &mut Findings,
) -> Result<(), Refusal> {
    for (table, index) in list.tables.iter_mut().zip(0..) {
        let centers = table.require(Field::Center, "Center Code", findings);
        let rooms = table.require(Field::Room, "Room", findings);
        let (Some(centers), Some(rooms)) = (centers, rooms) else {
            continue;
        };
        each_row(table, findings, |row| {
            let (center, room) = (row.id(centers)?, row.id(rooms)?);
            let pointer = list.entries.add(RowAddress::new(index, row));
            Ok(close_room(draft, pointer, &center, &room)?)
        })?;
    }
    Ok(())
}

/// Closes those that stand in no table: `lines` such as `K1, FN`, and `pairs`.
pub fn read_named(
    list: &ListTables,
    lines: &[(SheetKind, String)],
    pairs: &[(String, String)],
    draft: &mut Draft,
) -> Result<(), Refusal> {
    let mut closures = Vec::new();
    for (kind, line) in lines {
        if *kind == list.kind {
            closures.push(center_and_part(line, draft));
        }
    }
    for (center, part) in pairs {
        closures.push((center, part));
    }
    let close = if list.kind == SheetKind::CloseRooms {
        close_room
    } else {
        close_shift
    };
    for ((center, part), row) in closures.into_iter().zip(list.entries.count()..) {
        let list = list.kind.name();
        close(draft, RowPointer { list, row }, center, part)?;
    }
    Ok(())
}

/// Either name may hold a separator itself, so the zone's centers decide.
fn center_and_part<'l>(line: &'l str, draft: &Draft) -> (&'l str, &'l str) {
    let max_bytes = draft.limits().id_bytes;
    for separator in SEPARATORS {
        let places = line.match_indices(separator).map(|(at, _)| at);
        for at in places.take_while(|&at| at <= max_bytes) {
            if draft.knows_center(line[..at].trim()) {
                return (line[..at].trim(), line[at + 1..].trim());
            }
        }
    }
    let (center, part) = line.split_once(SEPARATORS).unwrap_or((line, ""));
    (center, part.trim())
}

fn close_shift(
    draft: &mut Draft,
    at: RowPointer,
    center: &str,
    shift: &str,
) -> Result<(), Refusal> {
    let shift = match find_shift(shift, draft) {
        Some(place) => draft.declared(DeclaredList::Shifts)[place].clone(),
        None => shift.to_owned(),
    };
    let row = ClosureRow {
        center: Value::Text(center.into()),
        shift: Value::Text(shift.into()),
    };
    draft.close_shift(at, &row)
}

fn close_room(draft: &mut Draft, at: RowPointer, center: &str, room: &str) -> Result<(), Refusal> {
    let row = RoomClosureRow {
        center: Value::Text(center.into()),
        room: Value::Text(room.into()),
    };
    draft.close_room(at, &row)
}
