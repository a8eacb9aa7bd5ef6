//! What the requests, the workers and the background tasks of one process share.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tokio::sync::Notify;
use tokio_util::sync::CancellationToken;
use tokio_util::task::TaskTracker;

use super::budget::Budget;
use super::cache::Cache;
use super::history::History;
use super::job::{Job, JobProgress, Status};
use super::metrics::Metrics;
use super::part_queue::PartQueue;
use super::recent::Recent;
use super::settings::JobSettings;
use super::solvers::Solvers;
use super::store::{OpenError, Preparation, Store};
use super::stored::Stored;
use super::subscription::{Announcer, Subscription};
use super::webhook::Webhook;
use crate::support::wording::code;
use crate::zone::Letterhead;

/// Notifications wake everyone at once; looking again this often covers one that was lost.
pub const POLL: Duration = Duration::from_secs(1);

/// The jobs of one store. The files beside this one add what can be done with them.
pub struct Jobs {
    pub(super) store: Store,
    pub(super) settings: JobSettings,
    pub(super) cache: Cache,
    pub(super) budget: Arc<Budget>,
    pub(super) solvers: Solvers,
    /// By zone.
    pub(super) histories: Recent<History>,
    /// By id, the jobs that lookups have asked for.
    pub(super) looked_up: Recent<(Job, Preparation)>,
    /// Of the jobs whose cards were asked for.
    pub(super) letterheads: Recent<Letterhead>,
    pub(super) wanted_parts: PartQueue,
    pub metrics: Metrics,
    live_progress: Mutex<HashMap<String, JobProgress>>,
    /// Wakes a worker.
    pub(super) arrivals: Notify,
    /// Wakes the task that scrubs the store.
    pub(super) erasures: Notify,
    pub(super) announcer: Announcer,
    pub(super) workers: TaskTracker,
    /// From here on, no job is started.
    pub(super) draining: CancellationToken,
    /// From here on, running jobs go back to the queue.
    pub(super) out_of_grace: CancellationToken,
    /// Every worker has ended, and the process is about to.
    pub(super) drained: CancellationToken,
}

impl Jobs {
    /// Opens the store. Nothing runs until [`Jobs::start`].
    pub async fn open(database: &str, settings: JobSettings) -> Result<Arc<Self>, OpenError> {
        let targets = settings.webhooks.iter().map(Webhook::target).collect();
        Ok(Arc::new(Self {
            store: Store::open(database, settings.lease, targets).await?,
            cache: Cache::new(settings.cache_bytes.unwrap_or(0)),
            budget: Budget::new(settings.memory_bytes),
            solvers: Solvers::default(),
            histories: Recent::new(),
            looked_up: Recent::new(),
            letterheads: Recent::new(),
            wanted_parts: PartQueue::new(),
            settings,
            metrics: Metrics::new(),
            live_progress: Mutex::default(),
            arrivals: Notify::new(),
            erasures: Notify::new(),
            announcer: Announcer::new(),
            workers: TaskTracker::new(),
            draining: CancellationToken::new(),
            out_of_grace: CancellationToken::new(),
            drained: CancellationToken::new(),
        }))
    }

    pub fn is_draining(&self) -> bool {
        self.draining.is_cancelled()
    }

    /// Whether no job will change any more in this process.
    pub fn is_drained(&self) -> bool {
        self.drained.is_cancelled()
    }

    pub fn subscribe(&self, id: &str) -> Subscription {
        self.announcer.subscribe(id)
    }

    /// That of each job that runs in this process, by id. It is ahead of the store's.
    pub(super) fn live_progress(&self) -> MutexGuard<'_, HashMap<String, JobProgress>> {
        let locked = self.live_progress.lock();
        locked.unwrap_or_else(PoisonError::into_inner)
    }

    /// This process has just ended the job, or queued it again.
    pub(super) fn announce_status(&self, job: &Job) {
        log_status(job);
        if job.status.has_ended() {
            self.metrics.job_ended(job);
        } else {
            self.arrivals.notify_one();
        }
        self.announcer.announce(&job.id);
    }
}

fn log_status(job: &Job) {
    let id = job.id.as_str();
    if job.status == Status::Queued {
        tracing::info!(job = id, "job queued again");
    } else if let Some(failure) = job.error.as_ref().and_then(Stored::read) {
        tracing::warn!(job = id, code = code(&failure.code), "job failed");
    } else {
        let summary = job.known_summary();
        let students = summary.as_ref().map(|summary| summary.score.students);
        let optimal = summary.as_ref().map(|summary| summary.optimal);
        tracing::info!(job = id, students, optimal, "job {}", code(&job.status));
    }
}
