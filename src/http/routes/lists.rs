//! The routes that list a result by school and center, and by room.

use axum::extract::{Path, State};
use axum::response::Response;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::attachment::{Attachment, file_stem};
use crate::formats::Format;
use crate::formats::export::{BatchList, RoomList};
use crate::http::app::App;
use crate::http::auth::RegionalScope;
use crate::http::error::ApiError;
use crate::http::extract::QueryParameters;
use crate::http::spec::Upload;
use crate::outcome::{Filters, RoomTally, Selection};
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
    caller: RegionalScope,
    Path(id): Path<String>,
    QueryParameters(query): QueryParameters<BatchesQuery>,
) -> Result<Response, ApiError> {
    let filters = Filters {
        center: query.center.as_deref(),
        city: query.city.as_deref(),
        region: query.region.as_deref(),
        shift: query.shift.as_deref(),
        school: query.school.as_deref(),
        ..Filters::default()
    };
    List::Batches
        .send(&app, caller, &id, query.format, filters)
        .await
}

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
    caller: RegionalScope,
    Path(id): Path<String>,
    QueryParameters(query): QueryParameters<RoomsQuery>,
) -> Result<Response, ApiError> {
    let filters = Filters {
        center: query.center.as_deref(),
        city: query.city.as_deref(),
        region: query.region.as_deref(),
        ..Filters::default()
    };
    List::Rooms
        .send(&app, caller, &id, query.format, filters)
        .await
}

#[derive(Clone, Copy)]
enum List {
    Batches,
    Rooms,
}

impl List {
    async fn send(
        self,
        app: &App,
        RegionalScope { scope, sight }: RegionalScope,
        id: &str,
        format: Option<Format>,
        filters: Filters<'_>,
    ) -> Result<Response, ApiError> {
        let format = format.unwrap_or(Format::Json);
        if format == Format::Html {
            let detail = "The list comes as format=json, csv, tsv or xlsx.";
            return Err(ApiError::invalid_request(detail));
        }
        let finished = app.jobs.result_in_sight(id, &scope, &sight).await?;
        let selection =
            Selection::new(&finished.outcome, filters, &sight).map_err(ApiError::not_found)?;
        let origin = app.jobs.origin(&finished.job).await?;
        let what = match self {
            Self::Batches => "by school",
            Self::Rooms => "rooms",
        };
        let stem = file_stem(what, &finished.job, &origin, &filters.names());
        let body = app.download(&scope, move |mut out| {
            let (outcome, origin) = (&finished.outcome, Some(&origin));
            match (self, format.of_lists()) {
                (Self::Batches, Some(format)) => {
                    BatchList::new(outcome, selection, origin).write(format, &mut out)
                }
                (Self::Batches, None) => {
                    let batches = selection.batches(outcome).collect();
                    Ok(serde_json::to_writer(out, &BatchesBody { batches })?)
                }
                (Self::Rooms, Some(format)) => {
                    RoomList::new(outcome, selection, origin).write(format, &mut out)
                }
                (Self::Rooms, None) => {
                    let rooms = selection.rooms(outcome);
                    Ok(serde_json::to_writer(out, &RoomsBody { rooms })?)
                }
            }
        });
        Ok(Attachment::new(format).with(&stem, body.await?))
    }
}
