//! The last stage, after any engine: even shifts, even loads, rooms and seat numbers.
//!
//! An engine hands over each student's center and shifts, and for each sitting any room of the
//! right wing. Nothing here changes a student's city, or any figure of the objective.

mod even_loads;
mod even_shifts;
mod fewest_rooms;
mod register;
mod roll;
mod rooms;
mod seat_numbers;

use self::register::Register;
use self::roll::Roll;
use crate::zone::{Allotment, Zone};

pub struct Finisher<'z>(Register<'z>);

impl<'z> Finisher<'z> {
    pub fn new(zone: &'z Zone) -> Self {
        Self(Register::new(zone))
    }

    pub fn finish(&self, allotment: &mut Allotment) {
        let Self(register) = self;
        let zone = register.zone;
        let has_choice = |paper| zone.exam.shifts_of(paper).len() > 1;
        let evens_shifts = zone.exam.all_papers().any(has_choice);
        let evens_loads = zone.options.even_loads && !zone.options.seats_by_distance();
        let has_wings = register.centers().any(|center| center.wings.len() > 1);
        if evens_shifts || evens_loads || has_wings {
            let (roll, mut layouts) = Roll::new(register, allotment);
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
            seat_numbers::deal(register, allotment);
        }
    }
}
