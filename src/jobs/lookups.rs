//! One student's answer: from a result in memory, or else from the answers prepared in the store.

use std::sync::Arc;

use super::cache::Finished;
use super::error::JobError;
use super::history::{Columns, History};
use super::job::Job;
use super::scope::Scope;
use super::state::Jobs;
use super::store::{AnswerPart, Preparation};
use super::tasks::blocking;
use crate::formats::packed::PackError;
use crate::formats::packed::answers::{find_answer, part_of};
use crate::outcome::Publication;

pub struct Lookup {
    pub job: String,
    /// An object in JSON. `None` if the job has no such student.
    pub answer: Option<Vec<u8>>,
    pub publication: Option<Publication>,
}

impl Jobs {
    /// All that a job knows of a student.
    pub async fn look_up(
        self: &Arc<Self>,
        id: &str,
        scope: &Scope,
        student: String,
    ) -> Result<Lookup, JobError> {
        self.answer(id, scope, student, None).await
    }

    /// What the job in force has published of a student. `None` if no job is in force.
    pub async fn look_up_in_force(
        self: &Arc<Self>,
        zone_name: &str,
        scope: &Scope,
        student: String,
        columns: Columns,
    ) -> Result<Option<Lookup>, JobError> {
        // It is read once, so that no answer mixes two publications.
        let history = self.recent_history(zone_name).await?;
        let Some(term) = history.current_term() else {
            return Ok(None);
        };
        let mut lookup = self
            .answer(&term.job, scope, student, Some(&history))
            .await?;
        let disclosure = term.release.disclosure(columns);
        let disclosed = lookup.answer.map(|answer| disclosure.applied_to(answer));
        lookup.answer = disclosed.transpose().map_err(|_| PackError::damaged())?;
        Ok(Some(lookup))
    }

    /// Without a `history`, it goes by the recent one.
    async fn answer(
        self: &Arc<Self>,
        id: &str,
        scope: &Scope,
        student: String,
        history: Option<&History>,
    ) -> Result<Lookup, JobError> {
        let finished = match self.cache.trusted(id) {
            Some(it) if it.outcome.is_indexed() && scope.has(&it.job.zone_name) => it,
            Some(_) | None => {
                let (job, preparation) = &*self.job_to_look_up(id, scope).await?;
                let is_in_memory = self
                    .cache
                    .loaded(id)
                    .is_some_and(|it| it.outcome.is_indexed());
                if let (Preparation::Done { parts, .. }, false) = (preparation, is_in_memory) {
                    let answer = self.read_prepared(id, *parts, &student).await?;
                    return self.lookup(job, answer, history).await;
                }
                self.result(id, scope).await?
            }
        };
        // The first lookup builds the index. The later ones are quicker than a change of thread.
        let answer = if finished.outcome.is_indexed() {
            answer_from(&finished, &student)
        } else {
            let finished = finished.clone();
            blocking(move || answer_from(&finished, &student)).await
        };
        self.lookup(&finished.job, answer, history).await
    }

    async fn lookup(
        &self,
        job: &Job,
        answer: Option<Vec<u8>>,
        history: Option<&History>,
    ) -> Result<Lookup, JobError> {
        let publication = match history {
            Some(history) => history.publication_of(job),
            None => self
                .recent_history(&job.zone_name)
                .await?
                .publication_of(job),
        };
        Ok(Lookup {
            job: job.id.clone(),
            answer,
            publication,
        })
    }

    async fn job_to_look_up(
        self: &Arc<Self>,
        id: &str,
        scope: &Scope,
    ) -> Result<Arc<(Job, Preparation)>, JobError> {
        let trusted = self.looked_up.trusted(id);
        let is_fresh = trusted.is_none();
        let found = match trusted {
            Some(found) => found,
            None => {
                let reading = async {
                    let found = self.store.job_and_preparation(id).await?;
                    found.ok_or(JobError::NoJob)
                };
                self.looked_up.refresh(id, reading).await?
            }
        };
        let (job, preparation) = &*found;
        if !scope.has(&job.zone_name) {
            return Err(JobError::NoJob);
        }
        if is_fresh {
            self.speed_up(job, *preparation);
        }
        Ok(found)
    }

    /// Makes later lookups quicker, without delaying this one.
    fn speed_up(self: &Arc<Self>, job: &Job, preparation: Preparation) {
        let (jobs, job) = (self.clone(), job.clone());
        match preparation {
            Preparation::Due => {}
            Preparation::NotAskedFor => {
                tokio::spawn(async move { _ = jobs.store.ask_for_answers(&job).await });
            }
            Preparation::Done { result_bytes, .. } => {
                tokio::spawn(jobs.load_if_there_is_room(job, result_bytes));
            }
        }
    }

    async fn read_prepared(
        &self,
        id: &str,
        parts: u32,
        student: &str,
    ) -> Result<Option<Vec<u8>>, JobError> {
        let wanted = AnswerPart {
            job: id.to_owned(),
            number: part_of(student, parts),
        };
        let part = self.wanted_parts.read(wanted).await?;
        Ok(find_answer(&part.ok_or(JobError::NoJob)?, student)?)
    }
}

fn answer_from(finished: &Finished, student: &str) -> Option<Vec<u8>> {
    serde_json::to_vec(&finished.outcome.student(student)?).ok()
}
