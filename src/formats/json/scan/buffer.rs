//! The rows of a list, as spans of their text. Reading millions of them allocates next to nothing.

use std::borrow::Cow;
use std::ops::Range;

use super::spans::{EntrySpans, MemberContent, MemberSpans, Span, Spans};
use crate::draft::{Listing, Value};

const MAX_BYTES: usize = 1 << 16;
const MAX_ROWS: usize = 1 << 10;
/// Members, and entries, that a row is expected to have.
const USUAL_SPANS: usize = 4;

/// The text of one valid JSON value, as a field.
#[inline]
pub fn value(json: &str) -> Value<'_> {
    if !json.starts_with('"') || !json.contains('\\') {
        return plain_value(json);
    }
    match serde_json::from_str::<String>(json) {
        Ok(text) => Value::Text(text.into()),
        Err(_) => Value::Other("text with a broken escape"),
    }
}

/// As [`value`], for text that is known to have no escapes.
#[inline(always)]
fn plain_value(json: &str) -> Value<'_> {
    match json.as_bytes().first() {
        Some(b'"') => Value::Text(Cow::Borrowed(&json[1..json.len() - 1])),
        None | Some(b'n') => Value::Absent,
        Some(b't') => Value::Other("true"),
        Some(b'f') => Value::Other("false"),
        Some(b'[') => Value::Other("a list"),
        Some(b'{') => Value::Other("an object"),
        Some(_) => Value::Number(json),
    }
}

struct RowRanges {
    text: Range<usize>,
    members: Range<usize>,
}

/// Rows on their way from the thread that parses them to the one that checks them.
pub struct RowBuffer {
    text: String,
    /// `None` stands for an element that is not an object.
    rows: Vec<Option<RowRanges>>,
    spans: Spans,
    /// How many of the spans belong to `rows`. Any others are of the row that is being parsed.
    kept_members: usize,
    kept_entries: usize,
}

impl RowBuffer {
    pub fn new() -> Self {
        Self {
            text: String::with_capacity(2 * MAX_BYTES),
            rows: Vec::with_capacity(MAX_ROWS),
            spans: Spans {
                members: Vec::with_capacity(USUAL_SPANS * MAX_ROWS),
                entries: Vec::with_capacity(USUAL_SPANS * MAX_ROWS),
            },
            kept_members: 0,
            kept_entries: 0,
        }
    }

    pub fn is_full(&self) -> bool {
        self.text.len() >= MAX_BYTES || self.rows.len() >= MAX_ROWS
    }

    /// Where a parser puts the next row. What an earlier try at that row left is dropped.
    #[inline]
    pub fn start_row(&mut self) -> &mut Spans {
        self.spans.members.truncate(self.kept_members);
        self.spans.entries.truncate(self.kept_entries);
        &mut self.spans
    }

    /// Adds the object that was just parsed from `text`.
    #[inline]
    pub fn keep_row(&mut self, text: &str) {
        let start = self.text.len();
        self.text.push_str(text);
        self.rows.push(Some(RowRanges {
            text: start..self.text.len(),
            members: self.kept_members..self.spans.members.len(),
        }));
        self.kept_members = self.spans.members.len();
        self.kept_entries = self.spans.entries.len();
    }

    /// Adds an element that is not an object.
    pub fn keep_stray(&mut self) {
        self.rows.push(None);
    }

    pub fn records(&self) -> impl Iterator<Item = Option<Record<'_>>> {
        let has_escapes = memchr::memchr(b'\\', self.text.as_bytes()).is_some();
        self.rows.iter().map(move |row| {
            let row = row.as_ref()?;
            Some(Record {
                text: &self.text[row.text.clone()],
                members: &self.spans.members[row.members.clone()],
                entries: &self.spans.entries,
                has_escapes,
            })
        })
    }
}

/// One object of a list.
pub struct Record<'b> {
    text: &'b str,
    members: &'b [MemberSpans],
    /// Those of the whole buffer.
    entries: &'b [EntrySpans],
    has_escapes: bool,
}

impl Record<'_> {
    #[inline(always)]
    fn value(&self, span: Span) -> Value<'_> {
        let json = &self.text[span.start as usize..span.end as usize];
        if self.has_escapes {
            value(json)
        } else {
            plain_value(json)
        }
    }

    #[inline]
    pub fn members(&self) -> impl Iterator<Item = Member<'_>> {
        let record = self;
        self.members
            .iter()
            .map(move |spans| Member { record, spans })
    }
}

/// One key of a row, and what it holds.
#[derive(Clone, Copy)]
pub struct Member<'b> {
    record: &'b Record<'b>,
    spans: &'b MemberSpans,
}

impl<'b> Member<'b> {
    #[inline(always)]
    pub fn key(self) -> Value<'b> {
        self.record.value(self.spans.key)
    }

    #[inline(always)]
    pub fn listing(self) -> Listing<'b, Entries<'b>> {
        let record = self.record;
        let entries = |span: Span| Entries {
            record,
            spans: record.entries[span.start as usize..span.end as usize].iter(),
        };
        match self.spans.content {
            MemberContent::Scalar(span) => Listing::Neither(record.value(span)),
            MemberContent::List(span) => Listing::List(entries(span)),
            MemberContent::Map(span) => Listing::Map(entries(span)),
        }
    }
}

/// The items of a list, or the keys and values of a map.
pub struct Entries<'b> {
    record: &'b Record<'b>,
    spans: std::slice::Iter<'b, EntrySpans>,
}

impl<'b> Entries<'b> {
    /// The JSON of each item of a list, for items that are objects themselves.
    pub fn texts(self) -> impl Iterator<Item = &'b str> {
        let text = self.record.text;
        self.spans
            .map(|entry| &text[entry.key.start as usize..entry.key.end as usize])
    }
}

impl<'b> Iterator for Entries<'b> {
    type Item = (Value<'b>, Value<'b>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let entry = self.spans.next()?;
        Some((self.record.value(entry.key), self.record.value(entry.value)))
    }
}
