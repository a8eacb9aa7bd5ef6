//! Each city with the seats that are still to be given out.

use std::cmp::Reverse;

use crate::solver::index::{Ix, IxVec, NodeIx};
use crate::zone::{CenterIx, CityIx, ShiftTable, SmallSet, Zone};

/// A center that has a free seat.
#[derive(Clone, Debug)]
pub struct Venue {
    pub center: CenterIx,
    /// In each shift, less those that a revision keeps.
    pub seats: Vec<u32>,
    /// The shifts in which it has any.
    pub shifts: SmallSet,
    pub rating: u32,
    pub facilities: SmallSet,
    /// Whether a pinned or kept student sits in it, so that it is used whoever else does.
    pub is_held: bool,
}

impl Venue {
    pub fn total_seats(&self) -> u64 {
        self.seats.iter().map(|&seats| u64::from(seats)).sum()
    }

    /// How many students with this timetable it could seat.
    pub fn seats_for(&self, timetable: SmallSet) -> u32 {
        let seats = timetable.iter().map(|shift| self.seats[shift]);
        seats.min().unwrap_or(0)
    }
}

/// A city.
#[derive(Clone, Debug)]
pub struct Site {
    pub city: CityIx,
    /// In the order in which they fill, which is by falling rating.
    pub venues: Vec<Venue>,
}

/// The seats of some centers, as if they were one.
pub fn pooled_table<'v>(venues: impl Iterator<Item = &'v Venue>, shifts: usize) -> ShiftTable {
    let mut seats = vec![0; shifts];
    for venue in venues {
        for (sum, &own) in seats.iter_mut().zip(&venue.seats) {
            *sum += u64::from(own);
        }
    }
    ShiftTable::new(seats)
}

/// In the order of the cities' ids, so that nothing depends on the order of rows.
pub fn sites(zone: &Zone) -> IxVec<NodeIx, Site> {
    let site = |at| Site {
        city: CityIx::new(at),
        venues: Vec::new(),
    };
    let mut sites: Vec<Site> = (0..zone.cities.len()).map(site).collect();
    for venue in venues(zone) {
        if !venue.shifts.is_empty() {
            sites[zone.center(venue.center).city.at()]
                .venues
                .push(venue);
        }
    }
    for site in &mut sites {
        site.venues.sort_by_cached_key(|venue| {
            (
                Reverse(venue.rating),
                Reverse(venue.is_held),
                Reverse(venue.total_seats()),
                &zone.center(venue.center).id,
            )
        });
    }
    sites.sort_by_key(|site| &zone.city(site.city).id);
    sites.into()
}

fn venues(zone: &Zone) -> Vec<Venue> {
    let shifts = 0..zone.exam.shift_count();
    let mut venues = Vec::new();
    for (at, center) in zone.centers.iter().enumerate() {
        venues.push(Venue {
            center: CenterIx::new(at),
            seats: shifts.clone().map(|shift| center.seats(shift)).collect(),
            shifts: SmallSet::EMPTY,
            rating: zone.rating(center),
            facilities: center.facilities,
            is_held: false,
        });
    }
    for student in zone.students.iter() {
        let Some(center) = student.hold.center() else {
            continue;
        };
        let venue = &mut venues[center.at()];
        venue.is_held = true;
        for sitting in zone.kept_sittings.of(student.index) {
            let seats = &mut venue.seats[sitting.shift as usize];
            *seats = seats.saturating_sub(1);
        }
    }
    // More seats than students change nothing, and would swamp CBC's tolerances.
    let max_seats = zone.students.len() as u32 + 1;
    for venue in &mut venues {
        for seats in &mut venue.seats {
            *seats = max_seats.min(*seats);
        }
        let with_seats = shifts.clone().filter(|&shift| venue.seats[shift] > 0);
        venue.shifts = with_seats.collect();
    }
    venues
}
