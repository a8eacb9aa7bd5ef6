//! Takes each sheet's cells from calamine, which streams XLSX and loads the other formats whole.

use std::collections::VecDeque;
use std::io::Cursor;

use calamine::{
    Data, DataRef, Ods, OdsError, Range, Reader, SheetType, SheetVisible, Xls, XlsError, Xlsx,
    XlsxError,
};

use super::answer::{MAX_SHEETS, WorkbookAnswer, WorkbookError, WorkbookSheet, damaged};
use super::csv_text::{CellIndex, CsvText};
use super::id_format::IdFormat;
use super::properties::{WorkbookFormat, WorkbookProperties};
use super::values::{NO_PADDING, shown, shown_with_format};
use crate::formats::tables::grid::marks;

type InMemory<'b> = Cursor<&'b [u8]>;

/// Reads a workbook in this process, which it can make run out of memory.
pub fn read_sheets(bytes: &[u8], max_bytes: u64) -> WorkbookAnswer {
    let properties = WorkbookProperties::of(bytes, max_bytes)?;
    let source = Cursor::new(bytes);
    match properties.format {
        WorkbookFormat::Xlsx => {
            let book = Xlsx::new(source).map_err(|error| match error {
                XlsxError::Password => WorkbookError::Locked,
                _ => WorkbookError::Damaged,
            })?;
            each_sheet(book, &properties, max_bytes, stream_xlsx)
        }
        WorkbookFormat::Xls => {
            let book = Xls::new(source).map_err(|error| match error {
                XlsError::Password => WorkbookError::Locked,
                _ => WorkbookError::Damaged,
            })?;
            each_sheet(book, &properties, max_bytes, load_xls)
        }
        WorkbookFormat::Ods => {
            let book = Ods::new(source).map_err(|error| match error {
                OdsError::CellLimitExceeded { .. } => WorkbookError::TooLarge,
                OdsError::Password => WorkbookError::Locked,
                _ => WorkbookError::Damaged,
            })?;
            each_sheet(book, &properties, max_bytes, load)
        }
    }
}

/// Writes the cells of the sheet with this name.
type ReadSheet<Workbook> =
    fn(&mut Workbook, &str, &WorkbookProperties, &mut CsvText) -> Result<(), WorkbookError>;

fn each_sheet<'b, Workbook: Reader<InMemory<'b>>>(
    mut book: Workbook,
    properties: &WorkbookProperties,
    max_bytes: u64,
    read: ReadSheet<Workbook>,
) -> WorkbookAnswer {
    let listed = book.sheets_metadata().to_vec();
    if listed.len() > MAX_SHEETS {
        return Err(WorkbookError::TooManySheets);
    }
    let mut sheets = Vec::new();
    let mut bytes_left = max_bytes;
    for sheet in listed {
        if sheet.typ != SheetType::WorkSheet {
            continue;
        }
        let mut out = CsvText::new(bytes_left);
        read(&mut book, &sheet.name, properties, &mut out)?;
        let text = out.finish()?;
        bytes_left = bytes_left.saturating_sub(text.len() as u64);
        sheets.push(WorkbookSheet {
            name: sheet.name,
            is_hidden: sheet.visible != SheetVisible::Visible,
            // calamine does not give the merged ranges of ODS.
            hides_merges: properties.has_merges && properties.format == WorkbookFormat::Ods,
            id_format: properties.id_format.clone(),
            text,
        });
    }
    Ok(sheets)
}

fn stream_xlsx(
    book: &mut Xlsx<InMemory>,
    name: &str,
    properties: &WorkbookProperties,
    out: &mut CsvText,
) -> Result<(), WorkbookError> {
    if properties.has_merges {
        out.merge(book.merge_cells_by_sheet_name(name).map_err(damaged)?);
    }
    let mut formats = SheetFormats::read(book, name).map_err(damaged)?;
    let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        let at = CellIndex::from(cell.pos);
        let format = formats.take(at);
        let lacks_value = match cell.value {
            DataRef::Empty => true,
            DataRef::Float(0.0) => properties.wants_calculation,
            _ => false,
        };
        if cell.formula.is_some() && lacks_value {
            out.put(at, marks::NO_VALUE)?;
        } else if cell.formula.is_some() && cell.value == DataRef::Float(0.0) {
            out.put(at, &formula_zero())?;
        } else {
            out.put(at, &shown_with_format(&cell.value, format))?;
        }
    }
    Ok(())
}

fn formula_zero() -> String {
    format!("{}0", marks::FORMULA_ZERO)
}

/// The cells of one sheet whose format is one for ids.
struct SheetFormats {
    by_style: Vec<Option<IdFormat>>,
    /// In reading order.
    cells: VecDeque<StyledCell>,
}

struct StyledCell {
    at: CellIndex,
    style: usize,
}

impl SheetFormats {
    /// A pass of its own, since the reader gives a cell's style or its formula but not both.
    fn read(book: &mut Xlsx<InMemory>, name: &str) -> Result<Self, XlsxError> {
        let mut reader = book.worksheet_cells_reader(name)?;
        let by_style: Vec<_> = reader.styles().iter().map(id_format).collect();
        let mut cells = VecDeque::new();
        if by_style.iter().any(Option::is_some) {
            while let Some((cell, style)) = reader.next_cell_with_style_id()? {
                if by_style.get(style).is_some_and(Option::is_some) {
                    let at = cell.get_position().into();
                    cells.push_back(StyledCell { at, style });
                }
            }
        }
        Ok(Self { by_style, cells })
    }

    /// The format of the cell `at`. Cells must be asked for in reading order.
    #[inline]
    fn take(&mut self, at: CellIndex) -> Option<&IdFormat> {
        if self.cells.front()?.at != at {
            return None;
        }
        let cell = self.cells.pop_front()?;
        self.by_style[cell.style].as_ref()
    }
}

fn id_format(style: &calamine::Style) -> Option<IdFormat> {
    IdFormat::parse(&style.number_format.as_ref()?.format_code)
}

fn load_xls(
    book: &mut Xls<InMemory>,
    name: &str,
    properties: &WorkbookProperties,
    out: &mut CsvText,
) -> Result<(), WorkbookError> {
    out.merge(book.merge_cells_by_sheet_name(name).map_err(damaged)?);
    load(book, name, properties, out)
}

fn load<'b>(
    book: &mut impl Reader<InMemory<'b>>,
    name: &str,
    properties: &WorkbookProperties,
    out: &mut CsvText,
) -> Result<(), WorkbookError> {
    let values = book.worksheet_range(name).map_err(damaged)?;
    let formulas = book.worksheet_formula(name).map_err(damaged)?;
    let is_calculated = is_calculated(&values, &formulas);
    let has_formula = |at| formulas.get_value(at).is_some_and(|text| !text.is_empty());
    for at in used_area(&values, &formulas) {
        let value = values.get_value(at.into()).unwrap_or(&Data::Empty);
        let text = shown(value, properties.padding);
        if text.is_empty() && !is_calculated && has_formula(at.into()) {
            out.put(at, marks::NO_VALUE)?;
        } else if matches!(value, Data::Int(0) | Data::Float(0.0)) && has_formula(at.into()) {
            out.put(at, &formula_zero())?;
        } else {
            out.put(at, &text)?;
        }
    }
    Ok(())
}

/// In XLS and ODS, a formula that gives "" looks like one with no value. A sheet that has been
/// calculated shows it by its other formulas.
fn is_calculated(values: &Range<Data>, formulas: &Range<String>) -> bool {
    let (top, left) = formulas.start().unwrap_or_default();
    formulas.used_cells().any(|(row, column, _)| {
        let value = values.get_value((top + row as u32, left + column as u32));
        value.is_some_and(|value| !shown(value, NO_PADDING).is_empty())
    })
}

/// Each cell of the smallest rectangle that holds all values and formulas, in reading order.
fn used_area(values: &Range<Data>, formulas: &Range<String>) -> impl Iterator<Item = CellIndex> {
    let corners = [
        values.start(),
        values.end(),
        formulas.start(),
        formulas.end(),
    ];
    let (rows, columns): (Vec<u32>, Vec<u32>) = corners.into_iter().flatten().unzip();
    let span = |ends: &[u32]| {
        let first = ends.iter().copied().min().unwrap_or(0);
        let last = ends.iter().copied().max().unwrap_or(0);
        first..=last
    };
    span(&rows).flat_map(move |row| span(&columns).map(move |column| CellIndex { row, column }))
}
