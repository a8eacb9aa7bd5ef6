//! Seats by distance.

mod exhaustive;
mod larger;
mod worked;

use crate::rules;
use crate::testing::{Naive, Run, solve};
use crate::zone::Zone;

/// Solves a zone, and has the checker pass every allotment with the figures that the oracle counts.
#[track_caller]
fn checked_run(zone: &Zone, case: &str) -> Option<Run> {
    let run = solve(zone).ok()?;
    for allotment in &run.allotments {
        let verdict = rules::check(zone, allotment);
        assert!(verdict.valid, "{:?}: {case}", verdict.violations);
        let [_, excess, _, small, meters] = Naive::of(zone, allotment).nearness();
        let counted = verdict.summary.nearness.unwrap();
        assert_eq!(counted.over_max_per_center, excess, "{case}");
        assert_eq!(counted.small_batches, small, "{case}");
        assert_eq!(counted.weighted_meters, meters, "{case}");
    }
    Some(run)
}
