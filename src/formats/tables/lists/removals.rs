//! The students, centers and cities that a revision takes out.

use super::walk::each_row;
use crate::draft::{Draft, FaultCode, Refusal, RowPointer, Value};
use crate::formats::tables::columns::{Field, Table};
use crate::formats::tables::findings::Findings;
use crate::formats::tables::grid::{Flaw, cell};
use crate::formats::tables::kind::SheetKind;
use crate::formats::tables::origins::{ListTables, RowAddress};
use crate::zone::canonical;

pub fn read(
    list: &mut ListTables,
    draft: &mut Draft,
    findings: &mut Findings,
) -> Result<(), Refusal> {
    let Some(removal) = list.kind.removal() else {
        return Ok(());
    };
    for (table, index) in list.tables.iter_mut().zip(0..) {
        let Some(column) = table.require(Field::id_of(list.kind), "Id", findings) else {
            continue;
        };
        if let Some(flaw) = names_part_of_center(table, draft) {
            table.report_header(flaw, findings);
            continue;
        }
        let destinations = table.take(Field::SendTo, findings);
        each_row(table, findings, |row| {
            let id = Value::Text(row.id(column)?);
            let to = match destinations {
                Some(column) if !cell::is_placeholder(&row.shown(column)) => row.value(column)?,
                Some(_) | None => Value::Absent,
            };
            let pointer = list.entries.add(RowAddress::new(index, row));
            Ok(draft.remove(removal, pointer, &id, &to)?)
        })?;
    }
    Ok(())
}

/// A list of centers to close that has shifts or rooms beside them would close too much.
fn names_part_of_center(table: &Table, draft: &Draft) -> Option<Flaw> {
    if let Some(&shift) = table.surest(Field::Shift).first() {
        let message = "This list closes a center in every shift. To close single shifts, name it \
                       \"Close shifts\"; or else remove this column.";
        return Some(Flaw::at(shift, FaultCode::AmbiguousColumn, message));
    }
    let &room = table.surest(Field::Room).first()?;
    let message = "This list closes a center with all its rooms. To close single rooms, name it \
                   \"Close rooms\"; or else remove this column.";
    let has_rooms = draft.zone_before()?.has_rooms();
    has_rooms.then(|| Flaw::at(room, FaultCode::AmbiguousColumn, message))
}

/// Removes those of `named` that are of the list's kind, as if they stood below its rows.
pub fn read_named(
    list: &ListTables,
    named: &[(SheetKind, String)],
    draft: &mut Draft,
) -> Result<(), Refusal> {
    let Some(removal) = list.kind.removal() else {
        return Ok(());
    };
    let mut pointer = RowPointer {
        list: list.kind.name(),
        row: list.entries.count(),
    };
    for (kind, name) in named {
        if *kind == list.kind {
            draft.remove(removal, pointer, &Value::Text(name.into()), &Value::Absent)?;
            pointer.row += 1;
        }
    }
    Ok(())
}

/// The students whom the `lists` that have been read take out, and those among `named`.
pub fn students(lists: &[ListTables], named: &[(SheetKind, String)]) -> foldhash::HashSet<String> {
    let mut ids = foldhash::HashSet::default();
    let tables = lists.iter().flat_map(|list| &list.tables);
    for table in tables.filter(|table| table.kind == SheetKind::RemoveStudents) {
        if let Some(column) = table.column_read_as(|field| field == Field::Student) {
            table.scan(|row| ids.extend(row.id(column).map(|id| canonical(&id).into_owned())));
        }
    }
    for (kind, id) in named {
        if *kind == SheetKind::RemoveStudents {
            ids.insert(canonical(id).into_owned());
        }
    }
    ids
}
