//! Version 5 of a packed zone: schools, positions and their options, and then the rest of the zone
//! in an earlier version. **Its types are frozen**, as those of version 1 are.

use serde::{Deserialize, Serialize};

use super::encoding::trimmed;
use crate::zone as live;

pub const VERSION: u8 = 5;

/// Latitude and longitude.
type Position = (f64, f64);

#[derive(Default, PartialEq, Serialize, Deserialize)]
pub struct Head {
    seats_by_distance: bool,
    avoids_mutual_hosting: bool,
    near_enough_km: Option<f64>,
    even_loads: bool,
    schools: Vec<School>,
    // Each of these lists ends with the last entry that has a value.
    center_positions: Vec<Option<Position>>,
    center_schools: Vec<Option<u32>>,
    student_positions: Vec<Option<Position>>,
    student_schools: Vec<Option<u32>>,
    /// For each profile.
    lent_bars: Vec<Vec<u32>>,
}

#[derive(PartialEq, Serialize, Deserialize)]
struct School {
    id: String,
    name: Option<String>,
    position: Option<Position>,
    max_per_center: Option<u32>,
    min_per_center: Option<u32>,
    barred_centers: Vec<u32>,
}

/// `None` for a zone that uses nothing of this version.
pub fn store_head(zone: &live::Zone) -> Option<Head> {
    let (options, students) = (&zone.options, &zone.students);
    let (centers, profiles) = (&zone.centers, &zone.exam.profiles);
    let head = Head {
        seats_by_distance: match options.within_city {
            live::WithinCity::Rating => false,
            live::WithinCity::Nearest => true,
        },
        avoids_mutual_hosting: match options.mutual_hosting {
            live::MutualHosting::Allow => false,
            live::MutualHosting::Avoid => true,
        },
        near_enough_km: options.near_enough_km,
        even_loads: options.even_loads,
        schools: zone.schools.iter().map(store_school).collect(),
        center_positions: trimmed(centers.iter().map(|it| it.position.map(store_position))),
        center_schools: trimmed(centers.iter().map(|it| Some(it.school?.0))),
        student_positions: trimmed(students.positions.iter().map(|it| it.map(store_position))),
        student_schools: trimmed(students.schools.iter().map(|&it| Some(it?.0))),
        lent_bars: trimmed(profiles.iter().map(|it| store_centers(&it.lent_bars))),
    };
    (head != Head::default()).then_some(head)
}

pub fn load_zone(head: Head, mut zone: live::Zone) -> live::Zone {
    if head.seats_by_distance {
        zone.options.within_city = live::WithinCity::Nearest;
    }
    if head.avoids_mutual_hosting {
        zone.options.mutual_hosting = live::MutualHosting::Avoid;
    }
    zone.options.near_enough_km = head.near_enough_km;
    zone.options.even_loads = head.even_loads;
    zone.schools = head.schools.into_iter().map(load_school).collect();
    for (center, position) in zone.centers.iter_mut().zip(head.center_positions) {
        center.position = position.map(load_position);
    }
    for (center, school) in zone.centers.iter_mut().zip(head.center_schools) {
        center.school = school.map(live::SchoolIx);
    }
    let positions = head.student_positions.into_iter();
    zone.students.positions = positions.map(|it| it.map(load_position)).collect();
    let schools = head.student_schools.into_iter();
    zone.students.schools = schools.map(|it| it.map(live::SchoolIx)).collect();
    for (profile, centers) in zone.exam.profiles.iter_mut().zip(head.lent_bars) {
        profile.lent_bars = load_centers(centers);
    }
    zone
}

fn store_school(school: &live::School) -> School {
    let live::School {
        id,
        name,
        position,
        max_per_center,
        min_per_center,
        barred_centers,
        max_trip_meters: _,
    } = school.clone();
    School {
        id,
        name,
        position: position.map(store_position),
        max_per_center,
        min_per_center,
        barred_centers: store_centers(&barred_centers),
    }
}

fn load_school(school: School) -> live::School {
    live::School {
        id: school.id,
        name: school.name,
        position: school.position.map(load_position),
        max_per_center: school.max_per_center,
        min_per_center: school.min_per_center,
        barred_centers: load_centers(school.barred_centers),
        max_trip_meters: None,
    }
}

fn store_position(position: live::Position) -> Position {
    (position.latitude, position.longitude)
}

fn load_position((latitude, longitude): Position) -> live::Position {
    live::Position {
        latitude,
        longitude,
    }
}

fn store_centers(centers: &[live::CenterIx]) -> Vec<u32> {
    centers.iter().map(|center| center.0).collect()
}

fn load_centers(centers: Vec<u32>) -> Vec<live::CenterIx> {
    centers.into_iter().map(live::CenterIx).collect()
}
