//! What a job's work is expected to take of the budget, and what happens when a solver takes more.

use std::time::Duration;

use tokio::time::{Instant, timeout_at};

use super::budget::Reservation;
use super::error::JobError;
use super::growth_turn::Deadlock;
use super::solvers::Usage;
use super::state::Jobs;
use super::store::{Blob, FreeMemory, Lease, PackedSizes};
use crate::support::memory::held_by;

/// How long a request waits for memory before it is refused.
pub const PATIENCE: Duration = Duration::from_secs(20);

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
    /// All that can be reserved.
    pub fn budget_bytes(&self) -> usize {
        self.budget.total()
    }

    pub fn reservation(&self) -> Reservation {
        self.budget.reservation()
    }

    /// For a request, which cannot wait for long.
    pub async fn reserve(&self, memory: &mut Reservation, bytes: usize) -> Result<(), JobError> {
        self.reserve_until(Instant::now() + PATIENCE, memory, bytes)
            .await
    }

    pub(super) async fn reserve_until(
        &self,
        deadline: Instant,
        memory: &mut Reservation,
        bytes: usize,
    ) -> Result<(), JobError> {
        // Nothing could end a request that outgrows the limit, as a solver can be ended.
        if bytes.saturating_add(memory.own_results()) as u64 > self.settings.memory_bytes {
            return Err(JobError::BeyondMemory);
        }
        let grown = timeout_at(deadline, self.reserve_patiently(memory, bytes)).await;
        grown.unwrap_or(Err(JobError::NoMemory))
    }

    pub(super) async fn reserve_patiently(
        &self,
        memory: &mut Reservation,
        bytes: usize,
    ) -> Result<(), JobError> {
        let grown = memory.grow_to(bytes, || self.cache.drop_oldest()).await;
        grown.map_err(|Deadlock| JobError::NoMemory)
    }

    /// Counts memory that is already in use, and has cached results make way for it.
    pub(super) fn count(&self, memory: &mut Reservation, bytes: usize) {
        memory.set(bytes);
        while self.budget.is_overdrawn() && self.cache.drop_oldest() {}
    }

    /// What its running jobs leave. `None` where any job may be claimed: no large one is running,
    /// or no other process could take it.
    pub(super) fn room_for_a_job(&self) -> Option<FreeMemory> {
        if !self.store.is_shared() {
            return None;
        }
        let usages = self.solvers.usages().into_iter();
        let needs = usages.map(|usage| usage.expected.max(usage.in_use));
        let bytes = self.budget.room_beside(needs)?;
        Some(FreeMemory {
            bytes: bytes.saturating_sub(SOLVER_BYTES),
            zone_factor: SOLVING_FACTOR,
            notes_factor: NOTES_FACTOR,
        })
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
    lease: &'j Lease,
}

impl<'j> SolverWatch<'j> {
    pub fn new(jobs: &'j Jobs, memory: &'j mut Reservation, lease: &'j Lease) -> Self {
        Self {
            jobs,
            memory,
            lease,
        }
    }

    /// Whether the solver may go on.
    pub fn allows(&mut self, process: u32) -> bool {
        let Some(held) = held_by(process) else {
            return true;
        };
        let sizes = self.lease.sizes;
        let usage = Usage {
            expected: sizes.to_solve(),
            in_use: held as usize + WORKER_FACTOR * sizes.zone,
            held,
        };
        let solvers = &self.jobs.solvers;
        solvers.note(self.lease, usage);
        if usage.in_use > self.memory.bytes() {
            self.jobs.count(self.memory, usage.in_use);
        }
        if usage.excess() == 0 {
            return true;
        }
        let critical = self.jobs.settings.memory_bytes / 100 * CRITICAL_PERCENT;
        let for_solvers = critical.saturating_sub(held_by(std::process::id()).unwrap_or(0));
        if !must_end(usage, &solvers.usages(), for_solvers) {
            return true;
        }
        // Its memory is about to be free, and no other solver need end for it.
        solvers.note(self.lease, Usage::before_measuring(usage.expected));
        false
    }
}

/// When `all` hold more than `max_bytes`, the one that is furthest over its estimate ends.
fn must_end(solver: Usage, all: &[Usage], max_bytes: u64) -> bool {
    let held: u64 = all.iter().map(|usage| usage.held).sum();
    held > max_bytes && all.iter().all(|other| other.excess() <= solver.excess())
}

impl Drop for SolverWatch<'_> {
    fn drop(&mut self) {
        let usage = Usage::before_measuring(self.lease.sizes.to_solve());
        self.jobs.solvers.note(self.lease, usage);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_solver_that_is_furthest_over_its_estimate_ends() {
        let usage = |expected, in_use| Usage {
            expected,
            in_use,
            held: in_use as u64,
        };
        let all = [usage(60, 61), usage(10, 40)];
        assert_eq!(all.map(|solver| must_end(solver, &all, 100)), [false, true]);
        assert_eq!(
            all.map(|solver| must_end(solver, &all, 101)),
            [false, false]
        );
    }
}
