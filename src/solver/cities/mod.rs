//! The steps that choose everyone's city, in order, as numbered in `docs/internals/method.md`.

mod centers;
mod certificate;
mod failure;
mod least_cost;
mod milp;
mod outside_list;
mod seat_plan;
pub mod start;
mod tradeoff;

use std::sync::{Arc, mpsc};
use std::time::Instant;

use self::least_cost::Searched;
pub use self::seat_plan::with_seat_plan;
use crate::solver::incumbent::{Incumbent, relay};
use crate::solver::lp::flow::Flow;
use crate::solver::model::ZoneModel;
use crate::solver::model::ladder::Ladder;
use crate::solver::progress::{Event, Progress, Stage, after_share};
use crate::solver::schedule::Schedule;
use crate::solver::search::Conclusion;
use crate::solver::seating::{self, lottery};
use crate::support::parallel;
use crate::zone::{Allotment, Failure, OnShortage, StudentIx, Zone};

/// With a low `alpha` the least penalty is only a start, and gets this much work.
const WORK_FOR_A_START: u64 = 1 << 28;
/// Where seats outside the lists take a search of their own, those within get this share of the
/// time.
const WITHIN_LISTS_SHARE: f64 = 0.8;
/// A search that has seated not everyone after this share of its time pauses for a seat plan, which
/// gets this share of the rest.
const SHARE_BEFORE_A_SEAT_PLAN: f64 = 0.5;

pub fn solve(
    zone: &Zone,
    deadline: Instant,
    listen: &mut (impl FnMut(Event) + Send),
) -> Result<(), Failure> {
    // Step 1.
    let (model, free) = parallel::join(|| ZoneModel::new(zone), || lottery::queue(zone));
    let mut queue = free;
    queue.splice(0..0, model.pinned.iter().copied());
    if model.on_shortage == OnShortage::NearestCity && !model.is_uniform {
        return solve_in_two_steps(&model, &queue, deadline, listen);
    }
    let seat = |schedule: &Schedule| seating::seat(&model, schedule, &queue);
    search_and_seat(&model, deadline, seat, listen).map(drop)
}

/// Each schedule within the lists gets a hasty second step, and the last one a thorough one.
fn solve_in_two_steps(
    model: &ZoneModel,
    queue: &[StudentIx],
    deadline: Instant,
    listen: &mut (impl FnMut(Event) + Send),
) -> Result<(), Failure> {
    let now = Instant::now();
    let seat_hastily = |it: &Schedule| outside_list::seat(model, it, queue, now).allotment;
    let mut withhold_proof = |mut event| {
        if let Event::Progress(progress) = &mut event {
            progress.proof.optimal = false;
        }
        listen(event);
    };
    let first_deadline = after_share(WITHIN_LISTS_SHARE, deadline);
    let (schedule, mut progress) =
        search_and_seat(model, first_deadline, seat_hastily, &mut withhold_proof)?;
    let seated = outside_list::seat(model, &schedule, queue, deadline);
    progress.proof.optimal &= seated.is_optimal;
    listen(Event::Allotment(seated.allotment));
    listen(Event::Progress(progress));
    Ok(())
}

/// Searches on one thread, while another seats the students of each better schedule.
fn search_and_seat(
    model: &ZoneModel,
    deadline: Instant,
    seat: impl Fn(&Schedule) -> Allotment + Send,
    listen: &mut (impl FnMut(Event) + Send),
) -> Result<(Arc<Schedule>, Progress), Failure> {
    let (updates, inbox) = mpsc::channel();
    let search = || {
        // Step 2.
        let mut incumbent = start::incumbent(model, None, deadline);
        incumbent.report_to(updates);
        search(&mut incumbent)?;
        Ok((Arc::clone(incumbent.best()), incumbent.progress()))
    };
    parallel::join(search, || {
        relay::run(model.zone, deadline, inbox, seat, listen)
    })
    .0
}

fn search(incumbent: &mut Incumbent) -> Result<(), Failure> {
    let model = incumbent.model;

    // Step 3.
    incumbent.enter(Stage::Bounding);
    let relaxed = Flow::solved(&model.market);
    incumbent.send_certificate(certificate::of_flow(model, &relaxed));
    failure::count_seats(incumbent, &relaxed)?;
    incumbent.bound_cost(relaxed.cost());

    // Steps 4 and 5.
    incumbent.enter(Stage::Penalty);
    let max_centers: usize = model.ladders.iter().map(Ladder::max_opened).sum();
    // One point of penalty then outweighs all the centers that it could save.
    let penalty_comes_first = !model.counts_centers || incumbent.alpha >= max_centers as f64;
    let Searched { schedule, ties } = least_cost(incumbent, &relaxed, penalty_comes_first)?;

    // Steps 6 and 7.
    if incumbent.is_optimal() || incumbent.is_late() || !model.counts_centers {
        return Ok(());
    }
    if penalty_comes_first || !incumbent.has_least_weight() {
        centers::prove_fewest(incumbent, schedule, ties, &relaxed);
    } else {
        let gap = ties.map(|ties| centers::reduce_briefly(incumbent, schedule, &ties));
        tradeoff::solve(incumbent, &relaxed, gap == Some(0.0));
    }
    Ok(())
}

/// Under `fail`, it returns only with an answer, or once the time is out and its failure is sent.
fn least_cost(
    incumbent: &mut Incumbent,
    relaxed: &Flow,
    penalty_comes_first: bool,
) -> Result<Searched, Failure> {
    let mut work_left = if penalty_comes_first {
        u64::MAX
    } else {
        WORK_FOR_A_START
    };
    let pause = after_share(SHARE_BEFORE_A_SEAT_PLAN, incumbent.deadline);
    let mut has_paused = false;
    let should_stop = |incumbent: &mut Incumbent, work: u64| {
        if !incumbent.has_answer() && !has_paused && Instant::now() >= pause {
            has_paused = true;
            let deadline = after_share(SHARE_BEFORE_A_SEAT_PLAN, incumbent.deadline);
            let cause = failure::undecided(incumbent);
            let mut report = |failure| incumbent.send_failure(failure);
            with_seat_plan(incumbent.model.zone, deadline, cause, &mut report);
        }
        work_left = work_left.saturating_sub(work);
        // Step 7 keeps the unallotted weight as it is, so that must be proven first.
        incumbent.is_optimal() || (work_left == 0 && incumbent.has_least_weight())
    };
    let (conclusion, schedule) = least_cost::search(incumbent, relaxed, should_stop);
    match conclusion {
        Conclusion::Proven(ties) => {
            let ties = Some(ties);
            return Ok(Searched { schedule, ties });
        }
        Conclusion::Impossible(cities) => return Err(failure::explain(incumbent, &cities)),
        Conclusion::Interrupted => {}
        Conclusion::Undecided => {
            let deadline = incumbent.deadline;
            if !incumbent.has_answer() {
                incumbent.deadline = after_share(SHARE_BEFORE_A_SEAT_PLAN, deadline);
            }
            least_cost::close_gap(incumbent, relaxed, penalty_comes_first);
            incumbent.deadline = deadline;
            if !incumbent.has_answer() && incumbent.least_weight() > 0 {
                return Err(failure::explain(incumbent, &[]));
            }
        }
    }
    let has_sent_last_word = has_paused && incumbent.is_late();
    if !incumbent.has_answer() && !has_sent_last_word {
        return Err(failure::undecided(incumbent));
    }
    let schedule = Arc::clone(incumbent.best());
    Ok(Searched {
        schedule,
        ties: None,
    })
}
