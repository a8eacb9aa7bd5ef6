//! The prepared answers to a job's lookups, in small parts that are read one by one.

use std::time::Duration;

use sqlx::{Result, Row};

use super::Store;
use super::columns::{is_foreign_key_violation, milliseconds, read_job, without_nul};
use super::pool::placeholders;
use crate::jobs::job::Job;

/// A smaller job is loaded whole in a few milliseconds.
pub const MIN_PREPARED_STUDENTS: u64 = 2000;

/// What there is of a job's answers.
#[derive(Clone, Copy)]
pub enum Preparation {
    NotAskedFor,
    Due,
    Done {
        parts: u32,
        /// The memory that the whole result would take.
        result_bytes: usize,
    },
}

/// A job whose answers this process is to prepare.
pub struct DueAnswers {
    pub job: String,
    pub zone: String,
}

pub struct AnswerPart {
    pub job: String,
    pub number: u32,
}

impl Store {
    pub async fn job_and_preparation(&self, id: &str) -> Result<Option<(Job, Preparation)>> {
        let select = self.sql(
            "SELECT {job}, answers_due_at, answer_parts, result_bytes FROM jobs WHERE id = $1",
        );
        let Some(row) = self.read(select.bind(without_nul(id))).await?.pop() else {
            return Ok(None);
        };
        let number = |column| row.try_get::<Option<i64>, _>(column);
        let preparation = match (number("answer_parts")?, number("answers_due_at")?) {
            (Some(parts), _) => Preparation::Done {
                parts: parts as u32,
                result_bytes: number("result_bytes")?.unwrap_or_default() as usize,
            },
            (None, Some(_)) => Preparation::Due,
            (None, None) => Preparation::NotAskedFor,
        };
        Ok(Some((read_job(&row)?, preparation)))
    }

    /// For a job that an earlier release solved. A small one needs none.
    pub async fn ask_for_answers(&self, job: &Job) -> Result<()> {
        let students = job.known_summary().map(|summary| summary.score.students);
        if students >= Some(MIN_PREPARED_STUDENTS) {
            let update = self.sql(
                "UPDATE jobs SET answers_due_at = {now}
                 WHERE id = $1 AND answers_due_at IS NULL AND answer_parts IS NULL",
            );
            self.write(update.bind(job.id.as_str())).await?;
        }
        Ok(())
    }

    /// Takes a job whose answers have been due for this long, of none of the `busy_zones`. It is
    /// due again after a lease's time.
    pub async fn claim_answers(
        &self,
        overdue: Duration,
        busy_zones: &[String],
    ) -> Result<Option<DueAnswers>> {
        let mut of_other_zones = String::new();
        for number in (3..).take(busy_zones.len()) {
            of_other_zones += &format!(" AND zone <> ${number}");
        }
        let mut update = self
            .sql(&format!(
                "UPDATE jobs SET answers_due_at = {{now}} + $1
                 WHERE seq = (
                    SELECT seq FROM jobs WHERE answers_due_at <= {{now}} - $2 {of_other_zones}
                    ORDER BY answers_due_at LIMIT 1 {{skip_locked}})
                 RETURNING id, zone"
            ))
            .bind(milliseconds(self.lease_duration))
            .bind(milliseconds(overdue));
        for zone in busy_zones {
            update = update.bind(zone.as_str());
        }
        let Some(row) = self.write(update).await?.pop() else {
            return Ok(None);
        };
        Ok(Some(DueAnswers {
            job: row.try_get("id")?,
            zone: row.try_get("zone")?,
        }))
    }

    /// Adds the parts from number `first` on, and extends the claim. Two processes would write the
    /// same. `false` if the job is gone.
    pub async fn add_answers(&self, id: &str, first: u32, parts: Vec<Vec<u8>>) -> Result<bool> {
        let rows = placeholders(1, parts.len(), 2);
        let mut insert = self
            .sql(&format!(
                "INSERT INTO blobs (job, kind, part, bytes)
                 SELECT $1, 'answers', column1, column2 FROM (VALUES {rows}) AS parts WHERE 1 = 1
                 ON CONFLICT DO NOTHING"
            ))
            .bind(id);
        for (bytes, number) in parts.into_iter().zip(first..) {
            insert = insert.bind(i64::from(number)).bind(bytes);
        }
        let extend = self
            .sql(
                "UPDATE jobs SET answers_due_at = {now} + $2
                 WHERE id = $1 AND answer_parts IS NULL",
            )
            .bind(id)
            .bind(milliseconds(self.lease_duration));
        let work = async {
            let mut transaction = self.connections.writers.begin().await?;
            transaction.run(extend).await?;
            transaction.run(insert).await?;
            transaction.commit().await
        };
        match self.timed(0, work).await {
            Ok(()) => Ok(true),
            Err(error) if is_foreign_key_violation(&error) => Ok(false),
            Err(error) => Err(error),
        }
    }

    /// From here on, lookups read them.
    pub async fn finish_answers(&self, id: &str, parts: u32, result_bytes: usize) -> Result<()> {
        let update = self
            .sql(
                "UPDATE jobs SET answers_due_at = NULL, answer_parts = $2, result_bytes = $3
                 WHERE id = $1",
            )
            .bind(id)
            .bind(i64::from(parts))
            .bind(result_bytes as i64);
        self.write(update).await?;
        Ok(())
    }

    /// For a job whose result can never be read.
    pub async fn give_up_answers(&self, id: &str) -> Result<()> {
        let update = self.sql("UPDATE jobs SET answers_due_at = NULL WHERE id = $1");
        self.write(update.bind(id)).await?;
        Ok(())
    }

    /// All in one statement. A part is `None` if its job has been deleted.
    pub async fn answer_parts(&self, wanted: &[AnswerPart]) -> Result<Vec<Option<Vec<u8>>>> {
        // As a join, PostgreSQL could plan to scan the table while that is still small.
        let mut select = self.sql(&format!(
            "SELECT column1 AS place, (
                SELECT bytes FROM blobs WHERE job = column2 AND kind = 'answers' AND part = column3
             ) AS bytes
             FROM (VALUES {}) AS wanted",
            placeholders(0, wanted.len(), 3)
        ));
        for (part, place) in wanted.iter().zip(0..) {
            select = select
                .bind(place)
                .bind(part.job.as_str())
                .bind(i64::from(part.number));
        }
        let mut parts = vec![None; wanted.len()];
        for row in self.read(select).await? {
            parts[row.try_get::<i64, _>("place")? as usize] = row.try_get("bytes")?;
        }
        Ok(parts)
    }
}
