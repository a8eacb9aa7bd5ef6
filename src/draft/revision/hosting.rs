//! The students who are sent to one city, and the centers that they have so far.

use std::collections::BTreeMap;

use super::center_order::{CenterOrder, Kinds};
use super::occupancy::Occupancy;
use crate::seats::{Features, Kind, after_settled, is_settled};
use crate::zone::{CenterIx, CityIx, ProfileIx, Student, StudentIx, Zone};

pub struct Hosting<'z> {
    pub zone: &'z Zone,
    pub kinds: &'z Kinds,
    pub order: CenterOrder<'z>,
    /// For each center of the zone.
    pub occupancies: Vec<Occupancy>,
    /// Those who were sent to each center, in the order in which they came.
    pub guests: Vec<BTreeMap<ProfileIx, Vec<StudentIx>>>,
}

impl<'z> Hosting<'z> {
    /// With the pinned and kept students in their centers, and no guests.
    pub fn new(zone: &'z Zone, features: &Features, kinds: &'z Kinds) -> Self {
        let only_shift = zone.exam.only_shift();
        let centers = after_settled(zone, features, only_shift).into_iter();
        let mut occupancies: Vec<Occupancy> = centers.map(Occupancy::new).collect();
        for student in zone.students.iter() {
            let Some(center) = student.hold.center() else {
                continue;
            };
            let occupancy = &mut occupancies[center.at()];
            if !is_settled(zone, student.index, occupancy.center(), only_shift) {
                let profile = zone.profile(&student);
                occupancy.admit(&Kind::pinned(zone, features, profile, center));
            }
        }
        Self {
            zone,
            kinds,
            order: CenterOrder::new(zone, kinds),
            occupancies,
            guests: vec![BTreeMap::new(); zone.centers.len()],
        }
    }

    /// Seats the student in the best or nearest center that has room, if any has.
    pub fn seat(&mut self, student: &Student, city: CityIx) -> bool {
        let admit = |center: CenterIx, kind: &Kind| self.occupancies[center.at()].admit(kind);
        let Some(center) = self.order.choose(student, city, admit) else {
            return false;
        };
        self.note_guest(student, center);
        true
    }

    /// Where [`Self::seat`] would seat them.
    pub fn free_center(&mut self, student: &Student, city: CityIx) -> Option<CenterIx> {
        self.order.choose(student, city, |center, kind| {
            self.occupancies[center.at()].has_room_for(kind)
        })
    }

    /// The center must not be barred to them.
    pub fn enter(&mut self, student: &Student, center: CenterIx) -> bool {
        let fits = self.occupancies[center.at()].admit(self.kinds.of(student));
        if fits {
            self.note_guest(student, center);
        }
        fits
    }

    pub fn leave(&mut self, student: &Student, center: CenterIx) {
        self.occupancies[center.at()].release(self.kinds.of(student));
        self.order.note_departure(student, center);
        let alike = self.guests[center.at()].entry(student.profile).or_default();
        if let Some(place) = alike.iter().rposition(|&guest| guest == student.index) {
            alike.remove(place);
        }
    }

    /// Each guest of the city, with their center.
    pub fn seated_in(&self, city: CityIx) -> Vec<(StudentIx, CenterIx)> {
        let mut seated = Vec::new();
        for &center in self.order.centers_of(city) {
            let guests = self.guests[center.at()].values().flatten();
            seated.extend(guests.map(|&student| (student, center)));
        }
        seated
    }

    fn note_guest(&mut self, student: &Student, center: CenterIx) {
        self.order.note_arrival(student, center);
        let alike = self.guests[center.at()].entry(student.profile).or_default();
        alike.push(student.index);
    }
}
