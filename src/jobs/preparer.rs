//! Writing every student's answer into the store, after a large job's end.
//!
//! It takes about as long as the solve did, so the job does not wait for it. A few zones are
//! prepared side by side and take turns at one core, so that a large one holds up no other.

use std::sync::Arc;
use std::time::Duration;

use futures_util::future::select_all;
use tokio::sync::Mutex;
use tokio::task::JoinHandle;

use super::error::JobError;
use super::scope::Scope;
use super::state::{Jobs, POLL};
use super::tasks::blocking;
use crate::formats::packed::answers::Parts;

/// Solving comes first, but not for longer than this.
const MAX_DELAY_BY_SOLVES: Duration = Duration::from_secs(120);
/// Each holds a result in memory.
const MAX_ZONES: usize = 3;
/// In one turn and one transaction, behind which SQLite's other writes wait.
const PARTS_AT_A_TIME: u32 = 1000;
/// For [`Parts`]. The index that it builds is counted with the result.
const BYTES_PER_STUDENT: usize = 8;
/// For the parts of one transaction.
const BATCH_BYTES: usize = 4 << 20;

/// The turn at the core. Those who wait for it get it in the order in which they came.
type CoreTurn = Mutex<()>;

/// A zone of which a job is being prepared.
struct Running {
    zone: String,
    task: JoinHandle<()>,
}

/// Prepares the jobs that are due, one of a zone at a time, until the process drains.
pub async fn prepare_all(jobs: Arc<Jobs>) {
    let turn = Arc::new(CoreTurn::default());
    let mut running: Vec<Running> = Vec::new();
    while !jobs.is_draining() {
        running.retain(|it| !it.task.is_finished());
        let zones: Vec<String> = running.iter().map(|it| it.zone.clone()).collect();
        if zones.len() < MAX_ZONES
            && let Ok(Some(due)) = jobs.store.claim_answers(delay(&jobs), &zones).await
        {
            // A task of its own, so that a panic costs one job's preparation and no other's.
            let task = tokio::spawn(attempt(jobs.clone(), due.job, turn.clone()));
            let zone = due.zone;
            running.push(Running { zone, task });
        } else if running.is_empty() {
            tokio::time::sleep(POLL).await;
        } else {
            let first_end = select_all(running.iter_mut().map(|it| &mut it.task));
            _ = tokio::time::timeout(POLL, first_end).await;
        }
    }
}

fn delay(jobs: &Jobs) -> Duration {
    if jobs.live_progress().is_empty() {
        Duration::ZERO
    } else {
        MAX_DELAY_BY_SOLVES
    }
}

/// What fails is due again when the claim runs out.
async fn attempt(jobs: Arc<Jobs>, id: String, turn: Arc<CoreTurn>) {
    match prepare(&jobs, &id, &turn).await {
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

async fn prepare(jobs: &Arc<Jobs>, id: &str, turn: &CoreTurn) -> Result<(), JobError> {
    let finished = jobs.result(id, &Scope::All).await?;
    // It does not wait for this memory, since the next in line may be waiting for its result.
    let mut memory = jobs.reservation();
    let students = finished.outcome.zone.students.len();
    jobs.count(&mut memory, BATCH_BYTES + BYTES_PER_STUDENT * students);
    let result = finished.clone();
    let parts = Arc::new(blocking(move || Parts::new(&result.outcome)).await);
    for first in (0..parts.count()).step_by(PARTS_AT_A_TIME as usize) {
        let _turn = turn.lock().await;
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
