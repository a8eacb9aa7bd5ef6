//! Probes, and the service's own description.

use axum::Json;
use axum::extract::State;
use axum::http::{HeaderMap, header};
use axum::response::IntoResponse;
use serde::Serialize;
use utoipa::ToSchema;

use crate::http::app::App;
use crate::http::auth::{ALL_ZONES, Access, Grant, ReadScope};
use crate::http::error::{ApiError, ErrorCode};
use crate::jobs::Scope;
use crate::outcome::Sight;

const OPEN_METRICS: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";

#[derive(Serialize, ToSchema)]
pub struct Health {
    #[schema(example = "ok")]
    status: &'static str,
}

/// The process is alive
#[utoipa::path(
    get, path = "/healthz", tag = "service",
    responses((status = 200, description = "Alive.", body = Health)),
)]
pub async fn health() -> Json<Health> {
    Json(Health { status: "ok" })
}

/// The store is reachable
#[utoipa::path(
    get, path = "/readyz", tag = "service",
    responses(
        (status = 200, description = "Ready.", body = Health),
        (status = 503, description = "`unavailable`"),
    ),
)]
pub async fn ready(State(app): State<App>) -> Result<Json<Health>, ApiError> {
    if app.jobs.is_draining() {
        let detail = "The server is shutting down. Try again once it has restarted.";
        return Err(ApiError::new(ErrorCode::Unavailable, detail));
    }
    app.jobs.check_store().await?;
    Ok(health().await)
}

/// Metrics for Prometheus
///
/// They count every zone's jobs, so they need a key for all zones.
#[utoipa::path(
    get, path = "/metrics", tag = "service",
    responses((
        status = 200, description = "This process's metrics.",
        content_type = "application/openmetrics-text", body = String,
    )),
)]
pub async fn metrics(
    State(app): State<App>,
    ReadScope(scope): ReadScope,
) -> Result<impl IntoResponse, ApiError> {
    if let Scope::Only(_) = scope {
        let detail = "Metrics need a key whose zones are *.";
        return Err(ApiError::new(ErrorCode::Forbidden, detail));
    }
    let text = app.jobs.metrics_text().await;
    Ok(([(header::CONTENT_TYPE, OPEN_METRICS)], text))
}

#[derive(Serialize, ToSchema)]
pub struct KeyFacts {
    name: String,
    /// `["*"]` for all.
    zones: Vec<String>,
    /// Present on a key that sees only these regions.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    regions: Option<Vec<String>>,
    access: Access,
}

impl From<Grant> for KeyFacts {
    fn from(grant: Grant) -> Self {
        let zones = match grant.scope {
            Scope::All => vec![ALL_ZONES.to_owned()],
            Scope::Only(names) => names.to_vec(),
        };
        Self {
            name: grant.name.to_string(),
            zones,
            regions: match grant.sight {
                Sight::All => None,
                Sight::Only(ids) => Some(ids.to_vec()),
            },
            access: grant.access,
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct About {
    #[schema(example = "0.1.0")]
    version: &'static str,
    needs_key: bool,
    /// What the request's key allows; `null` if it has none that is known.
    #[schema(required)]
    key: Option<KeyFacts>,
}

/// The version, and what the request's key allows
#[utoipa::path(
    get, path = "/about", tag = "service",
    responses((status = 200, description = "The facts.", body = About)),
)]
pub async fn about(State(app): State<App>, headers: HeaderMap) -> Json<About> {
    let needs_key = app.authenticator.needs_key();
    let key = match app.authenticator.grant(&headers) {
        Ok(grant) if needs_key => Some(KeyFacts::from(grant)),
        _ => None,
    };
    Json(About {
        version: env!("CARGO_PKG_VERSION"),
        needs_key,
        key,
    })
}
