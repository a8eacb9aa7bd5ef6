//! How good a plan is, and how good any plan can be by the count of seats alone.

use std::cmp::Reverse;

use crate::solver::cbc::rate::ALPHA_TOLERANCE;
use crate::solver::market::{Plan, split};
use crate::solver::model::{ZoneModel, ladder};
use crate::solver::schedule::Schedule;

/// What a plan is judged by, with pinned and kept students counted in.
#[derive(Clone, Copy, Debug, Default)]
pub struct Measures {
    /// The weight that has no seat.
    pub unallotted: u64,
    pub penalty: u64,
    pub centers: u64,
}

impl Measures {
    pub fn of(model: &ZoneModel, schedule: &Schedule) -> Self {
        Self::new(model, &schedule.plan, schedule.opened(model).iter().sum())
    }

    /// Those that a plan has if each city fills its ladder.
    pub fn on_ladders(model: &ZoneModel, plan: &Plan) -> Self {
        let opened = ladder::opened(&model.ladders, &model.market.loads(plan));
        Self::new(model, plan, opened)
    }

    fn new(model: &ZoneModel, plan: &Plan, opened: u64) -> Self {
        let cost = split(model.market.total(plan));
        let centers = opened + model.held_centers;
        Self {
            unallotted: cost.unallotted,
            penalty: cost.penalty + model.held_penalty,
            centers: if model.counts_centers { centers } else { 0 },
        }
    }

    pub fn objective(self, alpha: f64) -> f64 {
        self.centers as f64 + alpha * self.penalty as f64
    }

    /// Less weight unallotted, or as much and a lower objective.
    pub fn beat(self, other: Self, alpha: f64) -> bool {
        if self.unallotted != other.unallotted {
            return self.unallotted < other.unallotted;
        }
        // Differences stay exact where a huge `alpha` would round a center out of the objectives.
        let centers = self.centers as f64 - other.centers as f64;
        let penalty = self.penalty as f64 - other.penalty as f64;
        centers + alpha * penalty < -ALPHA_TOLERANCE * centers.abs()
    }
}

/// Bounds that would hold even if every student could sit anywhere.
pub struct SeatCount {
    /// `largest[n]` is the most students that `n` opened centers hold, wherever they are.
    largest: Vec<u64>,
    all_seats: u64,
    free_students: u64,
    held_centers: u64,
}

impl SeatCount {
    pub fn new(model: &ZoneModel) -> Self {
        let mut open_seats = 0;
        let mut gains = Vec::new();
        for ladder in model.ladders.iter() {
            open_seats += u64::from(ladder.reach[0]);
            gains.extend(ladder.reach.windows(2).map(|it| u64::from(it[1] - it[0])));
        }
        gains.sort_unstable_by_key(|&gain| Reverse(gain));
        let mut seats = open_seats;
        let mut largest = vec![seats];
        for gain in gains {
            seats += gain;
            largest.push(seats);
        }
        Self {
            largest,
            all_seats: seats,
            free_students: model
                .market
                .groups
                .iter()
                .map(|it| u64::from(it.size))
                .sum(),
            held_centers: model.held_centers,
        }
    }

    /// No plan that leaves at most this weight unallotted uses fewer centers.
    pub fn fewest_centers(&self, unallotted: u64) -> u64 {
        let seated = self.free_students.saturating_sub(unallotted);
        self.held_centers + self.largest.partition_point(|&seats| seats < seated) as u64
    }

    /// The students beyond all the seats of the zone.
    pub fn seats_missing(&self) -> u64 {
        self.free_students.saturating_sub(self.all_seats)
    }
}
