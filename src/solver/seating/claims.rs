//! Rule 5 for those who move students within a city: whom each city turned away, and which seats
//! that closes to the lower classes.

use std::collections::BTreeMap;

use crate::zone::{Allotment, CenterIx, CityIx, Profile, SmallSet, Student, StudentIx, Zone};

/// The highest class that a city turned away at one rank, of those who can take the same seats.
pub struct Claimant<'z> {
    class: u32,
    rank: u32,
    pub profile: &'z Profile,
    /// The shifts that each of their papers is held in.
    pub papers: Vec<SmallSet>,
}

impl Claimant<'_> {
    /// Every shift in which they might sit.
    pub fn shifts(&self) -> SmallSet {
        let papers = self.papers.iter();
        papers.fold(SmallSet::EMPTY, |all, &paper| all | paper)
    }
}

pub struct Claims<'z> {
    zone: &'z Zone,
    /// For each city, by falling priority, and never by the order of rows.
    claimants: Vec<Vec<Claimant<'z>>>,
}

impl<'z> Claims<'z> {
    pub fn new(zone: &'z Zone, allotment: &Allotment) -> Self {
        let mut highest = foldhash::HashMap::default();
        for student in zone.students.iter().filter(Student::is_free) {
            let center = allotment.center_of(student.index);
            let got = center.and_then(|center| student.rank_of(zone.center(center).city));
            for &choice in student.choices {
                if got.is_none_or(|got| choice.rank < got) {
                    let class = highest.entry((choice, student.profile)).or_insert(u32::MAX);
                    *class = student.class.min(*class);
                }
            }
        }
        let mut distinct = BTreeMap::new();
        for ((choice, profile), class) in highest {
            let profile = zone.exam.profile(profile);
            let barred = profile.barred_centers.iter().map(|&it| zone.center(it));
            let barred = barred.filter(|center| center.city == choice.city);
            let mut barred: Vec<&str> = barred.map(|center| center.id.as_str()).collect();
            barred.sort_unstable();
            let mut papers = zone.exam.held_in(profile);
            papers.sort_unstable();
            let known = distinct.entry((choice, papers, profile.needs, barred));
            let (highest, _) = known.or_insert((class, profile));
            *highest = class.min(*highest);
        }
        let mut claimants: Vec<Vec<Claimant>> = zone.cities.iter().map(|_| Vec::new()).collect();
        for ((choice, papers, ..), (class, profile)) in distinct {
            claimants[choice.city.at()].push(Claimant {
                class,
                rank: choice.rank,
                profile,
                papers,
            });
        }
        for of_city in &mut claimants {
            of_city.sort_by_key(|claimant| claimant.class);
        }
        Self { zone, claimants }
    }

    /// Those to whom a student who sits in `city` must yield, each with their place in its list.
    pub fn above(
        &self,
        student: &Student,
        city: CityIx,
    ) -> impl Iterator<Item = (usize, &Claimant<'z>)> + use<'_, 'z> {
        // Pinned and kept students, and those outside their lists, yield to nobody.
        let rank = student.rank_of(city).filter(|_| student.is_free());
        let class = if rank.is_some() { student.class } else { 0 };
        let claimants = self.claimants[city.at()].iter().enumerate();
        let higher = claimants.take_while(move |(_, claimant)| claimant.class < class);
        higher.filter(move |(_, claimant)| Some(claimant.rank) <= rank)
    }

    /// The shifts of a center in which a seat of this student's might give someone a claim.
    pub fn contested(&self, student: &Student, center: CenterIx) -> SmallSet {
        let mut shifts = SmallSet::EMPTY;
        for (_, claimant) in self.above(student, self.zone.center(center).city) {
            if self.zone.suits(claimant.profile, center) {
                shifts = shifts | claimant.shifts();
            }
        }
        shifts
    }
}

/// The shifts in which a student who has a center sits.
pub fn timetable(zone: &Zone, allotment: &Allotment, student: StudentIx) -> SmallSet {
    if !zone.exam.has_shifts() {
        return zone.exam.all_shifts();
    }
    let sittings = allotment.sittings.of(student).iter();
    sittings.map(|sitting| sitting.shift as usize).collect()
}
