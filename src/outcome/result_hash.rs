//! The hash of a result. It lives in signed reports, and so never changes.

use serde_json::json;

use super::options_row::OptionsRow;
use super::sitting_rows::SittingRow;
use super::solved_zone::Outcome;
use crate::support::hash::{Sha, hash_of_all, sha};
use crate::zone::Student;

impl Outcome {
    /// Of the options and of each student's seats, in whatever order they stand.
    pub fn result_hash(&self) -> String {
        let zone = &self.zone;
        let mut entries = zone.sha_of_each_student(|student| self.seat_sha(student));
        let options = json!(OptionsRow::new(zone));
        for (name, value) in options.as_object().into_iter().flatten() {
            entries.push(sha(&("option", name, value)));
        }
        hash_of_all(entries)
    }

    fn seat_sha(&self, student: Student) -> Sha {
        let zone = &self.zone;
        let id = zone.students.id(student.index);
        let center = self.allotment.center_of(student.index);
        let center = center.map(|center| zone.center(center));
        let rooms = center.map_or(&[][..], |center| &center.rooms);
        let mut sittings = Vec::new();
        for &sitting in self.allotment.sittings.of(student.index) {
            let row = SittingRow::new(&zone.exam, rooms, sitting);
            let (paper, room) = (row.paper.unwrap_or(""), row.room.unwrap_or(""));
            sittings.push((paper, row.shift, room, sitting.seat));
        }
        sittings.sort_unstable();
        sha(&("seat", id, center.map(|center| &center.id), sittings))
    }
}
