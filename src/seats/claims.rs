//! Rule 5 within one city: whom it turned away, and which seats that closes to the lower classes.

use std::collections::BTreeMap;

use super::{Bays, CenterSeats, CitySeats, Features, Kind};
use crate::zone::{Allotment, CityIx, Student, Zone};

/// The rank of a student who is pinned or kept, or did not list the city. Rule 5 neither binds nor
/// protects them.
pub const UNRANKED: u32 = 0;

/// A student's class, and the rank that they gave a city.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Priority {
    pub class: u32,
    pub rank: u32,
}

impl Priority {
    /// That of a student who sits in `city`.
    #[inline]
    pub fn of(student: &Student, city: CityIx) -> Self {
        let rank = student.rank_of(city).filter(|_| student.is_free());
        Self {
            class: student.class,
            rank: rank.unwrap_or(UNRANKED),
        }
    }

    /// Whether rule 5 gives a student who is turned away a right to the seats of `other`.
    #[inline]
    pub fn is_above(self, other: Self) -> bool {
        self.class < other.class && self.rank <= other.rank
    }
}

/// The highest class that a city turned away at one rank, among the students of one kind.
#[derive(Clone, Debug)]
pub struct Claim {
    pub priority: Priority,
    pub kind: Kind,
}

/// Those of each of `cities`, which are in the zone's order, by falling priority.
pub fn claims_by_city(
    zone: &Zone,
    features: &Features,
    cities: &[CitySeats],
    allotment: &Allotment,
) -> Vec<Vec<Claim>> {
    let mut by_profile = foldhash::HashMap::default();
    for student in zone.students.iter().filter(Student::is_free) {
        let center = allotment.center_of(student.index);
        let got = center.and_then(|center| student.rank_of(zone.center(center).city));
        for &choice in student.choices {
            if got.is_none_or(|got| choice.rank < got) {
                let highest = by_profile.entry((choice, student.profile));
                let highest = highest.or_insert(student.class);
                *highest = student.class.min(*highest);
            }
        }
    }
    let mut by_kind = BTreeMap::new();
    for ((choice, profile), class) in by_profile {
        let kind = cities[choice.city.at()].kind_of(zone, features, zone.exam.profile(profile));
        let highest = by_kind.entry((choice, kind)).or_insert(class);
        *highest = class.min(*highest);
    }
    let mut claims = vec![Vec::new(); cities.len()];
    for ((choice, kind), class) in by_kind {
        let rank = choice.rank;
        let priority = Priority { class, rank };
        claims[choice.city.at()].push(Claim { priority, kind });
    }
    for of_city in &mut claims {
        of_city.sort_by_key(|claim| claim.priority);
    }
    claims
}

/// For each claim and center, the bays in which someone sits whom the claim is above. A center is
/// known by its place among `centers`.
#[derive(Clone)]
pub struct ClaimWatch<'a> {
    centers: &'a [CenterSeats],
    claims: Vec<Watched<'a>>,
}

#[derive(Clone)]
struct Watched<'a> {
    priority: Priority,
    kind: &'a Kind,
    held_below: Vec<Bays>,
}

impl<'a> ClaimWatch<'a> {
    pub fn new(centers: &'a [CenterSeats]) -> Self {
        let claims = Vec::new();
        Self { centers, claims }
    }

    /// Nobody whom the claim is above may sit yet.
    pub fn add(&mut self, priority: Priority, kind: &'a Kind) {
        let implies_it = |known: &Watched| {
            known.priority.class <= priority.class
                && known.priority.rank <= priority.rank
                && known.kind == kind
        };
        if !self.claims.iter().any(implies_it) {
            let held_below = vec![Bays::NONE; self.centers.len()];
            self.claims.push(Watched {
                priority,
                kind,
                held_below,
            });
        }
    }

    /// Records that someone sits in these bays.
    pub fn note(&mut self, center: usize, sitter: Priority, bays: Bays) {
        for claim in &mut self.claims {
            if claim.priority.is_above(sitter) {
                claim.held_below[center] = claim.held_below[center] | bays;
            }
        }
    }

    /// Whether it would break rule 5 to seat someone so.
    pub fn forbids(&self, center: usize, sitter: Priority, bays: Bays) -> bool {
        self.claims.iter().any(|claim| {
            let held = claim.held_below[center] | bays;
            claim.priority.is_above(sitter) && claim.kind.can_sit(&self.centers[center], held)
        })
    }

    /// Those of `bays` in which someone may sit, each taken by itself.
    pub fn allowed(&self, center: usize, sitter: Priority, bays: Bays) -> Bays {
        if self.claims.is_empty() {
            return bays;
        }
        let is_allowed = |&bay: &usize| !self.forbids(center, sitter, Bays::only(bay));
        bays.iter().filter(is_allowed).collect()
    }

    pub fn is_broken(&self) -> bool {
        self.claims.iter().any(|claim| {
            let mut centers = self.centers.iter().zip(&claim.held_below);
            centers.any(|(center, &held)| claim.kind.can_sit(center, held))
        })
    }
}
