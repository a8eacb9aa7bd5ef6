//! Students who are alike, in an order that does not depend on that of the zone's rows.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use xxhash_rust::xxh3::xxh3_64;

use crate::solver::index::IxVec;
use crate::zone::{Student, StudentIx, Zone};

/// Students with the same record but for their ids.
pub struct Alike {
    /// The one with the lowest ticket, and that ticket.
    pub first: StudentIx,
    ticket: u64,
    pub size: u32,
    hash: u64,
}

/// Also gives each student's place among them. Those who keep their very seats have none.
pub fn alike_students(zone: &Zone) -> (Vec<Alike>, IxVec<StudentIx, u32>) {
    let students = &zone.students;
    let hasher = foldhash::fast::FixedState::default();
    let mut alike: Vec<Alike> = Vec::new();
    let mut places: HashTable<u32> = HashTable::new();
    let mut place_of = IxVec::repeat(u32::MAX, students.len());
    for student in students.iter() {
        if !zone.kept_sittings.of(student.index).is_empty() {
            continue;
        }
        let mut hash = hasher.hash_one((student.class, student.profile, student.hold.center()));
        for choice in student.choices {
            hash = hash.wrapping_add(hasher.hash_one(choice));
        }
        let is_theirs = |&place: &u32| {
            let known = &alike[place as usize];
            known.hash == hash && are_alike(&student, &students.get(known.first))
        };
        let entry = places.entry(hash, is_theirs, |&place| alike[place as usize].hash);
        let place = *entry.or_insert(alike.len() as u32).get();
        let ticket = students.ticket(student.index, zone.options.seed);
        if place as usize == alike.len() {
            alike.push(Alike {
                first: student.index,
                ticket,
                size: 0,
                hash,
            });
        }
        let known = &mut alike[place as usize];
        known.size += 1;
        if ticket < known.ticket {
            known.first = student.index;
            known.ticket = ticket;
        }
        place_of[student.index] = place;
    }
    (alike, place_of)
}

fn are_alike(student: &Student, other: &Student) -> bool {
    let &Student {
        index: _,
        class,
        choices: _,
        hold,
        profile,
        // Their school's bars are in their profile, and nothing else of these bears on a city.
        school: _,
        position: _,
    } = student;
    class == other.class
        && profile == other.profile
        && hold.center() == other.hold.center()
        && student.ranks_like(other)
}

/// By class and then by lot. The lowest ticket is hashed again, or large groups would come first.
pub fn in_order(zone: &Zone, alike: &[Alike]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..alike.len()).collect();
    order.sort_by_cached_key(|&place| {
        let Alike { first, ticket, .. } = alike[place];
        let class = zone.students.get(first).class;
        (class, xxh3_64(&ticket.to_le_bytes()))
    });
    order
}
