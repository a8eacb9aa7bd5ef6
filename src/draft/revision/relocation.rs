//! Sending the students of closed centers to one city.
//!
//! Each is pinned to a center there, so that they stay in later revisions and their choices are
//! left as they gave them. They take only free seats.

use std::cmp::Reverse;

use super::{Solved, changes};
use crate::draft::{FaultCode, Faults, RowPointer};
use crate::support::wording::{counted, quoted};
use crate::zone::{CenterIx, CityIx, Hold, Matching, StudentIx, Vacancies, Zone};

pub struct Relocation {
    pub from: Vec<CenterIx>,
    pub to: CityIx,
    /// A row that asks for it.
    pub at: RowPointer,
}

/// A relocation with the students whom it may concern.
pub struct Group<'r> {
    relocation: &'r Relocation,
    students: Vec<StudentIx>,
}

/// Frees those who are pinned or kept in the closed centers. Whoever sits there in the parent
/// belongs to the group too, unless this revision changes their record.
pub fn call_out<'r>(
    zone: &mut Zone,
    relocations: &'r [Relocation],
    parent: Solved,
    with_parent: &Matching,
) -> Vec<Group<'r>> {
    let mut groups = Vec::new();
    let mut group_of = vec![None; zone.centers.len()];
    for relocation in relocations {
        for center in &relocation.from {
            group_of[center.at()] = Some(groups.len());
        }
        let students = Vec::new();
        groups.push(Group {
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
pub fn send(zone: &mut Zone, groups: Vec<Group>, faults: &mut Faults) {
    if groups.is_empty() {
        return;
    }
    let mut vacancies = Vacancies::after_holds(zone);
    for mut group in groups {
        let (relocation, students) = (group.relocation, &mut group.students);
        students.retain(|&student| zone.students.get(student).is_free());
        zone.students.sort_by_priority(students, zone.options.seed);
        // Those who fit into the fewest seats choose first.
        students.sort_by_key(|&student| {
            let profile = zone.profile(&zone.students.get(student));
            Reverse((profile.needs.len(), profile.papers.len()))
        });
        let mut seated = 0;
        for &student in students.iter() {
            if let Some(place) = vacancies.take(zone, &zone.students.get(student), relocation.to) {
                zone.students.set_hold(student, Hold::Pinned(place.center));
                seated += 1;
            }
        }
        let city = &zone.city(relocation.to).id;
        let wanted = students.len() as u64;
        if seated < wanted {
            let message = format!(
                "{} has room for {seated} of the {} who are sent there. Add seats or a center in \
                 it, or close without naming a city, so that each goes by their own choices.",
                quoted(city),
                counted(wanted, "student")
            );
            faults.add(FaultCode::TooManyPins, relocation.at.field("to"), message);
        }
        let change = changes::relocated(wanted, city);
        zone.notes.changes.push(change);
    }
}
