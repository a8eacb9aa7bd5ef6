//! An allotment counted by region.

use serde::Serialize;
use utoipa::ToSchema;

use super::seated::{everyone, loads};
use crate::zone::{Allotment, RegionIx, SmallSet, Zone};

#[derive(Clone, Debug, Default, Serialize, ToSchema)]
pub struct RegionTally {
    pub region: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    pub cities: u64,
    /// Those that have a seat.
    pub centers: u64,
    pub centers_used: u64,
    /// The seats of all its shifts together.
    pub capacity: u64,
    /// Students who ranked one of its cities 1.
    pub first_choice: u64,
    /// Students who sit in it.
    pub allotted: u64,
    /// Students who have no seat, and whose best choice is in it.
    pub unallotted: u64,
}

/// In the zone's order.
pub fn region_tallies(zone: &Zone, allotment: &Allotment) -> Vec<RegionTally> {
    let mut tallies = Vec::new();
    for region in &zone.regions {
        tallies.push(RegionTally {
            region: region.id.clone(),
            name: region.name.clone(),
            ..RegionTally::default()
        });
    }
    if tallies.is_empty() {
        return tallies;
    }
    for region in zone.cities.iter().filter_map(|city| city.region) {
        tallies[region.at()].cities += 1;
    }
    for (center, load) in zone.centers.iter().zip(loads(zone, allotment)) {
        if let Some(region) = zone.city(center.city).region {
            let tally = &mut tallies[region.at()];
            tally.centers += u64::from(center.capacity > 0);
            tally.centers_used += u64::from(load > 0);
            tally.capacity += zone.seats_of(center).sum::<u64>();
            tally.allotted += load;
        }
    }
    for seated in everyone(zone, allotment) {
        let student = &seated.student;
        let firsts = student.listed.iter().filter(|choice| choice.rank == 1);
        let regions = firsts.filter_map(|choice| zone.city(choice.city).region);
        for region in SmallSet::from_iter(regions.map(RegionIx::at)).iter() {
            tallies[region].first_choice += 1;
        }
        if seated.center.is_none()
            && let Some(region) = zone.region_of(student, None)
        {
            tallies[region.at()].unallotted += 1;
        }
    }
    tallies
}
