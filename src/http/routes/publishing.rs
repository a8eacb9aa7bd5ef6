//! The routes that put a job in force, take it out, and say which jobs have been.

use axum::Json;
use axum::extract::{Path, State};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::http::app::App;
use crate::http::auth::{ReadScope, WriteScope, require_zone};
use crate::http::error::ApiError;
use crate::http::extract::{QueryParameters, ZoneName};
use crate::jobs::{IfOutdated, Job, Term};

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct PublishQuery {
    /// Publish it even if that could undo changes that have been published.
    insist: Option<bool>,
}

/// Put a job in force
///
/// It replaces the zone's job in force. Lookups by zone answer from it, and nothing erases it.
#[utoipa::path(
    post, path = "/jobs/{id}/publish", tag = "jobs",
    params(("id" = String, Path), PublishQuery),
    responses(
        (status = 200, description = "The job is in force.", body = Job),
        (status = 404, description = "`not_found`"),
        (status = 409, description = "`not_finished`; `base_not_in_force`: it is a revision that \
            was not made from the job in force, or a job that has been replaced."),
    ),
)]
pub async fn publish(
    State(app): State<App>,
    WriteScope(scope): WriteScope,
    Path(id): Path<String>,
    QueryParameters(query): QueryParameters<PublishQuery>,
) -> Result<Json<Job>, ApiError> {
    let if_outdated = match query.insist {
        Some(true) => IfOutdated::Publish,
        Some(false) | None => IfOutdated::Refuse,
    };
    Ok(Json(app.jobs.publish(&id, &scope, if_outdated).await?))
}

/// Take a job out of force
///
/// Its zone then has none in force.
#[utoipa::path(
    post, path = "/jobs/{id}/withdraw", tag = "jobs",
    params(("id" = String, Path)),
    responses(
        (status = 200, description = "The job is withdrawn.", body = Job),
        (status = 404, description = "`not_found`"),
        (status = 409, description = "`not_in_force`"),
    ),
)]
pub async fn withdraw(
    State(app): State<App>,
    WriteScope(scope): WriteScope,
    Path(id): Path<String>,
) -> Result<Json<Job>, ApiError> {
    Ok(Json(app.jobs.withdraw(&id, &scope).await?))
}

#[derive(Serialize, ToSchema)]
pub struct Publications {
    /// The id of the job in force; `null` if none is.
    #[schema(required)]
    in_force: Option<String>,
    /// Newest first.
    items: Vec<Term>,
}

/// List the jobs that have been in force in a zone
#[utoipa::path(
    get, path = "/zones/{zone}/publications", tag = "zones", operation_id = "list_publications",
    params(("zone" = String, Path, example = "west")),
    responses((status = 200, description = "The zone's history.", body = Publications)),
)]
pub async fn history(
    State(app): State<App>,
    ReadScope(scope): ReadScope,
    ZoneName(zone_name): ZoneName,
) -> Result<Json<Publications>, ApiError> {
    require_zone(&scope, &zone_name)?;
    let history = app.jobs.history(&zone_name).await?;
    Ok(Json(Publications {
        in_force: history.in_force().map(str::to_owned),
        items: history.terms.iter().rev().cloned().collect(),
    }))
}
