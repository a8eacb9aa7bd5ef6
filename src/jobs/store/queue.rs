//! A job's way through the queue. A worker holds a job under a lease, and writes only while its
//! attempt is the current one.

use sqlx::any::AnyRow;
use sqlx::{Result, Row};

use super::answers::MIN_PREPARED_STUDENTS;
use super::blobs::{Blob, PackedSizes, size_of_blob};
use super::columns::{milliseconds, read_first_job, read_job, to_json, without_nul};
use super::{Statement, Store};
use crate::formats::audit::Particulars;
use crate::formats::packed::NEWEST_VERSION;
use crate::jobs::job::{Job, JobProgress};
use crate::jobs::stored::Stored;
use crate::rules::Summary;
use crate::zone::{Failure, FailureCode, Warning};

/// How many workers a job may cost before it fails.
const MAX_LAPSES_OF_REPLICAS: i64 = 3;
/// On one machine a restart takes every running job, and is seldom their fault.
const MAX_LAPSES_OF_ONE_PROCESS: i64 = 10;

/// Whoever waited for a job gets the cores for this long, before its answers are prepared.
const FIRST_READERS_MILLIS: u32 = 3000;

/// After this long in the queue a job is claimed even with no room for it, or smaller ones could
/// pass it for ever.
const MAX_PASSED_OVER_MILLIS: u32 = 300_000;

/// The memory that a worker has for another job, and what each packed byte takes of it.
#[derive(Clone, Copy)]
pub struct FreeMemory {
    pub bytes: usize,
    pub zone_factor: usize,
    pub notes_factor: usize,
}

impl FreeMemory {
    /// SQL for whether the job `waiting` may be claimed, with [`FreeMemory::bytes`] as `$3`.
    fn test(self) -> String {
        let Self {
            zone_factor,
            notes_factor,
            ..
        } = self;
        let zone = size_of_blob("waiting.id", Blob::Zone);
        let notes = size_of_blob("waiting.id", Blob::Notes);
        format!(
            "(created_at < {{now}} - {MAX_PASSED_OVER_MILLIS}
              OR {zone_factor} * {zone} + {notes_factor} * {notes} <= $3)"
        )
    }
}

/// A worker's right to a job. It is lost when the job is cancelled, deleted or given to another.
pub struct Lease {
    pub job: Job,
    pub attempt: i64,
    pub is_stop_requested: bool,
    pub sizes: PackedSizes,
}

#[derive(Debug, PartialEq)]
pub enum Renewal {
    Renewed,
    /// It is renewed too.
    StopRequested,
    Lost,
}

/// How a worker is done with a job.
pub enum AttemptEnd<'a> {
    Succeeded {
        summary: &'a Summary,
        /// Those of the result, which follow those of the input.
        warnings: &'a [Warning],
        packed_allotment: &'a [u8],
        certificate: Option<&'a [u8]>,
        /// Those that are new.
        particulars: &'a Particulars,
    },
    Failed(&'a Failure),
    /// Back to the queue, through no fault of the job's.
    Released,
}

/// What a job leaves beside its row. A part is empty where it leaves none.
#[derive(Default)]
struct Remains<'a> {
    packed_allotment: &'a [u8],
    certificate: &'a [u8],
    particulars: Option<&'a Particulars>,
}

impl Store {
    /// Takes the oldest job of the zone that has the fewest running, and among those has waited
    /// longest for a turn. A job that is too new for this release stays for a worker that can
    /// read it, and one that is too large for `room` for a worker that has more.
    pub async fn claim(&self, room: Option<FreeMemory>) -> Result<Option<Lease>> {
        let fits = room.map_or("TRUE".to_owned(), FreeMemory::test);
        let zone_bytes = size_of_blob("jobs.id", Blob::Zone);
        let notes_bytes = size_of_blob("jobs.id", Blob::Notes);
        // Without `checked_attempt`, PostgreSQL would skip a claim of any version after the first.
        let update = self.sql(&format!(
            "UPDATE jobs
             SET status = 'running', attempt = attempt + 1, checked_attempt = attempt + 1,
                 started_at = {{now}}, lease_until = {{now}} + $1, progress = NULL
             WHERE seq = (
                 SELECT seq FROM jobs AS waiting
                 WHERE status = 'queued' AND packed_version <= $2 AND {fits}
                 ORDER BY
                     (SELECT COUNT(*) FROM jobs WHERE zone = waiting.zone AND status = 'running'),
                     COALESCE((SELECT MAX(started_at) FROM jobs WHERE zone = waiting.zone), 0),
                     seq
                 LIMIT 1 {{skip_locked}})
             RETURNING {{job}}, attempt, stop_requested,
                 {zone_bytes} AS zone_bytes, {notes_bytes} AS notes_bytes"
        ));
        let mut update = update
            .bind(milliseconds(self.lease_duration))
            .bind(i64::from(NEWEST_VERSION));
        if let Some(room) = room {
            update = update.bind(i64::try_from(room.bytes).unwrap_or(i64::MAX));
        }
        // In a transaction, a claim that is given up cannot take effect later, with no worker.
        let claiming = async {
            let mut transaction = self.connections.writers.begin().await?;
            let rows = transaction.run(update).await?;
            transaction.commit().await?;
            Ok(rows)
        };
        let Some(row) = self.timed(0, claiming).await?.pop() else {
            return Ok(None);
        };
        Ok(Some(Lease {
            job: read_job(&row)?,
            attempt: row.try_get("attempt")?,
            is_stop_requested: is_stop_requested(&row)?,
            sizes: PackedSizes {
                zone: row.try_get::<i64, _>("zone_bytes")? as usize,
                notes: row.try_get::<i64, _>("notes_bytes")? as usize,
            },
        }))
    }

    /// Extends the lease, and notes the solver's progress.
    pub async fn renew(&self, lease: &Lease, progress: Option<JobProgress>) -> Result<Renewal> {
        let assignments = "lease_until = {now} + $3, progress = $4";
        let update = self
            .update_leased(lease, assignments, "stop_requested")
            .bind(milliseconds(self.lease_duration))
            .bind(progress.as_ref().map(to_json).transpose()?);
        let Some(row) = self.write(update).await?.pop() else {
            return Ok(Renewal::Lost);
        };
        if is_stop_requested(&row)? {
            return Ok(Renewal::StopRequested);
        }
        Ok(Renewal::Renewed)
    }

    /// Returns the job as it now is, or `None` if the lease was lost and nothing was written.
    pub async fn end(&self, lease: &Lease, end: &AttemptEnd<'_>) -> Result<Option<Job>> {
        match *end {
            AttemptEnd::Succeeded {
                summary,
                warnings,
                packed_allotment,
                certificate,
                particulars,
            } => {
                let all_warnings = [lease.job.warnings.clone(), Stored::each(warnings)].concat();
                let mut assignments =
                    "status = 'succeeded', finished_at = {now}, summary = $3, warnings = $4"
                        .to_owned();
                if summary.score.students >= MIN_PREPARED_STUDENTS {
                    assignments += &format!(", answers_due_at = {{now}} + {FIRST_READERS_MILLIS}");
                }
                let update = self
                    .update_leased(lease, &assignments, "{job}")
                    .bind(to_json(summary)?)
                    .bind(to_json(&all_warnings)?);
                let remains = Remains {
                    packed_allotment,
                    certificate: certificate.unwrap_or_default(),
                    particulars: Some(particulars),
                };
                Ok(self.finish(update, remains).await?.pop())
            }
            AttemptEnd::Failed(failure) => {
                let assignments = "status = 'failed', finished_at = {now}, error = $3";
                let update = self
                    .update_leased(lease, assignments, "{job}")
                    .bind(to_json(failure)?);
                let remains = Remains {
                    certificate: failure.certificate.as_deref().unwrap_or_default(),
                    ..Remains::default()
                };
                Ok(self.finish(update, remains).await?.pop())
            }
            AttemptEnd::Released => {
                let assignments = "status = 'queued', started_at = NULL";
                let update = self.update_leased(lease, assignments, "{job}");
                read_first_job(&self.write(update).await?)
            }
        }
    }

    /// The job, if this ended it.
    pub async fn cancel(&self, id: &str) -> Result<Option<Job>> {
        let update = self.sql(
            "UPDATE jobs SET status = 'cancelled', finished_at = {now}
             WHERE id = $1 AND status IN ('queued', 'running') RETURNING {job}",
        );
        Ok(self
            .finish(update.bind(without_nul(id)), Remains::default())
            .await?
            .pop())
    }

    /// The job's worker learns of it when it claims the job or renews its lease.
    pub async fn request_stop(&self, id: &str) -> Result<()> {
        let update = self.sql(
            "UPDATE jobs SET stop_requested = 1 WHERE id = $1 AND status IN ('queued', 'running')",
        );
        self.write(update.bind(without_nul(id))).await?;
        Ok(())
    }

    /// Takes back the jobs whose leases have run out, and returns them as they now are: queued,
    /// or failed.
    pub async fn reclaim(&self) -> Result<Vec<Job>> {
        let max_lapses = if self.is_shared() {
            MAX_LAPSES_OF_REPLICAS
        } else {
            MAX_LAPSES_OF_ONE_PROCESS
        };
        let message = format!(
            "{max_lapses} workers died while they ran this job. Give them more memory, and post \
             it again."
        );
        let failure = Failure::new(FailureCode::SolverCrashed, message);
        let update = self.sql(
            "UPDATE jobs SET lapses = lapses + 1,
                 status = CASE WHEN lapses + 1 < $1 THEN 'queued' ELSE 'failed' END,
                 error = CASE WHEN lapses + 1 < $1 THEN NULL ELSE $2 END,
                 started_at = CASE WHEN lapses + 1 < $1 THEN NULL ELSE started_at END,
                 finished_at = CASE WHEN lapses + 1 < $1 THEN NULL ELSE {now} END
             WHERE seq IN (
                 SELECT seq FROM jobs WHERE status = 'running' AND lease_until < {now}
                 {skip_locked})
             RETURNING {job}",
        );
        let update = update.bind(max_lapses).bind(to_json(&failure)?);
        self.finish(update, Remains::default()).await
    }

    /// An update that changes nothing once the lease is lost. Its own values start at `$3`.
    fn update_leased(&self, lease: &Lease, assignments: &str, returned: &str) -> Statement {
        let update = self.sql(&format!(
            "UPDATE jobs SET {assignments}
             WHERE id = $1 AND attempt = $2 AND status = 'running' RETURNING {returned}"
        ));
        update.bind(lease.job.id.as_str()).bind(lease.attempt)
    }

    /// Runs an update that may end jobs. A job's webhooks are committed with its end, and so are
    /// its `remains`.
    async fn finish(&self, update: Statement, remains: Remains<'_>) -> Result<Vec<Job>> {
        let blobs = [
            (Blob::Allotment, remains.packed_allotment),
            (Blob::Certificate, remains.certificate),
        ];
        let work = async {
            let mut transaction = self.connections.writers.begin().await?;
            let mut jobs = Vec::new();
            for row in transaction.run(update).await? {
                let job = read_job(&row)?;
                if job.status.has_ended() {
                    for (kind, bytes) in blobs {
                        self.write_blob(&mut transaction, &job.id, kind, bytes)
                            .await?;
                    }
                    if let Some(particulars) = remains.particulars {
                        transaction.run(self.noting(&job.id, particulars)).await?;
                    }
                    self.add_deliveries(&mut transaction, &job).await?;
                }
                jobs.push(job);
            }
            transaction.commit().await?;
            Ok(jobs)
        };
        let bytes = remains.packed_allotment.len() + remains.certificate.len();
        self.timed(bytes, work).await
    }
}

fn is_stop_requested(row: &AnyRow) -> Result<bool> {
    Ok(row.try_get::<i64, _>("stop_requested")? != 0)
}
