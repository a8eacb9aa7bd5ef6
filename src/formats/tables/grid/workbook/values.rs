//! A workbook's value as the text that its owner sees, or as a mark where there is none to trust.

use std::borrow::Cow;

use calamine::{Data, DataRef, ExcelDateTime};
use jiff::SignedDuration;

use super::id_format::IdFormat;
use crate::formats::tables::grid::marks;

/// Spreadsheets keep 15 digits of what is typed, and turn the rest to zeros.
const SIXTEEN_DIGITS: f64 = 1e15;
/// Below this, a float holds every whole number.
const MAX_EXACT_FLOAT: f64 = 9e15;
const SECONDS_A_DAY: f64 = 86_400.0;
/// For a workbook with no format that puts zeros in front of a number.
pub const NO_PADDING: usize = 0;

/// `padding` is the most digits to which any of the workbook's formats fills a number with zeros.
pub fn shown(value: &Data, padding: usize) -> Cow<'_, str> {
    match value {
        Data::Empty => "".into(),
        Data::String(text) => text.into(),
        Data::Bool(true) => "TRUE".into(),
        Data::Bool(false) => "FALSE".into(),
        Data::Int(whole) => number(*whole as f64, padding).into(),
        Data::Float(value) => number(*value, padding).into(),
        Data::DateTime(time) => date(time).into(),
        Data::DateTimeIso(text) | Data::DurationIso(text) => {
            format!("{}{text}", marks::DATE).into()
        }
        Data::Error(_) => marks::ERROR.into(),
    }
}

/// For XLSX, where each cell's own format is known.
#[inline]
pub fn shown_with_format<'v>(value: &'v DataRef, format: Option<&IdFormat>) -> Cow<'v, str> {
    if let Some(format) = format
        && let DataRef::Float(number) = *value
        && is_plain_whole(number)
    {
        let id = format.show(number as u64);
        return format!("{}{id}{}{number}", marks::FORMATTED, marks::MARK).into();
    }
    match value {
        DataRef::SharedString(text) => Cow::Borrowed(text),
        DataRef::String(text) => Cow::Borrowed(text),
        other => Cow::Owned(shown(&other.clone().into(), NO_PADDING).into_owned()),
    }
}

fn date(time: &ExcelDateTime) -> String {
    let mark = marks::DATE;
    if time.is_duration() {
        let seconds = (time.as_f64() * SECONDS_A_DAY).round() as i64;
        return format!("{mark}{}", SignedDuration::from_secs(seconds));
    }
    let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
    format!("{mark}{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}.{milli:03}")
}

fn number(value: f64, padding: usize) -> String {
    if is_plain_whole(value) {
        let digits = (value as u64).to_string();
        if digits.len() < padding {
            return format!("{}{digits}", marks::MAYBE_PADDED);
        }
        digits
    } else if value >= SIXTEEN_DIGITS {
        format!("{value:E}").replace('E', "E+")
    } else {
        value.to_string()
    }
}

/// Whether it is whole, and sure to have all its digits.
fn is_plain_whole(value: f64) -> bool {
    let has_16th_digit = value < MAX_EXACT_FLOAT && value % 10.0 != 0.0;
    value.fract() == 0.0 && value >= 0.0 && (value < SIXTEEN_DIGITS || has_16th_digit)
}
