//! Which students of one zone are which of an earlier one.

use std::cell::LazyCell;

use super::{NameIndex, Student, StudentIx, Turnover, Zone};

#[derive(Default)]
pub struct Matching {
    /// For each student of the later zone, their place in the earlier.
    pub places: Vec<Option<StudentIx>>,
    /// Those of the later zone whose record is not the same, in rising order.
    pub changed: Vec<StudentIx>,
    /// Those of the earlier zone who are gone.
    pub withdrawn: Vec<StudentIx>,
}

impl Matching {
    /// By their ids.
    pub fn between(earlier: &Zone, later: &Zone) -> Self {
        let ids = earlier.students.ids();
        let index = LazyCell::new(|| NameIndex::new(ids));
        let mut matching = Self::default();
        let mut is_gone = vec![true; ids.len()];
        // A revision keeps the order, so most students are found without the index.
        let mut expected = 0;
        for student in later.students.iter() {
            let id = later.students.id(student.index);
            let place = if expected < ids.len() && ids.get(expected) == id {
                Some(expected)
            } else {
                index.find(ids, id)
            };
            matching.places.push(place.map(|at| StudentIx(at as u32)));
            let Some(place) = place else { continue };
            expected = place + 1;
            is_gone[place] = false;
            let before = earlier.students.get(StudentIx(place as u32));
            if !is_same_record(earlier, before, later, student) {
                matching.changed.push(student.index);
            }
        }
        matching.withdrawn = marked(is_gone);
        matching
    }

    pub fn turnover(&self) -> Turnover {
        Turnover {
            added: marked(self.places.iter().map(Option::is_none)),
            changed: self.changed.clone(),
            withdrawn: self.withdrawn.len() as u64,
        }
    }
}

fn marked(marks: impl IntoIterator<Item = bool>) -> Vec<StudentIx> {
    let mut students = Vec::new();
    for (is_marked, student) in marks.into_iter().zip(0..) {
        if is_marked {
            students.push(StudentIx(student));
        }
    }
    students
}

/// The ids are known to match, though perhaps not byte for byte.
pub fn is_same_record(earlier: &Zone, before: Student, later: &Zone, now: Student) -> bool {
    let [_id, before @ ..] = earlier.student_record(before);
    let [_id, now @ ..] = later.student_record(now);
    before == now
}
