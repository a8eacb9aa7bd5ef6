//! Some regions of a solved zone, as a zone of their own. It can be counted and drawn, but not
//! solved: it has no bars, no cells of kept columns, and nothing of a revision's earlier seats.

use super::{
    Allotment, Center, CenterIx, City, Exam, Hold, Names, Notes, OwnColumn, OwnColumns, RegionIx,
    School, SchoolIx, Sittings, SmallSet, Student, Students, Zone,
};

/// For each place in a list, its place among those that are kept.
fn renumbered(is_kept: impl Iterator<Item = bool>) -> Vec<Option<u32>> {
    let mut next_places = 0..;
    let places = is_kept.map(|is_kept| is_kept.then(|| next_places.next()).flatten());
    places.collect()
}

fn kept<'a, T>(list: &'a [T], places: &[Option<u32>]) -> impl Iterator<Item = &'a T> {
    let entries = list.iter().zip(places);
    entries.filter_map(|(entry, place)| place.and(Some(entry)))
}

fn headers_of(columns: &OwnColumns) -> OwnColumns {
    let empty = |header: &str| OwnColumn {
        header: header.to_owned(),
        cells: Names::default(),
    };
    OwnColumns(columns.headers().map(empty).collect())
}

impl Zone {
    /// The other cities keep their places, for the students' choices, but are in no region.
    pub fn excerpt(&self, allotment: &Allotment, regions: SmallSet) -> (Zone, Allotment) {
        let is_inside =
            |region: Option<RegionIx>| region.is_some_and(|it| regions.contains(it.at()));
        let belongs = |it: &Student| is_inside(self.region_of(it, allotment.center_of(it.index)));
        let own_students = || self.students.iter().filter(belongs);
        let is_own_center = |center: &Center| is_inside(self.city(center.city).region);

        let mut has_student = vec![false; self.schools.len()];
        let mut is_listed = vec![false; self.cities.len()];
        for student in own_students() {
            if let Some(school) = student.school {
                has_student[school.at()] = true;
            }
            for choice in student.listed {
                is_listed[choice.city.at()] = true;
            }
        }
        let region_places = renumbered((0..self.regions.len()).map(|it| regions.contains(it)));
        let center_places = renumbered(self.centers.iter().map(is_own_center));
        let school_places = renumbered(has_student.into_iter());
        let new_center = |center: CenterIx| center_places[center.at()].map(CenterIx);
        let new_school = |school: Option<SchoolIx>| school_places[school?.at()].map(SchoolIx);

        let mut students = Students::default();
        let mut seats = Vec::new();
        let mut sittings = Sittings::default();
        for mut student in own_students() {
            student.school = new_school(student.school);
            if let Hold::Pinned(center) | Hold::Kept(center) = &mut student.hold
                && let Some(place) = new_center(*center)
            {
                *center = place;
            }
            students.push(self.students.id(student.index), student);
            seats.push(allotment.center_of(student.index).and_then(new_center));
            if self.has_sittings() {
                sittings.push(allotment.sittings.of(student.index));
            }
        }
        let mut seats = Allotment::from_iter(seats);
        seats.sittings = sittings;

        let city = |(city, is_listed): (&City, bool)| City {
            id: city.id.clone(),
            position: city
                .position
                .filter(|_| is_listed || is_inside(city.region)),
            region: city
                .region
                .and_then(|it| region_places[it.at()])
                .map(RegionIx),
        };
        let center = |center: &Center| Center {
            school: new_school(center.school),
            ..center.clone()
        };
        let school = |school: &School| School {
            barred_centers: Vec::new(),
            ..school.clone()
        };
        let zone = Zone {
            regions: kept(&self.regions, &region_places).cloned().collect(),
            cities: self.cities.iter().zip(is_listed).map(city).collect(),
            centers: kept(&self.centers, &center_places).map(center).collect(),
            schools: kept(&self.schools, &school_places).map(school).collect(),
            students,
            classes: self.classes,
            classes_declared: self.classes_declared,
            scale: self.scale.clone(),
            options: self.options.clone(),
            previous: None,
            announcement: None,
            exam: self.exam_without_bars(),
            kept_sittings: Sittings::default(),
            notes: Notes {
                letterhead: self.notes.letterhead.clone(),
                student_columns: headers_of(&self.notes.student_columns),
                center_columns: headers_of(&self.notes.center_columns),
                ..Notes::default()
            },
        };
        (zone, seats)
    }

    fn exam_without_bars(&self) -> Exam {
        let mut exam = self.exam.clone();
        for profile in &mut exam.profiles {
            profile.barred_centers.clear();
            profile.lent_bars.clear();
        }
        exam
    }
}
