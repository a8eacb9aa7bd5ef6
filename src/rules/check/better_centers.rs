//! Rule 4.

use super::Setting;
use super::crowd::{Crowd, Occupant};
use super::naming::{at, center_name, student_id, student_name};
use crate::rules::kinds::is_barred;
use crate::rules::verdict::{Violation, Violations};
use crate::rules::wings::Bays;
use crate::zone::{CenterIx, Zone};

/// Finds at most one violation for each center. `open` has each center's bays with a free seat.
pub fn better_centers_first(
    setting: &Setting,
    open: &[Bays],
    crowd: &Crowd,
    found: &mut Violations,
) {
    let zone = setting.zone;
    let rating = |center: CenterIx| zone.center(center).rating;
    let mut not_full = crowd.centers.to_vec();
    not_full.retain(|&center| !open[center.at()].is_empty());
    let mut reported = foldhash::HashSet::default();
    for group in &crowd.groups {
        let mut with_room = Vec::new();
        for &center in not_full
            .iter()
            .take_while(|&&it| rating(it) > group.worst_rating)
        {
            let wings = setting.wings.of(center);
            if group.kind.fits_in(wings, open[center.at()]) {
                with_room.push(center);
            }
        }
        for occupant in &group.occupants {
            let mut better = with_room
                .iter()
                .take_while(|&&it| rating(it) > occupant.rating);
            if let Some(&vacant) = better.find(|&&it| !is_barred(zone, occupant.student, it))
                && reported.insert(occupant.center)
            {
                found.add(4, || violation(zone, occupant, vacant));
            }
        }
    }
}

fn violation(zone: &Zone, occupant: &Occupant, vacant: CenterIx) -> Violation {
    Violation {
        message: format!(
            "Student {} sits in {} while the higher-rated {} has room for them.",
            student_name(zone, occupant.student),
            center_name(zone, occupant.center),
            center_name(zone, vacant)
        ),
        student: student_id(zone, occupant.student),
        ..at(zone, occupant.center)
    }
}
