//! What seats by distance need of the whole zone, and what has no effect without them.

use crate::draft::{FaultCode, Faults, RowPointer};
use crate::support::wording::{counted, joined, listed, quoted};
use crate::zone::{MutualHosting, Warning, WarningCode, Zone};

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

pub fn school_warnings(zone: &Zone) -> Vec<Warning> {
    let mut warnings = Vec::new();
    let mut warn = |code, message| warnings.push(Warning { code, message });
    let schoolless = schoolless(zone);
    if schoolless > 0 {
        let message = format!(
            "{} had no school, and so may sit in their own. To prevent that, give each their \
             school's code, in a table under the header \"School\".",
            counted(schoolless, "student")
        );
        warn(WarningCode::Suspect, message);
    }
    if !zone.options.seats_by_distance() {
        let idle = idle_by_rating(zone);
        if !idle.is_empty() {
            let message = format!("Only within_city nearest heeds {}.", joined(idle));
            warn(WarningCode::IgnoredOption, message);
        }
        return warnings;
    }
    if zone.options.even_loads {
        let message = "even_loads has no effect, since within_city is nearest.";
        warn(WarningCode::IgnoredOption, message.into());
    }
    let homeless = zone.students.iter().filter(|it| zone.home(it).is_none());
    let homeless = homeless.count() as u64;
    if homeless > 0 {
        let mut message = format!(
            "{} had no position, and so may sit anywhere in their city.",
            counted(homeless, "student")
        );
        let unplaced = zone.schools.iter().filter(|it| it.position.is_none());
        let ids = listed(unplaced.map(|school| school.id.as_str()));
        if !ids.is_empty() {
            message += &format!(" These schools have none: {ids}.");
        }
        warn(WarningCode::Assumed, message);
    }
    warnings
}

/// The students who name no school, in a zone that has schools.
fn schoolless(zone: &Zone) -> u64 {
    if zone.schools.is_empty() {
        return 0;
    }
    let students = zone.students.iter();
    students.filter(|it| it.school.is_none()).count() as u64
}

fn idle_by_rating(zone: &Zone) -> Vec<String> {
    let schools = || zone.schools.iter();
    let settings = [
        (
            "max_per_center",
            schools().any(|it| it.max_per_center.is_some()),
        ),
        (
            "min_per_center",
            schools().any(|it| it.min_per_center.is_some()),
        ),
        (
            "mutual_hosting",
            zone.options.mutual_hosting == MutualHosting::Avoid,
        ),
        ("near_enough_km", zone.options.near_enough_km.is_some()),
    ];
    let set = settings.into_iter().filter(|&(_, is_set)| is_set);
    set.map(|(name, _)| name.to_owned()).collect()
}
