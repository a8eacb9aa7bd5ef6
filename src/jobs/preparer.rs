//! Writing every student's answer into the store, after a large job's end.
//!
//! It takes about as long as the solve did, so the job does not wait for it.

use std::sync::Arc;
use std::time::Duration;

use super::error::JobError;
use super::scope::Scope;
use super::state::{Jobs, POLL};
use super::tasks::blocking;
use crate::formats::packed::answers::Parts;

/// Solving comes first, but not for longer than this.
const MAX_DELAY_BY_SOLVES: Duration = Duration::from_secs(120);
/// In one transaction, behind which SQLite's other writes wait.
const PARTS_AT_A_TIME: u32 = 1000;
/// For [`Parts`]. The index that it builds is counted with the result.
const BYTES_PER_STUDENT: usize = 8;
/// For the parts of one transaction.
const BATCH_BYTES: usize = 4 << 20;

/// Prepares one job after another, until the process drains.
pub async fn prepare_all(jobs: Arc<Jobs>) {
    while !jobs.is_draining() {
        let is_solving = !jobs.live_progress().is_empty();
        let overdue = if is_solving {
            MAX_DELAY_BY_SOLVES
        } else {
            Duration::ZERO
        };
        let Ok(Some(id)) = jobs.store.claim_answers(overdue).await else {
            tokio::time::sleep(POLL).await;
            continue;
        };
        // A task of its own, so that a panic costs one job's turn and no other's.
        _ = tokio::spawn(take_turn(jobs.clone(), id)).await;
    }
}

/// What fails is due again when the claim runs out.
async fn take_turn(jobs: Arc<Jobs>, id: String) {
    match prepare(&jobs, &id).await {
        Ok(()) => tracing::info!(job = id, "lookups prepared"),
        Err(JobError::NoJob) => {}
        Err(error) => {
            tracing::warn!(job = id, %error, "lookups could not be prepared");
            if let JobError::Damaged(_) = error {
                _ = jobs.store.give_up_answers(&id).await;
            }
        }
    }
    if jobs.settings.cache_bytes.is_none() {
        jobs.cache.forget(&id);
    }
}

async fn prepare(jobs: &Arc<Jobs>, id: &str) -> Result<(), JobError> {
    let finished = jobs.result(id, &Scope::All).await?;
    // It does not wait for this memory, since the next in line may be waiting for its result.
    let mut memory = jobs.reservation();
    let students = finished.outcome.zone.students.len();
    jobs.count(&mut memory, BATCH_BYTES + BYTES_PER_STUDENT * students);
    let result = finished.clone();
    let parts = Arc::new(blocking(move || Parts::new(&result.outcome)).await);
    for first in (0..parts.count()).step_by(PARTS_AT_A_TIME as usize) {
        let numbers = first..parts.count().min(first + PARTS_AT_A_TIME);
        let (result, parts) = (finished.clone(), parts.clone());
        let packed = blocking(move || parts.pack(&result.outcome, numbers)).await?;
        if !jobs.store.add_answers(id, first, packed).await? {
            return Err(JobError::NoJob);
        }
    }
    let result_bytes = finished.outcome.bytes();
    Ok(jobs
        .store
        .finish_answers(id, parts.count(), result_bytes)
        .await?)
}
