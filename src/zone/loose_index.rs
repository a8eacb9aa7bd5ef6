//! The way from an id to its place, for an id that a person has typed.

use std::borrow::Cow;
use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::{Names, canonical};

/// Passes over case and outer spaces, wherever only one name then fits.
pub struct LooseIndex {
    hasher: RandomState,
    /// The first name of each folded form.
    firsts: HashTable<u32>,
    /// The names that share their folded form with another, by their [`canonical`] one.
    twins: HashMap<String, usize>,
}

/// An id without its case and its outer spaces. Stores hold hashes of this, so it never changes.
#[inline]
pub fn folded(name: &str) -> Cow<'_, str> {
    let name = name.trim();
    if !name.is_ascii() {
        canonical(name).to_uppercase().into()
    } else if name.bytes().any(|byte| byte.is_ascii_lowercase()) {
        name.to_ascii_uppercase().into()
    } else {
        name.into()
    }
}

impl LooseIndex {
    pub fn new(names: &Names) -> Self {
        let hasher = RandomState::default();
        let mut firsts = HashTable::with_capacity(names.len());
        let mut twins = HashMap::default();
        let folded_at = |place: u32| folded(names.get(place as usize));
        for place in 0..names.len() {
            let name = folded(names.get(place));
            let is_same = |&other: &u32| folded_at(other) == name;
            let rehash = |&other: &u32| hasher.hash_one(folded_at(other));
            match firsts.entry(hasher.hash_one(&name), is_same, rehash) {
                Entry::Vacant(free) => _ = free.insert(place as u32),
                Entry::Occupied(first) => {
                    for twin in [*first.get() as usize, place] {
                        twins.insert(canonical(names.get(twin)).into_owned(), twin);
                    }
                }
            }
        }
        Self {
            hasher,
            firsts,
            twins,
        }
    }

    pub fn find(&self, names: &Names, name: &str) -> Option<usize> {
        let wanted = folded(name);
        let is_same = |&place: &u32| folded(names.get(place as usize)) == wanted;
        let first = *self.firsts.find(self.hasher.hash_one(&wanted), is_same)? as usize;
        if self.twins.contains_key(&*canonical(names.get(first))) {
            return self.twins.get(&*canonical(name)).copied();
        }
        Some(first)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_counts_only_between_ids_that_differ_by_nothing_else() {
        let mut names = Names::default();
        for name in ["S00001", "ab1", "AB1", "Émile"] {
            names.push(name);
        }
        let index = LooseIndex::new(&names);
        let find = |name| index.find(&names, name);
        assert_eq!(find(" s00001 "), Some(0));
        assert_eq!((find("ab1"), find("AB1")), (Some(1), Some(2)));
        assert_eq!(find("Ab1"), None);
        assert_eq!(find("e\u{301}MILE"), Some(3));
        assert_eq!(find("S0001"), None);
    }
}
