//! The date and time that a cell spells, as spreadsheets and forms save them.

use std::str::FromStr;

use jiff::civil::DateTime;
use jiff::tz::Offset;
use serde::Serialize;
use strum::VariantArray;
use utoipa::ToSchema;

use super::numbers::ascii_digits;
use crate::zone::Standing;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] = [
    "monday",
    "tuesday",
    "wednesday",
    "thursday",
    "friday",
    "saturday",
    "sunday",
];
/// As in `4th March 2026 at 10:15` and `2026-03-04T10:15`.
const FILLERS: [&str; 6] = ["st", "nd", "rd", "th", "at", "t"];
const SHORTEST_NAME: usize = 3;
/// A year of two digits from here on is of the 1900s.
const CENTURY_PIVOT: i16 = 69;
const NANOSECOND_DIGITS: usize = 9;
const IST_SECONDS: i32 = 5 * 3600 + 30 * 60;

/// Which of the two comes first in a date such as 03/04/2026.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, ToSchema, VariantArray)]
#[serde(rename_all = "snake_case")]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// A time as far as its text settles it.
pub struct WrittenTime {
    year: i16,
    month: i8,
    day: i8,
    /// Whether the two are numbers before the year. The first of them is then taken as `day`.
    pub needs_order: bool,
    clock: Clock,
}

#[derive(Default)]
struct Clock {
    hour: i8,
    minute: i8,
    second: i8,
    nanosecond: i32,
    offset: Option<Offset>,
}

impl WrittenTime {
    /// A date, and then perhaps a time of day and its zone.
    pub fn new(text: &str) -> Option<Self> {
        let text = ascii_digits(text).to_ascii_lowercase();
        let (date, clock) = match text.find(':') {
            Some(colon) => {
                let date = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
                (date, Clock::new(&text[date.len()..])?)
            }
            None => (text.as_str(), Clock::default()),
        };
        let [first, second, third] = date_parts(date)[..] else {
            return None;
        };
        let is_year_first = first.len() == "2026".len() && month_named(first).is_none();
        let (year, month, day) = if is_year_first {
            (first, second, third)
        } else if month_named(first).is_some() {
            (third, first, second)
        } else {
            (third, second, first)
        };
        Some(Self {
            year: full_year(year)?,
            month: month_named(month).or_else(|| number(month))?,
            day: number(day)?,
            needs_order: !is_year_first && month_named(month).is_none(),
            clock,
        })
    }

    /// Its day, spelt in one way. Where nothing says which number is the month, their order stays.
    pub fn day(&self, order: Option<DateOrder>) -> String {
        let (year, month, day) = (self.year, self.month, self.day);
        match order.filter(|_| self.needs_order) {
            None if self.needs_order => format!("{day:02}-{month:02}-{year}"),
            Some(DateOrder::MonthFirst) => format!("{year}-{day:02}-{month:02}"),
            Some(DateOrder::DayFirst) | None => format!("{year}-{month:02}-{day:02}"),
        }
    }

    /// `None` if there is no such day or time.
    pub fn standing(&self, order: DateOrder) -> Option<Standing> {
        let (month, day) = if self.needs_order && order == DateOrder::MonthFirst {
            (self.day, self.month)
        } else {
            (self.month, self.day)
        };
        let Clock {
            hour,
            minute,
            second,
            nanosecond,
            offset,
        } = self.clock;
        let time = DateTime::new(self.year, month, day, hour, minute, second, nanosecond);
        Standing::time(time.ok()?, offset)
    }
}

/// A date with a time of day that a spreadsheet has saved as its count of days, from 2000 to 2099.
pub fn serial_moment(text: &str) -> Option<f64> {
    const DAYS: std::ops::Range<f64> = 36_526.0..73_051.0;
    /// An amount of money has fewer.
    const MIN_DECIMALS: usize = 3;
    let (_, fraction) = text.split_once(['.', ','])?;
    let days: f64 = text.replace(',', ".").parse().ok()?;
    (fraction.len() >= MIN_DECIMALS && DAYS.contains(&days)).then_some(days)
}

/// The numbers and words that say something.
fn date_parts(date: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    for run in date.split(|c: char| !c.is_alphanumeric()) {
        let (digits, word) = split_digits(run);
        parts.extend([digits, word]);
    }
    parts.retain(|part| {
        !part.is_empty() && !FILLERS.contains(part) && place_among(part, &WEEKDAYS).is_none()
    });
    parts
}

/// The digits at the start, and the rest.
fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

fn number<N: FromStr>(digits: &str) -> Option<N> {
    let (digits, "") = split_digits(digits) else {
        return None;
    };
    digits.parse().ok()
}

/// Of the name that `word` is, or is short for.
fn place_among(word: &str, names: &[&str]) -> Option<usize> {
    let is_meant = |name: &&str| word.len() >= SHORTEST_NAME && name.starts_with(word);
    names.iter().position(is_meant)
}

fn month_named(word: &str) -> Option<i8> {
    Some(place_among(word, &MONTHS)? as i8 + 1)
}

fn full_year(digits: &str) -> Option<i16> {
    let year = number(digits)?;
    Some(match digits.len() {
        2 if year < CENTURY_PIVOT => 2000 + year,
        2 => 1900 + year,
        _ => year,
    })
}

impl Clock {
    /// `10:15`, `10:15:30.25` or `3:15:30 pm gmt+5:30`.
    fn new(text: &str) -> Option<Self> {
        let (hour, rest) = split_digits(text);
        let (minute, mut rest) = split_digits(rest.strip_prefix(':')?);
        let mut clock = Self {
            hour: number(hour)?,
            minute: number(minute)?,
            ..Self::default()
        };
        if let Some(seconds) = rest.strip_prefix(':') {
            let second;
            (second, rest) = split_digits(seconds);
            clock.second = number(second)?;
            if let Some(decimals) = rest.strip_prefix(['.', ',']) {
                let fraction;
                (fraction, rest) = split_digits(decimals);
                let padded = format!("{fraction:0<NANOSECOND_DIGITS$}");
                clock.nanosecond = number(&padded[..NANOSECOND_DIGITS])?;
            }
        }
        let zone = clock.take_half_of_day(rest.trim_start())?.trim_start();
        if !zone.is_empty() {
            clock.offset = Some(offset(zone)?);
        }
        Some(clock)
    }

    /// Reads any AM or PM at the start of `text`, and returns the rest.
    fn take_half_of_day<'t>(&mut self, text: &'t str) -> Option<&'t str> {
        for (word, hours) in [("am", 0), ("a.m.", 0), ("pm", 12), ("p.m.", 12)] {
            if let Some(rest) = text.strip_prefix(word) {
                if self.hour > 12 {
                    return None;
                }
                self.hour = self.hour % 12 + hours;
                return Some(rest);
            }
        }
        Some(text)
    }
}

/// `z`, `utc`, `ist`, `+05:30`, `gmt+5:30` or `gmt+0530 (india standard time)`.
fn offset(zone: &str) -> Option<Offset> {
    let (zone, _remark) = zone.split_once(" (").unwrap_or((zone, ""));
    let seconds = match zone {
        "z" | "utc" | "gmt" => 0,
        "ist" => IST_SECONDS,
        _ => {
            let signed = zone.trim_start_matches("gmt").trim_start_matches("utc");
            let digits = signed.strip_prefix(['+', '-'])?;
            let (hours, minutes) = match digits.split_once(':') {
                Some(parts) => parts,
                None if digits.len() == "0530".len() => digits.split_at_checked(2)?,
                None => (digits, "0"),
            };
            let minutes = 60 * i32::from(number::<u8>(hours)?) + i32::from(number::<u8>(minutes)?);
            let sign = if signed.starts_with('-') { -1 } else { 1 };
            sign * 60 * minutes
        }
    };
    Offset::from_seconds(seconds).ok()
}
