//! Each zone's log. An entry is committed with what it tells of.

use sqlx::any::AnyRow;
use sqlx::{Result, Row};

use super::Store;
use super::columns::{read_json, read_time, to_json, without_nul};
use super::pool::{Statement, Transaction};
use crate::formats::audit::{Action, LogEntry, Particulars};
use crate::jobs::page::Page;
use crate::jobs::stored::Stored;

/// What an entry takes from its job's row.
pub(super) const LOGGED_COLUMNS: &str = "id, zone, seed, seed_from, problem_hash, result_hash";
const LAST_ENTRY: &str =
    "SELECT number, hash FROM log_entries WHERE zone = $1 ORDER BY number DESC LIMIT 1";
/// A space of advisory locks of the log's own.
const LOCK_SPACE: i32 = 0x006c_6f67;

/// Who did what.
#[derive(Clone, Copy)]
pub struct Deed<'a> {
    pub action: Action,
    pub key_name: Option<&'a str>,
}

impl Store {
    /// The hash of the zone's last entry, and its entries from the number `start` down.
    pub async fn log(
        &self,
        zone_name: &str,
        start: Option<i64>,
        limit: u32,
    ) -> Result<(Option<String>, Page<Stored<LogEntry>>)> {
        let last = self.sql(LAST_ENTRY).bind(without_nul(zone_name));
        let Some(last) = self.read(last).await?.pop() else {
            let (items, next) = (Vec::new(), None);
            return Ok((None, Page { items, next }));
        };
        // An entry that comes meanwhile must not stand beyond the last hash.
        let newest: i64 = last.try_get("number")?;
        let select = self
            .sql(
                "SELECT number, entry FROM log_entries WHERE zone = $1 AND number <= $2
                 ORDER BY number DESC LIMIT $3",
            )
            .bind(without_nul(zone_name))
            .bind(start.unwrap_or(newest).min(newest))
            .bind(i64::from(limit) + 1);
        let mut found = Vec::new();
        for row in self.read(select).await? {
            let number: i64 = row.try_get("number")?;
            found.extend(read_json(&row, "entry")?.map(|entry| (number, entry)));
        }
        Ok((last.try_get("hash")?, Page::of(found, limit)))
    }

    /// Logs a deed on a job that the transaction has kept from being deleted.
    pub(super) async fn log_deed(
        &self,
        transaction: &mut Transaction,
        id: &str,
        deed: Deed<'_>,
    ) -> Result<()> {
        let select = self.sql(&format!("SELECT {LOGGED_COLUMNS} FROM jobs WHERE id = $1"));
        let job = transaction.run(select.bind(id)).await?.pop();
        let job = job.ok_or(sqlx::Error::RowNotFound)?;
        self.append(transaction, &job, deed).await
    }

    /// It must come last in its transaction, so that whoever holds the zone's lock waits for no
    /// other. SQLite has one writer, and needs no lock.
    pub(super) async fn append(
        &self,
        transaction: &mut Transaction,
        job: &AnyRow,
        Deed { action, key_name }: Deed<'_>,
    ) -> Result<()> {
        let zone: &str = job.try_get("zone")?;
        if self.is_shared() {
            let lock = format!("SELECT 1 FROM pg_advisory_xact_lock({LOCK_SPACE}, hashtext($1))");
            transaction.run(self.sql(&lock).bind(zone)).await?;
        }
        let head = self.sql(&format!(
            "SELECT {{now}} AS time, COALESCE(number, 0) AS number, hash
             FROM (SELECT 1) AS always LEFT JOIN ({LAST_ENTRY}) AS last ON TRUE"
        ));
        let head = transaction.run(head.bind(zone)).await?.pop();
        let head = head.ok_or(sqlx::Error::RowNotFound)?;
        let entry = LogEntry {
            zone: zone.to_owned(),
            number: head.try_get::<i64, _>("number")? + 1,
            time: read_time(&head, "time")?.unwrap_or_default(),
            action,
            job: job.try_get("id")?,
            key: key_name.map(str::to_owned),
            particulars: read_particulars(job)?,
            previous: head.try_get("hash")?,
            hash: String::new(),
        }
        .sealed();
        let insert = self
            .sql("INSERT INTO log_entries (zone, number, entry, hash) VALUES ($1, $2, $3, $4)")
            .bind(zone)
            .bind(entry.number)
            .bind(to_json(&entry)?)
            .bind(entry.hash);
        transaction.run(insert).await.map(drop)
    }

    /// Whether an earlier release took the job in, or ended it.
    pub async fn lacks_hashes(&self, id: &str) -> Result<bool> {
        let select = self.sql(
            "SELECT 1 FROM jobs WHERE id = $1 AND (problem_hash IS NULL OR result_hash IS NULL)",
        );
        Ok(!self.read(select.bind(id)).await?.is_empty())
    }

    pub async fn add_particulars(&self, id: &str, particulars: &Particulars) -> Result<()> {
        self.write(self.noting(id, particulars)).await.map(drop)
    }

    /// An update of those that have a value.
    pub(super) fn noting(&self, id: &str, particulars: &Particulars) -> Statement {
        let update = self.sql(
            "UPDATE jobs SET seed = COALESCE($2, seed), seed_from = COALESCE($3, seed_from),
                 problem_hash = COALESCE($4, problem_hash), result_hash = COALESCE($5, result_hash)
             WHERE id = $1",
        );
        update
            .bind(id)
            .bind(particulars.seed.clone())
            .bind(particulars.seed_from.clone())
            .bind(particulars.problem_hash.clone())
            .bind(particulars.result_hash.clone())
    }
}

fn read_particulars(job: &AnyRow) -> Result<Particulars> {
    Ok(Particulars {
        seed: job.try_get("seed")?,
        seed_from: job.try_get("seed_from")?,
        problem_hash: job.try_get("problem_hash")?,
        result_hash: job.try_get("result_hash")?,
    })
}
