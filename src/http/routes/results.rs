//! The routes that read a job's allotment.

use axum::Json;
use axum::extract::{Path, State};
use axum::http::{HeaderMap, header};
use axum::response::{IntoResponse, Response};
use serde::Deserialize;
use utoipa::IntoParams;

use super::PageBody;
use crate::formats::export::Format;
use crate::formats::{AllotmentRow, Outcome, Selection, StudentAnswer};
use crate::http::access::Reader;
use crate::http::error::{ApiError, ErrorCode};
use crate::http::query::{self, Query};
use crate::http::spec::{ResultBody, Upload};
use crate::http::{App, body};
use crate::jobs::{Page, blocking};

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct ResultQuery {
    /// By default what `Accept` asks for, or else JSON.
    #[param(inline)]
    format: Option<Format>,
    /// With `csv`, `tsv` or `xlsx`: only the roll of this center.
    center: Option<String>,
    /// Likewise, of this city.
    city: Option<String>,
    /// Likewise, of this class.
    class: Option<u32>,
}

/// The format that `Accept` rates highest; among equals, the first.
fn accepted(headers: &HeaderMap) -> Option<Format> {
    let ranges = headers.get_all(header::ACCEPT).iter().filter_map(|value| value.to_str().ok());
    let rated = ranges.flat_map(|value| value.split(',')).filter_map(|range| {
        let mut parts = range.split(';').map(str::trim);
        let kind = parts.next()?;
        let is_it =
            |format: &Format| format.media_type().split(';').next().is_some_and(|it| it.eq_ignore_ascii_case(kind));
        let quality: f32 = parts.find_map(|part| part.strip_prefix("q=")?.parse().ok()).unwrap_or(1.0);
        Some((quality, Format::ALL.into_iter().find(is_it)?)).filter(|_| quality > 0.0)
    });
    rated.min_by(|a, b| b.0.total_cmp(&a.0)).map(|(_, format)| format)
}

fn select(
    outcome: &Outcome,
    center: Option<&str>,
    city: Option<&str>,
    class: Option<u32>,
) -> Result<Selection, ApiError> {
    Selection::new(&outcome.zone, center, city, class).map_err(|detail| ApiError::new(ErrorCode::NotFound, detail))
}

/// A name for a download that any header and any file system can hold.
fn file_name(parts: &[Option<&str>], format: Format) -> String {
    let words = parts.iter().flatten().flat_map(|part| part.split(|c: char| !c.is_ascii_alphanumeric()));
    let stem = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
    format!("{stem:.100}.{}", format.extension())
}

/// Get the whole result, or one roll, streamed
#[utoipa::path(get, path = "/jobs/{id}/result", tag = "results", operation_id = "get_result", params(("id" = String, Path), ResultQuery),
    responses(
        (status = 200, description = "The result.", content(
            (ResultBody = "application/json"),
            (String = "text/csv"),
            (String = "text/tab-separated-values"),
            (inline(Upload) = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
        )),
        (status = 404, description = "`not_found`: no such job, or no such center or city in it."),
        (status = 409, description = "`not_finished`: the job has not succeeded."),
    ))]
pub async fn result(
    State(app): State<App>,
    Reader(scope): Reader,
    Path(id): Path<String>,
    Query(ResultQuery { format, center, city, class }): Query<ResultQuery>,
    headers: HeaderMap,
) -> Result<Response, ApiError> {
    let format = format.or_else(|| accepted(&headers)).unwrap_or(Format::Json);
    let finished = app.jobs.result(&id, &scope).await?;
    let selection = select(&finished.outcome, center.as_deref(), city.as_deref(), class)?;
    if !selection.is_everyone() && !format.has_rolls() {
        let detail = "A roll comes as format=csv, tsv or xlsx. For JSON, ask /jobs/{id}/allotments.";
        return Err(ApiError::new(ErrorCode::InvalidRequest, detail));
    }
    let name = file_name(&[Some("allotment"), Some(&finished.job.zone), city.as_deref(), center.as_deref()], format);
    let body = body::written(&app, move |mut out| match selection.is_everyone() {
        true => format.write_result(&finished.outcome, &finished.summary, &mut out),
        false => format.write_roll(&finished.outcome, selection, &mut out),
    });
    let disposition = format!("{}; filename=\"{name}\"", if format.has_rolls() { "attachment" } else { "inline" });
    let headers = [
        (header::CONTENT_TYPE, format.media_type()),
        (header::CONTENT_DISPOSITION, &disposition),
        (header::VARY, "accept"),
    ];
    Ok((headers, body.await?).into_response())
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
    Reader(scope): Reader,
    Path(id): Path<String>,
    Query(filter): Query<AllotmentFilter>,
) -> Result<Response, ApiError> {
    let finished = app.jobs.result(&id, &scope).await?;
    blocking(move || Ok(Json(PageBody::from(page(&finished.outcome, &filter)?)).into_response())).await
}

fn page<'z>(outcome: &'z Outcome, filter: &AllotmentFilter) -> Result<Page<AllotmentRow<'z>>, ApiError> {
    let selection = select(outcome, filter.center.as_deref(), filter.city.as_deref(), filter.class)?;
    let students = selection.students(outcome, filter.cursor.unwrap_or(0));
    let rows = students.filter_map(|student| Some((student.index.0, outcome.row(student)?)));
    Ok(Page::of(rows, query::limit(filter.limit, 1000)? as usize))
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
    Reader(scope): Reader,
    Path((id, student)): Path<(String, String)>,
) -> Result<Response, ApiError> {
    let finished = app.jobs.result(&id, &scope).await?;
    let is_quick = finished.outcome.is_indexed();
    let look_up = move || finished.outcome.student(&student).map(|answer| Json(answer).into_response());
    let answer = if is_quick { look_up() } else { blocking(look_up).await };
    answer
        .ok_or_else(|| ApiError::new(ErrorCode::NotFound, "The job has no such student. Give the id as it was posted."))
}
