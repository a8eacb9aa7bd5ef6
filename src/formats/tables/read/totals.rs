//! Rows that stand in a list and are not its entries.

use crate::draft::FaultCode;
use crate::formats::tables::{Flaw, SheetRow, words};

const TOTALS: &str = "total totals subtotal grandtotal कुल योग";
/// A cell this long is no total's label.
const MAX_LABEL_BYTES: usize = 200;
/// Fewer cells could count 1, 2 by chance.
const MIN_COLUMN_NUMBERS: usize = 3;

/// Whether a total is all that the cell speaks of.
pub fn is_total(text: &str) -> bool {
    mentions_total(text) && words::has_key(text, TOTALS)
}

/// `Pune Total`, `Total (3 centers)`.
#[inline]
fn mentions_total(text: &str) -> bool {
    if text.eq_ignore_ascii_case("sum") {
        return true;
    }
    // Splitting into words is too slow to do for each id.
    let mut stretches = text.as_bytes().windows("total".len());
    if text.is_ascii() && !stretches.any(|letters| letters.eq_ignore_ascii_case(b"total")) {
        return false;
    }
    text.len() < MAX_LABEL_BYTES && words::has_word(text, TOTALS)
}

pub fn total_row(column: usize) -> Flaw {
    let message = "This row reads as a total. Delete it; or if it is an entry, reword this cell.";
    Flaw::at(column, FaultCode::TotalRow, message)
}

/// Refuses a row whose id speaks of a total.
#[inline]
pub fn refuse_total(row: &SheetRow, id: usize) -> Result<(), Flaw> {
    if mentions_total(&row.shown(id)) {
        return Err(total_row(id));
    }
    Ok(())
}

/// A row that lacks a field is better explained by the word "Total" in it.
pub fn explained(row: &SheetRow, flaw: Flaw) -> Flaw {
    if flaw.code == FaultCode::MissingField
        && let Some(column) = row.cells.iter().position(mentions_total)
    {
        return total_row(column);
    }
    flaw
}

/// Official lists number their columns in a row below the header: 1, 2, 3.
pub fn refuse_column_numbers(row: &SheetRow) -> Result<(), Flaw> {
    let mut numbered = 0;
    for column in (0..row.width()).filter(|&at| row.is_filled(at)) {
        numbered += 1;
        if row.shown(column).trim_matches(['(', ')', '-']).parse() != Ok(numbered) {
            return Ok(());
        }
    }
    if numbered < MIN_COLUMN_NUMBERS {
        return Ok(());
    }
    let message = "This row seems only to number the columns. Delete it; or if it is an entry, \
                   move it further down.";
    Err(Flaw::of_row(FaultCode::TotalRow, message))
}
