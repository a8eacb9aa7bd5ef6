//! The free seats of one center, bay by bay.

use std::cmp::Reverse;
use std::ops::{BitAnd, BitOr};

use crate::zone::{SmallSet, timetable_within};

/// Some bays of one center. A bay's place is its wing times the zone's shifts, plus its shift. So
/// in a center of one wing, the bays are the shifts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bays(pub SmallSet);

impl Bays {
    pub const NONE: Self = Self(SmallSet::EMPTY);
    pub const ALL: Self = Self(SmallSet(u128::MAX));

    pub fn only(bay: usize) -> Self {
        Self::NONE.with(bay)
    }

    #[inline]
    pub fn with(self, bay: usize) -> Self {
        Self(self.0.with(bay))
    }

    #[inline]
    pub fn without(self, bay: usize) -> Self {
        Self(self.0.without(bay))
    }

    #[inline]
    pub fn contains(self, bay: usize) -> bool {
        self.0.contains(bay)
    }

    #[inline]
    pub fn is_subset(self, of: Self) -> bool {
        self.0.is_subset(of.0)
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn len(self) -> usize {
        self.0.len()
    }

    /// In rising order.
    #[inline]
    pub fn iter(self) -> impl Iterator<Item = usize> + Clone {
        self.0.iter()
    }
}

impl BitAnd for Bays {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Bays {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl FromIterator<usize> for Bays {
    fn from_iter<I: IntoIterator<Item = usize>>(bays: I) -> Self {
        Self(bays.into_iter().collect())
    }
}

/// A seat is free if its bay has one left, and so has its center in that shift.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FreeSeats {
    /// Never more than the shift's bays have between them.
    by_shift: Vec<u32>,
    /// It is empty in a center of one wing.
    by_bay: Vec<u32>,
    /// The bays that have a free seat, and their shifts.
    open: Bays,
    shifts: SmallSet,
}

impl FreeSeats {
    /// `by_bay` may be empty for one wing. Wings times shifts are at most [`SmallSet::CAPACITY`].
    pub fn new(by_shift: Vec<u32>, mut by_bay: Vec<u32>) -> Self {
        if by_bay.len() <= by_shift.len() {
            by_bay.clear();
        }
        let mut seats = Self {
            by_shift,
            by_bay,
            open: Bays::NONE,
            shifts: SmallSet::EMPTY,
        };
        (0..seats.shift_count()).for_each(|shift| seats.reopen(shift));
        seats
    }

    #[inline]
    pub fn shift_count(&self) -> usize {
        self.by_shift.len()
    }

    #[inline]
    pub fn wing_count(&self) -> usize {
        if self.by_bay.is_empty() {
            return 1;
        }
        self.by_bay.len() / self.shift_count()
    }

    #[inline]
    pub fn bay(&self, wing: usize, shift: usize) -> usize {
        wing * self.shift_count() + shift
    }

    #[inline]
    pub fn wing_of(&self, bay: usize) -> usize {
        bay / self.shift_count()
    }

    #[inline]
    pub fn shift_of(&self, bay: usize) -> usize {
        if self.by_bay.is_empty() {
            return bay;
        }
        bay % self.shift_count()
    }

    /// The shifts of some of its bays.
    #[inline]
    pub fn shifts_of(&self, bays: Bays) -> SmallSet {
        if self.by_bay.is_empty() {
            return bays.0;
        }
        bays.iter().map(|bay| self.shift_of(bay)).collect()
    }

    /// The bays of one wing in these shifts.
    #[inline]
    pub fn bays_of(&self, wing: usize, shifts: SmallSet) -> Bays {
        Bays(SmallSet(shifts.0 << self.bay(wing, 0)))
    }

    /// The bays of all wings in these shifts.
    #[inline]
    pub fn bays_in(&self, shifts: SmallSet) -> Bays {
        let of_wings = (0..self.wing_count()).map(|wing| self.bays_of(wing, shifts));
        of_wings.fold(Bays::NONE, Bays::bitor)
    }

    /// The bays that have a free seat.
    #[inline]
    pub fn open(&self) -> Bays {
        self.open
    }

    /// The shifts that have a free seat.
    #[inline]
    pub fn shifts(&self) -> SmallSet {
        self.shifts
    }

    pub fn by_shift(&self) -> &[u32] {
        &self.by_shift
    }

    #[inline]
    pub fn in_shift(&self, shift: usize) -> u32 {
        self.by_shift[shift]
    }

    #[inline]
    pub fn in_bay(&self, bay: usize) -> u32 {
        match self.by_bay.get(bay) {
            Some(&seats) => seats.min(self.by_shift[self.shift_of(bay)]),
            None => self.by_shift[bay],
        }
    }

    /// The free seats of one shift in some bays together.
    pub fn among(&self, bays: Bays, shift: usize) -> u32 {
        if self.by_bay.is_empty() {
            return u32::from(bays.contains(shift)) * self.by_shift[shift];
        }
        let of_shift = bays & self.bays_in(SmallSet::EMPTY.with(shift));
        let seats = of_shift.iter().map(|bay| self.in_bay(bay));
        seats.fold(0, u32::saturating_add).min(self.by_shift[shift])
    }

    /// The free seats of some shifts in some bays together.
    pub fn total_among(&self, bays: Bays, shifts: SmallSet) -> u64 {
        let seats = shifts.iter().map(|shift| self.among(bays, shift));
        seats.map(u64::from).sum()
    }

    pub fn total(&self) -> u64 {
        self.by_shift.iter().copied().map(u64::from).sum()
    }

    /// How many more students could each take these bays, which are in different shifts.
    #[inline]
    pub fn room_for(&self, bays: Bays) -> u32 {
        bays.iter().map(|bay| self.in_bay(bay)).min().unwrap_or(0)
    }

    /// Has some students each take a seat in these bays, as far as those have any.
    pub fn seat(&mut self, bays: Bays, students: u32) {
        self.change(bays, |seats| seats.saturating_sub(students));
    }

    pub fn unseat(&mut self, bays: Bays, students: u32) {
        self.change(bays, |seats| seats.saturating_add(students));
    }

    /// Leaves the shift at most so many free seats, in whichever of its bays.
    pub fn limit(&mut self, shift: usize, seats: u32) {
        self.by_shift[shift] = self.by_shift[shift].min(seats);
        self.reopen(shift);
    }

    /// Takes away every seat, but still counts its bays and shifts as open.
    pub fn empty_out(&mut self) {
        self.by_shift.fill(0);
    }

    /// For each shift of the timetable, the first of the `usable` bays that has a free seat.
    #[inline]
    pub fn first_bays(&self, timetable: SmallSet, usable: Bays) -> Option<Bays> {
        let usable = usable & self.open;
        if self.by_bay.is_empty() {
            return timetable.is_subset(usable.0).then_some(Bays(timetable));
        }
        let in_shift = |shift| usable & self.bays_in(SmallSet::EMPTY.with(shift));
        timetable
            .iter()
            .map(|shift| in_shift(shift).iter().next())
            .collect()
    }

    /// Free bays for one student's papers, among the `usable`. The shifts with the most such seats
    /// go first, which leaves the most ways for later students.
    pub fn roomiest(
        &self,
        papers: &[SmallSet],
        usable: Bays,
        is_allowed: impl Fn(Bays) -> bool,
    ) -> Option<Bays> {
        let usable = usable & self.open;
        let mut shifts: Vec<usize> = self.shifts_of(usable).iter().collect();
        shifts.sort_by_key(|&shift| Reverse(self.among(usable, shift)));
        let mut roomiest = SmallSet::EMPTY;
        for shift in shifts {
            roomiest = roomiest.with(shift);
            if let Some(timetable) = timetable_within(papers, roomiest)
                && let Some(bays) = self.first_bays(timetable, usable)
                && is_allowed(bays)
            {
                return Some(bays);
            }
        }
        None
    }

    #[inline]
    fn change(&mut self, bays: Bays, changed: impl Fn(u32) -> u32) {
        for bay in bays.iter() {
            let shift = self.shift_of(bay);
            self.by_shift[shift] = changed(self.by_shift[shift]);
            if let Some(seats) = self.by_bay.get_mut(bay) {
                *seats = changed(*seats);
            }
            self.reopen(shift);
        }
    }

    #[inline]
    fn reopen(&mut self, shift: usize) {
        self.shifts = self.shifts.without(shift);
        for wing in 0..self.wing_count() {
            let bay = self.bay(wing, shift);
            self.open = self.open.without(bay);
            if self.in_bay(bay) > 0 {
                self.open = self.open.with(bay);
                self.shifts = self.shifts.with(shift);
            }
        }
    }
}
