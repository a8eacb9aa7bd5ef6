//! Every set of shifts that a student could sit in.

use std::collections::BTreeSet;

use crate::zone::SmallSet;

/// A student with more timetables than this has them left unlisted.
const MAX_TIMETABLES: usize = 64;
/// Some of a student's papers can have more timetables than all of them together.
const MAX_PARTIAL_TIMETABLES: usize = 1024;

/// `papers` has the shifts that each is held in. `None` where the timetables are too many.
pub fn timetables(papers: &[SmallSet]) -> Option<Vec<SmallSet>> {
    let mut partial = BTreeSet::from([SmallSet::EMPTY]);
    for paper in papers {
        let mut longer = BTreeSet::new();
        for timetable in partial {
            for shift in paper.minus(timetable).iter() {
                longer.insert(timetable.with(shift));
            }
        }
        if longer.len() > MAX_PARTIAL_TIMETABLES {
            return None;
        }
        partial = longer;
    }
    if papers.len() > 1 && partial.len() > MAX_TIMETABLES {
        return None;
    }
    Some(partial.into_iter().collect())
}
