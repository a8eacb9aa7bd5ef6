//! The route that gives a whole result or a roll, in any format.

use axum::extract::{Path, State};
use axum::http::HeaderMap;
use axum::response::Response;
use serde::Deserialize;
use utoipa::IntoParams;

use super::attachment::{Attachment, file_stem};
use crate::formats::Format;
use crate::http::app::App;
use crate::http::auth::{RegionalScope, only_for_regions};
use crate::http::error::ApiError;
use crate::http::extract::{QueryParameters, accepted_format};
use crate::http::spec::{ResultBody, Upload};
use crate::outcome::{Filters, Selection};

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct ResultQuery {
    /// By default what `Accept` asks for, or else JSON.
    #[param(inline)]
    format: Option<Format>,
    /// With `csv`, `tsv` or `xlsx`: only the roll of this center.
    center: Option<String>,
    /// Likewise, of this room of `center`.
    room: Option<String>,
    /// Likewise, of this city.
    city: Option<String>,
    /// Likewise, of this region.
    region: Option<String>,
    /// Likewise, of the shift with this id.
    shift: Option<String>,
    /// Likewise, of this school.
    school: Option<String>,
    /// Likewise, of this class.
    class: Option<u32>,
    /// Likewise, of those who sit farther from home than their `max_trip_km`.
    beyond_max_trip: Option<bool>,
}

/// Get the whole result, or one roll, streamed
#[utoipa::path(
    get, path = "/jobs/{id}/result", tag = "results", operation_id = "get_result",
    params(("id" = String, Path), ResultQuery),
    responses(
        (status = 200, description = "The result.", content(
            (ResultBody = "application/json"),
            (String = "text/html"),
            (String = "text/csv"),
            (String = "text/tab-separated-values"),
            (inline(Upload) = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
        )),
        (status = 404,
            description = "`not_found`: no such job, or a filter names nothing in it."),
        (status = 409, description = "`not_finished`: the job has not succeeded."),
    ),
)]
pub async fn result(
    State(app): State<App>,
    RegionalScope { scope, sight }: RegionalScope,
    Path(id): Path<String>,
    QueryParameters(query): QueryParameters<ResultQuery>,
    headers: HeaderMap,
) -> Result<Response, ApiError> {
    let format = query.format.unwrap_or_else(|| accepted_format(&headers));
    let finished = app.jobs.result_in_sight(&id, &scope, &sight).await?;
    let filters = Filters {
        center: query.center.as_deref(),
        room: query.room.as_deref(),
        city: query.city.as_deref(),
        region: query.region.as_deref(),
        shift: query.shift.as_deref(),
        school: query.school.as_deref(),
        class: query.class,
        beyond_max_trip: query.beyond_max_trip.unwrap_or(false),
    };
    let selection =
        Selection::new(&finished.outcome, filters, &sight).map_err(ApiError::not_found)?;
    if !sight.is_all() && !format.has_rolls() {
        return Err(only_for_regions());
    }
    if !selection.is_everyone() && !format.has_rolls() {
        let detail =
            "A roll comes as format=csv, tsv or xlsx. For JSON, ask /jobs/{id}/allotments.";
        return Err(ApiError::invalid_request(detail));
    }

    let origin = app.jobs.origin(&finished.job).await?;
    let stem = file_stem("allotment", &finished.job, &origin, &filters.names());
    let body = app.download(&scope, move |mut out| {
        let outcome = &finished.outcome;
        if selection.is_everyone() {
            format.write_result(outcome, &finished.summary, Some(&origin), &mut out)
        } else {
            format.write_roll(outcome, selection, Some(&origin), &mut out)
        }
    });
    Ok(Attachment::new(format).with(&stem, body.await?))
}
