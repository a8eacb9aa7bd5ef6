//! The routes for an auditor: a problem's hash, a job's audit file and a zone's log.

use axum::Json;
use axum::extract::{Path, Request, State};
use axum::response::Response;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::attachment::{Attachment, file_stem};
use super::paging::{MAX_ITEMS, checked_limit};
use crate::draft::{Draft, Refusal};
use crate::formats::audit::LogEntry;
use crate::formats::input::Input;
use crate::http::app::App;
use crate::http::auth::{ReadScope, WriteScope, require_zone};
use crate::http::error::ApiError;
use crate::http::extract::{Admission, Content, Purpose, QueryParameters, ZoneName};
use crate::http::spec::{OptionParameters, ProblemBody, ProblemForm, Upload};
use crate::jobs::Stored;
use crate::zone::{Overrides, Warning};

#[derive(Serialize, ToSchema)]
pub struct ProblemHash {
    /// The same whatever the seed, the format and the order of rows.
    problem_hash: String,
    warnings: Vec<Warning>,
}

/// Get a problem's hash, to announce before its seed is drawn
///
/// Takes the body of `solve`. Nothing is stored.
#[utoipa::path(
    post, path = "/zones/{zone}/hash", tag = "zones", operation_id = "hash_problem",
    request_body(content(
        (ProblemBody = "application/json"),
        (ProblemForm = "multipart/form-data"),
        (inline(Upload) = "application/octet-stream"),
    )),
    params(("zone" = String, Path, example = "west"), OptionParameters),
    responses(
        (status = 200, description = "The hash.", body = ProblemHash),
        (status = 400, description = "`malformed_body`"),
        (status = 413, description = "`too_large`"),
        (status = 422, description = "`invalid_problem`, with its faults in `errors`"),
        (status = 429, description = "`busy`", headers(("Retry-After" = u32))),
    ),
)]
pub async fn hash(
    State(app): State<App>,
    WriteScope(scope): WriteScope,
    ZoneName(zone_name): ZoneName,
    QueryParameters(query): QueryParameters<Overrides>,
    request: Request,
) -> Result<Json<ProblemHash>, ApiError> {
    require_zone(&scope, &zone_name)?;
    let limits = app.settings.limits;
    let admission = Admission::new(&app, &scope, &[]).await?;
    let content = admission.receive(request, Purpose::Solve).await?;
    let footprint = admission.footprint(&content);
    let read = move || -> Result<ProblemHash, Refusal> {
        let (input, options) = match content {
            Content::Json(json) => Input::of_json(json, query)?,
            Content::Form(form) => form.into_input(query, limits)?,
        };
        let accepted = input.read(Draft::new(limits, options).with_footprint(footprint))?;
        Ok(ProblemHash {
            problem_hash: accepted.zone.signed_hash(),
            warnings: accepted.warnings,
        })
    };
    let (hash, _) = admission.read(read).await?;
    Ok(Json(hash))
}

/// Get a job's audit file, streamed
///
/// It holds the problem as it was solved, the result or the failure, the certificate and their
/// hashes, for `allot verify`. It holds no kept column.
#[utoipa::path(
    get, path = "/jobs/{id}/audit", tag = "results", operation_id = "get_audit",
    params(("id" = String, Path)),
    responses(
        (status = 200, description = "The ZIP.", content((inline(Upload) = "application/zip"))),
        (status = 404, description = "`not_found`"),
        (status = 409, description = "`not_finished`: the job has neither succeeded nor failed."),
    ),
)]
pub async fn audit(
    State(app): State<App>,
    ReadScope(scope): ReadScope,
    Path(id): Path<String>,
) -> Result<Response, ApiError> {
    let audited = app.jobs.audited(&id, &scope).await?;
    let origin = app.jobs.origin(&audited.job).await?;
    let stem = file_stem("audit", &audited.job, &origin, &[]);
    let body = app.download(&scope, move |out| audited.write(out));
    Ok(Attachment::zip().with(&stem, body.await?))
}

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct LogQuery {
    /// The `next_cursor` of the page before.
    #[param(value_type = Option<String>, pattern = "^[0-9]{1,9}$")]
    cursor: Option<u32>,
    #[param(minimum = 1, maximum = 10000, default = 10000)]
    limit: Option<u32>,
}

#[derive(Serialize, ToSchema)]
pub struct Log {
    /// That of the zone's newest entry; `null` if it has none. Keep it out of the board's reach.
    #[schema(required)]
    last_hash: Option<String>,
    /// Newest first.
    #[schema(value_type = Vec<LogEntry>)]
    items: Vec<Stored<LogEntry>>,
    /// Send it as `cursor` for the next page; `null` on the last.
    #[schema(required)]
    next_cursor: Option<String>,
}

/// List a zone's posts, revisions, publications, withdrawals and erasures
///
/// Entries are chained by their hashes, name no student, and outlive their jobs.
#[utoipa::path(
    get, path = "/zones/{zone}/log", tag = "zones", operation_id = "get_log",
    params(("zone" = String, Path, example = "west"), LogQuery),
    responses((status = 200, description = "A page of the zone's log.", body = Log)),
)]
pub async fn log(
    State(app): State<App>,
    ReadScope(scope): ReadScope,
    ZoneName(zone_name): ZoneName,
    QueryParameters(query): QueryParameters<LogQuery>,
) -> Result<Json<Log>, ApiError> {
    require_zone(&scope, &zone_name)?;
    let limit = checked_limit(query.limit, MAX_ITEMS)?;
    let start = query.cursor.map(i64::from);
    let (last_hash, page) = app.jobs.log(&zone_name, start, limit).await?;
    Ok(Json(Log {
        last_hash,
        items: page.items,
        next_cursor: page.next,
    }))
}
