//! The results that were used last, kept unpacked, so that a lookup asks the store nothing.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tokio::sync::{OnceCell, Semaphore};
use tokio::time::Instant;

use super::job::Job;
use crate::outcome::Outcome;
use crate::rules::Summary;

/// What even the smallest result counts for, which bounds their number.
const MIN_RESULT_BYTES: usize = 1 << 20;
/// A deletion on another replica is announced at once. This long covers a lost announcement.
pub const TRUSTED_FOR: Duration = Duration::from_secs(1);
/// Results on their way in are not yet counted, so only a few may be.
const MAX_LOADS: usize = 2;

/// A job that succeeded, with its result.
pub struct Finished {
    pub job: Job,
    pub summary: Summary,
    pub outcome: Outcome,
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

/// A result that may be dropped. The one that was used longest ago sorts first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Droppable {
    seen: Instant,
    bytes: usize,
    id: String,
}

pub struct Cache {
    results: Mutex<HashMap<String, CachedResult>>,
    max_bytes: usize,
    pub loads: Semaphore,
}

impl Cache {
    pub fn new(max_bytes: usize) -> Self {
        Self {
            results: Mutex::default(),
            max_bytes,
            loads: Semaphore::new(MAX_LOADS),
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

    pub fn keep(&self, finished: Finished) {
        let id = finished.job.id.clone();
        _ = self.cell(&id).set(Arc::new(finished));
        self.trim(&id);
    }

    /// Drops the results that were used longest ago, though never that of the job `newest`.
    pub fn trim(&self, newest: &str) {
        let mut results = self.results();
        let mut total_bytes = 0;
        let mut droppable = Vec::new();
        for (id, result) in results.iter() {
            let Some(bytes) = result.bytes() else {
                continue;
            };
            total_bytes += bytes;
            if id != newest {
                droppable.push(Droppable {
                    seen: result.seen,
                    bytes,
                    id: id.clone(),
                });
            }
        }
        droppable.sort_unstable();

        let mut dropped = Vec::new();
        for oldest in droppable {
            if total_bytes <= self.max_bytes {
                break;
            }
            total_bytes -= oldest.bytes;
            dropped.push(results.remove(&oldest.id));
        }
        // Freeing a large result takes a while, and lookups need not wait for it.
        drop(results);
        drop(dropped);
    }

    pub fn forget(&self, id: &str) {
        self.results().remove(id);
    }

    /// Those of the jobs whose results it holds or is loading.
    pub fn ids(&self) -> Vec<String> {
        self.results().keys().cloned().collect()
    }
}
