//! A job's life: the store, the pool of workers and their solver processes.

mod housekeeping;
mod job;
mod metrics;
pub mod process;
mod results;
mod scope;
mod store;
mod webhooks;
mod worker;

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tokio::sync::{Notify, broadcast};
use tokio::time::Instant;
use tokio_util::sync::CancellationToken;
use tokio_util::task::TaskTracker;

pub use self::job::{Job, Page, Progress, Status, ZoneEntry};
use self::metrics::Metrics;
use self::results::Cache;
pub use self::results::Finished;
pub use self::scope::Scope;
use self::store::{Blob, Inserted, NewJob, Store};
pub use self::store::{OpenError, is_postgres};
pub use self::webhooks::Webhook;
use crate::formats::{code, packed, sha256_hex};
use crate::zone::{Accepted, Zone};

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
    #[error("the idempotency key belongs to another request")]
    KeyTaken,
    #[error(transparent)]
    Store(#[from] sqlx::Error),
    #[error(transparent)]
    Unreadable(#[from] packed::Error),
}

/// Runs work that takes more than a moment off the threads that answer requests.
pub async fn blocking<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    joined(tokio::task::spawn_blocking(work)).await
}

async fn joined<T>(task: tokio::task::JoinHandle<T>) -> T {
    match task.await.map_err(tokio::task::JoinError::try_into_panic) {
        Ok(done) => done,
        Err(Ok(panic)) => std::panic::resume_unwind(panic),
        // The runtime is shutting down, and is about to drop this task too.
        Err(Err(_)) => std::future::pending().await,
    }
}

pub struct Settings {
    pub most_queued: u32,
    pub lease: Duration,
    /// How long a job is kept after its end.
    pub retention: Option<Duration>,
    pub solver_bytes: u64,
    /// For results in memory. A process that answers no lookups has none.
    pub cache_bytes: Option<usize>,
    pub webhooks: Vec<Webhook>,
}

pub struct Jobs {
    store: Store,
    settings: Settings,
    cache: Cache,
    pub metrics: Metrics,
    progress: Mutex<HashMap<String, Progress>>,
    arrivals: Notify,
    erasures: Notify,
    changes: broadcast::Sender<Arc<str>>,
    workers: TaskTracker,
    draining: CancellationToken,
    out_of_grace: CancellationToken,
    drained: CancellationToken,
}

/// Hears when one job changes.
pub struct Changes {
    job: String,
    receiver: broadcast::Receiver<Arc<str>>,
}

impl Changes {
    /// Returns true when the job may have changed, or false after `patience`.
    pub async fn next(&mut self, patience: Duration) -> bool {
        let heard = async { while self.receiver.recv().await.is_ok_and(|job| *job != self.job) {} };
        tokio::time::timeout(patience, heard).await.is_ok()
    }
}

impl Jobs {
    pub async fn open(database: &str, settings: Settings) -> Result<Arc<Self>, OpenError> {
        Ok(Arc::new(Self {
            store: Store::open(database, settings.lease, settings.webhooks.iter().map(Webhook::target).collect())
                .await?,
            cache: Cache::new(settings.cache_bytes.unwrap_or(0)),
            settings,
            metrics: Metrics::new(),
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

    pub fn start(self: &Arc<Self>, workers: usize) {
        housekeeping::start(self);
        self.settings
            .webhooks
            .iter()
            .for_each(|webhook| _ = tokio::spawn(webhooks::deliver(self.clone(), webhook.clone())));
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

    /// This process has just ended the job, or queued it again.
    fn changed(&self, job: &Job) {
        let (id, students) = (job.id.as_str(), job.summary.as_ref().map(|summary| summary.score.students));
        let optimal = job.summary.as_ref().map(|summary| summary.optimal);
        match &job.error {
            _ if job.status == Status::Queued => tracing::info!(job = id, "job queued again"),
            Some(failure) => tracing::warn!(job = id, code = code(&failure.code), "job failed"),
            None => tracing::info!(job = id, students, optimal, "job {}", code(&job.status)),
        }
        if job.status.has_ended() {
            self.metrics.ended(job)
        } else {
            self.arrivals.notify_one()
        }
        self.announce(id);
    }

    pub fn subscribe(&self, job: &str) -> Changes {
        Changes { job: job.to_owned(), receiver: self.changes.subscribe() }
    }

    pub async fn is_reachable(&self) -> Result<(), Error> {
        Ok(self.store.count(Status::Queued).await.map(drop)?)
    }

    /// Fails if a job would be refused now. A retry is never refused, since it makes no job.
    pub async fn has_room(&self, zone: &str, key: Option<&str>) -> Result<(), Error> {
        match (self.store.count(Status::Queued).await? < self.settings.most_queued.into(), key) {
            (true, _) => Ok(()),
            (false, Some(key)) if self.store.job_of_request(zone, key).await?.is_some() => Ok(()),
            (false, _) => Err(Error::QueueFull),
        }
    }

    /// The job is durable once this returns. With the `key` of an earlier request, it is that request's job.
    pub async fn submit(
        &self,
        zone: &str,
        parent: Option<&str>,
        key: Option<&str>,
        accepted: Accepted,
    ) -> Result<Job, Error> {
        let Accepted { zone: problem, warnings, tables } = accepted;
        // The problem is hashed and not the body, which a retry may pack or divide into parts in another way.
        let salt = key.map(|_| parent.unwrap_or_default().to_owned());
        let (packed_zone, hash) = blocking(move || {
            let packed = packed::pack(&problem)?;
            let hash = salt.map(|parent| sha256_hex(&[parent.as_bytes(), &packed]));
            Ok::<_, Error>((packed, hash))
        })
        .await?;
        let request = key.zip(hash.as_deref());
        let new = NewJob { zone, parent, warnings: &warnings, tables: &tables, packed_zone: &packed_zone, request };
        let job = match self.store.insert(new, self.settings.most_queued).await? {
            Inserted::New(job) | Inserted::Earlier(job) => job,
            Inserted::KeyTaken => return Err(Error::KeyTaken),
            Inserted::QueueFull => return Err(Error::QueueFull),
        };
        self.arrivals.notify_one();
        Ok(job)
    }

    /// A job, and its zone as it was accepted.
    pub async fn problem(&self, id: &str, scope: &Scope) -> Result<(Job, Zone), Error> {
        let job = self.job(id, scope).await?;
        let packed = self.store.blob(id, Blob::Zone).await?.ok_or(Error::NoJob)?;
        Ok((job, blocking(move || packed::unpack(&packed)).await?))
    }

    fn with_progress(&self, mut job: Job) -> Job {
        if job.status == Status::Running {
            job.progress = self.running().get(&job.id).copied().or(job.progress);
        }
        job
    }

    /// Outside `scope` there are no jobs.
    pub async fn job(&self, id: &str, scope: &Scope) -> Result<Job, Error> {
        Ok(self.with_progress(self.store.job(id).await?.filter(|job| scope.has(&job.zone)).ok_or(Error::NoJob)?))
    }

    /// The job as soon as it has ended, or as it is after `patience`.
    pub async fn wait(&self, id: &str, scope: &Scope, patience: Duration) -> Result<Job, Error> {
        let (mut changes, deadline) = (self.subscribe(id), Instant::now() + patience);
        loop {
            let job = self.job(id, scope).await?;
            if job.status.has_ended() || Instant::now() >= deadline || self.is_drained() {
                return Ok(job);
            }
            tokio::select! {
                _ = changes.next(POLL.min(deadline - Instant::now())) => {}
                () = self.drained.cancelled() => {}
            }
        }
    }

    pub async fn list(
        &self,
        scope: &Scope,
        status: Option<Status>,
        start: Option<&str>,
        limit: u32,
    ) -> Result<Page<Job>, Error> {
        let Page { items, next } = self.store.jobs(scope, status, start, limit).await?;
        Ok(Page { items: items.into_iter().map(|job| self.with_progress(job)).collect(), next })
    }

    pub async fn zones(&self, scope: &Scope, start: Option<&str>, limit: u32) -> Result<Page<ZoneEntry>, Error> {
        Ok(self.store.zones(scope, start, limit).await?)
    }

    pub async fn cancel(&self, id: &str, scope: &Scope) -> Result<Job, Error> {
        self.job(id, scope).await?;
        self.store.cancel(id).await?.iter().for_each(|job| self.changed(job));
        Some(self.job(id, scope).await?).filter(|job| job.status == Status::Cancelled).ok_or(Error::Ended)
    }

    /// Has the job end with its best allotment: at once if it has one, and otherwise with its first.
    pub async fn request_stop(&self, id: &str, scope: &Scope) -> Result<Job, Error> {
        self.job(id, scope).await?;
        self.store.request_stop(id).await?;
        self.announce(id);
        self.job(id, scope).await
    }

    pub async fn delete(&self, id: &str, scope: &Scope) -> Result<(), Error> {
        self.job(id, scope).await?;
        let deleted = self.store.delete(id).await?;
        self.cache.forget(id);
        self.announce(id);
        if self.store.is_shared() || !self.store.scrub().await.unwrap_or(false) {
            self.erasures.notify_one();
        }
        if deleted { Ok(()) } else { Err(Error::NoJob) }
    }

    /// With the queue as the store has it now.
    pub async fn metrics_text(&self) -> String {
        let (store, metrics) = (&self.store, &self.metrics);
        let queue = tokio::try_join!(store.count(Status::Queued), store.count(Status::Running), store.longest_wait());
        metrics.store_up.set(queue.is_ok().into());
        if let Ok((queued, running, longest_wait)) = queue {
            metrics.queued.set(queued as i64);
            metrics.running.set(running as i64);
            metrics.longest_wait.set(longest_wait);
        }
        metrics.text()
    }
}
