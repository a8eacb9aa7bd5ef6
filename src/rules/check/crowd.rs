//! The students of one city whom rules 4 and 6 bind, sorted into their kinds.
//!
//! Of those who have one profile and sit in the same bays of a center, the highest class and the
//! lowest stand for all.

use std::cmp::Reverse;

use super::Setting;
use crate::rules::kinds::{Kind, KindIx, Kinds};
use crate::rules::wings::Bays;
use crate::zone::{CenterIx, CityIx, ProfileIx, SmallSet, Student, StudentIx};

/// A student in their seats.
#[derive(Clone, Copy)]
pub struct Occupant {
    pub student: StudentIx,
    pub class: u32,
    pub center: CenterIx,
    pub rating: u32,
    pub bays: Bays,
    pub shifts: SmallSet,
}

/// A city's students of one kind.
pub struct KindGroup<'k> {
    pub kind: &'k Kind,
    /// By falling rating, then by center, and then by falling priority. There is one at least.
    pub occupants: Vec<Occupant>,
    pub best_rating: u32,
    pub worst_rating: u32,
    pub highest_class: u32,
    pub lowest_class: u32,
}

pub struct Crowd<'k> {
    /// By falling rating.
    pub centers: &'k [CenterIx],
    /// By their number of papers.
    pub groups: Vec<KindGroup<'k>>,
}

/// The crowds while they are counted.
pub struct Crowds {
    /// For each center: whether its city has several ratings. If not, neither rule can be broken.
    is_counted: Vec<bool>,
    ends: foldhash::HashMap<(CenterIx, ProfileIx, Bays), ClassEnds>,
}

/// The class and the place of two students.
struct ClassEnds {
    highest: (u32, StudentIx),
    lowest: (u32, StudentIx),
}

impl Crowds {
    pub fn new(setting: &Setting) -> Self {
        let zone = setting.zone;
        let rating = |&center: &CenterIx| zone.rating(zone.center(center));
        let mut is_counted = Vec::new();
        for center in &zone.centers {
            let of_city = setting.centers.of(center.city);
            is_counted.push(of_city.first().map(rating) > of_city.last().map(rating));
        }
        Self {
            is_counted,
            ends: Default::default(),
        }
    }

    /// For a student who is neither pinned nor kept.
    #[inline]
    pub fn count(&mut self, student: &Student, center: CenterIx, bays: Bays) {
        if !self.is_counted[center.at()] {
            return;
        }
        let own = (student.class, student.index);
        let key = (center, student.profile, bays);
        let ends = self.ends.entry(key).or_insert(ClassEnds {
            highest: own,
            lowest: own,
        });
        if student.class < ends.highest.0 {
            ends.highest = own;
        } else if student.class > ends.lowest.0 {
            ends.lowest = own;
        }
    }

    pub fn by_city<'k>(self, setting: &'k Setting) -> impl Iterator<Item = Crowd<'k>> {
        let zone = setting.zone;
        let mut by_city = vec![Vec::new(); zone.cities.len()];
        for ((center, _, bays), ClassEnds { highest, lowest }) in self.ends {
            let kind = setting.kinds.place_of(&zone.students.get(highest.1));
            let occupant = |(class, student)| Occupant {
                student,
                class,
                center,
                rating: zone.center(center).rating,
                bays,
                shifts: setting.wings.of(center).shifts_of(bays),
            };
            let of_city = &mut by_city[zone.center(center).city.at()];
            of_city.push((kind, occupant(highest)));
            if lowest != highest {
                of_city.push((kind, occupant(lowest)));
            }
        }
        by_city.into_iter().zip(0..).map(|(occupants, city)| Crowd {
            centers: setting.centers.of(CityIx(city)),
            groups: groups(occupants, &setting.kinds),
        })
    }
}

fn groups(mut occupants: Vec<(KindIx, Occupant)>, kinds: &Kinds) -> Vec<KindGroup<'_>> {
    occupants.sort_unstable_by_key(|&(kind, it)| {
        (kind, Reverse(it.rating), it.center, it.class, it.student)
    });
    let mut groups = Vec::new();
    for alike in occupants.chunk_by(|(one, _), (other, _)| one == other) {
        let (kind, first) = alike[0];
        let mut group = KindGroup {
            kind: kinds.get(kind),
            occupants: Vec::with_capacity(alike.len()),
            best_rating: first.rating,
            worst_rating: first.rating,
            highest_class: first.class,
            lowest_class: first.class,
        };
        for &(_, occupant) in alike {
            group.occupants.push(occupant);
            group.worst_rating = occupant.rating;
            group.highest_class = group.highest_class.min(occupant.class);
            group.lowest_class = group.lowest_class.max(occupant.class);
        }
        groups.push(group);
    }
    groups.sort_by_key(|group| group.kind.paper_count());
    groups
}
