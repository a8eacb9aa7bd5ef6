//! What each class received. A zone can have millions of classes, so rows are made on demand.

use std::collections::BTreeMap;

use serde::Serialize;
use utoipa::ToSchema;

use super::seated::Seated;
use crate::zone::{Standing, Zone};

/// One class, or a band of neighboring ones.
#[derive(Clone, Debug, Default, Serialize, ToSchema)]
pub struct ClassTally {
    pub class: u32,
    /// Where the row counts a band of classes, which starts with `class`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub last_class: Option<u32>,
    /// That of `class`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub standing: Option<Standing>,
    pub students: u64,
    /// Students by the rank that they gave the city they got.
    #[schema(value_type = BTreeMap<String, u64>)]
    pub by_preference: BTreeMap<u32, u64>,
    /// Students in a city that they did not list, pinned or not.
    pub outside_list: u64,
    pub unallotted: u64,
}

impl ClassTally {
    fn add(&mut self, &(ClassOutcome { class, got }, students): &(ClassOutcome, u32)) {
        let students = u64::from(students);
        self.last_class = (class > self.class).then_some(class);
        self.students += students;
        match got {
            Got::Rank(rank) => *self.by_preference.entry(rank).or_default() += students,
            Got::OutsideList => self.outside_list += students,
            Got::NoSeat => self.unallotted += students,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ClassOutcome {
    class: u32,
    got: Got,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Got {
    Rank(u32),
    OutsideList,
    NoSeat,
}

#[derive(Default)]
pub struct ClassCounter {
    students: foldhash::HashMap<ClassOutcome, u32>,
}

impl ClassCounter {
    #[inline]
    pub fn count(&mut self, seated: &Seated) {
        let got = match (seated.center, seated.choice) {
            (None, _) => Got::NoSeat,
            (Some(_), None) => Got::OutsideList,
            (Some(_), Some(choice)) => Got::Rank(choice.rank),
        };
        let class = seated.student.class;
        *self
            .students
            .entry(ClassOutcome { class, got })
            .or_default() += 1;
    }

    pub fn finish(self) -> ClassCounts {
        let mut students = Vec::from_iter(self.students);
        students.sort_unstable_by_key(|(fate, _)| fate.class);
        ClassCounts { students }
    }
}

pub struct ClassCounts {
    /// By rising class.
    students: Vec<(ClassOutcome, u32)>,
}

impl ClassCounts {
    /// A row for each class that has a student, or for each band of them if they are too many.
    pub fn rows(&self, zone: &Zone, max_rows: usize) -> impl Iterator<Item = ClassTally> {
        let mut classes = self.students.chunk_by(|(a, _), (b, _)| a.class == b.class);
        let classes_per_row = classes.clone().count().div_ceil(max_rows);
        std::iter::from_fn(move || {
            let mut counts = classes.by_ref().take(classes_per_row).flatten().peekable();
            let class = counts.peek()?.0.class;
            let mut row = ClassTally {
                class,
                standing: zone.standing(class),
                ..ClassTally::default()
            };
            counts.for_each(|count| row.add(count));
            Some(row)
        })
    }
}
