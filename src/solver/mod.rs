//! From a zone to an allotment. `docs/method.md` has the argument for each step, and a glossary.
//!
//! `compact`, `exam` and `reddy_goel` are the models, and `nearest` goes on from the cities that
//! one of them chose. The rest is what any model shares, and imports from none of them.

mod cbc;
mod compact;
mod exam;
mod failure_wording;
mod flow;
mod incumbent;
mod index;
mod market;
mod nearest;
mod progress;
mod reddy_goel;
mod seat_plans;
mod seating;
#[cfg(test)]
mod tests;
mod timetables;

use std::time::Instant;

use self::nearest::Listener;
pub use self::progress::{Event, Progress, Stage};
use self::reddy_goel::Equations;
use self::seat_plans::SeatPlans;
use self::seating::even_loads;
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
    let solved = match zone.options.within_city {
        WithinCity::Nearest => nearest::solve(zone, deadline, listen, |deadline, listen| {
            by_model(zone, deadline, listen)
        }),
        WithinCity::Rating => by_model(zone, deadline, &mut |mut event| {
            if let (true, Event::Allotment(allotment)) = (zone.options.even_loads, &mut event) {
                even_loads::even_out(zone, allotment);
            }
            listen(event);
        }),
    };
    solved.map_err(|cause| with_seat_plan(zone, deadline, cause, listen))
}

fn by_model(zone: &Zone, deadline: Instant, mut listen: &mut Listener) -> Result<(), Failure> {
    if !zone.exam.is_single_sitting() {
        return exam::solve(zone, deadline, &mut listen);
    }
    match zone.options.model {
        Formulation::Compact => compact::solve(zone, deadline, &mut listen),
        Formulation::ReddyGoel => {
            // The equations can only say "infeasible"; the compact model knows why.
            compact::solve(zone, deadline, &mut |_| {})?;
            reddy_goel::solve(zone, Equations::AsPrinted, deadline, &mut listen)
        }
    }
}

fn with_seat_plan(
    zone: &Zone,
    deadline: Instant,
    cause: Failure,
    listen: &mut impl FnMut(Event),
) -> Failure {
    listen(Event::Progress(Progress {
        stage: Stage::SeatPlan,
        ..Progress::default()
    }));
    let mut report = |failure| listen(Event::Failing(failure));
    let mut plans = SeatPlans::new(zone, deadline, cause, &mut report);
    if zone.exam.is_single_sitting() {
        compact::seat_plan::search(&mut plans);
    } else {
        exam::seat_plan::search(&mut plans);
    }
    plans.failure()
}
