//! Lists of names as rows gave them, right or wrong.

use crate::draft::fault::{Fault, FaultCode};
use crate::draft::footprint::{NAME_BYTES, PROFILE_BYTES};
use crate::draft::value::{Given, Items, Listing, Value};
use crate::zone::{ProfileIx, StudentField};

/// A name, or the description of whatever stands in its place.
type WrittenName = Result<String, String>;

#[derive(Clone, Default, PartialEq)]
pub enum WrittenNames {
    #[default]
    Absent,
    /// A single name may stand without its brackets.
    One(WrittenName),
    List(Vec<WrittenName>),
}

impl WrittenNames {
    pub fn new(items: &Items) -> Self {
        let written = |value: &Value| match value.name() {
            Some(name) => Ok(name.to_owned()),
            None => Err(value.to_string()),
        };
        match items {
            Listing::Neither(Value::Absent) => Self::Absent,
            Listing::Neither(value) => Self::One(written(value)),
            Listing::List(items) => {
                Self::List(items.iter().map(|(item, _)| written(item)).collect())
            }
            Listing::Map(_) => Self::One(Err("an object".into())),
        }
    }

    pub fn of<'n>(names: impl Iterator<Item = &'n str>) -> Self {
        let names: Vec<WrittenName> = names.map(|name| Ok(name.to_owned())).collect();
        if names.is_empty() {
            return Self::Absent;
        }
        Self::List(names)
    }

    fn or(&self, earlier: Self) -> Self {
        if self.is_absent() {
            earlier
        } else {
            self.clone()
        }
    }

    pub fn is_absent(&self) -> bool {
        *self == Self::Absent
    }

    /// The places that `find` gives the names, in their order. It is told each name's pointer,
    /// which starts with `pointer`.
    pub fn resolve(
        &self,
        pointer: &str,
        find: impl Fn(&str, String) -> Result<usize, Box<Fault>>,
    ) -> Result<Vec<usize>, Box<Fault>> {
        let place = |name: &WrittenName, pointer: String| match name {
            Ok(name) => find(name, pointer),
            Err(description) => {
                let message = format!("This is {description}. Give a list of names.");
                Err(Box::new(Fault::new(FaultCode::WrongType, pointer, message)))
            }
        };
        match self {
            Self::Absent => Ok(Vec::new()),
            Self::One(name) => Ok(vec![place(name, pointer.to_owned())?]),
            Self::List(names) => {
                let numbered = names.iter().enumerate();
                numbered
                    .map(|(at, name)| place(name, format!("{pointer}/{at}")))
                    .collect()
            }
        }
    }
}

#[derive(Clone, Default)]
pub struct WrittenProfile {
    pub papers: WrittenNames,
    pub needs: WrittenNames,
    pub barred_centers: WrittenNames,
    /// How the file spelt `barred_centers`.
    pub barred_key: &'static str,
    pub tags: WrittenNames,
    pub barred_shifts: WrittenNames,
}

/// Each different one once, since a million students have a few dozen between them. The first is
/// that of a row with none of the fields.
#[derive(Clone)]
pub struct WrittenProfiles {
    pub all: Vec<WrittenProfile>,
    by_key: foldhash::HashMap<Vec<u8>, ProfileIx>,
    /// By what a partial row gives, and the profile that its student had in the parent.
    completions: foldhash::HashMap<(ProfileIx, ProfileIx), ProfileIx>,
    /// That of the row that is being read. It is kept only to save allocations.
    key: Vec<u8>,
    /// The memory of those that the draft's footprint does not have yet.
    new_bytes: usize,
}

impl Default for WrittenProfiles {
    fn default() -> Self {
        Self {
            all: vec![WrittenProfile::default()],
            by_key: foldhash::HashMap::default(),
            completions: foldhash::HashMap::default(),
            key: Vec::new(),
            new_bytes: 0,
        }
    }
}

const PROFILE_FIELDS: [StudentField; 5] = [
    StudentField::Papers,
    StudentField::Needs,
    StudentField::BarredCenters,
    StudentField::Tags,
    StudentField::BarredShifts,
];

impl WrittenProfiles {
    /// The place of what a student's row gives.
    #[inline]
    pub fn intern<'a, Entries: Iterator<Item = (Value<'a>, Value<'a>)>>(
        &mut self,
        given: impl Fn(StudentField) -> Given<'a, Entries>,
    ) -> ProfileIx {
        let is_absent = |field| given(field).listing.is_absent();
        if PROFILE_FIELDS.into_iter().all(is_absent) {
            return ProfileIx(0);
        }
        self.key.clear();
        for field in PROFILE_FIELDS {
            add_field(&mut self.key, given(field));
        }
        if let Some(&known) = self.by_key.get(&self.key) {
            return known;
        }
        let place = ProfileIx(self.all.len() as u32);
        let written = |field| WrittenNames::new(&given(field).items());
        self.all.push(WrittenProfile {
            papers: written(StudentField::Papers),
            needs: written(StudentField::Needs),
            barred_centers: written(StudentField::BarredCenters),
            barred_key: given(StudentField::BarredCenters).key,
            tags: written(StudentField::Tags),
            barred_shifts: written(StudentField::BarredShifts),
        });
        self.by_key.insert(self.key.clone(), place);
        let names = self.key.iter().filter(|&&byte| byte >= Marker::Name as u8);
        self.new_bytes += PROFILE_BYTES + NAME_BYTES * names.count() + 2 * self.key.len();
        place
    }

    #[inline]
    pub fn take_new_bytes(&mut self) -> usize {
        std::mem::take(&mut self.new_bytes)
    }

    /// `given`, with what it lacks from `earlier`: the lists of `before`.
    pub fn completed(
        &mut self,
        given: ProfileIx,
        before: ProfileIx,
        earlier: impl FnOnce() -> WrittenProfile,
    ) -> ProfileIx {
        *self.completions.entry((given, before)).or_insert_with(|| {
            let earlier = earlier();
            let own = &self.all[given.at()];
            let completed = WrittenProfile {
                papers: own.papers.or(earlier.papers),
                needs: own.needs.or(earlier.needs),
                barred_centers: own.barred_centers.or(earlier.barred_centers),
                barred_key: earlier.barred_key,
                tags: own.tags.or(earlier.tags),
                barred_shifts: own.barred_shifts.or(earlier.barred_shifts),
            };
            let bars = match &completed.barred_centers {
                WrittenNames::List(names) => names.len(),
                WrittenNames::Absent | WrittenNames::One(_) => 1,
            };
            self.new_bytes += PROFILE_BYTES + NAME_BYTES * bars;
            self.all.push(completed);
            ProfileIx(self.all.len() as u32 - 1)
        })
    }
}

/// What starts each part of a key. UTF-8 has none of these bytes, so no name can imitate one.
#[repr(u8)]
enum Marker {
    Field = 0xF8,
    List,
    Map,
    Name,
    NoName,
}

fn add_field<'a>(
    key: &mut Vec<u8>,
    given: Given<'a, impl Iterator<Item = (Value<'a>, Value<'a>)>>,
) {
    key.push(Marker::Field as u8);
    key.extend(given.key.as_bytes());
    match given.listing {
        Listing::Neither(Value::Absent) => {}
        Listing::Neither(value) => add_value(key, &value),
        Listing::Map(_) => key.push(Marker::Map as u8),
        Listing::List(items) => {
            key.push(Marker::List as u8);
            for (item, _) in items {
                add_value(key, &item);
            }
        }
    }
}

fn add_value(key: &mut Vec<u8>, value: &Value) {
    if let Some(name) = value.name() {
        key.push(Marker::Name as u8);
        key.extend(name.as_bytes());
    } else {
        key.push(Marker::NoName as u8);
        key.extend(value.to_string().as_bytes());
    }
}
