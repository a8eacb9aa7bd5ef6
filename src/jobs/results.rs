//! A job's result, from the cache or else from the store.

use std::sync::Arc;

use super::cache::{Finished, ResultCell};
use super::error::JobError;
use super::job::Job;
use super::scope::Scope;
use super::state::Jobs;
use super::store::Blob;
use super::tasks::{blocking, joined};
use crate::formats::packed::{unpack_allotment, unpack_zone};
use crate::outcome::Outcome;
use crate::zone::{Notes, Zone};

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
        let loaded = cell.get_or_try_init(|| self.load(job)).await;
        match loaded {
            Ok(_) => self.cache.trim(&id),
            Err(_) => self.cache.forget(&id),
        }
        loaded.cloned()
    }

    async fn load(&self, job: Job) -> Result<Arc<Finished>, JobError> {
        let summary = job.known_summary().ok_or(JobError::Newer)?;
        let _turn = self.cache.loads.acquire().await;
        let mut memory = self.reservation();
        let sizes = self.packed_sizes(&job.id).await?;
        self.reserve(&mut memory, sizes.to_load()).await?;
        let notes = self.notes(&job.id).await?;
        let packed_zone = self.blob(&job.id, Blob::Zone).await?;
        let packed_allotment = self.blob(&job.id, Blob::Allotment).await?;
        let outcome = blocking(move || unpack(packed_zone, notes, &packed_allotment)).await?;
        Ok(Arc::new(Finished::new(job, summary, outcome, memory)))
    }

    /// Loads a result that takes `bytes`, if no other has to make way for it.
    pub(super) async fn load_if_there_is_room(self: Arc<Self>, job: Job, bytes: usize) {
        // A result that is on its way in is not counted yet.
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
    pub(super) async fn keep_result(&self, mut finished: Finished) {
        if self.settings.cache_bytes.is_none() {
            return;
        }
        let id = finished.job.id.clone();
        // The solver was not given them.
        let Ok(notes) = self.notes(&id).await else {
            return;
        };
        finished.outcome.zone.notes = notes;
        self.cache.keep(finished);
        // It may have been deleted in the moment since it was stored.
        if !matches!(self.store.job(&id).await, Ok(Some(_))) {
            self.cache.forget(&id);
        }
    }
}

/// An outcome that is ready for lookups.
fn unpack(
    packed_zone: Vec<u8>,
    notes: Notes,
    packed_allotment: &[u8],
) -> Result<Outcome, JobError> {
    let zone = Zone {
        notes,
        ..unpack_zone(&packed_zone)?
    };
    // The index needs the memory.
    drop(packed_zone);
    let outcome = Outcome::new(zone, unpack_allotment(packed_allotment)?);
    outcome.index();
    Ok(outcome)
}
