//! A student's score or time, by which a zone may order its students in place of classes.

use std::fmt;

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::Offset;
use serde::{Serialize, Serializer};
use utoipa::openapi::schema::SchemaType;
use utoipa::openapi::{ObjectBuilder, RefOr, Schema};
use utoipa::{PartialSchema, ToSchema};

/// What a spreadsheet shows of a number. Beyond that lies only the noise of its formulas.
const SCORE_DIGITS: usize = 15;
const MAX_SCORE: f64 = 1e15;
/// Within these, an `f64` holds every microsecond.
const YEARS: std::ops::Range<i16> = 1900..2200;

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Standing {
    Score(f64),
    /// Microseconds since 1970 began, on a clock whose time zone is not known.
    LocalTime(i64),
    /// Microseconds since 1970 began in UTC.
    UtcTime(i64),
}

impl Standing {
    /// `None` for a number so large that it may have lost digits.
    pub fn score(number: f64) -> Option<Self> {
        let rounded: f64 = format!("{number:.*e}", SCORE_DIGITS - 1).parse().ok()?;
        // Adding 0 makes -0 the same as 0.
        (rounded.abs() < MAX_SCORE).then_some(Self::Score(rounded + 0.0))
    }

    /// `None` for a year that can only be a slip.
    pub fn time(time: DateTime, offset: Option<Offset>) -> Option<Self> {
        if !YEARS.contains(&time.year()) {
            return None;
        }
        let instant = offset.unwrap_or(Offset::UTC).to_timestamp(time).ok()?;
        Some(match offset {
            Some(_) => Self::UtcTime(instant.as_microsecond()),
            None => Self::LocalTime(instant.as_microsecond()),
        })
    }

    /// It orders the standings of one kind.
    #[inline]
    pub fn number(self) -> f64 {
        match self {
            Self::Score(score) => score,
            Self::LocalTime(microseconds) | Self::UtcTime(microseconds) => microseconds as f64,
        }
    }

    /// "score" or "time".
    pub fn noun(self) -> &'static str {
        match self {
            Self::Score(_) => "score",
            Self::LocalTime(_) | Self::UtcTime(_) => "time",
        }
    }
}

/// A time is written as ISO 8601 has it.
impl fmt::Display for Standing {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let instant = |microseconds| Timestamp::from_microsecond(microseconds).unwrap_or_default();
        match *self {
            Self::Score(score) => write!(out, "{score}"),
            Self::LocalTime(time) => write!(out, "{}", Offset::UTC.to_datetime(instant(time))),
            Self::UtcTime(time) => write!(out, "{}", instant(time)),
        }
    }
}

impl Serialize for Standing {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Score(score) => serializer.serialize_f64(score),
            Self::LocalTime(_) | Self::UtcTime(_) => serializer.collect_str(self),
        }
    }
}

impl PartialSchema for Standing {
    fn schema() -> RefOr<Schema> {
        let description = "Under `priority_by`: a score as a number, or a time in ISO 8601.";
        // The generators of clients fail on a `oneOf` of scalars.
        let either = ObjectBuilder::new().schema_type(SchemaType::AnyValue);
        either.description(Some(description)).into()
    }
}

impl ToSchema for Standing {}
