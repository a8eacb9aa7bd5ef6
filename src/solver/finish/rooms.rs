//! The rooms of one wing in one shift: as few as will do, and filled evenly.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::seats::Wing;
use crate::zone::{Center, RoomIx};

/// A room in one shift.
#[derive(Clone, Copy)]
pub struct RoomLoad {
    pub room: RoomIx,
    pub seats: u32,
    /// Those whom a revision keeps in it.
    pub kept: u32,
}

impl RoomLoad {
    pub fn free(self) -> u32 {
        self.seats.saturating_sub(self.kept)
    }
}

/// A wing's rooms in the order in which they open: those with kept students, and then the largest.
pub struct RoomLadder {
    rooms: Vec<RoomLoad>,
    /// How many have kept students.
    in_use: usize,
}

impl RoomLadder {
    pub fn new(center: &Center, wing: &Wing, shift: usize, kept: impl Fn(RoomIx) -> u32) -> Self {
        let mut rooms = Vec::new();
        for &room in &wing.rooms {
            let seats = center.room(room).capacity.seats(shift);
            let kept = kept(room);
            if seats > 0 {
                rooms.push(RoomLoad { room, seats, kept });
            }
        }
        rooms.sort_by_cached_key(|it| {
            (it.kept == 0, Reverse(it.seats), door_order(center, it.room))
        });
        let in_use = rooms.partition_point(|room| room.kept > 0);
        Self { rooms, in_use }
    }

    /// The rooms that could still open.
    pub fn closed(&self) -> &[RoomLoad] {
        &self.rooms[self.in_use..]
    }

    /// Those in use once so many more have opened.
    pub fn with_opened(&self, opened: usize) -> &[RoomLoad] {
        &self.rooms[..self.in_use + opened]
    }

    pub fn free_seats(&self, opened: usize) -> u64 {
        let rooms = self.with_opened(opened).iter();
        rooms.map(|room| u64::from(room.free())).sum()
    }

    /// The fewest more rooms that seat so many students, or all if none do.
    pub fn opened_for(&self, students: u64) -> usize {
        let mut seats = self.free_seats(0);
        for (opened, room) in self.closed().iter().enumerate() {
            if seats >= students {
                return opened;
            }
            seats += u64::from(room.seats);
        }
        self.closed().len()
    }

    /// How many of the students each room takes. The rooms fill in proportion to their seats.
    pub fn quotas(&self, students: u32) -> Vec<(RoomIx, u32)> {
        let rooms = self.with_opened(self.opened_for(students.into()));
        let seats: u64 = rooms.iter().map(|room| u64::from(room.seats)).sum();
        // Where all rooms start empty, only what is left of their whole shares goes one by one.
        let shared = if self.in_use == 0 {
            seats.min(students.into())
        } else {
            0
        };
        let share = |room: &RoomLoad| (shared * u64::from(room.seats) / seats) as u32;
        let mut quotas: Vec<(RoomIx, u32)> = rooms.iter().map(|it| (it.room, share(it))).collect();
        let dealt: u32 = quotas.iter().map(|&(_, quota)| quota).sum();
        let next_fill = |place: usize, quota: u32| {
            let room = rooms[place];
            let fill = fill_with_one_more(room.kept + quota, room.seats.into());
            (quota < room.free()).then_some(Reverse((fill, place)))
        };
        let mut emptiest: BinaryHeap<_> = (0..rooms.len())
            .filter_map(|it| next_fill(it, quotas[it].1))
            .collect();
        for _ in dealt..students {
            let Some(Reverse((_, place))) = emptiest.pop() else {
                break;
            };
            quotas[place].1 += 1;
            emptiest.extend(next_fill(place, quotas[place].1));
        }
        quotas
    }
}

/// What one more student adds to load² / seats, as a number that sorts. Giving each next student
/// to the least is Sainte-Laguë's method.
pub fn fill_with_one_more(load: u32, seats: u64) -> u64 {
    // Positive floats sort as their bits do.
    ((2.0 * f64::from(load) + 1.0) / seats as f64).to_bits()
}

/// The order of rooms by their ids, in which G2 comes before G10.
pub fn door_order(center: &Center, room: RoomIx) -> (&str, Option<u64>, &str) {
    let id = center.room(room).id.as_str();
    let stem = id.trim_end_matches(|it: char| it.is_ascii_digit());
    (stem, id[stem.len()..].parse().ok(), id)
}
