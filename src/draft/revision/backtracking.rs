//! Trying every way to seat a group in a city, as far as a budget of work goes. It is for students
//! with several papers, whom chains of moves may fail to seat.

use super::center_order::is_barred;
use super::hosting::Hosting;
use crate::zone::{CityIx, Student};

/// A try costs as much as the students whom it may have to seat anew. The clock plays no part, so
/// that a retry gets the same answer.
const BUDGET: usize = 2_000_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Fit {
    All,
    Impossible,
    Unknown,
}

/// Starts afresh. Unless they all fit, it leaves the city's guests in no useful state.
pub fn seat_all(hosting: &mut Hosting, students: &[Student], city: CityIx) -> Fit {
    let zone = hosting.zone;
    let centers = hosting.order.centers_of(city).to_vec();
    for (guest, center) in hosting.seated_in(city).into_iter().rev() {
        hosting.leave(&zone.students.get(guest), center);
    }
    // Students of one profile stand together and take the centers in order, so that no way is
    // tried twice. The profiles stay in the order of their first students.
    let mut firsts = foldhash::HashMap::default();
    for (turn, student) in students.iter().enumerate() {
        firsts.entry(student.profile).or_insert(turn);
    }
    let mut students = students.to_vec();
    students.sort_by_key(|student| firsts[&student.profile]);

    // For each student so far, a place in `centers`.
    let mut taken: Vec<usize> = Vec::new();
    let mut place = 0;
    let mut work = 0;
    while let Some(student) = students.get(taken.len()) {
        let Some(&center) = centers.get(place) else {
            let Some(last) = taken.pop() else {
                return Fit::Impossible;
            };
            hosting.leave(&students[taken.len()], centers[last]);
            place = last + 1;
            continue;
        };
        work += 1 + hosting.occupancies[center.at()].floating_count();
        if work > BUDGET {
            return Fit::Unknown;
        }
        if is_barred(zone, student, center) || !hosting.enter(student, center) {
            place += 1;
            continue;
        }
        taken.push(place);
        let next = students.get(taken.len());
        if next.is_none_or(|next| next.profile != student.profile) {
            place = 0;
        }
    }
    Fit::All
}
