//! Jobs as a regional office sees them: only those that have succeeded and have one of its regions,
//! and nothing that they say of the whole zone.

use std::sync::Arc;

use super::cache::Finished;
use super::error::JobError;
use super::job::{Job, JobProgress, Status, ZoneEntry};
use super::page::Page;
use super::scope::Scope;
use super::state::Jobs;
use super::stored::Stored;
use crate::outcome::Sight;

/// The jobs that are read from the store at once, in the search for those in sight.
const BATCH: u32 = 200;

impl Job {
    /// `None` if it is out of sight. A new field does not compile until it is weighed here.
    fn in_sight(self, sight: &Sight) -> Option<Self> {
        if !sight.sees_any(&self.known_summary()?.regions) {
            return None;
        }
        let mut job = Self {
            id: self.id,
            zone_name: self.zone_name,
            name: self.name,
            parent: self.parent,
            base: self.base,
            status: self.status,
            publication: self.publication,
            created_at: self.created_at,
            started_at: self.started_at,
            finished_at: self.finished_at,
            changes: Vec::new(),
            progress: None,
            warnings: Vec::new(),
            tables: Vec::new(),
            summary: None,
            error: None,
        };
        job.progress = JobProgress::implied_by(&job).as_ref().map(Stored::new);
        Some(job)
    }
}

impl Jobs {
    pub async fn job_in_sight(
        &self,
        id: &str,
        scope: &Scope,
        sight: &Sight,
    ) -> Result<Job, JobError> {
        let job = self.job(id, scope).await?;
        if sight.is_all() {
            return Ok(job);
        }
        job.in_sight(sight).ok_or(JobError::NoJob)
    }

    /// The result is whole, so the caller must show only what is in sight.
    pub async fn result_in_sight(
        self: &Arc<Self>,
        id: &str,
        scope: &Scope,
        sight: &Sight,
    ) -> Result<Arc<Finished>, JobError> {
        let finished = self.result(id, scope).await;
        let finished = finished.map_err(|error| error.in_sight(sight))?;
        if !sight.sees_any(&finished.summary.regions) {
            return Err(JobError::NoJob);
        }
        Ok(finished)
    }

    /// Newest first, from the cursor `start`.
    pub async fn list_in_sight(
        &self,
        scope: &Scope,
        sight: &Sight,
        status: Option<Status>,
        start: Option<&str>,
        limit: u32,
    ) -> Result<Page<Job>, JobError> {
        if sight.is_all() {
            return self.list(scope, status, start, limit).await;
        }
        let mut found = Vec::new();
        let mut next = start.map(str::to_owned);
        loop {
            let page = self.list(scope, status, next.as_deref(), BATCH).await?;
            found.extend(page.items.into_iter().filter_map(|job| job.in_sight(sight)));
            next = page.next;
            if next.is_none() || found.len() > limit as usize {
                let with_cursors = found.into_iter().map(|job| (job.id.clone(), job));
                return Ok(Page::of(with_cursors, limit));
            }
        }
    }

    /// Newest first.
    pub async fn ids_in_sight(
        &self,
        zone_name: &str,
        sight: &Sight,
    ) -> Result<Vec<String>, JobError> {
        let scope = Scope::All.narrowed(zone_name);
        let all = self.list_in_sight(&scope, sight, None, None, u32::MAX);
        Ok(all.await?.items.into_iter().map(|job| job.id).collect())
    }

    /// A page is short of the zones that have no job in sight.
    pub async fn zones_in_sight(
        &self,
        scope: &Scope,
        sight: &Sight,
        start: Option<&str>,
        limit: u32,
    ) -> Result<Page<ZoneEntry>, JobError> {
        let mut page = self.zones(scope, start, limit).await?;
        if sight.is_all() {
            return Ok(page);
        }
        for entry in std::mem::take(&mut page.items) {
            let ids = self.ids_in_sight(&entry.zone_name, sight).await?;
            if let Some(latest) = ids.first() {
                page.items.push(ZoneEntry {
                    zone_name: entry.zone_name,
                    jobs: ids.len() as u64,
                    latest_job: latest.clone(),
                    latest_succeeded_job: Some(latest.clone()),
                    job_in_force: entry.job_in_force.filter(|id| ids.contains(id)),
                });
            }
        }
        Ok(page)
    }
}
