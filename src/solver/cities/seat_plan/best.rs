//! The best seat plan so far, on the failure that it cures.

use std::time::Instant;

use crate::solver::cities::failure::name_the_displaced;
use crate::solver::cities::failure::wording::cure;
use crate::zone::{Annex, ExtraSeats, Failure, FailureCode, SeatPlan, Zone};

pub struct SeatPlans<'a> {
    pub zone: &'a Zone,
    pub deadline: Instant,
    /// Its message gives no cure yet.
    cause: Failure,
    best: Vec<ExtraSeats>,
    pub lower_bound: u64,
    /// The zone with the seats that were tried last.
    enlarged: Zone,
    report: &'a mut dyn FnMut(Failure),
}

impl<'a> SeatPlans<'a> {
    /// `report` hears the failure at once, and again whenever it has a better plan or bound.
    pub fn new(
        zone: &'a Zone,
        deadline: Instant,
        mut cause: Failure,
        report: &'a mut dyn FnMut(Failure),
    ) -> Self {
        name_the_displaced(zone, &mut cause);
        let is_proven = cause.code != FailureCode::TimeLimit;
        let mut plans = Self {
            zone,
            deadline,
            lower_bound: cause.seats_missing.unwrap_or(is_proven.into()),
            cause,
            best: Vec::new(),
            enlarged: zone.clone(),
            report,
        };
        plans.send();
        plans
    }

    /// Those of the best plan.
    pub fn seats(&self) -> Option<u64> {
        if self.best.is_empty() {
            return None;
        }
        Some(self.best.iter().map(|extra| extra.seats).sum())
    }

    /// The very zone that a board gets who takes this plan.
    pub fn zone_with(&mut self, annexes: &[Annex]) -> &Zone {
        self.enlarged.centers.truncate(self.zone.centers.len());
        self.enlarged.add_seats(&self.zone.extra_seats(annexes));
        &self.enlarged
    }

    /// Keeps a plan unless it has more seats than the best. It is not enough that an allotment
    /// exists with them: the solver must be known to find one.
    pub fn offer(&mut self, annexes: &[Annex]) {
        let seats: u64 = annexes.iter().map(Annex::total).sum();
        if seats > 0 && self.seats().is_none_or(|best| seats <= best) {
            self.best = self.zone.extra_seats(annexes);
            self.send();
        }
    }

    /// Records that no fewer seats would do.
    pub fn bound(&mut self, seats: u64) {
        if seats > self.lower_bound {
            self.lower_bound = seats;
            self.send();
        }
    }

    pub fn failure(&self) -> Failure {
        let mut failure = self.cause.clone();
        if let Some(seats) = self.seats() {
            let lower_bound = self.lower_bound;
            failure.seat_plan = Some(Box::new(SeatPlan { seats, lower_bound }));
            failure.extra_seats = self.best.clone().into();
        }
        failure.message += &cure(self.zone, &failure);
        failure.message += &self.zone.reserve_in_words();
        failure
    }

    fn send(&mut self) {
        let failure = self.failure();
        (self.report)(failure);
    }
}
