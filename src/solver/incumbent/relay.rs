//! Turns the search's schedules into allotments, on a thread of its own.

use std::sync::Arc;
use std::sync::mpsc::Receiver;

use crate::solver::progress::{Event, Progress};
use crate::solver::schedule::Schedule;
use crate::zone::{Allotment, Failure};

/// An [`Event`] before its students are seated.
pub enum Update {
    Schedule(Arc<Schedule>),
    Progress(Progress),
    Failing(Failure),
}

/// Runs until the search ends, and skips the updates that are outdated before their turn.
pub fn run(
    inbox: Receiver<Update>,
    seat: impl Fn(&Schedule) -> Allotment,
    listen: &mut impl FnMut(Event),
) {
    while let Ok(first) = inbox.recv() {
        let mut schedule = None;
        let mut progress = None;
        for update in std::iter::once(first).chain(inbox.try_iter()) {
            match update {
                Update::Schedule(newer) => {
                    schedule = Some(newer);
                    // What came before it speaks of an older schedule.
                    progress = None;
                }
                Update::Progress(newer) => progress = Some(newer),
                Update::Failing(failure) => listen(Event::Failing(failure)),
            }
        }
        if let Some(schedule) = schedule {
            listen(Event::Allotment(seat(&schedule)));
        }
        if let Some(progress) = progress {
            listen(Event::Progress(progress));
        }
    }
}
