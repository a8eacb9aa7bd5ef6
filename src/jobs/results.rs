//! The results that were used last, kept unpacked, so that a lookup asks the store nothing.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tokio::sync::{OnceCell, Semaphore};
use tokio::time::Instant;

use super::store::Blob;
use super::{Error, Job, Jobs, Scope, blocking};
use crate::formats::{Outcome, packed};
use crate::rules::Summary;

const MOST_RESULTS: usize = 32;
/// A deletion on another replica is announced at once. This long covers an announcement that was lost.
const TRUSTED_FOR: Duration = Duration::from_secs(1);

/// A job that succeeded, with its result.
pub struct Finished {
    pub job: Job,
    pub summary: Summary,
    pub outcome: Outcome,
}

struct Entry {
    id: String,
    /// Requests that want the same result wait for one of them to load it.
    slot: Arc<OnceCell<Arc<Finished>>>,
    /// When the store last had the job.
    seen: Instant,
}

pub struct Cache {
    entries: Mutex<VecDeque<Entry>>,
    most_bytes: usize,
    /// Results on their way in are not yet counted, so only a few may be.
    loading: Semaphore,
}

impl Cache {
    pub fn new(most_bytes: usize) -> Self {
        Self { entries: Mutex::default(), most_bytes, loading: Semaphore::new(2) }
    }

    fn entries(&self) -> MutexGuard<'_, VecDeque<Entry>> {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn trusted(&self, job: &str) -> Option<Arc<Finished>> {
        let entries = self.entries();
        entries.iter().find(|entry| entry.id == job && entry.seen.elapsed() < TRUSTED_FOR)?.slot.get().cloned()
    }

    /// The slot of a job that the store has just shown. It is now the last to be dropped.
    fn slot(&self, job: &str) -> Arc<OnceCell<Arc<Finished>>> {
        let mut entries = self.entries();
        let known = entries.iter().position(|entry| entry.id == job).and_then(|place| entries.remove(place));
        let slot = known.map(|entry| entry.slot).unwrap_or_default();
        entries.push_front(Entry { id: job.to_owned(), slot: slot.clone(), seen: Instant::now() });
        slot
    }

    pub fn keep(&self, finished: Finished) {
        _ = self.slot(&finished.job.id).set(Arc::new(finished));
        self.trim();
    }

    /// Drops the results that were used longest ago, though never the last one.
    fn trim(&self) {
        let (mut entries, mut dropped) = (self.entries(), Vec::new());
        let bytes = |entry: &Entry| entry.slot.get().map_or(0, |finished| finished.outcome.bytes());
        while entries.len() > MOST_RESULTS
            || (entries.len() > 1 && entries.iter().map(bytes).sum::<usize>() > self.most_bytes)
        {
            dropped.extend(entries.pop_back());
        }
        // Freeing a large result takes a while, and lookups need not wait for it.
        drop(entries);
    }

    pub fn forget(&self, job: &str) {
        self.entries().retain(|entry| entry.id != job);
    }

    pub fn jobs(&self) -> Vec<String> {
        self.entries().iter().map(|entry| entry.id.clone()).collect()
    }
}

impl Jobs {
    pub async fn result(&self, id: &str, scope: &Scope) -> Result<Arc<Finished>, Error> {
        if let Some(finished) = self.cache.trusted(id).filter(|finished| scope.has(&finished.job.zone)) {
            return Ok(finished);
        }
        let job = self.job(id, scope).await?;
        let summary = job.summary.clone().ok_or(Error::NoResult(job.status))?;
        let load = || async {
            let _turn = self.cache.loading.acquire().await;
            let zone = self.store.blob(id, Blob::Zone).await?.ok_or(Error::NoJob)?;
            let allotment = self.store.blob(id, Blob::Allotment).await?.ok_or(Error::NoJob)?;
            blocking(move || {
                let outcome = Outcome::new(packed::unpack(&zone)?, packed::unpack(&allotment)?);
                Ok::<_, Error>(Arc::new(Finished { job, summary, outcome }))
            })
            .await
        };
        let finished = self.cache.slot(id).get_or_try_init(load).await?.clone();
        self.cache.trim();
        Ok(finished)
    }
}
