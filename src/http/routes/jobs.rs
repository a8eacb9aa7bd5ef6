//! The routes that follow, list and end jobs.

use std::time::Duration;

use axum::Json;
use axum::body::{Body, to_bytes};
use axum::extract::{Path, State};
use axum::http::StatusCode;
use serde::Deserialize;
use utoipa::{IntoParams, ToSchema};

use super::paging::{DEFAULT_JOBS, PageBody, checked_cursor, checked_limit};
use crate::http::app::App;
use crate::http::auth::{KeyName, ReadScope, WriteScope};
use crate::http::error::ApiError;
use crate::http::extract::{JobName, QueryParameters, Wait};
use crate::jobs::{Job, Status};

/// Long enough for a stopped solver's allotment to be checked and stored.
const STOP_WAIT: Duration = Duration::from_secs(30);
const RENAMING_WAIT: Duration = Duration::from_secs(10);
const MAX_RENAMING_BYTES: usize = 4096;

/// Get a job
#[utoipa::path(
    get, path = "/jobs/{id}", tag = "jobs", operation_id = "get_job",
    params(("id" = String, Path), Wait),
    responses(
        (status = 200, description = "The job.", body = Job),
        (status = 404, description = "`not_found`"),
    ),
)]
pub async fn job(
    State(app): State<App>,
    ReadScope(scope): ReadScope,
    Path(id): Path<String>,
    QueryParameters(wait): QueryParameters<Wait>,
) -> Result<Json<Job>, ApiError> {
    let patience = wait.duration()?.unwrap_or_default();
    if patience.is_zero() {
        return Ok(Json(app.jobs.job(&id, &scope).await?));
    }
    let _pass = app.streams.enter(&scope).await?;
    Ok(Json(app.jobs.wait(&id, &scope, patience).await?))
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Renaming {
    /// `null` or a blank takes the name away.
    #[schema(max_length = 100, example = "After the flood")]
    name: Option<String>,
}

/// Name a job
#[utoipa::path(
    patch, path = "/jobs/{id}", tag = "jobs", operation_id = "rename_job",
    params(("id" = String, Path)),
    request_body = Renaming,
    responses(
        (status = 200, description = "The job.", body = Job),
        (status = 404, description = "`not_found`"),
    ),
)]
pub async fn rename(
    State(app): State<App>,
    WriteScope(scope): WriteScope,
    Path(id): Path<String>,
    body: Body,
) -> Result<Json<Job>, ApiError> {
    let reading = tokio::time::timeout(RENAMING_WAIT, to_bytes(body, MAX_RENAMING_BYTES));
    let body = reading.await.ok().and_then(Result::ok).unwrap_or_default();
    let Ok(Renaming { name }) = serde_json::from_slice(&body) else {
        let detail = r#"Send JSON with a short name, as in {"name": "After the flood"}."#;
        return Err(ApiError::malformed_body(detail));
    };
    let name = JobName { name }.checked()?;
    Ok(Json(app.jobs.rename(&id, &scope, name).await?))
}

/// Erase a job and its students
///
/// A job that has not ended is ended first. Its revisions stay.
#[utoipa::path(
    delete, path = "/jobs/{id}", tag = "jobs", operation_id = "delete_job",
    params(("id" = String, Path)),
    responses(
        (status = 204, description = "Erased."),
        (status = 404, description = "`not_found`"),
        (status = 409, description = "`in_force`: replace or withdraw it first."),
    ),
)]
pub async fn delete(
    State(app): State<App>,
    WriteScope(scope): WriteScope,
    KeyName(key_name): KeyName,
    Path(id): Path<String>,
) -> Result<StatusCode, ApiError> {
    app.jobs.delete(&id, &scope, key_name.as_deref()).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// End a job with no result
#[utoipa::path(
    post, path = "/jobs/{id}/cancel", tag = "jobs",
    params(("id" = String, Path)),
    responses(
        (status = 200, description = "The job is cancelled.", body = Job),
        (status = 404, description = "`not_found`"),
        (status = 409, description = "`already_finished`"),
    ),
)]
pub async fn cancel(
    State(app): State<App>,
    WriteScope(scope): WriteScope,
    Path(id): Path<String>,
) -> Result<Json<Job>, ApiError> {
    Ok(Json(app.jobs.cancel(&id, &scope).await?))
}

/// End a job with its best allotment so far
///
/// A job that has none yet ends with its first.
#[utoipa::path(
    post, path = "/jobs/{id}/stop", tag = "jobs",
    params(("id" = String, Path)),
    responses(
        (status = 200, description = "The job has ended.", body = Job),
        (status = 202, description = "The job will end at its first allotment.", body = Job),
        (status = 404, description = "`not_found`"),
    ),
)]
pub async fn stop(
    State(app): State<App>,
    WriteScope(scope): WriteScope,
    Path(id): Path<String>,
) -> Result<(StatusCode, Json<Job>), ApiError> {
    let mut job = app.jobs.request_stop(&id, &scope).await?;
    if job.status == Status::Running {
        job = app.jobs.wait(&id, &scope, STOP_WAIT).await?;
    }
    let status = if job.status.has_ended() {
        StatusCode::OK
    } else {
        StatusCode::ACCEPTED
    };
    Ok((status, Json(job)))
}

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct JobsQuery {
    #[serde(rename = "zone")]
    zone_name: Option<String>,
    #[param(inline)]
    status: Option<Status>,
    /// The `next_cursor` of the page before.
    #[param(format = "uuid")]
    cursor: Option<String>,
    #[param(minimum = 1, maximum = 10000, default = 100)]
    limit: Option<u32>,
}

/// List jobs, newest first
#[utoipa::path(
    get, path = "/jobs", tag = "jobs", operation_id = "list_jobs",
    params(JobsQuery),
    responses((status = 200, description = "A page of jobs.", body = PageBody<Job>)),
)]
pub async fn list(
    State(app): State<App>,
    ReadScope(mut scope): ReadScope,
    QueryParameters(query): QueryParameters<JobsQuery>,
) -> Result<Json<PageBody<Job>>, ApiError> {
    let limit = checked_limit(query.limit, DEFAULT_JOBS)?;
    let cursor = checked_cursor(query.cursor.as_deref())?;
    if let Some(zone_name) = &query.zone_name {
        scope = scope.narrowed(zone_name);
    }
    let page = app.jobs.list(&scope, query.status, cursor, limit).await?;
    Ok(Json(page.into()))
}
