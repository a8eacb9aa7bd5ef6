//! Each city with the seats that are still to be given out.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::{Bars, Bays, CenterSeats, Features, Kind};
use crate::zone::{CenterIx, CityIx, Profile, SmallSet, StudentIx, Zone};

#[derive(Clone, Debug)]
pub struct CitySeats {
    pub index: CityIx,
    /// In the order in which they fill. Rule 4 puts the best rating first. Among equals, a center
    /// that is held costs nothing, and then the largest seats the most.
    pub centers: Vec<CenterSeats>,
    /// The shifts in which it has any seat, and the features that all its wings have.
    pub shifts: SmallSet,
    pub common_features: SmallSet,
    /// Whether it has one shift, and each who lists it can take any seat, so that counting seats is
    /// enough. Only the solver finds that out.
    pub is_plain: bool,
}

impl CitySeats {
    /// One for each city of the zone, in its order.
    pub fn gather(zone: &Zone, centers: impl IntoIterator<Item = CenterSeats>) -> Vec<Self> {
        let mut by_city = vec![Vec::new(); zone.cities.len()];
        for center in centers {
            by_city[zone.center(center.index).city.at()].push(center);
        }
        let mut cities = Vec::new();
        for (mut centers, city) in by_city.into_iter().zip(0..) {
            centers.sort_by_cached_key(|center| {
                (
                    Reverse(center.rating),
                    Reverse(center.is_held),
                    Reverse(center.seats.total()),
                    &zone.center(center.index).id,
                )
            });
            cities.push(Self::new(CityIx(city), centers));
        }
        cities
    }

    pub fn new(index: CityIx, centers: Vec<CenterSeats>) -> Self {
        Self {
            index,
            shifts: SmallSet::union(centers.iter().map(|center| center.seats.shifts())),
            common_features: SmallSet::common(centers.iter().map(CenterSeats::common_features)),
            centers,
            is_plain: false,
        }
    }

    /// What binds nobody in this city is left out, so that as many as can be are of one kind.
    pub fn kind_of(&self, zone: &Zone, features: &Features, profile: &Profile) -> Kind {
        let mut papers = zone.exam.held_in(profile);
        papers.sort_unstable();
        if papers.len() == 1 && self.shifts.is_subset(papers[0]) {
            papers[0] = zone.exam.all_shifts();
        }
        let mut barred = profile.barred_centers.clone();
        barred.retain(|&barred| self.centers.iter().any(|center| center.index == barred));
        Kind {
            papers,
            needs: features.needs(profile).minus(self.common_features),
            bars: if barred.is_empty() {
                Bars::None
            } else {
                Bars::These(barred)
            },
        }
    }
}

/// Whether the very bays of a student who is held in `center` are known. `only_shift` is the one
/// shift in which anyone can sit, unless there are several.
pub fn is_settled(
    zone: &Zone,
    student: StudentIx,
    center: &CenterSeats,
    only_shift: Option<usize>,
) -> bool {
    let has_no_choice = only_shift.is_some() && center.wings.len() == 1;
    has_no_choice || !zone.kept_sittings.of(student).is_empty()
}

/// The zone's centers in its order, less the seats of each student who [`is_settled`].
pub fn after_settled(
    zone: &Zone,
    features: &Features,
    only_shift: Option<usize>,
) -> Vec<CenterSeats> {
    let center = |at| CenterSeats::new(zone, features, CenterIx(at));
    let mut centers: Vec<CenterSeats> = (0..zone.centers.len() as u32).map(center).collect();
    for (hold, student) in zone.students.holds().iter().zip(0..) {
        let Some(center) = hold.center() else {
            continue;
        };
        let center = &mut centers[center.at()];
        center.is_held = true;
        if is_settled(zone, StudentIx(student), center, only_shift) {
            let bays = match (zone.kept_sittings.of(StudentIx(student)), only_shift) {
                ([], Some(shift)) => Bays::only(shift),
                (kept, _) => center.bays_taken(kept),
            };
            center.seats.seat(bays, 1);
        }
    }
    centers
}

/// The zone's centers in its order, less the seats of all pinned and kept students. Those whose
/// bays are still to be chosen take any that fit, if they all do.
pub fn after_holds(zone: &Zone, features: &Features) -> Vec<CenterSeats> {
    let only_shift = zone.exam.only_shift();
    let mut centers = after_settled(zone, features, only_shift);
    let mut profiles = foldhash::HashMap::default();
    for student in zone.students.iter() {
        if let Some(center) = student.hold.center()
            && !is_settled(zone, student.index, &centers[center.at()], only_shift)
        {
            *profiles.entry((center, student.profile)).or_insert(0) += 1;
        }
    }
    // The order of rows must not decide the shifts.
    let mut kinds: Vec<BTreeMap<Kind, u32>> = vec![BTreeMap::new(); centers.len()];
    for ((center, profile), students) in profiles {
        let kind = Kind::pinned(zone, features, zone.exam.profile(profile), center);
        *kinds[center.at()].entry(kind).or_default() += students;
    }
    for (center, kinds) in centers.iter_mut().zip(&kinds) {
        let crowd: Vec<(&Kind, u32)> = kinds.iter().map(|(kind, &count)| (kind, count)).collect();
        for sitters in center.seat_all(&crowd).unwrap_or_default() {
            center.seats.seat(sitters.bays, sitters.students);
        }
    }
    centers
}
