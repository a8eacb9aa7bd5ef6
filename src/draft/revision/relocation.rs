//! Sending the students of closed centers to one city.
//!
//! Each is pinned to a center there, so that they stay in later revisions and their choices are
//! left as they gave them. They take only free seats.

use std::cmp::Reverse;

use super::backtracking::{self, Fit};
use super::center_order::Kinds;
use super::exchanges::Exchanges;
use super::hosting::Hosting;
use super::{SeatedZone, changes};
use crate::draft::{FaultCode, Faults, RowPointer};
use crate::seats::Features;
use crate::support::wording::{counted, quoted};
use crate::zone::{CenterIx, CityIx, Hold, Matching, Student, StudentIx, Zone};

pub struct Relocation {
    pub from: Vec<CenterIx>,
    pub to: CityIx,
    /// A row that asks for it.
    pub at: RowPointer,
}

/// A relocation with the students whom it may concern.
pub struct RelocationWithStudents<'r> {
    relocation: &'r Relocation,
    students: Vec<StudentIx>,
}

/// Frees those who are pinned or kept in the closed centers. Whoever sits there in the parent
/// belongs to the group too, unless this revision changes their record.
pub fn call_out<'r>(
    zone: &mut Zone,
    relocations: &'r [Relocation],
    parent: SeatedZone,
    with_parent: &Matching,
) -> Vec<RelocationWithStudents<'r>> {
    let mut groups = Vec::new();
    let mut group_of = vec![None; zone.centers.len()];
    for relocation in relocations {
        for center in &relocation.from {
            group_of[center.at()] = Some(groups.len());
        }
        let students = Vec::new();
        groups.push(RelocationWithStudents {
            relocation,
            students,
        });
    }
    if groups.is_empty() {
        return groups;
    }
    let group_at = |center: Option<CenterIx>| group_of[center?.at()];
    for (place, student) in with_parent.places.iter().zip(0..) {
        let student = StudentIx(student);
        let held_in = group_at(zone.students.get(student).hold.center());
        if held_in.is_some() {
            zone.students.set_hold(student, Hold::Free);
        }
        let is_unchanged = || with_parent.changed.binary_search(&student).is_err();
        let sat_in = group_at(place.and_then(|place| parent.allotment.center_of(place)));
        if let Some(group) = held_in.or(sat_in.filter(|_| is_unchanged())) {
            groups[group].students.push(student);
        }
    }
    groups
}

/// Pins those of each group who have no seat by now.
pub fn send(zone: &mut Zone, groups: Vec<RelocationWithStudents>, faults: &mut Faults) {
    if groups.is_empty() {
        return;
    }
    let features = Features::new(zone);
    let kinds = Kinds::new(zone, &features);
    let mut hosting = Hosting::new(zone, &features, &kinds);
    let (mut pins, mut notes) = (Vec::new(), Vec::new());
    for group in groups {
        let relocation = group.relocation;
        let students = in_turn(zone, &kinds, group.students);
        match host(&mut hosting, &students, relocation.to) {
            Ok(()) => pins.extend(hosting.seated_in(relocation.to)),
            Err(message) => faults.add(FaultCode::TooManyPins, relocation.at.field("to"), message),
        }
        let city = &zone.city(relocation.to).id;
        notes.push(changes::relocated(students.len() as u64, city));
    }
    zone.notes.changes.extend(notes);
    for (student, center) in pins {
        zone.students.set_hold(student, Hold::Pinned(center));
    }
}

/// Those who fit into the fewest seats choose first, and then it is by priority.
fn in_turn<'z>(zone: &'z Zone, kinds: &Kinds, mut students: Vec<StudentIx>) -> Vec<Student<'z>> {
    students.retain(|&student| zone.students.get(student).is_free());
    zone.students
        .sort_by_priority(&mut students, zone.options.seed);
    let mut students: Vec<Student> = students.iter().map(|&it| zone.students.get(it)).collect();
    students.sort_by_cached_key(|student| {
        let profile = zone.profile(student);
        let max_trip = zone.max_trip_meters(student);
        let max_trip = max_trip.filter(|_| zone.options.seats_by_distance());
        let demands = (profile.needs.len(), profile.papers.len());
        // A student needs a feature for each list in only_for that they do not pass.
        let features = kinds.of(student).needs.len();
        (
            Reverse(demands),
            max_trip.unwrap_or(u32::MAX),
            Reverse(features),
        )
    });
    students
}

/// Gives each student a center of the city, or says why not.
fn host(hosting: &mut Hosting, students: &[Student], city: CityIx) -> Result<(), String> {
    let mut left_over = Vec::new();
    for student in students {
        if !hosting.seat(student, city) {
            left_over.push(student);
        }
    }
    let mut exchanges = Exchanges::new(hosting, city);
    left_over.retain(|student| !exchanges.seat(student));
    if left_over.is_empty() {
        return Ok(());
    }
    let zone = hosting.zone;
    let name = quoted(&zone.city(city).id);
    let seated = students.len() - left_over.len();
    let wanted = counted(students.len() as u64, "student");
    let has_one_paper = |student: &Student| zone.profile(student).papers.len() == 1;
    let shortage = if students.iter().all(has_one_paper) {
        format!("{name} has room for {seated} of the {wanted} who are sent there.")
    } else {
        let doubt = match backtracking::seat_all(hosting, students, city) {
            Fit::All => return Ok(()),
            Fit::Impossible => "and they cannot all fit",
            Fit::Unknown => "though it could not try every way",
        };
        format!("In {name}, allot found room for {seated} of the {wanted} sent there, {doubt}.")
    };
    Err(format!(
        "{shortage} Add seats or a center in it, or close without naming a city, so that each \
         goes by their own choices."
    ))
}
