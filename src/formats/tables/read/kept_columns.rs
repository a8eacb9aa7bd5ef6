//! The columns of one table that `keep` names.

use std::cell::Cell;

use foldhash::{HashMap, HashSet};

use super::planned::PlannedTable;
use crate::draft::{Draft, FaultCode, MAX_OWN_CELL_BYTES, Value};
use crate::formats::tables::{Field, Findings, Flaw, SheetKind, SheetRow, cell};
use crate::support::wording::{counted, quoted};
use crate::zone::Owner;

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

/// The draft's place for the column with this header, if `keep` names it or the plan keeps it.
pub fn kept_place(
    owner: Owner,
    header: &str,
    is_planned: bool,
    draft: &mut Draft,
) -> Option<usize> {
    let asked = draft
        .keeps_columns()
        .then(|| draft.own_column(owner, header));
    if asked.flatten().is_some() || !is_planned {
        return asked.flatten();
    }
    draft.keep(&Value::Text(
        format!("{}:{header}", <&str>::from(owner)).into(),
    ));
    draft.own_column(owner, header)
}

impl KeptColumns {
    pub fn of(table: &PlannedTable, owner: Owner, draft: &mut Draft) -> Self {
        let mut columns = Vec::new();
        for (in_table, header) in table.headers.iter().enumerate() {
            let field = table.read_as(in_table).and_then(|entry| entry.field);
            let is_center_s = matches!(field, Some(Field::Name | Field::Center));
            // The draft hears of the others too, to suggest one for a header that is misspelt.
            if !(header.is_empty() || is_center_s || table.kind == SheetKind::Rooms)
                && let Some(in_draft) = kept_place(owner, header, table.is_kept(in_table), draft)
            {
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
    pub fn leave_out_what_differs(&mut self, table: &PlannedTable, findings: &mut Findings) {
        for column in &mut self.columns {
            let mut first_cells: HashMap<String, String> = HashMap::default();
            table.scan(|row| {
                let cell = row.legible(column.in_table);
                if let Ok(center) = row.id(table.id)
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
                    table.sheet.title(),
                    quoted(table.header(column.in_table)),
                    counted(column.left_out.len() as u64, "center")
                );
                findings.assume(message);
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
    pub fn warn(&self, table: &PlannedTable, findings: &mut Findings) {
        for column in self.columns.iter().filter(|it| it.damaged.get() > 0) {
            let message = format!(
                "In {}, the kept column {} has {} with a formula's error or lost letters, such as \
                 ????. Mend them, and save the file as a workbook or as CSV UTF-8.",
                table.sheet.title(),
                quoted(table.header(column.in_table)),
                counted(column.damaged.get(), "cell")
            );
            findings.suspect(message);
        }
    }
}
