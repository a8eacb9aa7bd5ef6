//! What schools and seats by distance need of the whole zone.

use crate::draft::{FaultCode, Faults, RowPointer};
use crate::support::wording::{counted, quoted};
use crate::zone::{Warning, WarningCode, Zone};

/// A center with no position would seem to be next door to everyone. `center_rows` is empty for a
/// zone that was read earlier.
pub fn check_schools(zone: &Zone, center_rows: &[Option<RowPointer>], faults: &mut Faults) {
    if !zone.options.seats_by_distance() {
        return;
    }
    for (at, center) in zone.centers.iter().enumerate() {
        if center.position.is_some() || center.capacity == 0 {
            continue;
        }
        let pointer = match center_rows.get(at) {
            Some(Some(row)) => row.field("latitude"),
            Some(None) | None => "/options/within_city".into(),
        };
        let message = format!(
            "Seats by distance need the position of the center {}. Give it a latitude and a \
             longitude, other than 0, 0.",
            quoted(&center.id)
        );
        faults.add(FaultCode::MissingPosition, pointer, message);
    }
}

/// Of the students who name no school, in a zone that has schools.
pub fn schoolless_warning(zone: &Zone) -> Option<Warning> {
    if zone.schools.is_empty() {
        return None;
    }
    let schoolless = zone.students.iter().filter(|it| it.school.is_none());
    let schoolless = schoolless.count() as u64;
    (schoolless > 0).then(|| Warning {
        code: WarningCode::Suspect,
        message: format!(
            "{} had no school, and so may sit in their own. To prevent that, give each their \
             school's code, in a table under the header \"School\".",
            counted(schoolless, "student")
        ),
    })
}
