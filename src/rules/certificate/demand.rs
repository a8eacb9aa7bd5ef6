//! The students of each part, in groups, and what those in no part cost at least.

use foldhash::HashMap;

use super::seats::{Seats, Sitter};
use crate::rules::kinds::KindIx;
use crate::zone::{CenterIx, CityIx, Student};

/// The class of pinned students. They weigh nothing, and no decision closes a seat to them.
pub const PINNED: u32 = 0;

/// What allotments are compared by. The weight comes first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cost {
    /// That of the students who have no seat within their lists.
    pub weight: u64,
    pub penalty: u64,
}

impl Cost {
    pub fn add(&mut self, weight: u64, penalty: u64) {
        self.weight = self.weight.saturating_add(weight);
        self.penalty = self.penalty.saturating_add(penalty);
    }
}

/// A listed city that could seat a student.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Wish {
    pub rank: u32,
    /// A place in [`Demand::sitters`].
    pub sitter: usize,
}

/// Students whom their part cannot tell apart.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Group {
    pub class: u32,
    /// Those in the part, by rising rank, and none worse than `exit`.
    pub wishes: Vec<Wish>,
    /// Their best rank outside the part. Seats there have no price, and no decision closes them.
    pub exit: Option<u32>,
}

#[derive(Clone, Default)]
pub struct PartDemand {
    pub sizes: HashMap<Group, u64>,
    /// No allotment gives its students a higher penalty.
    pub worst_penalty: u128,
}

#[derive(PartialEq, Eq, Hash)]
struct SitterKey {
    city: CityIx,
    kind: KindIx,
    barred: Vec<CenterIx>,
    pin: Option<CenterIx>,
}

pub struct Demand<'s> {
    seats: &'s Seats<'s>,
    /// For each city, its place among the parts.
    part_of: &'s [Option<usize>],
    pub sitters: Vec<Sitter<'s>>,
    /// `None` where the city could not seat them even alone.
    known: HashMap<SitterKey, Option<usize>>,
    pub parts: Vec<PartDemand>,
    pub beside_parts: Cost,
}

impl<'s> Demand<'s> {
    pub fn new(seats: &'s Seats<'s>, part_of: &'s [Option<usize>], parts: usize) -> Self {
        let zone = seats.setting.zone;
        let mut demand = Self {
            seats,
            part_of,
            sitters: Vec::new(),
            known: HashMap::default(),
            parts: vec![PartDemand::default(); parts],
            beside_parts: Cost::default(),
        };
        let mut group = Group::default();
        for student in zone.students.iter() {
            match student.hold.center() {
                Some(center) => demand.add_held(&student, center),
                None => demand.add_free(&student, &mut group),
            }
        }
        demand
    }

    fn penalty(&self, student: &Student, rank: u32) -> u64 {
        u64::from(self.seats.setting.zone.weight(student.class)) * u64::from(rank - 1)
    }

    fn add_held(&mut self, student: &Student, center: CenterIx) {
        let city = self.seats.setting.zone.center(center).city;
        if self.seats.has_choice(student, center)
            && let Some(part) = self.part_of[city.at()]
            && let Some(sitter) = self.sitter(student, city)
        {
            let group = Group {
                class: PINNED,
                wishes: vec![Wish { rank: 1, sitter }],
                exit: None,
            };
            *self.parts[part].sizes.entry(group).or_default() += 1;
        }
    }

    /// `group` is there for its memory alone.
    fn add_free(&mut self, student: &Student, group: &mut Group) {
        let wishes = &mut group.wishes;
        wishes.clear();
        for choice in student.choices {
            if let Some(sitter) = self.sitter(student, choice.city) {
                let rank = choice.rank;
                wishes.push(Wish { rank, sitter });
            }
        }
        wishes.sort_unstable();
        let (Some(&best), Some(&worst)) = (wishes.first(), wishes.last()) else {
            let weight = self.seats.setting.zone.weight(student.class);
            return self.beside_parts.add(weight.into(), 0);
        };

        let part_of = |wish: &Wish| self.part_of[self.sitters[wish.sitter].city.at()];
        let favorites = wishes.iter().take_while(|wish| wish.rank == best.rank);
        let Some(part) = favorites.filter_map(part_of).min() else {
            return self.beside_parts.add(0, self.penalty(student, best.rank));
        };
        let is_inside = |wish: &Wish| part_of(wish) == Some(part);
        let exit = wishes.iter().find(|it| !is_inside(it)).map(|it| it.rank);
        wishes.retain(|wish| is_inside(wish) && exit.is_none_or(|exit| wish.rank <= exit));
        group.exit = exit;
        group.class = student.class;

        let worst_penalty = self.penalty(student, worst.rank);
        let part = &mut self.parts[part];
        part.worst_penalty += u128::from(worst_penalty);
        match part.sizes.get_mut(group) {
            Some(size) => *size += 1,
            None => _ = part.sizes.insert(group.clone(), 1),
        }
    }

    fn sitter(&mut self, student: &Student, city: CityIx) -> Option<usize> {
        let setting = &self.seats.setting;
        let mut barred = Vec::new();
        for &center in &setting.zone.profile(student).barred_centers {
            if setting.zone.center(center).city == city {
                barred.push(center);
            }
        }
        let key = SitterKey {
            city,
            kind: setting.kinds.place_of(student),
            barred,
            pin: student.hold.center(),
        };
        *self.known.entry(key).or_insert_with_key(|key| {
            let sitter = Sitter {
                city,
                kind: setting.kinds.get(key.kind),
                barred: key.barred.clone(),
                pin: key.pin,
            };
            if !self.seats.has_seating_for(&sitter) {
                return None;
            }
            self.sitters.push(sitter);
            Some(self.sitters.len() - 1)
        })
    }
}
