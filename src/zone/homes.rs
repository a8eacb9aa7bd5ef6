//! A zone's schools, and the way from a student's home to a center.

use super::{
    Center, CenterIx, CityIx, DistanceFrom, OptionName, Position, Profile, ProfileIx, School,
    SchoolIx, Student, StudentIx, WithinCity, Zone, whole_meters,
};
use crate::support::wording::code;

impl Zone {
    pub fn school(&self, school: SchoolIx) -> &School {
        &self.schools[school.at()]
    }

    pub fn school_id(&self, school: Option<SchoolIx>) -> Option<&str> {
        Some(&self.school(school?).id)
    }

    /// The students of each school, seated or not.
    pub fn school_sizes(&self) -> Vec<u32> {
        let mut sizes = vec![0; self.schools.len()];
        for school in self.students.schools.iter().flatten() {
            sizes[school.at()] += 1;
        }
        sizes
    }

    pub fn has_center_positions(&self) -> bool {
        self.centers.iter().any(|center| center.position.is_some())
    }

    /// The student's own position, or else their school's.
    #[inline]
    pub fn home(&self, student: &Student) -> Option<Position> {
        student
            .position
            .or_else(|| self.school(student.school?).position)
    }

    /// `None` unless both the student and the center have a position.
    #[inline]
    pub fn meters_from_home(&self, student: &Student, center: CenterIx) -> Option<u32> {
        Some(self.home(student)?.meters_to(self.center(center).position?))
    }

    /// The student's own limit on the trip, or else their school's, or else the zone's.
    #[inline]
    pub fn max_trip_meters(&self, student: &Student) -> Option<u32> {
        let of_school = || self.school(student.school?).max_trip_meters;
        let of_zone = || self.options.max_trip_km.map(whole_meters);
        student.max_trip_meters.or_else(of_school).or_else(of_zone)
    }

    /// The home from which the way to a city outside the student's list counts, if it does.
    pub fn starting_point(&self, student: &Student) -> Option<Position> {
        match self.options.distance_from {
            DistanceFrom::City => None,
            DistanceFrom::Home => self.home(student),
        }
    }

    /// How far a city outside their list lies from a student, as `distance_from` has it.
    pub fn meters_outside_list(&self, student: &Student, city: CityIx) -> Option<u32> {
        match self.starting_point(student) {
            Some(home) => Some(home.meters_to(self.city(city).position?)),
            None => self.meters_from_best(student.choices, city),
        }
    }

    /// `within_city`, where a file must state it. A table of schools would imply `nearest`.
    pub fn stated_way(&self) -> Option<WithinCity> {
        let is_stated = self.options.seats_by_distance() || !self.schools.is_empty();
        is_stated.then_some(self.options.within_city)
    }

    /// The options as a file must state them to be read back as this zone's.
    pub fn option_texts(&self) -> [(OptionName, String); OptionName::NAMES.len()] {
        self.options.texts().map(|(option, text)| {
            match (option, self.stated_way(), self.stated_keeping()) {
                (OptionName::WithinCity, Some(way), _) => (option, code(&way)),
                (OptionName::KeepToRegion, _, Some(keeps)) => (option, keeps.to_string()),
                _ => (option, text),
            }
        })
    }

    /// The rating that rules 4 and 6 go by. Where seats go by distance all are equal, so that
    /// neither rule says anything.
    #[inline]
    pub fn rating(&self, center: &Center) -> u32 {
        if self.options.seats_by_distance() {
            1
        } else {
            center.rating
        }
    }

    /// The centers that each school houses or bars.
    fn bars_by_school(&self) -> Vec<Vec<CenterIx>> {
        let schools = self.schools.iter();
        let mut bars: Vec<Vec<CenterIx>> = schools.map(|it| it.barred_centers.clone()).collect();
        for (center, index) in self.centers.iter().zip(0..) {
            if let Some(school) = center.school {
                bars[school.at()].push(CenterIx(index));
            }
        }
        bars
    }

    /// Puts the centers that each student's school houses or bars into their profile, in place of
    /// any that it had there. From then on, they are bars like any other.
    pub fn lend_school_bars(&mut self) {
        if self.schools.is_empty() {
            return;
        }
        let bars = self.bars_by_school();
        // They are numbered in the order of their first students, as on reading.
        let mut profiles = Vec::new();
        let mut places = foldhash::HashMap::default();
        let mut known = foldhash::HashMap::default();
        let mut of_students = Vec::with_capacity(self.students.len());
        for index in (0..self.students.len() as u32).map(StudentIx) {
            let student = self.students.get(index);
            let key = (student.profile, student.school);
            of_students.push(*known.entry(key).or_insert_with(|| {
                let lent = student.school.map_or(&[][..], |school| &bars[school.at()]);
                let profile = self.profile(&student).with_lent_bars(lent);
                *places.entry(profile).or_insert_with_key(|profile| {
                    profiles.push(profile.clone());
                    ProfileIx(profiles.len() as u32 - 1)
                })
            }));
        }
        while of_students.last() == Some(&ProfileIx(0)) {
            of_students.pop();
        }
        if !profiles.is_empty() {
            self.students.profiles = of_students;
            self.exam.profiles = profiles;
        }
    }

    /// How many bars all profiles will hold after [`Self::lend_school_bars`], at most.
    pub fn bars_to_lend(&self) -> usize {
        let bars = self.bars_by_school();
        let mut seen = foldhash::HashSet::default();
        let mut count = 0;
        for (place, school) in self.students.schools.iter().enumerate() {
            let profile = self.students.profiles.get(place);
            if let Some(school) = school
                && seen.insert((profile, school))
            {
                let student = self.students.get(StudentIx(place as u32));
                count += bars[school.at()].len() + self.profile(&student).barred_centers.len();
            }
        }
        count
    }
}

impl Profile {
    /// Those of `barred_centers` that the student's own row names.
    pub fn own_bars(&self) -> impl Iterator<Item = CenterIx> {
        let is_own = |center: &CenterIx| self.lent_bars.binary_search(center).is_err();
        self.barred_centers.iter().copied().filter(is_own)
    }

    fn with_lent_bars(&self, of_school: &[CenterIx]) -> Self {
        let mut barred_centers: Vec<CenterIx> = self.own_bars().collect();
        let mut lent_bars = of_school.to_vec();
        lent_bars.retain(|center| barred_centers.binary_search(center).is_err());
        lent_bars.sort_unstable();
        lent_bars.dedup();
        barred_centers.extend(&lent_bars);
        barred_centers.sort_unstable();
        Self {
            papers: self.papers.clone(),
            needs: self.needs,
            barred_centers,
            lent_bars,
            tags: self.tags,
            barred_shifts: self.barred_shifts,
        }
    }
}
