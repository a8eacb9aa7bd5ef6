//! The part of rule 1 that holds a student to the city and the shifts that they were told.

use super::naming::{at, in_shift, student_id, student_name};
use crate::rules::seated::{Seated, everyone};
use crate::rules::verdict::{Violation, Violations};
use crate::support::wording::quoted;
use crate::zone::{Allotment, Hold, Sitting, Zone};

pub fn as_they_were_told(zone: &Zone, allotment: &Allotment, found: &mut Violations) {
    for seated in everyone(zone, allotment) {
        let student = seated.student.index;
        if let Some(told) = what_is_not_kept(zone, allotment, &seated) {
            let name = student_name(zone, student);
            found.add(1, || Violation {
                message: format!("Student {name} was told that they sit{told}, and does not."),
                student: student_id(zone, student),
                ..seated.center.map(|it| at(zone, it)).unwrap_or_default()
            });
        }
    }
}

fn what_is_not_kept(zone: &Zone, allotment: &Allotment, seated: &Seated) -> Option<String> {
    if let Hold::Announced(city) = seated.student.hold
        && seated.center.map(|center| zone.center(center).city) != Some(city)
    {
        return Some(format!(" in {}", quoted(&zone.city(city).id)));
    }
    let student = seated.student.index;
    let sittings = allotment.sittings.of(student);
    let is_kept = |told: &Sitting| {
        let mut now = sittings.iter();
        now.any(|now| (now.paper, now.shift) == (told.paper, told.shift))
    };
    let told = zone.announcement.as_ref()?.sittings.of(student);
    let lost = told.iter().find(|told| !is_kept(told))?;
    Some(in_shift(zone, lost.shift as usize))
}
