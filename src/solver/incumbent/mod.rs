//! The best schedule so far and what is proven about it. Every step reports through here.

mod measures;
pub mod relay;

use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::Instant;

pub use self::measures::{Measures, SeatCount};
use self::relay::Update;
use crate::solver::cbc::Effort;
use crate::solver::layout::{Layouts, Placements};
use crate::solver::market::{Cost, Plan, UNSEATED, split};
use crate::solver::model::ZoneModel;
use crate::solver::progress::{Progress, Stage};
use crate::solver::schedule::{Schedule, Scheduler};
use crate::zone::certificate::Certificate;
use crate::zone::{Failure, OnShortage, Proof, WantOfSeats, WeightGap};

pub struct Incumbent<'m> {
    pub model: &'m ZoneModel<'m>,
    pub alpha: f64,
    pub seat_count: SeatCount,
    pub scheduler: Scheduler<'m>,
    pub deadline: Instant,
    /// `None` for a search whose plans are not allotments by themselves.
    updates: Option<Sender<Update>>,
    stage: Stage,
    /// Under `fail` it is no answer while it leaves anyone out.
    best: Arc<Schedule>,
    measures: Measures,
    /// No valid plan costs less.
    cost_bound: Cost,
    /// Holds among the plans that leave the least weight unallotted.
    objective_bound: f64,
    optimal: bool,
    want_of_seats: Option<WantOfSeats>,
}

impl<'m> Incumbent<'m> {
    /// `start` is valid in the plain cities. `fallback` is as [`Scheduler::new`] takes it.
    pub fn new(
        model: &'m ZoneModel<'m>,
        start: Plan,
        fallback: Option<&'m Layouts>,
        deadline: Instant,
    ) -> Self {
        let mut scheduler = Scheduler::new(model, fallback, deadline);
        let (start, _) = scheduler.schedule(start, &Placements::default());
        Self {
            model,
            alpha: model.zone.alpha(),
            seat_count: SeatCount::new(model),
            scheduler,
            deadline,
            updates: None,
            stage: Stage::Starting,
            measures: Measures::of(model, &start),
            best: Arc::new(start),
            cost_bound: 0,
            objective_bound: 0.0,
            optimal: false,
            want_of_seats: None,
        }
    }

    /// From now on, all news goes there. The relay ends when this incumbent is dropped.
    pub fn report_to(&mut self, updates: Sender<Update>) {
        self.updates = Some(updates);
        self.send_best();
    }

    pub fn best(&self) -> &Arc<Schedule> {
        &self.best
    }

    /// Those of the best schedule.
    pub fn measures(&self) -> Measures {
        self.measures
    }

    /// Whether the shortage mode accepts the best schedule.
    pub fn has_answer(&self) -> bool {
        self.measures.unallotted == 0 || self.model.on_shortage != OnShortage::Fail
    }

    pub fn is_optimal(&self) -> bool {
        let centers = self.fewest_centers();
        self.optimal || (self.has_least_cost() && self.measures.centers == centers)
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

    /// The most that an acceptable plan costs.
    pub fn max_cost(&self) -> Cost {
        match self.model.on_shortage {
            OnShortage::Fail => UNSEATED - 1,
            OnShortage::LeaveUnallotted | OnShortage::NearestCity => Cost::MAX,
        }
    }

    /// No valid plan leaves less weight unallotted.
    pub fn least_weight(&self) -> u64 {
        split(self.cost_bound).unallotted
    }

    /// Whether the best schedule is an answer, and its unallotted weight is proven the least.
    pub fn has_least_weight(&self) -> bool {
        self.has_answer() && self.measures.unallotted == self.least_weight()
    }

    /// Whether its penalty is then proven the least too.
    pub fn has_least_cost(&self) -> bool {
        self.has_least_weight() && self.measures.penalty == self.least_penalty()
    }

    /// No valid plan with the least weight unallotted has a lower penalty.
    pub fn least_penalty(&self) -> u64 {
        split(self.cost_bound).penalty + self.model.held_penalty
    }

    /// No plan that seats as much weight as the best uses fewer.
    fn fewest_centers(&self) -> u64 {
        if !self.model.counts_centers {
            return 0;
        }
        self.seat_count.fewest_centers(self.measures.unallotted)
    }

    /// Keeps a schedule if it is strictly better, so that the first optimum found stays.
    /// Returns whether it did.
    pub fn offer(&mut self, schedule: &Arc<Schedule>) -> bool {
        let measures = Measures::of(self.model, schedule);
        if !measures.beat(self.measures, self.alpha) {
            return false;
        }
        self.best = Arc::clone(schedule);
        self.measures = measures;
        self.send_best();
        true
    }

    /// Offers the schedule nearest to a plan that is valid in the plain cities.
    pub fn offer_plan(&mut self, plan: &Plan) -> bool {
        let (schedule, _) = self
            .scheduler
            .schedule(plan.clone(), &Placements::default());
        self.offer(&Arc::new(schedule))
    }

    /// Offers a schedule, once those whom it leaves out have the free seats that they may take.
    pub fn offer_filled(&mut self, schedule: &Arc<Schedule>) -> bool {
        if self.has_least_weight() {
            return self.offer(schedule);
        }
        let mut filled = Schedule::clone(schedule);
        filled.fill_vacancies(self.model);
        self.offer(&Arc::new(filled))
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
        let objective = self.measures.objective(self.alpha);
        self.optimal |= gap == 0.0;
        self.objective_bound = self.objective_bound.max(objective - gap);
        self.send_progress();
    }

    pub fn record_want_of_seats(&mut self, want: WantOfSeats) {
        self.want_of_seats = Some(want);
        // Each student weighs 1 at least.
        self.cost_bound = self.cost_bound.max(Cost::from(want.students) * UNSEATED);
        self.send_progress();
    }

    fn proof(&self) -> Proof {
        let unallotted_weight_bound = match self.model.on_shortage {
            OnShortage::Fail | OnShortage::LeaveUnallotted => self.least_weight(),
            // Seats outside the lists can take anyone, so only the counts of seats are certain.
            OnShortage::NearestCity => {
                let for_want = self.want_of_seats.map_or(0, |want| want.students);
                self.seat_count.seats_missing().max(for_want)
            }
        };
        let objective = self.objective().unwrap_or(f64::INFINITY);
        let objective_bound = if self.is_optimal() {
            objective
        } else {
            self.least_objective().min(objective)
        };
        Proof {
            optimal: self.is_optimal(),
            objective_bound,
            unallotted_weight_bound,
            want_of_seats: self.want_of_seats,
            meters_bound: 0,
        }
    }

    fn objective(&self) -> Option<f64> {
        self.has_answer()
            .then(|| self.measures.objective(self.alpha))
    }

    /// The optimum's objective is at least this.
    fn least_objective(&self) -> f64 {
        let centers = self.fewest_centers() as f64;
        if self.has_answer() && !self.has_least_weight() {
            // The optimum's weight is not known yet, so the bounds on its penalty do not hold.
            return centers + self.alpha * self.model.held_penalty as f64;
        }
        let by_penalty = centers + self.alpha * self.least_penalty() as f64;
        self.objective_bound.max(by_penalty)
    }

    pub fn progress(&self) -> Progress {
        let weight_gap = WeightGap::between(self.measures.unallotted, self.least_weight());
        Progress {
            stage: self.stage,
            objective: self.objective(),
            proof: self.proof(),
            weight_gap: weight_gap.filter(|_| self.has_answer()),
            meters: None,
        }
    }

    /// Says how the solve ends if it is cut short with no answer.
    pub fn send_failure(&self, failure: Failure) {
        self.send(Update::Failing(failure));
    }

    pub fn send_certificate(&self, certificate: Certificate) {
        self.send(Update::Certificate(certificate));
    }

    /// Whether anyone hears what it sends.
    pub fn is_heard(&self) -> bool {
        self.updates.is_some()
    }

    fn send_best(&self) {
        if self.has_answer() {
            self.send(Update::Schedule(Arc::clone(&self.best)));
            self.send_progress();
        }
    }

    fn send_progress(&self) {
        self.send(Update::Progress(self.progress()));
    }

    fn send(&self, update: Update) {
        if let Some(updates) = &self.updates {
            // This fails only if the relay has died, and the result with it.
            _ = updates.send(update);
        }
    }
}
