//! From the rows of `rooms` to each center's rooms, and the seats that it has by them.

use super::resolve::{Resolved, set_if_declared};
use super::{KnownRoom, WrittenCapacity, WrittenRoom};
use crate::draft::limits::MAX_CAPACITY;
use crate::draft::{Draft, Fault, FaultCode, RowPointer};
use crate::support::wording::listed;
use crate::zone::{Capacity, CenterIx, Room, SmallSet, Warning, WarningCode, canonical};

fn missing_capacity(at: RowPointer, other_cure: &str) -> Fault {
    let message =
        format!("capacity is missing. Give a whole number from 0 to {MAX_CAPACITY}{other_cure}.");
    Fault::new(FaultCode::MissingField, at.field("capacity"), message)
}

impl Draft<'_> {
    /// Until now, each center's seats are its own, as the board stated them.
    pub(super) fn resolve_rooms(&mut self) {
        self.inherit_rooms();
        let mut has_new_seats = vec![false; self.centers.all.len()];
        for written in std::mem::take(&mut self.exam.rooms) {
            match self.resolve_room(&written) {
                Ok(center) => {
                    let gives_seats = !matches!(written.capacity, WrittenCapacity::Absent);
                    has_new_seats[center.at()] |= gives_seats;
                }
                Err(fault) => self.faults.add_with(|| *fault),
            }
        }
        for center in 0..self.centers.all.len() {
            self.count_seats(center);
        }
        if self.is_revision() {
            self.warn_of_capped_rooms(&has_new_seats);
        }
    }

    fn inherit_rooms(&mut self) {
        let shift_count = self.exam.shifts.ids.len();
        let are_named = !self.exam.rooms.is_empty() || !self.exam.closed_rooms.is_empty();
        for (center, index) in self.centers.all.iter_mut().zip(0..) {
            for (place, room) in center.rooms.iter_mut().enumerate() {
                // A revision may have added shifts, which a map of seats leaves out.
                if let Capacity::ByShift(seats) = &mut room.capacity {
                    seats.resize(shift_count, 0);
                }
                if are_named {
                    let key = (CenterIx(index), canonical(&room.id).into_owned());
                    let room = KnownRoom { place, row: None };
                    self.exam.known_rooms.insert(key, room);
                }
            }
        }
    }

    /// Adds the room, or in a revision changes what its row gives.
    fn resolve_room(&mut self, written: &WrittenRoom) -> Resolved<CenterIx> {
        let at = written.at;
        let Some(center) = self.centers.find(&written.center) else {
            let pointer = at.field("center");
            return Err(Box::new(self.centers.unknown(&written.center, pointer)));
        };
        let rooms = &mut self.centers.all[center.at()].rooms;
        let key = (center, canonical(&written.id).into_owned());
        let (place, row) = (rooms.len(), None);
        let entry = self.exam.known_rooms.entry(key);
        let entry = entry.or_insert(KnownRoom { place, row });
        if let Some(first) = entry.row {
            return Err(Box::new(Fault::repeated_id("room", &written.id, first, at)));
        }
        entry.row = Some(at);
        let place = entry.place;
        if place == rooms.len() {
            rooms.push(Room {
                id: written.id.clone(),
                // With a faulty capacity, the largest keeps pins from drawing faults of their own.
                capacity: Capacity::Always(MAX_CAPACITY as u32),
                facilities: SmallSet::EMPTY,
                only_for: SmallSet::EMPTY,
            });
            if let WrittenCapacity::Absent = written.capacity {
                return Err(Box::new(missing_capacity(at, "")));
            }
        }
        let before = rooms[place].clone();
        self.centers.all[center.at()].rooms[place] = self.changed_room(before, written)?;
        Ok(center)
    }

    fn changed_room(&self, mut room: Room, written: &WrittenRoom) -> Resolved<Room> {
        let (exam, at) = (&self.exam, written.at);
        match &written.capacity {
            WrittenCapacity::Absent => {}
            WrittenCapacity::Always(seats) => room.capacity = Capacity::Always(*seats),
            WrittenCapacity::ByShift(seats) => {
                room.capacity = Capacity::by_shift(self.seats_by_shift(seats, at)?);
            }
        }
        if !written.facilities.is_absent() {
            let pointer = at.field("facilities");
            room.facilities = set_if_declared(&exam.facilities, &written.facilities, &pointer)?;
        }
        if !written.only_for.is_absent() {
            let pointer = at.field("only_for");
            room.only_for = set_if_declared(&exam.tags, &written.only_for, &pointer)?;
        }
        Ok(room)
    }

    fn count_seats(&mut self, place: usize) {
        let has_capacity = self.centers.has_capacity[place];
        let center = &mut self.centers.all[place];
        if center.rooms.is_empty() {
            if let (false, Some(at)) = (has_capacity, self.centers.rows[place]) {
                let fault = || missing_capacity(at, ", or list the center's rooms in rooms");
                self.faults.add_with(fault);
            }
            return;
        }
        center.own_capacity = has_capacity.then(|| {
            if center.shift_capacities.is_empty() {
                Capacity::Always(center.capacity)
            } else {
                Capacity::ByShift(center.shift_capacities.clone())
            }
        });
        center.count_rooms(self.exam.shifts.ids.len().max(1));
    }

    /// A board that adds a room to a center means to add seats.
    fn warn_of_capped_rooms(&mut self, has_new_seats: &[bool]) {
        let shifts = 0..self.exam.shifts.ids.len().max(1);
        let mut capped = Vec::new();
        for (place, center) in self.centers.all.iter().enumerate() {
            let is_capped = |shift| {
                let seats = center.rooms.iter().map(|room| room.capacity.seats(shift));
                u64::from(center.seats(shift)) < seats.map(u64::from).sum()
            };
            let is_inherited = self.centers.rows[place].is_none();
            if has_new_seats[place] && is_inherited && shifts.clone().any(is_capped) {
                capped.push(center.id.as_str());
            }
        }
        if !capped.is_empty() {
            let message = format!(
                "These centers have fewer seats than their rooms, by a capacity of their own or \
                 a closed shift: {}. To use all of the rooms' seats, raise that capacity too.",
                listed(capped)
            );
            let code = WarningCode::Suspect;
            self.doubts.push(Warning { code, message });
        }
    }
}
