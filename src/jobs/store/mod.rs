//! Jobs in SQLite or PostgreSQL, through one set of statements.
//!
//! Every change is one transaction, and is on disk before its call returns. Every time is the
//! database's, so replicas' clocks need not agree.

mod answers;
mod blobs;
mod columns;
mod copy;
mod deliveries;
mod erasure;
mod insertion;
mod listener;
mod log;
mod migrations;
mod open;
mod passing;
mod pool;
mod publications;
mod queue;
mod reading;
#[cfg(test)]
mod tests;

use std::fs::File;
use std::io;
use std::time::Duration;

use sqlx::Result;
use sqlx::any::AnyRow;

pub use self::answers::{AnswerPart, Preparation};
pub use self::blobs::{Blob, PackedSizes};
use self::columns::JOB_COLUMNS;
pub use self::copy::{CopyError, copy_store};
pub use self::deliveries::Delivery;
pub use self::erasure::{Deletion, Scrub};
pub use self::insertion::{Inserted, KeyedRequest, NewJob};
pub use self::listener::Notice;
use self::open::Servers;
pub use self::open::{OpenError, is_postgres};
pub use self::passing::is_passing;
use self::pool::{Pool, Statement};
pub use self::queue::{AttemptEnd, FreeMemory, Lease, Renewal};
pub use self::reading::QueueState;

/// How long PostgreSQL may leave a small statement unanswered. A network that drops packets gives
/// no error.
const PATIENCE: Duration = Duration::from_secs(10);
/// The slowest transfer that is waited for.
const MIN_BYTES_A_SECOND: usize = 2 << 20;

enum Backend {
    /// The file's lock proves that no other process is running the store's jobs.
    Sqlite {
        _lock: File,
    },
    Postgres(Servers),
}

impl Backend {
    /// In milliseconds since 1970.
    fn now(&self) -> &'static str {
        match self {
            Self::Sqlite { .. } => "CAST(unixepoch('subsec') * 1000 AS INTEGER)",
            Self::Postgres(_) => "CAST(EXTRACT(EPOCH FROM statement_timestamp()) * 1000 AS BIGINT)",
        }
    }

    fn skip_locked(&self) -> &'static str {
        match self {
            Self::Sqlite { .. } => "",
            Self::Postgres(_) => "FOR NO KEY UPDATE SKIP LOCKED",
        }
    }
}

struct Connections {
    backend: Backend,
    writers: Pool,
    readers: Pool,
}

pub struct Store {
    connections: Connections,
    lease_duration: Duration,
    /// Where the end of a job is to be announced; see [`deliveries`].
    webhook_targets: Vec<String>,
}

impl Store {
    /// Whether other processes may be using it too.
    pub fn is_shared(&self) -> bool {
        matches!(self.connections.backend, Backend::Postgres(_))
    }

    /// `text` is ours alone. It says `{job}` for a job's columns, and `{now}` and `{skip_locked}`
    /// for what the databases spell differently.
    fn sql(&self, text: &str) -> Statement {
        let backend = &self.connections.backend;
        let text = text
            .replace("{job}", JOB_COLUMNS)
            .replace("{now}", backend.now())
            .replace("{skip_locked}", backend.skip_locked());
        Statement::new(text)
    }

    /// Fails unless it can be read and, where that can differ, written.
    pub async fn check(&self) -> Result<()> {
        let probe = || self.sql("SELECT 1 FROM jobs LIMIT 1");
        // SQLite's one writer may be busy for seconds, and is no worse for it.
        if self.is_shared() {
            tokio::try_join!(self.read(probe()), self.write(probe()))?;
        } else {
            self.read(probe()).await?;
        }
        Ok(())
    }

    pub fn has_several_servers(&self) -> bool {
        matches!(&self.connections.backend, Backend::Postgres(servers) if servers.are_several())
    }

    /// For when it does not answer: turns to whichever of its servers now takes writes.
    pub async fn seek_primary(&self) {
        if let Backend::Postgres(servers) = &self.connections.backend {
            servers.seek_primary().await;
        }
    }

    async fn read(&self, statement: Statement) -> Result<Vec<AnyRow>> {
        let rows = self.connections.readers.run(statement);
        self.timed(0, rows).await
    }

    async fn write(&self, statement: Statement) -> Result<Vec<AnyRow>> {
        let rows = self.connections.writers.run(statement);
        self.timed(0, rows).await
    }

    /// Gives up on work that moves about this many `bytes`, once PostgreSQL is surely out of reach.
    async fn timed<T>(&self, bytes: usize, work: impl Future<Output = Result<T>>) -> Result<T> {
        if !self.is_shared() {
            return work.await;
        }
        within(patience_for(bytes), work).await
    }
}

fn patience_for(bytes: usize) -> Duration {
    PATIENCE + Duration::from_secs((bytes / MIN_BYTES_A_SECOND) as u64)
}

async fn within<T>(patience: Duration, work: impl Future<Output = Result<T>>) -> Result<T> {
    match tokio::time::timeout(patience, work).await {
        Ok(done) => done,
        Err(_) => Err(io::Error::from(io::ErrorKind::TimedOut).into()),
    }
}
