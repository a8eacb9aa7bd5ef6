//! The routes that answer for one student.

use axum::extract::{Path, State};
use axum::http::header;
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use utoipa::ToSchema;

use super::attachment::Attachment;
use crate::formats::packed::PackError;
use crate::formats::print::{NoCard, card_of_lookup};
use crate::http::app::App;
use crate::http::auth::{LookupScope, RegionalScope, require_zone};
use crate::http::error::ApiError;
use crate::jobs::{self, JobError};
use crate::outcome::{Origin, Publication, StudentAnswer};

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
    RegionalScope { scope, sight }: RegionalScope,
    Path((id, student)): Path<(String, String)>,
) -> Result<Response, ApiError> {
    answer(app.jobs.look_up(&id, &scope, &sight, student).await?)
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
    caller: LookupScope,
    Path((zone_name, student)): Path<(String, String)>,
) -> Result<Response, ApiError> {
    answer(in_force(&app, caller, &zone_name, student).await?)
}

/// Get one student's city slip or admit card in the zone's job in force
///
/// It is the slip while only cities are published. It shows only what the student's lookup does.
#[utoipa::path(
    get, path = "/zones/{zone}/students/{student}/card", tag = "zones", operation_id = "get_card",
    params(("zone" = String, Path, example = "west"), ("student" = String, Path, example = "S2")),
    responses(
        (status = 200, description = "A page for A4.", content((String = "text/html"))),
        (status = 404, description = "`not_found`: no job is in force, or it has no such student."),
        (status = 409, description = "`no_seat`"),
    ),
)]
pub async fn card(
    State(app): State<App>,
    caller: LookupScope,
    Path((zone_name, student)): Path<(String, String)>,
) -> Result<Response, ApiError> {
    let lookup = in_force(&app, caller, &zone_name, student).await?;
    let letterhead = app.jobs.letterhead(&lookup).await?;
    let answer = lookup.answer.ok_or_else(no_such_student)?;
    let origin = Origin {
        zone: zone_name,
        job: lookup.job,
        finished_at: None,
        publication: lookup.publication,
    };
    let card = card_of_lookup(&answer, &letterhead, &origin);
    let card = card.map_err(|_| JobError::from(PackError::damaged()))?;
    let card = card.ok_or(NoCard::NoSeat)?;
    Ok(Attachment::of_printed_pages().with("card", card.into()))
}

async fn in_force(
    app: &App,
    LookupScope {
        scope,
        sight,
        columns,
    }: LookupScope,
    zone_name: &str,
    student: String,
) -> Result<jobs::Lookup, ApiError> {
    require_zone(&scope, zone_name)?;
    let lookup = app
        .jobs
        .look_up_in_force(zone_name, &scope, &sight, student, columns);
    let Some(lookup) = lookup.await? else {
        let detail = "No job of this zone is in force. POST /jobs/{id}/publish puts one in force.";
        return Err(ApiError::not_found(detail));
    };
    Ok(lookup)
}

fn no_such_student() -> ApiError {
    ApiError::not_found("The job has no such student. Give the id as it was posted.")
}

/// A [`Lookup`], of which the student's part is JSON already.
fn answer(lookup: jobs::Lookup) -> Result<Response, ApiError> {
    let mut body = lookup.answer.ok_or_else(no_such_student)?;
    if let Some(publication) = lookup.publication {
        let job = serde_json::json!(lookup.job);
        let publication = serde_json::to_string(&publication).unwrap_or_default();
        let _closing_brace = body.pop();
        body.extend(format!(r#","job":{job},"publication":{publication}}}"#).bytes());
    }
    Ok(([(header::CONTENT_TYPE, "application/json")], body).into_response())
}
