//! Which of a zone's jobs have been in force, and what follows for each job.

use jiff::Timestamp;
use serde::Serialize;
use utoipa::ToSchema;

use super::job::{Job, Status};
use crate::outcome::{Publication, PublicationState};

/// One time that a job was in force. The job may have been erased since.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Term {
    pub job: String,
    #[schema(value_type = String, format = DateTime)]
    pub published_at: Timestamp,
    /// `null` while it is in force.
    #[schema(value_type = Option<String>, format = DateTime, required)]
    pub ended_at: Option<Timestamp>,
    /// `null` unless another job's publication ended it.
    #[schema(required)]
    pub replaced_by: Option<String>,
}

#[derive(Debug, Default)]
pub struct History {
    /// The oldest first.
    pub terms: Vec<Term>,
}

impl History {
    pub fn in_force(&self) -> Option<&str> {
        let last = self.terms.last()?;
        last.ended_at.is_none().then_some(&last.job)
    }

    fn last_term_of(&self, id: &str) -> Option<usize> {
        self.terms.iter().rposition(|term| term.job == id)
    }

    /// `None` unless the job has succeeded, in a zone that has published.
    pub fn publication_of(&self, job: &Job) -> Option<Publication> {
        if self.terms.is_empty() || job.status != Status::Succeeded {
            return None;
        }
        let term = self.last_term_of(&job.id).map(|at| &self.terms[at]);
        let state = match term {
            None => PublicationState::Draft,
            Some(term) if term.ended_at.is_none() => PublicationState::InForce,
            Some(term) if term.replaced_by.is_some() => PublicationState::Replaced,
            Some(_) => PublicationState::Withdrawn,
        };
        Some(Publication::new(
            state,
            self.in_force().map(str::to_owned),
            term.and_then(|term| term.replaced_by.clone()),
            self.cards_before(&job.id).map(str::to_owned),
            term.map(|term| term.published_at),
        ))
    }

    /// The job whose cards this one's replace, or would: the one that was in force before it, or
    /// for a draft the last that was.
    pub fn cards_before(&self, id: &str) -> Option<&str> {
        let end = self.last_term_of(id).unwrap_or(self.terms.len());
        let before = self.terms[..end].iter().rfind(|term| term.job != id);
        Some(&before?.job)
    }

    pub fn has_published(&self, id: &str) -> bool {
        self.last_term_of(id).is_some()
    }

    /// Whether publishing the job could undo changes that candidates have been told of. `footing`
    /// is the published job that it goes back to, through any drafts.
    pub fn is_outdated(&self, job: &Job, footing: Option<&str>) -> bool {
        let Some(latest) = self.terms.last() else {
            return false;
        };
        if self.has_published(&job.id) {
            return latest.job != job.id;
        }
        match footing {
            Some(footing) => footing != latest.job,
            None => job.parent.is_some() && self.in_force().is_some(),
        }
    }
}
