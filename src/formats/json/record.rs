//! One row of a JSON list, as spans of its text. Reading millions of them allocates nothing.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use serde::de::{DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::zone::{Listing, Value};

type Span = Range<usize>;

/// The text of one valid JSON value, as a field.
#[inline]
pub fn value(json: &str) -> Value<'_> {
    match json.as_bytes().first() {
        Some(b'"') if !json.bytes().any(|byte| byte == b'\\') => Value::Text(Cow::Borrowed(&json[1..json.len() - 1])),
        Some(b'"') => serde_json::from_str(json)
            .map_or(Value::Other("text with a broken escape"), |text: String| Value::Text(text.into())),
        None | Some(b'n') => Value::Absent,
        Some(b't') => Value::Other("true"),
        Some(b'f') => Value::Other("false"),
        Some(b'[') => Value::Other("a list"),
        Some(b'{') => Value::Other("an object"),
        Some(_) => Value::Number(json),
    }
}

#[derive(Clone, Copy, Default)]
enum Preferences {
    #[default]
    Absent,
    List,
    Map,
    Other(&'static str),
}

#[derive(Default)]
pub struct Record {
    /// Each key and its value. The value of `preferences` is empty here, and stands in `entries`.
    fields: Vec<(Span, Span)>,
    preferences: Preferences,
    entries: Vec<(Span, Span)>,
}

impl Record {
    pub fn read<'t>(
        &mut self,
        parser: impl Deserializer<'t, Error = serde_json::Error>,
        text: &str,
    ) -> serde_json::Result<()> {
        self.fields.clear();
        self.entries.clear();
        self.preferences = Preferences::Absent;
        parser.deserialize_map(Fields(Reader { record: self, origin: text.as_ptr().addr() }))
    }

    pub fn fields<'t>(&self, text: &'t str) -> impl Iterator<Item = (Value<'t>, &'t str)> {
        self.fields.iter().map(|(key, json)| (value(&text[key.clone()]), &text[json.clone()]))
    }

    pub fn preferences<'t>(&self, text: &'t str) -> Listing<'t, impl Iterator<Item = (Value<'t>, Value<'t>)>> {
        let entries = self.entries.iter().map(|(city, rank)| (value(&text[city.clone()]), value(&text[rank.clone()])));
        match self.preferences {
            Preferences::Absent => Listing::Neither(Value::Absent),
            Preferences::List => Listing::List(entries),
            Preferences::Map => Listing::Map(entries),
            Preferences::Other(description) => Listing::Neither(Value::Other(description)),
        }
    }
}

struct Reader<'a> {
    record: &'a mut Record,
    origin: usize,
}

impl Reader<'_> {
    fn span(&self, raw: &RawValue) -> Span {
        let start = raw.get().as_ptr().addr() - self.origin;
        start..start + raw.get().len()
    }

    fn found<E>(&mut self, preferences: Preferences) -> Result<(), E> {
        self.record.preferences = preferences;
        Ok(())
    }
}

struct Fields<'a>(Reader<'a>);

impl<'t> Visitor<'t> for Fields<'_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<A: MapAccess<'t>>(mut self, mut map: A) -> Result<(), A::Error> {
        while let Some(key) = map.next_key::<&RawValue>()? {
            let json = if value(key.get()).name() == Some("preferences") {
                map.next_value_seed(&mut self.0)?;
                0..0
            } else {
                self.0.span(map.next_value()?)
            };
            let key = self.0.span(key);
            self.0.record.fields.push((key, json));
        }
        Ok(())
    }
}

impl<'t> DeserializeSeed<'t> for &mut Reader<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'t>>(self, parser: D) -> Result<(), D::Error> {
        parser.deserialize_any(self)
    }
}

impl<'t> Visitor<'t> for &mut Reader<'_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("preferences")
    }

    fn visit_seq<A: SeqAccess<'t>>(self, mut list: A) -> Result<(), A::Error> {
        while let Some(city) = list.next_element()? {
            self.record.entries.push((self.span(city), 0..0));
        }
        self.found(Preferences::List)
    }

    fn visit_map<A: MapAccess<'t>>(self, mut map: A) -> Result<(), A::Error> {
        while let Some((city, rank)) = map.next_entry()? {
            self.record.entries.push((self.span(city), self.span(rank)));
        }
        self.found(Preferences::Map)
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        self.found(Preferences::Absent)
    }

    fn visit_str<E>(self, _: &str) -> Result<(), E> {
        self.found(Preferences::Other("a string"))
    }

    fn visit_bool<E>(self, _: bool) -> Result<(), E> {
        self.found(Preferences::Other("true or false"))
    }

    fn visit_i64<E>(self, _: i64) -> Result<(), E> {
        self.found(Preferences::Other("a number"))
    }

    fn visit_u64<E>(self, _: u64) -> Result<(), E> {
        self.found(Preferences::Other("a number"))
    }

    fn visit_f64<E>(self, _: f64) -> Result<(), E> {
        self.found(Preferences::Other("a number"))
    }
}
