//! How violations name students, centers, rooms and shifts.

use crate::rules::verdict::Violation;
use crate::support::wording::quoted;
use crate::zone::{CenterIx, RoomIx, StudentIx, Zone};

/// A violation that so far says only where it is.
pub fn at(zone: &Zone, center: CenterIx) -> Violation {
    let center = zone.center(center);
    Violation {
        center: Some(center.id.clone()),
        city: Some(zone.city(center.city).id.clone()),
        ..Violation::default()
    }
}

pub fn student_id(zone: &Zone, student: StudentIx) -> Option<String> {
    Some(zone.students.id(student).to_owned())
}

pub fn student_name(zone: &Zone, student: StudentIx) -> String {
    quoted(zone.students.id(student))
}

pub fn center_name(zone: &Zone, center: CenterIx) -> String {
    quoted(&zone.center(center).id)
}

/// `room "G1" of "K1"`.
pub fn room_name(zone: &Zone, center: CenterIx, room: RoomIx) -> String {
    let room = quoted(&zone.room(center, room).id);
    format!("room {room} of {}", center_name(zone, center))
}

/// ` in shift "FN"`, or nothing where no shifts are declared.
pub fn in_shift(zone: &Zone, shift: usize) -> String {
    match zone.exam.shifts.get(shift) {
        Some(shift) => format!(" in shift {}", quoted(&shift.id)),
        None => String::new(),
    }
}

pub fn shift_id(zone: &Zone, shift: usize) -> Option<String> {
    Some(zone.exam.shifts.get(shift)?.id.clone())
}
