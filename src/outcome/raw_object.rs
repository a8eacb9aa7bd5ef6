//! A small object in JSON whose fields are changed or dropped without being parsed.
//!
//! It is made for each lookup, and a list of its few fields is much quicker than a hash table.

use std::borrow::{Borrow, Cow};
use std::fmt;
use std::marker::PhantomData;

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::value::{RawValue, to_raw_value};

/// As many as a student's answer usually has.
const USUAL_FIELDS: usize = 16;

/// Keys that may hold escapes must be `String`s.
pub struct RawObject<'j, Key = &'j str> {
    fields: Vec<(Key, Cow<'j, RawValue>)>,
}

impl<'j, Key: Borrow<str>> RawObject<'j, Key> {
    pub fn is_empty(&self) -> bool {
        self.fields.is_empty()
    }

    pub fn get(&self, key: &str) -> Option<&RawValue> {
        let (_, value) = self.fields.iter().find(|(it, _)| it.borrow() == key)?;
        Some(value)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &RawValue)> {
        let fields = self.fields.iter();
        fields.map(|(key, value)| (key.borrow(), value.as_ref()))
    }

    pub fn get_mut(&mut self, key: &str) -> Option<&mut Cow<'j, RawValue>> {
        let (_, value) = self.fields.iter_mut().find(|(it, _)| it.borrow() == key)?;
        Some(value)
    }

    pub fn retain(&mut self, is_kept: impl Fn(&str) -> bool) {
        self.fields.retain(|(key, _)| is_kept(key.borrow()));
    }

    /// The object must not have the key yet.
    pub fn push(&mut self, key: Key, value: &impl Serialize) -> serde_json::Result<()> {
        self.fields.push((key, Cow::Owned(to_raw_value(value)?)));
        Ok(())
    }
}

impl<Key: Serialize> Serialize for RawObject<'_, Key> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.fields.iter().map(|(key, value)| (key, value)))
    }
}

impl<'de: 'j, 'j, Key: Deserialize<'de>> Deserialize<'de> for RawObject<'j, Key> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(FieldVisitor(PhantomData))
    }
}

struct FieldVisitor<Key>(PhantomData<Key>);

impl<'j, Key: Deserialize<'j>> Visitor<'j> for FieldVisitor<Key> {
    type Value = RawObject<'j, Key>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'j>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut fields = Vec::with_capacity(USUAL_FIELDS);
        while let Some((key, value)) = map.next_entry()? {
            fields.push((key, Cow::Borrowed(value)));
        }
        Ok(RawObject { fields })
    }
}
