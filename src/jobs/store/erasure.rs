//! Deleting jobs, and what their students leave behind in the database's files.

use std::time::Duration;

use sqlx::{Result, Row};

use super::columns::{is_foreign_key_violation, milliseconds, without_nul};
use super::log::{Deed, LOGGED_COLUMNS};
use super::open::session::statement_timeout;
use super::{Backend, Servers, Store, patience_for};
use crate::formats::audit::Action;

/// The largest zone that is likely, for the time that deleting one may take.
const LARGE_ZONE_BYTES: usize = 100 << 20;
const SNAPSHOT_PAUSE: Duration = Duration::from_secs(1);

#[derive(Debug, PartialEq)]
pub enum Scrub {
    Done,
    /// Someone is reading the database, as a backup does. It has to be tried again.
    Blocked,
}

#[derive(Debug, PartialEq)]
pub enum Deletion {
    Done,
    NoJob,
    /// Nothing was deleted.
    InForce,
}

impl Store {
    /// [`Store::scrub`] has to follow.
    pub async fn delete(&self, id: &str, key_name: Option<&str>) -> Result<Deletion> {
        let delete = format!("DELETE FROM jobs WHERE id = $1 RETURNING {LOGGED_COLUMNS}");
        let delete = self.sql(&delete).bind(without_nul(id));
        let deletion = async {
            let mut transaction = self.connections.writers.begin().await?;
            if self.is_shared() {
                let longer = format!("SET LOCAL {}", long_timeout());
                transaction.run(self.sql(&longer)).await?;
            }
            let Some(job) = transaction.run(delete).await?.pop() else {
                return Ok(Deletion::NoJob);
            };
            let action = Action::Erasure;
            self.append(&mut transaction, &job, Deed { action, key_name })
                .await?;
            transaction.commit().await?;
            Ok(Deletion::Done)
        };
        match self.timed(LARGE_ZONE_BYTES, deletion).await {
            Err(error) if is_foreign_key_violation(&error) => Ok(Deletion::InForce),
            other => other,
        }
    }

    /// The ids of some of the jobs that ended longer ago than `retention`, and are not in force.
    /// One that was replaced counts from then, since the cards to reissue are found against it.
    pub async fn expired(&self, retention: Duration) -> Result<Vec<String>> {
        let select = self.sql(
            "SELECT id FROM jobs WHERE finished_at < {now} - $1
             AND id NOT IN (
                 SELECT job FROM publications WHERE ended_at IS NULL
                 OR (replaced_by IS NOT NULL AND ended_at >= {now} - $1)
             ) LIMIT 100",
        );
        let rows = self.read(select.bind(milliseconds(retention))).await?;
        rows.iter().map(|row| row.try_get("id")).collect()
    }

    /// Clears away what is left of deleted rows.
    pub async fn scrub(&self) -> Result<Scrub> {
        match &self.connections.backend {
            Backend::Sqlite { .. } => self.empty_log().await,
            Backend::Postgres(servers) => self.vacuum(servers).await,
        }
    }

    /// SQLite has overwritten the rows' pages, but its log holds them until it is emptied.
    async fn empty_log(&self) -> Result<Scrub> {
        // Every other write waits behind this one, so it gives a reader little time.
        let checkpoint = self.connections.writers.run_script(
            "PRAGMA busy_timeout = 200;
             PRAGMA wal_checkpoint(TRUNCATE);
             PRAGMA busy_timeout = 5000",
        );
        for row in checkpoint.await? {
            if let Ok(0) = row.try_get::<i64, _>("busy") {
                return Ok(Scrub::Done);
            }
        }
        Ok(Scrub::Blocked)
    }

    /// PostgreSQL keeps them as dead rows until then.
    async fn vacuum(&self, servers: &Servers) -> Result<Scrub> {
        self.outwait_snapshots().await?;
        let longer = format!("SET {}", long_timeout());
        let statements = [&longer, "VACUUM jobs, blobs, deliveries"].map(|it| self.sql(it));
        let vacuum = servers.run_and_close(statements);
        self.timed(LARGE_ZONE_BYTES, vacuum).await?;
        Ok(Scrub::Done)
    }

    /// A vacuum spares whatever an older snapshot could still see, such as that of a backup.
    async fn outwait_snapshots(&self) -> Result<()> {
        let horizon = self.sql("SELECT txid_snapshot_xmax(txid_current_snapshot()) % 4294967296");
        let horizon = self.read_number(horizon).await?.to_string();
        loop {
            let older = self.sql(
                "SELECT COUNT(*) FROM pg_stat_activity
                 WHERE (datname = current_database() OR datname IS NULL)
                   AND age(backend_xmin) > age(CAST($1 AS xid))",
            );
            if self.read_number(older.bind(horizon.as_str())).await? == 0 {
                return Ok(());
            }
            tokio::time::sleep(SNAPSHOT_PAUSE).await;
        }
    }
}

/// The setting under which PostgreSQL works as long as allot waits for a large zone.
fn long_timeout() -> String {
    let milliseconds = statement_timeout(patience_for(LARGE_ZONE_BYTES));
    format!("statement_timeout = {milliseconds}")
}
