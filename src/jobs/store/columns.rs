//! Values on their way into columns, and a job on its way out of them.

use std::time::Duration;

use jiff::Timestamp;
use serde::Serialize;
use serde::de::DeserializeOwned;
use sqlx::any::AnyRow;
use sqlx::{Error, Result, Row};

use crate::jobs::job::{Job, JobProgress, Status};
use crate::jobs::stored::Stored;

/// Named one by one, so that a column that a newer replica adds does not change what our
/// statements return.
pub const JOB_COLUMNS: &str = "id, zone, parent, status, created_at, started_at, finished_at, \
                               warnings, tables, summary, error, progress, base, changes, name";
/// Far beyond any real duration, and small enough to be added to a time in 64 bits.
const MAX_MILLISECONDS: u128 = 1 << 60;

pub fn to_json(value: &impl Serialize) -> Result<String> {
    serde_json::to_string(value).map_err(|error| Error::Encode(error.into()))
}

pub fn milliseconds(duration: Duration) -> i64 {
    duration.as_millis().min(MAX_MILLISECONDS) as i64
}

/// For text that is only looked for. PostgreSQL would fail on a NUL, so another control character
/// takes its place, which no stored name has either.
pub fn without_nul(text: &str) -> String {
    text.replace('\0', "\u{1}")
}

pub fn is_foreign_key_violation(error: &Error) -> bool {
    let refusal = error.as_database_error();
    refusal.is_some_and(|refusal| refusal.is_foreign_key_violation())
}

/// From a row that has the [`JOB_COLUMNS`].
pub fn read_job(row: &AnyRow) -> Result<Job> {
    let mut job = Job {
        id: row.try_get("id")?,
        zone_name: row.try_get("zone")?,
        name: row.try_get("name")?,
        parent: row.try_get("parent")?,
        base: row.try_get("base")?,
        changes: read_json(row, "changes")?.unwrap_or_default(),
        status: read_code(row, "status")?,
        publication: None,
        created_at: read_time(row, "created_at")?.unwrap_or_default(),
        started_at: read_time(row, "started_at")?,
        finished_at: read_time(row, "finished_at")?,
        progress: read_json(row, "progress")?,
        warnings: read_json(row, "warnings")?.unwrap_or_default(),
        tables: read_json(row, "tables")?.unwrap_or_default(),
        summary: read_json(row, "summary")?,
        error: read_json(row, "error")?,
    };
    // The column keeps the last report of an attempt that is over.
    if job.status != Status::Running || job.progress.is_none() {
        job.progress = JobProgress::implied_by(&job).as_ref().map(Stored::new);
    }
    Ok(job)
}

/// From the first row, if there is one.
pub fn read_first_job(rows: &[AnyRow]) -> Result<Option<Job>> {
    rows.first().map(read_job).transpose()
}

pub fn read_code<T: DeserializeOwned>(row: &AnyRow, column: &str) -> Result<T> {
    let name: String = row.try_get(column)?;
    serde_json::from_value(name.into()).map_err(Error::decode)
}

pub fn read_time(row: &AnyRow, column: &str) -> Result<Option<Timestamp>> {
    let milliseconds: Option<i64> = row.try_get(column)?;
    let time = milliseconds.map(Timestamp::from_millisecond);
    time.transpose().map_err(Error::decode)
}

pub fn read_json<T: DeserializeOwned>(row: &AnyRow, column: &str) -> Result<Option<T>> {
    let json: Option<&str> = row.try_get(column)?;
    let value = json.map(serde_json::from_str);
    value.transpose().map_err(Error::decode)
}
