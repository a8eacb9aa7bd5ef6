//! How messages show codes, counts and users' text.

use unicode_normalization::char::is_combining_mark;

const MAX_QUOTED_CHARS: usize = 80;
const MAX_LISTED_NAMES: usize = 8;
/// Comparing two names takes the product of their lengths.
const MAX_COMPARED_CHARS: usize = 48;
/// From 0 to 1. A name that is less alike than this is not suggested.
const MIN_LIKENESS: f64 = 0.6;
/// A name that is nearly as alike as the nearest is its rival.
const RIVAL_MARGIN: f64 = 0.25;
const MAX_SUGGESTED_NAMES: usize = 3;
/// The least likeness of a name to a longer one that starts with it.
const ABBREVIATION_LIKENESS: f64 = 0.6;
const MIN_ABBREVIATION_BYTES: usize = 3;

/// A code as the JSON spells it.
pub fn code(value: &impl serde::Serialize) -> String {
    let json = serde_json::to_string(value).unwrap_or_default();
    json.replace('"', "")
}

pub fn clipped(text: &str, max_chars: usize) -> String {
    match text.char_indices().nth(max_chars) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// A user's text with its control characters spelt out, so that it cannot steer a terminal.
pub fn printable(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// The words of `text`, in any script, with hyphens between them. It can be part of a file's name.
pub fn hyphenated(text: &str) -> String {
    // Indian scripts write vowels as marks, which are no letters.
    let is_kept = |c: char| c.is_alphanumeric() || is_combining_mark(c);
    let words = text.split(|c| !is_kept(c)).filter(|word| !word.is_empty());
    Vec::from_iter(words).join("-")
}

/// A user's text inside a message.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", printable(&clipped(text, MAX_QUOTED_CHARS)))
}

/// `"A", "B" and 7 more`.
pub fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let mut names = names.into_iter();
    let mut shown: Vec<String> = names.by_ref().take(MAX_LISTED_NAMES).map(quoted).collect();
    let rest = names.count();
    if rest > 0 {
        shown.push(format!("{rest} more"));
    }
    joined(shown)
}

/// `a, b and c`.
pub fn joined(mut parts: Vec<String>) -> String {
    let last = parts.pop().unwrap_or_default();
    if parts.is_empty() {
        return last;
    }
    format!("{} and {last}", parts.join(", "))
}

/// `1,234,567`.
pub fn thousands(count: u64) -> String {
    indicatif::HumanCount(count).to_string()
}

/// `1 seat`, `2 seats`.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// ` Did you mean "Pune" or "Puri"?`, or nothing where no known name is close.
pub fn suggestion<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    suggestion_among(name, &mut known.into_iter())
}

fn suggestion_among(name: &str, known: &mut dyn Iterator<Item = &str>) -> String {
    let name = comparable(name);
    let mut near: Vec<(f64, &str)> = Vec::new();
    for other in known {
        let likeness = likeness(&name, &comparable(other));
        if likeness >= MIN_LIKENESS {
            near.push((likeness, other));
        }
    }
    near.sort_by(|a, b| b.0.total_cmp(&a.0));
    // Keys are known in both spellings.
    near.dedup_by_key(|(_, other)| other.replace("centre", "center"));
    let Some(&(best_likeness, nearest)) = near.first() else {
        return String::new();
    };
    near.retain(|&(likeness, _)| likeness >= best_likeness - RIVAL_MARGIN);
    // For "Cty 1", "City 2" is no rival of "City 1".
    if digits(nearest) == digits(&name) {
        near.retain(|&(_, other)| digits(other) == digits(&name));
    }
    near.truncate(MAX_SUGGESTED_NAMES);
    let names: Vec<String> = near.iter().map(|&(_, other)| quoted(other)).collect();
    format!(" Did you mean {}?", names.join(" or "))
}

fn digits(name: &str) -> String {
    name.matches(|c: char| c.is_ascii_digit()).collect()
}

fn comparable(name: &str) -> String {
    clipped(name.trim(), MAX_COMPARED_CHARS).to_lowercase()
}

fn likeness(name: &str, other: &str) -> f64 {
    let likeness = strsim::normalized_damerau_levenshtein(name, other);
    if name.len() >= MIN_ABBREVIATION_BYTES && other.starts_with(name) {
        return likeness.max(ABBREVIATION_LIKENESS);
    }
    likeness
}
