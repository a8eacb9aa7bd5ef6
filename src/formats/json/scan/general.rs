//! Any row at all, through serde_json, which also words what is wrong with it.

use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::spans::{EntrySpans, MemberContent, MemberSpans, Span, Spans};

/// Adds the spans of the object that `text` starts with. `parser` reads that same text.
pub fn parse<'t>(
    parser: impl Deserializer<'t, Error = serde_json::Error>,
    text: &str,
    spans: &mut Spans,
) -> serde_json::Result<()> {
    parser.deserialize_map(RowVisitor { text, spans })
}

/// Where `raw` lies in `text`, from which it is borrowed.
fn span_in(text: &str, raw: &RawValue) -> Span {
    let start = raw.get().as_ptr().addr() - text.as_ptr().addr();
    Span::new(start, raw.get().len())
}

struct RowVisitor<'a> {
    text: &'a str,
    spans: &'a mut Spans,
}

impl<'t> Visitor<'t> for RowVisitor<'_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<A: MapAccess<'t>>(self, mut row: A) -> Result<(), A::Error> {
        let Self { text, spans } = self;
        while let Some(key) = row.next_key()? {
            let key = span_in(text, key);
            // serde cannot look ahead, and gives either a value's text or its entries.
            let after_key = &text[key.end as usize..];
            let value = after_key.trim_start_matches([':', ' ', '\t', '\n', '\r']);
            let content = if value.starts_with(['[', '{']) {
                row.next_value_seed(EntriesVisitor { text, spans })?
            } else {
                MemberContent::Scalar(span_in(text, row.next_value()?))
            };
            spans.members.push(MemberSpans { key, content });
        }
        Ok(())
    }
}

struct EntriesVisitor<'a> {
    text: &'a str,
    spans: &'a mut Spans,
}

impl<'t> DeserializeSeed<'t> for EntriesVisitor<'_> {
    type Value = MemberContent;

    fn deserialize<D: Deserializer<'t>>(self, parser: D) -> Result<MemberContent, D::Error> {
        parser.deserialize_any(self)
    }
}

impl<'t> Visitor<'t> for EntriesVisitor<'_> {
    type Value = MemberContent;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a list or an object")
    }

    fn visit_seq<A: SeqAccess<'t>>(self, mut list: A) -> Result<MemberContent, A::Error> {
        let first = self.spans.entries.len();
        while let Some(item) = list.next_element()? {
            self.spans.entries.push(EntrySpans {
                key: span_in(self.text, item),
                value: Span::EMPTY,
            });
        }
        Ok(MemberContent::List(self.spans.entries_from(first)))
    }

    fn visit_map<A: MapAccess<'t>>(self, mut map: A) -> Result<MemberContent, A::Error> {
        let first = self.spans.entries.len();
        while let Some((key, value)) = map.next_entry()? {
            self.spans.entries.push(EntrySpans {
                key: span_in(self.text, key),
                value: span_in(self.text, value),
            });
        }
        Ok(MemberContent::Map(self.spans.entries_from(first)))
    }
}
