//! How far students travel, and the figures that `within_city: nearest` makes least.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::batches::{Batches, is_beyond_max_trip};
use super::figure::Figure;
use super::seated::{Seated, everyone};
use crate::zone::{Allotment, OnShortage, Zone};

impl Seated<'_> {
    /// From their home to their center. Failing that, for a seat outside their list, to its city as
    /// `distance_from` has it.
    #[inline]
    pub fn trip_meters(&self, zone: &Zone) -> Option<u32> {
        let center = self.center?;
        let from_home = zone.meters_from_home(&self.student, center);
        if from_home.is_some() || self.choice.is_some() || self.is_pinned() {
            return from_home;
        }
        zone.meters_outside_list(&self.student, zone.center(center).city)
    }

    /// Whether seats go by distance, and theirs is farther from home than their `max_trip_km`.
    #[inline]
    pub fn is_beyond_max_trip(&self, zone: &Zone) -> bool {
        let is_beyond = |center| is_beyond_max_trip(zone, &self.student, center);
        self.center.is_some_and(is_beyond)
    }
}

/// The length of each trip that is known.
pub fn trips<'z>(zone: &'z Zone, allotment: &'z Allotment) -> impl Iterator<Item = u32> + 'z {
    // This spares most zones a pass over their students.
    let may_have_any =
        zone.options.on_shortage == OnShortage::NearestCity || zone.has_center_positions();
    let seated = everyone(zone, allotment).take_while(move |_| may_have_any);
    seated.filter_map(|seated| seated.trip_meters(zone))
}

/// The trips whose length is known: from a student's or their school's position to their center,
/// or else to a city outside their list.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, ToSchema)]
pub struct Trips {
    pub students: u64,
    pub mean_km: Figure,
    pub longest_km: Figure,
}

impl Trips {
    /// `None` where no trip's length is known.
    pub fn new(zone: &Zone, allotment: &Allotment) -> Option<Self> {
        let (mut students, mut total, mut longest) = (0, 0, 0);
        for meters in trips(zone, allotment) {
            students += 1;
            total += u64::from(meters);
            longest = meters.max(longest);
        }
        let mean = (total + students / 2).checked_div(students)?;
        Some(Self {
            students,
            mean_km: Figure::kilometers(mean as u32),
            longest_km: Figure::kilometers(longest),
        })
    }

    /// As in `0.75 km on average, and 6.2 km at most`.
    pub fn in_words(&self) -> String {
        let (mean, longest) = (self.mean_km.0, self.longest_km.0);
        format!("{mean:.2} km on average, and {longest:.1} km at most")
    }
}

/// What `within_city: nearest` makes least, in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Nearness {
    /// Students who sit farther from home than their `max_trip_km`. It is left out where no seated
    /// student has such a limit.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub beyond_max_trip: Option<u64>,
    /// Students beyond their school's `max_per_center` in one center and shift.
    pub over_max_per_center: u64,
    /// Pairs of schools that each host students of the other. They are made few only under
    /// `mutual_hosting: avoid`.
    pub mutual_pairs: u64,
    /// Batches below their school's `min_per_center`.
    pub small_batches: u64,
    /// The sum of weight × meters, with each distance up to `near_enough_km` counted as that.
    pub weighted_meters: u64,
}

impl Nearness {
    /// `None` where seats go by rating.
    pub fn new(zone: &Zone, allotment: &Allotment) -> Option<Self> {
        if !zone.options.seats_by_distance() {
            return None;
        }
        let near_enough = zone.options.near_enough_meters();
        let mut weighted_meters = 0u64;
        let mut beyond_max_trip = None;
        for student in zone.students.iter() {
            let Some(center) = allotment.center_of(student.index) else {
                continue;
            };
            let meters = zone.meters_from_home(&student, center);
            if let Some(most) = zone.max_trip_meters(&student) {
                *beyond_max_trip.get_or_insert(0) += u64::from(meters > Some(most));
            }
            if let Some(meters) = meters {
                let weight = u64::from(zone.weight(student.class));
                let trip = weight * u64::from(meters.max(near_enough));
                weighted_meters = weighted_meters.saturating_add(trip);
            }
        }
        let batches = Batches::new(zone, allotment);
        Some(Self {
            beyond_max_trip,
            over_max_per_center: batches.all.iter().map(|batch| batch.over_max).sum(),
            mutual_pairs: batches.mutual_pairs(),
            small_batches: batches.all.iter().filter(|it| it.is_small).count() as u64,
            weighted_meters,
        })
    }
}
