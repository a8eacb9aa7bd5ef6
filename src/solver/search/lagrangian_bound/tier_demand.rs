//! The students who may come to one city at one rank and in one tier, and what they cost it.

use super::fixed_point::{FixedCost, FixedPointScale, MAX_FIXED};
use crate::solver::index::{ArcIx, Ix, IxVec};
use crate::solver::market::Market;

/// The multiplier of each arc.
pub type Multipliers = IxVec<ArcIx, FixedCost>;

/// Dearer than any other response.
const FORBIDDEN: FixedCost = 4 * MAX_FIXED;

/// What a city does with the students of one arc.
#[derive(Clone, Copy, PartialEq)]
pub enum CityResponse {
    Absent,
    Seated,
    SentOn,
}

/// Whether some students' classes come before the cut-off at their rank, hold it, or lie beyond it.
#[derive(Clone, Copy)]
pub enum Stance {
    /// Nobody may be turned away.
    Before,
    At,
    /// Nobody may be seated.
    Beyond,
}

/// The students of one arc.
#[derive(Clone)]
struct ArcDemand {
    arc: ArcIx,
    cost: FixedCost,
    /// It is their first arc.
    must_come: bool,
    /// To send them on wrongs nobody, as where their next arc has the same rank.
    may_pass: bool,
}

/// What one of an arc's students costs the city at today's multipliers.
#[derive(Clone, Copy, Default)]
struct Quote {
    size: FixedCost,
    /// Without the price of the seat.
    seated: FixedCost,
    /// The least with no seat, where they may not be turned away.
    owed: FixedCost,
    /// The least with no seat, where they may.
    unseated: FixedCost,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct CostTally {
    pub cost: FixedCost,
    pub load: FixedCost,
}

impl CostTally {
    pub fn plus(self, other: Self) -> Self {
        Self {
            cost: self.cost + other.cost,
            load: self.load + other.load,
        }
    }

    /// Counts `size` students, each on the cheaper of two responses.
    fn count(&mut self, size: FixedCost, seated: FixedCost, unseated: FixedCost) {
        self.cost += size * seated.min(unseated);
        self.load += if seated < unseated { size } else { 0 };
    }
}

/// A demand's least cost, if its tier is before the cut-off and if it is the cut-off.
#[derive(Default)]
pub struct DemandTally {
    pub before: CostTally,
    pub at: CostTally,
}

#[derive(Clone, Default)]
pub struct TierDemand {
    applicants: Vec<ArcDemand>,
    quotes: Vec<Quote>,
    /// Its least cost, if its tier is beyond the cut-off.
    pub beyond: FixedCost,
    pub students: FixedCost,
    /// Those who must come, and are turned away unless they are seated.
    pub insistent: FixedCost,
}

impl TierDemand {
    /// `arc` is not its group's last. Rule 5 protects its students only if they have a right.
    pub fn add(&mut self, market: &Market, arc: ArcIx, has_a_right: bool, scale: &FixedPointScale) {
        let group = market.group_of(arc);
        let size = FixedCost::from(group.size);
        let applicants = ArcDemand {
            arc,
            cost: scale.fixed(market.cost(arc)),
            must_come: arc == group.first_arc(),
            may_pass: !has_a_right
                || market.slots[arc].unit_cost == market.slots[arc.next()].unit_cost,
        };
        self.students += size;
        if applicants.must_come && !applicants.may_pass {
            self.insistent += size;
        }
        self.applicants.push(applicants);
        self.quotes.push(Quote {
            size,
            ..Quote::default()
        });
    }

    pub fn arc_count(&self) -> u64 {
        self.quotes.len() as u64
    }

    pub fn set_multipliers(&mut self, multipliers: &Multipliers) {
        self.beyond = 0;
        for (applicants, quote) in self.applicants.iter().zip(&mut self.quotes) {
            let multiplier = multipliers[applicants.arc];
            let sent_on = multipliers[applicants.arc.next()] - multiplier;
            let absent = if applicants.must_come { FORBIDDEN } else { 0 };
            quote.seated = applicants.cost - multiplier;
            quote.unseated = absent.min(sent_on);
            quote.owed = if applicants.may_pass {
                quote.unseated
            } else {
                absent
            };
            self.beyond += quote.size * quote.unseated;
        }
    }

    pub fn tallies(&self, price: FixedCost) -> DemandTally {
        let mut tallies = DemandTally::default();
        for quote in &self.quotes {
            let seated = quote.seated + price;
            tallies.before.count(quote.size, seated, quote.owed);
            tallies.at.count(quote.size, seated, quote.unseated);
        }
        tallies
    }

    /// Records what the city does with each arc's students at its least cost.
    pub fn respond(
        &self,
        stance: Stance,
        price: FixedCost,
        responses: &mut IxVec<ArcIx, CityResponse>,
    ) {
        for (applicants, quote) in self.applicants.iter().zip(&self.quotes) {
            let (seated, unseated) = match stance {
                Stance::Before => (quote.seated + price, quote.owed),
                Stance::At => (quote.seated + price, quote.unseated),
                Stance::Beyond => (FORBIDDEN, quote.unseated),
            };
            responses[applicants.arc] = if seated < unseated {
                CityResponse::Seated
            } else if unseated == 0 && !applicants.must_come {
                CityResponse::Absent
            } else {
                CityResponse::SentOn
            };
        }
    }
}
