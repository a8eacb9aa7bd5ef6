//! The students whom each city turned away, and whom rule 5 protects.

use super::kinds::{KindIx, Kinds};
use super::seated::Seated;
use crate::zone::{CenterIx, Choice, StudentIx, Zone};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rival {
    pub class: u32,
    pub rank: u32,
    pub student: StudentIx,
    pub kind: KindIx,
    /// Whether any center of the city is barred to them.
    pub has_bars: bool,
}

/// Of those who gave a city one rank and can take the same seats in it, only the highest class.
#[derive(Default)]
pub struct Rivals {
    highest: foldhash::HashMap<(Choice, KindIx, Vec<CenterIx>), Rival>,
}

impl Rivals {
    /// For a student who is neither pinned nor kept.
    #[inline]
    pub fn count(&mut self, zone: &Zone, kinds: &Kinds, seated: &Seated) {
        let student = &seated.student;
        for choice in seated.turned_away() {
            let barred = zone.profile(student).barred_centers.iter().copied();
            let barred: Vec<CenterIx> = barred
                .filter(|&center| zone.center(center).city == choice.city)
                .collect();
            let rival = Rival {
                class: student.class,
                rank: choice.rank,
                student: student.index,
                kind: kinds.place_of(student),
                has_bars: !barred.is_empty(),
            };
            let key = (choice, rival.kind, barred);
            let known = self.highest.entry(key).or_insert(rival);
            *known = rival.min(*known);
        }
    }

    /// Each city's, by falling priority.
    pub fn by_city(self, zone: &Zone) -> Vec<Vec<Rival>> {
        let mut by_city = vec![Vec::new(); zone.cities.len()];
        for ((choice, ..), rival) in self.highest {
            by_city[choice.city.at()].push(rival);
        }
        for rivals in &mut by_city {
            rivals.sort_unstable();
        }
        by_city
    }
}
