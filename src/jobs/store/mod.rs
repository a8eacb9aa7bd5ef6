//! Jobs in SQLite. Every change is one transaction, and is on disk before its call returns.

mod open;

use futures_util::TryStreamExt;
use jiff::Timestamp;
use serde::Serialize;
use serde::de::DeserializeOwned;
use sqlx::sqlite::SqliteRow;
use sqlx::{Result, Row, SqliteConnection, SqlitePool};

pub use self::open::OpenError;
use super::job::{Job, Page, Progress, Status, ZoneEntry};
use crate::rules::Summary;
use crate::zone::{Failure, TableReading, Warning};

const PART_BYTES: usize = 4 << 20;

pub struct Store {
    writer: SqlitePool,
    readers: SqlitePool,
    _lock: std::fs::File,
}

#[derive(Clone, Copy, sqlx::Type)]
#[sqlx(rename_all = "snake_case")]
pub enum Blob {
    Zone,
    Allotment,
}

pub struct NewJob<'a> {
    pub zone: &'a str,
    pub parent: Option<&'a str>,
    pub warnings: &'a [Warning],
    pub tables: &'a [TableReading],
    pub packed_zone: &'a [u8],
}

/// A worker's right to a job. It lapses when the job is cancelled, deleted or claimed again.
pub struct Claim {
    pub job: Job,
    pub attempt: u32,
}

pub enum Ending<'a> {
    Succeeded {
        summary: &'a Summary,
        warnings: &'a [Warning],
        packed_allotment: &'a [u8],
    },
    Failed(&'a Failure),
    /// Back to the queue, through no fault of the job's.
    Released,
}

fn now() -> i64 {
    Timestamp::now().as_millisecond()
}

fn to_json(value: &impl Serialize) -> Result<String> {
    serde_json::to_string(value).map_err(|error| sqlx::Error::Encode(error.into()))
}

fn from_json<T: DeserializeOwned>(row: &SqliteRow, column: &str) -> Result<Option<T>> {
    row.try_get::<Option<&str>, _>(column)?.map(serde_json::from_str).transpose().map_err(sqlx::Error::decode)
}

fn read_job(row: &SqliteRow) -> Result<Job> {
    let time = |column: &str| {
        row.try_get::<Option<i64>, _>(column)?.map(Timestamp::from_millisecond).transpose().map_err(sqlx::Error::decode)
    };
    let (status, summary) = (row.try_get("status")?, from_json(row, "summary")?);
    Ok(Job {
        id: row.try_get("id")?,
        zone: row.try_get("zone")?,
        parent: row.try_get("parent")?,
        status,
        created_at: time("created_at")?.unwrap_or_default(),
        started_at: time("started_at")?,
        finished_at: time("finished_at")?,
        progress: Progress::stored(status, summary.as_ref()),
        warnings: from_json(row, "warnings")?.unwrap_or_default(),
        tables: from_json(row, "tables")?.unwrap_or_default(),
        summary,
        error: from_json(row, "error")?,
    })
}

async fn write_blob(connection: &mut SqliteConnection, job: &str, kind: Blob, bytes: &[u8]) -> Result<()> {
    for (bytes, part) in bytes.chunks(PART_BYTES).zip(0u32..) {
        let insert = sqlx::query("INSERT INTO blobs (job, kind, part, bytes) VALUES ($1, $2, $3, $4)");
        insert.bind(job).bind(kind).bind(part).bind(bytes).execute(&mut *connection).await?;
    }
    Ok(())
}

fn cursor(start: Option<u64>) -> i64 {
    start.and_then(|start| start.try_into().ok()).unwrap_or(i64::MAX)
}

impl Store {
    pub async fn queued(&self) -> Result<u64> {
        sqlx::query_scalar("SELECT COUNT(*) FROM jobs WHERE status = 'queued'").fetch_one(&self.readers).await
    }

    /// `None` if `most_queued` jobs are already waiting.
    pub async fn insert(&self, job: NewJob<'_>, most_queued: u32) -> Result<Option<Job>> {
        let mut transaction = self.writer.begin().await?;
        let insert = sqlx::query(
            "INSERT INTO jobs (id, zone, parent, status, created_at, warnings, tables) SELECT $1, $2, $3, 'queued', $4, $5, $7
             WHERE (SELECT COUNT(*) FROM jobs WHERE status = 'queued') < $6 RETURNING *",
        );
        let insert = insert.bind(uuid::Uuid::now_v7().to_string()).bind(job.zone).bind(job.parent).bind(now());
        let rows = insert
            .bind(to_json(&job.warnings)?)
            .bind(most_queued)
            .bind(to_json(&job.tables)?)
            .fetch_all(&mut *transaction)
            .await?;
        let Some(inserted) = rows.first().map(read_job).transpose()? else { return Ok(None) };
        write_blob(&mut transaction, &inserted.id, Blob::Zone, job.packed_zone).await?;
        transaction.commit().await?;
        Ok(Some(inserted))
    }

    pub async fn job(&self, id: &str) -> Result<Option<Job>> {
        let row = sqlx::query("SELECT * FROM jobs WHERE id = $1").bind(id).fetch_optional(&self.readers).await?;
        row.as_ref().map(read_job).transpose()
    }

    /// Newest first.
    pub async fn jobs(
        &self,
        zone: Option<&str>,
        status: Option<Status>,
        start: Option<u64>,
        limit: u32,
    ) -> Result<Page<Job>> {
        let select = sqlx::query(
            "SELECT * FROM jobs WHERE ($1 IS NULL OR zone = $1) AND ($2 IS NULL OR status = $2) AND seq <= $3
             ORDER BY seq DESC LIMIT $4",
        );
        let rows = select.bind(zone).bind(status).bind(cursor(start)).bind(limit + 1).fetch_all(&self.readers).await?;
        let jobs = rows.iter().map(|row| Ok((row.try_get("seq")?, read_job(row)?)));
        Ok(Page::of(jobs.collect::<Result<Vec<_>>>()?, limit as usize))
    }

    /// The zone with the newest job first.
    pub async fn zones(&self, start: Option<u64>, limit: u32) -> Result<Page<ZoneEntry>> {
        let select = sqlx::query_as(
            "SELECT newest, zone, jobs,
                    (SELECT id FROM jobs WHERE seq = newest), (SELECT id FROM jobs WHERE seq = succeeded)
             FROM (SELECT zone, COUNT(*) AS jobs, MAX(seq) AS newest,
                          MAX(CASE WHEN status = 'succeeded' THEN seq END) AS succeeded
                   FROM jobs GROUP BY zone) AS zones
             WHERE newest <= $1 ORDER BY newest DESC LIMIT $2",
        );
        let rows = select.bind(cursor(start)).bind(limit + 1).fetch_all(&self.readers).await?.into_iter();
        let entries = rows.map(|(seq, zone, jobs, latest_job, latest_succeeded_job)| {
            (seq, ZoneEntry { zone, jobs, latest_job, latest_succeeded_job })
        });
        Ok(Page::of(entries, limit as usize))
    }

    /// `None` if the job has been deleted.
    pub async fn blob(&self, job: &str, kind: Blob) -> Result<Option<Vec<u8>>> {
        let select = sqlx::query("SELECT bytes FROM blobs WHERE job = $1 AND kind = $2 ORDER BY part");
        let mut parts = select.bind(job).bind(kind).fetch(&self.readers);
        let mut bytes = Vec::new();
        while let Some(part) = parts.try_next().await? {
            bytes.extend_from_slice(part.try_get("bytes")?);
        }
        Ok((!bytes.is_empty()).then_some(bytes))
    }

    /// Takes the oldest queued job.
    pub async fn claim(&self) -> Result<Option<Claim>> {
        let update = sqlx::query(
            "UPDATE jobs SET status = 'running', attempt = attempt + 1, started_at = $1
             WHERE seq = (SELECT MIN(seq) FROM jobs WHERE status = 'queued') RETURNING *",
        );
        let rows = update.bind(now()).fetch_all(&self.writer).await?;
        rows.first().map(|row| Ok(Claim { job: read_job(row)?, attempt: row.try_get("attempt")? })).transpose()
    }

    /// Whether a stop was asked for, or `None` if the claim has lapsed.
    pub async fn wants_stop(&self, claim: &Claim) -> Result<Option<bool>> {
        let select =
            sqlx::query_scalar("SELECT stop_requested FROM jobs WHERE id = $1 AND attempt = $2 AND status = 'running'");
        select.bind(&claim.job.id).bind(claim.attempt).fetch_optional(&self.readers).await
    }

    /// Does nothing if the claim has lapsed.
    pub async fn end(&self, claim: &Claim, ending: &Ending<'_>) -> Result<()> {
        let (status, summary, error, added) = match *ending {
            Ending::Succeeded { summary, warnings, .. } => (Status::Succeeded, Some(to_json(summary)?), None, warnings),
            Ending::Failed(failure) => (Status::Failed, None, Some(to_json(failure)?), [].as_slice()),
            Ending::Released => {
                let update = sqlx::query(
                    "UPDATE jobs SET status = 'queued', attempt = attempt - 1, started_at = NULL
                     WHERE id = $1 AND attempt = $2 AND status = 'running'",
                );
                return update.bind(&claim.job.id).bind(claim.attempt).execute(&self.writer).await.map(drop);
            }
        };
        let mut transaction = self.writer.begin().await?;
        let update = sqlx::query(
            "UPDATE jobs SET status = $3, finished_at = $4, summary = $5, error = $6, warnings = $7
             WHERE id = $1 AND attempt = $2 AND status = 'running'",
        );
        let update = update.bind(&claim.job.id).bind(claim.attempt).bind(status).bind(now()).bind(summary).bind(error);
        let updated = update.bind(to_json(&[&claim.job.warnings, added].concat())?).execute(&mut *transaction).await?;
        if let (1, Ending::Succeeded { packed_allotment, .. }) = (updated.rows_affected(), ending) {
            write_blob(&mut transaction, &claim.job.id, Blob::Allotment, packed_allotment).await?;
        }
        transaction.commit().await
    }

    pub async fn cancel(&self, id: &str) -> Result<()> {
        let update = sqlx::query(
            "UPDATE jobs SET status = 'cancelled', finished_at = $2 WHERE id = $1 AND status IN ('queued', 'running')",
        );
        update.bind(id).bind(now()).execute(&self.writer).await.map(drop)
    }

    pub async fn request_stop(&self, id: &str) -> Result<()> {
        let update =
            sqlx::query("UPDATE jobs SET stop_requested = 1 WHERE id = $1 AND status IN ('queued', 'running')");
        update.bind(id).execute(&self.writer).await.map(drop)
    }

    /// Whether there was such a job. Its pages are overwritten, but stay in the log until [`Store::empty_log`].
    pub async fn delete(&self, id: &str) -> Result<bool> {
        Ok(sqlx::query("DELETE FROM jobs WHERE id = $1").bind(id).execute(&self.writer).await?.rows_affected() > 0)
    }

    /// Whether the write-ahead log is now empty. It cannot be while someone reads, as a backup does.
    pub async fn empty_log(&self) -> Result<bool> {
        let checkpoint = "PRAGMA busy_timeout = 200; PRAGMA wal_checkpoint(TRUNCATE); PRAGMA busy_timeout = 5000";
        let answers = sqlx::raw_sql(checkpoint).fetch_all(&self.writer).await?;
        Ok(answers.iter().any(|row| row.try_get("busy").is_ok_and(|busy: bool| !busy)))
    }
}
