//! A valid plan with a layout for each city: an allotment in all but the students' names.

use std::sync::Arc;

use super::layout::Layout;
use super::roster::Roster;
use crate::solver::incumbent::{Grouping, Measures, SeatCount};
use crate::solver::index::{IxVec, NodeIx};
use crate::solver::market::{Plan, split};
use crate::zone::OnShortage;

pub type Layouts = IxVec<NodeIx, Arc<Layout>>;

#[derive(Clone)]
pub struct Schedule {
    pub plan: Plan,
    pub layouts: Layouts,
}

impl Grouping for Roster<'_> {
    type Plan = Schedule;

    fn alpha(&self) -> f64 {
        self.terms.alpha
    }

    fn on_shortage(&self) -> OnShortage {
        self.terms.on_shortage
    }

    fn counts_centers(&self) -> bool {
        !self.zone.options.seats_by_distance()
    }

    fn held_penalty(&self) -> u64 {
        self.terms.held_penalty
    }

    /// Each student takes one seat at least, in some shift.
    fn seat_count(&self) -> SeatCount {
        let mut open_seats = 0;
        let mut gains = Vec::new();
        for venue in self.sites.iter().flat_map(|site| &site.venues) {
            if venue.is_held {
                open_seats += venue.total_seats();
            } else {
                gains.push(venue.total_seats());
            }
        }
        let students = self.market.groups.iter().map(|group| u64::from(group.size));
        SeatCount::new(students.sum(), self.terms.held_centers, open_seats, gains)
    }

    fn measures(&self, schedule: &Schedule) -> Measures {
        let cost = split(self.market.total(&schedule.plan));
        let cities = schedule.layouts.iter().zip(self.sites.iter());
        let opened: u64 = cities
            .map(|(layout, site)| layout.opened(&site.venues))
            .sum();
        Measures {
            unallotted: cost.unallotted,
            penalty: cost.penalty + self.terms.held_penalty,
            centers: opened + self.terms.held_centers,
        }
    }
}
