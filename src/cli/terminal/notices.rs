//! What goes to standard error: how tables were read, warnings and errors.

use std::io::{self, Write};
use std::path::Path;

use crate::cli::trouble::Trouble;
use crate::draft::{Basis, CellAddress, ColumnReading, Refusal, TableReading};
use crate::support::wording::{code, counted, joined, printable, quoted};
use crate::zone::{ExtraSeats, ShiftSeats, Warning};

/// A matrix can have a column for each of a thousand cities.
const MAX_COLUMNS_ALIKE: usize = 8;
/// One long header does not push all the other lines apart.
const MAX_HEADER_WIDTH: usize = 30;

pub fn warnings(warnings: &[Warning], out: &mut impl Write) -> io::Result<()> {
    for warning in warnings {
        writeln!(out, "warning: {}", warning.message)?;
    }
    Ok(())
}

/// Says what each table and each of its columns was taken for.
pub fn tables(tables: &[TableReading], out: &mut impl Write) -> io::Result<()> {
    for table in tables {
        let place = in_words(&CellAddress {
            file: Some(table.file.clone()),
            sheet: table.sheet.clone(),
            ..CellAddress::default()
        });
        let header = match table.header_row {
            0 => "with no header".to_owned(),
            row => format!("under the header in row {row}"),
        };
        let rows = counted(table.rows, "row");
        writeln!(out, "{place}: {rows} of {} {header}", table.holds)?;
        columns(&table.columns, out)?;
        if let Some(totals) = &table.totals {
            writeln!(out, "  {totals}")?;
        }
    }
    Ok(())
}

fn columns(columns: &[ColumnReading], out: &mut impl Write) -> io::Result<()> {
    let widths = columns.iter().map(|column| column.header.chars().count());
    let width = widths.max().unwrap_or(0).min(MAX_HEADER_WIDTH);
    for alike in columns.chunk_by(|one, next| one.read_as == next.read_as) {
        for column in alike.iter().take(MAX_COLUMNS_ALIKE) {
            let letters = &column.column;
            let header = printable(&column.header);
            let is_guess = column.basis == Some(Basis::Cells);
            let doubt = if is_guess { ", by its cells" } else { "" };
            writeln!(
                out,
                "  {letters:<3} {header:<width$}  {}{doubt}",
                column.read_as
            )?;
        }
        let unshown = alike.len().saturating_sub(MAX_COLUMNS_ALIKE);
        if unshown > 0 {
            writeln!(out, "      and {unshown} more like these")?;
        }
    }
    Ok(())
}

/// As in `zone.xlsx, sheet "Students", row 3, column A ("Roll No")`.
fn in_words(cell: &CellAddress) -> String {
    let mut parts = Vec::new();
    if let Some(file) = &cell.file {
        parts.push(printable(file));
    }
    if let Some(sheet) = &cell.sheet {
        parts.push(format!("sheet {}", quoted(sheet)));
    }
    if let Some(row) = cell.row {
        parts.push(format!("row {row}"));
    }
    if let Some(column) = &cell.column {
        parts.push(match &cell.header {
            Some(header) => format!("column {column} ({})", quoted(header)),
            None => format!("column {column}"),
        });
    }
    parts.join(", ")
}

pub fn trouble(trouble: &Trouble, out: &mut impl Write) -> io::Result<()> {
    match trouble {
        Trouble::Refused(path, why) => refusal(path, why, out),
        Trouble::Failed(failure) => {
            writeln!(out, "error: [{}] {}", code(&failure.code), failure.message)?;
            seat_plan(&failure.extra_seats, out)
        }
        Trouble::Usage(message) | Trouble::System(message) => writeln!(out, "error: {message}"),
        Trouble::BrokenRules => Ok(()),
    }
}

/// The message names only the largest cities, and no shifts.
fn seat_plan(extra_seats: &[ExtraSeats], out: &mut impl Write) -> io::Result<()> {
    let Some(largest) = extra_seats.first() else {
        return Ok(());
    };
    writeln!(out, "Seats to add, as --add-seats does:")?;
    let width = largest.seats.to_string().len();
    for extra in extra_seats {
        write!(out, "  {:>width$}  {}", extra.seats, printable(&extra.city))?;
        let mut shifts = Vec::new();
        for ShiftSeats { shift, seats } in &extra.shifts {
            shifts.push(format!("{seats} in {}", quoted(shift)));
        }
        if !shifts.is_empty() {
            write!(out, ": {}", joined(shifts))?;
        }
        if !extra.facilities.is_empty() {
            let facilities = extra.facilities.iter().map(|it| quoted(it)).collect();
            write!(out, ", with {}", joined(facilities))?;
        }
        writeln!(out)?;
    }
    Ok(())
}

fn refusal(path: &Path, refusal: &Refusal, out: &mut impl Write) -> io::Result<()> {
    let path = path.display();
    let faults = match refusal {
        Refusal::Malformed(message) | Refusal::TooLarge(message) => {
            return writeln!(out, "error: {path}: {message}");
        }
        Refusal::Invalid(faults) => faults,
    };
    tables(&faults.tables, out)?;
    writeln!(out, "error: {path} has {}.", counted(faults.total, "fault"))?;
    for fault in &faults.shown {
        let place = if fault.cell.file.is_some() {
            in_words(&fault.cell)
        } else {
            printable(&fault.pointer)
        };
        writeln!(out, "  {place} [{}] {}", code(&fault.code), fault.message)?;
    }
    let unshown = faults.total - faults.shown.len() as u64;
    if unshown > 0 {
        writeln!(out, "  and {unshown} more.")?;
    }
    Ok(())
}
