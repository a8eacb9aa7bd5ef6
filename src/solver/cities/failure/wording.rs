//! What a failure says of a zone that cannot be seated.

use std::collections::BTreeSet;

use crate::support::wording::{counted, listed};
use crate::zone::{Collision, Failure, FailureCode, Shortage, Zone, seats_in_words};

/// With a class for each student there could be as many as students.
pub const MAX_COLLISIONS: usize = 100;
/// A message names this many shortages or collisions. The failure lists them all.
const MAX_NAMED: usize = 3;
/// A larger set of cities is only counted, since its first few by name would tell nothing.
const MAX_NAMED_CITIES: usize = 5;
/// What a board can do that has no seats to add.
const OTHER_MODES: &str = "or set on_shortage to leave_unallotted or nearest_city";
const ALLOW_MOVES: &str = "or revise with allow_moves, which lets students leave the city and the \
                           shifts that they were told. on_shortage helps only those who were told \
                           none";

/// The end of a failure's message. The cause comes before it.
pub fn cure(zone: &Zone, failure: &Failure) -> String {
    let other_ways = if zone.is_announced() && !zone.allows_moves() {
        ALLOW_MOVES
    } else {
        OTHER_MODES
    };
    let Some(plan) = &failure.seat_plan else {
        return format!(" Add seats, {other_ways}.");
    };
    let seats = seats_in_words(&failure.extra_seats);
    let bound = match plan.lower_bound {
        0 => "Fewer might do, or none.".to_owned(),
        least if least == plan.seats => "No fewer would do.".to_owned(),
        least => format!("Fewer might do, but not fewer than {least}."),
    };
    format!(" Everyone is seated if you add {seats}. {bound} Add them, {other_ways}.")
}

pub fn cities_in_words<'a>(cities: impl ExactSizeIterator<Item = &'a str>) -> String {
    if cities.len() > MAX_NAMED_CITIES {
        return format!("a set of {} cities", cities.len());
    }
    listed(cities)
}

/// `shortages` share no seat, and the worst is first.
pub fn not_enough_seats(zone: &Zone, shortages: Vec<Shortage>) -> Failure {
    let mut cities = Vec::new();
    let mut named = BTreeSet::new();
    for city in shortages.iter().flat_map(|shortage| &shortage.cities) {
        if named.insert(city) {
            cities.push(city.clone());
        }
    }
    let seats_missing = shortages.iter().map(|it| it.seats_missing).sum();
    let message = shortages_in_words(zone, &shortages, seats_missing);
    Failure {
        cities: cities.into(),
        seats_missing: Some(seats_missing),
        shortages: shortages.into(),
        ..Failure::new(FailureCode::NotEnoughSeats, message)
    }
}

fn shortages_in_words(zone: &Zone, shortages: &[Shortage], seats_missing: u64) -> String {
    let has_held_seats = zone.students.iter().any(|student| !student.is_free());
    let seat = if has_held_seats { "free seat" } else { "seat" };
    let tie = if zone.is_announced() {
        "can sit only in"
    } else {
        "listed only"
    };
    let mut message = format!("The zone is short of {}", counted(seats_missing, "seat"));
    message += " at least.";
    for shortage in shortages.iter().take(MAX_NAMED) {
        message += &shortage_in_words(shortage, seat, tie);
    }
    if shortages.len() > MAX_NAMED {
        let rest = counted((shortages.len() - MAX_NAMED) as u64, "other set");
        message += &format!(" The rest lack seats in {rest} of cities.");
    }
    if has_held_seats {
        message += " Seats that pinned or kept students hold are not free.";
    }
    message
}

fn shortage_in_words(shortage: &Shortage, seat: &str, tie: &str) -> String {
    let names = |names: &[String]| listed(names.iter().map(String::as_str));
    let mut students = counted(
        shortage.distinct_students.unwrap_or(shortage.students),
        "student",
    );
    let mut seats = counted(shortage.seats, seat);
    if !shortage.papers.is_empty() {
        students += &format!(" of {}", names(&shortage.papers));
    }
    if !shortage.needs.is_empty() {
        students += &format!(" with a need for {}", names(&shortage.needs));
    }
    if !shortage.without_tags.is_empty() {
        students += &format!(" not tagged {}", names(&shortage.without_tags));
    }
    seats += " for them";
    if !shortage.shifts.is_empty() {
        let shift = if shortage.shifts.len() == 1 {
            "shift"
        } else {
            "shifts"
        };
        seats += &format!(" in the {shift} {}", names(&shortage.shifts));
    }
    let cities = cities_in_words(shortage.cities.iter().map(String::as_str));
    let missing = shortage.seats_missing;
    let need = match shortage.distinct_students {
        Some(_) => format!(" and need {}", counted(shortage.students, "seat")),
        None => String::new(),
    };
    format!(" {students} {tie} {cities}{need}, with {seats}: {missing} missing.")
}

/// The cause of a `priority_conflict`.
pub fn conflict_in_words(cities: &BTreeSet<&str>, collisions: &BTreeSet<Collision>) -> String {
    let mut message = format!(
        "Seats suffice, but in {} every complete allotment would seat a lower class ahead of a \
         higher one (rule 5).",
        cities_in_words(cities.iter().copied())
    );
    for collision in collisions.iter().take(MAX_NAMED) {
        message += &format!(
            " Class {} comes first in {}, which class {} needs.",
            collision.higher_class,
            listed([collision.city.as_str()]),
            collision.lower_class
        );
    }
    message
}
