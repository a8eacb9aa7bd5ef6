//! A job's result, from the cache or else from the store.

use std::sync::Arc;

use tokio::time::Instant;

use super::budget::Reservation;
use super::cache::{Finished, ResultCell};
use super::error::JobError;
use super::job::Job;
use super::memory::PATIENCE;
use super::scope::Scope;
use super::state::Jobs;
use super::store::Blob;
use super::tasks::{blocking, joined};
use crate::formats::packed::{unpack_allotment, unpack_zone};
use crate::outcome::Outcome;
use crate::rules::Summary;
use crate::zone::Zone;

impl Jobs {
    /// Fails unless the job has succeeded.
    pub async fn result(
        self: &Arc<Self>,
        id: &str,
        scope: &Scope,
    ) -> Result<Arc<Finished>, JobError> {
        if let Some(finished) = self.cache.trusted(id)
            && scope.has(&finished.job.zone_name)
        {
            return Ok(finished);
        }
        let job = self.stored_job(id, scope).await?;
        if job.summary.is_none() {
            return Err(JobError::NoResult(job.status));
        }
        let cell = self.cache.cell(id);
        if let Some(finished) = cell.get() {
            return Ok(finished.clone());
        }
        // A task of its own, or clients that give up before a load ends would never let one end.
        joined(tokio::spawn(self.clone().fill(cell, job))).await
    }

    async fn fill(self: Arc<Self>, cell: ResultCell, job: Job) -> Result<Arc<Finished>, JobError> {
        let id = job.id.clone();
        // Readers of one job try in turn, and the time behind the others counts as waiting.
        let deadline = Instant::now() + PATIENCE;
        let loaded = cell.get_or_try_init(|| self.load(job, deadline)).await;
        match loaded {
            Ok(_) => self.note_cached(&id),
            Err(_) => self.cache.forget(&id),
        }
        loaded.cloned()
    }

    fn note_cached(&self, id: &str) {
        self.cache.trim(id);
        // Only now can it be dropped for work that waits.
        self.budget.wake_waiters();
    }

    /// `deadline` ends the wait for memory.
    async fn load(&self, job: Job, deadline: Instant) -> Result<Arc<Finished>, JobError> {
        let summary = job.known_summary().ok_or(JobError::Newer)?;
        let mut memory = self.reservation();
        let bytes = self.packed_sizes(&job.id).await?.to_load();
        self.reserve_until(deadline, &mut memory, bytes).await?;
        // After the memory, or loads that wait for it would shut out those that need little.
        let _turn = self.cache.loads.acquire().await;
        let zone = self.stored_zone(&job.id).await?;
        let packed_allotment = self.blob(&job.id, Blob::Allotment).await?;
        let outcome = blocking(move || indexed(zone, &packed_allotment)).await?;
        Ok(Arc::new(Finished::new(job, summary, outcome, memory)))
    }

    /// With its notes. The caller has reserved the memory.
    pub(super) async fn stored_zone(&self, id: &str) -> Result<Zone, JobError> {
        let notes = self.notes(id).await?;
        let packed = self.blob(id, Blob::Zone).await?;
        let zone = blocking(move || unpack_zone(&packed)).await?;
        Ok(Zone { notes, ..zone })
    }

    /// Loads a result that takes `bytes`, if no other has to make way for it.
    pub(super) async fn load_if_there_is_room(self: Arc<Self>, job: Job, bytes: usize) {
        // A result that is on its way in does not count against the cache yet.
        let Ok(_only_one) = self.cache.early_load.try_acquire() else {
            return;
        };
        // Loading takes more than the result does in the end.
        let has_room = bytes <= self.cache.spare() && 2 * bytes <= self.budget.spare();
        if has_room && !self.cache.has(&job.id) {
            _ = self.clone().fill(self.cache.cell(&job.id), job).await;
        }
    }

    /// Spares the first reader of a result that was just made the loading of it.
    pub(super) async fn keep_result(
        &self,
        job: &Job,
        summary: Summary,
        mut outcome: Outcome,
        memory: Reservation,
    ) {
        if self.settings.cache_bytes.is_none() {
            return;
        }
        // The solver was not given them.
        let Ok(notes) = self.notes(&job.id).await else {
            return;
        };
        outcome.zone.notes = notes;
        let finished = Finished::new(job.clone(), summary, outcome, memory);
        _ = self.cache.cell(&job.id).set(Arc::new(finished));
        self.note_cached(&job.id);
        // It may have been deleted in the moment since it was stored.
        if !matches!(self.store.job(&job.id).await, Ok(Some(_))) {
            self.cache.forget(&job.id);
        }
    }
}

/// An outcome that is ready for lookups.
fn indexed(zone: Zone, packed_allotment: &[u8]) -> Result<Outcome, JobError> {
    let outcome = Outcome::new(zone, unpack_allotment(packed_allotment)?);
    outcome.index();
    Ok(outcome)
}
