//! What the last stage knows of a zone, whatever its allotment.

use crate::seats::{CenterSeats, CitySeats, Features, Kind, after_settled, is_settled};
use crate::solver::batch_limits::BatchLimits;
use crate::solver::index::IxVec;
use crate::zone::{CenterIx, SchoolIx, Student, Zone};

pub struct ZoneFacts<'z> {
    pub zone: &'z Zone,
    pub features: Features,
    /// In the zone's order, less the seats of those whom nothing may move.
    pub cities: Vec<CitySeats>,
    /// Each center's place in its city.
    pub places: IxVec<CenterIx, usize>,
    /// For each school.
    limits: Vec<BatchLimits>,
}

impl<'z> ZoneFacts<'z> {
    pub fn new(zone: &'z Zone) -> Self {
        let features = Features::new(zone);
        let centers = after_settled(zone, &features, zone.exam.only_shift());
        let cities = CitySeats::gather(zone, centers);
        let mut places = IxVec::repeat(0, zone.centers.len());
        for (place, center) in cities.iter().flat_map(|it| it.centers.iter().enumerate()) {
            places[center.index] = place;
        }
        Self {
            zone,
            features,
            cities,
            places,
            limits: BatchLimits::of_schools(zone),
        }
    }

    /// In the zone's order.
    pub fn centers(&self) -> impl Iterator<Item = &CenterSeats> {
        self.places.indices().map(|center| self.center(center))
    }

    #[inline]
    pub fn center(&self, center: CenterIx) -> &CenterSeats {
        let city = self.zone.center(center).city;
        &self.cities[city.at()].centers[self.places[center]]
    }

    /// Whether the student's bays may change.
    pub fn may_move(&self, student: &Student) -> bool {
        let only_shift = self.zone.exam.only_shift();
        let is_fixed = |held| is_settled(self.zone, student.index, self.center(held), only_shift);
        !student.hold.center().is_some_and(is_fixed)
    }

    /// That of a student who sits in the center.
    pub fn kind_of(&self, student: &Student, center: CenterIx) -> Kind {
        let Self { zone, features, .. } = self;
        let profile = zone.profile(student);
        if !student.is_free() {
            return Kind::pinned(zone, features, profile, center);
        }
        self.cities[zone.center(center).city.at()].kind_of(zone, features, profile)
    }

    /// The school's, if they count.
    pub fn limits(&self, school: SchoolIx) -> Option<BatchLimits> {
        let limits = self.limits[school.at()];
        (limits.can_bind && self.zone.options.seats_by_distance()).then_some(limits)
    }

    /// The student's school, if it has limits that count.
    pub fn limited_school(&self, student: &Student) -> Option<SchoolIx> {
        student.school.filter(|&it| self.limits(it).is_some())
    }
}
