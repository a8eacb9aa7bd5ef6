//! The results that were used last, kept unpacked.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tokio::sync::OnceCell;

use crate::formats::Outcome;

const MOST_BYTES: usize = 512 << 20;
const MOST_RESULTS: usize = 32;

/// Requests that want the same result wait for one of them to load it.
pub type Slot = Arc<OnceCell<Arc<Outcome>>>;

#[derive(Default)]
pub struct Cache(Mutex<VecDeque<(String, Slot)>>);

impl Cache {
    fn slots(&self) -> MutexGuard<'_, VecDeque<(String, Slot)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The job's slot, which is now the last to be dropped.
    pub fn slot(&self, job: &str) -> Slot {
        let mut slots = self.slots();
        let known = slots.iter().position(|(id, _)| id == job).and_then(|place| slots.remove(place));
        let (id, slot) = known.unwrap_or_else(|| (job.to_owned(), Slot::default()));
        slots.push_front((id, slot.clone()));
        slot
    }

    /// Drops the results that were used longest ago, though never the last one.
    pub fn trim(&self) {
        let mut slots = self.slots();
        let bytes = |(_, slot): &(String, Slot)| slot.get().map_or(0, |outcome| outcome.zone.students.bytes());
        while slots.len() > MOST_RESULTS || (slots.len() > 1 && slots.iter().map(bytes).sum::<usize>() > MOST_BYTES) {
            slots.pop_back();
        }
    }

    pub fn forget(&self, job: &str) {
        self.slots().retain(|(id, _)| id != job);
    }
}
