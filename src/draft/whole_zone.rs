//! The checks that need the whole zone, and its options.

use std::cell::LazyCell;
use std::collections::BTreeMap;

use super::cities::CityDraft;
use super::exam::check_exam;
use super::fault::{FaultCode, Faults};
use super::limits::MAX_RANK;
use super::origins::RowOrigins;
use super::pointer::RowPointer;
use super::regions::check_regions;
use super::schools::check_schools;
use super::value::MAX_EXACT;
use crate::seats::{CenterSeats, Features, Kind};
use crate::support::wording::{counted, listed, quoted};
use crate::zone::{
    CenterIx, Formulation, Hold, OnShortage, ProfileIx, SmallSet, Student, StudentIx, Zone,
    timetable_within,
};

/// The most that students² × cities, students × centers × cities and centers² may be in the model
/// of Reddy and Goel.
const MAX_REDDY_GOEL_SIZE: u128 = 20_000;
/// Beyond this, one center is too small beside the penalty for CBC to see in that model.
const MAX_REDDY_GOEL_PENALTY: u128 = 100_000;

const NO_LIST_CURE: &str =
    "Add a city or a pinned_center, or set on_shortage to leave_unallotted or nearest_city.";

fn has_nowhere_to_go(student: &Student) -> bool {
    student.choices.is_empty() && student.is_free()
}

/// Refuses the rows that list no city, where everyone must be seated.
pub fn check_lists(zone: &Zone, has_fault: impl Fn(StudentIx) -> bool, faults: &mut Faults) {
    if zone.options.on_shortage != OnShortage::Fail {
        return;
    }
    for student in zone.students.iter().filter(has_nowhere_to_go) {
        if !has_fault(student.index) {
            let message = format!("The student lists no city. {NO_LIST_CURE}");
            let pointer = RowPointer::student(student.index).field("preferences");
            faults.add(FaultCode::NoPreferences, pointer, message);
        }
    }
}

/// `cities` and `center_rows` are empty for a zone that was read earlier.
pub fn check(
    zone: &Zone,
    cities: &[CityDraft],
    center_rows: &[Option<RowPointer>],
    origins: &RowOrigins,
    faults: &mut Faults,
) {
    check_pins(zone, origins, faults);
    check_exam(zone, origins, faults);
    check_schools(zone, center_rows, faults);
    check_regions(zone, cities, center_rows, faults);
    check_overflow(zone, faults);
    match zone.options.on_shortage {
        OnShortage::Fail => check_inherited_lists(zone, origins, faults),
        OnShortage::NearestCity => check_positions(zone, cities, faults),
        OnShortage::LeaveUnallotted => {}
    }
    match zone.options.model {
        Formulation::ReddyGoel => check_reddy_goel(zone, faults),
        Formulation::Compact => {}
    }
}

fn check_inherited_lists(zone: &Zone, origins: &RowOrigins, faults: &mut Faults) {
    if let RowOrigins::Same = origins {
        return;
    }
    for student in zone.students.iter().filter(has_nowhere_to_go) {
        if origins.of_student(student.index).is_none() {
            let id = quoted(zone.students.id(student.index));
            let message =
                format!("The student {id} needs a seat and lists no city. {NO_LIST_CURE}");
            faults.add(
                FaultCode::NoPreferences,
                "/options/on_shortage".into(),
                message,
            );
        }
    }
}

fn check_pins(zone: &Zone, origins: &RowOrigins, faults: &mut Faults) {
    let mut pinned = vec![Vec::new(); zone.centers.len()];
    for (hold, student) in zone.students.holds().iter().zip(0..) {
        if let Hold::Pinned(center) = hold {
            pinned[center.at()].push(StudentIx(student));
        }
    }
    let features = LazyCell::new(|| Features::new(zone));
    for (at, (center, pinned)) in zone.centers.iter().zip(pinned).enumerate() {
        if pinned.is_empty() || all_fit(zone, &features, CenterIx(at as u32), &pinned) {
            continue;
        }
        let (center_row, cure) = match origins {
            RowOrigins::Same => (None, "Pin fewer students to it, or give it more seats."),
            RowOrigins::Changed { centers, .. } => (
                centers[at],
                "Move each to another center in the same revision, or send all of the center's \
                 students to one city with relocate. A whole row with no pin frees a student.",
            ),
        };
        let last_pin = pinned
            .iter()
            .rev()
            .find_map(|&student| origins.of_student(student));
        let pointer = match last_pin {
            Some(row) => row.field("pinned_center"),
            None => center_row.map(RowPointer::pointer).unwrap_or_default(),
        };
        let seats = if !center.rooms.is_empty() {
            "too few seats in the rooms that suit its".to_owned()
        } else if zone.exam.has_shifts() {
            "too few seats in the shifts of its".to_owned()
        } else {
            format!("{} and", counted(center.capacity.into(), "seat"))
        };
        let message = format!(
            "The center {} has {seats} {}: {}. {cure}",
            quoted(&center.id),
            counted(pinned.len() as u64, "pinned student"),
            listed(pinned.iter().map(|&student| zone.students.id(student)))
        );
        faults.add(FaultCode::TooManyPins, pointer, message);
    }
}

fn all_fit(zone: &Zone, features: &Features, center: CenterIx, students: &[StudentIx]) -> bool {
    let mut by_profile: BTreeMap<(ProfileIx, SmallSet), u32> = BTreeMap::new();
    for &student in students {
        let profile = zone.students.get(student).profile;
        let shifts = zone.announced_shifts(student);
        *by_profile.entry((profile, shifts)).or_default() += 1;
    }
    let mut by_kind: BTreeMap<Kind, u32> = BTreeMap::new();
    for ((profile, shifts), count) in by_profile {
        let profile = zone.profile_within(profile, shifts);
        let kind = Kind::pinned(zone, features, &profile, center);
        // Papers that clash have a fault of their own, and more seats would not cure it.
        if timetable_within(&kind.papers, zone.exam.all_shifts()).is_some() {
            *by_kind.entry(kind).or_default() += count;
        }
    }
    let crowd: Vec<(&Kind, u32)> = by_kind.iter().map(|(kind, &count)| (kind, count)).collect();
    let seats = CenterSeats::new(zone, features, center);
    seats.seat_all(&crowd).is_some()
}

/// More than any penalty: each student's weight times their worst rank.
fn worst_penalty(zone: &Zone) -> u128 {
    let mut penalty = 0;
    for student in zone.students.iter() {
        let ranks = student.choices.iter().map(|choice| choice.rank);
        let worst_rank = ranks.max().unwrap_or(1);
        penalty += u128::from(zone.weight(student.class)) * u128::from(worst_rank);
    }
    penalty
}

fn check_overflow(zone: &Zone, faults: &mut Faults) {
    // This bound saves nearly every zone a pass over its students.
    let rough_bound = zone.students.len() as u128 * u128::from(zone.classes) * u128::from(MAX_RANK);
    if rough_bound > MAX_EXACT.into() && worst_penalty(zone) > MAX_EXACT.into() {
        let message =
            format!("The penalty could pass {MAX_EXACT}. Use fewer classes, or smaller ranks.");
        faults.add(FaultCode::Overflow, "/students".into(), message);
    }
}

fn check_positions(zone: &Zone, drafts: &[CityDraft], faults: &mut Faults) {
    for (at, city) in zone.cities.iter().enumerate() {
        let draft = drafts.get(at);
        let has_other_fault = city.id.is_empty() || draft.is_some_and(|draft| !draft.exists());
        if city.position.is_some() || has_other_fault {
            continue;
        }
        let message = format!(
            "nearest_city needs the position of {}. Give it a latitude and a longitude in cities, \
             other than 0, 0.",
            quoted(&city.id)
        );
        let pointer = match draft.and_then(|draft| draft.entry) {
            Some(entry) => entry.pointer(),
            None => "/cities".into(),
        };
        faults.add(FaultCode::MissingPosition, pointer, message);
    }
}

fn check_reddy_goel(zone: &Zone, faults: &mut Faults) {
    let mut refuse = |code, message| faults.add(code, "/options/model".into(), message);
    let students = zone.students.len() as u128;
    let centers = zone.centers.len() as u128;
    let cities = zone.cities.len() as u128;
    let size = (students * cities * students.max(centers)).max(centers * centers);
    if size > MAX_REDDY_GOEL_SIZE {
        let message = format!(
            "The paper's model takes at most {MAX_REDDY_GOEL_SIZE} for each of students² × \
             cities, students × centers × cities and centers², and this zone reaches {size}. Use \
             the model compact, which has no such limit."
        );
        refuse(FaultCode::PaperModelTooLarge, message);
    } else if worst_penalty(zone) > MAX_REDDY_GOEL_PENALTY {
        let message = format!(
            "The paper's model is exact only while weight × worst rank, summed over the students, \
             is at most {MAX_REDDY_GOEL_PENALTY}. Use the model compact, which has no such limit."
        );
        refuse(FaultCode::PaperModelTooLarge, message);
    }
    let has_holds = zone.students.holds().iter().any(|&hold| hold != Hold::Free);
    if has_holds || zone.previous.is_some() || zone.options.on_shortage != OnShortage::Fail {
        let message =
            "The paper's model has no pins, revisions or shortage modes. Use the model compact.";
        refuse(FaultCode::PaperModelUnsupported, message.into());
    }
    if zone.options.seats_by_distance() || zone.options.even_loads {
        let message = "The paper's model has no seats by distance and no even loads. Use the model \
                       compact.";
        refuse(FaultCode::PaperModelUnsupported, message.into());
    }
    if !zone.is_single_sitting() {
        let message = "The paper's model has no shifts, papers, needs, rooms, tags or barred \
                       centers. Use the model compact.";
        refuse(FaultCode::PaperModelUnsupported, message.into());
    }
}
