//! Positions that lie so far from the others that they may be slips.

use crate::support::wording::{counted, listed, quoted};
use crate::zone::{Position, Warning, WarningCode, Zone};

/// Of two places, nobody can say which is the stray.
const MIN_PLACES: usize = 3;
const MIN_STRAY_METERS: f64 = 1_500_000.0;
/// A school or a home should be near its center, so a shorter way is suspect if a swap undoes it.
const MIN_SWAPPED_HOME_METERS: f64 = 100_000.0;
/// A stray is this many times as far from the middle as the typical one.
const FAR: f64 = 10.0;
/// The same, where swapping its two numbers brings it this many times as near.
const FAR_IF_SWAPPED: f64 = 3.0;
const MAX_WARNINGS: usize = 10;

pub fn warnings(zone: &Zone) -> Vec<Warning> {
    let cities = zone.cities.iter().map(|it| (&*it.id, it.position));
    let centers = zone.centers.iter().map(|it| (&*it.id, it.position));
    let mut messages = among("cities", cities.collect());
    messages.extend(among("centers", centers.collect()));
    messages.extend(far_from_centers(zone));
    let code = WarningCode::Suspect;
    let warning = |message| Warning { code, message };
    messages.into_iter().map(warning).collect()
}

/// How some positions lie around their middle. Distances are in meters.
struct Spread {
    middle: Position,
    typical: f64,
    farthest: f64,
}

impl Spread {
    /// `positions` is not empty.
    fn of(positions: &[Position]) -> Self {
        let middle = Position::median(positions);
        let distance = |&position: &Position| f64::from(middle.meters_to(position));
        let mut distances: Vec<f64> = positions.iter().map(distance).collect();
        distances.sort_by(f64::total_cmp);
        Self {
            middle,
            typical: distances[(distances.len() - 1) / 2],
            farthest: distances[distances.len() - 1],
        }
    }

    fn distance(&self, position: Position) -> f64 {
        self.middle.meters_to(position).into()
    }

    fn seems_swapped(&self, position: Position) -> bool {
        let swapped = Position {
            latitude: position.longitude,
            longitude: position.latitude,
        };
        self.distance(position) > FAR_IF_SWAPPED * self.typical.max(self.distance(swapped))
    }

    /// For a school or a home, where this is the spread of the centers.
    fn is_out_of_reach(&self, position: Position) -> bool {
        let meters = self.distance(position);
        meters > self.farthest + MIN_STRAY_METERS
            || (meters > MIN_SWAPPED_HOME_METERS && self.seems_swapped(position))
    }
}

fn among(list: &str, places: Vec<(&str, Option<Position>)>) -> Vec<String> {
    let positions: Vec<Position> = places.iter().filter_map(|&(_, at)| at).collect();
    if positions.len() < MIN_PLACES {
        return Vec::new();
    }
    let spread = Spread::of(&positions);
    let mut messages = Vec::new();
    for (id, position) in places {
        let Some(position) = position else {
            continue;
        };
        let meters = spread.distance(position);
        let seems_swapped = spread.seems_swapped(position);
        if meters < MIN_STRAY_METERS || !(seems_swapped || meters > FAR * spread.typical) {
            continue;
        }
        let cure = if seems_swapped {
            "Its latitude and longitude seem to be swapped."
        } else {
            "See that its latitude and longitude are right."
        };
        messages.push(format!(
            "{} lies {:.0} km from the middle of the {list}. {cure}",
            quoted(id),
            meters / 1000.0
        ));
    }
    messages.truncate(MAX_WARNINGS);
    messages
}

/// A whole table may have its columns swapped, and then no row differs from the others. Students
/// are only counted, since their positions are personal data.
fn far_from_centers(zone: &Zone) -> Vec<String> {
    let centers: Vec<Position> = zone.centers.iter().filter_map(|it| it.position).collect();
    if centers.is_empty() {
        return Vec::new();
    }
    let spread = Spread::of(&centers);
    let is_far = |position: Option<Position>| position.is_some_and(|it| spread.is_out_of_reach(it));
    let cure = "See that no latitude and longitude are swapped, theirs or the centers'.";
    let mut messages = Vec::new();
    let schools = zone.schools.iter().filter(|school| is_far(school.position));
    let schools = listed(schools.map(|school| school.id.as_str()));
    if !schools.is_empty() {
        messages.push(format!(
            "These schools lie far from the centers: {schools}. {cure}"
        ));
    }
    let students = zone.students.iter().filter(|it| is_far(it.position));
    let students = students.count() as u64;
    if students > 0 {
        let students = counted(students, "student");
        messages.push(format!(
            "{students} had a position far from the centers. {cure}"
        ));
    }
    messages
}
