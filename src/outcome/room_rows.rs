//! Each room of a zone, with the seats that are taken in it.

use serde::Serialize;
use utoipa::ToSchema;

use super::solved_zone::Outcome;
use crate::zone::{Center, CenterIx, Room, StudentIx, Zone};

#[derive(Serialize, ToSchema)]
pub struct RoomTally<'z> {
    pub center: &'z str,
    pub room: &'z str,
    /// Its seats, over all shifts.
    pub capacity: u64,
    /// Those of them that are taken.
    pub allotted: u64,
    /// Its own, beside its center's.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub facilities: Vec<&'z str>,
    /// Its own. That of its center binds too.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub only_for: Vec<&'z str>,
    /// Where there are shifts: each of them, in the problem's order.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub shifts: Vec<RoomShift<'z>>,
}

#[derive(Serialize, ToSchema)]
pub struct RoomShift<'z> {
    pub shift: &'z str,
    pub capacity: u64,
    pub allotted: u64,
}

#[derive(Clone, Copy, Default, Serialize, ToSchema)]
pub struct RoomCounts {
    /// The rooms that have a seat.
    pub offered: u64,
    /// Those in which someone sits.
    pub used: u64,
}

impl RoomCounts {
    /// `None` for a zone that has no rooms.
    pub fn new(outcome: &Outcome) -> Option<Self> {
        if !outcome.zone.has_rooms() {
            return None;
        }
        let mut counts = Self::default();
        for center in &outcome.tallies().centers {
            counts.offered += center.rooms_offered.unwrap_or(0);
            counts.used += center.rooms_used.unwrap_or(0);
        }
        Some(counts)
    }
}

/// `room 12`, but `Lab 2` as it is.
pub fn room_in_words(id: &str) -> String {
    let lower = id.to_lowercase();
    let has_noun = lower.contains("room") || lower.contains("hall") || lower.starts_with("lab");
    if has_noun {
        id.to_owned()
    } else {
        format!("room {id}")
    }
}

/// The rooms of the centers that are wanted, in the problem's order.
pub fn room_tallies(outcome: &Outcome, is_wanted: impl Fn(CenterIx) -> bool) -> Vec<RoomTally<'_>> {
    let zone = &outcome.zone;
    let mut tallies = Vec::new();
    // The place of each wanted center's first room.
    let mut starts = vec![None; zone.centers.len()];
    for (center, index) in zone.centers.iter().zip(0..) {
        if is_wanted(CenterIx(index)) {
            starts[index as usize] = Some(tallies.len());
            tallies.extend(
                center
                    .rooms
                    .iter()
                    .map(|room| RoomTally::empty(zone, center, room)),
            );
        }
    }
    for (center, student) in outcome.allotment.centers().zip(0..) {
        let Some(start) = center.and_then(|center| starts[center.at()]) else {
            continue;
        };
        for sitting in outcome.allotment.sittings.of(StudentIx(student)) {
            let Some(room) = sitting.room else { continue };
            let tally = &mut tallies[start + room.at()];
            tally.allotted += 1;
            if let Some(shift) = tally.shifts.get_mut(sitting.shift as usize) {
                shift.allotted += 1;
            }
        }
    }
    tallies
}

impl<'z> RoomTally<'z> {
    fn empty(zone: &'z Zone, center: &'z Center, room: &'z Room) -> Self {
        let exam = &zone.exam;
        let seats = |shift| u64::from(room.capacity.seats(shift));
        let mut shifts = Vec::new();
        for (at, shift) in exam.shifts.iter().enumerate() {
            shifts.push(RoomShift {
                shift: &shift.id,
                capacity: seats(at),
                allotted: 0,
            });
        }
        Self {
            center: &center.id,
            room: &room.id,
            capacity: (0..exam.shift_count()).map(seats).sum(),
            allotted: 0,
            facilities: exam.facility_ids(room.facilities).collect(),
            only_for: exam.tag_ids(room.only_for).collect(),
            shifts,
        }
    }
}
