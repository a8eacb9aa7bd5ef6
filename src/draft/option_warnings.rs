//! The warnings that depend on a zone's options, and so must be made anew for a rerun.

use super::draw::not_as_announced;
use crate::support::wording::{counted, joined, listed};
use crate::zone::{DistanceFrom, MutualHosting, OnShortage, Warning, WarningCode, Zone};

pub fn option_warnings(zone: &Zone) -> Vec<Warning> {
    let code = WarningCode::IgnoredOption;
    let idle = [
        idle_by_rating(zone),
        idle_by_distance(zone),
        idle_within_lists(zone),
        idle_without_regions(zone),
    ];
    let messages = idle.into_iter().flatten();
    let mut warnings: Vec<Warning> = messages.map(|message| Warning { code, message }).collect();
    warnings.extend(of_unknown_homes(zone));
    warnings.extend(not_as_announced(zone));
    warnings
}

/// The names of those that are set.
fn those_set<const N: usize>(settings: [(&str, bool); N]) -> Option<String> {
    let set = settings.into_iter().filter(|&(_, is_set)| is_set);
    let names: Vec<String> = set.map(|(name, _)| name.to_owned()).collect();
    (!names.is_empty()).then(|| joined(names))
}

fn idle_by_rating(zone: &Zone) -> Option<String> {
    let options = &zone.options;
    if options.seats_by_distance() {
        return None;
    }
    let has_most = zone.schools.iter().any(|it| it.max_per_center.is_some());
    let has_least = zone.schools.iter().any(|it| it.min_per_center.is_some());
    let limits_trips = options.max_trip_km.is_some()
        || zone.schools.iter().any(|it| it.max_trip_meters.is_some())
        || zone.students.iter().any(|it| it.max_trip_meters.is_some());
    let avoids_hosting = options.mutual_hosting == MutualHosting::Avoid;
    let idle = those_set([
        ("max_per_center", has_most),
        ("min_per_center", has_least),
        ("mutual_hosting", avoids_hosting),
        ("near_enough_km", options.near_enough_km.is_some()),
        ("max_trip_km", limits_trips),
    ])?;
    Some(format!("Only within_city nearest heeds {idle}."))
}

fn idle_by_distance(zone: &Zone) -> Option<String> {
    let is_idle = zone.options.seats_by_distance() && zone.options.even_loads;
    is_idle.then(|| "even_loads has no effect, since within_city is nearest.".into())
}

fn idle_without_regions(zone: &Zone) -> Option<String> {
    let is_idle = zone.options.keep_to_region && !zone.has_regions();
    is_idle.then(|| "keep_to_region has no effect, since the zone has no regions.".into())
}

/// The options for seats outside a student's list, where nobody is given one.
fn idle_within_lists(zone: &Zone) -> Option<String> {
    let options = &zone.options;
    if options.on_shortage == OnShortage::NearestCity {
        return None;
    }
    let limits_distance = options.max_distance_km.is_some();
    let idle = those_set([
        ("max_distance_km", limits_distance),
        ("distance_from", options.distance_from == DistanceFrom::Home),
    ])?;
    let mut message = format!("Only on_shortage nearest_city heeds {idle}.");
    if limits_distance && options.seats_by_distance() {
        message += " To limit the trip from home to a center, set max_trip_km.";
    }
    Some(message)
}

fn of_unknown_homes(zone: &Zone) -> Option<Warning> {
    let options = &zone.options;
    let counts_from_home = options.on_shortage == OnShortage::NearestCity
        && options.distance_from == DistanceFrom::Home;
    let outcome = if options.seats_by_distance() {
        "may sit anywhere in their city"
    } else if counts_from_home {
        "their distances count from their best-ranked city"
    } else {
        return None;
    };
    let homeless = zone.students.iter().filter(|it| zone.home(it).is_none());
    let homeless = homeless.count() as u64;
    if homeless == 0 {
        return None;
    }
    let students = counted(homeless, "student");
    let mut message = format!("{students} had no position, and so {outcome}.");
    let unplaced = zone.schools.iter().filter(|it| it.position.is_none());
    let ids = listed(unplaced.map(|school| school.id.as_str()));
    if !ids.is_empty() {
        message += &format!(" These schools have none: {ids}.");
    }
    let code = WarningCode::Assumed;
    Some(Warning { code, message })
}
