//! Putting one job of a zone in force, and telling every other that it is not.

use std::sync::Arc;

use super::cache::Finished;
use super::error::JobError;
use super::history::History;
use super::job::{Job, Status};
use super::scope::Scope;
use super::state::Jobs;
use crate::outcome::{Origin, PublicationState};
use crate::zone::{Warning, WarningCode};

/// What to do with a job that [`History::is_outdated`].
#[derive(Clone, Copy, PartialEq)]
pub enum IfOutdated {
    Refuse,
    Publish,
}

impl Jobs {
    /// To publish the job in force again changes nothing.
    pub async fn publish(
        &self,
        id: &str,
        scope: &Scope,
        if_outdated: IfOutdated,
    ) -> Result<Job, JobError> {
        // Whoever loses a race judges the job again by what the winner has done.
        loop {
            let job = self.stored_job(id, scope).await?;
            if job.status != Status::Succeeded {
                return Err(JobError::NoResult(job.status));
            }
            let history = self.store.history(&job.zone_name).await?;
            if history.in_force() == Some(id) {
                break;
            }
            let footing = self.footing(&job, &history, Job::made_from).await?;
            if if_outdated == IfOutdated::Refuse && history.is_outdated(&job, footing.as_deref()) {
                return Err(JobError::Outdated);
            }
            // An earlier release prepared none, and candidates are about to ask.
            self.store.ask_for_answers(&job).await?;
            if self.store.publish(&job, &history).await? {
                tracing::info!(job = id, zone = job.zone_name, "job published");
                break;
            }
        }
        self.histories.clear();
        self.job(id, scope).await
    }

    /// Leaves its zone with no job in force. To withdraw it twice is no error.
    pub async fn withdraw(&self, id: &str, scope: &Scope) -> Result<Job, JobError> {
        self.stored_job(id, scope).await?;
        if self.store.withdraw(id).await? {
            tracing::info!(job = id, "job withdrawn");
            self.histories.clear();
        }
        let job = self.job(id, scope).await?;
        match job.publication.as_ref().map(|it| it.state) {
            Some(PublicationState::Withdrawn) => Ok(job),
            Some(_) | None => Err(JobError::NotInForce),
        }
    }

    /// As the store has it now.
    pub async fn history(&self, zone_name: &str) -> Result<Arc<History>, JobError> {
        let reading = self.store.history(zone_name);
        Ok(self.histories.refresh(zone_name, reading).await?)
    }

    /// From memory. A change on another replica is announced at once, and else shows in a second.
    pub async fn recent_history(&self, zone_name: &str) -> Result<Arc<History>, JobError> {
        match self.histories.trusted(zone_name) {
            Some(history) => Ok(history),
            None => self.history(zone_name).await,
        }
    }

    /// What the files of a result say of its job.
    pub async fn origin(&self, job: &Job) -> Result<Origin, JobError> {
        let history = self.recent_history(&job.zone_name).await?;
        Ok(Origin {
            zone: job.zone_name.clone(),
            job: job.id.clone(),
            finished_at: job.finished_at,
            publication: history.publication_of(job),
        })
    }

    /// The result whose seats a revision of `parent` is to keep, where that is not its own.
    pub async fn base_behind(
        self: &Arc<Self>,
        parent: &Job,
        scope: &Scope,
    ) -> Result<Option<Arc<Finished>>, JobError> {
        let history = self.history(&parent.zone_name).await?;
        if history.in_force().is_none() || history.has_published(&parent.id) {
            return Ok(None);
        }
        match self.footing(parent, &history, Job::started_from).await? {
            Some(base) if history.in_force() == Some(&base) => {
                Ok(Some(self.result(&base, scope).await?))
            }
            Some(_) | None => Ok(None),
        }
    }

    /// The published job that `job` goes back to, a `step` at a time through any drafts that are
    /// still stored.
    async fn footing(
        &self,
        job: &Job,
        history: &History,
        step: fn(&Job) -> Option<&str>,
    ) -> Result<Option<String>, JobError> {
        let mut earlier = step(job).map(str::to_owned);
        while let Some(id) = &earlier
            && !history.has_published(id)
        {
            let draft = self.store.job(id).await?;
            earlier = draft.as_ref().and_then(step).map(str::to_owned);
        }
        Ok(earlier)
    }
}

/// For a new job that is made from `parent`, and starts from the seats of `base`.
pub fn not_in_force(history: &History, parent: &str, base: &str) -> Option<Warning> {
    history.terms.last()?;
    let message = match history.in_force() {
        Some(in_force) if in_force == parent => return None,
        Some(in_force) if in_force == base => format!(
            "This revises a draft. It has that draft's changes too, and everyone who can keeps the \
             seat that they have in job {in_force}, which was in force when it was made."
        ),
        Some(in_force) => format!(
            "This goes back to job {parent}, which is not in force. It may undo what candidates \
             were told by job {in_force}, which is. Revise that one, unless you mean that."
        ),
        None => format!("This goes back to job {parent}, and no job of the zone is in force."),
    };
    Some(Warning {
        code: WarningCode::NotInForce,
        message,
    })
}
