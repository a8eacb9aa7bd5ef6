//! Rule 2.

use super::naming::{at, center_name, in_shift, room_name, shift_id, student_id, student_name};
use super::{Provenance, Setting};
use crate::rules::shift_loads::ShiftLoads;
use crate::rules::verdict::{Violation, Violations};
use crate::support::wording::counted;
use crate::zone::{Allotment, CenterIx, RoomIx, Sitting, StudentIx, Zone};

pub fn within_capacity(zone: &Zone, loads: &ShiftLoads, found: &mut Violations) {
    for center in (0..zone.centers.len() as u32).map(CenterIx) {
        for (shift, &load) in loads.of(center).iter().enumerate() {
            let capacity = zone.center(center).seats(shift);
            if load > capacity {
                found.add(2, || Violation {
                    message: format!(
                        "Center {} holds {load} students{}, and its capacity is {capacity}.",
                        center_name(zone, center),
                        in_shift(zone, shift)
                    ),
                    shift: shift_id(zone, shift),
                    ..at(zone, center)
                });
            }
        }
        for (loads, room) in loads.of_rooms(center).zip(0..) {
            room_within_capacity(zone, center, RoomIx(room), loads, found);
        }
    }
}

fn room_within_capacity(
    zone: &Zone,
    center: CenterIx,
    room: RoomIx,
    loads: &[u32],
    found: &mut Violations,
) {
    for (shift, &load) in loads.iter().enumerate() {
        let capacity = zone.room(center, room).capacity.seats(shift);
        if load > capacity {
            found.add(2, || Violation {
                message: format!(
                    "The {} holds {}{}, and its capacity is {capacity}.",
                    room_name(zone, center, room),
                    counted(load.into(), "student"),
                    in_shift(zone, shift)
                ),
                shift: shift_id(zone, shift),
                room: Some(zone.room(center, room).id.clone()),
                ..at(zone, center)
            });
        }
    }
}

/// Finds at most one violation for each center, since a list tends to lack all its rooms or none.
pub fn a_room_for_each(
    setting: &Setting,
    allotment: &Allotment,
    source: Provenance,
    found: &mut Violations,
) {
    let zone = setting.zone;
    let do_rooms_differ = |center| setting.wings.of(center).all.len() > 1;
    let mut lacking: Vec<Vec<StudentIx>> = vec![Vec::new(); zone.centers.len()];
    for student in (0..allotment.len() as u32).map(StudentIx) {
        let Some(center) = allotment.center_of(student) else {
            continue;
        };
        let rooms = zone.center(center).rooms.len();
        let lacks_room = |sitting: &Sitting| match sitting.room {
            Some(room) => room.at() >= rooms,
            None => do_rooms_differ(center) || (rooms > 0 && source == Provenance::Solver),
        };
        if allotment.sittings.of(student).iter().any(lacks_room) {
            lacking[center.at()].push(student);
        }
    }
    for (students, center) in lacking.iter().zip((0..).map(CenterIx)) {
        let Some(&first) = students.first() else {
            continue;
        };
        let cause = if do_rooms_differ(center) {
            " Its rooms differ in their facilities or in whom they are for."
        } else {
            ""
        };
        found.add(2, || Violation {
            message: format!(
                "Center {} has {} in none of its rooms, such as {}.{cause} Give the room of each.",
                center_name(zone, center),
                counted(students.len() as u64, "student"),
                student_name(zone, first)
            ),
            student: student_id(zone, first),
            ..at(zone, center)
        });
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct NumberedSeat {
    shift: u32,
    seat: u32,
    student: StudentIx,
}

/// A number may lie above the capacity: a kept one after the center shrank, or a board's own.
pub fn one_student_to_a_seat(zone: &Zone, allotment: &Allotment, found: &mut Violations) {
    let mut by_center = vec![Vec::new(); zone.centers.len()];
    for student in (0..allotment.len() as u32).map(StudentIx) {
        let Some(center) = allotment.center_of(student) else {
            continue;
        };
        for sitting in allotment.sittings.of(student) {
            if sitting.seat != 0 {
                by_center[center.at()].push(NumberedSeat {
                    shift: sitting.shift,
                    seat: sitting.seat,
                    student,
                });
            }
        }
    }
    for (mut seats, center) in by_center.into_iter().zip(0..) {
        seats.sort_unstable();
        for pair in seats.windows(2) {
            let (first, second) = (pair[0], pair[1]);
            let is_one_seat = first.shift == second.shift && first.seat == second.seat;
            if is_one_seat && first.student != second.student {
                found.add(2, || {
                    shared_seat(zone, CenterIx(center), first, second.student)
                });
            }
        }
    }
}

fn shared_seat(zone: &Zone, center: CenterIx, seat: NumberedSeat, other: StudentIx) -> Violation {
    let shift = seat.shift as usize;
    Violation {
        message: format!(
            "Students {} and {} both have seat {} of {}{}.",
            student_name(zone, seat.student),
            student_name(zone, other),
            seat.seat,
            center_name(zone, center),
            in_shift(zone, shift)
        ),
        student: student_id(zone, seat.student),
        other_student: student_id(zone, other),
        shift: shift_id(zone, shift),
        ..at(zone, center)
    }
}
