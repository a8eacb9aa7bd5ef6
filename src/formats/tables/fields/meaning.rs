//! Looks a header up in the dictionary.

use strum::IntoEnumIterator;

use super::field::Field;
use super::spellings::{Spelling, spellings};
use crate::formats::tables::SheetKind;
use crate::formats::tables::words::{has_stem, only_place, place_of_word, spells, words};

const ORDINAL_ENDINGS: [&str; 4] = ["st", "nd", "rd", "th"];
/// They say nothing in a numbered header, such as "Name of choice no 2".
const FILLERS: [&str; 4] = ["no", "of", "for", "name"];
const CHOICE_STEMS: &str = "choi chio pref opt altern backup पसंद विकल्प";

/// How surely a header means its field. The surest column is read, and two that are as sure are a
/// fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sureness {
    /// No header says so, but the cells do.
    Guessed,
    Likely,
    Plain,
    /// The user's plan says so.
    Planned,
    /// The option `column` says so.
    Flagged,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Meaning {
    pub field: Field,
    pub sureness: Sureness,
}

impl Meaning {
    /// What `header` means in a table of this kind.
    pub fn of(header: &str, kind: SheetKind) -> Option<Self> {
        // Most cells that are tried as headers are numbers.
        if !header.contains(char::is_alphabetic) {
            return None;
        }
        if let Some(meaning) = HeaderWords::new(header).look_up(kind) {
            return Some(meaning);
        }
        // A remark in brackets, as in "PwD (Y/N)", is no part of the name.
        let (name, _remark) = header.split_once(['(', '['])?;
        HeaderWords::new(name).look_up(kind)
    }

    pub fn field_of(header: &str, kind: SheetKind) -> Option<Field> {
        Some(Self::of(header, kind)?.field)
    }
}

/// Whether the header speaks of a choice at all, however it is spelt.
pub fn hints_at_choice(header: &str) -> bool {
    only_place(&words(header)).is_some() || has_stem(header, CHOICE_STEMS)
}

struct HeaderWords {
    words: Vec<String>,
    key: String,
}

impl HeaderWords {
    fn new(header: &str) -> Self {
        let words = words(header);
        let key = words.concat();
        Self { words, key }
    }

    fn look_up(&self, kind: SheetKind) -> Option<Meaning> {
        // Where a row is about a school, "School Code" is no center's.
        let is_of_pairs = matches!(kind, SheetKind::BarredPairs | SheetKind::Batches);
        let first = is_of_pairs.then_some(Field::School);
        let fields = first.into_iter().chain(Field::iter());
        for field in fields.filter(|field| field.belongs_to(kind)) {
            for spelling in spellings(field) {
                if let Some(meaning) = self.spelt_as(spelling, field, kind) {
                    return Some(meaning);
                }
            }
        }
        None
    }

    /// The meaning, if the header is written as this `spelling` of `field`.
    fn spelt_as(&self, spelling: &Spelling, field: Field, kind: SheetKind) -> Option<Meaning> {
        let is = |pattern| spells(&self.key, pattern);
        let is_id = field == Field::id_of(kind);
        let (fits, field, sureness) = match *spelling {
            Spelling::Plain(pattern) => (is(pattern), field, Sureness::Plain),
            Spelling::Likely(pattern) => (is(pattern), field, Sureness::Likely),
            Spelling::PlainAsId(pattern) => (is_id && is(pattern), field, Sureness::Plain),
            Spelling::LikelyAsId(pattern) => (is_id && is(pattern), field, Sureness::Likely),
            Spelling::Numbered(numbered, pattern) => {
                let field = numbered(only_place(&self.words)?);
                let fits = spells(&self.unnumbered_key(), pattern);
                (fits, field, Sureness::Plain)
            }
            Spelling::Ordinal(numbered) => {
                let field = numbered(only_place(&self.words)?);
                (self.is_ordinal(), field, Sureness::Plain)
            }
        };
        fits.then_some(Meaning { field, sureness })
    }

    /// `preference` for "2nd preference", and `examcity` for "Exam City II".
    fn unnumbered_key(&self) -> String {
        let says_something = |word: &&str| {
            place_of_word(word).is_none()
                && !ORDINAL_ENDINGS.contains(word)
                && !FILLERS.contains(word)
        };
        let words = self.words.iter().map(String::as_str);
        words.filter(says_something).collect()
    }

    fn is_ordinal(&self) -> bool {
        matches!(&self.words[..], [_place, ending] if ORDINAL_ENDINGS.contains(&ending.as_str()))
    }
}
