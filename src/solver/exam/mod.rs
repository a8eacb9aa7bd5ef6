//! The model for shifts, papers, needs and bars. `docs/exam-method.md` argues each step.

mod census;
mod city_model;
mod failure;
mod layout;
mod outside_list;
mod packer;
mod relaxation;
mod repair;
mod roster;
mod schedule;
mod search;
mod seating;

use std::sync::mpsc;
use std::time::Instant;

pub use self::failure::seat_plan;
use self::roster::Roster;
use self::schedule::Schedule;
use self::search::{Ending, Goal, Search};
use crate::solver::incumbent::{Grouping, Incumbent, relay};
use crate::solver::progress::{Event, Progress, Stage};
use crate::support::parallel;
use crate::zone::{Failure, OnShortage, StudentIx, Zone};

/// Under `nearest_city`, the seats within the lists get this share of the time.
const FIRST_STEP_SHARE: f64 = 0.8;

/// The best schedule within the lists, and what is proven of it.
struct Found {
    schedule: Schedule,
    progress: Progress,
}

/// Searches on one thread, while another seats the students of each better schedule.
pub fn solve(
    zone: &Zone,
    deadline: Instant,
    listen: &mut (impl FnMut(Event) + Send),
) -> Result<(), Failure> {
    let (roster, queue) = parallel::join(|| Roster::new(zone), || seating::queue(zone));
    if zone.options.on_shortage == OnShortage::NearestCity {
        return solve_in_two_steps(&roster, &queue, deadline, listen);
    }
    let (updates, inbox) = mpsc::channel();
    let seat = |schedule: &Schedule| seating::seat(&roster, schedule, &queue);
    let (found, ()) = parallel::join(
        || search(Incumbent::new(&roster, deadline, updates)),
        || relay::run(inbox, seat, listen),
    );
    found.map(drop)
}

/// Each schedule of the first step gets a hasty second step, and the last one a thorough one.
fn solve_in_two_steps(
    roster: &Roster,
    queue: &[StudentIx],
    deadline: Instant,
    listen: &mut (impl FnMut(Event) + Send),
) -> Result<(), Failure> {
    let now = Instant::now();
    let first_deadline = now
        + deadline
            .saturating_duration_since(now)
            .mul_f64(FIRST_STEP_SHARE);
    let (updates, inbox) = mpsc::channel();
    let seat_hastily =
        |schedule: &Schedule| outside_list::seat(roster, schedule, queue, now).allotment;
    let mut withhold_proof = |mut event| {
        if let Event::Progress(progress) = &mut event {
            progress.proof.optimal = false;
        }
        listen(event);
    };
    let (found, ()) = parallel::join(
        || search(Incumbent::new(roster, first_deadline, updates)),
        || relay::run(inbox, seat_hastily, &mut withhold_proof),
    );
    let Some(Found {
        schedule,
        mut progress,
    }) = found?
    else {
        return Ok(());
    };
    let seated = outside_list::seat(roster, &schedule, queue, deadline);
    progress.proof.optimal &= seated.is_optimal;
    listen(Event::Allotment(seated.allotment));
    listen(Event::Progress(progress));
    Ok(())
}

/// Owns the incumbent, since dropping that is what ends the relay.
fn search<'r>(incumbent: Incumbent<'r, Roster<'r>>) -> Result<Option<Found>, Failure> {
    let roster = incumbent.grouped;
    let deadline = incumbent.effort(None).deadline;
    let mut search = Search::new(incumbent, None);
    let start = search.start();

    search.incumbent.enter(Stage::Bounding);
    if search.incumbent.plan().is_none() {
        failure::count_seats(roster, &start)?;
    } else if !search.incumbent.seats_everyone() {
        let want = failure::want_of_seats(roster, &start, deadline);
        search.incumbent.record_want_of_seats(want);
    }

    search.incumbent.enter(Stage::Penalty);
    let venues: usize = roster.sites.iter().map(|site| site.venues.len()).sum();
    // One point of penalty then outweighs all the centers that it could save.
    let penalty_comes_first = !roster.counts_centers() || roster.terms.alpha >= venues as f64;
    let mut ending = search.run(if penalty_comes_first {
        Goal::LeastCost
    } else {
        Goal::LowCost
    });
    search.incumbent.enter(if penalty_comes_first {
        Stage::Centers
    } else {
        Stage::Tradeoff
    });
    let is_worth_counting = match ending {
        Ending::Reached => true,
        Ending::Stuck => !penalty_comes_first,
        Ending::Impossible | Ending::Late => false,
    };
    if is_worth_counting && !roster.counts_centers() {
        search.incumbent.bound_gap(0.0);
    } else if is_worth_counting {
        ending = search.run(Goal::LeastObjective);
    }

    match (search.incumbent.plan(), ending) {
        (Some(schedule), _) => Ok(Some(Found {
            schedule: schedule.clone(),
            progress: search.incumbent.progress(),
        })),
        (None, Ending::Impossible) => Err(failure::explain(roster, &start, deadline)),
        (None, Ending::Stuck) => Err(failure::undecided(roster, &start)),
        (None, Ending::Late | Ending::Reached) => Ok(None),
    }
}
