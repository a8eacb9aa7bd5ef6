//! Opening a store: its lock, its connections and its migrations.

use std::fs::{File, TryLockError};
use std::path::Path;
use std::str::FromStr;
use std::time::Duration;

use sqlx::migrate::MigrateError;
use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous};

use super::Store;

#[derive(Debug, thiserror::Error)]
pub enum OpenError {
    #[error("The database must be a file, given as sqlite://allot.db or sqlite:///var/lib/allot/allot.db.")]
    Address,
    #[error("Another allot is using this database. Stop it, or give this one its own --database.")]
    InUse,
    #[error("The database was written by a newer release of allot. Upgrade allot; the database is unchanged.")]
    Newer,
    #[error("The database could not be opened: {0}. See that its folder exists and is writable.")]
    File(#[from] std::io::Error),
    #[error("The database could not be opened: {0}.")]
    Database(#[from] sqlx::Error),
}

impl Store {
    /// Jobs that were running when the last process ended are queued again.
    pub async fn open(address: &str) -> Result<Self, OpenError> {
        if !address.starts_with("sqlite:") || address.contains(":memory:") || address.contains("mode=memory") {
            return Err(OpenError::Address);
        }
        let options = SqliteConnectOptions::from_str(address)?
            .create_if_missing(true)
            .journal_mode(SqliteJournalMode::Wal)
            .synchronous(SqliteSynchronous::Full)
            .pragma("secure_delete", "ON")
            .pragma("journal_size_limit", "16777216");
        if options.get_filename().as_os_str().is_empty() {
            return Err(OpenError::Address);
        }
        let lock = lock(options.get_filename()).await?;
        // SQLite has one writer at a time. Waiting for the one connection is fair; retrying on a busy file is not.
        let writer = SqlitePoolOptions::new().max_connections(1).acquire_timeout(Duration::from_secs(120));
        let writer = writer.connect_with(options.clone()).await?;
        sqlx::migrate!("src/jobs/store/migrations/sqlite").run(&writer).await.map_err(|error| match error {
            MigrateError::VersionMissing(_) => OpenError::Newer,
            other => sqlx::Error::from(other).into(),
        })?;
        sqlx::query("UPDATE jobs SET status = 'queued', started_at = NULL WHERE status = 'running'")
            .execute(&writer)
            .await?;
        let readers = SqlitePoolOptions::new().max_connections(4).connect_with(options).await?;
        Ok(Self { writer, readers, _lock: lock })
    }

    pub async fn close(&self) {
        self.readers.close().await;
        self.writer.close().await;
    }
}

/// Holding this proves that no other process is running the store's jobs.
async fn lock(database: &Path) -> Result<File, OpenError> {
    let file = File::create(database.with_added_extension("lock"))?;
    // A process that was just killed may need a moment to let go.
    for _ in 0..60 {
        match file.try_lock() {
            Ok(()) => return Ok(file),
            Err(TryLockError::WouldBlock) => tokio::time::sleep(Duration::from_millis(50)).await,
            Err(TryLockError::Error(error)) => return Err(error.into()),
        }
    }
    Err(OpenError::InUse)
}
