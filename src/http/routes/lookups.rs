//! The routes that answer for one student.

use axum::extract::{Path, State};
use axum::http::header;
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use utoipa::ToSchema;

use crate::http::app::App;
use crate::http::auth::{LookupScope, ReadScope, require_zone};
use crate::http::error::ApiError;
use crate::jobs;
use crate::outcome::{Publication, StudentAnswer};

/// One student's seat, why it is not a better one, and whether they are to go by it.
#[derive(Serialize, ToSchema)]
struct Lookup<'z> {
    #[serde(flatten)]
    answer: StudentAnswer<'z>,
    /// With `publication`: the id of the job that answers.
    job: Option<&'z str>,
    /// Where the zone has ever published a job.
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
    answer(app.jobs.look_up(&id, &scope, student).await?)
}

/// Get one student's seat in the zone's job in force
///
/// While only cities are published, it has the city and the shifts, and nothing of the center. A
/// lookup key gets only the kept columns that the publication names.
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
    LookupScope { scope, columns }: LookupScope,
    Path((zone_name, student)): Path<(String, String)>,
) -> Result<Response, ApiError> {
    require_zone(&scope, &zone_name)?;
    let lookup = app
        .jobs
        .look_up_in_force(&zone_name, &scope, student, columns);
    let Some(lookup) = lookup.await? else {
        let detail = "No job of this zone is in force. POST /jobs/{id}/publish puts one in force.";
        return Err(ApiError::not_found(detail));
    };
    answer(lookup)
}

/// A [`Lookup`], of which the student's part is JSON already.
fn answer(lookup: jobs::Lookup) -> Result<Response, ApiError> {
    let Some(mut body) = lookup.answer else {
        let detail = "The job has no such student. Give the id as it was posted.";
        return Err(ApiError::not_found(detail));
    };
    if let Some(publication) = lookup.publication {
        let job = serde_json::json!(lookup.job);
        let publication = serde_json::to_string(&publication).unwrap_or_default();
        let _closing_brace = body.pop();
        body.extend(format!(r#","job":{job},"publication":{publication}}}"#).bytes());
    }
    Ok(([(header::CONTENT_TYPE, "application/json")], body).into_response())
}
