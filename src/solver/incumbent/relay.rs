//! Turns the search's schedules into allotments, on a thread of its own.

use std::sync::Arc;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use crate::solver::progress::{Event, Progress, after_share};
use crate::solver::schedule::Schedule;
use crate::zone::certificate::Certificate;
use crate::zone::{Allotment, Failure, Zone};

/// About what seating and finishing a student takes, where they get a seat number.
const PATIENCE_PER_STUDENT: Duration = Duration::from_nanos(400);
/// No schedule waits for more than this share of the time that is left.
const MAX_WAITING_SHARE: f64 = 0.05;

/// An [`Event`] before its students are seated.
pub enum Update {
    Schedule(Arc<Schedule>),
    Progress(Progress),
    Failing(Failure),
    Certificate(Certificate),
}

/// Runs until the search ends, and skips the updates that are outdated before their turn.
///
/// Where seats are numbered, a schedule waits about as long as its seating would take. The next is
/// often that near, and would otherwise wait for this one to be seated in vain.
pub fn run(
    zone: &Zone,
    deadline: Instant,
    inbox: Receiver<Update>,
    seat: impl Fn(&Schedule) -> Allotment,
    listen: &mut impl FnMut(Event),
) {
    let mut patience = Duration::ZERO;
    if zone.has_sittings() {
        patience = PATIENCE_PER_STUDENT * zone.students.len() as u32;
    }
    while let Ok(first) = inbox.recv() {
        let wait_until = after_share(MAX_WAITING_SHARE, deadline).min(Instant::now() + patience);
        let mut schedule = None;
        let mut progress = None;
        let mut next = Some(first);
        while let Some(update) = next {
            match update {
                Update::Schedule(newer) => {
                    schedule = Some(newer);
                    // What came before it speaks of an older schedule.
                    progress = None;
                }
                Update::Progress(newer) => progress = Some(newer),
                Update::Failing(failure) => listen(Event::Failing(failure)),
                Update::Certificate(certificate) => listen(Event::Certificate(certificate)),
            }
            next = match schedule {
                Some(_) => inbox
                    .recv_timeout(wait_until.saturating_duration_since(Instant::now()))
                    .ok(),
                None => inbox.try_recv().ok(),
            };
        }
        if let Some(schedule) = schedule {
            listen(Event::Allotment(seat(&schedule)));
        }
        if let Some(progress) = progress {
            listen(Event::Progress(progress));
        }
    }
}
