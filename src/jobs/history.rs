//! Which of a zone's jobs have been in force, and what follows for each job.

use jiff::Timestamp;
use serde::Serialize;
use utoipa::ToSchema;

use super::job::{Job, Status};
use crate::outcome::{Disclosure, Publication, PublicationState, Reveal};

/// One time that a job was in force. The job may have been erased since.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Term {
    pub job: String,
    #[schema(value_type = String, format = DateTime)]
    pub published_at: Timestamp,
    /// `null` while it is in force.
    #[schema(value_type = Option<String>, format = DateTime, required)]
    pub ended_at: Option<Timestamp>,
    /// `null` unless another publication ended it.
    #[schema(required)]
    pub replaced_by: Option<String>,
    /// As in the report and the audit file. A publication of an earlier release has neither hash.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub problem_hash: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub result_hash: Option<String>,
    #[serde(flatten)]
    pub release: Release,
}

/// What a publication lets out.
#[derive(Clone, Debug, Default, PartialEq, Serialize, ToSchema)]
pub struct Release {
    /// Absent for `seat`.
    #[serde(skip_serializing_if = "Reveal::is_seat")]
    #[schema(required = false)]
    pub reveal: Reveal,
    /// The kept columns that a lookup key gets.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schema(required = false)]
    pub columns: Vec<String>,
}

/// Which kept columns a caller gets.
#[derive(Clone, Copy, PartialEq)]
pub enum Columns {
    All,
    /// Those that the publication names.
    Published,
}

impl Release {
    pub fn disclosure(&self, columns: Columns) -> Disclosure<'_> {
        Disclosure {
            reveal: self.reveal,
            columns: (columns == Columns::Published).then_some(&self.columns),
        }
    }
}

#[derive(Debug, Default)]
pub struct History {
    /// The oldest first.
    pub terms: Vec<Term>,
}

impl History {
    pub fn current_term(&self) -> Option<&Term> {
        self.terms.last().filter(|last| last.ended_at.is_none())
    }

    pub fn in_force(&self) -> Option<&str> {
        Some(&self.current_term()?.job)
    }

    /// What the job in force tells candidates.
    pub fn revealed(&self) -> Option<Reveal> {
        Some(self.current_term()?.release.reveal)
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
            term.map_or(Reveal::Seat, |term| term.release.reveal),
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
        // It would move announced cities, or deal anew the centers of cards that are out.
        let is_of_another_stage = match self.revealed() {
            Some(Reveal::City) => !job.keeps_only_cities(),
            Some(Reveal::Seat) => job.keeps_only_cities(),
            None => false,
        };
        match footing {
            Some(footing) => footing != latest.job || is_of_another_stage,
            None => job.parent.is_some() && self.in_force().is_some(),
        }
    }
}
