//! How a sheet's text carries what only a workbook knows of a cell.

use jiff::SignedDuration;

/// No text file holds this character, so it can start every mark.
pub const MARK: char = '\0';
/// Stands for a formula with no stored value.
pub const NO_VALUE: &str = "\0f";
/// Stands for a formula's error.
pub const ERROR: &str = "\0e";
/// Stands for a date, a time or a duration. Its value follows, which only [`date`] gives.
pub const DATE: &str = "\0d";
/// Stands before a number that the workbook may show with zeros in front.
pub const MAYBE_PADDED: &str = "\0p";
/// Stands before a number as its format shows it, such as `MH00101`. A [`MARK`] and the plain
/// number follow.
pub const FORMATTED: &str = "\0s";
/// Stands before the 0 that a formula has as its value.
pub const FORMULA_ZERO: &str = "\0z";
/// Stands before the value of the cell above, with which this one is merged.
pub const MERGED: &str = "\0m";

/// A cell's value. The two forms differ only for a number with a format.
pub struct Unmarked<'c> {
    pub plain: &'c str,
    pub formatted: &'c str,
}

impl<'c> Unmarked<'c> {
    #[inline]
    fn without_format(value: &'c str) -> Self {
        Self {
            plain: value,
            formatted: value,
        }
    }
}

/// Takes off [`MERGED`], which stands before any other mark.
#[inline]
pub fn unmerged(raw: &str) -> &str {
    raw.strip_prefix(MERGED).unwrap_or(raw)
}

/// Takes off the marks that stand before a value. Those that stand for one stay.
#[inline]
pub fn unmarked(raw: &str) -> Unmarked<'_> {
    if !raw.starts_with(MARK) {
        return Unmarked::without_format(raw);
    }
    let raw = unmerged(raw);
    if raw.starts_with(DATE) {
        return Unmarked::without_format(DATE);
    }
    if let Some(both) = raw.strip_prefix(FORMATTED)
        && let Some((formatted, plain)) = both.rsplit_once(MARK)
    {
        return Unmarked { plain, formatted };
    }
    let raw = raw.strip_prefix(FORMULA_ZERO).unwrap_or(raw);
    Unmarked::without_format(raw.strip_prefix(MAYBE_PADDED).unwrap_or(raw))
}

/// The value of a cell that the workbook holds as a date, in ISO 8601.
pub fn date(raw: &str) -> Option<&str> {
    unmerged(raw).strip_prefix(DATE)
}

/// What [`date`] gave, without the parts that only fill a workbook's value up.
pub fn as_typed(date: &str) -> String {
    /// The days on which workbooks put a bare time.
    const NO_DAYS: [&str; 3] = ["1899-12-30", "1899-12-31", "1904-01-01"];
    if let Ok(duration) = date.parse::<SignedDuration>() {
        return as_clock(duration);
    }
    let Some((day, time)) = date.split_once('T').filter(|_| !date.starts_with('P')) else {
        return date.to_owned();
    };
    let time = time.strip_suffix(".000").unwrap_or(time);
    let time = time.strip_suffix(":00").unwrap_or(time);
    if NO_DAYS.contains(&day) {
        time.to_owned()
    } else if time == "00:00" {
        day.to_owned()
    } else {
        format!("{day} {time}")
    }
}

/// OpenDocument holds a time of day as a duration, and so does Excel under the format `[h]:mm`.
fn as_clock(duration: SignedDuration) -> String {
    let sign = if duration.is_negative() { "-" } else { "" };
    let seconds = duration.as_secs_f64().abs().round() as u64;
    let (hours, minutes) = (seconds / 3600, seconds / 60 % 60);
    match seconds % 60 {
        0 => format!("{sign}{hours:02}:{minutes:02}"),
        seconds => format!("{sign}{hours:02}:{minutes:02}:{seconds:02}"),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_date_is_shown_without_what_nobody_typed() {
        for (held, shown) in [
            ("2004-03-04T00:00:00.000", "2004-03-04"),
            ("1899-12-31T09:30:00.000", "09:30"),
            ("2026-05-03T14:00:07.000", "2026-05-03 14:00:07"),
            ("2004-03-04", "2004-03-04"),
            ("PT09H30M00S", "09:30"),
            ("PT34200S", "09:30"),
            ("PT25H00M07.000S", "25:00:07"),
        ] {
            assert_eq!(super::as_typed(held), shown);
        }
    }
}
