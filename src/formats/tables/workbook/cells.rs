//! Each cell of a workbook as the text that its owner sees, or as a mark where there is none to trust.

use std::borrow::Cow;
use std::io::Cursor;

use calamine::{Data, DataRef, Ods, OdsError, Reader, SheetType, SheetVisible, Xls, XlsError, Xlsx, XlsxError};

use super::survey::{Format, Survey, survey};
use super::{Error, Grid};
use crate::formats::tables::cell;

type Bytes<'b> = Cursor<&'b [u8]>;
type Position = (u32, u32);

pub fn grids(bytes: &[u8], most_bytes: u64) -> Result<Vec<Grid>, Error> {
    let survey = survey(bytes, most_bytes)?;
    let why = |is_locked| if is_locked { Error::Locked } else { Error::Damaged };
    match survey.format {
        Format::Xlsx => {
            let book = Xlsx::new(Cursor::new(bytes)).map_err(|error| why(matches!(error, XlsxError::Password)))?;
            each_sheet(book, most_bytes, |book, name, out| streamed(book, name, &survey, out))
        }
        Format::Xls => {
            let book = Xls::new(Cursor::new(bytes)).map_err(|error| why(matches!(error, XlsError::Password)))?;
            each_sheet(book, most_bytes, |book, name, out| loaded(book, name, &survey, out))
        }
        Format::Ods => {
            let book = Ods::new(Cursor::new(bytes)).map_err(|error| match error {
                OdsError::CellLimitExceeded { .. } => Error::TooLarge,
                other => why(matches!(other, OdsError::Password)),
            })?;
            each_sheet(book, most_bytes, |book, name, out| loaded(book, name, &survey, out))
        }
    }
}

fn each_sheet<'b, Book: Reader<Bytes<'b>>>(
    mut book: Book,
    mut left: u64,
    read: impl Fn(&mut Book, &str, &mut Writer) -> Result<(), Error>,
) -> Result<Vec<Grid>, Error> {
    let sheets = book.sheets_metadata().to_vec();
    if sheets.len() > 200 {
        return Err(Error::TooManySheets);
    }
    let grid = |sheet: calamine::Sheet| {
        let mut out = Writer { text: String::new(), last: None, most_bytes: left };
        read(&mut book, &sheet.name, &mut out)?;
        left = left.saturating_sub(out.text.len() as u64);
        Ok(Grid { name: sheet.name, is_hidden: sheet.visible != SheetVisible::Visible, text: out.text })
    };
    sheets.into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet).map(grid).collect()
}

fn damaged<E>(_: E) -> Error {
    Error::Damaged
}

fn streamed(book: &mut Xlsx<Bytes>, name: &str, survey: &Survey, out: &mut Writer) -> Result<(), Error> {
    let mut padded = padded_cells(book, name).map_err(damaged)?.into_iter().peekable();
    let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
    while let Some(found) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        let width = padded.next_if(|(position, _)| *position == found.pos).map_or(0, |(_, width)| width);
        let text = match (&found.value, found.formula.is_some()) {
            (DataRef::Empty, true) => cell::NO_VALUE.into(),
            (DataRef::Float(0.0), true) if survey.wants_calculation => cell::NO_VALUE.into(),
            (DataRef::SharedString(text), _) => Cow::Borrowed(*text),
            (DataRef::String(text), _) => text.into(),
            (&DataRef::Float(value), _) if is_plain_whole(value) => format!("{:0width$}", value as u64).into(),
            (other, _) => shown(&other.clone().into(), 0).into_owned().into(),
        };
        out.put(found.pos, &text)?;
    }
    Ok(())
}

/// The cells with a format such as `000`, which shows 7 as 007, and its width.
fn padded_cells(book: &mut Xlsx<Bytes>, name: &str) -> Result<Vec<(Position, usize)>, XlsxError> {
    let mut cells = book.worksheet_cells_reader(name)?;
    let width = |style: &calamine::Style| {
        let code = &style.number_format.as_ref()?.format_code;
        ((2..=255).contains(&code.len()) && code.bytes().all(|byte| byte == b'0')).then_some(code.len())
    };
    let (widths, mut padded): (Vec<_>, Vec<_>) = (cells.styles().iter().map(width).collect(), Vec::new());
    if widths.iter().any(Option::is_some) {
        while let Some((found, style)) = cells.next_cell_with_style_id()? {
            padded.extend(widths.get(style).copied().flatten().map(|width| (found.get_position(), width)));
        }
    }
    Ok(padded)
}

fn loaded<'b>(book: &mut impl Reader<Bytes<'b>>, name: &str, survey: &Survey, out: &mut Writer) -> Result<(), Error> {
    let (values, formulas) =
        (book.worksheet_range(name).map_err(damaged)?, book.worksheet_formula(name).map_err(damaged)?);
    let corners = || [values.start(), values.end(), formulas.start(), formulas.end()].into_iter().flatten();
    let span =
        |part: fn(Position) -> u32| corners().map(part).min().unwrap_or(0)..=corners().map(part).max().unwrap_or(0);
    let columns = span(|(_, column)| column);
    for position in span(|(row, _)| row).flat_map(|row| columns.clone().map(move |column| (row, column))) {
        let has_formula = || formulas.get_value(position).is_some_and(|formula| !formula.is_empty());
        match values.get_value(position).unwrap_or(&Data::Empty) {
            Data::Empty if has_formula() => out.put(position, cell::NO_VALUE)?,
            value => out.put(position, &shown(value, survey.padding))?,
        }
    }
    Ok(())
}

/// Whether it is whole and sure to have all its digits. Spreadsheets keep 15, and turn the rest to zeros.
fn is_plain_whole(value: f64) -> bool {
    let has_16th_digit = value < 9e15 && value % 10.0 != 0.0;
    value.fract() == 0.0 && value >= 0.0 && (value < 1e15 || has_16th_digit)
}

fn shown(value: &Data, padding: usize) -> Cow<'_, str> {
    match *value {
        Data::Empty => "".into(),
        Data::String(ref text) => text.into(),
        Data::Bool(is_true) => if is_true { "TRUE" } else { "FALSE" }.into(),
        Data::Int(whole) => shown(&Data::Float(whole as f64), padding).into_owned().into(),
        Data::Float(value) if is_plain_whole(value) => match (value as u64).to_string() {
            digits if digits.len() < padding => (cell::MAYBE_PADDED.to_owned() + &digits).into(),
            digits => digits.into(),
        },
        Data::Float(value) if value >= 1e15 => format!("{value:E}").replace('E', "E+").into(),
        Data::Float(value) => value.to_string().into(),
        Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => cell::DATE.into(),
        Data::Error(_) => cell::ERROR.into(),
    }
}

/// Lays out cells that come in reading order, with gaps.
struct Writer {
    text: String,
    last: Option<Position>,
    most_bytes: u64,
}

impl Writer {
    fn put(&mut self, (row, column): Position, value: &str) -> Result<(), Error> {
        if value.is_empty() {
            return Ok(());
        }
        let (lines, commas) = match self.last.replace((row, column)) {
            None => (row, column),
            Some(last) if last >= (row, column) => return Err(Error::Damaged),
            Some(last) if last.0 == row => (0, column - last.1),
            Some(last) => (row - last.0, column),
        };
        if (self.text.len() + value.len()) as u64 + u64::from(lines) + u64::from(commas) > self.most_bytes {
            return Err(Error::TooLarge);
        }
        self.text.extend(std::iter::repeat_n('\n', lines as usize).chain(std::iter::repeat_n(',', commas as usize)));
        match value.contains(['"', ',', '\n', '\r']) {
            true => self.text.extend(["\"", &value.replace('"', "\"\""), "\""]),
            false => self.text.push_str(value),
        }
        Ok(())
    }
}
