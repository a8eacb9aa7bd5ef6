//! From a zone to an allotment. `docs/internals/method.md` argues each step, and
//! `glossary.md` beside it has the words.
//!
//! There are three stages. `cities` chooses everyone's city, by `search` on the zone's `model`.
//! `seating` seats each city by rating, and `nearest` goes on from that by distance. `finish` then
//! deals even shifts, even loads, rooms and seat numbers. `reddy_goel` is the paper's own model.
//! `announced` stands before them all in a revision that keeps cities.

mod announced;
mod batch_limits;
mod cbc;
mod cities;
mod city_program;
mod finish;
mod incumbent;
mod index;
mod layout;
mod lp;
mod market;
mod model;
mod nearest;
mod progress;
mod reddy_goel;
mod schedule;
mod search;
mod seating;
#[cfg(test)]
mod tests;
mod timetables;

use std::time::Instant;

use self::finish::Finisher;
use self::nearest::OnEvent;
pub use self::progress::{Event, Progress, Stage};
use self::reddy_goel::Equations;
use crate::zone::{Failure, Formulation, WithinCity, Zone};

/// Reports to `listen` until the optimum is proven or `deadline` has passed.
///
/// CBC may overrun the deadline, so a caller that must keep it runs this in a process of its own.
/// `Ok` with no allotment reported means that time ran out first.
pub fn solve(
    zone: &Zone,
    deadline: Instant,
    listen: &mut (impl FnMut(Event) + Send),
) -> Result<(), Failure> {
    if zone.is_announced() {
        announced::solve(zone, deadline, listen)
    } else {
        solve_by_the_rules(zone, deadline, listen)
    }
}

fn solve_by_the_rules(zone: &Zone, deadline: Instant, listen: &mut OnEvent) -> Result<(), Failure> {
    let finisher = Finisher::new(zone);
    let finished = &mut |mut event| {
        if let Event::Allotment(allotment) = &mut event {
            finisher.finish(allotment);
        }
        listen(event);
    };
    let solved = match zone.options.within_city {
        WithinCity::Nearest => nearest::solve(zone, deadline, finished, |deadline, listen| {
            by_model(zone, deadline, listen)
        }),
        WithinCity::Rating => by_model(zone, deadline, finished),
    };
    solved.map_err(|cause| with_seat_plan(zone, deadline, cause, listen))
}

fn with_seat_plan(zone: &Zone, deadline: Instant, cause: Failure, listen: &mut OnEvent) -> Failure {
    listen(Event::Progress(Progress {
        stage: Stage::SeatPlan,
        ..Progress::default()
    }));
    let mut report = |failure| listen(Event::Failing(failure));
    cities::with_seat_plan(zone, deadline, cause, &mut report)
}

fn by_model(zone: &Zone, deadline: Instant, mut listen: &mut OnEvent) -> Result<(), Failure> {
    match zone.options.model {
        Formulation::Compact => cities::solve(zone, deadline, &mut listen),
        Formulation::ReddyGoel => {
            // The equations can only say "infeasible"; the compact model knows why.
            cities::solve(zone, deadline, &mut |event| {
                if let Event::Certificate(_) = event {
                    listen(event);
                }
            })?;
            reddy_goel::solve(zone, Equations::AsPrinted, deadline, &mut listen)
        }
    }
}
