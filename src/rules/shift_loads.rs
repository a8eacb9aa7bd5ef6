//! The seats that an allotment takes, by center, room and shift.

use super::wings::{Bays, WingTable};
use crate::zone::{Allotment, Center, CenterIx, RoomIx, Sitting, SmallSet, StudentIx, Zone};

#[derive(Clone)]
pub struct ShiftLoads {
    has_sittings: bool,
    shift_count: usize,
    /// One center after another.
    in_centers: Vec<u32>,
    /// For each center: one room after another.
    in_rooms: Vec<Vec<u32>>,
}

impl ShiftLoads {
    pub fn nobody(zone: &Zone) -> Self {
        let shift_count = zone.exam.shift_count();
        let centers = zone.centers.iter();
        Self {
            has_sittings: zone.has_sittings(),
            shift_count,
            in_centers: vec![0; zone.centers.len() * shift_count],
            in_rooms: (centers.map(|it| vec![0; it.rooms.len() * shift_count])).collect(),
        }
    }

    pub fn new(zone: &Zone, allotment: &Allotment) -> Self {
        let mut loads = Self::nobody(zone);
        for (center, student) in allotment.centers().zip(0..) {
            if let Some(center) = center {
                loads.add(center, allotment.sittings.of(StudentIx(student)));
            }
        }
        loads
    }

    /// Counts one student.
    #[inline]
    pub fn add(&mut self, center: CenterIx, sittings: &[Sitting]) {
        let first = center.at() * self.shift_count;
        if !self.has_sittings {
            self.in_centers[first] += 1;
            return;
        }
        for sitting in sittings {
            let shift = sitting.shift as usize;
            if shift >= self.shift_count {
                continue;
            }
            self.in_centers[first + shift] += 1;
            let in_rooms = &mut self.in_rooms[center.at()];
            if let Some(room) = sitting.room
                && let Some(load) = in_rooms.get_mut(room.at() * self.shift_count + shift)
            {
                *load += 1;
            }
        }
    }

    /// The center's students in each shift.
    pub fn of(&self, center: CenterIx) -> &[u32] {
        &self.in_centers[center.at() * self.shift_count..][..self.shift_count]
    }

    /// For each of the center's rooms, its students in each shift.
    pub fn of_rooms(&self, center: CenterIx) -> impl Iterator<Item = &[u32]> {
        self.in_rooms[center.at()].chunks(self.shift_count)
    }

    pub fn free_seats(&self, zone: &Zone, wings: &WingTable, center: CenterIx) -> FreeSeats {
        let stated = zone.center(center);
        let mut in_shifts = Vec::new();
        for (shift, &load) in self.of(center).iter().enumerate() {
            in_shifts.push(stated.seats(shift).saturating_sub(load).into());
        }
        if stated.rooms.is_empty() {
            let in_bays = vec![u32::MAX.into(); self.shift_count];
            return FreeSeats { in_shifts, in_bays };
        }
        let mut in_bays = vec![0_u64; wings.of(center).bay_count()];
        let mut without_room = self.of(center).to_vec();
        for (place, loads) in self.of_rooms(center).enumerate() {
            for (shift, &load) in loads.iter().enumerate() {
                without_room[shift] -= load;
                let free = stated.rooms[place]
                    .capacity
                    .seats(shift)
                    .saturating_sub(load);
                if let Some(bay) = wings.bay(center, Some(RoomIx(place as u32)), shift) {
                    in_bays[bay] += u64::from(free);
                }
            }
        }
        // Whoever has no room in a board's list may be in any wing.
        for (bay, free) in in_bays.iter_mut().enumerate() {
            *free = free.saturating_sub(without_room[bay % self.shift_count].into());
        }
        FreeSeats { in_shifts, in_bays }
    }

    /// For each center, the bays that have a free seat.
    pub fn open_bays(&self, zone: &Zone, wings: &WingTable) -> Vec<Bays> {
        let centers = (0..zone.centers.len() as u32).map(CenterIx);
        let open = centers.map(|center| self.free_seats(zone, wings, center).open());
        open.collect()
    }
}

/// Those in which `hold_back` has taken seats out of the center's limit.
pub fn shifts_in_reserve(center: &Center) -> SmallSet {
    let shifts = 0..center.held_back.len();
    shifts.filter(|&it| center.held_back[it] > 0).collect()
}

/// Those of one center. A seat is free only if both of its limits leave it so.
pub struct FreeSeats {
    /// By the center's limit.
    in_shifts: Vec<u64>,
    /// By the limits of the rooms, and so without end in a center that has none.
    in_bays: Vec<u64>,
}

impl FreeSeats {
    /// In a center without rooms.
    pub fn in_each_shift(seats: u32, shift_count: usize) -> Self {
        Self {
            in_shifts: vec![seats.into(); shift_count],
            in_bays: vec![u32::MAX.into(); shift_count],
        }
    }

    pub fn open(&self) -> Bays {
        self.open_with(SmallSet::EMPTY)
    }

    /// As if the center's limit were higher in these `shifts`.
    pub fn open_with(&self, shifts: SmallSet) -> Bays {
        let mut open = Bays::EMPTY;
        for (bay, &in_rooms) in self.in_bays.iter().enumerate() {
            let shift = bay % self.in_shifts.len();
            if in_rooms > 0 && (self.in_shifts[shift] > 0 || shifts.contains(shift)) {
                open = open.with(bay);
            }
        }
        open
    }

    /// Those of one shift in these bays.
    pub fn among(&self, bays: Bays, shift: usize) -> u64 {
        let of_shift = (shift..self.in_bays.len()).step_by(self.in_shifts.len());
        let wanted = of_shift.filter(|&bay| bays.contains(bay));
        let in_rooms: u64 = wanted.map(|bay| self.in_bays[bay]).sum();
        in_rooms.min(self.in_shifts[shift])
    }

    /// The bay is open.
    pub fn take(&mut self, bay: usize) {
        let shift = bay % self.in_shifts.len();
        self.in_shifts[shift] -= 1;
        self.in_bays[bay] -= 1;
    }

    pub fn give_back(&mut self, bay: usize) {
        let shift = bay % self.in_shifts.len();
        self.in_shifts[shift] += 1;
        self.in_bays[bay] += 1;
    }
}
