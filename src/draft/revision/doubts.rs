//! Changes that are made as they were asked for, but look like slips.

use crate::support::wording::{counted, listed};
use crate::zone::{Hold, Matching, StudentIx, Warning, WarningCode, Zone, folded};

/// A lookup takes `a1` for `A1`, so whoever types it may think that a row does too.
pub fn of_new_ids(zone: &Zone, with_parent: &Matching) -> Option<Warning> {
    let mut new_ids = foldhash::HashSet::default();
    for (id, place) in zone.students.ids().iter().zip(&with_parent.places) {
        if place.is_none() {
            new_ids.insert(folded(id));
        }
    }
    if new_ids.is_empty() {
        return None;
    }
    let mut twins = Vec::new();
    for (place, id) in zone.students.ids().iter().enumerate() {
        if with_parent.places[place].is_some() && new_ids.contains(&folded(id)) {
            twins.push(id);
        }
    }
    (!twins.is_empty()).then(|| Warning {
        code: WarningCode::Suspect,
        message: format!(
            "New students have the ids of {} but for case or spaces, so these are now in the zone \
             twice: {}. To change a student, give their id as it was posted.",
            counted(twins.len() as u64, "known student"),
            listed(twins)
        ),
    })
}

/// A pin holds against needs, bars and `only_for`. `rows` has each student's row among the changes.
pub fn of_new_pins(zone: &Zone, rows: &[Option<StudentIx>]) -> Option<Warning> {
    let mut ill_placed = Vec::new();
    for (row, student) in rows.iter().zip(0..) {
        if row.is_none() {
            continue;
        }
        let student = zone.students.get(StudentIx(student));
        if let Hold::Pinned(center) = student.hold
            && !zone.suits(zone.profile(&student), center)
        {
            ill_placed.push(zone.students.id(student.index));
        }
    }
    (!ill_placed.is_empty()).then(|| Warning {
        code: WarningCode::Suspect,
        message: format!(
            "This places {} in a center that lacks one of their needs, is only for others, is \
             barred to them or is in their own school: {}. Choose another center, unless you mean \
             that.",
            counted(ill_placed.len() as u64, "student"),
            listed(ill_placed)
        ),
    })
}

pub fn of_moves_allowed() -> Warning {
    Warning {
        code: WarningCode::IgnoredOption,
        message:
            "allow_moves has no effect here. It is for a revision of a job that has published \
                  only its cities."
                .into(),
    }
}
