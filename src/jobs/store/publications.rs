//! The terms in which jobs were in force.

use std::collections::{BTreeSet, HashMap};

use sqlx::any::AnyRow;
use sqlx::{Result, Row};

use super::Store;
use super::columns::{
    is_foreign_key_violation, read_code, read_json, read_time, to_json, without_nul,
};
use super::log::Deed;
use super::pool::placeholders;
use crate::formats::audit::Action;
use crate::jobs::history::{History, Release, Term};
use crate::jobs::job::Job;
use crate::support::wording::code;

const SELECT: &str = "SELECT zone, job, published_at, ended_at, replaced_by, reveal, shown_columns,
                      problem_hash, result_hash FROM publications";
const END_TERM: &str = "UPDATE publications SET ended_at = {now}, replaced_by = $2, in_force = NULL
                        WHERE in_force = $1 RETURNING job";

impl Store {
    pub async fn history(&self, zone_name: &str) -> Result<History> {
        let select = self.sql(&format!("{SELECT} WHERE zone = $1 ORDER BY number"));
        let rows = self.read(select.bind(without_nul(zone_name))).await?;
        let terms = rows.iter().map(read_term).collect::<Result<_>>()?;
        Ok(History { terms })
    }

    /// By zone, for the zones of these jobs.
    pub async fn histories(&self, jobs: &[Job]) -> Result<HashMap<String, History>> {
        let mut histories: HashMap<String, History> = HashMap::new();
        let zone_names = BTreeSet::from_iter(jobs.iter().map(|job| job.zone_name.as_str()));
        if zone_names.is_empty() {
            return Ok(histories);
        }
        let list = placeholders(0, 1, zone_names.len());
        let mut select = self.sql(&format!("{SELECT} WHERE zone IN {list} ORDER BY number"));
        for zone_name in zone_names {
            select = select.bind(zone_name);
        }
        for row in self.read(select).await? {
            let history = histories.entry(row.try_get("zone")?).or_default();
            history.terms.push(read_term(&row)?);
        }
        Ok(histories)
    }

    /// Puts the job in force, if it still exists and its zone's history is still `seen`.
    pub async fn publish(
        &self,
        job: &Job,
        release: &Release,
        seen: &History,
        key_name: Option<&str>,
    ) -> Result<bool> {
        let insert = self
            .sql(
                "INSERT INTO publications (zone, number, job, published_at, in_force, reveal,
                                           shown_columns, problem_hash, result_hash)
                 SELECT $1, $2, id, {now}, id, $4, $5, problem_hash, result_hash
                 FROM jobs WHERE id = $3 ON CONFLICT DO NOTHING RETURNING job",
            )
            .bind(job.zone_name.as_str())
            .bind(seen.terms.len() as i64 + 1)
            .bind(job.id.as_str())
            .bind(code(&release.reveal))
            .bind(to_json(&release.columns)?);
        let work = async {
            let mut transaction = self.connections.writers.begin().await?;
            if let Some(in_force) = seen.in_force() {
                let end = self.sql(END_TERM).bind(in_force).bind(job.id.as_str());
                if transaction.run(end).await?.is_empty() {
                    return Ok(false);
                }
            }
            match transaction.run(insert).await {
                Ok(inserted) if !inserted.is_empty() => {}
                Err(error) if !is_foreign_key_violation(&error) => return Err(error),
                Ok(_) | Err(_) => return Ok(false),
            }
            let action = Action::Publication;
            self.log_deed(&mut transaction, &job.id, Deed { action, key_name })
                .await?;
            transaction.commit().await?;
            Ok(true)
        };
        self.timed(0, work).await
    }

    /// Whether the job was in force.
    pub async fn withdraw(&self, id: &str, key_name: Option<&str>) -> Result<bool> {
        let end = self.sql(END_TERM).bind(id).bind(None::<String>);
        let work = async {
            let mut transaction = self.connections.writers.begin().await?;
            if transaction.run(end).await?.is_empty() {
                return Ok(false);
            }
            let action = Action::Withdrawal;
            self.log_deed(&mut transaction, id, Deed { action, key_name })
                .await?;
            transaction.commit().await?;
            Ok(true)
        };
        self.timed(0, work).await
    }
}

fn read_term(row: &AnyRow) -> Result<Term> {
    Ok(Term {
        job: row.try_get("job")?,
        published_at: read_time(row, "published_at")?.unwrap_or_default(),
        ended_at: read_time(row, "ended_at")?,
        replaced_by: row.try_get("replaced_by")?,
        problem_hash: row.try_get("problem_hash")?,
        result_hash: row.try_get("result_hash")?,
        release: Release {
            reveal: read_code(row, "reveal")?,
            columns: read_json(row, "shown_columns")?.unwrap_or_default(),
        },
    })
}
