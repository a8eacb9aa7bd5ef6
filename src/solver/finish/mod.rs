//! The last stage, after any engine: even shifts, even loads, rooms and seat numbers.
//!
//! An engine hands over each student's center and shifts, and for each sitting any room of the
//! right wing. Nothing here changes a student's city, or any figure of the objective.

mod even_loads;
mod even_shifts;
mod facts;
mod fewest_rooms;
mod movable;
mod rooms;
mod seat_numbers;

use self::facts::ZoneFacts;
use self::movable::MovableStudents;
use crate::zone::{Allotment, Zone};

pub struct Finisher<'z>(ZoneFacts<'z>);

impl<'z> Finisher<'z> {
    pub fn new(zone: &'z Zone) -> Self {
        Self(ZoneFacts::new(zone))
    }

    pub fn finish(&self, allotment: &mut Allotment) {
        let Self(facts) = self;
        let zone = facts.zone;
        let has_choice = |paper| zone.exam.shifts_of(paper).len() > 1;
        let evens_shifts = zone.exam.all_papers().any(has_choice);
        let evens_loads = zone.options.even_loads && !zone.options.seats_by_distance();
        let has_wings = facts.centers().any(|center| center.wings.len() > 1);
        if evens_shifts || evens_loads || has_wings {
            let (movable, mut layouts) = MovableStudents::new(facts, allotment);
            if evens_shifts {
                even_shifts::even_out(&movable, &mut layouts);
            }
            if evens_loads {
                even_loads::even_out(&movable, &mut layouts);
            }
            if has_wings {
                fewest_rooms::share_wings(&movable, &mut layouts);
            }
            movable.deal(&layouts, allotment);
        }
        if zone.has_sittings() {
            seat_numbers::deal(facts, allotment);
        }
    }
}
