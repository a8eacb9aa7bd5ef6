//! A field as a file gave it, before anything is known about its type.

use std::borrow::Cow;
use std::fmt;
use std::ops::RangeInclusive;

use crate::support::wording::quoted;

/// The largest whole number that every JSON reader holds exactly.
pub const MAX_EXACT: u64 = (1 << 53) - 1;
const MAX_SHOWN_DIGITS: usize = 40;

/// A field that holds one thing.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Value<'a> {
    /// Left out, or `null`.
    #[default]
    Absent,
    Text(Cow<'a, str>),
    /// The digits as written, so that a long id loses none.
    Number(&'a str),
    /// A whole number that a table's reader has already made out.
    Count(u64),
    /// Anything else, described: "a list", "an object".
    Other(&'static str),
}

/// A field that may hold several things. `Entries` yields a key and a value for a map, and an item
/// and [`Value::Absent`] for a list.
#[derive(Clone)]
pub enum Listing<'a, Entries> {
    List(Entries),
    Map(Entries),
    Neither(Value<'a>),
}

/// A [`Listing`] that has been read out.
pub type Items<'a> = Listing<'a, Vec<(Value<'a>, Value<'a>)>>;

impl<Entries> Default for Listing<'_, Entries> {
    fn default() -> Self {
        Listing::Neither(Value::Absent)
    }
}

/// One field of a row, whatever the format.
pub struct Given<'a, Entries> {
    /// Its key as the file spelt it.
    pub key: &'static str,
    pub listing: Listing<'a, Entries>,
}

impl<'a, Entries> Given<'a, Entries> {
    #[inline]
    pub fn value(self) -> Value<'a> {
        self.listing.value()
    }

    pub fn items(self) -> Items<'a>
    where
        Entries: Iterator<Item = (Value<'a>, Value<'a>)>,
    {
        match self.listing {
            Listing::List(entries) => Listing::List(entries.collect()),
            Listing::Map(entries) => Listing::Map(entries.collect()),
            Listing::Neither(value) => Listing::Neither(value),
        }
    }
}

impl<'a, Entries> Listing<'a, Entries> {
    #[inline]
    pub fn is_absent(&self) -> bool {
        matches!(self, Listing::Neither(Value::Absent))
    }

    /// For a field that should hold one thing.
    #[inline]
    pub fn value(self) -> Value<'a> {
        match self {
            Listing::List(_) => Value::Other("a list"),
            Listing::Map(_) => Value::Other("an object"),
            Listing::Neither(value) => value,
        }
    }
}

impl Value<'_> {
    #[inline]
    pub fn is_absent(&self) -> bool {
        matches!(self, Value::Absent)
    }

    #[inline]
    pub fn written(&self) -> Option<&str> {
        match self {
            Value::Text(text) => Some(text.trim()),
            Value::Number(digits) => Some(digits),
            Value::Absent | Value::Count(_) | Value::Other(_) => None,
        }
    }

    /// A finite number, in quotes or not.
    pub fn real(&self) -> Option<f64> {
        let number: f64 = self.written()?.parse().ok()?;
        if number.is_finite() {
            Some(number)
        } else {
            None
        }
    }

    /// A whole number in `range`; `300.0` is one.
    #[inline]
    pub fn whole(&self, range: RangeInclusive<u64>) -> Option<u64> {
        let whole = self.any_whole()?;
        if range.contains(&whole) {
            Some(whole)
        } else {
            None
        }
    }

    #[inline]
    fn any_whole(&self) -> Option<u64> {
        if let Value::Count(count) = *self {
            return Some(count);
        }
        if let Ok(whole) = self.written()?.parse() {
            return Some(whole);
        }
        let real = self.real()?;
        if real.fract() == 0.0 && (0.0..=MAX_EXACT as f64).contains(&real) {
            return Some(real as u64);
        }
        None
    }

    /// `true` or `false`, or as a form or a cell would say that.
    pub fn yes_or_no(&self) -> Option<bool> {
        let word = match self {
            Value::Other(word) => word,
            other => other.written()?,
        };
        match word.to_lowercase().as_str() {
            "true" | "yes" | "on" | "1" => Some(true),
            "false" | "no" | "off" | "0" => Some(false),
            _ => None,
        }
    }

    /// The text of a string or the digits of an integer.
    #[inline]
    pub fn name(&self) -> Option<&str> {
        match self {
            Value::Text(text) => Some(text),
            Value::Number(digits) if !digits.contains(['.', 'e', 'E']) => Some(digits),
            Value::Number(_) | Value::Absent | Value::Count(_) | Value::Other(_) => None,
        }
    }

    /// Its type in words, for a message that should not repeat the value.
    pub(super) fn type_name(&self) -> &'static str {
        match self {
            Value::Absent => "missing",
            Value::Text(_) => "a string",
            Value::Number(_) | Value::Count(_) => "a number",
            Value::Other("true" | "false") => "true or false",
            Value::Other(description) => description,
        }
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Absent => out.write_str("missing"),
            Value::Text(text) => out.write_str(&quoted(text)),
            Value::Number(digits) if digits.len() > MAX_SHOWN_DIGITS => {
                write!(out, "{digits:.MAX_SHOWN_DIGITS$}…")
            }
            Value::Number(digits) => out.write_str(digits),
            Value::Count(count) => write!(out, "{count}"),
            Value::Other(description) => out.write_str(description),
        }
    }
}
