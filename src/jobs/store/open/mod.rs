//! Opening a store: its connections, its migrations and, for SQLite, its lock.

pub(super) mod address;
mod certificate;
pub(super) mod migrating;
pub(super) mod postgres;
mod primary;
pub(super) mod session;
pub(super) mod sqlite;

use std::io;
use std::time::Duration;

use sqlx::migrate::MigrateError;

pub use self::postgres::Servers;
use super::Store;

#[derive(Debug, thiserror::Error)]
pub enum OpenError {
    #[error(
        "The database must be a file, as in sqlite://allot.db, or a server, as in \
         postgres://USER@HOST/NAME."
    )]
    Address,
    #[error(
        "Another allot is using this database. Stop it, give this one its own --database, or use \
         PostgreSQL."
    )]
    InUse,
    #[error(
        "The database was written by a newer release of allot. Upgrade allot; the database is \
         unchanged."
    )]
    Newer,
    #[error("The database could not be opened: {0}. See that its folder exists and is writable.")]
    File(#[from] io::Error),
    #[error("The database could not be opened: {0}.")]
    Database(#[from] sqlx::Error),
    #[error("PostgreSQL refused: {0}.")]
    Refused(String),
    #[error(
        "PostgreSQL could not be reached: {0}. Check the address, and any certificate files that \
         it names."
    )]
    Unreached(sqlx::Error),
    #[error("PostgreSQL's certificate cannot be used: {0}. {1}")]
    Certificate(sqlx::Error, &'static str),
    #[error(
        "The database's encoding is {0}, which cannot hold every name. Make one with createdb -E \
         UTF8 -T template0."
    )]
    Encoding(String),
}

impl From<MigrateError> for OpenError {
    fn from(error: MigrateError) -> Self {
        match error {
            MigrateError::VersionMissing(_) => Self::Newer,
            other => Self::Database(other.into()),
        }
    }
}

pub fn is_postgres(address: &str) -> bool {
    address.starts_with("postgres://") || address.starts_with("postgresql://")
}

impl Store {
    /// Migrates the database, which is made if it is a file that does not exist.
    pub async fn open(
        address: &str,
        lease_duration: Duration,
        webhook_targets: Vec<String>,
    ) -> Result<Self, OpenError> {
        let connections = if is_postgres(address) {
            postgres::connect(address, lease_duration).await?
        } else {
            sqlite::connect(address).await?
        };
        let store = Self {
            connections,
            lease_duration,
            webhook_targets,
        };
        if !store.is_shared() {
            // With the lock in hand, whatever is running has lost its process.
            let end_leases = store.sql("UPDATE jobs SET lease_until = 0 WHERE status = 'running'");
            store.write(end_leases).await?;
            store.reclaim().await?;
        }
        Ok(store)
    }

    pub async fn close(&self) {
        self.connections.readers.close().await;
        self.connections.writers.close().await;
    }
}
