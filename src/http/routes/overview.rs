//! The routes that sum a result up, and name no student.

use axum::Json;
use axum::extract::{Path, State};
use axum::http::header;
use axum::response::{IntoResponse, Response};
use serde::Deserialize;
use utoipa::IntoParams;

use crate::formats::report::{Chart, policy};
use crate::http::app::App;
use crate::http::auth::RegionalScope;
use crate::http::error::{ApiError, ErrorCode};
use crate::http::extract::QueryParameters;
use crate::jobs::blocking;
use crate::outcome::Overview;

const DEFAULT_CHART_PIXELS: u32 = 680;
const MIN_CHART_PIXELS: u32 = 240;
const MAX_CHART_PIXELS: u32 = 2000;

/// Get a result without its students
///
/// A key for some regions gets the figures of their students and centers. Its `optimal` speaks of
/// the whole job.
#[utoipa::path(
    get, path = "/jobs/{id}/overview", tag = "results", operation_id = "get_overview",
    params(("id" = String, Path)),
    responses(
        (status = 200, description = "The result's figures.", body = Overview),
        (status = 404, description = "`not_found`"),
        (status = 409, description = "`not_finished`: the job has not succeeded."),
    ),
)]
pub async fn overview(
    State(app): State<App>,
    RegionalScope { scope, sight }: RegionalScope,
    Path(id): Path<String>,
) -> Result<Response, ApiError> {
    let finished = app.jobs.result_in_sight(&id, &scope, &sight).await?;
    let publication = app.jobs.origin(&finished.job).await?.publication;
    let answer = move || {
        let (whole, summary) = (&finished.outcome, &finished.summary);
        let moves = whole.moves().map(|moves| moves.within(&sight).counts());
        let Some(regions) = sight.regions_of(&whole.zone) else {
            return Json(Overview::new(whole, summary, moves, publication)).into_response();
        };
        let part = whole.excerpt(regions);
        let summary = summary.of_part(&part.zone, &part.allotment);
        Json(Overview::new(&part, &summary, moves, publication)).into_response()
    };
    Ok(blocking(answer).await)
}

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct ChartQuery {
    /// In pixels. It is brought within 240 to 2,000.
    #[param(default = 680)]
    width: Option<u32>,
}

/// Get one of the report's charts
#[utoipa::path(
    get, path = "/jobs/{id}/charts/{chart}", tag = "results", operation_id = "get_chart",
    params(("id" = String, Path), ("chart" = inline(Chart), Path), ChartQuery),
    responses(
        (status = 200, description = "The chart.", content_type = "image/svg+xml", body = String),
        (status = 404, description = "`not_found`"),
        (status = 409, description = "`not_finished`: the job has not succeeded."),
    ),
)]
pub async fn chart(
    State(app): State<App>,
    RegionalScope { scope, sight }: RegionalScope,
    Path((id, name)): Path<(String, String)>,
    QueryParameters(query): QueryParameters<ChartQuery>,
) -> Result<Response, ApiError> {
    let finished = app.jobs.result_in_sight(&id, &scope, &sight).await?;
    let Ok(chart) = serde_json::from_value::<Chart>(name.into()) else {
        let detail = "The charts are choices, demand, centers, map, distances and schools.";
        return Err(ApiError::not_found(detail));
    };
    let asked_width = query.width.unwrap_or(DEFAULT_CHART_PIXELS);
    let width = asked_width.clamp(MIN_CHART_PIXELS, MAX_CHART_PIXELS);
    let draw = move || match sight.regions_of(&finished.outcome.zone) {
        Some(regions) => chart.svg(&finished.outcome.excerpt(regions), width),
        None => chart.svg(&finished.outcome, width),
    };
    let drawn = blocking(draw).await;
    let svg = drawn.map_err(|error| {
        let detail = format!("The chart could not be drawn: {error}.");
        ApiError::new(ErrorCode::Internal, detail)
    })?;
    let headers = [
        (header::CONTENT_TYPE, "image/svg+xml"),
        (header::CONTENT_SECURITY_POLICY, &policy()),
    ];
    Ok((headers, svg).into_response())
}
