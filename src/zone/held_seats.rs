//! Seats that a first solve leaves free, for pins and revisions to use.
//!
//! While they are held back, a center's `capacity` is what is left open. So the solver and the
//! rules need not know of them.

use super::{Center, CenterIx, Vacancies, Zone};
use crate::support::wording::counted;

impl Center {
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
    /// Applies the option `hold_back`, unless this is a revision. Pins take those seats first.
    pub fn hold_seats_back(&mut self) {
        let (Some(hold_back), None) = (self.options.hold_back, &self.previous) else {
            return;
        };
        let after_pins = Vacancies::after_holds(self);
        let shifts = 0..self.exam.shift_count();
        for (center, index) in self.centers.iter_mut().zip(0..) {
            let mut open = Vec::new();
            let mut held_back = Vec::new();
            for shift in shifts.clone() {
                let seats = center.seats(shift);
                let pinned = seats - after_pins.free(CenterIx(index), shift);
                let held = hold_back.of(seats).saturating_sub(pinned);
                open.push(seats - held);
                held_back.push(held);
            }
            center.set_shift_capacities(open);
            center.held_back = held_back;
        }
    }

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
