//! The best plan so far and what is proven about it. Every step reports through here.

mod measures;
pub mod relay;

use std::sync::mpsc::Sender;
use std::time::Instant;

pub use self::measures::{Measures, SeatCount};
use self::relay::Update;
use crate::solver::cbc::Effort;
use crate::solver::market::{Cost, UNSEATED, split};
use crate::solver::progress::{Progress, Stage};
use crate::zone::{OnShortage, Proof, WantOfSeats, WeightGap};

/// A zone's students in the groups that one model works with.
pub trait Grouping {
    type Plan: Clone;

    fn alpha(&self) -> f64;

    fn on_shortage(&self) -> OnShortage;

    /// Whether the centers in use are part of the objective.
    fn counts_centers(&self) -> bool;

    /// The penalty of the students whom a revision keeps.
    fn held_penalty(&self) -> u64;

    fn seat_count(&self) -> SeatCount;

    fn measures(&self, plan: &Self::Plan) -> Measures;
}

struct Best<Plan> {
    plan: Plan,
    measures: Measures,
}

pub struct Incumbent<'g, G: Grouping> {
    pub grouped: &'g G,
    pub alpha: f64,
    pub seat_count: SeatCount,
    deadline: Instant,
    updates: Sender<Update<G::Plan>>,
    stage: Stage,
    best: Option<Best<G::Plan>>,
    /// No valid plan costs less.
    cost_bound: Cost,
    /// Holds among the plans that leave the least weight unallotted.
    objective_bound: f64,
    optimal: bool,
    want_of_seats: Option<WantOfSeats>,
}

impl<'g, G: Grouping> Incumbent<'g, G> {
    pub fn new(grouped: &'g G, deadline: Instant, updates: Sender<Update<G::Plan>>) -> Self {
        Self {
            grouped,
            alpha: grouped.alpha(),
            seat_count: grouped.seat_count(),
            deadline,
            updates,
            stage: Stage::Starting,
            best: None,
            cost_bound: 0,
            objective_bound: 0.0,
            optimal: false,
            want_of_seats: None,
        }
    }

    /// One that reports to nobody, for a search whose plans are not allotments by themselves.
    pub fn silent(grouped: &'g G, deadline: Instant) -> Self {
        let (updates, _) = std::sync::mpsc::channel();
        Self::new(grouped, deadline, updates)
    }

    /// The best plan so far.
    pub fn plan(&self) -> Option<&G::Plan> {
        self.best.as_ref().map(|best| &best.plan)
    }

    pub fn is_optimal(&self) -> bool {
        self.optimal
    }

    /// Those of the best plan.
    pub fn measures(&self) -> Option<Measures> {
        self.best.as_ref().map(|best| best.measures)
    }

    fn objective(&self) -> Option<f64> {
        Some(self.measures()?.objective(self.alpha))
    }

    pub fn is_late(&self) -> bool {
        Instant::now() >= self.deadline
    }

    /// What CBC may spend: the time that is left, and at most `max_branches`.
    pub fn effort(&self, max_branches: Option<u32>) -> Effort {
        Effort {
            deadline: self.deadline,
            max_branches,
        }
    }

    fn must_seat_all(&self) -> bool {
        self.grouped.on_shortage() == OnShortage::Fail
    }

    /// The most that an acceptable plan costs.
    pub fn max_cost(&self) -> Cost {
        if self.must_seat_all() {
            UNSEATED - 1
        } else {
            Cost::MAX
        }
    }

    /// No valid plan leaves less weight unallotted.
    fn least_weight(&self) -> u64 {
        split(self.cost_bound).unallotted
    }

    /// Whether the best plan's unallotted weight is proven the least.
    pub fn has_least_weight(&self) -> bool {
        self.measures()
            .is_some_and(|best| best.unallotted == self.least_weight())
    }

    /// Whether there is a plan, and it leaves nobody out.
    pub fn seats_everyone(&self) -> bool {
        self.measures().is_some_and(|best| best.unallotted == 0)
    }

    /// No valid plan with the least weight unallotted has a lower penalty.
    pub fn least_penalty(&self) -> u64 {
        split(self.cost_bound).penalty + self.grouped.held_penalty()
    }

    /// Keeps a valid plan if it is strictly better, so that the first optimum found stays.
    /// Returns whether it did.
    pub fn offer(&mut self, plan: &G::Plan) -> bool {
        let mut measures = self.grouped.measures(plan);
        if !self.grouped.counts_centers() {
            measures.centers = 0;
        }
        if measures.unallotted > 0 && self.must_seat_all() {
            return false;
        }
        if let Some(best) = self.measures()
            && !measures.beat(best, self.alpha)
        {
            return false;
        }
        self.best = Some(Best {
            plan: plan.clone(),
            measures,
        });
        self.send(Update::Plan(plan.clone()));
        self.send_progress();
        true
    }

    pub fn enter(&mut self, stage: Stage) {
        self.stage = stage;
        self.send_progress();
    }

    /// Records that no valid plan costs less than `bound`.
    pub fn bound_cost(&mut self, bound: Cost) {
        if bound > self.cost_bound {
            self.cost_bound = bound;
            self.send_progress();
        }
    }

    /// Records that no objective is below `bound`. The best plan's weight must be proven the least.
    pub fn bound_objective(&mut self, bound: f64) {
        if bound > self.objective_bound {
            self.objective_bound = bound;
            self.send_progress();
        }
    }

    /// Records that the best plan's objective can fall by `gap` at most. No gap is the proof.
    pub fn bound_gap(&mut self, gap: f64) {
        let Some(objective) = self.objective() else {
            return;
        };
        self.optimal |= gap == 0.0;
        self.objective_bound = self.objective_bound.max(objective - gap);
        self.send_progress();
    }

    pub fn record_want_of_seats(&mut self, want: WantOfSeats) {
        self.want_of_seats = Some(want);
        self.send_progress();
    }

    fn weight_gap(&self) -> Option<WeightGap> {
        WeightGap::between(self.measures()?.unallotted, self.least_weight())
    }

    fn proof(&self) -> Proof {
        let unallotted_weight_bound = match self.grouped.on_shortage() {
            OnShortage::Fail | OnShortage::LeaveUnallotted => self.least_weight(),
            // Seats outside the lists can take anyone, so only the counts of seats are certain.
            OnShortage::NearestCity => {
                let for_want = self.want_of_seats.map_or(0, |want| want.students);
                self.seat_count.seats_missing().max(for_want)
            }
        };
        let objective = self.objective().unwrap_or(f64::INFINITY);
        let objective_bound = if self.optimal {
            objective
        } else {
            self.least_objective().min(objective)
        };
        Proof {
            optimal: self.optimal,
            objective_bound,
            unallotted_weight_bound,
            want_of_seats: self.want_of_seats,
            meters_bound: 0,
        }
    }

    /// The optimum's objective is at least this.
    fn least_objective(&self) -> f64 {
        let least_weight = self.least_weight();
        let unallotted = self.measures().map_or(least_weight, |best| best.unallotted);
        let mut centers = 0.0;
        if self.grouped.counts_centers() {
            centers = self.seat_count.fewest_centers(unallotted) as f64;
        }
        if unallotted != least_weight {
            // The optimum's weight is not known yet, so the bounds on its penalty do not hold.
            return centers + self.alpha * self.grouped.held_penalty() as f64;
        }
        let by_penalty = centers + self.alpha * self.least_penalty() as f64;
        self.objective_bound.max(by_penalty)
    }

    pub fn progress(&self) -> Progress {
        Progress {
            stage: self.stage,
            objective: self.objective(),
            proof: self.proof(),
            weight_gap: self.weight_gap(),
        }
    }

    fn send_progress(&self) {
        self.send(Update::Progress(self.progress()));
    }

    fn send(&self, update: Update<G::Plan>) {
        // This fails if the incumbent is silent, or if the relay has died and the result with it.
        _ = self.updates.send(update);
    }
}
