//! The routes that find jobs by their zone.

use axum::Json;
use axum::extract::State;
use serde::Deserialize;
use utoipa::IntoParams;

use super::paging::{DEFAULT_JOBS, PageBody, checked_cursor, checked_limit};
use crate::http::app::App;
use crate::http::auth::{RegionalScope, require_zone};
use crate::http::error::ApiError;
use crate::http::extract::{QueryParameters, ZoneName};
use crate::jobs::{Job, Status, ZoneEntry};

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct ZonesQuery {
    /// The `next_cursor` of the page before.
    #[param(format = "uuid")]
    cursor: Option<String>,
    #[param(minimum = 1, maximum = 10000, default = 100)]
    limit: Option<u32>,
}

/// List zones, the one with the newest job first
#[utoipa::path(
    get, path = "/zones", tag = "zones", operation_id = "list_zones",
    params(ZonesQuery),
    responses((status = 200, description = "A page of zones.", body = PageBody<ZoneEntry>)),
)]
pub async fn list(
    State(app): State<App>,
    RegionalScope { scope, sight }: RegionalScope,
    QueryParameters(query): QueryParameters<ZonesQuery>,
) -> Result<Json<PageBody<ZoneEntry>>, ApiError> {
    let cursor = checked_cursor(query.cursor.as_deref())?;
    let limit = checked_limit(query.limit, DEFAULT_JOBS)?;
    let page = app
        .jobs
        .zones_in_sight(&scope, &sight, cursor, limit)
        .await?;
    Ok(Json(page.into()))
}

/// Get a zone's latest job that succeeded
#[utoipa::path(
    get, path = "/zones/{zone}", tag = "zones", operation_id = "get_zone",
    params(("zone" = String, Path, example = "west")),
    responses(
        (status = 200, description = "The job.", body = Job),
        (status = 404, description = "`not_found`"),
    ),
)]
pub async fn latest_job(
    State(app): State<App>,
    RegionalScope { scope, sight }: RegionalScope,
    ZoneName(zone_name): ZoneName,
) -> Result<Json<Job>, ApiError> {
    require_zone(&scope, &zone_name)?;
    let scope = scope.narrowed(&zone_name);
    let succeeded = Some(Status::Succeeded);
    let mut newest = app
        .jobs
        .list_in_sight(&scope, &sight, succeeded, None, 1)
        .await?;
    let Some(job) = newest.items.pop() else {
        let detail = "No job of this zone has succeeded. GET /jobs lists the others.";
        return Err(ApiError::not_found(detail));
    };
    Ok(Json(job))
}
