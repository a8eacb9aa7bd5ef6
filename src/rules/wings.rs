//! The seats of a center, as far as the rules tell them apart.
//!
//! A **wing** is the rooms of one center that are alike in facilities and `only_for`. A center
//! without rooms is one wing. A **bay** is one wing in one shift.

use crate::zone::{Allotment, Center, CenterIx, RoomIx, Sitting, SmallSet, StudentIx, Zone};

/// Bays of one center. With one wing, these are its shifts.
pub type Bays = SmallSet;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Wing {
    /// With the center's.
    pub facilities: SmallSet,
    /// Its rooms' own.
    pub only_for: SmallSet,
}

impl Wing {
    pub fn of_room(center: &Center, room: usize) -> Self {
        Self {
            facilities: center.facilities | center.rooms[room].facilities,
            only_for: center.rooms[room].only_for,
        }
    }
}

/// Those of one center. Its bays are numbered wing by wing.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Wings {
    shift_count: usize,
    all_shifts: SmallSet,
    /// The center's, which binds in each wing.
    pub only_for: SmallSet,
    /// There is one at least.
    pub all: Vec<Wing>,
}

impl Wings {
    pub fn bay_count(&self) -> usize {
        self.all.len() * self.shift_count
    }

    /// Each shift of the wings that are wanted.
    #[inline]
    pub fn bays_where(&self, is_wanted: impl Fn(&Wing) -> bool) -> Bays {
        let mut bays = Bays::EMPTY;
        for (place, wing) in self.all.iter().enumerate() {
            if is_wanted(wing) {
                bays = bays | SmallSet(self.all_shifts.0 << (place * self.shift_count));
            }
        }
        bays
    }

    /// Each wing in these shifts.
    #[inline]
    pub fn bays_in(&self, shifts: SmallSet) -> Bays {
        let in_wing = |place| SmallSet(shifts.0 << (place * self.shift_count));
        SmallSet::union((0..self.all.len()).map(in_wing))
    }

    /// The shifts that have any of the bays.
    #[inline]
    pub fn shifts_of(&self, bays: Bays) -> SmallSet {
        let of_wing = |place| SmallSet(bays.0 >> (place * self.shift_count));
        SmallSet::union((0..self.all.len()).map(of_wing)) & self.all_shifts
    }

    /// The wings that have any of the bays.
    pub fn having(&self, bays: Bays) -> impl Iterator<Item = &Wing> {
        bays.iter().map(|bay| &self.all[bay / self.shift_count])
    }
}

/// The wings of every center.
pub struct WingTable {
    has_sittings: bool,
    by_center: Vec<Wings>,
    /// By center and room: a place among the center's wings.
    of_rooms: Vec<Vec<usize>>,
}

impl WingTable {
    pub fn new(zone: &Zone) -> Self {
        let all_shifts = zone.exam.all_shifts();
        let mut table = Self {
            has_sittings: zone.has_sittings(),
            by_center: Vec::new(),
            of_rooms: Vec::new(),
        };
        for center in &zone.centers {
            let mut all = Vec::new();
            let mut of_rooms = Vec::new();
            for wing in (0..center.rooms.len()).map(|room| Wing::of_room(center, room)) {
                let place = all.iter().position(|&known| known == wing);
                of_rooms.push(place.unwrap_or(all.len()));
                if place.is_none() {
                    all.push(wing);
                }
            }
            if all.is_empty() {
                all.push(Wing {
                    facilities: center.facilities,
                    only_for: SmallSet::EMPTY,
                });
            }
            table.of_rooms.push(of_rooms);
            table.by_center.push(Wings {
                shift_count: zone.exam.shift_count(),
                all_shifts,
                only_for: center.only_for,
                all,
            });
        }
        table
    }

    #[inline]
    pub fn of(&self, center: CenterIx) -> &Wings {
        &self.by_center[center.at()]
    }

    /// `None` for a room or a shift that there is not, and for no room where that leaves a doubt.
    #[inline]
    pub fn bay(&self, center: CenterIx, room: Option<RoomIx>, shift: usize) -> Option<usize> {
        let wings = self.of(center);
        let wing = match room {
            Some(room) => *self.of_rooms[center.at()].get(room.at())?,
            None if wings.all.len() == 1 => 0,
            None => return None,
        };
        (shift < wings.shift_count).then_some(wing * wings.shift_count + shift)
    }

    /// For a student who sits in `center`.
    #[inline]
    pub fn bays_taken(&self, allotment: &Allotment, student: StudentIx, center: CenterIx) -> Bays {
        if !self.has_sittings {
            return Bays::EMPTY.with(0);
        }
        let bay_of = |it: &Sitting| self.bay(center, it.room, it.shift as usize);
        let sittings = allotment.sittings.of(student);
        sittings.iter().filter_map(bay_of).collect()
    }
}
