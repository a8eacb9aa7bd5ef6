//! A center's rooms together, and which of its seats suit a student.

use super::{Center, CenterIx, Profile, Room, RoomIx, SmallSet, Zone, timetable_within};

/// The rooms of their center that a pinned student may take. Each holds only where the one before
/// it has no seats for their papers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PinnedRooms {
    /// Those that meet their needs, and are for students like them.
    Suiting,
    /// Those that are for students like them.
    Admitting,
    Any,
}

impl Center {
    /// Sets its seats to those of its rooms, or to its own capacity where that is less. No seats
    /// may be held back yet.
    pub fn count_rooms(&mut self, shift_count: usize) {
        if self.rooms.is_empty() {
            return;
        }
        let mut seats = Vec::new();
        for shift in 0..shift_count {
            let in_rooms = self.rooms.iter().map(|room| room.capacity.seats(shift));
            let in_rooms = in_rooms.fold(0, u32::saturating_add);
            let own = self.own_capacity.as_ref().map(|own| own.seats(shift));
            seats.push(in_rooms.min(own.unwrap_or(u32::MAX)));
        }
        self.set_shift_capacities(seats);
    }

    pub fn room(&self, room: RoomIx) -> &Room {
        &self.rooms[room.at()]
    }

    /// Each of its rooms, or one `None` for a center that has no rooms.
    pub fn rooms_or_whole(&self) -> impl Iterator<Item = Option<RoomIx>> + use<> {
        let rooms = (0..self.rooms.len() as u32).map(|room| Some(RoomIx(room)));
        rooms.chain(self.rooms.is_empty().then_some(None))
    }

    /// Those of a room with the center's own.
    #[inline]
    pub fn facilities_in(&self, room: Option<RoomIx>) -> SmallSet {
        let of_room = room.map(|room| self.room(room).facilities);
        self.facilities | of_room.unwrap_or_default()
    }
}

impl Profile {
    /// Whether seats that are `only_for` these tags are for them.
    #[inline]
    pub fn passes(&self, only_for: SmallSet) -> bool {
        only_for.is_empty() || self.tags.meets(only_for)
    }
}

impl Zone {
    pub fn has_rooms(&self) -> bool {
        self.centers.iter().any(|center| !center.rooms.is_empty())
    }

    /// Whether an allotment has sittings, and so seat numbers. It looks at each center.
    pub fn has_sittings(&self) -> bool {
        self.exam.has_shifts() || self.has_rooms()
    }

    /// Whether any student can take any seat, and no seat has a number.
    pub fn is_single_sitting(&self) -> bool {
        self.exam.is_single_sitting() && !self.has_rooms()
    }

    pub fn room(&self, center: CenterIx, room: RoomIx) -> &Room {
        self.center(center).room(room)
    }

    /// Whether the center, or one of its rooms at least, suits the profile.
    pub fn suits(&self, profile: &Profile, center: CenterIx) -> bool {
        let mut rooms = self.center(center).rooms_or_whole();
        rooms.any(|room| self.suits_room(profile, center, room))
    }

    /// Whether its seats meet the profile's needs, are for students like them, and are not barred.
    /// `room` is `None` in a center that has no rooms.
    #[inline]
    pub fn suits_room(&self, profile: &Profile, center: CenterIx, room: Option<RoomIx>) -> bool {
        let stated = self.center(center);
        profile.needs.is_subset(stated.facilities_in(room))
            && profile.passes(stated.only_for)
            && room.is_none_or(|room| profile.passes(stated.room(room).only_for))
            && profile.barred_centers.binary_search(&center).is_err()
    }

    /// A pin overrides what the center as a whole lacks, bars or is only for.
    pub fn pinned_rooms(&self, profile: &Profile, center: CenterIx) -> PinnedRooms {
        let center = self.center(center);
        let papers = self.exam.held_in(profile);
        for choice in [PinnedRooms::Suiting, PinnedRooms::Admitting] {
            let mut open = SmallSet::EMPTY;
            for (room, index) in center.rooms.iter().zip(0..) {
                if choice.has(profile, center, RoomIx(index)) {
                    let has_seats = |&shift: &usize| {
                        room.capacity.seats(shift).min(center.stated_seats(shift)) > 0
                    };
                    open = open | self.exam.all_shifts().iter().filter(has_seats).collect();
                }
            }
            if timetable_within(&papers, open).is_some() {
                return choice;
            }
        }
        PinnedRooms::Any
    }
}

impl PinnedRooms {
    pub fn has(self, profile: &Profile, center: &Center, room: RoomIx) -> bool {
        let admits = profile.passes(center.room(room).only_for);
        match self {
            Self::Suiting => admits && profile.needs.is_subset(center.facilities_in(Some(room))),
            Self::Admitting => admits,
            Self::Any => true,
        }
    }
}
