//! The columns of one table that `keep` names.

use std::cell::Cell;

use crate::draft::{Draft, FaultCode, MAX_OWN_CELL_BYTES, Owner};
use crate::formats::tables::columns::{Field, Table};
use crate::formats::tables::findings::Findings;
use crate::formats::tables::grid::{Flaw, SheetRow, cell};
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
}

impl KeptColumns {
    /// For when the fields' columns have been taken.
    pub fn find(table: &mut Table, owner: Owner, draft: &mut Draft) -> Self {
        let mut columns = Vec::new();
        for (in_table, column) in table.columns.iter_mut().enumerate() {
            // "Name" is meant for the students. A center has its name in every list already.
            let is_center_name = matches!(column.read_as, Some(Field::Name | Field::Center));
            if !draft.keeps_columns() || !column.has_header() || is_center_name {
                continue;
            }
            if let Some(in_draft) = draft.own_column(owner, &column.header) {
                column.is_kept = true;
                columns.push(KeptColumn {
                    in_table,
                    in_draft,
                    damaged: Cell::new(0),
                });
            }
        }
        Self { owner, columns }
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
