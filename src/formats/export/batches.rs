//! The list by school and center.

use std::io::{self, Write};

use super::cell_value::CellValue;
use super::list::{Headers, ListFormat, caveat};
use super::sheets::{Book, Written};
use crate::outcome::{Origin, Outcome, Selection};
use crate::rules::BatchRow;

const SHEET: &str = "By school";

pub struct BatchList<'z> {
    rows: Vec<BatchRow<'z>>,
    /// For each row.
    remarks: Vec<String>,
    has_shifts: bool,
    caveat: Option<String>,
}

impl<'z> BatchList<'z> {
    pub fn new(outcome: &'z Outcome, selection: Selection, origin: Option<&Origin>) -> Self {
        let rows: Vec<BatchRow> = selection.batches(outcome).collect();
        Self {
            remarks: rows.iter().map(BatchRow::remarks).collect(),
            rows,
            has_shifts: outcome.zone.exam.has_shifts(),
            caveat: caveat(origin),
        }
    }

    pub fn write(&self, format: ListFormat, out: &mut (impl Write + Send)) -> io::Result<()> {
        self.headers().write(format, SHEET, self.cells(), out)
    }

    pub(super) fn write_sheet(&self, book: &mut Book) -> Written {
        self.headers().write_sheet(book, SHEET, self.cells())
    }

    fn headers(&self) -> Headers {
        let mut headers = Headers::new(&["school", "school_name", "center", "center_name"]);
        if self.has_shifts {
            headers.add(&["shift"]);
        }
        headers.add(&["students", "distance_km", "remarks"]);
        headers.add_caveat(self.caveat.as_deref());
        headers
    }

    fn cells(&self) -> impl Iterator<Item = Vec<CellValue<'_>>> {
        self.rows.iter().zip(&self.remarks).map(|(row, remarks)| {
            let mut cells = vec![
                CellValue::Text(row.school),
                CellValue::text_if_any(row.school_name),
                CellValue::Text(row.center),
                CellValue::text_if_any(row.center_name),
            ];
            cells.extend(row.shift.map(CellValue::Text));
            cells.extend([
                CellValue::count(row.students),
                row.distance_km
                    .map_or(CellValue::Empty, |it| CellValue::Number(it.0)),
                CellValue::text_if_any(Some(remarks.as_str()).filter(|it| !it.is_empty())),
            ]);
            cells.extend(self.caveat.as_deref().map(CellValue::Text));
            cells
        })
    }
}
