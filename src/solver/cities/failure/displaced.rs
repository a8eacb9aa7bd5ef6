//! Who loses their seat by the changes of a revision that fails.

use crate::support::wording::{counted, listed};
use crate::zone::{Failure, StudentIx, Zone};

/// Ends its message with those who had a seat, and must now be seated anew.
pub fn name_the_displaced(zone: &Zone, failure: &mut Failure) {
    let Some(previous) = &zone.previous else {
        return;
    };
    let mut displaced = Vec::new();
    for (center, student) in previous.centers().zip(0..) {
        let student = StudentIx(student);
        if let Some(center) = center
            && zone.students.get(student).is_free()
        {
            displaced.push((zone.center(center).id.as_str(), zone.students.id(student)));
        }
    }
    if displaced.is_empty() {
        return;
    }
    displaced.sort_unstable();
    let mut centers: Vec<&str> = displaced.iter().map(|&(center, _)| center).collect();
    centers.dedup();
    failure.message += &format!(
        " By the changes, {} would have to leave {}: {}.",
        counted(displaced.len() as u64, "student"),
        listed(centers),
        listed(displaced.iter().map(|&(_, student)| student))
    );
}
