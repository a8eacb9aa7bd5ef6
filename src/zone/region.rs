//! Regions: groups of cities, and the option that keeps each student within one.
//!
//! Under `keep_to_region`, a student's `choices` hold only the cities of their own region. So the
//! solver and most rules need not know of it.

use super::{CenterIx, Choice, City, CityIx, RegionIx, Student, Zone};

impl Zone {
    pub fn has_regions(&self) -> bool {
        !self.regions.is_empty()
    }

    pub fn region_id(&self, region: Option<RegionIx>) -> Option<&str> {
        Some(&self.regions[region?.at()].id)
    }

    #[inline]
    pub fn region_of_center(&self, center: CenterIx) -> Option<RegionIx> {
        self.city(self.center(center).city).region
    }

    /// That of their `seat`, or without one that of their best choice. Where best choices tie, the
    /// city that is first by name counts.
    #[inline]
    pub fn region_of(&self, student: &Student, seat: Option<CenterIx>) -> Option<RegionIx> {
        if let Some(center) = seat {
            return self.region_of_center(center);
        }
        let choices = student.listed.iter();
        let best = choices.min_by_key(|choice| (choice.rank, &self.city(choice.city).id))?;
        self.city(best.city).region
    }

    pub fn keeps_to_region(&self) -> bool {
        self.options.keep_to_region && self.has_regions()
    }

    /// `keep_to_region`, where a result must state it. Its problem's file may say otherwise.
    pub fn stated_keeping(&self) -> Option<bool> {
        let keeps = self.options.keep_to_region;
        (keeps || self.has_regions()).then_some(keeps)
    }

    /// Whether `keep_to_region` rules the city out for the student, be it on their list or not.
    #[inline]
    pub fn is_in_other_region(&self, student: &Student, city: CityIx) -> bool {
        self.keeps_to_region() && !shares_best_region(&self.cities, student.listed, city)
    }

    /// Leaves each student the choices that the options allow.
    pub fn open_choices(&mut self) {
        if !self.keeps_to_region() {
            return self.students.open_all_choices();
        }
        let cities = &self.cities;
        self.students
            .open_only(|listed, choice| shares_best_region(cities, listed, choice.city));
    }
}

/// Whether the city is in the region of a best-ranked choice. Whoever lists none has every region.
fn shares_best_region(cities: &[City], listed: &[Choice], city: CityIx) -> bool {
    let Some(best_rank) = listed.iter().map(|choice| choice.rank).min() else {
        return true;
    };
    let mut best = listed.iter().filter(|choice| choice.rank == best_rank);
    best.any(|choice| cities[choice.city.at()].region == cities[city.at()].region)
}
