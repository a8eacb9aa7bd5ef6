//! The route that lists a result by school and center.

use axum::extract::{Path, State};
use axum::response::Response;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::attachment::{Attachment, file_stem};
use crate::formats::Format;
use crate::formats::export::BatchList;
use crate::http::app::App;
use crate::http::auth::RegionalScope;
use crate::http::error::ApiError;
use crate::http::extract::QueryParameters;
use crate::http::spec::Upload;
use crate::outcome::{Filters, Selection};
use crate::rules::BatchRow;

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct BatchesQuery {
    /// `json`, which is the default, `csv`, `tsv` or `xlsx`.
    #[param(inline)]
    format: Option<Format>,
    school: Option<String>,
    center: Option<String>,
    city: Option<String>,
    region: Option<String>,
    shift: Option<String>,
}

#[derive(Serialize, ToSchema)]
#[schema(as = Batches)]
struct BatchesBody<'z> {
    /// By school, center and shift. It is empty where there are no schools.
    batches: Vec<BatchRow<'z>>,
}

/// List how many of each school sit in each center, streamed
#[utoipa::path(
    get, path = "/jobs/{id}/batches", tag = "results", operation_id = "list_batches",
    params(("id" = String, Path), BatchesQuery),
    responses(
        (status = 200, description = "The list.", content(
            (BatchesBody = "application/json"),
            (String = "text/csv"),
            (String = "text/tab-separated-values"),
            (inline(Upload) = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
        )),
        (status = 404,
            description = "`not_found`: no such job, or a filter names nothing in it."),
        (status = 409, description = "`not_finished`: the job has not succeeded."),
    ),
)]
pub async fn batches(
    State(app): State<App>,
    RegionalScope { scope, sight }: RegionalScope,
    Path(id): Path<String>,
    QueryParameters(query): QueryParameters<BatchesQuery>,
) -> Result<Response, ApiError> {
    let format = query.format.unwrap_or(Format::Json);
    if format == Format::Html {
        let detail = "The list comes as format=json, csv, tsv or xlsx.";
        return Err(ApiError::invalid_request(detail));
    }
    let finished = app.jobs.result_in_sight(&id, &scope, &sight).await?;
    let filters = Filters {
        center: query.center.as_deref(),
        city: query.city.as_deref(),
        region: query.region.as_deref(),
        shift: query.shift.as_deref(),
        school: query.school.as_deref(),
        ..Filters::default()
    };
    let selection =
        Selection::new(&finished.outcome, filters, &sight).map_err(ApiError::not_found)?;
    let origin = app.jobs.origin(&finished.job).await?;
    let stem = file_stem("by school", &finished.job, &origin, &filters.names());
    let body = app.download(&scope, move |mut out| {
        let outcome = &finished.outcome;
        let Some(format) = format.of_lists() else {
            let batches = selection.batches(outcome).collect();
            return Ok(serde_json::to_writer(out, &BatchesBody { batches })?);
        };
        BatchList::new(outcome, selection, Some(&origin)).write(format, &mut out)
    });
    Ok(Attachment::new(format).with(&stem, body.await?))
}
