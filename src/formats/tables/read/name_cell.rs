//! Several names in one cell.

/// The first of these that a cell holds is its separator.
const SEPARATORS: [&str; 8] = [";", "|", "\n", "->", ">", "→", ",", "/"];
/// More than any student may list. The rest of a longer cell is not looked at.
const MAX_SEGMENTS: usize = 20_000;
/// A name is looked for in up to this many segments together.
const MAX_SEGMENTS_IN_NAME: usize = 4;

/// The names in one cell. Commas and slashes stand in names too, so the known ones decide.
/// `may_hold` tells whether any of them has a separator in it. The error is text that can be read
/// both as one name and as several.
pub fn split_names<'t>(
    text: &'t str,
    is_known: &impl Fn(&str) -> bool,
    may_hold: impl Fn(&str) -> bool,
) -> Result<Vec<&'t str>, &'t str> {
    let Some(separator) = SEPARATORS.into_iter().find(|mark| text.contains(mark)) else {
        return Ok(vec![bare_name(text, is_known)]);
    };
    let segments = Segments::new(text, separator);
    let is_name = |first, last| is_known(bare_name(segments.joined(first, last), is_known));
    let longest_name = if may_hold(separator) {
        MAX_SEGMENTS_IN_NAME
    } else {
        1
    };
    let mut names = Vec::new();
    let mut first = 0;
    while first < segments.count() {
        let mut later = first + 1..segments.count().min(first + longest_name);
        let last = later.rfind(|&last| is_name(first, last)).unwrap_or(first);
        let name = segments.joined(first, last);
        if last > first && (first..=last).all(|at| is_name(at, at)) {
            return Err(name.trim());
        }
        names.push(bare_name(name, is_known));
        first = last + 1;
    }
    Ok(names)
}

/// What stands between a cell's separators.
struct Segments<'t> {
    text: &'t str,
    separator_bytes: usize,
    ends: Vec<usize>,
}

impl<'t> Segments<'t> {
    fn new(text: &'t str, separator: &str) -> Self {
        let separators = text.match_indices(separator).map(|(at, _)| at);
        let ends = separators.chain([text.len()]).take(MAX_SEGMENTS);
        Self {
            text,
            separator_bytes: separator.len(),
            ends: ends.collect(),
        }
    }

    fn count(&self) -> usize {
        self.ends.len()
    }

    /// The segments from `first` through `last`, with the separators between them.
    fn joined(&self, first: usize, last: usize) -> &'t str {
        let start = if first == 0 {
            0
        } else {
            self.ends[first - 1] + self.separator_bytes
        };
        &self.text[start..self.ends[last]]
    }
}

/// The name without what a list puts around it.
fn bare_name<'t>(text: &'t str, is_known: &impl Fn(&str) -> bool) -> &'t str {
    let text = text.trim();
    if is_known(text) {
        return text;
    }
    // People number their lists: "1. Pune, 2. Goa".
    let after_digits = text.trim_start_matches(|c: char| c.is_ascii_digit());
    if let Some(name) = after_digits.strip_prefix(['.', ')'])
        && is_known(name.trim())
    {
        return name.trim();
    }
    text.trim_matches(['[', ']', '"', '\'', ' '])
}
