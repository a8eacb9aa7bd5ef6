//! Rule 3.

use super::Setting;
use super::naming::{at, center_name, in_shift, room_name, shift_id, student_id, student_name};
use crate::rules::kinds::Kind;
use crate::rules::seated::Seated;
use crate::rules::verdict::{Violation, Violations};
use crate::rules::wings::{Bays, Wing};
use crate::support::wording::{listed, quoted};
use crate::zone::{CenterIx, OnShortage, RoomIx, Sitting, SmallSet, Student, Zone};

#[inline]
pub fn listed_cities_only(zone: &Zone, seated: &Seated, found: &mut Violations) {
    let Some(center) = seated.center else {
        return;
    };
    let student = seated.student;
    let city = zone.center(center).city;
    let fault = match zone.options.on_shortage {
        _ if zone.is_in_other_region(&student, city) => {
            "is not in the region of their first choice"
        }
        _ if seated.choice.is_some() => return,
        OnShortage::Fail | OnShortage::LeaveUnallotted => "they did not list",
        OnShortage::NearestCity => {
            let meters = zone.meters_outside_list(&student, city);
            if meters.is_none_or(|meters| zone.options.reaches(meters)) {
                return;
            }
            "lies beyond max_distance_km"
        }
    };
    found.add(3, || Violation {
        message: format!(
            "Student {} sits in {}, which {fault}.",
            student_name(zone, student.index),
            quoted(&zone.city(city).id)
        ),
        student: student_id(zone, student.index),
        ..at(zone, center)
    });
}

/// Why a student may not have their seat.
#[derive(Clone, Copy)]
enum Unsuitability {
    Barred,
    /// No room of it would do.
    Center,
    Room(RoomIx),
    Shift(usize),
}

/// For a student who is neither pinned nor kept. Finds at most one violation, and returns whether
/// their seats suit them.
#[inline]
pub fn suiting_seats_only(
    setting: &Setting,
    student: &Student,
    center: CenterIx,
    sittings: &[Sitting],
    found: &mut Violations,
) -> bool {
    let barred = &setting.zone.profile(student).barred_centers;
    let served = (setting.kinds.of(student)).served_in(setting.wings.of(center));
    let fault = if barred.binary_search(&center).is_ok() {
        Some(Unsuitability::Barred)
    } else if served.is_empty() {
        Some(Unsuitability::Center)
    } else {
        sitting_fault(setting, student, center, sittings, served)
    };
    if let Some(fault) = fault {
        found.add(3, || violation(setting, student, center, fault));
    }
    fault.is_none()
}

/// A pin gives the best rooms that the center has for the student, and no barred shift. So does a
/// revision that keeps a student's center but none of their seats.
pub fn as_the_pin_allows(
    setting: &Setting,
    seated: &Seated,
    sittings: &[Sitting],
    found: &mut Violations,
) {
    let student = &seated.student;
    let has_kept_seats = !setting.zone.kept_sittings.of(student.index).is_empty();
    let Some(center) = seated.center.filter(|_| !has_kept_seats) else {
        return;
    };
    let allowed = bays_for_pin(setting, setting.kinds.of(student), center);
    if let Some(fault) = sitting_fault(setting, student, center, sittings, allowed) {
        found.add(3, || violation(setting, student, center, fault));
    }
}

/// The rooms that serve the kind if those could seat it, or else those that are not for others
/// only, on the same condition, or else all.
pub fn bays_for_pin(setting: &Setting, kind: &Kind, center: CenterIx) -> Bays {
    let wings = setting.wings.of(center);
    let all = wings.bays_where(|_| true);
    if wings.all.len() == 1 {
        return all;
    }
    let with_seats = setting.stated_bays[center.at()];
    let passed = wings.bays_where(|wing| kind.passes(wing.only_for));
    let serving = passed & wings.bays_where(|wing| kind.has_needs_met_in(wing));
    let could_seat = |&bays: &Bays| kind.fits(wings.shifts_of(bays & with_seats));
    [serving, passed]
        .into_iter()
        .find(could_seat)
        .unwrap_or(all)
}

#[inline]
fn sitting_fault(
    setting: &Setting,
    student: &Student,
    center: CenterIx,
    sittings: &[Sitting],
    allowed: Bays,
) -> Option<Unsuitability> {
    for sitting in sittings {
        let shift = sitting.shift as usize;
        let barred = setting.zone.profile(student).barred_shifts;
        if shift < SmallSet::CAPACITY && barred.contains(shift) {
            return Some(Unsuitability::Shift(shift));
        }
        if let Some(room) = sitting.room
            && let Some(bay) = setting.wings.bay(center, Some(room), shift)
            && !allowed.contains(bay)
        {
            return Some(Unsuitability::Room(room));
        }
    }
    None
}

fn violation(
    setting: &Setting,
    student: &Student,
    center: CenterIx,
    fault: Unsuitability,
) -> Violation {
    let zone = setting.zone;
    let mut violation = Violation {
        student: student_id(zone, student.index),
        ..at(zone, center)
    };
    let name = center_name(zone, center);
    let (place, fault) = match fault {
        Unsuitability::Barred => (format!(" in {name}"), bar_in_words(zone, student, center)),
        Unsuitability::Center => (
            format!(" in {name}"),
            center_in_words(setting, student, center),
        ),
        Unsuitability::Room(room) => {
            violation.room = Some(zone.room(center, room).id.clone());
            let wing = Wing::of_room(zone.center(center), room.at());
            let place = format!(" in {}", room_name(zone, center, room));
            (place, wing_in_words(setting, student, &wing))
        }
        Unsuitability::Shift(shift) => {
            violation.shift = shift_id(zone, shift);
            (in_shift(zone, shift), "is barred to them".to_owned())
        }
    };
    let student = student_name(zone, student.index);
    violation.message = format!("Student {student} sits{place}, which {fault}.");
    violation
}

fn bar_in_words(zone: &Zone, student: &Student, center: CenterIx) -> String {
    if student.school.is_some() && student.school == zone.center(center).school {
        "is in their own school".to_owned()
    } else if zone.profile(student).lent_bars.contains(&center) {
        "is barred to their school".to_owned()
    } else {
        "is barred to them".to_owned()
    }
}

fn center_in_words(setting: &Setting, student: &Student, center: CenterIx) -> String {
    let wings = setting.wings.of(center);
    if !setting.kinds.of(student).passes(wings.only_for) {
        return only_for_in_words(setting.zone, wings.only_for);
    }
    match &wings.all[..] {
        [wing] => wing_in_words(setting, student, wing),
        _ => "has no room that suits them".to_owned(),
    }
}

fn wing_in_words(setting: &Setting, student: &Student, wing: &Wing) -> String {
    let zone = setting.zone;
    if !setting.kinds.of(student).passes(wing.only_for) {
        return only_for_in_words(zone, wing.only_for);
    }
    let lacking = zone.profile(student).needs.minus(wing.facilities);
    let lacking = listed(zone.exam.facility_ids(lacking));
    format!("lacks their need for {lacking}")
}

fn only_for_in_words(zone: &Zone, tags: SmallSet) -> String {
    format!("is only for {}", listed(zone.exam.tag_ids(tags)))
}
