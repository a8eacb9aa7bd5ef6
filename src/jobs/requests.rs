//! What a caller can ask of jobs. Each request for a job keeps to the caller's scope.

use std::time::Duration;

use tokio::time::Instant;

use super::error::JobError;
use super::job::{Job, Status, ZoneEntry};
use super::page::Page;
use super::scope::Scope;
use super::state::{Jobs, POLL};
use super::store::{Blob, Deletion, Scrub};
use super::stored::Stored;
use super::tasks::blocking;
use crate::formats::packed::unpack_notes;
use crate::zone::Notes;

impl Jobs {
    /// Outside `scope` there are no jobs.
    pub async fn job(&self, id: &str, scope: &Scope) -> Result<Job, JobError> {
        let mut job = self.stored_job(id, scope).await?;
        self.freshen_progress(&mut job);
        if job.status == Status::Succeeded {
            job.publication = self.history(&job.zone_name).await?.publication_of(&job);
        }
        Ok(job)
    }

    /// [`Jobs::job`], with only what its own row says.
    pub(super) async fn stored_job(&self, id: &str, scope: &Scope) -> Result<Job, JobError> {
        let job = self.store.job(id).await?;
        let job = job.filter(|job| scope.has(&job.zone_name));
        job.ok_or(JobError::NoJob)
    }

    /// The job as soon as it has ended, or as it is after `patience`.
    pub async fn wait(&self, id: &str, scope: &Scope, patience: Duration) -> Result<Job, JobError> {
        let mut subscription = self.subscribe(id);
        let deadline = Instant::now() + patience;
        loop {
            let job = self.job(id, scope).await?;
            let time_left = deadline.saturating_duration_since(Instant::now());
            if job.status.has_ended() || time_left.is_zero() || self.is_drained() {
                return Ok(job);
            }
            tokio::select! {
                _ = subscription.changes_within(time_left.min(POLL)) => {}
                () = self.drained.cancelled() => {}
            }
        }
    }

    /// Newest first, from the cursor `start`.
    pub async fn list(
        &self,
        scope: &Scope,
        status: Option<Status>,
        start: Option<&str>,
        limit: u32,
    ) -> Result<Page<Job>, JobError> {
        let mut page = self.store.jobs(scope, status, start, limit).await?;
        let histories = self.store.histories(&page.items).await?;
        for job in &mut page.items {
            self.freshen_progress(job);
            let history = histories.get(&job.zone_name);
            job.publication = history.and_then(|history| history.publication_of(job));
        }
        Ok(page)
    }

    /// The zone with the newest job first, from the cursor `start`.
    pub async fn zones(
        &self,
        scope: &Scope,
        start: Option<&str>,
        limit: u32,
    ) -> Result<Page<ZoneEntry>, JobError> {
        Ok(self.store.zones(scope, start, limit).await?)
    }

    pub async fn rename(
        &self,
        id: &str,
        scope: &Scope,
        name: Option<String>,
    ) -> Result<Job, JobError> {
        self.stored_job(id, scope).await?;
        self.store.rename(id, name).await?;
        self.job(id, scope).await
    }

    /// Ends the job with no result. To cancel it twice is no error.
    pub async fn cancel(&self, id: &str, scope: &Scope) -> Result<Job, JobError> {
        self.stored_job(id, scope).await?;
        if let Some(cancelled) = self.store.cancel(id).await? {
            self.announce_status(&cancelled);
        }
        let job = self.job(id, scope).await?;
        if job.status != Status::Cancelled {
            return Err(JobError::Ended);
        }
        Ok(job)
    }

    /// Has the job end with its best allotment: at once if it has one, or else with its first.
    pub async fn request_stop(&self, id: &str, scope: &Scope) -> Result<Job, JobError> {
        self.stored_job(id, scope).await?;
        self.store.request_stop(id).await?;
        self.announcer.announce(id);
        self.job(id, scope).await
    }

    /// Erases the job and its students, whether or not it has ended, unless it is in force.
    pub async fn delete(
        &self,
        id: &str,
        scope: &Scope,
        key_name: Option<&str>,
    ) -> Result<(), JobError> {
        self.stored_job(id, scope).await?;
        let deletion = self.store.delete(id, key_name).await?;
        if deletion == Deletion::InForce {
            return Err(JobError::InForce);
        }
        self.cache.forget(id);
        self.announcer.announce(id);
        // A vacuum of PostgreSQL takes too long for a request to wait for it.
        if self.store.is_shared() || !matches!(self.store.scrub().await, Ok(Scrub::Done)) {
            self.erasures.notify_one();
        }
        if deletion == Deletion::NoJob {
            return Err(JobError::NoJob);
        }
        Ok(())
    }

    /// Fails if the store does not answer, or takes no writes.
    pub async fn check_store(&self) -> Result<(), JobError> {
        Ok(self.store.check().await?)
    }

    /// With the queue as the store has it now.
    pub async fn metrics_text(&self) -> String {
        self.metrics.text(self.store.queue_state().await.ok())
    }

    pub(super) async fn blob(&self, id: &str, kind: Blob) -> Result<Vec<u8>, JobError> {
        self.store.blob(id, kind).await?.ok_or(JobError::NoJob)
    }

    /// To be read before the job's zone: were it deleted in between, it would seem to have none.
    pub(super) async fn notes(&self, id: &str) -> Result<Notes, JobError> {
        let Some(packed) = self.store.blob(id, Blob::Notes).await? else {
            return Ok(Notes::default());
        };
        Ok(blocking(move || unpack_notes(&packed)).await?)
    }

    fn freshen_progress(&self, job: &mut Job) {
        if job.status == Status::Running
            && let Some(progress) = self.live_progress().get(&job.id)
        {
            job.progress = Some(Stored::new(progress));
        }
    }
}
