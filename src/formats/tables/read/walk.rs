//! The walk over a table's rows, with the checks that hold for every kind.

use super::planned::PlannedTable;
use super::totals;
use crate::draft::{FaultCode, Refusal, TableReading};
use crate::formats::tables::grid::MAX_COLUMNS;
use crate::formats::tables::{Combine, Field, Findings, Flaw, SheetRow};

/// Why a row was not read.
pub enum Stop {
    /// Reading goes on with the next row.
    Flaw(Flaw),
    /// All reading ends.
    Refusal(Refusal),
}

impl Stop {
    /// The flaw, for a caller that reports it and passes any refusal on.
    pub fn flaw(self) -> Result<Flaw, Refusal> {
        match self {
            Self::Flaw(flaw) => Ok(flaw),
            Self::Refusal(refusal) => Err(refusal),
        }
    }
}

impl From<Flaw> for Stop {
    fn from(flaw: Flaw) -> Self {
        Self::Flaw(flaw)
    }
}

impl From<Refusal> for Stop {
    fn from(refusal: Refusal) -> Self {
        Self::Refusal(refusal)
    }
}

/// Gives `read` each row below the header, and reports those that it or the walk finds flawed.
/// The user is told how the table was understood.
pub fn each_row(
    table: &PlannedTable,
    findings: &mut Findings,
    mut read: impl FnMut(&SheetRow) -> Result<(), Stop>,
) -> Result<(), Refusal> {
    let reading = walk(table, findings, &mut read)?;
    findings.readings.push(reading);
    Ok(())
}

/// [`each_row`], but it only returns how the table was understood.
pub fn walk(
    table: &PlannedTable,
    findings: &mut Findings,
    read: &mut dyn FnMut(&SheetRow) -> Result<(), Stop>,
) -> Result<TableReading, Refusal> {
    let mut sums = vec![0; table.derived.len()];
    let mut unheaded = UnheadedColumns::of(table);
    let mut rows = table.sheet.rows(table.frame.separator);
    let mut count = 0;
    loop {
        let row = match rows.advance() {
            Ok(Some(row)) => row,
            Ok(None) => break,
            Err(flaw) => {
                table.report_row(rows.row_number(), flaw, findings);
                break;
            }
        };
        if !table.is_in_body(row) {
            continue;
        }
        count += 1;
        table.last_row.set(row.number);
        if let Err(flaw) = unheaded
            .watch(table, row, findings)
            .and_then(|()| table.derive(row))
        {
            table.report_row(row.number, flaw, findings);
            continue;
        }
        for (sum, cell) in sums.iter_mut().zip(&row.derived) {
            *sum = cell.parse().unwrap_or(0u64).saturating_add(*sum);
        }
        let mut read_entry = || {
            if table.may_have_totals {
                totals::refuse_total(row, table.id)?;
                if count == 1 {
                    totals::refuse_column_numbers(row)?;
                }
            }
            read(row)
        };
        if let Err(stop) = read_entry() {
            table.report_row(row.number, totals::explained(row, stop.flaw()?), findings);
        }
    }
    let mut reading = table.reading(count, &unheaded.filled);
    reading.totals = sums_in_words(table, &sums);
    Ok(reading)
}

/// What the columns that were added or multiplied come to.
fn sums_in_words(table: &PlannedTable, sums: &[u64]) -> Option<String> {
    let mut sentences = Vec::new();
    for (derived, sum) in table.derived.iter().zip(sums) {
        let how = match derived.combine {
            Some(Combine::Add) => "added",
            Some(Combine::Multiply) => "multiplied",
            Some(Combine::Join) | None => continue,
        };
        let columns = table.listed(&Vec::from_iter(derived.columns()));
        sentences.push(format!("{columns} were {how}, which gives {sum} in all."));
    }
    (!sentences.is_empty()).then(|| sentences.join(" "))
}

/// The columns with no header, by whether a row has had something in them so far.
struct UnheadedColumns {
    empty: Vec<usize>,
    filled: Vec<usize>,
}

impl UnheadedColumns {
    fn of(table: &PlannedTable) -> Self {
        Self {
            empty: Vec::from_iter((0..table.headers.len()).filter(|&at| table.is_unheaded(at))),
            filled: Vec::new(),
        }
    }

    /// Notes the columns that this row is the first to fill. After an error it cannot be read.
    #[inline]
    fn watch(
        &mut self,
        table: &PlannedTable,
        row: &SheetRow,
        findings: &mut Findings,
    ) -> Result<(), Flaw> {
        let known = self.filled.len();
        let is_filled = |at: &mut usize| *at < row.width() && row.is_filled(*at);
        self.filled.extend(self.empty.extract_if(.., is_filled));

        let mut beyond_header = table.headers.len()..row.width();
        if let Some(beyond) = beyond_header.find(|&at| row.is_filled(at)) {
            // In a text file that is a separator too many, which has pushed every later cell aside.
            if table.sheet.is_text_file() {
                let message = "The row has more cells than the header. Put a cell that holds the \
                               separator in quotation marks, or give the column a header.";
                return Err(Flaw::at(beyond, FaultCode::BrokenRow, message));
            }
            if self.filled.len() < MAX_COLUMNS && !self.filled.contains(&beyond) {
                self.filled.push(beyond);
            }
        }

        for &column in &self.filled[known..] {
            if may_continue_a_field(table, column) {
                let message =
                    "This column has no header, and may be part of the one before it. Give it one.";
                let flaw = Flaw::at(column, FaultCode::AmbiguousColumn, message);
                table.report_row(row.number, flaw, findings);
            }
        }
        Ok(())
    }
}

/// Whether the last column with a header before this one can have spilt into it.
fn may_continue_a_field(table: &PlannedTable, column: usize) -> bool {
    let Some(before) = table.headers.get(..column) else {
        return false;
    };
    let last_headed = before.iter().rposition(|header| !header.is_empty());
    let field = last_headed.and_then(|at| table.read_as(at)?.field);
    field.is_some_and(Field::can_spill)
}
