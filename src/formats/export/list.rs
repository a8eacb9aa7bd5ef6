//! A list whose columns depend on the zone, as CSV, TSV or a sheet.

use std::fmt::Write as _;
use std::io::{self, Write};

use csv::{Terminator, Writer, WriterBuilder};

use super::cell_value::CellValue;
use super::sheets::{self, Book, MAX_SHEET_ROWS, Written};
use crate::formats::tables::own_lists::{PUBLICATION_COLUMN, is_own_header, needs_guard};
use crate::outcome::{Origin, Publication};
use crate::zone::OwnCells;

/// Without it, Excel reads the file in the machine's code page.
const BYTE_ORDER_MARK: &str = "\u{feff}";

/// The forms that a list can take.
#[derive(Clone, Copy, PartialEq)]
pub enum ListFormat {
    Separated(u8),
    Workbook,
}

impl ListFormat {
    pub const CSV: Self = Self::Separated(b',');
}

/// The headers of a list, while they are being put together.
#[derive(Default)]
pub struct Headers {
    pub names: Vec<String>,
    /// Those that a workbook formats as text, so that an id keeps its zeros and digits.
    of_text: Vec<u16>,
}

const HEADERS_OF_IDS: [&str; 8] = [
    "student", "school", "center", "from", "to", "shift", "room", "paper",
];

impl Headers {
    pub fn new(names: &[&str]) -> Self {
        let mut headers = Self::default();
        headers.add(names);
        headers
    }

    pub fn add(&mut self, names: &[&str]) {
        for &name in names {
            self.push(name.to_owned(), HEADERS_OF_IDS.contains(&name));
        }
    }

    fn push(&mut self, name: String, is_text: bool) {
        if is_text {
            self.of_text.push(self.names.len() as u16);
        }
        self.names.push(name);
    }

    /// Adds the board's own, after all of allot's. One that is taken gets `prefix`, as
    /// `student_City` does.
    pub fn add_kept<'h>(&mut self, prefix: &str, kept: impl Iterator<Item = &'h str>) {
        for header in kept {
            let mut name = header.to_owned();
            while is_own_header(&name) || self.has(&name) {
                name = format!("{prefix}_{name}");
            }
            self.push(name, true);
        }
    }

    fn has(&self, name: &str) -> bool {
        let mut names = self.names.iter();
        names.any(|known| known.eq_ignore_ascii_case(&name.replace(' ', "_")) || known == name)
    }

    /// Adds the column of [`caveat`], if there is one.
    pub fn add_caveat(&mut self, caveat: Option<&str>) {
        if caveat.is_some() {
            self.add(&[PUBLICATION_COLUMN]);
        }
    }

    pub fn write_sheet<'c, Row: AsRef<[CellValue<'c>]>>(
        &self,
        book: &mut Book,
        name: &str,
        rows: impl IntoIterator<Item = Row>,
    ) -> Written {
        let names: Vec<&str> = self.names.iter().map(String::as_str).collect();
        book.list(name, &names, &self.of_text, rows)
    }

    /// Writes the list as a file of its own. `name` is that of its sheet.
    pub fn write<'c>(
        &self,
        format: ListFormat,
        name: &str,
        rows: impl Iterator<Item = Vec<CellValue<'c>>>,
        out: &mut (impl Write + Send),
    ) -> io::Result<()> {
        let ListFormat::Separated(separator) = format else {
            return sheets::write(out, MAX_SHEET_ROWS, |book| {
                self.write_sheet(book, name, rows)
            });
        };
        let mut text = SeparatedText::start(self, separator, out)?;
        for row in rows {
            text.row(&row)?;
        }
        text.finish()
    }
}

/// What each row of a list says where its job is not in force. A row may be copied out by itself.
pub fn caveat(origin: Option<&Origin>) -> Option<String> {
    origin?.caveat().map(Publication::label)
}

pub fn kept_cells(cells: OwnCells<'_>) -> impl Iterator<Item = CellValue<'_>> {
    cells.iter().map(|(_, cell)| match cell {
        "" => CellValue::Empty,
        text => CellValue::Text(text),
    })
}

/// CSV or TSV that Excel opens in any script, and without running anything.
pub struct SeparatedText<W: Write> {
    out: Writer<W>,
    /// Its memory serves every cell.
    field: String,
}

impl<W: Write> SeparatedText<W> {
    pub fn start(headers: &Headers, separator: u8, mut out: W) -> io::Result<Self> {
        out.write_all(BYTE_ORDER_MARK.as_bytes())?;
        let out = WriterBuilder::new()
            .delimiter(separator)
            .terminator(Terminator::CRLF)
            .from_writer(out);
        let field = String::new();
        let mut text = Self { out, field };
        let names = headers.names.iter().map(|name| CellValue::Text(name));
        text.row(&Vec::from_iter(names))?;
        Ok(text)
    }

    #[inline]
    pub fn row(&mut self, cells: &[CellValue]) -> io::Result<()> {
        for &cell in cells {
            spell(cell, &mut self.field);
            self.out.write_field(&self.field)?;
        }
        let no_more_fields: [&str; 0] = [];
        Ok(self.out.write_record(no_more_fields)?)
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// Replaces the text of `field`.
#[inline]
fn spell(cell: CellValue, field: &mut String) {
    field.clear();
    match cell {
        CellValue::Empty => {}
        CellValue::Text(text) => {
            if needs_guard(text) {
                field.push('\'');
            }
            field.push_str(text);
        }
        CellValue::Number(number) if number.fract() == 0.0 => {
            field.push_str(itoa::Buffer::new().format(number as u64));
        }
        CellValue::Number(number) | CellValue::Share(number) => _ = write!(field, "{number}"),
        CellValue::Standing(standing) => _ = write!(field, "{standing}"),
    }
}
