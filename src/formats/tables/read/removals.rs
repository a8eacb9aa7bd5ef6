//! What a revision takes out: students, centers and cities, and single shifts and rooms.

use super::origins::ListTables;
use super::vocabulary::{Vocabulary, find_shift};
use crate::draft::{
    ClosureRow, DeclaredList, Draft, FaultCode, Refusal, RoomClosureRow, RowPointer, Value,
};
use crate::formats::tables::{Field, Findings, Flaw, SheetKind, cell};
use crate::zone::canonical;

/// What may stand after the center in a line, the surest first.
const SEPARATORS: [char; 4] = ['\t', ';', ',', ' '];

pub fn read(
    list: &mut ListTables,
    draft: &mut Draft,
    findings: &mut Findings,
) -> Result<(), Refusal> {
    let kind = list.kind;
    list.each_row(findings, |table, row, pointer| {
        let id = row.id(table.id)?;
        if let Some(removal) = kind.removal() {
            let to = table
                .column(Field::SendTo)
                .filter(|&at| !cell::is_placeholder(&row.shown(at)));
            let to = row.value_in(to)?;
            draft.remove(removal, pointer.next(), &Value::Text(id), &to)?;
        } else if let Some(rooms) = table.column(Field::Room) {
            let room = row.id(rooms)?;
            close(kind, pointer.next(), &id, &room, draft)?;
        } else if let Some(shifts) = table.column(Field::Shift) {
            let vocabulary = Vocabulary::closed(DeclaredList::Shifts);
            let closed = vocabulary.set_in(row, shifts, draft)? & draft.all_shifts();
            if closed.is_empty() {
                let message = "The row names no shift. Give the one that closes.";
                return Err(Flaw::at(shifts, FaultCode::MissingField, message).into());
            }
            for shift in closed.iter() {
                let shift = draft.declared(DeclaredList::Shifts).get(shift).cloned();
                close(kind, pointer.next(), &id, &shift.unwrap_or_default(), draft)?;
            }
        }
        Ok(())
    })
}

/// Closes one of a center's shifts or rooms.
fn close(
    kind: SheetKind,
    at: RowPointer,
    center: &str,
    part: &str,
    draft: &mut Draft,
) -> Result<(), Refusal> {
    let center = Value::Text(center.into());
    if kind == SheetKind::CloseRooms {
        let room = Value::Text(part.into());
        return draft.close_room(at, &RoomClosureRow { center, room });
    }
    let known = find_shift(part, draft).map(|it| draft.declared(DeclaredList::Shifts)[it].clone());
    let shift = Value::Text(known.unwrap_or(part.to_owned()).into());
    draft.close_shift(at, &ClosureRow { center, shift })
}

/// What a revision removes, where it is named one by one and not in a table.
#[derive(Clone, Default)]
pub struct NamedRemovals {
    /// An id, or a center and its shift or room as in `K1, FN`.
    pub lines: Vec<(SheetKind, String)>,
    /// Each center and shift that closes, on top of those in any list.
    pub closed_shifts: Vec<(String, String)>,
    /// Likewise, each center and room.
    pub closed_rooms: Vec<(String, String)>,
}

impl NamedRemovals {
    fn lines_of(&self, kind: SheetKind) -> impl Iterator<Item = &str> {
        let own = self.lines.iter().filter(move |(held, _)| *held == kind);
        own.map(|(_, line)| line.as_str())
    }

    /// Removes those of the list's kind, as if they stood below its rows.
    pub(super) fn submit(&self, list: &ListTables, draft: &mut Draft) -> Result<(), Refusal> {
        let kind = list.kind;
        let pointers = (list.entries.count()..).map(|row| RowPointer {
            list: kind.name(),
            row,
        });
        if let Some(removal) = kind.removal() {
            for (id, at) in self.lines_of(kind).zip(pointers) {
                draft.remove(removal, at, &Value::Text(id.into()), &Value::Absent)?;
            }
            return Ok(());
        }
        let pairs = match kind {
            SheetKind::CloseShifts => &self.closed_shifts,
            SheetKind::CloseRooms => &self.closed_rooms,
            _ => return Ok(()),
        };
        let mut closures = Vec::from_iter(self.lines_of(kind).map(|it| center_and_part(it, draft)));
        closures.extend(pairs.iter().map(|(center, part)| (&**center, &**part)));
        for ((center, part), at) in closures.into_iter().zip(pointers) {
            close(kind, at, center, part, draft)?;
        }
        Ok(())
    }

    /// The students whom these and the `lists` take out.
    pub(super) fn students(&self, lists: &[ListTables]) -> foldhash::HashSet<String> {
        let kind = SheetKind::RemoveStudents;
        let mut ids = foldhash::HashSet::default();
        for table in lists
            .iter()
            .flat_map(|it| &it.tables)
            .filter(|it| it.kind == kind)
        {
            table.scan(|row| ids.extend(row.id(table.id).map(|id| canonical(&id).into_owned())));
        }
        ids.extend(self.lines_of(kind).map(|id| canonical(id).into_owned()));
        ids
    }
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
