//! Seats that a first solve leaves free, for pins and revisions to use.
//!
//! While they are held back, a center's `capacity` is what is left open. So the solver and the
//! rules need not know of them.

use super::{Center, CenterIx, Vacancies, Zone};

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

    pub fn open_all_seats(&mut self) {
        for center in &mut self.centers {
            *center = center.as_stated();
        }
    }
}
