//! Lists as the sheets of a workbook, ready to read, filter and print.

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use rust_xlsxwriter::{Color, Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError};

use super::cell_value::CellValue;
use crate::zone::Standing;

/// All that a sheet of Excel's holds, less the header.
pub const MAX_SHEET_ROWS: usize = 1_048_575;
/// Columns are fitted to this many rows.
const SAMPLED_ROWS: usize = 1000;

// Widths are in characters.
/// For a column with nothing in it yet, as in the template.
const BLANK_WIDTH: usize = 14;
/// Excel shows no more digits than about this.
const MAX_NUMBER_WIDTH: usize = 16;
const CELL_PADDING: usize = 2;
/// A header shares its cell with the filter's button.
const HEADER_PADDING: usize = 6;
const MAX_COLUMN_WIDTH: usize = 100;
/// A wider list is printed on its side.
const MAX_PORTRAIT_WIDTH: usize = 85;

const HEADER_COLOR: Color = Color::RGB(0xE8_EDF4);
/// Excel's number for this size of page.
const A4: u8 = 9;
/// The sheet's name at the left, and "Page 1 of 3" at the right.
const FOOTER: &str = "&L&A&RPage &P of &N";

pub type Written = Result<(), XlsxError>;

/// A workbook while it is being filled.
pub struct Book {
    workbook: Workbook,
    styles: Styles,
    max_sheet_rows: usize,
    /// Printed at the top of each page.
    pub title: String,
}

struct Styles {
    header: Format,
    text: Format,
    /// Centered, so that a number never touches the text in the next column.
    number: Format,
    share: Format,
}

impl Styles {
    fn new() -> Self {
        let centered = Format::new().set_align(FormatAlign::Center);
        Self {
            header: Format::new()
                .set_bold()
                .set_background_color(HEADER_COLOR)
                .set_border_bottom(FormatBorder::Thin)
                .set_align(FormatAlign::Left),
            text: Format::new().set_num_format("@"),
            share: centered.clone().set_num_format("0.0%"),
            number: centered,
        }
    }
}

/// Has `fill` build a workbook whose rows wait in temporary files, not in memory, and writes it.
pub fn write(
    out: &mut (dyn Write + Send),
    max_sheet_rows: usize,
    fill: impl FnOnce(&mut Book) -> Written,
) -> io::Result<()> {
    let mut book = Book {
        workbook: Workbook::new(),
        styles: Styles::new(),
        max_sheet_rows,
        title: String::new(),
    };
    // The writer panics where its temporary files cannot be written.
    let written = catch_unwind(AssertUnwindSafe(|| {
        book.workbook.set_tempdir(writable_folder())?;
        fill(&mut book)?;
        book.workbook.save_to_writer(out)
    }));
    match written {
        Ok(Ok(())) => Ok(()),
        Ok(Err(XlsxError::IoError(error))) => Err(error),
        Ok(Err(error)) => Err(io::Error::other(error)),
        Err(_) => Err(io::Error::other(
            "the temporary folder (TMPDIR) has no room for the workbook",
        )),
    }
}

/// Under a read-only root, the working folder is often a volume, and shared memory is writable.
fn writable_folder() -> PathBuf {
    let folders = [std::env::temp_dir(), ".".into(), "/dev/shm".into()];
    let mut writable = folders.into_iter();
    let found = writable.find(|folder| tempfile::tempfile_in(folder).is_ok());
    found.unwrap_or_else(std::env::temp_dir)
}

impl Book {
    /// Adds a sheet. A list that is too long for it goes on in `name 2`. What is typed into one of
    /// `text_columns` stays text.
    pub fn list<'c, Row: AsRef<[CellValue<'c>]>>(
        &mut self,
        name: &str,
        headers: &[&str],
        text_columns: &[u16],
        rows: impl IntoIterator<Item = Row>,
    ) -> Written {
        let mut rows = rows.into_iter().fuse();
        let sample: Vec<Row> = rows.by_ref().take(SAMPLED_ROWS).collect();
        let mut columns = Vec::new();
        for (at, header) in headers.iter().enumerate() {
            let cells = sample.iter().filter_map(|row| row.as_ref().get(at));
            let cells: Vec<CellValue> = cells.copied().collect();
            columns.push(FittedColumn::new(header, &cells, &self.styles));
        }

        let mut rows = sample.into_iter().chain(rows).peekable();
        for part in 1.. {
            let sheet = self.workbook.add_worksheet_with_constant_memory()?;
            sheet.set_name(sheet_name(name, part))?;
            write_headers(sheet, &columns)?;
            for &column in text_columns {
                sheet.set_column_format(column, &self.styles.text)?;
            }
            let mut last_row = 0;
            for row in rows.by_ref().take(self.max_sheet_rows) {
                last_row += 1;
                write_row(sheet, last_row, row.as_ref(), &self.styles)?;
            }
            sheet.set_freeze_panes(1, 0)?;
            sheet.autofilter(0, 0, last_row, columns.len() as u16 - 1)?;
            set_up_printing(sheet, &columns, &self.title)?;
            if rows.peek().is_none() {
                break;
            }
        }
        Ok(())
    }
}

struct FittedColumn {
    header: String,
    header_style: Format,
    width: usize,
}

impl FittedColumn {
    fn new(header: &str, sample: &[CellValue], styles: &Styles) -> Self {
        let widest = sample.iter().map(width).max().unwrap_or(BLANK_WIDTH);
        let is_figure = |cell: &_| matches!(cell, CellValue::Number(_) | CellValue::Share(_));
        let mut header_style = styles.header.clone();
        if sample.iter().any(is_figure) {
            header_style = header_style.set_align(FormatAlign::Center);
        }
        Self {
            header: in_words(header),
            header_style,
            width: (widest + CELL_PADDING)
                .max(header.chars().count() + HEADER_PADDING)
                .min(MAX_COLUMN_WIDTH),
        }
    }
}

fn width(cell: &CellValue) -> usize {
    match cell {
        CellValue::Text(text) => text.chars().count(),
        CellValue::Number(number) => number.to_string().len().min(MAX_NUMBER_WIDTH),
        CellValue::Standing(standing) => standing.to_string().len(),
        CellValue::Empty | CellValue::Share(_) => 0,
    }
}

/// `center_name` as `Center name`.
fn in_words(name: &str) -> String {
    let mut words = name.replace('_', " ");
    if let Some(first_letter) = words.get_mut(..1) {
        first_letter.make_ascii_uppercase();
    }
    words
}

fn sheet_name(list: &str, part: u32) -> String {
    if part == 1 {
        list.to_owned()
    } else {
        format!("{list} {part}")
    }
}

fn write_headers(sheet: &mut Worksheet, columns: &[FittedColumn]) -> Written {
    for (column, at) in columns.iter().zip(0..) {
        sheet.set_column_width(at, column.width as f64)?;
        sheet.write_string_with_format(0, at, &column.header, &column.header_style)?;
    }
    Ok(())
}

fn write_row(sheet: &mut Worksheet, row: u32, cells: &[CellValue], styles: &Styles) -> Written {
    for (cell, column) in cells.iter().zip(0..) {
        match *cell {
            CellValue::Empty => continue,
            CellValue::Text(text) => sheet.write_string(row, column, text)?,
            CellValue::Number(number) => {
                sheet.write_number_with_format(row, column, number, &styles.number)?
            }
            CellValue::Standing(Standing::Score(score)) => {
                sheet.write_number(row, column, score)?
            }
            CellValue::Standing(time) => sheet.write_string(row, column, time.to_string())?,
            CellValue::Share(share) => {
                sheet.write_number_with_format(row, column, share, &styles.share)?
            }
        };
    }
    Ok(())
}

/// One page wide and as long as it takes, with the headers on each page.
fn set_up_printing(sheet: &mut Worksheet, columns: &[FittedColumn], title: &str) -> Written {
    sheet.set_repeat_rows(0, 0)?;
    sheet.set_paper_size(A4);
    sheet.set_print_fit_to_pages(1, 0);
    sheet.set_footer(FOOTER);
    let width: usize = columns.iter().map(|column| column.width).sum();
    if width > MAX_PORTRAIT_WIDTH {
        sheet.set_landscape();
    }
    if !title.is_empty() {
        // Centered and bold. A single & would start another such code.
        sheet.set_header(format!("&C&B {}", title.replace('&', "&&")));
    }
    Ok(())
}
