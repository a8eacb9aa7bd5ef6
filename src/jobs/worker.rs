//! One place in the pool: claims a job, watches its solver, and records how it ended.

use std::sync::Arc;
use std::time::Duration;

use tokio::time::{Instant, sleep, timeout};
use tokio_util::sync::CancellationToken;

use super::budget::Reservation;
use super::error::JobError;
use super::job::{Job, JobProgress};
use super::memory::SolverWatch;
use super::solver_process::{MemoryLimit, Solved, supervise};
use super::solvers::Usage;
use super::state::{Jobs, POLL};
use super::store::{AttemptEnd, Blob, Lease, Renewal, is_passing};
use super::tasks::blocking;
use crate::formats::audit::Particulars;
use crate::formats::packed::unpack_zone;
use crate::outcome::Outcome;
use crate::zone::{Failure, FailureCode, WarningCode};

/// Progress reaches the store, and with it the other replicas, at most this often.
const PROGRESS_PAUSE: Duration = Duration::from_millis(250);
/// So that a lease outlasts a few renewals that fail.
const RENEWALS_IN_A_LEASE: u32 = 4;
/// A renewal also finds a cancellation or a stop whose announcement was lost.
const MAX_RENEWAL_PAUSE: Duration = Duration::from_secs(2);
/// How much later than its solver this process may learn of a signal that both were sent.
const SIGNAL_DELAY: Duration = Duration::from_millis(100);
/// How often a store that works may refuse a job's end.
const MAX_REFUSALS: u32 = 5;

/// Runs one job after another, until the process drains.
pub async fn work(jobs: Arc<Jobs>) {
    while !jobs.is_draining() {
        match claim(&jobs).await {
            Ok(Some(lease)) => run_job(jobs.clone(), lease).await,
            Ok(None) => idle(&jobs).await,
            Err(error) => {
                tracing::error!(%error, "no job could be claimed");
                idle(&jobs).await;
            }
        }
    }
}

async fn claim(jobs: &Jobs) -> sqlx::Result<Option<Lease>> {
    let _alone = jobs.solvers.claiming.lock().await;
    if jobs.is_draining() {
        return Ok(None);
    }
    let claimed = jobs.store.claim(jobs.room_for_a_job()).await?;
    if let Some(lease) = &claimed {
        let usage = Usage::before_measuring(lease.sizes.to_solve());
        jobs.solvers.note(lease, usage);
    }
    Ok(claimed)
}

async fn idle(jobs: &Jobs) {
    tokio::select! {
        _ = timeout(POLL, jobs.arrivals.notified()) => {}
        () = jobs.draining.cancelled() => {}
    }
}

async fn run_job(jobs: Arc<Jobs>, lease: Lease) {
    // More may be waiting, and one notice wakes only one worker.
    jobs.arrivals.notify_one();
    let attempt = Arc::new(Attempt {
        jobs,
        lease,
        stop: CancellationToken::new(),
    });
    // A task of its own, so that even a panic costs one job and not the worker.
    if tokio::spawn(attempt.clone().run()).await.is_err() {
        let message = "allot failed on this job. Please report this.";
        let failure = Failure::new(FailureCode::SolverCrashed, message);
        attempt.end(&AttemptEnd::Failed(&failure)).await;
    }
    attempt.jobs.live_progress().remove(attempt.id());
    attempt.jobs.solvers.forget(&attempt.lease);
}

/// One worker's try at one job.
struct Attempt {
    jobs: Arc<Jobs>,
    lease: Lease,
    /// Asks the solver for its best allotment so far.
    stop: CancellationToken,
}

/// What became of writing an attempt's end.
enum EndWrite {
    Stored(Box<Job>),
    /// The job is another's, or this process is ending.
    Dropped,
    /// The store works, and will not take this.
    Refused,
}

/// Why an attempt has no allotment.
enum Setback {
    Loading(JobError),
    Solving(Failure),
}

impl Attempt {
    fn id(&self) -> &str {
        &self.lease.job.id
    }

    async fn run(self: Arc<Self>) {
        self.announce_start();
        let mut memory = self.jobs.reservation();
        let solved = tokio::select! {
            solved = self.solve(&mut memory) => solved,
            () = self.hold_lease() => {
                tracing::info!(job = self.id(), "job cancelled, or given to another worker");
                return;
            }
            () = self.jobs.out_of_grace.cancelled() => {
                return self.end(&AttemptEnd::Released).await;
            }
        };
        // A service manager may signal the whole group at shutdown. The solver is not to blame.
        if has_crashed(&solved) && self.is_shutting_down().await {
            return self.end(&AttemptEnd::Released).await;
        }
        match solved {
            Ok(solved) => self.succeed(solved, memory).await,
            Err(Setback::Solving(failure)) => self.end(&AttemptEnd::Failed(&failure)).await,
            Err(Setback::Loading(error)) => self.end_unloaded(error).await,
        }
    }

    fn announce_start(&self) {
        let Lease { job, attempt, .. } = &self.lease;
        tracing::info!(job = job.id, zone = job.zone_name, attempt, "job started");
        self.jobs.metrics.job_started(job);
        self.jobs.announcer.announce(&job.id);
    }

    async fn solve(&self, memory: &mut Reservation) -> Result<Solved, Setback> {
        let expected = self.lease.sizes.to_solve();
        let reserved = self.jobs.reserve_patiently(memory, expected).await;
        reserved.map_err(Setback::Loading)?;
        let packed = self.jobs.blob(self.id(), Blob::Zone).await;
        let packed = packed.map_err(Setback::Loading)?;
        let (zone, packed) = blocking(move || (unpack_zone(&packed), packed)).await;
        let zone = zone.map_err(|error| Setback::Loading(error.into()))?;

        let mut watch = SolverWatch::new(&self.jobs, memory, &self.lease);
        let limit = Some(MemoryLimit {
            max_bytes: self.jobs.settings.solver_bytes,
            allows: &mut |process| watch.allows(process),
        });
        let report = |progress| {
            let mut live = self.jobs.live_progress();
            live.insert(self.id().to_owned(), JobProgress::from(progress));
        };
        let solved = supervise(zone, packed, limit, &self.stop, report).await;
        solved.map_err(Setback::Solving)
    }

    /// Renews the lease, publishes progress and passes on a request to stop, until the lease is
    /// lost. While the store is out of reach the solver goes on: the job may well still be ours
    /// when it is back.
    async fn hold_lease(&self) {
        let jobs = &self.jobs;
        let renewal_pause = MAX_RENEWAL_PAUSE.min(jobs.settings.lease / RENEWALS_IN_A_LEASE);
        let mut subscription = jobs.subscribe(self.id());
        let mut published = None;
        let mut renewed = Instant::now();
        if self.lease.is_stop_requested {
            self.stop.cancel();
        }
        loop {
            let has_changed = subscription.changes_within(PROGRESS_PAUSE).await;
            let progress = jobs.live_progress().get(self.id()).copied();
            let has_news = progress != published && renewed.elapsed() >= PROGRESS_PAUSE;
            if !has_changed && !has_news && renewed.elapsed() < renewal_pause {
                continue;
            }
            if has_news {
                published = progress;
                jobs.announcer.announce(self.id());
            }
            match jobs.store.renew(&self.lease, published).await {
                Ok(Renewal::Renewed) => {}
                Ok(Renewal::StopRequested) => self.stop.cancel(),
                Ok(Renewal::Lost) => return,
                Err(error) => {
                    tracing::warn!(job = self.id(), %error, "the lease could not be renewed");
                }
            }
            renewed = Instant::now();
        }
    }

    async fn is_shutting_down(&self) -> bool {
        let draining = self.jobs.draining.cancelled();
        timeout(SIGNAL_DELAY, draining).await.is_ok()
    }

    async fn succeed(&self, solved: Solved, memory: Reservation) {
        let (particulars, solved) = blocking(move || (news_of(&solved.outcome), solved)).await;
        let end = AttemptEnd::Succeeded {
            summary: &solved.summary,
            warnings: &solved.warnings,
            packed_allotment: &solved.packed_allotment,
            certificate: solved.certificate.as_deref(),
            particulars: &particulars,
        };
        let job = match self.store_end(&end).await {
            EndWrite::Stored(job) => *job,
            EndWrite::Dropped => return,
            EndWrite::Refused => return self.end_as_not_stored().await,
        };
        let keeping = self
            .jobs
            .keep_result(&job, solved.summary, solved.outcome, memory);
        keeping.await;
        self.jobs.announce_status(&job);
    }

    /// A zone that cannot be unpacked never will be. One that could not be fetched may yet be.
    async fn end_unloaded(&self, error: JobError) {
        if matches!(error, JobError::Newer | JobError::Damaged(_)) {
            let message = format!("The stored zone cannot be read: {error}. Post it again.");
            let failure = Failure::new(FailureCode::SolverCrashed, message);
            self.end(&AttemptEnd::Failed(&failure)).await;
        } else {
            tracing::error!(job = self.id(), %error, "the zone could not be loaded");
            sleep(POLL).await;
            self.end(&AttemptEnd::Released).await;
        }
    }

    async fn end(&self, end: &AttemptEnd<'_>) {
        match self.store_end(end).await {
            EndWrite::Stored(job) => self.jobs.announce_status(&job),
            EndWrite::Dropped => {}
            EndWrite::Refused => self.end_as_not_stored().await,
        }
    }

    /// If the store refuses even this, the lease runs out and the job begins again.
    async fn end_as_not_stored(&self) {
        let message = "The job ended, but the store refused to take its result. The server's log \
                       says why. Mend that, and rerun the job.";
        let failure = Failure::new(FailureCode::NotStored, message);
        if let EndWrite::Stored(job) = self.store_end(&AttemptEnd::Failed(&failure)).await {
            self.jobs.announce_status(&job);
        }
    }

    /// Keeps trying while the store is away, full or locked: a result must not be lost to that.
    async fn store_end(&self, end: &AttemptEnd<'_>) -> EndWrite {
        let job = self.id();
        let mut refusals = 0;
        while refusals < MAX_REFUSALS {
            let error = match self.jobs.store.end(&self.lease, end).await {
                Ok(Some(stored)) => return EndWrite::Stored(stored.into()),
                Ok(None) => {
                    tracing::info!(
                        job,
                        "the job is no longer this worker's; its end is dropped"
                    );
                    return EndWrite::Dropped;
                }
                Err(error) => error,
            };
            tracing::error!(job, %error, "the job's end could not be stored");
            // This also keeps the lease.
            let takes_other_writes = self.jobs.store.renew(&self.lease, None).await.is_ok();
            if takes_other_writes && !is_passing(&error) {
                refusals += 1;
            }
            tokio::select! {
                () = sleep(POLL) => {}
                () = self.jobs.out_of_grace.cancelled() => return EndWrite::Dropped,
            }
        }
        EndWrite::Refused
    }
}

fn has_crashed(solved: &Result<Solved, Setback>) -> bool {
    match solved {
        Ok(solved) => {
            let mut warnings = solved.warnings.iter();
            warnings.any(|warning| warning.code == WarningCode::SolverCrashed)
        }
        Err(Setback::Solving(failure)) => failure.code == FailureCode::SolverCrashed,
        Err(Setback::Loading(_)) => false,
    }
}

/// What the log did not know when the job was posted.
fn news_of(outcome: &Outcome) -> Particulars {
    // Students who were released from their cities are no longer held in the problem.
    if !outcome.allotment.released.is_empty() {
        return Particulars::of_outcome(outcome);
    }
    Particulars {
        result_hash: Some(outcome.result_hash()),
        ..Particulars::default()
    }
}
