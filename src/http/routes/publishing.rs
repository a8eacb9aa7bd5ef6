//! The routes that put a job in force, take it out, and say which jobs have been.

use axum::Json;
use axum::extract::{Path, State};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::draft::split_headers;
use crate::http::app::App;
use crate::http::auth::{KeyName, ReadScope, RegionalScope, WriteScope, require_zone};
use crate::http::error::ApiError;
use crate::http::extract::{QueryParameters, ZoneName};
use crate::jobs::{IfOutdated, Job, Published, Release, Stored, Term};
use crate::outcome::Reveal;
use crate::zone::Warning;

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct PublishQuery {
    /// `city` tells students only their city and shifts, and holds revisions to those. By default,
    /// `seat`.
    #[param(inline)]
    reveal: Option<Reveal>,
    /// The kept columns that a lookup key gets, with commas between them. By default, none.
    /// A header that both lists have is given as `students:Address` or `centers:Address`.
    columns: Option<String>,
    /// Publish it even if that could undo changes that have been published.
    insist: Option<bool>,
}

/// Put a job in force
///
/// It replaces the zone's job in force. Lookups by zone answer from it, and nothing erases it.
/// Publish the job in force again to reveal more of it.
#[utoipa::path(
    post, path = "/jobs/{id}/publish", tag = "jobs",
    params(("id" = String, Path), PublishQuery),
    responses(
        (status = 200, description = "The job is in force.", body = Published),
        (status = 404, description = "`not_found`"),
        (status = 409, description = "`not_finished`; `base_not_in_force`: it is a revision that \
            was not made from the job in force, or a job that has been replaced; \
            `seats_revealed`: it would hide seats that are out."),
    ),
)]
pub async fn publish(
    State(app): State<App>,
    WriteScope(scope): WriteScope,
    KeyName(key_name): KeyName,
    Path(id): Path<String>,
    QueryParameters(query): QueryParameters<PublishQuery>,
) -> Result<Json<Published>, ApiError> {
    let if_outdated = match query.insist {
        Some(true) => IfOutdated::Publish,
        Some(false) | None => IfOutdated::Refuse,
    };
    let mut release = Release {
        reveal: query.reveal.unwrap_or_default(),
        columns: split_headers(query.columns.as_deref().unwrap_or_default()),
    };
    if !release.columns.is_empty() {
        let finished = app.jobs.result(&id, &scope).await?;
        let columns = finished.outcome.zone.notes.columns_named(&release.columns);
        release.columns = columns.map_err(ApiError::invalid_request)?;
    }
    let published = app
        .jobs
        .publish(&id, &scope, &release, if_outdated, key_name.as_deref());
    Ok(Json(published.await?))
}

#[derive(Serialize, ToSchema)]
pub struct Cautions {
    #[schema(value_type = Vec<Warning>)]
    items: Vec<Stored<Warning>>,
}

/// List what should hold a job's publication back
#[utoipa::path(
    get, path = "/jobs/{id}/cautions", tag = "jobs", operation_id = "list_cautions",
    params(("id" = String, Path)),
    responses(
        (status = 200, description = "What to weigh first; often nothing.", body = Cautions),
        (status = 404, description = "`not_found`"),
        (status = 409, description = "`not_finished`"),
    ),
)]
pub async fn cautions(
    State(app): State<App>,
    ReadScope(scope): ReadScope,
    Path(id): Path<String>,
) -> Result<Json<Cautions>, ApiError> {
    let items = app.jobs.cautions(&id, &scope).await?;
    Ok(Json(Cautions { items }))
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
    KeyName(key_name): KeyName,
    Path(id): Path<String>,
) -> Result<Json<Job>, ApiError> {
    Ok(Json(
        app.jobs.withdraw(&id, &scope, key_name.as_deref()).await?,
    ))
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
    RegionalScope { scope, sight }: RegionalScope,
    ZoneName(zone_name): ZoneName,
) -> Result<Json<Publications>, ApiError> {
    require_zone(&scope, &zone_name)?;
    let history = app.jobs.history(&zone_name).await?;
    let mut publications = Publications {
        in_force: history.in_force().map(str::to_owned),
        items: history.terms.iter().rev().cloned().collect(),
    };
    if !sight.is_all() {
        let ids = app.jobs.ids_in_sight(&zone_name, &sight).await?;
        publications.in_force.take_if(|id| !ids.contains(id));
        publications.items.retain(|term| ids.contains(&term.job));
        for term in &mut publications.items {
            // A hash tells of the whole zone.
            term.problem_hash = None;
            term.result_hash = None;
        }
    }
    Ok(Json(publications))
}
