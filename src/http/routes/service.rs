//! Probes, and the service's own description.

use axum::Json;
use axum::extract::State;
use axum::http::header;
use axum::response::IntoResponse;
use serde::Serialize;
use utoipa::ToSchema;

use crate::http::access::Reader;
use crate::http::error::{ApiError, ErrorCode};
use crate::http::{App, openapi_yaml};

#[derive(Serialize, ToSchema)]
pub struct Health {
    #[schema(example = "ok")]
    status: &'static str,
}

/// The process is alive
#[utoipa::path(get, path = "/healthz", tag = "service", responses((status = 200, description = "Alive.", body = Health)))]
pub async fn health() -> Json<Health> {
    Json(Health { status: "ok" })
}

/// The store is reachable
#[utoipa::path(get, path = "/readyz", tag = "service",
    responses((status = 200, description = "Ready.", body = Health), (status = 503, description = "`unavailable`")))]
pub async fn ready(State(app): State<App>) -> Result<Json<Health>, ApiError> {
    if app.jobs.is_draining() {
        return Err(ApiError::new(
            ErrorCode::Unavailable,
            "The server is shutting down. Try again once it has restarted.",
        ));
    }
    app.jobs.is_reachable().await?;
    Ok(health().await)
}

/// Metrics for Prometheus
///
/// They count every zone's jobs, so they need a key for all zones.
#[utoipa::path(get, path = "/metrics", tag = "service",
    responses((status = 200, description = "This process's metrics.", content_type = "application/openmetrics-text", body = String)))]
pub async fn metrics(State(app): State<App>, Reader(scope): Reader) -> Result<impl IntoResponse, ApiError> {
    if scope.zones().is_some() {
        return Err(ApiError::new(ErrorCode::Forbidden, "Metrics need a key whose zones are *."));
    }
    let kind = "application/openmetrics-text; version=1.0.0; charset=utf-8";
    Ok(([(header::CONTENT_TYPE, kind)], app.jobs.metrics_text().await))
}

/// This document
#[utoipa::path(get, path = "/openapi.yaml", tag = "service",
    responses((status = 200, description = "OpenAPI 3.1.", content_type = "application/yaml", body = String)))]
pub async fn openapi() -> Result<impl IntoResponse, ApiError> {
    let yaml = openapi_yaml().map_err(|error| ApiError::new(ErrorCode::Internal, error))?;
    Ok(([(header::CONTENT_TYPE, "application/yaml")], yaml))
}
