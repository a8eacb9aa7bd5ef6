//! The solver's indices, and lists that take only their own kind of index.

use std::hash::Hash;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut, Index, IndexMut};

use crate::zone::{CenterIx, CityIx, ProfileIx, StudentIx};

/// A place in one kind of list.
pub trait Ix: Copy {
    /// Past the end of any list. Half the size of an `Option`, for the lists that are long.
    const NONE: Self;

    fn new(at: usize) -> Self;

    fn at(self) -> usize;

    fn next(self) -> Self {
        Self::new(self.at() + 1)
    }
}

macro_rules! implement_ix {
    ($($name:ident),*) => {$(
        impl Ix for $name {
            const NONE: Self = Self(u32::MAX);

            #[inline]
            fn new(at: usize) -> Self {
                Self(at as u32)
            }

            #[inline]
            fn at(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

macro_rules! declare_ix {
    ($($(#[$doc:meta])+ $name:ident),*) => {$(
        $(#[$doc])+
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        implement_ix!($name);
    )*};
}

implement_ix!(CityIx, CenterIx, ProfileIx, StudentIx);

declare_ix! {
    /// Something with seats in a market: a city, a stand-in for one, or the outside.
    /// Each market numbers its own, so a node is never a zone's [`CityIx`].
    NodeIx,
    /// Students of a market who are alike.
    GroupIx,
    /// One choice of one group: an arc from it to a node.
    ArcIx,
    /// One of the distinct slots of a market.
    SlotIx,
    /// A pair of nodes between which students can move.
    EdgeIx,
    /// One of the independent parts of a market.
    PartIx,
    /// A pool at one rank.
    CutoffIx,
    /// One of the kinds of a zone's students.
    KindIx,
    /// Students whom one city cannot tell apart.
    CellIx,
    /// One of the distinct lists of papers that students write.
    PaperListIx,
    /// A profile's place among the distinct ones, which the order of rows does not change.
    ProfileRank
}

impl KindIx {
    /// One paper, and any seat of the city will do for it.
    pub const ANY: Self = Self(0);
}

impl ProfileRank {
    pub const FIRST: Self = Self(0);
}

/// Consecutive indices.
#[derive(Clone)]
pub struct IxRange<I> {
    start: I,
    end: I,
}

impl<I: Ix> IxRange<I> {
    /// From `start` up to `end`, which is left out.
    #[inline]
    pub fn new(start: I, end: I) -> Self {
        Self { start, end }
    }
}

impl<I: Ix> Iterator for IxRange<I> {
    type Item = I;

    #[inline]
    fn next(&mut self) -> Option<I> {
        let next = self.start;
        if next.at() >= self.end.at() {
            return None;
        }
        self.start = I::new(next.at() + 1);
        Some(next)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let length = self.end.at().saturating_sub(self.start.at());
        (length, Some(length))
    }
}

impl<I: Ix> DoubleEndedIterator for IxRange<I> {
    #[inline]
    fn next_back(&mut self) -> Option<I> {
        if self.start.at() >= self.end.at() {
            return None;
        }
        self.end = I::new(self.end.at() - 1);
        Some(self.end)
    }
}

impl<I: Ix> ExactSizeIterator for IxRange<I> {}

/// A `Vec` that is indexed by `I` alone. All that takes no index comes from its slice.
#[derive(Clone, Debug)]
pub struct IxVec<I, T> {
    items: Vec<T>,
    index: PhantomData<I>,
}

impl<I: Ix, T> IxVec<I, T> {
    /// `length` copies of `item`.
    pub fn repeat(item: T, length: usize) -> Self
    where
        T: Clone,
    {
        vec![item; length].into()
    }

    /// The index that the next item will get.
    #[inline]
    pub fn end(&self) -> I {
        I::new(self.items.len())
    }

    /// Adds an item and returns its index.
    #[inline]
    pub fn push(&mut self, item: T) -> I {
        let index = self.end();
        self.items.push(item);
        index
    }

    pub fn resize(&mut self, length: usize, item: T)
    where
        T: Clone,
    {
        self.items.resize(length, item);
    }

    #[inline]
    pub fn get(&self, index: I) -> Option<&T> {
        self.items.get(index.at())
    }

    #[inline]
    pub fn get_mut(&mut self, index: I) -> Option<&mut T> {
        self.items.get_mut(index.at())
    }

    #[inline]
    pub fn indices(&self) -> IxRange<I> {
        IxRange::new(I::new(0), self.end())
    }

    /// Each item with its index.
    #[inline]
    pub fn entries(&self) -> impl Iterator<Item = (I, &T)> {
        let entries = self.items.iter().enumerate();
        entries.map(|(at, item)| (I::new(at), item))
    }

    /// A list with the same indices.
    pub fn map<'a, U>(&'a self, convert: impl FnMut(&'a T) -> U) -> IxVec<I, U> {
        self.items.iter().map(convert).collect()
    }
}

impl<I, T> From<Vec<T>> for IxVec<I, T> {
    fn from(items: Vec<T>) -> Self {
        Self {
            items,
            index: PhantomData,
        }
    }
}

impl<I, T> Default for IxVec<I, T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<I, T> FromIterator<T> for IxVec<I, T> {
    fn from_iter<Items: IntoIterator<Item = T>>(items: Items) -> Self {
        Vec::from_iter(items).into()
    }
}

impl<I, T> IntoIterator for IxVec<I, T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.items.into_iter()
    }
}

impl<I, T> Extend<T> for IxVec<I, T> {
    #[inline]
    fn extend<Items: IntoIterator<Item = T>>(&mut self, items: Items) {
        self.items.extend(items);
    }
}

impl<I, T> Deref for IxVec<I, T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<I, T> DerefMut for IxVec<I, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}

impl<I: Ix, T> Index<I> for IxVec<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, index: I) -> &T {
        &self.items[index.at()]
    }
}

impl<I: Ix, T> IndexMut<I> for IxVec<I, T> {
    #[inline]
    fn index_mut(&mut self, index: I) -> &mut T {
        &mut self.items[index.at()]
    }
}

impl<I: Ix, T> Index<IxRange<I>> for IxVec<I, T> {
    type Output = [T];

    #[inline]
    fn index(&self, range: IxRange<I>) -> &[T] {
        &self.items[range.start.at()..range.end.at()]
    }
}

impl<I: Ix, T> IndexMut<IxRange<I>> for IxVec<I, T> {
    #[inline]
    fn index_mut(&mut self, range: IxRange<I>) -> &mut [T] {
        &mut self.items[range.start.at()..range.end.at()]
    }
}

/// A list that holds each item once, in the order in which they first came.
#[derive(Clone)]
pub struct Interned<I, T> {
    items: IxVec<I, T>,
    places: foldhash::HashMap<T, I>,
}

impl<I: Ix, T: Clone + Eq + Hash> Interned<I, T> {
    /// The item's index. A new item is added at the end.
    pub fn intern(&mut self, item: &T) -> I {
        if let Some(&known) = self.places.get(item) {
            return known;
        }
        self.places.insert(item.clone(), self.items.end());
        self.items.push(item.clone())
    }
}

impl<I, T> Default for Interned<I, T> {
    fn default() -> Self {
        Self {
            items: IxVec::default(),
            places: foldhash::HashMap::default(),
        }
    }
}

impl<I, T> Deref for Interned<I, T> {
    type Target = IxVec<I, T>;

    #[inline]
    fn deref(&self) -> &IxVec<I, T> {
        &self.items
    }
}
