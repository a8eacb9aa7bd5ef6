//! The students of a revised zone: the parent's in their order, less the withdrawn, and then the
//! new ones.

use std::cell::LazyCell;

use super::removals::{Removal, Removals};
use crate::draft::{Fault, FaultCode, Faults};
use crate::support::wording::quoted;
use crate::zone::{
    Hold, Matching, NameIndex, Standing, StudentIx, Students, Zone, folded, is_same_record,
};

/// Nobody is kept yet.
#[derive(Default)]
pub struct Merged {
    pub students: Students,
    /// Each one's row among the changes.
    pub rows: Vec<Option<StudentIx>>,
    pub with_parent: Matching,
    /// Under `priority_by`, each one's standing. Their classes are still those of two scales.
    pub standings: Vec<Standing>,
}

/// `changes` holds only the added and changed students.
pub fn merge(parent: &Zone, changes: &Zone, is_withdrawn: &[bool]) -> Merged {
    let changed = &changes.students;
    let changed_index = NameIndex::new(changed.ids());
    let mut is_new = vec![true; changed.len()];
    let mut merged = Merged::default();
    for before in parent.students.iter() {
        if is_withdrawn[before.index.at()] {
            merged.with_parent.withdrawn.push(before.index);
            continue;
        }
        let id = parent.students.id(before.index);
        let row = changed_index.find(changed.ids(), id);
        let row = row.map(|row| StudentIx(row as u32));
        let mut now = before;
        let mut standing = parent.standing(before.class);
        if let Some(row) = row {
            is_new[row.at()] = false;
            now = changed.get(row);
            standing = changes.standing(now.class);
            if !is_same_record(parent, before, changes, now) {
                let index = StudentIx(merged.students.len() as u32);
                merged.with_parent.changed.push(index);
            }
        }
        if let Hold::Kept(_) | Hold::Announced(_) = now.hold {
            now.hold = Hold::Free;
        }
        merged.students.push(id, now);
        merged.standings.extend(standing);
        merged.rows.push(row);
        merged.with_parent.places.push(Some(before.index));
    }
    for student in changed.iter().filter(|student| is_new[student.index.at()]) {
        merged.students.push(changed.id(student.index), student);
        merged.standings.extend(changes.standing(student.class));
        merged.rows.push(Some(student.index));
        merged.with_parent.places.push(None);
    }
    merged
}

/// For each of the parent's students, whether a row withdraws them. `index` is of their ids.
pub fn withdrawn(
    removals: &Removals,
    parent: &Students,
    index: &mut Option<NameIndex>,
    changed: &Students,
    faults: &mut Faults,
) -> Vec<bool> {
    let mut is_withdrawn = vec![false; parent.len()];
    // Most revisions withdraw nobody, and need neither index.
    let changed_index = LazyCell::new(|| NameIndex::new(changed.ids()));
    for (row, id) in removals.iter() {
        if row.removal != Removal::Student {
            continue;
        }
        let index = index.get_or_insert_with(|| NameIndex::new(parent.ids()));
        if changed_index.find(changed.ids(), id).is_some() {
            let message = format!(
                "The student {} is also in students. Keep one of the two changes.",
                quoted(id)
            );
            faults.add(FaultCode::ConflictingChange, row.at.pointer(), message);
        } else if let Some(student) = index.find(parent.ids(), id) {
            is_withdrawn[student] = true;
        } else {
            faults.add_with(|| unknown_student(id, parent, row.at.pointer()));
        }
    }
    is_withdrawn
}

fn unknown_student(id: &str, known: &Students, pointer: String) -> Fault {
    let wanted = folded(id);
    let mut message = format!("The zone has no student {}.", quoted(id));
    if let Some(twin) = known.ids().iter().find(|known| folded(known) == wanted) {
        message += &format!(" Did you mean {}?", quoted(twin));
    }
    message += " Give the id as it was posted.";
    Fault::new(FaultCode::UnknownStudent, pointer, message)
}
