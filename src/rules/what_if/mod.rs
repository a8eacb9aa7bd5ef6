//! What more seats would gain in each full city, and which centers nobody needs.
//!
//! `docs/internals/method.md` argues that each gain is that of an allotment which keeps every rule.

mod chains;
#[cfg(test)]
mod tests;
mod waiting;

use std::cmp::Reverse;

use serde::Serialize;
use utoipa::ToSchema;

use self::chains::{Chains, Gainers};
use self::waiting::WaitingLists;
use super::seated::{Seated, loads};
use crate::support::parallel;
use crate::zone::{Allotment, CityIx, Zone};

/// The looks at a queue that all cities share. It keeps the largest question to seconds.
const MAX_WORK: u64 = 400_000_000;

/// What more seats would gain, and which centers can be released.
#[derive(Serialize, ToSchema)]
pub struct WhatIf<'z> {
    /// The seats that are added to one city at a time. In an exam, they are in each shift of a new
    /// center that suits everyone.
    pub seats: u32,
    /// Each city that turned away a student for whom it has no room, the largest gain first.
    pub full_cities: Vec<CityGain<'z>>,
    /// The centers that have seats and no student. All can be released together.
    pub unused_centers: Vec<UnusedCenter<'z>>,
}

/// The gain of one allotment that keeps every rule, and gives nobody a worse city.
#[derive(Default, Serialize, ToSchema)]
pub struct CityGain<'z> {
    pub city: &'z str,
    /// Students who had no seat in a city of their list, and get one.
    pub seated: u64,
    /// Their summed weight.
    pub seated_weight: u64,
    /// Students who get a city that they ranked 1, and had none.
    pub first_choices: u64,
    /// The fall in the penalty. It can be negative, since the newly seated add theirs.
    pub penalty_saved: i64,
}

#[derive(Serialize, ToSchema)]
pub struct UnusedCenter<'z> {
    pub center: &'z str,
    pub city: &'z str,
    /// The seats of all its shifts together.
    pub capacity: u64,
}

impl<'z> WhatIf<'z> {
    pub const DEFAULT_SEATS: u32 = 100;
    pub const MAX_SEATS: u32 = 10_000;

    /// `allotment` keeps every rule.
    pub fn new(zone: &'z Zone, allotment: &Allotment, seats: u32) -> Self {
        Self {
            seats,
            full_cities: full_cities(zone, allotment, seats),
            unused_centers: unused_centers(zone, allotment),
        }
    }
}

impl<'z> CityGain<'z> {
    fn new(zone: &'z Zone, allotment: &Allotment, city: CityIx, moves: &Gainers) -> Self {
        let mut gain = Self {
            city: &zone.city(city).id,
            ..Self::default()
        };
        for (&student, place) in moves {
            let before = Seated::new(zone, allotment, zone.students.get(student));
            let weight = zone.weight(before.student.class);
            if before.choice.is_none() {
                gain.seated += 1;
                gain.seated_weight += u64::from(weight);
            }
            gain.first_choices += u64::from(place.choice.rank == 1);
            let rank_before = before.choice.map_or(1, |choice| choice.rank);
            let ranks_gained = i64::from(rank_before) - i64::from(place.choice.rank);
            gain.penalty_saved += ranks_gained * i64::from(weight);
        }
        gain
    }
}

fn full_cities<'z>(zone: &'z Zone, allotment: &Allotment, seats: u32) -> Vec<CityGain<'z>> {
    let lists = WaitingLists::new(zone, allotment);
    let mut rows = Vec::new();
    for city in (0..zone.cities.len() as u32).map(CityIx) {
        if lists.is_full(city) {
            rows.push((city, CityGain::default()));
        }
    }
    let max_work = MAX_WORK / rows.len().max(1) as u64;
    parallel::for_each(&mut rows, |(city, gain)| {
        let moves = Chains::new(&lists, *city, seats).follow(max_work);
        *gain = CityGain::new(zone, allotment, *city, &moves);
    });

    let mut gains: Vec<CityGain> = rows.into_iter().map(|(_, gain)| gain).collect();
    gains.sort_by_key(|gain| (Reverse((gain.seated, gain.first_choices)), gain.city));
    gains
}

fn unused_centers<'z>(zone: &'z Zone, allotment: &Allotment) -> Vec<UnusedCenter<'z>> {
    let mut unused = Vec::new();
    for (center, load) in zone.centers.iter().zip(loads(zone, allotment)) {
        if load == 0 && center.capacity > 0 {
            unused.push(UnusedCenter {
                center: &center.id,
                city: &zone.city(center.city).id,
                capacity: zone.seats_of(center).sum(),
            });
        }
    }
    unused
}
