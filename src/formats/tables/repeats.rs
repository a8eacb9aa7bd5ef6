//! The cure for an id that stands twice depends on what else the two rows say.

use super::columns::{Field, Table};
use super::grid::SheetRow;
use super::kind::SheetKind;
use super::origins::ListTables;
use crate::draft::{Fault, FaultCode};
use crate::support::wording::quoted;

/// Adds to the first such fault of each list. Each takes a pass over its table.
pub fn explain(faults: &mut [Fault], lists: &[ListTables]) {
    for list in lists.iter().filter(|list| list.kind.is_required()) {
        let pointer = format!("/{}", list.kind.name());
        let is_repeat = |fault: &&mut Fault| {
            fault.code == FaultCode::DuplicateId && fault.pointer.starts_with(&pointer)
        };
        if let Some(fault) = faults.iter_mut().find(is_repeat)
            && !list.tables.is_empty()
        {
            fault.message += &cures(fault, list);
        }
    }
    let mut repeats = faults
        .iter_mut()
        .filter(|it| it.code == FaultCode::DuplicateCity);
    if let Some(fault) = repeats.find(|fault| fault.cell.file.is_some()) {
        fault.message += " To have allot do that, pass --on-repeat first.";
    }
}

fn cures(fault: &Fault, list: &ListTables) -> String {
    let mut cures = by_difference(fault, list).unwrap_or_default();
    if list.kind == SheetKind::Students {
        let has_papers = |table: &Table| table.column_read_as(Field::holds_papers).is_some();
        if list.tables.iter().any(has_papers) {
            cures += " If it is one student, put all their papers in one row.";
        }
        cures += " If a student answered twice, pass --on-repeat latest, or first.";
    }
    cures
}

fn by_difference(fault: &Fault, list: &ListTables) -> Option<String> {
    let one = list.origin(&fault.pointer)?;
    let other = list.origin(fault.other_row.as_ref()?)?;
    if one.table != other.table {
        return None;
    }
    let table = &list.tables[one.table as usize];
    let column = telling_column(table, [one.row, other.row])?;
    let field = Field::id_of(list.kind);
    let id = table.column_read_as(|read_as| read_as == field)?;
    let mut cure = format!(
        " The two rows differ in {}. If that is part of the id, pass {}.",
        quoted(table.header(column)),
        table.flags(&[(column, field), (id, field)])
    );
    if list.kind == SheetKind::Centers {
        let flag = table.flags(&[(column, Field::Room)]);
        cure += &format!(" If they are its rooms, pass {flag}.");
    }
    Some(cure)
}

/// An unread column in which the rows differ. A section has fewer values than a name has.
fn telling_column(table: &Table, numbers: [u32; 2]) -> Option<usize> {
    let mut rows: Vec<SheetRow> = Vec::new();
    table.scan(|row| {
        if numbers.contains(&row.number) {
            rows.push(row.clone());
        }
    });
    let [one, other] = &rows[..] else {
        return None;
    };
    let mut columns = table.spare_columns();
    columns.retain(|&at| one.shown(at) != other.shown(at) && !table.holds_moments(at));
    columns
        .into_iter()
        .min_by_key(|&at| table.distinct_cells(at))
}
