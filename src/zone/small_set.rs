//! A set of shifts, facilities or tags, by their places in the exam's list.

use std::ops::{BitAnd, BitOr};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SmallSet(pub u128);

impl SmallSet {
    /// Every place is below this.
    pub const CAPACITY: usize = u128::BITS as usize;
    pub const EMPTY: Self = Self(0);

    /// The places from 0 up to `count`.
    pub fn first(count: usize) -> Self {
        Self(u128::MAX.unbounded_shr((Self::CAPACITY - count) as u32))
    }

    /// The places that any of the sets has.
    pub fn union(sets: impl Iterator<Item = Self>) -> Self {
        sets.fold(Self::EMPTY, Self::bitor)
    }

    /// The places that none of the sets lacks.
    pub fn common(sets: impl Iterator<Item = Self>) -> Self {
        sets.fold(Self(u128::MAX), Self::bitand)
    }

    /// Its largest parts that each of the sets has all or none of, by their first places.
    pub fn split_by(self, sets: impl Iterator<Item = Self>) -> Vec<Self> {
        let mut parts = vec![self];
        for set in sets {
            let halves = parts.iter().flat_map(|&part| [part & set, part.minus(set)]);
            parts = halves.filter(|part| !part.is_empty()).collect();
        }
        parts.sort_unstable_by_key(|part| part.iter().next());
        parts
    }

    #[inline]
    pub fn with(self, place: usize) -> Self {
        Self(self.0 | 1 << place)
    }

    #[inline]
    pub fn without(self, place: usize) -> Self {
        Self(self.0 & !(1 << place))
    }

    #[inline]
    pub fn minus(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    #[inline]
    pub fn contains(self, place: usize) -> bool {
        self.0 >> place & 1 == 1
    }

    #[inline]
    pub fn is_subset(self, of: Self) -> bool {
        self.minus(of).is_empty()
    }

    #[inline]
    pub fn meets(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self == Self::EMPTY
    }

    #[inline]
    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// In rising order.
    #[inline]
    pub fn iter(mut self) -> impl Iterator<Item = usize> + Clone {
        std::iter::from_fn(move || {
            if self.is_empty() {
                return None;
            }
            let lowest = self.0.trailing_zeros() as usize;
            self = self.without(lowest);
            Some(lowest)
        })
    }
}

impl BitAnd for SmallSet {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for SmallSet {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl FromIterator<usize> for SmallSet {
    fn from_iter<I: IntoIterator<Item = usize>>(places: I) -> Self {
        places.into_iter().fold(Self::EMPTY, Self::with)
    }
}
