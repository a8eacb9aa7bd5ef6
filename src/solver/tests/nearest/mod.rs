//! Seats by distance.

mod exhaustive;
mod larger;
mod worked;

use crate::rules;
use crate::solver::finish::Finisher;
use crate::solver::{Event, Progress, nearest};
use crate::testing::{Naive, Run, no_hurry, solve};
use crate::zone::{Allotment, Proof, Zone};

/// Solves a zone, and has the checker pass every allotment with the figures that the oracle counts.
#[track_caller]
fn checked_run(zone: &Zone, case: &str) -> Option<Run> {
    let run = solve(zone).ok()?;
    for allotment in &run.allotments {
        let verdict = rules::check(zone, allotment);
        assert!(verdict.valid, "{:?}: {case}", verdict.violations);
        let [beyond, excess, _, small, meters] = Naive::of(zone, allotment).nearness();
        let counted = verdict.summary.nearness.unwrap();
        assert_eq!(counted.beyond_max_trip.unwrap_or(0), beyond, "{case}");
        assert_eq!(counted.over_max_per_center, excess, "{case}");
        assert_eq!(counted.small_batches, small, "{case}");
        assert_eq!(counted.weighted_meters, meters, "{case}");
    }
    let [.., meters] = Naive::of(zone, run.allotments.last()?).nearness();
    assert_eq!(run.progress.last()?.meters, Some(meters), "{case}");
    Some(run)
}

/// The last allotment and proof of the stage that seats by distance, where `start` has the cities.
fn seats_from(start: &Naive, case: &str) -> (Allotment, Proof) {
    let zone = start.zone;
    let (mut last, mut proof) = (start.allotment(), Proof::default());
    let mut listen = |event| match event {
        Event::Allotment(mut allotment) => {
            Finisher::new(zone).finish(&mut allotment);
            let seats = Naive::of(zone, &allotment);
            assert!(![1, 2, 3, 5].iter().any(|&it| seats.breaks(it)), "{case}");
            last = allotment;
        }
        Event::Progress(progress) => proof = progress.proof,
        Event::Failing(_) | Event::Certificate(_) => {}
    };
    let solved = nearest::solve(zone, no_hurry(), &mut listen, |_, listen| {
        let mut of_cities = Progress::default();
        of_cities.proof.optimal = true;
        listen(Event::Allotment(start.allotment()));
        listen(Event::Progress(of_cities));
        Ok(())
    });
    assert!(solved.is_ok(), "{case}");
    (last, proof)
}
