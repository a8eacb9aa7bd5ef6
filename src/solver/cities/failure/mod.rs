//! Why a zone cannot be seated under `fail`, and how many must go without under the other modes.

mod conflict;
mod displaced;
mod shortage;
mod stranded;
mod want_of_seats;
pub mod wording;

pub use self::displaced::name_the_displaced;
use self::stranded::Stranded;
use super::{least_cost, start};
use crate::solver::incumbent::Incumbent;
use crate::solver::index::NodeIx;
use crate::solver::lp::flow::Flow;
use crate::solver::model::ZoneModel;
use crate::solver::search::Conclusion;
use crate::zone::{Failure, FailureCode};

/// Under `fail`, it fails if the seats are short by count. Otherwise it records how many go without
/// for want of seats. `relaxed` is the market's solved flow.
pub fn count_seats(incumbent: &mut Incumbent, relaxed: &Flow) -> Result<(), Failure> {
    let model = incumbent.model;
    let is_short = relaxed.cost() > incumbent.max_cost();
    if !incumbent.has_answer() && (is_short || !model.is_plain()) {
        shortage::count_seats(incumbent, is_short)?;
    }
    if is_short {
        return Err(explain(incumbent, &[]));
    }
    let mut want = want_of_seats::count(model, relaxed);
    if !model.is_uniform && !want.is_exact && incumbent.has_answer() {
        let start = &incumbent.best().plan;
        let by_bottlenecks = shortage::fewest_out(model, start, incumbent.deadline);
        want.students = want.students.max(by_bottlenecks);
    }
    incumbent.record_want_of_seats(want);
    Ok(())
}

/// For a zone whose seats suffice by count, and which is proven to have no complete allotment.
/// `impossible` has the cities that prove it, if the search has.
pub fn explain(incumbent: &Incumbent, impossible: &[NodeIx]) -> Failure {
    let model = incumbent.model;
    if model.is_plain() && !impossible.is_empty() {
        return conflict::by_tracing(model, impossible);
    }
    // With one class, rule 5 says nothing.
    let mut lenient = model.zone.clone();
    lenient.students.classes.fill(1);
    lenient.classes = 1;
    let lenient = ZoneModel::new(&lenient);
    let mut attempt = start::incumbent(&lenient, None, incumbent.deadline);
    let relaxed = Flow::solved(&lenient.market);
    attempt.bound_cost(relaxed.cost());
    let mut is_impossible = attempt.least_weight() > 0;
    if !attempt.has_answer() && !is_impossible {
        let (conclusion, _) = least_cost::search(&mut attempt, &relaxed, |it, _| it.has_answer());
        if let Conclusion::Undecided = conclusion {
            least_cost::close_gap(&mut attempt, &relaxed, false);
        }
        is_impossible =
            attempt.least_weight() > 0 || matches!(conclusion, Conclusion::Impossible(_));
    }

    if attempt.has_answer() {
        return conflict::by_comparing(model, &lenient, &attempt.best().plan);
    }
    if is_impossible {
        let cause = "The seats suffice by count, but not with each student in one center that \
                     suits them for all their papers.";
        return Stranded::of(&attempt).failure(FailureCode::NotEnoughSeats, cause);
    }
    let cause = "No allotment seats everyone under the rules. The solver did not find out whether \
                 the seats or the order of priority are the cause.";
    Stranded::of(incumbent).failure(FailureCode::TimeLimit, cause)
}

/// For a search whose time is running out, or that has nothing left to try.
pub fn undecided(incumbent: &Incumbent) -> Failure {
    let cause = "The solver found no allotment that seats everyone, and no proof that none does.";
    Stranded::of(incumbent).failure(FailureCode::TimeLimit, cause)
}
