//! What the operator sets about jobs.

use std::time::Duration;

use super::webhook::Webhook;

pub struct JobSettings {
    pub most_queued: u32,
    /// How long a worker may be silent before its job goes to another.
    pub lease: Duration,
    /// How long a job is kept after its end.
    pub retention: Option<Duration>,
    /// The most memory that this process and its children take together.
    pub memory_bytes: u64,
    /// The most memory that one solver takes.
    pub solver_bytes: u64,
    /// For results in memory. A process that answers no lookups has none.
    pub cache_bytes: Option<usize>,
    pub webhooks: Vec<Webhook>,
}
