//! One center, with its wings and its free seats.

use super::{Bays, Features, FreeSeats};
use crate::zone::{CenterIx, RoomIx, Sitting, SmallSet, Zone};

#[derive(Clone, Debug)]
pub struct Wing {
    pub features: SmallSet,
    /// It is empty in a center that has no rooms.
    pub rooms: Vec<RoomIx>,
}

#[derive(Clone, Debug)]
pub struct CenterSeats {
    pub index: CenterIx,
    /// There is one at least. Those with the fewest features are first, since fewest can use them.
    pub wings: Vec<Wing>,
    pub seats: FreeSeats,
    /// The one that rules 4 and 6 go by.
    pub rating: u32,
    /// Whether a pinned or kept student sits in it, so that it is used whoever else does.
    pub is_held: bool,
}

impl CenterSeats {
    /// With nobody in it. Its wings times the zone's shifts must be at most
    /// [`SmallSet::CAPACITY`].
    pub fn new(zone: &Zone, features: &Features, index: CenterIx) -> Self {
        let center = zone.center(index);
        let shifts = 0..zone.exam.shift_count();
        let mut wings: Vec<Wing> = Vec::new();
        for room in center.rooms_or_whole() {
            let features = features.of(center, room);
            match wings.iter_mut().find(|wing| wing.features == features) {
                Some(wing) => wing.rooms.extend(room),
                None => wings.push(Wing {
                    features,
                    rooms: Vec::from_iter(room),
                }),
            }
        }
        wings.sort_by_key(|wing| (wing.features.len(), wing.features));
        wings.truncate(SmallSet::CAPACITY / shifts.len());

        let mut by_bay = Vec::new();
        for wing in &wings {
            for shift in shifts.clone() {
                let rooms = wing.rooms.iter().map(|&room| center.room(room));
                let seats = rooms.map(|room| room.capacity.seats(shift));
                by_bay.push(seats.fold(0, u32::saturating_add));
            }
        }
        let by_shift = shifts.map(|shift| center.seats(shift)).collect();
        Self {
            index,
            wings,
            seats: FreeSeats::new(by_shift, by_bay),
            rating: zone.rating(center),
            is_held: false,
        }
    }

    /// The bays of the wings that have all of `needs`. They may reach beyond the last bay.
    #[inline]
    pub fn bays_meeting(&self, needs: SmallSet) -> Bays {
        if let [only] = self.wings.as_slice() {
            let is_met = needs.is_subset(only.features);
            return if is_met { Bays::ALL } else { Bays::NONE };
        }
        let all_shifts = SmallSet::first(self.seats.shift_count());
        let mut bays = Bays::NONE;
        for (place, wing) in self.wings.iter().enumerate() {
            if needs.is_subset(wing.features) {
                bays = bays | self.seats.bays_of(place, all_shifts);
            }
        }
        bays
    }

    /// Those that each of its wings has.
    pub fn common_features(&self) -> SmallSet {
        SmallSet::common(self.wings.iter().map(|wing| wing.features))
    }

    /// Whether the two have as many wings, alike one by one in these features. Their bays then have
    /// the same places.
    pub fn is_like(&self, other: &Self, features: SmallSet) -> bool {
        let are_alike =
            |(one, other): (&Wing, &Wing)| one.features & features == other.features & features;
        self.wings.len() == other.wings.len() && self.wings.iter().zip(&other.wings).all(are_alike)
    }

    /// The room that stands for a bay's wing, until rooms are dealt.
    #[inline]
    pub fn room_of(&self, bay: usize) -> Option<RoomIx> {
        self.wings[self.seats.wing_of(bay)].rooms.first().copied()
    }

    #[inline]
    pub fn wing_with(&self, room: Option<RoomIx>) -> usize {
        let (Some(room), [_, _, ..]) = (room, self.wings.as_slice()) else {
            return 0;
        };
        let has_it = |wing: &Wing| wing.rooms.binary_search(&room).is_ok();
        self.wings.iter().position(has_it).unwrap_or(0)
    }

    #[inline]
    pub fn bay_of(&self, sitting: Sitting) -> usize {
        let wing = self.wing_with(sitting.room);
        self.seats.bay(wing, sitting.shift as usize)
    }

    /// The bays of one student's sittings here. In a zone that has no sittings, its only bay.
    #[inline]
    pub fn bays_taken(&self, sittings: &[Sitting]) -> Bays {
        if sittings.is_empty() {
            return Bays::only(0);
        }
        sittings.iter().map(|&it| self.bay_of(it)).collect()
    }
}

/// The places of the centers that are alike, set by set.
pub fn like_sets(
    centers: &[CenterSeats],
    are_alike: impl Fn(&CenterSeats, &CenterSeats) -> bool,
) -> Vec<Vec<usize>> {
    let mut sets: Vec<Vec<usize>> = Vec::new();
    for (place, center) in centers.iter().enumerate() {
        let mut known = sets.iter_mut();
        match known.find(|set| are_alike(&centers[set[0]], center)) {
            Some(set) => set.push(place),
            None => sets.push(vec![place]),
        }
    }
    sets
}
