//! The regions of a table are whatever its cells name, so a slip in one cell makes a new region.

use super::Findings;
use super::words::words;
use crate::support::wording::quoted;
use crate::zone::Zone;

/// Shorter words that differ in one letter are codes, such as IITB and IITD.
const MIN_MISSPELT_LETTERS: usize = 5;
const MAX_WARNINGS: usize = 10;

pub fn check(zone: &Zone, findings: &mut Findings) {
    // The tables of a revision cannot add to the regions that there are.
    if zone.previous.is_some() {
        return;
    }
    let regions = Vec::from_iter(zone.regions.iter().map(|it| (&it.id, words(&it.id))));
    let mut pairs = Vec::new();
    for (at, (one, its_words)) in regions.iter().enumerate() {
        for (other, other_words) in &regions[at + 1..] {
            if are_alike(its_words, other_words) {
                pairs.push((quoted(one), quoted(other)));
            }
        }
    }
    for (one, other) in pairs.into_iter().take(MAX_WARNINGS) {
        findings.suspect(format!(
            "{one} and {other} were read as two regions. If they are one, spell them alike."
        ));
    }
}

/// Whether they differ only in punctuation, or in one letter.
fn are_alike(one: &[String], other: &[String]) -> bool {
    if one.concat() == other.concat() {
        return true;
    }
    let differing = Vec::from_iter(one.iter().zip(other).filter(|(a, b)| a != b));
    let [(word, other_word)] = differing[..] else {
        return false;
    };
    let letters = |word: &str| word.chars().filter(|it| !it.is_numeric()).count();
    one.len() == other.len()
        && letters(word).max(letters(other_word)) >= MIN_MISSPELT_LETTERS
        && strsim::damerau_levenshtein(word, other_word) == 1
}
