//! Putting one job of a zone in force, and telling every other that it is not.

use std::sync::Arc;

use serde::Serialize;
use utoipa::ToSchema;

use super::cache::Finished;
use super::candidate::Candidate;
use super::error::JobError;
use super::history::{History, Release, Term};
use super::job::{Job, Status};
use super::scope::Scope;
use super::state::Jobs;
use super::stored::Stored;
use crate::outcome::{Origin, PublicationState, Reveal};
use crate::support::wording::code;
use crate::zone::{Warning, WarningCode};

/// Only so many of a zone's jobs are searched for a draft.
const RECENT_JOBS: u32 = 50;

/// A job that has just been put in force.
#[derive(Serialize, ToSchema)]
pub struct Published {
    #[serde(flatten)]
    job: Job,
    /// What should have held the publication back. A withdrawal takes it out of force again.
    #[schema(value_type = Vec<Warning>)]
    cautions: Vec<Stored<Warning>>,
}

/// What to do with a job whose publication could undo what students have been told.
#[derive(Clone, Copy, PartialEq)]
pub enum IfOutdated {
    Refuse,
    Publish,
}

/// What a revision keeps. By default, its parent's seats.
#[derive(Default)]
pub struct Start {
    /// The job in force, where the parent is a draft that was made from it.
    pub base: Option<Arc<Finished>>,
    pub keeps: Reveal,
}

impl Jobs {
    /// To publish the job in force again changes nothing but its `release`.
    pub async fn publish(
        self: &Arc<Self>,
        id: &str,
        scope: &Scope,
        release: &Release,
        if_outdated: IfOutdated,
        key_name: Option<&str>,
    ) -> Result<Published, JobError> {
        // Whoever loses a race judges the job again by what the winner has done.
        let cautions = loop {
            let candidate = self.candidate(id, scope).await?;
            let Candidate { job, history, .. } = &candidate;
            let is_as_asked = |term: &Term| term.job == id && term.release == *release;
            if history.current_term().is_some_and(is_as_asked) {
                break candidate.cautions();
            }
            if if_outdated == IfOutdated::Refuse {
                candidate.refuse_undoing(release.reveal)?;
            }
            // An earlier release prepared none, and candidates are about to ask.
            self.store.ask_for_answers(job).await?;
            self.supply_hashes(id, scope).await?;
            if self.store.publish(job, release, history, key_name).await? {
                let reveal = code(&release.reveal);
                tracing::info!(job = id, zone = job.zone_name, reveal, "job published");
                break candidate.cautions();
            }
        };
        self.histories.clear();
        let job = self.job(id, scope).await?;
        Ok(Published { job, cautions })
    }

    /// What should hold back the publication of a job.
    pub async fn cautions(
        &self,
        id: &str,
        scope: &Scope,
    ) -> Result<Vec<Stored<Warning>>, JobError> {
        Ok(self.candidate(id, scope).await?.cautions())
    }

    async fn candidate(&self, id: &str, scope: &Scope) -> Result<Candidate, JobError> {
        let job = self.stored_job(id, scope).await?;
        if job.status != Status::Succeeded {
            return Err(JobError::NoResult(job.status));
        }
        let history = self.store.history(&job.zone_name).await?;
        let footing = self.footing(&job, &history, Job::made_from).await?;
        let waiting_draft = self.waiting_draft(&job, &history).await?;
        Ok(Candidate {
            job,
            history,
            footing,
            waiting_draft,
        })
    }

    /// As for [`Candidate::waiting_draft`].
    async fn waiting_draft(
        &self,
        job: &Job,
        history: &History,
    ) -> Result<Option<String>, JobError> {
        if history.in_force() != Some(&job.id) || history.revealed() != Some(Reveal::City) {
            return Ok(None);
        }
        let zone = Scope::All.narrowed(&job.zone_name);
        let succeeded = Some(Status::Succeeded);
        let recent = self.store.jobs(&zone, succeeded, None, RECENT_JOBS).await?;
        let is_waiting = |other: &Job| {
            other.made_from() == Some(&job.id)
                && other.keeps_only_cities()
                && !history.has_published(&other.id)
        };
        let draft = recent.items.into_iter().find(is_waiting);
        Ok(draft.map(|it| it.id))
    }

    /// Leaves its zone with no job in force. To withdraw it twice is no error.
    pub async fn withdraw(
        &self,
        id: &str,
        scope: &Scope,
        key_name: Option<&str>,
    ) -> Result<Job, JobError> {
        self.stored_job(id, scope).await?;
        if self.store.withdraw(id, key_name).await? {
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

    /// What a revision of `parent` is to keep.
    pub async fn start_for(
        self: &Arc<Self>,
        parent: &Job,
        scope: &Scope,
    ) -> Result<Start, JobError> {
        let history = self.history(&parent.zone_name).await?;
        let Some(term) = history.current_term() else {
            return Ok(Start::default());
        };
        let keeps = term.release.reveal;
        if term.job == parent.id {
            return Ok(Start { base: None, keeps });
        }
        if history.has_published(&parent.id) {
            return Ok(Start::default());
        }
        let footing = self.footing(parent, &history, Job::started_from).await?;
        if footing.as_ref() != Some(&term.job) {
            return Ok(Start::default());
        }
        let base = Some(self.result(&term.job, scope).await?);
        Ok(Start { base, keeps })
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
