//! Facilities and `only_for` as one thing: features that a seat has, and that a student needs.
//!
//! Each list of tags that some seats are only for is a **gate**. A seat that is not behind a gate
//! has the feature of being open to those who do not pass it, and they need that feature. So a seat
//! suits a student exactly if it has each feature that they need.

use crate::zone::{Center, PinnedRooms, Profile, RoomIx, SmallSet, Zone};

/// A pin overrides the gate of a center and not that of a room, so the two are told apart.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Gate {
    OfCenter(SmallSet),
    OfRoom(SmallSet),
}

impl Gate {
    fn tags(self) -> SmallSet {
        match self {
            Self::OfCenter(tags) | Self::OfRoom(tags) => tags,
        }
    }
}

/// The facilities keep their places, and the gates come after them.
#[derive(Clone)]
pub struct Features {
    facility_count: usize,
    gates: Vec<Gate>,
    /// Those that some student needs. No other tells two wings apart.
    needed: SmallSet,
}

impl Features {
    /// The zone must have at most [`SmallSet::CAPACITY`] by [`Features::count`].
    pub fn new(zone: &Zone) -> Self {
        let facility_count = zone.exam.facilities.len();
        let mut gates = gates(zone);
        gates.truncate(SmallSet::CAPACITY - facility_count);
        let mut features = Self {
            facility_count,
            gates,
            needed: SmallSet::EMPTY,
        };
        let needs = zone.exam.profiles.iter().map(|it| features.needs(it));
        features.needed = SmallSet::union(needs);
        features
    }

    /// The zone's facilities, the different `only_for` of its centers, and those of its rooms.
    pub fn count(zone: &Zone) -> usize {
        zone.exam.facilities.len() + gates(zone).len()
    }

    pub fn all(&self) -> SmallSet {
        SmallSet::first(self.facility_count + self.gates.len())
    }

    /// Those of a room, or of a center that has none, as far as anyone needs them.
    pub fn of(&self, center: &Center, room: Option<RoomIx>) -> SmallSet {
        let of_center = Gate::OfCenter(center.only_for);
        let of_room = room.map(|room| Gate::OfRoom(center.room(room).only_for));
        let open = self.gates_where(|gate| gate != of_center && Some(gate) != of_room);
        (center.facilities_in(room) | open) & self.needed
    }

    pub fn needs(&self, profile: &Profile) -> SmallSet {
        profile.needs | self.gates_where(|gate| !profile.passes(gate.tags()))
    }

    /// What a pinned student needs of the rooms of their center.
    pub fn pinned_needs(&self, profile: &Profile, rooms: PinnedRooms) -> SmallSet {
        let is_shut = |gate| matches!(gate, Gate::OfRoom(tags) if !profile.passes(tags));
        match rooms {
            PinnedRooms::Suiting => profile.needs | self.gates_where(is_shut),
            PinnedRooms::Admitting => self.gates_where(is_shut),
            PinnedRooms::Any => SmallSet::EMPTY,
        }
    }

    /// Those of `needs` that are facilities.
    pub fn facilities_in(&self, needs: SmallSet) -> SmallSet {
        needs & SmallSet::first(self.facility_count)
    }

    /// The tags that a student with these needs does not have.
    pub fn tags_lacking(&self, needs: SmallSet) -> SmallSet {
        let gates = self.gates.iter().zip(self.facility_count..);
        let shut = gates.filter(|&(_, place)| needs.contains(place));
        SmallSet::union(shut.map(|(gate, _)| gate.tags()))
    }

    fn gates_where(&self, holds: impl Fn(Gate) -> bool) -> SmallSet {
        let mut features = SmallSet::EMPTY;
        for (&gate, place) in self.gates.iter().zip(self.facility_count..) {
            if holds(gate) {
                features = features.with(place);
            }
        }
        features
    }
}

fn gates(zone: &Zone) -> Vec<Gate> {
    let mut gates = Vec::new();
    for center in &zone.centers {
        gates.push(Gate::OfCenter(center.only_for));
        gates.extend(center.rooms.iter().map(|room| Gate::OfRoom(room.only_for)));
    }
    gates.retain(|gate| !gate.tags().is_empty());
    gates.sort_unstable();
    gates.dedup();
    gates
}
