//! Cities, centers and schools whose position lies so far from the others that it may be a slip.

use crate::support::wording::quoted;
use crate::zone::{Position, Warning, WarningCode, Zone};

/// Of two places, nobody can say which is the stray.
const MIN_PLACES: usize = 3;
const MIN_STRAY_METERS: f64 = 1_500_000.0;
/// A stray is this many times as far from the middle as the typical one.
const FAR: f64 = 10.0;
/// The same, where swapping its two numbers brings it this many times as near.
const FAR_IF_SWAPPED: f64 = 3.0;
const MAX_WARNINGS: usize = 10;

pub fn warnings(zone: &Zone) -> Vec<Warning> {
    let cities = zone.cities.iter().map(|it| (&*it.id, it.position));
    let centers = zone.centers.iter().map(|it| (&*it.id, it.position));
    let schools = zone.schools.iter().map(|it| (&*it.id, it.position));
    let mut warnings = among("cities", cities.collect());
    warnings.extend(among("centers", centers.collect()));
    warnings.extend(among("schools", schools.collect()));
    warnings
}

fn among(list: &str, places: Vec<(&str, Option<Position>)>) -> Vec<Warning> {
    let positions: Vec<Position> = places.iter().filter_map(|&(_, at)| at).collect();
    if positions.len() < MIN_PLACES {
        return Vec::new();
    }
    let middle = Position::median(&positions);
    let distance = |position: Position| f64::from(middle.meters_to(position));
    let mut distances: Vec<f64> = positions.iter().copied().map(distance).collect();
    distances.sort_by(f64::total_cmp);
    let typical = distances[(distances.len() - 1) / 2];

    let mut warnings = Vec::new();
    for (id, position) in places {
        let Some(position) = position else {
            continue;
        };
        let meters = distance(position);
        let swapped = Position {
            latitude: position.longitude,
            longitude: position.latitude,
        };
        let seems_swapped = meters > FAR_IF_SWAPPED * typical.max(distance(swapped));
        if meters < MIN_STRAY_METERS || !(seems_swapped || meters > FAR * typical) {
            continue;
        }
        let cure = if seems_swapped {
            "Its latitude and longitude seem to be swapped."
        } else {
            "See that its latitude and longitude are right."
        };
        warnings.push(Warning {
            code: WarningCode::Suspect,
            message: format!(
                "{} lies {:.0} km from the middle of the {list}. {cure}",
                quoted(id),
                meters / 1000.0
            ),
        });
    }
    warnings.truncate(MAX_WARNINGS);
    warnings
}
