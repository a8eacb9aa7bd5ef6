//! What a job's work is expected to take of the budget, and what happens when a solver takes more.

use std::sync::atomic::Ordering;
use std::time::Duration;

use super::budget::Reservation;
use super::error::JobError;
use super::state::Jobs;
use super::store::Blob;
use crate::support::memory::held_by;

/// How long a request waits for memory before it is refused.
const PATIENCE: Duration = Duration::from_secs(20);

/// For each packed byte of a zone, at the peak of each kind of work.
const SOLVING_FACTOR: usize = 11;
const LOADING_FACTOR: usize = 6;
/// Of [`SOLVING_FACTOR`], what the worker holds while its solver runs.
const WORKER_FACTOR: usize = 4;
/// Notes are packed much as they lie in memory, and both forms are held for a moment.
const NOTES_FACTOR: usize = 3;
/// A solver with an empty zone.
const SOLVER_BYTES: usize = 8 << 20;
/// Beyond this share of the limit, in percent, a solver that has outgrown its estimate is ended.
const CRITICAL_PERCENT: u64 = 92;

/// The sizes of a job's blobs.
#[derive(Clone, Copy)]
pub struct PackedSizes {
    zone: usize,
    notes: usize,
}

impl PackedSizes {
    pub fn to_solve(self) -> usize {
        SOLVER_BYTES + SOLVING_FACTOR * self.zone + NOTES_FACTOR * self.notes
    }

    /// To load it for lookups, or to submit it again.
    pub fn to_load(self) -> usize {
        LOADING_FACTOR * self.zone + NOTES_FACTOR * self.notes
    }
}

impl Jobs {
    pub fn reservation(&self) -> Reservation {
        self.budget.reservation()
    }

    /// For a request, which cannot wait for long.
    pub async fn reserve(&self, memory: &mut Reservation, bytes: usize) -> Result<(), JobError> {
        let growing = self.reserve_patiently(memory, bytes);
        let grown = tokio::time::timeout(PATIENCE, growing).await;
        grown.map_err(|_| JobError::NoMemory)
    }

    pub(super) async fn reserve_patiently(&self, memory: &mut Reservation, bytes: usize) {
        memory.grow_to(bytes, || self.cache.drop_oldest()).await;
    }

    pub(super) async fn packed_sizes(&self, id: &str) -> Result<PackedSizes, JobError> {
        Ok(PackedSizes {
            zone: self.store.blob_size(id, Blob::Zone).await?,
            notes: self.store.blob_size(id, Blob::Notes).await?,
        })
    }
}

/// Follows the memory of one solver. No estimate holds for a crowded zone, and where a container
/// runs out, the system may end every process in it.
pub struct SolverWatch<'j> {
    jobs: &'j Jobs,
    memory: &'j mut Reservation,
    sizes: PackedSizes,
    held: u64,
}

impl<'j> SolverWatch<'j> {
    pub fn new(jobs: &'j Jobs, memory: &'j mut Reservation, sizes: PackedSizes) -> Self {
        Self {
            jobs,
            memory,
            sizes,
            held: 0,
        }
    }

    /// Whether the solver may go on.
    pub fn allows(&mut self, process: u32) -> bool {
        let Some(held) = held_by(process) else {
            return true;
        };
        let all_solvers = self.note(held);
        let in_use = held as usize + WORKER_FACTOR * self.sizes.zone;
        if in_use > self.memory.bytes() {
            self.memory.set(in_use);
            while self.jobs.budget.is_overdrawn() && self.jobs.cache.drop_oldest() {}
        }
        if in_use <= self.sizes.to_solve() {
            return true;
        }
        let everything = all_solvers + held_by(std::process::id()).unwrap_or(0);
        everything <= self.jobs.settings.memory_bytes / 100 * CRITICAL_PERCENT
    }

    /// Returns what all solvers now hold.
    fn note(&mut self, held: u64) -> u64 {
        let change = held.wrapping_sub(std::mem::replace(&mut self.held, held));
        let before = self.jobs.solver_bytes.fetch_add(change, Ordering::Relaxed);
        before.wrapping_add(change)
    }
}

impl Drop for SolverWatch<'_> {
    fn drop(&mut self) {
        self.note(0);
    }
}
