//! The routes that read a job's allotment.

use axum::Json;
use axum::extract::{Path, State};
use axum::http::header;
use axum::response::{IntoResponse, Response};
use serde::Deserialize;
use utoipa::{IntoParams, ToSchema};

use super::PageBody;
use crate::formats::json::write_result;
use crate::formats::{AllotmentRow, Outcome, StudentAnswer};
use crate::http::error::{ApiError, ErrorCode};
use crate::http::query::{self, Query};
use crate::http::spec::ResultBody;
use crate::http::{App, body};
use crate::jobs::{Page, blocking};
use crate::zone::{quoted, suggestion};

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
enum Format {
    Json,
}

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct ResultQuery {
    #[param(inline)]
    format: Option<Format>,
}

/// Get the whole result, streamed
#[utoipa::path(get, path = "/jobs/{id}/result", tag = "results", operation_id = "get_result", params(("id" = String, Path), ResultQuery),
    responses(
        (status = 200, description = "The result.", body = ResultBody),
        (status = 404, description = "`not_found`"),
        (status = 409, description = "`not_finished`: the job has not succeeded."),
    ))]
pub async fn result(
    State(app): State<App>,
    Path(id): Path<String>,
    Query(query): Query<ResultQuery>,
) -> Result<Response, ApiError> {
    let (None | Some(Format::Json)) = query.format;
    let (_, summary, outcome) = app.jobs.result(&id).await?;
    let body = body::written(move |mut out| write_result(&outcome, &summary, &mut out));
    Ok(([(header::CONTENT_TYPE, "application/json")], body).into_response())
}

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct AllotmentFilter {
    center: Option<String>,
    city: Option<String>,
    class: Option<u32>,
    /// The `next_cursor` of the page before.
    #[param(value_type = Option<String>)]
    cursor: Option<usize>,
    #[param(minimum = 1, maximum = 10000, default = 1000)]
    limit: Option<u32>,
}

/// List allotments, in the problem's order of students
#[utoipa::path(get, path = "/jobs/{id}/allotments", tag = "results", operation_id = "list_allotments",
    params(("id" = String, Path), AllotmentFilter),
    responses(
        (status = 200, description = "A page of allotments.", body = PageBody<AllotmentRow>),
        (status = 404, description = "`not_found`: no such job, or no such center or city in it."),
        (status = 409, description = "`not_finished`: the job has not succeeded."),
    ))]
pub async fn allotments(
    State(app): State<App>,
    Path(id): Path<String>,
    Query(filter): Query<AllotmentFilter>,
) -> Result<Response, ApiError> {
    let (_, _, outcome) = app.jobs.result(&id).await?;
    blocking(move || Ok(Json(PageBody::from(page(&outcome, &filter)?)).into_response())).await
}

fn page<'z>(outcome: &'z Outcome, filter: &AllotmentFilter) -> Result<Page<AllotmentRow<'z>>, ApiError> {
    let zone = &outcome.zone;
    let center = find("center", filter.center.as_deref(), zone.centers.iter().map(|center| center.id.as_str()))?;
    let city = find("city", filter.city.as_deref(), zone.cities.iter().map(|city| city.id.as_str()))?;
    let students = zone.students.iter_from(filter.cursor.unwrap_or(0)).filter(|student| {
        outcome.allotment.center_of(student.index).is_some_and(|seat| {
            center.is_none_or(|center| center == seat.at())
                && city.is_none_or(|city| city == zone.center(seat).city.at())
                && filter.class.is_none_or(|class| class == student.class)
        })
    });
    let rows = students.filter_map(|student| Some((student.index.0.into(), outcome.row(student)?)));
    Ok(Page::of(rows, query::limit(filter.limit, 1000)? as usize))
}

/// A misspelt name is an error, since an empty roll would look like a center that nobody was sent to.
fn find<'z>(
    noun: &str,
    name: Option<&str>,
    known: impl Iterator<Item = &'z str> + Clone,
) -> Result<Option<usize>, ApiError> {
    let Some(name) = name else { return Ok(None) };
    let missing = || format!("The zone has no {noun} {}.{}", quoted(name), suggestion(name, known.clone()));
    known.clone().position(|id| id == name).map(Some).ok_or_else(|| ApiError::new(ErrorCode::NotFound, missing()))
}

/// Get one student's seat, and why it is not a better one
#[utoipa::path(get, path = "/jobs/{id}/students/{student}", tag = "results", operation_id = "get_student",
    params(("id" = String, Path), ("student" = String, Path, example = "S2")),
    responses(
        (status = 200, description = "The seat and its explanation.", body = StudentAnswer),
        (status = 404, description = "`not_found`: no such job, or no such student in it."),
        (status = 409, description = "`not_finished`: the job has not succeeded."),
    ))]
pub async fn student(
    State(app): State<App>,
    Path((id, student)): Path<(String, String)>,
) -> Result<Response, ApiError> {
    let (_, _, outcome) = app.jobs.result(&id).await?;
    let answer = blocking(move || outcome.student(&student).map(|answer| Json(answer).into_response())).await;
    answer
        .ok_or_else(|| ApiError::new(ErrorCode::NotFound, "The job has no such student. Give the id as it was posted."))
}
