//! A room of a center.

use super::SmallSet;

#[derive(Clone, Debug, PartialEq)]
pub struct Room {
    /// Unique within its center.
    pub id: String,
    pub capacity: Capacity,
    /// Its own. It has its center's too.
    pub facilities: SmallSet,
    /// Tags, of which a student must have one. It is empty where anyone may sit.
    pub only_for: SmallSet,
}

/// Seats as a board states them.
#[derive(Clone, Debug, PartialEq)]
pub enum Capacity {
    Always(u32),
    /// They differ. A shift beyond the last has no seats.
    ByShift(Vec<u32>),
}

impl Capacity {
    /// Seats have one form, and so one hash, however they were written.
    pub fn by_shift(seats: Vec<u32>) -> Self {
        let first = seats.first().copied().unwrap_or(0);
        if seats.iter().all(|&count| count == first) {
            return Self::Always(first);
        }
        Self::ByShift(seats)
    }

    #[inline]
    pub fn seats(&self, shift: usize) -> u32 {
        match self {
            Self::Always(seats) => *seats,
            Self::ByShift(seats) => seats.get(shift).copied().unwrap_or(0),
        }
    }
}
