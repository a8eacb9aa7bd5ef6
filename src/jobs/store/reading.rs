//! Looking jobs up.

use sqlx::{Result, Row};

use super::columns::{read_first_job, read_job, without_nul};
use super::{Statement, Store};
use crate::jobs::job::{Job, Status, ZoneEntry};
use crate::jobs::page::Page;
use crate::jobs::scope::Scope;
use crate::support::wording::code;

/// Ids are in hex, so this sorts after every one.
const AFTER_ALL_IDS: &str = "g";
/// In a listing, the names of the scope's zones are bound from `$3` on.
const FIRST_ZONE_PARAMETER: usize = 3;

/// The queue of all replicas together.
pub struct QueueState {
    pub queued: u64,
    pub running: u64,
    pub longest_wait_seconds: f64,
    /// Jobs whose answers are still to be prepared.
    pub unprepared: u64,
}

impl Store {
    pub async fn job(&self, id: &str) -> Result<Option<Job>> {
        let select = self.sql("SELECT {job} FROM jobs WHERE id = $1");
        read_first_job(&self.read(select.bind(without_nul(id))).await?)
    }

    /// Newest first.
    pub async fn jobs(
        &self,
        scope: &Scope,
        status: Option<Status>,
        start: Option<&str>,
        limit: u32,
    ) -> Result<Page<Job>> {
        let status_test = match status {
            Some(status) => format!("AND status = '{}'", code(&status)),
            None => String::new(),
        };
        let text = format!(
            "SELECT {{job}} FROM jobs WHERE {{scope}} {status_test} AND id <= $1
             ORDER BY id DESC LIMIT $2"
        );
        let mut found = Vec::new();
        for row in self.read(self.listing(&text, scope, start, limit)).await? {
            let job = read_job(&row)?;
            found.push((job.id.clone(), job));
        }
        Ok(Page::of(found, limit))
    }

    /// The zone with the newest job first.
    pub async fn zones(
        &self,
        scope: &Scope,
        start: Option<&str>,
        limit: u32,
    ) -> Result<Page<ZoneEntry>> {
        let text = "SELECT zone, COUNT(*) AS jobs, MAX(id) AS latest,
                           MAX(CASE WHEN status = 'succeeded' THEN id END) AS latest_succeeded,
                           (SELECT MAX(in_force) FROM publications WHERE zone = jobs.zone)
                               AS in_force
                    FROM jobs WHERE {scope} GROUP BY zone HAVING MAX(id) <= $1
                    ORDER BY MAX(id) DESC LIMIT $2";
        let mut found = Vec::new();
        for row in self.read(self.listing(text, scope, start, limit)).await? {
            let entry = ZoneEntry {
                zone_name: row.try_get("zone")?,
                jobs: row.try_get::<i64, _>("jobs")? as u64,
                latest_job: row.try_get("latest")?,
                latest_succeeded_job: row.try_get("latest_succeeded")?,
                job_in_force: row.try_get("in_force")?,
            };
            found.push((entry.latest_job.clone(), entry));
        }
        Ok(Page::of(found, limit))
    }

    /// In `text`, `$1` is the id to start at, `$2` the number of rows, and `{scope}` the test of
    /// the zone. Ids are in the order of time, and unlike a row's number they say nothing of other
    /// zones' jobs.
    fn listing(&self, text: &str, scope: &Scope, start: Option<&str>, limit: u32) -> Statement {
        // One more row tells where the next page starts.
        let rows = i64::from(limit) + 1;
        let mut select = self
            .sql(&text.replace("{scope}", &scope_test(scope)))
            .bind(start.unwrap_or(AFTER_ALL_IDS))
            .bind(rows);
        for zone_name in scope.zone_names().unwrap_or_default() {
            select = select.bind(without_nul(zone_name));
        }
        select
    }

    pub async fn count(&self, status: Status) -> Result<u64> {
        let select = self.sql("SELECT COUNT(*) FROM jobs WHERE status = $1");
        Ok(self.read_number(select.bind(code(&status))).await? as u64)
    }

    pub async fn queue_state(&self) -> Result<QueueState> {
        let longest_wait = self
            .sql("SELECT COALESCE({now} - MIN(created_at), 0) FROM jobs WHERE status = 'queued'");
        let unprepared = self.sql("SELECT COUNT(*) FROM jobs WHERE answers_due_at IS NOT NULL");
        let (queued, running, milliseconds, unprepared) = tokio::try_join!(
            self.count(Status::Queued),
            self.count(Status::Running),
            self.read_number(longest_wait),
            self.read_number(unprepared),
        )?;
        Ok(QueueState {
            queued,
            running,
            longest_wait_seconds: milliseconds as f64 / 1000.0,
            unprepared: unprepared as u64,
        })
    }

    pub(super) async fn read_number(&self, select: Statement) -> Result<i64> {
        match self.read(select).await?.first() {
            Some(row) => row.try_get(0),
            None => Ok(0),
        }
    }
}

fn scope_test(scope: &Scope) -> String {
    let Some(zone_names) = scope.zone_names() else {
        return "1 = 1".to_owned();
    };
    let mut parameters = String::new();
    for place in 0..zone_names.len() {
        parameters += &format!("${}, ", FIRST_ZONE_PARAMETER + place);
    }
    // NULL matches nothing, and keeps the list from being empty.
    format!("zone IN ({parameters}NULL)")
}
