//! The routes that take a problem.

use std::sync::Arc;
use std::time::Duration;

use axum::Json;
use axum::extract::{Path, Request, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};

use crate::formats::input::Trusting;
use crate::formats::json::{read_check, read_problem};
use crate::formats::{Outcome, ResultFile};
use crate::http::error::{ApiError, ErrorCode};
use crate::http::form::{Form, Purpose, is_form};
use crate::http::query::{OptionParameters, Query, Wait, ZoneName, split_wait};
use crate::http::spec::{Changes, ChangesForm, CheckForm, CheckRequest, Problem, ProblemForm};
use crate::http::{App, body};
use crate::jobs::{self, Job, blocking};
use crate::rules::Verdict;
use crate::zone::{Accepted, Draft, Limits, Overrides, Refusal};

/// Solve a zone
///
/// The job is on disk before the answer leaves. The body is JSON or a form of tables, and may be gzipped.
#[utoipa::path(post, path = "/zones/{zone}/solve", tag = "zones", 
    request_body(content((Problem = "application/json"), (ProblemForm = "multipart/form-data"))),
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
    let accepted = read(request, None, app.limits, overrides).await?;
    answer(&app, app.jobs.submit(&zone, None, accepted).await?, wait).await
}

/// Revise a job
///
/// Makes a new job in which nobody moves who does not have to. Its result lists `moves`.
#[utoipa::path(post, path = "/jobs/{id}/revise", tag = "jobs", 
    request_body(content((Changes = "application/json"), (ChangesForm = "multipart/form-data"))),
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
    let accepted = read(request, Some(outcome), app.limits, overrides).await?;
    answer(&app, app.jobs.submit(&parent.zone, Some(&parent.id), accepted).await?, wait).await
}

/// A problem, or changes to `parent`.
async fn read(
    request: Request,
    parent: Option<Arc<Outcome>>,
    limits: Limits,
    query: Overrides,
) -> Result<Accepted, ApiError> {
    fn draft(parent: Option<&Outcome>, limits: Limits, options: Overrides) -> Result<Draft<'_>, Refusal> {
        match parent {
            Some(parent) => Draft::revising(&parent.zone, &parent.allotment, limits, options),
            None => Ok(Draft::new(limits, options)),
        }
    }
    if !is_form(&request) {
        return body::read(request, move |source| read_problem(source, draft(parent.as_deref(), limits, query)?)).await;
    }
    let form = Form::receive(request, if parent.is_some() { Purpose::Revise } else { Purpose::Solve }, limits).await?;
    let accepted = blocking(move || {
        let (input, options) = form.into_input(query, limits)?;
        input.read(draft(parent.as_deref(), limits, options)?)
    });
    Ok(accepted.await?)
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
#[utoipa::path(post, path = "/zones/{zone}/check", tag = "zones", 
    request_body(content((CheckRequest = "application/json"), (CheckForm = "multipart/form-data"))),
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
    if is_form(&request) {
        let form = Form::receive(request, Purpose::Check, app.limits).await?;
        return blocking(move || check_form(form, app.limits, overrides)).await.map(Json);
    }
    let verdict = body::read(request, move |source| {
        let (mut zone, claims) = read_check(source, Draft::new(app.limits, overrides))?;
        Ok(claims.judge(&mut zone, false).1)
    });
    verdict.await.map(Json)
}

fn check_form(mut form: Form, limits: Limits, query: Overrides) -> Result<Verdict, ApiError> {
    let malformed = |detail| ApiError::new(ErrorCode::MalformedBody, detail);
    let file =
        form.allotments.take().ok_or_else(|| malformed("The form has no file allotments. Add the list to check."))?;
    let (mut problem, options) = form.into_input(query, limits)?;
    problem.tables.settings.are_shared = true;
    let result = ResultFile::read(&file.name, file.bytes.as_slice(), limits, &problem.tables.settings)?;
    let judged = result.judge(problem, limits, Trusting::Problem, options)?;
    let mismatch = || malformed("allotments is the result of a revision. Send the problem as it was revised.");
    judged.map(|(_, verdict)| verdict).ok_or_else(mismatch)
}
