//! Connecting to a file that this process alone uses.

use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Duration;

use sqlx::SqlitePool;
use sqlx::sqlite::{SqliteConnectOptions, SqlitePoolOptions};

use super::OpenError;
use crate::jobs::store::pool::Pool;
use crate::jobs::store::{Backend, Connections, migrations};

const SETUP: &str = "PRAGMA secure_delete = ON;
                     PRAGMA journal_mode = WAL;
                     PRAGMA synchronous = FULL;
                     PRAGMA journal_size_limit = 16777216";

/// SQLite has one writer at a time. Waiting for the one connection is fair; retrying on a busy
/// file is not.
const WRITERS: u32 = 1;
const WRITER_PATIENCE: Duration = Duration::from_secs(120);
const READERS: u32 = 4;
const READER_PATIENCE: Duration = Duration::from_secs(30);

/// A process that was just killed may need a moment to let go of the lock.
const LOCK_TRIES: u32 = 60;
const LOCK_PAUSE: Duration = Duration::from_millis(50);

pub async fn connect(address: &str) -> Result<Connections, OpenError> {
    let path = path_of(address)?;
    let lock = lock(&path).await?;
    let writers = connect_for_filling(&path).await?;
    let readers = pool(&path, READERS, READER_PATIENCE).await?;
    Ok(Connections {
        backend: Backend::Sqlite { _lock: lock },
        writers,
        readers: Pool::Sqlite(readers),
    })
}

/// One connection to a file that is made if need be, and migrated.
pub async fn connect_for_filling(path: &Path) -> Result<Pool, OpenError> {
    let writers = pool(path, WRITERS, WRITER_PATIENCE).await?;
    migrations::sqlite().run(&writers).await?;
    Ok(Pool::Sqlite(writers))
}

/// One connection that changes nothing, to a file that a server may be using.
pub async fn connect_for_reading(path: &Path) -> Result<Pool, OpenError> {
    let options = SqliteConnectOptions::new()
        .filename(path)
        .pragma("query_only", "ON");
    let pool = SqlitePoolOptions::new().max_connections(1);
    Ok(Pool::Sqlite(pool.connect_with(options).await?))
}

/// `patience` is how long a connection is waited for.
async fn pool(path: &Path, size: u32, patience: Duration) -> sqlx::Result<SqlitePool> {
    let options = SqliteConnectOptions::new()
        .filename(path)
        .create_if_missing(true);
    SqlitePoolOptions::new()
        .max_connections(size)
        .acquire_timeout(patience)
        .test_before_acquire(false)
        .after_connect(|connection, _| {
            Box::pin(async move {
                sqlx::raw_sql(SETUP).execute(connection).await?;
                Ok(())
            })
        })
        .connect_with(options)
        .await
}

pub fn path_of(address: &str) -> Result<PathBuf, OpenError> {
    let is_in_memory = address.contains(":memory:") || address.contains("mode=memory");
    if !address.starts_with("sqlite:") || is_in_memory {
        return Err(OpenError::Address);
    }
    let options = SqliteConnectOptions::from_str(address)?;
    std::path::absolute(options.get_filename()).map_err(|_| OpenError::Address)
}

async fn lock(database: &Path) -> Result<File, OpenError> {
    let file = File::create(database.with_added_extension("lock"))?;
    for _ in 0..LOCK_TRIES {
        match file.try_lock() {
            Ok(()) => return Ok(file),
            Err(TryLockError::WouldBlock) => tokio::time::sleep(LOCK_PAUSE).await,
            Err(TryLockError::Error(error)) => return Err(error.into()),
        }
    }
    Err(OpenError::InUse)
}
