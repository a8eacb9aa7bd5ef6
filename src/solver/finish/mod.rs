//! The last stage, after any engine: even shifts, even loads, rooms and seat numbers.
//!
//! An engine hands over each student's center and shifts, and for each sitting any room of the
//! right wing. Nothing here changes a student's city, or any figure of the objective.

mod even_loads;
mod even_shifts;
mod fewest_rooms;
mod roll;
mod rooms;
mod seat_numbers;

use std::sync::OnceLock;

use self::roll::{Register, Roll};
use crate::seats::{CenterSeats, Features, after_settled};
use crate::zone::{Allotment, Zone};

/// It holds what is the same for each allotment of one zone.
pub struct Finisher<'z> {
    zone: &'z Zone,
    features: Features,
    /// In the zone's order, less the seats of those whom nothing here may move.
    centers: Vec<CenterSeats>,
    register: OnceLock<Register>,
}

impl<'z> Finisher<'z> {
    pub fn new(zone: &'z Zone) -> Self {
        let features = Features::new(zone);
        Self {
            zone,
            centers: after_settled(zone, &features, roll::only_shift(zone)),
            features,
            register: OnceLock::new(),
        }
    }

    pub fn finish(&self, allotment: &mut Allotment) {
        let zone = self.zone;
        let has_choice = |paper| zone.exam.shifts_of(paper).len() > 1;
        let evens_shifts = zone.exam.all_papers().any(has_choice);
        let evens_loads = zone.options.even_loads && !zone.options.seats_by_distance();
        let has_wings = self.centers.iter().any(|center| center.wings.len() > 1);
        if evens_shifts || evens_loads || has_wings {
            let register = || Register::new(zone, &self.features, &self.centers);
            let register = self.register.get_or_init(register);
            let (roll, mut layouts) = Roll::new(zone, register, allotment);
            if evens_shifts {
                even_shifts::even_out(&roll, &mut layouts);
            }
            if evens_loads {
                even_loads::even_out(&roll, &mut layouts);
            }
            if has_wings {
                fewest_rooms::share_wings(&roll, &mut layouts);
            }
            roll.deal(&layouts, allotment);
        }
        if zone.has_sittings() {
            seat_numbers::deal(zone, &self.centers, allotment);
        }
    }
}
