//! The two hashes of a problem that live in users' files, and so never change.
//!
//! Each hashes the first release's fields in a fixed way. Any later field of a record is mixed in
//! by its key, and only where it has a value, so a zone that uses none keeps its hashes.

use serde::Serialize;
use sha2::{Digest, Sha256};
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::{Center, City, Datum, Exam, Hold, RecordField, Student, Zone};
use crate::support::hash::{Sha, hash_of_all, sha};
use crate::support::parallel;

/// The students that one core hashes at a time.
const CHUNK: usize = 1 << 14;

impl Zone {
    /// Tells this problem's centers and students from any other's, in whatever order they stand.
    /// A revision's result holds it as `revised_problem`.
    pub fn fingerprint(&self) -> String {
        let cities: Vec<u64> = self
            .cities
            .iter()
            .map(|city| self.city_print(city))
            .collect();
        let center_print = |center| self.center_print(center, &cities);
        let centers: Vec<u64> = self.centers.iter().map(center_print).collect();
        let student_print = |student| self.student_print(student, &cities, &centers);
        let students = self.students.iter().map(student_print);
        let declared = self.declarations();
        let declared = declared.iter().map(|entry| xxh3(entry, 0));
        let prints = centers.iter().copied().chain(students).chain(declared);
        format!("{:016x}", prints.fold(0, u64::wrapping_add))
    }

    /// Each shift, paper, facility, tag, room, school and region as a JSON list, and so
    /// `priority_by`.
    fn declarations(&self) -> Vec<String> {
        let Exam {
            shifts,
            papers,
            facilities,
            tags,
            profiles: _,
        } = &self.exam;
        let mut entries = Vec::new();
        for shift in shifts {
            let [(_, id), _name] = self.shift_record(shift);
            entries.push(json(&("shift", id)));
        }
        for paper in papers {
            let [(_, id), (_, shifts)] = self.paper_record(paper);
            entries.push(json(&("paper", id, shifts)));
        }
        for facility in facilities {
            entries.push(json(&("facility", facility)));
        }
        for tag in tags {
            entries.push(json(&("tag", tag)));
        }
        for center in &self.centers {
            for room in &center.rooms {
                entries.push(json(&("room", present(&self.room_record(center, room)))));
            }
        }
        for school in &self.schools {
            let [(_, id), _name, rest @ ..] = self.school_record(school);
            entries.push(json(&("school", id, present(&rest))));
        }
        for region in &self.regions {
            let [(_, id), _name] = self.region_record(region);
            entries.push(json(&("region", id)));
        }
        if let Some(by) = self.priority_by() {
            entries.push(json(&("priority_by", by)));
        }
        entries
    }

    fn city_print(&self, city: &City) -> u64 {
        let [_id, _latitude, _longitude, later @ ..] = self.city_record(city);
        print_with(xxh3(&city.id, 0), &later)
    }

    fn center_print(&self, center: &Center, cities: &[u64]) -> u64 {
        let [_id, _city, capacity, _rating, _name, later @ ..] = self.center_record(center);
        let numbers = u64::from(center.capacity) << 32 | u64::from(center.rating);
        let mut print = xxh3(&center.id, cities[center.city.at()] ^ numbers);
        if !center.shift_capacities.is_empty() || !center.rooms.is_empty() {
            print = print_with(print, &[capacity]);
        }
        print_with(print, &later)
    }

    fn student_print(&self, student: Student, cities: &[u64], centers: &[u64]) -> u64 {
        let [_id, _class, _preferences, _pin, later @ ..] = self.student_record(student);
        let mut seed = u64::from(student.class);
        if let Hold::Pinned(center) = student.hold {
            seed ^= centers[center.at()];
        }
        for choice in student.listed {
            seed = seed.wrapping_add(cities[choice.city.at()].wrapping_mul(choice.rank.into()));
        }
        print_with(xxh3(self.students.id(student.index), seed), &later)
    }

    /// Matches a signed report to its problem. It is the SHA-256 of the sorted SHA-256s of each
    /// entry as a JSON list, so the file's format and order do not matter.
    pub fn signed_hash(&self) -> String {
        self.hash_with(&self.centers)
    }

    /// [`Zone::signed_hash`], as if the zone had only these of its centers.
    pub(super) fn hash_with(&self, centers: &[Center]) -> String {
        let mut entries = self.sha_of_each_student(|student| self.student_sha(student));
        entries.push(sha(&("classes", self.classes)));
        entries.extend(self.cities.iter().map(|city| self.city_sha(city)));
        entries.extend(centers.iter().map(|center| self.center_sha(center)));
        for entry in self.declarations() {
            entries.push(Sha256::digest(entry).into());
        }
        hash_of_all(entries)
    }

    pub fn sha_of_each_student(&self, sha_of: impl Fn(Student) -> Sha + Sync) -> Vec<Sha> {
        let mut entries = vec![Sha::default(); self.students.len()];
        let mut chunks: Vec<_> = entries.chunks_mut(CHUNK).enumerate().collect();
        parallel::for_each(&mut chunks, |(number, chunk)| {
            let students = self.students.iter_from(*number * CHUNK);
            for (entry, student) in chunk.iter_mut().zip(students) {
                *entry = sha_of(student);
            }
        });
        entries
    }

    fn city_sha(&self, city: &City) -> Sha {
        let [(_, id), _latitude, _longitude, later @ ..] = self.city_record(city);
        let position = city.position.map(|at| [at.latitude, at.longitude]);
        sha_with(&("city", id, position), &later)
    }

    fn center_sha(&self, center: &Center) -> Sha {
        let record = self.center_record(center);
        let [id, city, capacity, rating, _name, later @ ..] = record;
        let [id, city, capacity, rating] = [id, city, capacity, rating].map(|(_, datum)| datum);
        sha_with(&("center", id, city, capacity, rating), &later)
    }

    fn student_sha(&self, student: Student) -> Sha {
        let [(_, id), (_, class), _preferences, _pin, later @ ..] = self.student_record(student);
        let mut choices = Vec::new();
        for choice in student.listed {
            choices.push((choice.rank, &self.city(choice.city).id));
        }
        choices.sort_unstable();
        let hold = match student.hold {
            Hold::Free => None,
            Hold::Pinned(center) => Some(("pinned", &self.center(center).id)),
            Hold::Kept(center) => Some(("kept", &self.center(center).id)),
            Hold::Announced(city) => Some(("announced", &self.city(city).id)),
        };
        sha_with(&("student", id, class, choices, hold), &later)
    }
}

fn xxh3(text: &str, seed: u64) -> u64 {
    xxh3_64_with_seed(text.as_bytes(), seed)
}

fn json(entry: &impl Serialize) -> String {
    serde_json::to_string(entry).unwrap_or_default()
}

/// The fields that have a value, each with its key.
fn present<'r, 'z>(
    fields: &'r [(impl RecordField, Datum<'z>)],
) -> Vec<(&'static str, &'r Datum<'z>)> {
    let present = fields
        .iter()
        .filter(|(_, datum)| !matches!(datum, Datum::Absent));
    present.map(|(field, datum)| (field.key(), datum)).collect()
}

fn print_with(print: u64, later: &[(impl RecordField, Datum)]) -> u64 {
    match present(later).as_slice() {
        [] => print,
        fields => xxh3(&json(&fields), print),
    }
}

fn sha_with(entry: &impl Serialize, later: &[(impl RecordField, Datum)]) -> Sha {
    match present(later).as_slice() {
        [] => sha(entry),
        fields => sha(&(entry, fields)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::zone::CenterField;

    #[test]
    fn a_later_field_counts_only_where_it_has_a_value() {
        let absent = [(CenterField::Name, Datum::Absent)];
        let given = [(CenterField::Name, Datum::Text("Hall"))];
        assert_eq!(print_with(7, &absent), 7);
        assert_ne!(print_with(7, &given), 7);
        assert_eq!(sha_with(&"entry", &absent), sha(&"entry"));
        assert_ne!(sha_with(&"entry", &given), sha(&"entry"));
    }
}
