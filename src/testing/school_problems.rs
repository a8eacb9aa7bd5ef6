//! Random problems with schools, and their figures counted naively.
//!
//! Every place lies on one meridian, at a whole number of steps, so that a distance is a product.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use serde_json::{Value, json};

use super::exam_oracle::Naive;
use crate::zone::{MutualHosting, Position, Student};

const STEP_DEGREES: f64 = 0.01;
/// 6,371,008.8 m × π / 180 × 0.01.
const STEP_METERS: f64 = 1_111.950_802;
pub(super) const STEPS: u32 = 12;

/// Puts a row so many steps north of 27° N.
pub fn place(row: &mut Value, steps: u32) {
    row["latitude"] = json!(27.0 + STEP_DEGREES * f64::from(steps));
    row["longitude"] = json!(85);
}

pub(super) fn rows<'p>(problem: &'p mut Value, list: &str) -> &'p mut Vec<Value> {
    problem[list].as_array_mut().unwrap()
}

/// Gives a problem `count` schools, and everything a position. Batches of `size` are usual.
pub fn with_schools(mut problem: Value, count: usize, size: u32, rng: &mut Rng) -> Value {
    let centers = rows(&mut problem, "centers").len();
    let mut schools = Vec::new();
    for at in 0..count {
        let mut school = json!({"id": format!("K{at}")});
        if rng.f64() < 0.9 {
            place(&mut school, rng.u32(..STEPS));
        }
        let most = rng.u32(1..=size + 1);
        if rng.f64() < 0.5 {
            school["max_per_center"] = json!(most);
        }
        if rng.f64() < 0.5 {
            school["min_per_center"] = json!(most.min(size));
        }
        if rng.f64() < 0.15 {
            school["barred_centers"] = json!([format!("E{}", rng.usize(..centers))]);
        }
        schools.push(school);
    }
    problem["schools"] = json!(schools);
    for center in rows(&mut problem, "centers") {
        place(center, rng.u32(..STEPS));
        if rng.f64() < 0.7 {
            center["school"] = json!(format!("K{}", rng.usize(..count)));
        }
    }
    for student in rows(&mut problem, "students") {
        if rng.f64() < 0.9 {
            student["school"] = json!(format!("K{}", rng.usize(..count)));
        }
        if rng.f64() < 0.2 {
            place(student, rng.u32(..STEPS));
        }
    }
    problem
}

/// Options for seats by distance, each in some of the draws.
pub fn random_nearest_options(rng: &mut Rng) -> Value {
    let modes = [
        "leave_unallotted",
        "leave_unallotted",
        "nearest_city",
        "fail",
    ];
    json!({
        "within_city": "nearest",
        "mutual_hosting": if rng.f64() < 0.7 { "avoid" } else { "allow" },
        "near_enough_km": if rng.f64() < 0.2 { 3.5 } else { 0.0 },
        "on_shortage": modes[rng.usize(..modes.len())],
        "seed": rng.u32(..),
    })
}

pub fn meters_between(one: Position, other: Position) -> u64 {
    let steps = ((one.latitude - other.latitude) / STEP_DEGREES)
        .abs()
        .round();
    (steps * STEP_METERS).round() as u64
}

impl Naive<'_> {
    /// The students beyond their `max_trip_km`, the excess, the mutual pairs that are to be
    /// avoided, the small batches and the meters.
    pub fn nearness(&self) -> [u64; 5] {
        let zone = self.zone;
        let near_enough = (1000.0 * zone.options.near_enough_km.unwrap_or(0.0)) as u64;
        let mut batches = BTreeMap::new();
        let mut visits = BTreeSet::new();
        let (mut beyond, mut meters) = (0, 0);
        for student in zone.students.iter() {
            let Some(place) = self.place(&student) else {
                continue;
            };
            let center = zone.center(place.center);
            let of_school = student.school.and_then(|it| zone.schools[it.at()].position);
            if let Some(home) = student.position.or(of_school) {
                let trip = meters_between(home, center.position.unwrap());
                beyond += u64::from(self.longest_trip(&student).is_some_and(|most| trip > most));
                meters += u64::from(zone.classes + 1 - student.class) * trip.max(near_enough);
            }
            visits.extend(student.school.zip(center.school));
            for &shift in &place.shifts {
                *batches
                    .entry((student.school, place.center, shift))
                    .or_insert(0) += 1;
            }
        }
        let (mut excess, mut small) = (0, 0);
        for ((school, ..), students) in batches {
            let Some(limits) = school.map(|it| &zone.schools[it.at()]) else {
                continue;
            };
            let size = zone
                .students
                .iter()
                .filter(|it| it.school == school)
                .count();
            excess += students - limits.max_per_center.unwrap_or(students).min(students);
            small += u64::from(Some(students) < limits.min_per_center && students < size as u32);
        }
        let mut mutual = 0;
        for &(guest, host) in &visits {
            let is_avoided = zone.options.mutual_hosting == MutualHosting::Avoid;
            mutual += u64::from(is_avoided && guest < host && visits.contains(&(host, guest)));
        }
        [beyond, excess.into(), mutual, small, meters]
    }

    /// In meters.
    pub fn longest_trip(&self, student: &Student) -> Option<u64> {
        let zone = self.zone;
        let of_school = student
            .school
            .and_then(|it| zone.school(it).max_trip_meters);
        let of_zone = zone.options.max_trip_km.map(|km| (1000.0 * km) as u32);
        Some(student.max_trip_meters.or(of_school).or(of_zone)?.into())
    }

    /// The least [`Naive::nearness`] of any allotment that keeps `rules`, with everyone in the same
    /// city.
    pub fn least_nearness(&self, rules: &[u8]) -> [u64; 5] {
        let zone = self.zone;
        let city = |center| zone.center(center).city;
        let mut options = Vec::new();
        for student in zone.students.iter() {
            options.push(match self.place(&student) {
                Some(own) => self.places_in(&student, |center| city(center) == city(own.center)),
                None => vec![None],
            });
        }
        let mut least = [u64::MAX; 5];
        Naive::each_seating(zone, &options, &mut |seating| {
            let nearness = seating.nearness();
            if nearness < least && !rules.iter().any(|&rule| seating.breaks(rule)) {
                least = nearness;
            }
        });
        least
    }
}
