//! The objective and the other figures of an allotment, counted from its seats.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::figure::Figure;
use super::seated::{Seated, everyone, loads};
use super::trips::{Nearness, Trips};
use crate::zone::{Allotment, Zone};

/// An allotment's figures.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
pub struct Score {
    pub students: u64,
    pub allotted: u64,
    pub unallotted: u64,
    /// The summed weight of the unallotted.
    pub unallotted_weight: u64,
    /// Students in a city that they ranked 1.
    pub first_choice: u64,
    /// Students in a city that they did not list, other than by a pin.
    pub outside_list: u64,
    pub pinned: u64,
    /// Students whom a revision left where they were.
    pub kept: u64,
    /// Students whom a revision left in their announced city. Left out when 0.
    #[serde(default, skip_serializing_if = "is_zero")]
    #[schema(required = false)]
    pub announced: u64,
    pub centers_used: u64,
    pub preference_penalty: u64,
    pub alpha: Figure,
    pub objective: Figure,
    /// Where the length of any trip is known.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub trips: Option<Trips>,
    /// Under `within_city: nearest`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub nearness: Option<Nearness>,
}

pub(super) fn is_zero(count: &u64) -> bool {
    *count == 0
}

impl Score {
    pub fn new(zone: &Zone, allotment: &Allotment) -> Self {
        let mut score = Self {
            students: zone.students.len() as u64,
            alpha: Figure(zone.alpha()),
            trips: Trips::new(zone, allotment),
            nearness: Nearness::new(zone, allotment),
            ..Self::default()
        };
        for seated in everyone(zone, allotment) {
            score.count(zone, &seated);
        }
        score.allotted = score.students - score.unallotted;
        let loads = loads(zone, allotment);
        score.centers_used = loads.iter().filter(|&&load| load > 0).count() as u64;
        let penalty_in_centers = zone.alpha() * score.preference_penalty as f64;
        let centers = if zone.options.seats_by_distance() {
            0
        } else {
            score.centers_used
        };
        score.objective = Figure(centers as f64 + penalty_in_centers);
        score
    }

    #[inline]
    fn count(&mut self, zone: &Zone, seated: &Seated) {
        let weight = u64::from(zone.weight(seated.student.class));
        self.pinned += u64::from(seated.is_pinned());
        self.kept += u64::from(seated.is_kept());
        self.announced += u64::from(seated.student.is_announced());
        self.first_choice += u64::from(seated.choice.is_some_and(|choice| choice.rank == 1));
        if seated.center.is_none() {
            self.unallotted += 1;
            self.unallotted_weight += weight;
        } else if !seated.is_pinned() {
            match seated.choice {
                Some(choice) => self.preference_penalty += weight * u64::from(choice.rank - 1),
                None => self.outside_list += 1,
            }
        }
    }
}
