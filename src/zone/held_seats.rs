//! Seats that a first solve leaves free, for pins and revisions to use.
//!
//! While they are held back, a center's `capacity` is what is left open. So the solver and the
//! rules need not know of them.

use super::{Center, Zone};
use crate::support::wording::counted;

impl Center {
    /// Its seats in a shift, with those that are held back.
    pub fn stated_seats(&self, shift: usize) -> u32 {
        self.seats(shift) + self.held_back.get(shift).copied().unwrap_or(0)
    }

    /// The center with all the seats that the board gave it.
    pub fn as_stated(&self) -> Self {
        let mut center = self.clone();
        if !self.held_back.is_empty() {
            let held = self.held_back.iter().enumerate();
            let stated = held.map(|(shift, held)| self.seats(shift) + held);
            center.set_shift_capacities(stated.collect());
            center.held_back.clear();
        }
        center
    }
}

impl Zone {
    /// `None` unless `hold_back` has been applied.
    pub fn seats_held_back(&self) -> Option<u64> {
        let counts = self.centers.iter().flat_map(|center| &center.held_back);
        counts
            .map(|&seats| u64::from(seats))
            .reduce(u64::saturating_add)
    }

    /// The end of a message about students who have no seat.
    pub fn reserve_in_words(&self) -> String {
        match self.seats_held_back() {
            None | Some(0) => String::new(),
            Some(seats) => format!(
                " The zone holds back {} besides. To use those, lower hold_back.",
                counted(seats, "seat")
            ),
        }
    }

    pub fn open_all_seats(&mut self) {
        for center in &mut self.centers {
            *center = center.as_stated();
        }
    }
}
