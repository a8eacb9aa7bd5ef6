//! The routes that answer for one student.

use std::sync::Arc;

use axum::Json;
use axum::extract::{Path, State};
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use utoipa::ToSchema;

use crate::http::app::App;
use crate::http::auth::{ReadScope, require_zone};
use crate::http::error::ApiError;
use crate::jobs::{Finished, blocking};
use crate::outcome::{Publication, StudentAnswer};

/// One student's seat, why it is not a better one, and whether they are to go by it.
#[derive(Serialize, ToSchema)]
struct Lookup<'z> {
    #[serde(flatten)]
    answer: StudentAnswer<'z>,
    /// With `publication`: the id of the job that answers.
    #[serde(skip_serializing_if = "Option::is_none")]
    job: Option<&'z str>,
    /// Where the zone has ever published a job.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    publication: Option<Publication>,
}

/// Get one student's seat, and why it is not a better one
///
/// The id's case and outer spaces do not count, unless two ids differ by nothing else.
#[utoipa::path(
    get, path = "/jobs/{id}/students/{student}", tag = "results", operation_id = "get_student",
    params(("id" = String, Path), ("student" = String, Path, example = "S2")),
    responses(
        (status = 200, description = "The seat and its explanation.", body = Lookup),
        (status = 404, description = "`not_found`: no such job, or no such student in it."),
        (status = 409, description = "`not_finished`: the job has not succeeded."),
    ),
)]
pub async fn in_job(
    State(app): State<App>,
    ReadScope(scope): ReadScope,
    Path((id, student)): Path<(String, String)>,
) -> Result<Response, ApiError> {
    let finished = app.jobs.result(&id, &scope).await?;
    let history = app.jobs.recent_history(&finished.job.zone_name).await?;
    let publication = history.publication_of(&finished.job);
    answer(finished, publication, student).await
}

/// Get one student's seat in the zone's job in force
#[utoipa::path(
    get, path = "/zones/{zone}/students/{student}", tag = "zones",
    operation_id = "get_student_in_force",
    params(("zone" = String, Path, example = "west"), ("student" = String, Path, example = "S2")),
    responses(
        (status = 200, description = "The seat and its explanation.", body = Lookup),
        (status = 404, description = "`not_found`: no job is in force, or it has no such student."),
    ),
)]
pub async fn in_zone(
    State(app): State<App>,
    ReadScope(scope): ReadScope,
    Path((zone_name, student)): Path<(String, String)>,
) -> Result<Response, ApiError> {
    require_zone(&scope, &zone_name)?;
    let history = app.jobs.recent_history(&zone_name).await?;
    let Some(id) = history.in_force() else {
        let detail = "No job of this zone is in force. POST /jobs/{id}/publish puts one in force.";
        return Err(ApiError::not_found(detail));
    };
    let finished = app.jobs.result(id, &scope).await?;
    let publication = history.publication_of(&finished.job);
    answer(finished, publication, student).await
}

async fn answer(
    finished: Arc<Finished>,
    publication: Option<Publication>,
    student: String,
) -> Result<Response, ApiError> {
    // The first lookup builds the index. The later ones are quicker than a change of thread.
    if finished.outcome.is_indexed() {
        look_up(&finished, publication, &student)
    } else {
        blocking(move || look_up(&finished, publication, &student)).await
    }
}

fn look_up(
    finished: &Finished,
    publication: Option<Publication>,
    student: &str,
) -> Result<Response, ApiError> {
    let Some(answer) = finished.outcome.student(student) else {
        let detail = "The job has no such student. Give the id as it was posted.";
        return Err(ApiError::not_found(detail));
    };
    let lookup = Lookup {
        answer,
        job: publication.is_some().then_some(&finished.job.id),
        publication,
    };
    Ok(Json(lookup).into_response())
}
