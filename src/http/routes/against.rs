//! The earlier job that a job's seats are compared with.

use std::sync::Arc;

use crate::http::app::App;
use crate::http::error::ApiError;
use crate::jobs::{Finished, Job, JobError, Scope};
use crate::outcome::{Moves, Outcome};

pub const IN_FORCE: &str = "in_force";

pub struct Against {
    /// `None` for a first solve that is compared with nothing.
    pub id: Option<String>,
    /// `None` where the job's own record of its earlier seats has to do.
    pub earlier: Option<Arc<Finished>>,
}

impl Against {
    /// `asked` is a job's id or `in_force`. Without it, a revision is compared with the seats that
    /// it started from.
    pub async fn find(
        app: &App,
        scope: &Scope,
        job: &Job,
        asked: Option<&str>,
    ) -> Result<Self, ApiError> {
        let own = Self {
            id: job.started_from().map(str::to_owned),
            earlier: None,
        };
        let history = app.jobs.history(&job.zone_name).await?;
        let id = match asked {
            Some(IN_FORCE) => history.cards_before(&job.id).or(job.started_from()),
            other => other,
        };
        let Some(id) = id else { return Ok(own) };
        match app.jobs.result(id, &scope.narrowed(&job.zone_name)).await {
            Ok(earlier) => Ok(Self {
                id: Some(id.to_owned()),
                earlier: Some(earlier),
            }),
            Err(JobError::NoJob) if job.started_from() == Some(id) => Ok(own),
            Err(JobError::NoJob) if asked == Some(IN_FORCE) => Err(ApiError::not_found(format!(
                "Job {id}, whose cards this one replaces, has been erased, so nothing can \
                 be compared with it. Leave against and reissue out."
            ))),
            Err(JobError::NoJob) => Err(ApiError::not_found(
                "against names no job of this zone. Give the id of one, or in_force.",
            )),
            Err(other) => Err(other.into()),
        }
    }

    pub fn moves<'z>(&'z self, outcome: &'z Outcome) -> Option<Moves<'z>> {
        outcome.moves_since(self.earlier.as_ref().map(|earlier| &earlier.outcome))
    }
}
