//! What an auditor can ask for: a job's audit file, and a zone's log.

use std::io::{self, Write};
use std::sync::Arc;

use super::budget::Reservation;
use super::cache::Finished;
use super::error::JobError;
use super::job::{Job, Status};
use super::page::Page;
use super::scope::Scope;
use super::state::Jobs;
use super::store::Blob;
use super::stored::Stored;
use super::tasks::blocking;
use crate::formats::audit::{Audit, Ending, LogEntry, Particulars};
use crate::zone::{Failure, Zone};

/// All that goes into a job's audit file.
pub struct Audited {
    pub job: Job,
    end: LoadedEnd,
    certificate: Option<Vec<u8>>,
}

enum LoadedEnd {
    Solved(Arc<Finished>),
    Failed {
        zone: Box<Zone>,
        failure: Box<Failure>,
        _memory: Reservation,
    },
}

impl Audited {
    pub fn write(&self, out: &mut (dyn Write + Send)) -> io::Result<()> {
        let ending = match &self.end {
            LoadedEnd::Solved(finished) => Ending::Solved(&finished.outcome, &finished.summary),
            LoadedEnd::Failed { zone, failure, .. } => Ending::Failed(zone, failure),
        };
        let certificate = self.certificate.as_deref();
        Audit {
            ending,
            certificate,
        }
        .write(out)
    }
}

impl Jobs {
    /// Fails unless the job has succeeded or failed.
    pub async fn audited(self: &Arc<Self>, id: &str, scope: &Scope) -> Result<Audited, JobError> {
        let job = self.stored_job(id, scope).await?;
        if !matches!(job.status, Status::Succeeded | Status::Failed) {
            return Err(JobError::NoResult(job.status));
        }
        let certificate = self.store.blob(id, Blob::Certificate).await?;
        let end = match &job.error {
            None => LoadedEnd::Solved(self.result(id, scope).await?),
            Some(error) => {
                let mut memory = self.reservation();
                let bytes = self.packed_sizes(id).await?.to_load();
                self.reserve(&mut memory, bytes).await?;
                LoadedEnd::Failed {
                    zone: Box::new(self.stored_zone(id).await?),
                    failure: Box::new(error.read().ok_or(JobError::Newer)?),
                    _memory: memory,
                }
            }
        };
        // Had it been erased meanwhile, it would seem to have had no certificate.
        self.stored_job(id, scope).await?;
        Ok(Audited {
            job,
            end,
            certificate,
        })
    }

    /// The hash of the zone's last entry, and its entries from the number `start` down.
    pub async fn log(
        &self,
        zone_name: &str,
        start: Option<i64>,
        limit: u32,
    ) -> Result<(Option<String>, Page<Stored<LogEntry>>), JobError> {
        Ok(self.store.log(zone_name, start, limit).await?)
    }

    /// For a job of an earlier release that is about to be published.
    pub(super) async fn supply_hashes(
        self: &Arc<Self>,
        id: &str,
        scope: &Scope,
    ) -> Result<(), JobError> {
        if !self.store.lacks_hashes(id).await? {
            return Ok(());
        }
        let finished = match self.result(id, scope).await {
            // Lookups need no such memory, so a publication must not wait for it.
            Err(JobError::BeyondMemory) => return Ok(()),
            loaded => loaded?,
        };
        let particulars = blocking(move || Particulars::of_outcome(&finished.outcome)).await;
        Ok(self.store.add_particulars(id, &particulars).await?)
    }
}
