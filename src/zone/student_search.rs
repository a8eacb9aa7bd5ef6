//! Finds students by parts of their name or id, as a help desk types them.

use std::ops::RangeInclusive;

use unicode_normalization::UnicodeNormalization;

use super::{NameColumns, StudentIx, Zone};

/// Of the Latin, Greek and Cyrillic scripts. The marks of Indian scripts are vowels, and count.
const ACCENTS: RangeInclusive<char> = '\u{300}'..='\u{36f}';
/// They only say how letters are joined, and keyboards differ in them.
const JOINERS: [char; 2] = ['\u{200c}', '\u{200d}'];

pub struct StudentSearch {
    words: Vec<String>,
}

impl StudentSearch {
    /// `None` if the text has no word.
    pub fn new(text: &str) -> Option<Self> {
        let text = plain(text);
        let words = text.split(|letter: char| letter.is_whitespace() || letter == ',');
        let mut words = Vec::from_iter(words.filter(|it| !it.is_empty()).map(str::to_owned));
        words.sort_unstable();
        words.dedup();
        (!words.is_empty()).then_some(Self { words })
    }

    /// Those whose name and id hold every word, in the problem's order from the place `start`.
    pub fn students(&self, zone: &Zone, start: usize) -> impl Iterator<Item = StudentIx> {
        let columns = &zone.notes.student_columns;
        let names = NameColumns::by_headers(columns);
        let students = (start..zone.students.len()).map(|place| StudentIx(place as u32));
        students.filter(move |&student| {
            let id = plain(zone.students.id(student));
            let name = plain(&names.name(columns, student));
            let is_held = |word: &String| name.contains(word) || id.contains(word);
            self.words.iter().all(is_held)
        })
    }
}

/// Without case, accents or joiners.
fn plain(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_uppercase();
    }
    let counts = |letter: &char| !ACCENTS.contains(letter) && !JOINERS.contains(letter);
    let letters = text.nfkd().filter(counts);
    letters.flat_map(char::to_uppercase).collect()
}
