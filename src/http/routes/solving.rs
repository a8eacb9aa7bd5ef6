//! The routes that take a problem.

use std::time::Duration;

use axum::Json;
use axum::extract::{Path, Request, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};

use crate::formats::json::{read_check, read_problem};
use crate::http::error::ApiError;
use crate::http::query::{OptionParameters, Query, Wait, ZoneName, split_wait};
use crate::http::spec::{Changes, CheckRequest, Problem};
use crate::http::{App, body};
use crate::jobs::{self, Job};
use crate::rules::Verdict;
use crate::zone::{Draft, Overrides};

/// Solve a zone
///
/// The job is on disk before the answer leaves. The body may be gzipped.
#[utoipa::path(post, path = "/zones/{zone}/solve", tag = "zones", request_body = Problem,
    params(("zone" = String, Path, example = "west"), Wait, OptionParameters),
    responses(
        (status = 202, description = "The job is queued or running.", body = Job, headers(("Location" = String))),
        (status = 200, description = "The job ended within `wait`.", body = Job, headers(("Location" = String))),
        (status = 400, description = "`malformed_body`, `invalid_request`"),
        (status = 413, description = "`too_large`"),
        (status = 422, description = "`invalid_problem`, with its faults in `errors`"),
        (status = 429, description = "`queue_full`", headers(("Retry-After" = u32))),
    ))]
pub async fn solve(
    State(app): State<App>,
    ZoneName(zone): ZoneName,
    Query(query): Query<Overrides>,
    request: Request,
) -> Result<Response, ApiError> {
    let (wait, overrides) = split_wait(query)?;
    refuse_if_full(&app).await?;
    let accepted = body::read(request, move |source| read_problem(source, Draft::new(app.limits, overrides))).await?;
    answer(&app, app.jobs.submit(&zone, None, accepted).await?, wait).await
}

/// Revise a job
///
/// Makes a new job in which nobody moves who does not have to. Its result lists `moves`.
#[utoipa::path(post, path = "/jobs/{id}/revise", tag = "jobs", request_body = Changes,
    params(("id" = String, Path), Wait, OptionParameters),
    responses(
        (status = 202, description = "The revision is queued or running.", body = Job, headers(("Location" = String))),
        (status = 200, description = "The revision ended within `wait`.", body = Job, headers(("Location" = String))),
        (status = 404, description = "`not_found`"),
        (status = 409, description = "`not_finished`: only a job that succeeded can be revised."),
        (status = 422, description = "`invalid_problem`, with its faults in `errors`"),
        (status = 429, description = "`queue_full`", headers(("Retry-After" = u32))),
    ))]
pub async fn revise(
    State(app): State<App>,
    Path(id): Path<String>,
    Query(query): Query<Overrides>,
    request: Request,
) -> Result<Response, ApiError> {
    let (wait, overrides) = split_wait(query)?;
    let (parent, _, outcome) = app.jobs.result(&id).await?;
    refuse_if_full(&app).await?;
    let accepted = body::read(request, move |source| {
        read_problem(source, Draft::revising(&outcome.zone, &outcome.allotment, app.limits, overrides)?)
    });
    answer(&app, app.jobs.submit(&parent.zone, Some(&parent.id), accepted.await?).await?, wait).await
}

/// Spares the client an upload that would be refused at its end.
async fn refuse_if_full(app: &App) -> Result<(), jobs::Error> {
    if app.jobs.has_room().await? { Ok(()) } else { Err(jobs::Error::QueueFull) }
}

async fn answer(app: &App, mut job: Job, wait: Option<Duration>) -> Result<Response, ApiError> {
    // The job exists whatever happens to the wait, so the client must learn its id.
    if let Some(patience) = wait {
        job = app.jobs.wait(&job.id, patience).await.unwrap_or(job);
    }
    let status = if job.status.has_ended() { StatusCode::OK } else { StatusCode::ACCEPTED };
    Ok((status, [(header::LOCATION, format!("/jobs/{}", job.id))], Json(job)).into_response())
}

/// Check an allotment made elsewhere
///
/// Judges it by the same rules and scores it in the same terms as ours. Nothing is stored.
#[utoipa::path(post, path = "/zones/{zone}/check", tag = "zones", request_body = CheckRequest,
    params(("zone" = String, Path, example = "west"), OptionParameters),
    responses(
        (status = 200, description = "The verdict, valid or not.", body = Verdict),
        (status = 400, description = "`malformed_body`"),
        (status = 422, description = "`invalid_problem`, with its faults in `errors`"),
    ))]
pub async fn check(
    State(app): State<App>,
    _: ZoneName,
    Query(overrides): Query<Overrides>,
    request: Request,
) -> Result<Json<Verdict>, ApiError> {
    let verdict = body::read(request, move |source| {
        let (mut zone, claims) = read_check(source, Draft::new(app.limits, overrides))?;
        Ok(claims.judge(&mut zone, false).1)
    });
    verdict.await.map(Json)
}
