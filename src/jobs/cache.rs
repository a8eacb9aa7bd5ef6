//! The results that were used last, kept unpacked, so that a lookup asks the store nothing.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tokio::sync::{OnceCell, Semaphore};
use tokio::time::Instant;

use super::budget::Reservation;
use super::job::Job;
use crate::outcome::Outcome;
use crate::rules::Summary;

/// What even the smallest result counts for, which bounds their number.
const MIN_RESULT_BYTES: usize = 1 << 20;
/// A deletion on another replica is announced at once. This long covers a lost announcement.
pub const TRUSTED_FOR: Duration = Duration::from_secs(1);
/// Each load keeps a core busy, and counts against the cache's size only once it has ended.
const MAX_LOADS: usize = 2;

/// A job that succeeded, with its result.
pub struct Finished {
    pub job: Job,
    pub summary: Summary,
    pub outcome: Outcome,
    _memory: Reservation,
}

impl Finished {
    /// `memory` is that of the work which made it.
    pub fn new(job: Job, summary: Summary, outcome: Outcome, memory: Reservation) -> Self {
        Self {
            _memory: memory.into_result(outcome.bytes()),
            job,
            summary,
            outcome,
        }
    }
}

/// Requests that want the same result wait for one of them to load it.
pub type ResultCell = Arc<OnceCell<Arc<Finished>>>;

struct CachedResult {
    cell: ResultCell,
    /// When the store last had the job, which is within [`TRUSTED_FOR`] of its last use.
    seen: Instant,
}

impl CachedResult {
    /// `None` until it is loaded.
    fn bytes(&self) -> Option<usize> {
        let finished = self.cell.get()?;
        Some(finished.outcome.bytes().max(MIN_RESULT_BYTES))
    }
}

pub struct Cache {
    results: Mutex<HashMap<String, CachedResult>>,
    max_bytes: usize,
    pub loads: Semaphore,
    /// For the one load at a time that no request waits for.
    pub early_load: Semaphore,
}

impl Cache {
    pub fn new(max_bytes: usize) -> Self {
        Self {
            results: Mutex::default(),
            max_bytes,
            loads: Semaphore::new(MAX_LOADS),
            early_load: Semaphore::new(1),
        }
    }

    fn results(&self) -> MutexGuard<'_, HashMap<String, CachedResult>> {
        self.results.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The result, if it can be given out without asking the store whether its job is still there.
    pub fn trusted(&self, id: &str) -> Option<Arc<Finished>> {
        let results = self.results();
        let result = results.get(id)?;
        if result.seen.elapsed() >= TRUSTED_FOR {
            return None;
        }
        result.cell.get().cloned()
    }

    /// The cell of a job that the store has just shown.
    pub fn cell(&self, id: &str) -> ResultCell {
        let mut results = self.results();
        let seen = Instant::now();
        let empty = || CachedResult {
            cell: ResultCell::default(),
            seen,
        };
        let result = results.entry(id.to_owned()).or_insert_with(empty);
        result.seen = seen;
        result.cell.clone()
    }

    /// Drops the results that were used longest ago, though never that of the job `newest`.
    pub fn trim(&self, newest: &str) {
        while self.bytes() > self.max_bytes && self.drop_oldest_but(newest) {}
    }

    fn bytes(&self) -> usize {
        self.results()
            .values()
            .filter_map(CachedResult::bytes)
            .sum()
    }

    /// What could be added without dropping anything.
    pub fn spare(&self) -> usize {
        self.max_bytes.saturating_sub(self.bytes())
    }

    /// Whether there was a result to drop.
    pub fn drop_oldest(&self) -> bool {
        self.drop_oldest_but("")
    }

    fn drop_oldest_but(&self, spared: &str) -> bool {
        let mut results = self.results();
        let droppable = (results.iter()).filter(|(id, it)| it.cell.initialized() && *id != spared);
        let Some((id, _)) = droppable.min_by_key(|(_, result)| result.seen) else {
            return false;
        };
        let id = id.clone();
        let dropped = results.remove(&id);
        // Freeing a large result takes a while, and lookups need not wait for it.
        drop(results);
        drop(dropped);
        true
    }

    /// Whether it holds the job's result, or is loading it.
    pub fn has(&self, id: &str) -> bool {
        self.results().contains_key(id)
    }

    /// The result, if it is loaded, whether or not its job is still there.
    pub fn loaded(&self, id: &str) -> Option<Arc<Finished>> {
        self.results().get(id)?.cell.get().cloned()
    }

    pub fn forget(&self, id: &str) {
        self.results().remove(id);
    }

    /// Those of the jobs whose results it holds or is loading.
    pub fn ids(&self) -> Vec<String> {
        self.results().keys().cloned().collect()
    }
}
