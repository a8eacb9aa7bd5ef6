//! The way back from the draft's pointers, such as `/students/3/class`, to cells.

use super::planned::PlannedTable;
use super::walk::{Stop, each_row};
use crate::draft::{CellAddress, Fault, Refusal, RowPointer};
use crate::formats::tables::{Field, Findings, SheetKind, SheetRow};
use crate::support::wording::quoted;

/// A row of one of a list's tables.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct RowAddress {
    pub table: u32,
    pub row: u32,
}

impl RowAddress {
    #[inline]
    pub fn new(table: u32, row: &SheetRow) -> Self {
        let row = row.number;
        Self { table, row }
    }
}

/// The row behind each entry of one list, in the order in which the draft got them.
pub struct EntryRows {
    list: &'static str,
    rows: Vec<RowAddress>,
}

impl EntryRows {
    pub fn count(&self) -> usize {
        self.rows.len()
    }

    /// Notes the row of the next entry, and returns that entry's pointer.
    #[inline]
    pub fn add(&mut self, address: RowAddress) -> RowPointer {
        let row = self.rows.len();
        self.rows.push(address);
        let list = self.list;
        RowPointer { list, row }
    }
}

/// Gives the pointers of the entries that one row makes.
pub struct Pointers<'e> {
    entries: &'e mut EntryRows,
    pub address: RowAddress,
}

impl Pointers<'_> {
    pub fn next(&mut self) -> RowPointer {
        self.entries.add(self.address)
    }
}

/// The tables that hold one list.
pub struct ListTables<'s> {
    pub kind: SheetKind,
    pub tables: Vec<PlannedTable<'s>>,
    pub entries: EntryRows,
}

impl<'s> ListTables<'s> {
    pub fn new(kind: SheetKind, tables: Vec<PlannedTable<'s>>) -> Self {
        let entries = EntryRows {
            list: kind.name(),
            rows: Vec::new(),
        };
        Self {
            kind,
            tables,
            entries,
        }
    }

    /// Gives `read` each row of each table.
    pub fn each_row(
        &mut self,
        findings: &mut Findings,
        mut read: impl FnMut(&PlannedTable, &SheetRow, &mut Pointers) -> Result<(), Stop>,
    ) -> Result<(), Refusal> {
        for (table, index) in self.tables.iter().zip(0..) {
            each_row(table, findings, |row| {
                let (entries, address) = (&mut self.entries, RowAddress::new(index, row));
                read(table, row, &mut Pointers { entries, address })
            })?;
        }
        Ok(())
    }

    /// The row of `/students/3`, or of any of its fields.
    pub fn origin(&self, pointer: &str) -> Option<RowAddress> {
        let entry = pointer.split('/').nth(2)?.parse::<usize>().ok()?;
        self.entries.rows.get(entry).copied()
    }

    /// The sheet of `/students`, the id of `/students/3`, and the class of `/students/3/class`.
    fn address(&self, pointer: &str) -> Option<CellAddress> {
        let mut steps = pointer.strip_prefix('/')?.split('/');
        if steps.next()? != self.kind.name() {
            return None;
        }
        if steps.next().is_none() {
            return Some(self.tables.first()?.sheet.address());
        }
        let origin = self.origin(pointer)?;
        let table = &self.tables[origin.table as usize];
        let key = steps.next().unwrap_or("id");
        let column = table.column_where(|field| match key {
            "id" if self.kind == SheetKind::Rooms => field == Field::Room,
            "id" => field == Field::id_of(self.kind),
            "preferences" => matches!(field, Field::Choice(1) | Field::Choices | Field::City),
            "capacity" => field.is_count() && field != Field::RoomCount,
            "latitude" | "longitude" if field == Field::Position => true,
            "needs" => matches!(field, Field::Needs | Field::NeedsFacility),
            "to" => field == Field::SendTo,
            "standing" => field.is_standing(),
            "papers" => field.holds_papers(),
            name => field.to_string() == name,
        });
        Some(table.address(origin.row, column))
    }
}

fn address(pointer: &str, lists: &[ListTables]) -> Option<CellAddress> {
    lists.iter().find_map(|list| list.address(pointer))
}

/// Tells a fault that the draft found by its cell, and likewise any other row that it names.
pub fn locate(fault: &mut Fault, lists: &[ListTables]) {
    if fault.cell.file.is_none() {
        fault.cell = address(&fault.pointer, lists).unwrap_or_default();
    }
    if let Some(pointer) = &fault.other_row
        && let Some(other) = address(pointer, lists)
        && let Some(words) = row_in_words(&other, &fault.cell)
        // An id that is quoted before the pointer could look like it.
        && let Some((before, after)) = fault.message.rsplit_once(pointer)
    {
        fault.message = format!("{before}{words}{after}");
    }
}

/// `row 5`, or `row 5 of "Students 2"` where that is not the sheet of `seen_from`.
fn row_in_words(cell: &CellAddress, seen_from: &CellAddress) -> Option<String> {
    let row = cell.row?;
    if cell.file == seen_from.file && cell.sheet == seen_from.sheet {
        return Some(format!("row {row}"));
    }
    let name = cell.sheet.as_ref().or(cell.file.as_ref())?;
    Some(format!("row {row} of {}", quoted(name)))
}
