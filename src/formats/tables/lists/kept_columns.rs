//! The columns of one table that `keep` names.

use std::cell::Cell;

use foldhash::{HashMap, HashSet};

use crate::draft::{Draft, FaultCode, MAX_OWN_CELL_BYTES, Owner};
use crate::formats::tables::columns::{Field, Table};
use crate::formats::tables::findings::Findings;
use crate::formats::tables::grid::{Flaw, SheetRow, cell};
use crate::formats::tables::kind::SheetKind;
use crate::support::wording::{counted, quoted};
use crate::zone::WarningCode;

pub struct KeptColumns {
    owner: Owner,
    columns: Vec<KeptColumn>,
}

struct KeptColumn {
    in_table: usize,
    in_draft: usize,
    /// How many of its cells show that something was lost.
    damaged: Cell<u64>,
    /// The centers whose rooms do not agree in it.
    left_out: HashSet<String>,
}

impl KeptColumns {
    /// For when the fields' columns have been taken.
    pub fn find(table: &mut Table, owner: Owner, draft: &mut Draft) -> Self {
        let mut columns = Vec::new();
        for (in_table, column) in table.columns.iter_mut().enumerate() {
            // "Name" is meant for the students. A center has its name in every list already.
            let is_center_name = matches!(column.read_as, Some(Field::Name | Field::Center));
            if !draft.keeps_columns()
                || !column.has_header()
                || is_center_name
                || table.kind == SheetKind::Rooms
            {
                continue;
            }
            if let Some(in_draft) = draft.own_column(owner, &column.header) {
                column.is_kept = true;
                columns.push(KeptColumn {
                    in_table,
                    in_draft,
                    damaged: Cell::new(0),
                    left_out: HashSet::default(),
                });
            }
        }
        Self { owner, columns }
    }

    /// For a table with a row for each room. A center has one cell in a kept column, so one room's
    /// would be printed on the admit cards of all the others.
    pub fn leave_out_what_differs(&mut self, table: &Table, id: &[usize], findings: &mut Findings) {
        for column in &mut self.columns {
            let mut first_cells: HashMap<String, String> = HashMap::default();
            table.scan(|row| {
                let cell = row.legible(column.in_table);
                if let Ok(center) = row.joined_id(id)
                    && !cell.is_empty()
                    && *first_cells
                        .entry(center.to_string())
                        .or_insert(cell.to_string())
                        != cell
                {
                    column.left_out.insert(center.into_owned());
                }
            });
            if !column.left_out.is_empty() {
                let message = format!(
                    "In {}, the kept column {} differs from room to room, so it was left empty for \
                     {}. Lists and admit cards name each student's own room.",
                    table.title(),
                    quoted(table.header(column.in_table)),
                    counted(column.left_out.len() as u64, "center")
                );
                findings.warn(WarningCode::Assumed, message);
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.columns.is_empty()
    }

    /// Gives the draft the row's cells, as a spreadsheet shows them.
    #[inline]
    pub fn read(&self, row: &SheetRow, id: &str, draft: &mut Draft) -> Result<(), Flaw> {
        if self.is_empty() {
            return Ok(());
        }
        let mut cells = Vec::new();
        for column in &self.columns {
            if column.left_out.contains(id) {
                continue;
            }
            let text = row.legible(column.in_table);
            if text.len() > MAX_OWN_CELL_BYTES {
                let message = format!(
                    "The cell is too long to be kept. Shorten it to {MAX_OWN_CELL_BYTES} bytes."
                );
                return Err(Flaw::at(column.in_table, FaultCode::WrongType, message));
            }
            if cell::damage(&text).is_some() || text == SheetRow::ERROR {
                column.damaged.update(|count| count + 1);
            }
            cells.push((column.in_draft, text));
        }
        draft.own_cells(self.owner, id, &cells);
        Ok(())
    }

    /// Such a cell changes no seat, but would be printed on an admit card.
    pub fn warn(&self, table: &Table, findings: &mut Findings) {
        for column in self.columns.iter().filter(|it| it.damaged.get() > 0) {
            let message = format!(
                "In {}, the kept column {} has {} with a formula's error or lost letters, such as \
                 ????. Mend them, and save the file as a workbook or as CSV UTF-8.",
                table.title(),
                quoted(table.header(column.in_table)),
                counted(column.damaged.get(), "cell")
            );
            findings.warn(WarningCode::Suspect, message);
        }
    }
}
