//! How the incumbent sees a zone of one sitting.

use crate::solver::incumbent::{self, Grouping, Measures, SeatCount};
use crate::solver::market::grouping::Grouped;
use crate::solver::market::{Plan, ladder, split};
use crate::zone::OnShortage;

pub type Incumbent<'g> = incumbent::Incumbent<'g, Grouped<'g>>;

impl Grouping for Grouped<'_> {
    type Plan = Plan;

    fn alpha(&self) -> f64 {
        self.zone.alpha()
    }

    fn on_shortage(&self) -> OnShortage {
        self.zone.options.on_shortage
    }

    fn counts_centers(&self) -> bool {
        !self.zone.options.seats_by_distance()
    }

    fn held_penalty(&self) -> u64 {
        self.held_penalty
    }

    fn seat_count(&self) -> SeatCount {
        let mut open_seats = 0;
        let mut gains = Vec::new();
        for ladder in self.ladders.iter() {
            open_seats += u64::from(ladder.reach[0]);
            for pair in ladder.reach.windows(2) {
                gains.push(u64::from(pair[1] - pair[0]));
            }
        }
        let groups = self.market.groups.iter();
        let free_students = groups.map(|group| u64::from(group.size)).sum();
        SeatCount::new(free_students, self.held_centers, open_seats, gains)
    }

    fn measures(&self, plan: &Plan) -> Measures {
        let cost = split(self.market.total(plan));
        let opened = ladder::opened(&self.ladders, &self.market.loads(plan));
        Measures {
            unallotted: cost.unallotted,
            penalty: cost.penalty + self.held_penalty,
            centers: opened + self.held_centers,
        }
    }
}
