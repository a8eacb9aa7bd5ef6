//! The memory of the jobs that this process runs, which decides whether it can take another, and
//! which solver must end when there is too little.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::store::Lease;

/// A job's id and its attempt. A job that was taken back may run twice in one process for a moment.
type Key = (String, i64);

#[derive(Default)]
pub struct Solvers {
    by_attempt: Mutex<HashMap<Key, Usage>>,
    /// Held from a claim until its job is counted here, so that no two count on the same room.
    pub claiming: tokio::sync::Mutex<()>,
}

#[derive(Clone, Copy, Default)]
pub struct Usage {
    /// By the worker and the solver together.
    pub expected: usize,
    /// Likewise, as last measured.
    pub in_use: usize,
    /// By the solver's process alone.
    pub held: u64,
}

impl Usage {
    pub fn before_measuring(expected: usize) -> Self {
        Self {
            expected,
            ..Self::default()
        }
    }

    pub fn excess(&self) -> usize {
        self.in_use.saturating_sub(self.expected)
    }
}

fn key(lease: &Lease) -> Key {
    (lease.job.id.clone(), lease.attempt)
}

impl Solvers {
    fn by_attempt(&self) -> MutexGuard<'_, HashMap<Key, Usage>> {
        let locked = self.by_attempt.lock();
        locked.unwrap_or_else(PoisonError::into_inner)
    }

    pub fn note(&self, lease: &Lease, usage: Usage) {
        self.by_attempt().insert(key(lease), usage);
    }

    pub fn forget(&self, lease: &Lease) {
        self.by_attempt().remove(&key(lease));
    }

    pub fn usages(&self) -> Vec<Usage> {
        self.by_attempt().values().copied().collect()
    }
}
