//! Taking the seats that `hold_back` asks for out of a first solve.

use super::{Features, after_holds};
use crate::zone::Zone;

impl Zone {
    /// Applies the option `hold_back`, unless this is a revision. Pins take those seats first.
    pub fn hold_seats_back(&mut self) {
        let (Some(hold_back), None) = (self.options.hold_back, &self.previous) else {
            return;
        };
        let after_pins = after_holds(self, &Features::new(self));
        let shifts = 0..self.exam.shift_count();
        for (center, after_pins) in self.centers.iter_mut().zip(after_pins) {
            let mut open = Vec::new();
            let mut held_back = Vec::new();
            for shift in shifts.clone() {
                let seats = center.seats(shift);
                let pinned = seats - after_pins.seats.in_shift(shift);
                let held = hold_back.of(seats).saturating_sub(pinned);
                open.push(seats - held);
                held_back.push(held);
            }
            center.set_shift_capacities(open);
            center.held_back = held_back;
        }
    }
}
