//! Millions of ids in one buffer, and the way back from an id to its place.

use std::borrow::Cow;
use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::support::parallel;

/// The form in which ids are compared. Editors differ in how they store an accent, and the id is
/// the same.
#[inline]
pub fn canonical(id: &str) -> Cow<'_, str> {
    if id.is_ascii() || is_nfc(id) {
        Cow::Borrowed(id)
    } else {
        Cow::Owned(id.nfc().collect())
    }
}

/// The form in which labels and the names of cities are compared: without case or extra spaces.
pub fn loose_key(name: &str) -> String {
    let lower_case = name.nfkc().collect::<String>().to_lowercase();
    let words: Vec<&str> = lower_case.split_whitespace().collect();
    words.join(" ")
}

/// A list of names. Only the packed form reads the fields themselves.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Names {
    /// All the names, one after another.
    pub text: String,
    /// Where each ends in `text`.
    pub ends: Vec<usize>,
}

impl Names {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn push(&mut self, name: &str) {
        self.text.push_str(name);
        self.ends.push(self.text.len());
    }

    #[inline]
    pub fn get(&self, place: usize) -> &str {
        let start = if place == 0 { 0 } else { self.ends[place - 1] };
        &self.text[start..self.ends[place]]
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|place| self.get(place))
    }

    /// Far quicker than building an index, since sorting hashes misses no cache. It may err toward
    /// `false`.
    pub fn are_surely_distinct(&self) -> bool {
        let hasher = foldhash::quality::RandomState::default();
        let half_is_distinct = |parity: u64| {
            let hashes = self.iter().map(|name| hasher.hash_one(canonical(name)));
            let mut half: Vec<u64> = hashes.filter(|hash| hash % 2 == parity).collect();
            half.sort_unstable();
            half.is_sorted_by(|a, b| a < b)
        };
        let (even, odd) = parallel::join(|| half_is_distinct(0), || half_is_distinct(1));
        even && odd
    }

    pub fn bytes(&self) -> usize {
        self.text.len() + size_of_val(self.ends.as_slice())
    }
}

/// Finds places in the [`Names`] that it was built from.
#[derive(Clone, Debug)]
pub struct NameIndex {
    hasher: RandomState,
    places: HashTable<u32>,
}

impl NameIndex {
    /// Of a name that stands twice, it finds the first.
    pub fn new(names: &Names) -> Self {
        Self::noting_repeats(names, |_, _| {})
    }

    /// Calls `repeated(first, again)` for each name that stands twice.
    pub fn noting_repeats(names: &Names, mut repeated: impl FnMut(usize, usize)) -> Self {
        let mut index = Self {
            hasher: RandomState::default(),
            places: HashTable::with_capacity(names.len()),
        };
        for place in 0..names.len() {
            if let Some(first) = index.add(names, place) {
                repeated(first, place);
            }
        }
        index
    }

    /// Adds the name at `place`, or returns the earlier place that holds the same one.
    fn add(&mut self, names: &Names, place: usize) -> Option<usize> {
        let name = canonical(names.get(place));
        let is_same = |&other: &u32| canonical(names.get(other as usize)) == name;
        let rehash = |&other: &u32| self.hasher.hash_one(canonical(names.get(other as usize)));
        let hash = self.hasher.hash_one(&name);
        match self.places.entry(hash, is_same, rehash) {
            Entry::Occupied(first) => Some(*first.get() as usize),
            Entry::Vacant(free) => {
                free.insert(place as u32);
                None
            }
        }
    }

    /// The place of `name`, which is added to `names` if it is new.
    pub fn intern(&mut self, names: &mut Names, name: &str) -> usize {
        if let Some(place) = self.find(names, name) {
            return place;
        }
        let place = names.len();
        names.push(name);
        self.add(names, place);
        place
    }

    pub fn find(&self, names: &Names, name: &str) -> Option<usize> {
        let name = canonical(name);
        let is_same = |&place: &u32| canonical(names.get(place as usize)) == name;
        let place = self.places.find(self.hasher.hash_one(&name), is_same)?;
        Some(*place as usize)
    }
}
