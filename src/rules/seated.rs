//! An allotment as the rules see it: student by student, and center by center.

use std::cmp::Reverse;

use crate::zone::{Allotment, CenterIx, Choice, CityIx, Hold, SmallSet, Student, StudentIx, Zone};

/// A student with what they got.
#[derive(Clone, Copy)]
pub struct Seated<'z> {
    pub student: Student<'z>,
    pub center: Option<CenterIx>,
    /// The choice that they got; none if they are unallotted or outside their list.
    pub choice: Option<Choice>,
}

impl<'z> Seated<'z> {
    pub fn new(zone: &Zone, allotment: &Allotment, student: Student<'z>) -> Self {
        let center = allotment.center_of(student.index);
        let city = center.map(|center| zone.center(center).city);
        let mut choices = student.listed.iter().copied();
        Self {
            student,
            center,
            choice: choices.find(|choice| Some(choice.city) == city),
        }
    }

    pub fn is_pinned(&self) -> bool {
        matches!(self.student.hold, Hold::Pinned(_))
    }

    pub fn is_kept(&self) -> bool {
        matches!(self.student.hold, Hold::Kept(_))
    }

    /// The choices that they ranked above what they got.
    pub fn turned_away(&self) -> impl Iterator<Item = Choice> + 'z {
        let rank_got = self.choice.map_or(u32::MAX, |choice| choice.rank);
        let choices = self.student.choices.iter().copied();
        choices.filter(move |choice| choice.rank < rank_got)
    }
}

/// Each student with what they got, in the problem's order.
pub fn everyone<'z>(zone: &'z Zone, allotment: &'z Allotment) -> impl Iterator<Item = Seated<'z>> {
    let students = zone.students.iter();
    students.map(|student| Seated::new(zone, allotment, student))
}

/// The students in each center.
pub fn loads(zone: &Zone, allotment: &Allotment) -> Vec<u64> {
    let mut loads = vec![0; zone.centers.len()];
    for center in allotment.centers().flatten() {
        loads[center.at()] += 1;
    }
    loads
}

/// The shifts in which a student who has a center sits.
#[inline]
pub fn shifts_taken(zone: &Zone, allotment: &Allotment, student: StudentIx) -> SmallSet {
    if !zone.exam.has_shifts() {
        return SmallSet::EMPTY.with(0);
    }
    let sittings = allotment.sittings.of(student).iter();
    let shifts = sittings.map(|sitting| sitting.shift as usize);
    shifts
        .filter(|&shift| shift < zone.exam.shift_count())
        .collect()
}

/// Each city's centers, by falling rating.
pub struct CityCenters(Vec<Vec<CenterIx>>);

impl CityCenters {
    pub fn new(zone: &Zone) -> Self {
        let mut by_city = vec![Vec::new(); zone.cities.len()];
        for (center, index) in zone.centers.iter().zip(0..) {
            by_city[center.city.at()].push(CenterIx(index));
        }
        for centers in &mut by_city {
            centers.sort_by_key(|&center| Reverse(zone.center(center).rating));
        }
        Self(by_city)
    }

    pub fn of(&self, city: CityIx) -> &[CenterIx] {
        &self.0[city.at()]
    }
}
