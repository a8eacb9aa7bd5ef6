//! A job's life: the store, the pool of workers and their solver processes.

mod cache;
mod job;
pub mod process;
mod store;
mod worker;

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tokio::sync::{Notify, broadcast};
use tokio::time::Instant;
use tokio_util::sync::CancellationToken;
use tokio_util::task::TaskTracker;

use self::cache::Cache;
pub use self::job::{Job, Page, Progress, Status, ZoneEntry};
pub use self::store::OpenError;
use self::store::{Blob, NewJob, Store};
use crate::formats::{Outcome, packed};
use crate::rules::Summary;
use crate::zone::Accepted;

/// Notifications wake everyone at once; looking again this often covers one that was lost.
const POLL: Duration = Duration::from_secs(1);

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("there is no such job")]
    NoJob,
    #[error("the job has no result")]
    NoResult(Status),
    #[error("the job has already ended")]
    Ended,
    #[error("the queue is full")]
    QueueFull,
    #[error(transparent)]
    Store(#[from] sqlx::Error),
    #[error(transparent)]
    Unreadable(#[from] packed::Error),
}

/// Runs work that takes more than a moment off the threads that answer requests.
pub async fn blocking<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    match tokio::task::spawn_blocking(work).await.map_err(tokio::task::JoinError::try_into_panic) {
        Ok(done) => done,
        Err(Ok(panic)) => std::panic::resume_unwind(panic),
        // The runtime is shutting down, and is about to drop this task too.
        Err(Err(_)) => std::future::pending().await,
    }
}

pub struct Jobs {
    store: Store,
    most_queued: u32,
    cache: Cache,
    progress: Mutex<HashMap<String, Progress>>,
    arrivals: Notify,
    erasures: Notify,
    changes: broadcast::Sender<Arc<str>>,
    workers: TaskTracker,
    draining: CancellationToken,
    out_of_grace: CancellationToken,
    drained: CancellationToken,
}

/// Hears when one job changes its status.
pub struct Changes {
    job: String,
    receiver: broadcast::Receiver<Arc<str>>,
}

impl Changes {
    /// Returns when the job may have changed, and after `patience` at the latest.
    pub async fn next(&mut self, patience: Duration) {
        let heard = async { while self.receiver.recv().await.is_ok_and(|job| *job != self.job) {} };
        _ = tokio::time::timeout(patience, heard).await;
    }
}

impl Jobs {
    pub async fn open(database: &str, most_queued: u32) -> Result<Arc<Self>, OpenError> {
        Ok(Arc::new(Self {
            store: Store::open(database).await?,
            most_queued,
            cache: Cache::default(),
            progress: Mutex::default(),
            arrivals: Notify::new(),
            erasures: Notify::new(),
            changes: broadcast::Sender::new(1024),
            workers: TaskTracker::new(),
            draining: CancellationToken::new(),
            out_of_grace: CancellationToken::new(),
            drained: CancellationToken::new(),
        }))
    }

    pub fn start_workers(self: &Arc<Self>, workers: usize) {
        tokio::spawn(self.clone().finish_erasures());
        (0..workers).for_each(|_| _ = self.workers.spawn(worker::work(self.clone())));
    }

    /// Starts no more jobs, and gives the running ones `grace` to finish. The rest go back to the queue.
    pub async fn drain(&self, grace: impl Future<Output = ()>) {
        self.draining.cancel();
        self.workers.close();
        tokio::select! {
            () = self.workers.wait() => {}
            () = grace => self.out_of_grace.cancel(),
        }
        self.workers.wait().await;
        self.drained.cancel();
    }

    pub async fn close(&self) {
        self.store.close().await;
    }

    pub fn is_draining(&self) -> bool {
        self.draining.is_cancelled()
    }

    /// Whether no job will change any more in this process.
    pub fn is_drained(&self) -> bool {
        self.drained.is_cancelled()
    }

    fn running(&self) -> MutexGuard<'_, HashMap<String, Progress>> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn announce(&self, job: &str) {
        _ = self.changes.send(job.into());
    }

    pub fn subscribe(&self, job: &str) -> Changes {
        Changes { job: job.to_owned(), receiver: self.changes.subscribe() }
    }

    /// Whether a job would be accepted now. Also shows that the store is reachable.
    pub async fn has_room(&self) -> Result<bool, Error> {
        Ok(self.store.queued().await? < self.most_queued.into())
    }

    /// The job is durable once this returns.
    pub async fn submit(&self, zone: &str, parent: Option<&str>, accepted: Accepted) -> Result<Job, Error> {
        let Accepted { zone: problem, warnings, tables } = accepted;
        let packed_zone = blocking(move || packed::pack(&problem)).await?;
        let new = NewJob { zone, parent, warnings: &warnings, tables: &tables, packed_zone: &packed_zone };
        let job = self.store.insert(new, self.most_queued).await?.ok_or(Error::QueueFull)?;
        self.arrivals.notify_one();
        Ok(job)
    }

    fn with_progress(&self, mut job: Job) -> Job {
        if job.status == Status::Running {
            job.progress = self.running().get(&job.id).copied().or(job.progress);
        }
        job
    }

    pub async fn job(&self, id: &str) -> Result<Job, Error> {
        Ok(self.with_progress(self.store.job(id).await?.ok_or(Error::NoJob)?))
    }

    /// The job as soon as it has ended, or as it is after `patience`.
    pub async fn wait(&self, id: &str, patience: Duration) -> Result<Job, Error> {
        let (mut changes, deadline) = (self.subscribe(id), Instant::now() + patience);
        loop {
            let job = self.job(id).await?;
            if job.status.has_ended() || Instant::now() >= deadline || self.is_drained() {
                return Ok(job);
            }
            tokio::select! {
                () = changes.next(POLL.min(deadline - Instant::now())) => {}
                () = self.drained.cancelled() => {}
            }
        }
    }

    pub async fn list(
        &self,
        zone: Option<&str>,
        status: Option<Status>,
        start: Option<u64>,
        limit: u32,
    ) -> Result<Page<Job>, Error> {
        let Page { items, next } = self.store.jobs(zone, status, start, limit).await?;
        Ok(Page { items: items.into_iter().map(|job| self.with_progress(job)).collect(), next })
    }

    pub async fn zones(&self, start: Option<u64>, limit: u32) -> Result<Page<ZoneEntry>, Error> {
        Ok(self.store.zones(start, limit).await?)
    }

    pub async fn cancel(&self, id: &str) -> Result<Job, Error> {
        self.store.cancel(id).await?;
        self.announce(id);
        Some(self.job(id).await?).filter(|job| job.status == Status::Cancelled).ok_or(Error::Ended)
    }

    /// Has the job end with its best allotment: at once if it has one, and otherwise with its first.
    pub async fn request_stop(&self, id: &str) -> Result<Job, Error> {
        self.store.request_stop(id).await?;
        self.announce(id);
        self.job(id).await
    }

    pub async fn delete(&self, id: &str) -> Result<(), Error> {
        let deleted = self.store.delete(id).await?;
        self.cache.forget(id);
        self.announce(id);
        if deleted && !self.store.empty_log().await.unwrap_or(false) {
            self.erasures.notify_one();
        }
        if deleted { Ok(()) } else { Err(Error::NoJob) }
    }

    /// Empties the store's log of deleted students where that could not be done at once, or before a crash.
    async fn finish_erasures(self: Arc<Self>) {
        loop {
            while !self.store.empty_log().await.unwrap_or(false) {
                tokio::time::sleep(POLL).await;
            }
            self.erasures.notified().await;
        }
    }

    /// A job that succeeded, with its result.
    pub async fn result(&self, id: &str) -> Result<(Job, Summary, Arc<Outcome>), Error> {
        let job = self.job(id).await?;
        let summary = job.summary.clone().ok_or(Error::NoResult(job.status))?;
        let load = || async {
            let zone = self.store.blob(id, Blob::Zone).await?.ok_or(Error::NoJob)?;
            let allotment = self.store.blob(id, Blob::Allotment).await?.ok_or(Error::NoJob)?;
            blocking(move || {
                Ok::<_, Error>(Arc::new(Outcome::new(packed::unpack(&zone)?, packed::unpack(&allotment)?)))
            })
            .await
        };
        let outcome = self.cache.slot(id).get_or_try_init(load).await?.clone();
        self.cache.trim();
        Ok((job, summary, outcome))
    }
}
