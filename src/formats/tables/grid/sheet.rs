//! A grid of cells, held as CSV text whatever file it came from.

use super::cell;
use super::row::{Flaw, SheetRow};
use crate::draft::{CellAddress, FaultCode};
use crate::formats::text::Limited;
use crate::support::wording::quoted;

const MAX_ROW_BYTES: usize = 4 << 20;
const BUFFER_BYTES: usize = 1 << 16;
const LETTERS: usize = 26;
/// All that Excel holds.
pub const MAX_COLUMNS: usize = 16_384;
/// A sample of a sheet has at most this many rows, and about this many bytes.
const SAMPLE_ROWS: usize = 100;
const SAMPLE_BYTES: usize = 1 << 18;

/// A text file, or one sheet of a workbook.
pub struct Sheet {
    /// What its file was given as, such as `workbook` or `students`.
    pub part: String,
    pub file: String,
    /// `None` for a text file.
    pub name: Option<String>,
    pub is_hidden: bool,
    /// Whether no cell has anything in it.
    pub is_empty: bool,
    /// A number as one of the workbook's formats for ids shows it, where the cells do not.
    pub id_format: Option<String>,
    pub text: String,
    /// `None` where the header has to show it.
    pub separator: Option<u8>,
}

impl Sheet {
    pub fn rows(&self, separator: u8) -> RowCursor<'_> {
        let text = self.text.as_bytes();
        let source = Limited {
            source: text,
            left: 0,
        };
        let reader = csv::ReaderBuilder::new()
            .delimiter(separator)
            .has_headers(false)
            .flexible(true)
            .buffer_capacity(BUFFER_BYTES)
            .from_reader(source);
        RowCursor {
            text,
            separator,
            reader,
            row: SheetRow::default(),
        }
    }

    /// Its first rows that are not empty, as far as they can be read.
    pub fn top_rows(&self, separator: u8) -> Vec<SheetRow> {
        self.rows(separator).next_rows()
    }

    /// A copy that ends with the first row that passes `bytes`.
    pub fn start(&self, bytes: usize) -> Self {
        let mut rows = self.rows(self.separator.unwrap_or(b','));
        while rows.bytes_read() < bytes && matches!(rows.advance(), Ok(Some(_))) {}
        let end = self.text.floor_char_boundary(rows.bytes_read().max(bytes));
        Self {
            part: self.part.clone(),
            file: self.file.clone(),
            name: self.name.clone(),
            id_format: self.id_format.clone(),
            text: self.text[..end].to_owned(),
            ..*self
        }
    }

    /// Its name, or else that of its file.
    pub fn title(&self) -> String {
        quoted(self.name.as_ref().unwrap_or(&self.file))
    }

    pub fn is_text_file(&self) -> bool {
        self.name.is_none()
    }

    pub fn lacks_rows(&self) -> bool {
        let mut rows = self.rows(self.separator.unwrap_or(b','));
        matches!(rows.advance(), Ok(None))
    }

    pub fn address(&self) -> CellAddress {
        CellAddress {
            file: Some(self.file.clone()),
            sheet: self.name.clone(),
            ..CellAddress::default()
        }
    }
}

/// `A` for 0, `AA` for 26.
pub fn column_letters(column: usize) -> String {
    let mut letters = String::new();
    if column >= LETTERS {
        letters = column_letters(column / LETTERS - 1);
    }
    letters.push(char::from(b'A' + (column % LETTERS) as u8));
    letters
}

/// The column with these letters.
pub fn column_at(letters: &str) -> Option<usize> {
    let mut number = 0;
    for letter in letters.to_ascii_uppercase().bytes() {
        if !letter.is_ascii_uppercase() || number > MAX_COLUMNS {
            return None;
        }
        number = number * LETTERS + usize::from(letter - b'A') + 1;
    }
    number.checked_sub(1).filter(|&at| at < MAX_COLUMNS)
}

/// Goes down a sheet, with one buffer for all its rows.
pub struct RowCursor<'s> {
    text: &'s [u8],
    separator: u8,
    /// Its source ends early where one row would take more than its share of memory.
    reader: csv::Reader<Limited<&'s [u8]>>,
    row: SheetRow,
}

impl RowCursor<'_> {
    pub fn bytes_read(&self) -> usize {
        self.reader.position().byte() as usize
    }

    /// The number of the row that was read last, be it broken or not.
    pub fn row_number(&self) -> u32 {
        self.row.number
    }

    /// A sample of the rows from here on.
    pub fn next_rows(&mut self) -> Vec<SheetRow> {
        let end = self.bytes_read() + SAMPLE_BYTES;
        let mut rows = Vec::new();
        while rows.len() < SAMPLE_ROWS
            && self.bytes_read() < end
            && let Ok(Some(row)) = self.advance()
        {
            rows.push(row.clone());
        }
        rows
    }

    /// The next row that has a cell with something in it. No row can be trusted after an error.
    pub fn advance(&mut self) -> Result<Option<&mut SheetRow>, Flaw> {
        loop {
            let start = self.count_empty_lines();
            self.row.number = self.row.number.saturating_add(1);
            let empty_bytes = start - self.bytes_read();
            self.reader.get_mut().left = MAX_ROW_BYTES.saturating_add(empty_bytes) as u64;
            let Ok(has_row) = self.reader.read_record(&mut self.row.cells) else {
                return Err(broken_row());
            };
            if !has_row {
                return Ok(None);
            }
            if self.has_stray_quote(start) {
                return Err(broken_row());
            }
            let is_filled = |raw: &str| !cell::clean(raw).is_empty();
            if self.row.cells.iter().any(is_filled) {
                return Ok(Some(&mut self.row));
            }
        }
    }

    /// The reader passes over empty lines, but a spreadsheet counts them. Returns where they end.
    #[inline]
    fn count_empty_lines(&mut self) -> usize {
        let mut at = self.bytes_read();
        while let Some(&byte @ (b'\r' | b'\n')) = self.text.get(at) {
            let is_second_half = byte == b'\n' && self.text[..at].ends_with(b"\r");
            if !is_second_half {
                self.row.number = self.row.number.saturating_add(1);
            }
            at += 1;
        }
        at
    }

    /// The reader forgives a stray quote, and then takes the rows below it for part of one cell.
    #[inline]
    fn has_stray_quote(&self, start: usize) -> bool {
        let cells = self.row.cells.as_slice().as_bytes();
        if memchr::memchr2(b'\n', b'\r', cells).is_none() {
            return false;
        }
        let written = self.text.get(start..self.bytes_read()).unwrap_or_default();
        !closes_its_quotes(written, self.separator)
    }
}

/// Whether each cell that opens with a quote is closed by one, and ends there.
fn closes_its_quotes(row: &[u8], separator: u8) -> bool {
    let cell_ends = [separator, b'\r', b'\n'];
    let mut is_quoted = false;
    let mut starts_cell = true;
    let mut bytes = row.iter().copied().peekable();
    while let Some(byte) = bytes.next() {
        if byte == b'"' {
            if !is_quoted {
                is_quoted = starts_cell;
            } else if bytes.peek() == Some(&b'"') {
                // A doubled quote is part of the cell.
                bytes.next();
            } else if bytes.peek().is_none_or(|next| cell_ends.contains(next)) {
                is_quoted = false;
            } else {
                return false;
            }
        }
        starts_cell = byte == separator;
    }
    !is_quoted
}

fn broken_row() -> Flaw {
    let message = "A quotation mark in this row is never closed, or the row is longer than 4 MiB. \
                   Remove the mark, or save the file from a spreadsheet.";
    Flaw::of_row(FaultCode::BrokenRow, message)
}
