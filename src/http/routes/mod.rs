//! The routes. Their attributes are the source of `openapi.yaml`.

mod against;
mod attachment;
mod audit;
mod check;
mod download;
mod events;
mod jobs;
mod lists;
mod lookups;
mod moves;
mod overview;
mod paging;
mod preview;
mod print;
mod publishing;
mod samples;
mod search;
mod seats;
mod service;
mod solving;
mod unallotted;
mod what_if;
mod zones;

use std::time::Duration;

use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use tower_http::timeout::TimeoutLayer;
use utoipa::OpenApi;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::app::App;
use super::error::{ApiError, ErrorCode};
use super::spec::{self, BaseDocument};

const PROMPT_TIMEOUT: Duration = Duration::from_secs(60);

/// Every route of the API, in the document's order.
pub fn router() -> OpenApiRouter<App> {
    // These last as long as the client's upload, wait or download. Only a stalled body times out.
    let patient = OpenApiRouter::with_openapi(BaseDocument::openapi())
        .routes(routes!(solving::solve))
        .routes(routes!(check::check))
        .routes(routes!(check::lottery))
        .routes(routes!(audit::hash))
        .routes(routes!(preview::preview))
        .routes(routes!(solving::revise))
        .routes(routes!(solving::rerun))
        .routes(routes!(solving::add_seats))
        .routes(routes!(jobs::job, jobs::rename, jobs::delete))
        .routes(routes!(download::result))
        .routes(routes!(audit::audit))
        .routes(routes!(moves::moves))
        .routes(routes!(lists::batches))
        .routes(routes!(lists::rooms))
        .routes(routes!(print::print))
        .routes(routes!(what_if::what_if))
        .routes(routes!(events::events));
    let timeout = TimeoutLayer::with_status_code(StatusCode::SERVICE_UNAVAILABLE, PROMPT_TIMEOUT);
    let prompt = OpenApiRouter::new()
        .routes(routes!(jobs::cancel))
        .routes(routes!(jobs::stop))
        .routes(routes!(publishing::cautions))
        .routes(routes!(publishing::publish))
        .routes(routes!(publishing::withdraw))
        .routes(routes!(jobs::list))
        .routes(routes!(zones::list))
        .routes(routes!(zones::latest_job))
        .routes(routes!(publishing::history))
        .routes(routes!(audit::log))
        .routes(routes!(lookups::in_zone))
        .routes(routes!(lookups::card))
        .routes(routes!(seats::allotments))
        .routes(routes!(seats::roll))
        .routes(routes!(search::search))
        .routes(routes!(lookups::in_job))
        .routes(routes!(unallotted::unallotted))
        .routes(routes!(overview::overview))
        .routes(routes!(overview::chart))
        .merge(probes())
        .routes(routes!(service::about))
        .routes(routes!(samples::sample))
        .routes(routes!(openapi))
        .layer(timeout);
    let mut router = patient.merge(prompt);
    spec::complete(router.get_openapi_mut());
    router
}

/// The routes that a worker has too.
pub fn probes() -> OpenApiRouter<App> {
    OpenApiRouter::new()
        .routes(routes!(service::health))
        .routes(routes!(service::ready))
        .routes(routes!(service::metrics))
}

/// The text of `openapi.yaml`.
pub fn openapi_yaml() -> Result<String, String> {
    let document = router().into_openapi();
    document.to_yaml().map_err(|error| error.to_string())
}

/// This document
#[utoipa::path(
    get, path = "/openapi.yaml", tag = "service",
    responses((status = 200, description = "OpenAPI 3.1.", content(("application/yaml")))),
)]
async fn openapi() -> Result<impl IntoResponse, ApiError> {
    let yaml = openapi_yaml().map_err(|error| ApiError::new(ErrorCode::Internal, error))?;
    Ok(([(header::CONTENT_TYPE, "application/yaml")], yaml))
}
