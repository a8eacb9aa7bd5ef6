//! The number that a cell spells, in any country's way.

use std::borrow::Cow;

/// The zero of the Arabic, Indian and full-width scripts. Their 1 to 9 follow it.
const ZEROS: [u32; 12] = [
    0x660, 0x6f0, 0x966, 0x9e6, 0xa66, 0xae6, 0xb66, 0xbe6, 0xc66, 0xce6, 0xd66, 0xff10,
];
const GROUP_MARKS: [char; 6] = [',', '.', ' ', '\'', '’', '\u{2009}'];
/// As in 1,000,000. The last group has this many digits everywhere.
const GROUP_DIGITS: usize = 3;
/// As in 10,00,000.
const INDIAN_GROUP_DIGITS: usize = 2;
/// From here on, a number like `1.23E+05` may have lost digits.
const MAX_SCIENTIFIC_COUNT: f64 = 1e5;

#[derive(Debug, PartialEq)]
pub enum NotACount {
    /// `1.200` is twelve hundred in some countries, and 1.2 in others.
    Ambiguous,
    Other,
}

/// The letters for degrees above and below zero.
#[derive(Clone, Copy)]
pub struct Hemispheres {
    positive: char,
    negative: char,
}

impl Hemispheres {
    pub const NORTH_SOUTH: Self = Self {
        positive: 'N',
        negative: 'S',
    };
    pub const EAST_WEST: Self = Self {
        positive: 'E',
        negative: 'W',
    };
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `1.23E+15`, but not `12E34`, which can be a roll number.
#[inline]
pub fn is_scientific(text: &str) -> bool {
    let [b'0'..=b'9', b'.' | b',' | b'E' | b'e', ..] = text.as_bytes() else {
        return false;
    };
    let Some((mantissa, exponent)) = text.split_once(['E', 'e']) else {
        return false;
    };
    let signed_power = exponent.strip_prefix('+');
    let fraction = mantissa.get("1.".len()..);
    (signed_power.is_some() || fraction.is_some())
        && is_digits(signed_power.unwrap_or(exponent))
        && fraction.is_none_or(is_digits)
}

/// The text with the digits of other scripts as 0 to 9.
pub fn ascii_digits(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        text.into()
    } else {
        text.chars().map(ascii_digit).collect()
    }
}

fn ascii_digit(c: char) -> char {
    let after = |zero: u32| char::from_digit(u32::from(c).wrapping_sub(zero), 10);
    ZEROS.into_iter().find_map(after).unwrap_or(c)
}

/// `300`, `300.0`, `300,00`, `1,200`, `1 200` or `1,00,000`.
#[inline]
pub fn count(text: &str) -> Result<u64, NotACount> {
    if let Ok(count) = text.parse() {
        return Ok(count);
    }
    if is_scientific(text) {
        return scientific_count(text);
    }
    punctuated_count(&ascii_digits(text))
}

fn scientific_count(text: &str) -> Result<u64, NotACount> {
    match text.parse::<f64>() {
        Ok(number) if number.fract() == 0.0 && number < MAX_SCIENTIFIC_COUNT => Ok(number as u64),
        _ => Err(NotACount::Other),
    }
}

/// The last point or comma can mark thousands, or decimals that are all zero.
fn punctuated_count(text: &str) -> Result<u64, NotACount> {
    let Some((before, after)) = text.rsplit_once(['.', ',']) else {
        return without_decimals(text).ok_or(NotACount::Other);
    };
    let mark = char::from(text.as_bytes()[before.len()]);
    let is_only_mark = !before.contains(mark);
    if after.len() == GROUP_DIGITS
        && let Some(count) = grouped(text)
    {
        if mark == '.' && is_only_mark {
            return Err(NotACount::Ambiguous);
        }
        return Ok(count);
    }
    let is_zeros = is_digits(after) && after.bytes().all(|digit| digit == b'0');
    // In 1,00,00 the last comma is no decimal mark: a digit is missing.
    if !is_zeros || !is_only_mark {
        return Err(NotACount::Other);
    }
    without_decimals(before).ok_or(NotACount::Other)
}

fn without_decimals(text: &str) -> Option<u64> {
    if is_digits(text) {
        text.parse().ok()
    } else {
        grouped(text)
    }
}

/// Digits in groups of three, or in the Indian way, with one kind of mark between them.
fn grouped(text: &str) -> Option<u64> {
    let mark = text.chars().find(|c| GROUP_MARKS.contains(c))?;
    let groups: Vec<&str> = text.split(mark).collect();
    let [first, middle @ .., last] = groups.as_slice() else {
        return None;
    };
    let fits = |size: usize| first.len() <= size && middle.iter().all(|group| group.len() == size);
    let is_grouped = last.len() == GROUP_DIGITS
        && (fits(GROUP_DIGITS) || fits(INDIAN_GROUP_DIGITS))
        && !first.starts_with('0')
        && groups.iter().all(|group| is_digits(group));
    if !is_grouped {
        return None;
    }
    groups.concat().parse().ok()
}

/// `87.5`, `-3.25`, `1,234.5`, `8.75E+01` or `87.5%`, where `decimal_mark` is the point.
pub fn decimal(text: &str, decimal_mark: char) -> Option<f64> {
    let text = ascii_digits(text).replace('．', ".");
    let text = text.strip_suffix('%').unwrap_or(&text).trim_end();
    if text.contains(['E', 'e']) {
        let number: f64 = text.replace(decimal_mark, ".").parse().ok()?;
        let has_signed_power = ["E+", "E-", "e+", "e-"].iter().any(|it| text.contains(it));
        return (has_signed_power && number.abs() < MAX_SCIENTIFIC_COUNT).then_some(number);
    }
    let (sign, digits) = match text.strip_prefix(['-', '−']) {
        Some(digits) => ("-", digits),
        None => ("", text.strip_prefix('+').unwrap_or(text)),
    };
    let (whole, fraction) = match digits.split_once(decimal_mark) {
        Some(("", fraction)) => (0, fraction),
        Some((whole, fraction)) => (without_decimals(whole)?, fraction),
        None => (without_decimals(digits)?, "0"),
    };
    if !is_digits(fraction) {
        return None;
    }
    format!("{sign}{whole}.{fraction}").parse().ok()
}

/// `18.52`, `18,52` or `18.52° N`.
pub fn degrees(text: &str, hemispheres: Hemispheres) -> Option<f64> {
    let text = ascii_digits(text)
        .to_ascii_uppercase()
        .replace([',', '．'], ".")
        .replace('−', "-");
    let lettered = text.strip_suffix([hemispheres.positive, hemispheres.negative]);
    if lettered.is_some() && text.starts_with('-') {
        return None;
    }
    let digits = lettered.unwrap_or(&text).trim_end_matches([' ', '°', 'º']);
    let number: f64 = digits.parse().ok()?;
    if !number.is_finite() {
        None
    } else if text.ends_with(hemispheres.negative) {
        Some(-number)
    } else {
        Some(number)
    }
}

/// The latitude and longitude in `18.52, 73.86`, `(18.52 73.86)` or `18,52° N; 73,86° E`.
pub fn position(text: &str) -> Option<(f64, f64)> {
    // Well-known text has the longitude first.
    if let Some(point) = text
        .strip_prefix("POINT")
        .filter(|it| !it.starts_with("POINT"))
    {
        return position(point).map(|(longitude, latitude)| (latitude, longitude));
    }
    let text = text.trim_matches(['(', ')', '[', ']', ' ']);
    let marks = [";", "/", ", ", ",", " "];
    let (north, east) = marks.into_iter().find_map(|mark| text.split_once(mark))?;
    let latitude = degrees(north.trim(), Hemispheres::NORTH_SOUTH)?;
    Some((latitude, degrees(east.trim(), Hemispheres::EAST_WEST)?))
}
