//! The seats that students can move up into: those that are free, and not held back.

use super::center_order::{CenterOrder, Kinds};
use crate::seats::{Bays, CenterSeats, Features, after_holds, is_settled};
use crate::zone::{CenterIx, CityIx, Student, Zone};

/// A center, and the bays in which one student takes a seat of it.
#[derive(Clone, Copy)]
pub struct Place {
    pub center: CenterIx,
    bays: Bays,
}

pub struct Vacancies<'z> {
    zone: &'z Zone,
    order: CenterOrder<'z>,
    centers: Vec<CenterSeats>,
    /// By center and shift: the seats that are to be held back, but are in use.
    owed: Vec<Vec<u32>>,
    /// For each city.
    free_seats: Vec<u64>,
}

impl<'z> Vacancies<'z> {
    /// What pinned and kept students leave.
    pub fn new(zone: &'z Zone, features: &Features, kinds: &'z Kinds) -> Self {
        let centers = after_holds(zone, features);
        let mut free_seats = vec![0; zone.cities.len()];
        for center in &centers {
            free_seats[zone.center(center.index).city.at()] += center.seats.total();
        }
        Self {
            zone,
            order: CenterOrder::new(zone, kinds),
            centers,
            owed: vec![vec![0; zone.exam.shift_count()]; zone.centers.len()],
            free_seats,
        }
    }

    pub fn has_room(&self, city: CityIx) -> bool {
        self.free_seats[city.at()] > 0
    }

    /// That of a pinned or kept student, unless their bays are still to be chosen.
    pub fn place_of(&self, student: &Student) -> Option<Place> {
        let center = student.hold.center()?;
        let seats = &self.centers[center.at()];
        let only_shift = self.zone.exam.only_shift();
        let bays = seats.bays_taken(self.zone.kept_sittings.of(student.index));
        is_settled(self.zone, student.index, seats, only_shift).then_some(Place { center, bays })
    }

    /// Takes seats in the city's best or nearest center that suits the student and has room.
    pub fn take(&mut self, student: &Student, city: CityIx) -> Option<Place> {
        let mut found = None;
        let center = self.order.choose(student, city, |center, kind| {
            let center = &self.centers[center.at()];
            found = center
                .seats
                .roomiest(&kind.papers, kind.bays(center), |_| true);
            found.is_some()
        })?;
        let bays = found?;
        self.centers[center.at()].seats.seat(bays, 1);
        self.free_seats[city.at()] -= bays.len() as u64;
        self.order.note_arrival(student, center);
        Some(Place { center, bays })
    }

    pub fn give_back(&mut self, student: &Student, Place { center, bays }: Place) {
        self.centers[center.at()].seats.unseat(bays, 1);
        self.free_seats[self.zone.center(center).city.at()] += bays.len() as u64;
        self.order.note_departure(student, center);
        self.set_aside_owed(center);
    }

    /// From here on, the seats that `hold_back` asks for are not given.
    pub fn set_aside_held_back(&mut self) {
        let Some(hold_back) = self.zone.options.hold_back else {
            return;
        };
        for (center, index) in self.zone.centers.iter().zip(0..) {
            for (shift, owed) in self.owed[index as usize].iter_mut().enumerate() {
                *owed = hold_back.of(center.seats(shift));
            }
            self.set_aside_owed(CenterIx(index));
        }
    }

    fn set_aside_owed(&mut self, center: CenterIx) {
        let seats = &mut self.centers[center.at()].seats;
        for (shift, owed) in self.owed[center.at()].iter_mut().enumerate() {
            let set_aside = seats.in_shift(shift).min(*owed);
            seats.limit(shift, seats.in_shift(shift) - set_aside);
            *owed -= set_aside;
            self.free_seats[self.zone.center(center).city.at()] -= u64::from(set_aside);
        }
    }
}
