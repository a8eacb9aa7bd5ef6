//! The job that a result is of, and whether candidates are to go by it.

use jiff::Timestamp;
use serde::Serialize;
use utoipa::ToSchema;

use super::disclosure::Reveal;
use crate::support::wording::code;

/// A command has none.
#[derive(Clone)]
pub struct Origin {
    pub zone: String,
    pub job: String,
    pub finished_at: Option<Timestamp>,
    pub publication: Option<Publication>,
}

impl Origin {
    /// That of a job whose seats must not be taken for the real ones.
    pub fn caveat(&self) -> Option<&Publication> {
        let publication = self.publication.as_ref()?;
        (publication.state != PublicationState::InForce).then_some(publication)
    }

    pub fn is_in_force_for_cities(&self) -> bool {
        let publication = self.publication.as_ref();
        self.caveat().is_none() && publication.is_some_and(|it| it.reveal == Reveal::City)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum PublicationState {
    InForce,
    Draft,
    Replaced,
    Withdrawn,
}

/// Where a job that succeeded stands in a zone that has published.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Publication {
    pub state: PublicationState,
    /// `city` where it told candidates only their city and shifts when it was last in force.
    #[serde(skip_serializing_if = "Reveal::is_seat")]
    #[schema(required = false)]
    pub reveal: Reveal,
    /// The zone's; `null` if it was withdrawn.
    #[schema(required)]
    pub job_in_force: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub replaced_by: Option<String>,
    /// The job whose cards this one's replace, or would replace.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub replaces: Option<String>,
    /// When it last came into force, if it ever did.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<String>, format = DateTime)]
    pub published_at: Option<Timestamp>,
    /// The same in words.
    pub message: String,
}

impl Publication {
    pub fn new(
        state: PublicationState,
        reveal: Reveal,
        job_in_force: Option<String>,
        replaced_by: Option<String>,
        replaces: Option<String>,
        published_at: Option<Timestamp>,
    ) -> Self {
        let in_force = match &job_in_force {
            Some(job) if replaced_by.as_ref() == Some(job) => "That job is in force.".to_owned(),
            Some(job) => format!("Job {job} is in force."),
            None => "No job is in force.".to_owned(),
        };
        let successor = replaced_by.as_deref().unwrap_or_default();
        let message = match state {
            PublicationState::InForce if reveal == Reveal::City => {
                "This allotment is in force for cities and shifts. Centers come later.".to_owned()
            }
            PublicationState::InForce => "This allotment is in force.".to_owned(),
            PublicationState::Draft => format!("This allotment is a draft. {in_force}"),
            PublicationState::Replaced => {
                format!("This allotment was replaced by job {successor}. {in_force}")
            }
            PublicationState::Withdrawn => format!("This allotment was withdrawn. {in_force}"),
        };
        Self {
            state,
            reveal,
            job_in_force,
            replaced_by,
            replaces,
            published_at,
            message,
        }
    }

    /// Short enough to stand in every row of a list.
    pub fn label(&self) -> String {
        match &self.replaced_by {
            Some(job) => format!("replaced by {job}"),
            None => code(&self.state).replace('_', " "),
        }
    }
}
