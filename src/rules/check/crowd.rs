//! The students of one city whom rules 4 and 6 bind, sorted into their kinds.

use std::cmp::Reverse;

use crate::rules::kinds::{Kind, KindIx, Kinds};
use crate::rules::seated::{CityCenters, shifts_taken};
use crate::zone::{Allotment, CenterIx, CityIx, SmallSet, StudentIx, Zone};

/// A student in their seats.
#[derive(Clone, Copy)]
pub struct Sitter {
    pub student: StudentIx,
    pub class: u32,
    pub center: CenterIx,
    pub rating: u32,
    pub shifts: SmallSet,
}

/// A city's students of one kind.
pub struct Group<'k> {
    pub kind: &'k Kind,
    /// By falling rating, then by center, and then by falling priority. There is one at least.
    pub sitters: Vec<Sitter>,
    pub best_rating: u32,
    pub worst_rating: u32,
    pub highest_class: u32,
    pub lowest_class: u32,
}

pub struct Crowd<'k> {
    /// By falling rating.
    pub centers: Vec<CenterIx>,
    /// By their number of papers.
    pub groups: Vec<Group<'k>>,
}

/// Leaves out the cities whose centers all have one rating, where neither rule can be broken.
pub fn by_city<'k>(
    zone: &Zone,
    allotment: &Allotment,
    kinds: &'k Kinds,
) -> impl Iterator<Item = Crowd<'k>> {
    let mut by_city = vec![Vec::new(); zone.cities.len()];
    for student in zone.students.iter().filter(|student| student.is_free()) {
        let Some(center) = allotment.center_of(student.index) else {
            continue;
        };
        let sitter = Sitter {
            student: student.index,
            class: student.class,
            center,
            rating: zone.center(center).rating,
            shifts: shifts_taken(zone, allotment, student.index),
        };
        by_city[zone.center(center).city.at()].push((kinds.place_of(&student), sitter));
    }
    let centers = CityCenters::new(zone);
    by_city
        .into_iter()
        .zip(0..)
        .filter_map(move |(sitters, city)| {
            let centers = centers.of(CityIx(city));
            let best = zone.rating(zone.center(*centers.first()?));
            let worst = zone.rating(zone.center(*centers.last()?));
            (best > worst).then(|| Crowd {
                centers: centers.to_vec(),
                groups: groups(sitters, kinds),
            })
        })
}

fn groups(mut sitters: Vec<(KindIx, Sitter)>, kinds: &Kinds) -> Vec<Group<'_>> {
    sitters.sort_unstable_by_key(|&(kind, it)| {
        (kind, Reverse(it.rating), it.center, it.class, it.student)
    });
    let mut groups = Vec::new();
    for alike in sitters.chunk_by(|(one, _), (other, _)| one == other) {
        let (kind, first) = alike[0];
        let mut group = Group {
            kind: kinds.get(kind),
            sitters: Vec::with_capacity(alike.len()),
            best_rating: first.rating,
            worst_rating: first.rating,
            highest_class: first.class,
            lowest_class: first.class,
        };
        for &(_, sitter) in alike {
            group.sitters.push(sitter);
            group.worst_rating = sitter.rating;
            group.highest_class = group.highest_class.min(sitter.class);
            group.lowest_class = group.lowest_class.max(sitter.class);
        }
        groups.push(group);
    }
    groups.sort_by_key(|group| group.kind.paper_count());
    groups
}
