//! The route that lists a result by room.

use axum::extract::{Path, State};
use axum::response::Response;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::attachment::{Attachment, file_stem};
use crate::formats::Format;
use crate::formats::export::RoomList;
use crate::http::app::App;
use crate::http::auth::RegionalScope;
use crate::http::error::ApiError;
use crate::http::extract::QueryParameters;
use crate::http::spec::Upload;
use crate::outcome::{Filters, RoomTally, Selection};

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct RoomsQuery {
    /// `json`, which is the default, `csv`, `tsv` or `xlsx`.
    #[param(inline)]
    format: Option<Format>,
    center: Option<String>,
    city: Option<String>,
    region: Option<String>,
}

#[derive(Serialize, ToSchema)]
#[schema(as = Rooms)]
struct RoomsBody<'z> {
    /// Center by center. It is empty where there are no rooms.
    rooms: Vec<RoomTally<'z>>,
}

/// List the rooms, with the seats that are taken in each, streamed
#[utoipa::path(
    get, path = "/jobs/{id}/rooms", tag = "results", operation_id = "list_rooms",
    params(("id" = String, Path), RoomsQuery),
    responses(
        (status = 200, description = "The list.", content(
            (RoomsBody = "application/json"),
            (String = "text/csv"),
            (String = "text/tab-separated-values"),
            (inline(Upload) = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
        )),
        (status = 404,
            description = "`not_found`: no such job, or a filter names nothing in it."),
        (status = 409, description = "`not_finished`: the job has not succeeded."),
    ),
)]
pub async fn rooms(
    State(app): State<App>,
    RegionalScope { scope, sight }: RegionalScope,
    Path(id): Path<String>,
    QueryParameters(query): QueryParameters<RoomsQuery>,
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
        ..Filters::default()
    };
    let selection =
        Selection::new(&finished.outcome, filters, &sight).map_err(ApiError::not_found)?;
    let origin = app.jobs.origin(&finished.job).await?;
    let stem = file_stem("rooms", &finished.job, &origin, &filters.names());
    let body = app.download(&scope, move |mut out| {
        let outcome = &finished.outcome;
        let Some(format) = format.of_lists() else {
            let rooms = selection.rooms(outcome);
            return Ok(serde_json::to_writer(out, &RoomsBody { rooms })?);
        };
        RoomList::new(outcome, selection, Some(&origin)).write(format, &mut out)
    });
    Ok(Attachment::new(format).with(&stem, body.await?))
}
