//! Headers and the names of sheets as words, and the patterns that they are compared with.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::grid::numbers::ascii_digits;

/// Parts that follow each other. Each lists the words that can stand there, and may be left out
/// if `?` is one. So `["? exam", "city town"]` spells "Exam City" and "Town".
pub type Pattern = &'static [&'static str];

/// A part that can stand before almost anything.
pub const EXAM: &str = "? exam examination test";
pub const VENUE: &str = "center venue केंद्र केन्द्र";
pub const SHIFT_NOUN: &str = "shift session slot पाली सत्र";

const ITEM_MARKS: [&str; 7] = [" - ", " – ", "->", ":", "?", "_", "."];
/// A larger number is a year or a code, and counts nothing.
const MAX_PLACE: u32 = 999;
/// Each from 1 on.
const SPELT_PLACES: [&str; 6] = [
    "प्रथम द्वितीय तृतीय चतुर्थ",
    "पहली दूसरी तीसरी चौथी",
    "ist iind iiird ivth vth",
    "first second third fourth fifth sixth seventh eighth ninth tenth",
    "one two three four five six seven eight nine ten",
    "i ii iii iv v vi vii viii ix x",
];

#[derive(Clone, Copy, PartialEq)]
enum CharKind {
    Letter,
    Digit,
    Other,
}

impl CharKind {
    fn of(c: char) -> Self {
        if c.is_alphabetic() || is_combining_mark(c) {
            Self::Letter
        } else if c.is_ascii_digit() {
            Self::Digit
        } else {
            Self::Other
        }
    }
}

/// The text's words and numbers, in lower case and one spelling.
pub fn words(text: &str) -> Vec<String> {
    let normal: String = ascii_digits(text).nfkc().collect();
    let plain = normal
        .to_lowercase()
        .replace("centre", "center")
        .replace("number", "no")
        .replace('#', " no ")
        .replace("'s", "")
        .replace("’s", "");
    let mut words: Vec<String> = Vec::new();
    let mut before = CharKind::Other;
    for c in plain.chars() {
        let kind = CharKind::of(c);
        if kind != CharKind::Other {
            match words.last_mut() {
                Some(word) if kind == before => word.push(c),
                _ => words.push(c.into()),
            }
        }
        before = kind;
    }
    words
}

/// The form in which headers and sheet names are compared.
pub fn key(text: &str) -> String {
    words(text).concat()
}

/// Whether the text's [`key`] is one of `keys`. Here and below, spaces part the words of a list.
pub fn has_key(text: &str, keys: &str) -> bool {
    let own = key(text);
    keys.split(' ').any(|key| key == own)
}

pub fn has_word(text: &str, wanted: &str) -> bool {
    let is_wanted = |word: &String| wanted.split(' ').any(|it| it == word);
    words(text).iter().any(is_wanted)
}

/// Whether any word starts with one of `stems`.
pub fn has_stem(text: &str, stems: &str) -> bool {
    let has_one = |word: &String| stems.split(' ').any(|stem| word.starts_with(stem));
    words(text).iter().any(has_one)
}

/// The place that a word such as `2`, `second` or `ii` names.
pub fn place_of_word(word: &str) -> Option<u32> {
    if let Ok(place @ 1..=MAX_PLACE) = word.parse() {
        return Some(place);
    }
    let place_among = |names: &str| names.split(' ').position(|name| name == word);
    let from_zero = SPELT_PLACES.into_iter().find_map(place_among)?;
    Some(from_zero as u32 + 1)
}

/// The place that the words count to, if they name exactly one.
pub fn only_place(words: &[String]) -> Option<u32> {
    let mut places = words.iter().filter_map(|word| place_of_word(word));
    let first = places.next()?;
    if places.next().is_some() {
        return None;
    }
    Some(first)
}

/// Whether `key` is one word of each part of a [`Pattern`] in turn.
pub fn spells(key: &str, pattern: &[&str]) -> bool {
    let Some((part, later_parts)) = pattern.split_first() else {
        return key.is_empty();
    };
    part.split(' ').any(|word| {
        let word = if word == "?" { "" } else { word };
        let rest = key.strip_prefix(word);
        rest.is_some_and(|rest| spells(rest, later_parts))
    })
}

/// A question and the item that it is about, as in "Rank these [Pune]" and "Rank these - Pune".
pub fn last_part(header: &str) -> Option<(&str, &str)> {
    let (question, item) = if let Some(opened) = header.strip_suffix(']') {
        opened.rsplit_once('[')?
    } else if let Some(parts) = ITEM_MARKS.iter().find_map(|mark| header.rsplit_once(mark)) {
        parts
    } else {
        header.strip_suffix(')')?.rsplit_once('(')?
    };
    Some((question.trim(), item.trim()))
}
