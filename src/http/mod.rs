//! The HTTP API: routes, errors and middleware.

mod body;
mod error;
mod form;
mod query;
mod routes;
mod spec;

use std::sync::Arc;

use axum::Router;
use axum::extract::{MatchedPath, Request};
use axum::http::{HeaderValue, header};
use axum::middleware::{map_request, map_response};
use tower_http::CompressionLevel;
use tower_http::catch_panic::CatchPanicLayer;
use tower_http::compression::CompressionLayer;
use tower_http::decompression::RequestDecompressionLayer;
use tower_http::limit::RequestBodyLimitLayer;
use tower_http::request_id::{MakeRequestUuid, PropagateRequestIdLayer, SetRequestIdLayer};
use tower_http::set_header::SetResponseHeaderLayer;
use tower_http::timeout::RequestBodyTimeoutLayer;
use tower_http::trace::{DefaultOnResponse, TraceLayer};
use tracing::{Level, Span};
use utoipa_swagger_ui::{Config, SwaggerUi};

use crate::jobs::Jobs;
use crate::zone::Limits;

#[derive(Clone)]
struct App {
    jobs: Arc<Jobs>,
    limits: Limits,
}

pub fn openapi_yaml() -> Result<String, String> {
    routes::router().into_openapi().to_yaml().map_err(|error| error.to_string())
}

pub fn service(jobs: Arc<Jobs>, limits: Limits) -> Router {
    // The default validator would have the viewer call a public site.
    let viewer =
        SwaggerUi::new("/docs").config(Config::from("../openapi.yaml").use_base_layout().validator_url("none"));
    let routes = Router::from(routes::router()).with_state(App { jobs, limits }).merge(viewer);
    // A request passes these from the last to the first.
    routes
        .layer(RequestDecompressionLayer::new())
        .layer(RequestBodyLimitLayer::new(limits.body_bytes.try_into().unwrap_or(usize::MAX)))
        .layer(RequestBodyTimeoutLayer::new(body::IDLE))
        .layer(map_request(body::linger))
        .layer(CatchPanicLayer::new())
        .layer(map_response(error::as_problem))
        .layer(CompressionLayer::new().quality(CompressionLevel::Fastest))
        .layer(SetResponseHeaderLayer::overriding(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff")))
        .layer(
            TraceLayer::new_for_http()
                .make_span_with(span)
                .on_response(DefaultOnResponse::new().level(Level::INFO))
                .on_failure(()),
        )
        .layer(PropagateRequestIdLayer::x_request_id())
        .layer(SetRequestIdLayer::x_request_id(MakeRequestUuid))
}

/// Holds the route's pattern and never its path or query, which can name a student.
fn span(request: &Request) -> Span {
    let route = request.extensions().get::<MatchedPath>().map_or("(none)", MatchedPath::as_str);
    let id = request.headers().get("x-request-id").and_then(|id| id.to_str().ok()).unwrap_or_default();
    tracing::info_span!("request", method = %request.method(), route, request_id = id)
}
