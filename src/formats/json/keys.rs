//! The keys of objects, and the faults of one that is unknown, repeated, missing or mistyped.

use std::marker::PhantomData;

use super::scan::{Entries, Member, Record, Stream};
use crate::draft::{
    Draft, FaultCode, Faults, Given, Listing, Refusal, RowPointer, Value, pointer_step,
};
use crate::support::wording::{quoted, suggestion};
use crate::zone::RecordField;

/// Keys with "center" in them are read in their British spelling too.
const BRITISH_SPELLINGS: [&str; 7] = [
    "centre",
    "centres",
    "close_centres",
    "pinned_centre",
    "barred_centres",
    "max_per_centre",
    "min_per_centre",
];
/// Boards had these keys kept before they were fields, so `keep` can name them too.
const KEEPABLE_KEYS: [&str; 4] = ["tags", "only_for", "barred_shifts", "max_trip_km"];
/// The most of the British spellings that one row has.
const MAX_RESPELT: usize = 3;
/// The most keys that a row of any list has, both spellings counted.
const MAX_ROW_KEYS: usize = 17;

fn british(key: &str) -> Option<&'static str> {
    let mut spellings = BRITISH_SPELLINGS.into_iter();
    spellings.find(|spelling| american(spelling) == key)
}

fn american(key: &str) -> String {
    key.replace("centre", "center")
}

/// `key` as the file spelt it, for pointers that outlive the file's text.
pub fn as_spelt(key: &'static str, written: &str) -> &'static str {
    if written == key {
        return key;
    }
    british(key).unwrap_or(key)
}

/// The keys of an outer object, as they come.
pub struct ObjectKeys<Key> {
    known: Vec<Key>,
    seen: Vec<Key>,
}

impl<Key: Copy + PartialEq + Into<&'static str>> ObjectKeys<Key> {
    pub fn new(known: impl IntoIterator<Item = Key>) -> Self {
        Self {
            known: known.into_iter().collect(),
            seen: Vec::new(),
        }
    }

    /// The key that `written` spells, unless it is refused.
    pub fn accept(&mut self, written: &str, faults: &mut Faults) -> Option<Key> {
        let names: Vec<&str> = self.known.iter().map(|&key| key.into()).collect();
        let Some(place) = names.iter().position(|&name| name == american(written)) else {
            let message = format!(
                "There is no key {}.{} The keys are {}.",
                quoted(written),
                suggestion(written, names.iter().copied()),
                names.join(", ")
            );
            faults.add(FaultCode::UnknownKey, pointer_step(written), message);
            return None;
        };
        let key = self.known[place];
        if self.seen.contains(&key) {
            repeated_key(written, pointer_step(written), faults);
            return None;
        }
        self.seen.push(key);
        Some(key)
    }

    pub fn require(&self, key: Key, faults: &mut Faults) {
        if !self.seen.contains(&key) {
            let name = key.into();
            let message = format!("{name} is missing. Add it.");
            faults.add(FaultCode::MissingField, pointer_step(name), message);
        }
    }
}

/// The keys of the rows of one list.
pub struct RowKeys<Field> {
    /// Each field's key in the fields' order, and then the British spellings.
    keys: Vec<&'static str>,
    /// For each of those spellings, the place of its field.
    respelt: Vec<usize>,
    /// For each of `keys`, whether it is one of [`KEEPABLE_KEYS`].
    is_keepable: Vec<bool>,
    field: PhantomData<Field>,
}

/// What one row has for each field.
pub struct Picked<'k, 'b, Field> {
    keys: &'k RowKeys<Field>,
    members: [Option<Member<'b>>; MAX_ROW_KEYS],
    /// For each field, which of the keys counts.
    spelling: [u8; MAX_ROW_KEYS],
}

impl<Field: RecordField> RowKeys<Field> {
    pub fn new() -> Self {
        const { assert!(Field::VARIANTS.len() + MAX_RESPELT <= MAX_ROW_KEYS) };
        let mut keys: Vec<&str> = Field::VARIANTS.iter().map(|field| field.key()).collect();
        let mut respelt = Vec::new();
        for (place, field) in Field::VARIANTS.iter().enumerate() {
            if let Some(spelling) = british(field.key()) {
                keys.push(spelling);
                respelt.push(place);
            }
        }
        Self {
            is_keepable: keys.iter().map(|key| KEEPABLE_KEYS.contains(key)).collect(),
            keys,
            respelt,
            field: PhantomData,
        }
    }

    /// Each other key goes to `is_kept`. Unless that takes it, its value is never looked at.
    #[inline]
    pub fn pick<'b>(
        &self,
        record: &'b Record,
        at: RowPointer,
        draft: &mut Draft,
        mut is_kept: impl FnMut(&mut Draft, &str, Member<'b>) -> bool,
    ) -> Picked<'_, 'b, Field> {
        let mut members = [None; MAX_ROW_KEYS];
        for member in record.members() {
            let key = member.key();
            let key = key.name().unwrap_or_default();
            match self.keys.iter().position(|&known| known == key) {
                Some(place) if members[place].is_none() => {
                    members[place] = Some(member);
                    if self.is_keepable[place] && matches!(member.listing(), Listing::Neither(_)) {
                        is_kept(draft, key, member);
                    }
                }
                Some(_) => repeated_key(key, at.field(key), draft.faults()),
                None if is_kept(draft, key, member) => {}
                None => draft.ignore(key, &self.keys),
            }
        }
        let mut spelling = std::array::from_fn(|place| place as u8);
        for (&field, british) in self.respelt.iter().zip(Field::VARIANTS.len()..) {
            if !has_value(members[british]) {
                continue;
            }
            if has_value(members[field]) {
                let pointer = at.field(self.keys[british]);
                repeated_key(self.keys[field], pointer, draft.faults());
            }
            spelling[field] = british as u8;
        }
        Picked {
            keys: self,
            members,
            spelling,
        }
    }
}

#[inline]
fn has_value(member: Option<Member>) -> bool {
    member.is_some_and(|member| !member.listing().is_absent())
}

impl<'b, Field: RecordField> Picked<'_, 'b, Field> {
    #[inline(always)]
    pub fn given(&self, field: Field) -> Given<'b, Entries<'b>> {
        let place = usize::from(self.spelling[field.place()]);
        Given {
            key: self.keys.keys[place],
            listing: match self.members[place] {
                Some(member) => member.listing(),
                None => Listing::Neither(Value::Absent),
            },
        }
    }
}

pub fn repeated_key(key: &str, pointer: String, faults: &mut Faults) {
    let spellings = if key.contains("cent") {
        ", spelt with center or with centre"
    } else {
        ""
    };
    let message = format!(
        "The key {} is given twice{spellings}. Keep one.",
        quoted(key)
    );
    faults.add(FaultCode::DuplicateKey, pointer, message);
}

#[derive(Clone, Copy)]
pub enum Container {
    List,
    Object,
}

impl Container {
    pub fn is_next(self, stream: &mut Stream) -> Result<bool, Refusal> {
        let opener = match self {
            Container::List => b'[',
            Container::Object => b'{',
        };
        Ok(stream.peek()? == Some(opener))
    }

    /// Whether the value of `key` is such a container. If not, it is passed over as a fault.
    pub fn expect(
        self,
        stream: &mut Stream,
        key: &str,
        faults: &mut Faults,
    ) -> Result<bool, Refusal> {
        if self.is_next(stream)? {
            return Ok(true);
        }
        stream.skip()?;
        self.was_wanted(pointer_step(key), faults);
        Ok(false)
    }

    pub fn was_wanted(self, pointer: String, faults: &mut Faults) {
        let wanted = match self {
            Container::List => "a list, in [ and ]",
            Container::Object => "an object, in { and }",
        };
        let message = format!("This has the wrong type. Give {wanted}.");
        faults.add(FaultCode::WrongType, pointer, message);
    }
}
