//! The routes that make a job.

use std::sync::Arc;
use std::time::Duration;

use axum::Json;
use axum::extract::{Path, Request, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};

use crate::draft::{Draft, Footprint, Limits, Refusal};
use crate::formats::input::Input;
use crate::http::app::App;
use crate::http::auth::{KeyName, WriteScope, require_zone};
use crate::http::error::ApiError;
use crate::http::extract::{
    Admission, Content, IdempotencyKey, JobName, Purpose, QueryParameters, Wait, ZoneName,
};
use crate::http::spec::{
    AllowMovesParameter, ChangesBody, ChangesForm, NotesParameters, OptionParameters, ProblemBody,
    ProblemForm, RetryHeader, Upload,
};
use crate::jobs::{Finished, Job, Lineage, Scope, Start, Submission, blocking};
use crate::outcome::Reveal;
use crate::zone::Overrides;

/// Solve a zone
///
/// The job is on disk before the answer leaves. The body is JSON, a workbook or a form of tables,
/// and may be gzipped.
#[utoipa::path(
    post, path = "/zones/{zone}/solve", tag = "zones",
    request_body(content(
        (ProblemBody = "application/json"),
        (ProblemForm = "multipart/form-data"),
        (inline(Upload) = "application/octet-stream"),
    )),
    params(
        ("zone" = String, Path, example = "west"),
        Wait,
        JobName,
        NotesParameters,
        OptionParameters,
        RetryHeader,
    ),
    responses(
        (status = 202, description = "The job is queued or running.",
            body = Job, headers(("Location" = String))),
        (status = 200, description = "The job ended within `wait`.",
            body = Job, headers(("Location" = String))),
        (status = 400, description = "`malformed_body`, `invalid_request`"),
        (status = 413, description = "`too_large`"),
        (status = 422, description = "`invalid_problem`, with its faults in `errors`; \
                                      `idempotency_key_reused`"),
        (status = 429, description = "`queue_full`, `busy`", headers(("Retry-After" = u32))),
    ),
)]
pub async fn solve(
    State(app): State<App>,
    WriteScope(scope): WriteScope,
    KeyName(key_name): KeyName,
    ZoneName(zone_name): ZoneName,
    IdempotencyKey(key): IdempotencyKey,
    QueryParameters(query): QueryParameters<Overrides>,
    request: Request,
) -> Result<Response, ApiError> {
    require_zone(&scope, &zone_name)?;
    let destination = PostTarget {
        zone_name,
        parent: None,
        start: Start::default(),
    };
    submit(&app, &scope, destination, key, key_name, query, request).await
}

/// Revise a job
///
/// Makes a new job in which nobody moves who does not have to. Its result lists `moves`. In a
/// revision of a draft, students keep the seats of the job in force. While that has published
/// only cities, they keep their city and shifts, and the centers are dealt anew.
#[utoipa::path(
    post, path = "/jobs/{id}/revise", tag = "jobs",
    request_body(content(
        (ChangesBody = "application/json"),
        (ChangesForm = "multipart/form-data"),
    )),
    params(
        ("id" = String, Path),
        Wait,
        JobName,
        NotesParameters,
        ("move_up" = Option<bool>, Query, nullable = false,
            description = "Move students up into free seats, in order of priority."),
        AllowMovesParameter,
        OptionParameters,
        RetryHeader,
    ),
    responses(
        (status = 202, description = "The revision is queued or running.",
            body = Job, headers(("Location" = String))),
        (status = 200, description = "The revision ended within `wait`.",
            body = Job, headers(("Location" = String))),
        (status = 404, description = "`not_found`"),
        (status = 409, description = "`not_finished`: only a job that succeeded can be revised."),
        (status = 422, description = "`invalid_problem`, with its faults in `errors`; \
                                      `idempotency_key_reused`"),
        (status = 429, description = "`queue_full`, `busy`", headers(("Retry-After" = u32))),
    ),
)]
pub async fn revise(
    State(app): State<App>,
    WriteScope(scope): WriteScope,
    KeyName(key_name): KeyName,
    Path(id): Path<String>,
    IdempotencyKey(key): IdempotencyKey,
    QueryParameters(query): QueryParameters<Overrides>,
    request: Request,
) -> Result<Response, ApiError> {
    let parent = app.jobs.result(&id, &scope).await?;
    let destination = PostTarget {
        zone_name: parent.job.zone_name.clone(),
        start: app.jobs.start_for(&parent.job, &scope).await?,
        parent: Some(parent),
    };
    submit(&app, &scope, destination, key, key_name, query, request).await
}

/// Solve a job's zone again, with other options
///
/// Makes a new job with no upload, as after a shortage. Options that are left out stay as they
/// were.
#[utoipa::path(
    post, path = "/jobs/{id}/rerun", tag = "jobs",
    params(("id" = String, Path), Wait, JobName, AllowMovesParameter, OptionParameters,
        RetryHeader),
    responses(
        (status = 202, description = "The new job is queued or running.",
            body = Job, headers(("Location" = String))),
        (status = 200, description = "The new job ended within `wait`.",
            body = Job, headers(("Location" = String))),
        (status = 404, description = "`not_found`"),
        (status = 422, description = "`invalid_problem`: the zone lacks what these options need; \
                                      `idempotency_key_reused`"),
        (status = 429, description = "`queue_full`, `busy`", headers(("Retry-After" = u32))),
    ),
)]
pub async fn rerun(
    State(app): State<App>,
    WriteScope(scope): WriteScope,
    KeyName(key_name): KeyName,
    Path(id): Path<String>,
    IdempotencyKey(key): IdempotencyKey,
    QueryParameters(query): QueryParameters<Overrides>,
) -> Result<Response, ApiError> {
    resubmit(&app, &scope, Again::AsItWas(&id), key, key_name, query).await
}

/// Solve a failed job's zone with its seat plan
///
/// Makes a new job with no upload. Each row of the error's `extra_seats` becomes a center, and the
/// warning `seats_added` says so. Options that are left out stay as they were.
#[utoipa::path(
    post, path = "/jobs/{id}/add-seats", tag = "jobs",
    params(("id" = String, Path), Wait, JobName, OptionParameters, RetryHeader),
    responses(
        (status = 202, description = "The new job is queued or running.",
            body = Job, headers(("Location" = String))),
        (status = 200, description = "The new job ended within `wait`.",
            body = Job, headers(("Location" = String))),
        (status = 404, description = "`not_found`"),
        (status = 409, description = "`no_seat_plan`"),
        (status = 422, description = "`invalid_problem`: the zone lacks what these options need; \
                                      `idempotency_key_reused`"),
        (status = 429, description = "`queue_full`, `busy`", headers(("Retry-After" = u32))),
    ),
)]
pub async fn add_seats(
    State(app): State<App>,
    WriteScope(scope): WriteScope,
    KeyName(key_name): KeyName,
    Path(id): Path<String>,
    IdempotencyKey(key): IdempotencyKey,
    QueryParameters(query): QueryParameters<Overrides>,
) -> Result<Response, ApiError> {
    resubmit(
        &app,
        &scope,
        Again::WithSeatsAdded(&id),
        key,
        key_name,
        query,
    )
    .await
}

/// How the job with this id is submitted again.
enum Again<'a> {
    AsItWas(&'a str),
    WithSeatsAdded(&'a str),
}

/// Loading a zone is much like an upload, and so waits for an upload's pass.
async fn resubmit(
    app: &App,
    scope: &Scope,
    again: Again<'_>,
    key: Option<String>,
    key_name: Option<String>,
    mut query: Overrides,
) -> Result<Response, ApiError> {
    let wait = Wait::take_from(&mut query).duration()?;
    let name = JobName::take_from(&mut query).checked()?;
    let pass = app.uploads.enter(scope).await?;
    let mut memory = app.jobs.reservation();
    let earlier = match again {
        Again::AsItWas(id) => app.jobs.submission(id, scope, &mut memory).await?,
        Again::WithSeatsAdded(id) => app.jobs.with_seats_added(id, scope, &mut memory).await?,
    };
    let submission = blocking(move || earlier.with_options(&query)).await?;
    let job = app
        .jobs
        .submit(
            Submission {
                name,
                key_name,
                ..submission
            },
            key,
        )
        .await?;
    drop((pass, memory));
    Ok(answer(app, scope, job, wait).await)
}

/// Where a posted body goes.
struct PostTarget {
    zone_name: String,
    /// With a parent, the body holds changes to its zone.
    parent: Option<Arc<Finished>>,
    start: Start,
}

impl PostTarget {
    fn purpose(&self) -> Purpose {
        match self.parent {
            Some(_) => Purpose::Revise,
            None => Purpose::Solve,
        }
    }

    fn results(&self) -> Vec<&Finished> {
        let results = self.parent.iter().chain(&self.start.base);
        results.map(Arc::as_ref).collect()
    }

    fn draft(&self, limits: Limits, options: Overrides) -> Result<Draft<'_>, Refusal> {
        let mut draft = draft(self.parent.as_deref(), limits, options)?;
        if let Some(base) = &self.start.base {
            draft.keep_seats_of(&base.outcome.zone, &base.outcome.allotment)?;
        }
        if self.start.keeps == Reveal::City {
            draft.keep_only_cities();
        }
        Ok(draft)
    }

    fn read(
        self,
        content: Content,
        query: Overrides,
        limits: Limits,
        footprint: Footprint,
    ) -> Result<Submission, Refusal> {
        let (input, options) = match content {
            Content::Json(json) => Input::of_json(json, query)?,
            Content::Form(form) => form.into_input(query, limits)?,
        };
        let draft = self.draft(limits, options)?;
        let mut accepted = input.read(draft.with_footprint(footprint))?;
        if let Some(earlier) = self.start.base.as_ref().or(self.parent.as_ref()) {
            earlier.outcome.pass_moves_to(&mut accepted.zone);
        }
        let lineage = Lineage {
            parent: self.parent.map(|parent| parent.job.id.clone()),
            base: self.start.base.map(|base| base.job.id.clone()),
        };
        Ok(Submission::new(self.zone_name, lineage, accepted))
    }
}

/// One for a new zone, or for changes to that of `parent`.
pub fn draft(
    parent: Option<&Finished>,
    limits: Limits,
    options: Overrides,
) -> Result<Draft<'_>, Refusal> {
    let Some(parent) = parent else {
        return Ok(Draft::new(limits, options));
    };
    let outcome = &parent.outcome;
    Draft::revising(&outcome.zone, &outcome.allotment, limits, options)
}

async fn submit(
    app: &App,
    scope: &Scope,
    destination: PostTarget,
    key: Option<String>,
    key_name: Option<String>,
    mut query: Overrides,
    request: Request,
) -> Result<Response, ApiError> {
    let wait = Wait::take_from(&mut query).duration()?;
    let name = JobName::take_from(&mut query).checked()?;
    // Spares the client an upload that would be refused at its end.
    let zone_name = &destination.zone_name;
    app.jobs.check_queue(zone_name, key.as_deref()).await?;
    let admission = Admission::new(app, scope, &destination.results()).await?;
    let content = admission.receive(request, destination.purpose()).await?;
    let limits = app.settings.limits;
    let footprint = admission.footprint(&content);
    let read = move || destination.read(content, query, limits, footprint);
    let (submission, admission) = admission.read(read).await?;
    let job = app
        .jobs
        .submit(
            Submission {
                name,
                key_name,
                ..submission
            },
            key,
        )
        .await?;
    drop(admission);
    Ok(answer(app, scope, job, wait).await)
}

/// The job exists whatever happens to the wait, so this cannot fail: the client must learn its id.
async fn answer(app: &App, scope: &Scope, mut job: Job, wait: Option<Duration>) -> Response {
    if let Some(patience) = wait
        && let Ok(_pass) = app.streams.enter(scope).await
        && let Ok(later) = app.jobs.wait(&job.id, scope, patience).await
    {
        job = later;
    }
    let status = if wait.is_some() && job.status.has_ended() {
        StatusCode::OK
    } else {
        StatusCode::ACCEPTED
    };
    let location = format!("/jobs/{}", job.id);
    (status, [(header::LOCATION, location)], Json(job)).into_response()
}
