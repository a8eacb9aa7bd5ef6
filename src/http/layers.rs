//! What every request passes on its way to a route, and its answer on the way back.

use std::sync::Arc;

use axum::Router;
use axum::extract::State;
use axum::http::{HeaderValue, header};
use axum::middleware::{from_fn, from_fn_with_state, map_response, map_response_with_state};
use axum::response::Response;
use tower_http::CompressionLevel;
use tower_http::catch_panic::CatchPanicLayer;
use tower_http::compression::CompressionLayer;
use tower_http::compression::predicate::{
    DefaultPredicate, NotForContentType, Predicate, SizeAbove,
};
use tower_http::limit::RequestBodyLimitLayer;
use tower_http::request_id::{MakeRequestUuid, PropagateRequestIdLayer, SetRequestIdLayer};
use tower_http::set_header::SetResponseHeaderLayer;
use tower_http::trace::{DefaultOnResponse, TraceLayer};
use tracing::Level;

use super::app::App;
use super::auth::{OwnSite, refuse_other_sites};
use super::transport::{decoding, upload};
use super::{error, observation};
use crate::formats::Format;
use crate::formats::print::ZIP_MEDIA_TYPE;

pub fn layered(routes: Router<App>, app: App) -> Router {
    let settings = &app.settings;
    let max_body_bytes = usize::try_from(settings.limits.body_bytes).unwrap_or(usize::MAX);
    let no_sniffing = SetResponseHeaderLayer::overriding(
        header::X_CONTENT_TYPE_OPTIONS,
        HeaderValue::from_static("nosniff"),
    );
    let no_caching = SetResponseHeaderLayer::if_not_present(
        header::CACHE_CONTROL,
        HeaderValue::from_static("no-store"),
    );
    let logging = TraceLayer::new_for_http()
        .make_span_with(observation::span)
        .on_response(DefaultOnResponse::new().level(Level::INFO))
        .on_failure(());

    // A request passes these from the last to the first.
    let mut router = routes
        .with_state(app.clone())
        .layer(from_fn(decoding::decode))
        .layer(RequestBodyLimitLayer::new(max_body_bytes));
    if settings.keys.is_none() {
        let site = Arc::new(OwnSite {
            allowed_hosts: settings.hosts.clone(),
            is_beyond_loopback: settings.is_open,
        });
        router = router.layer(from_fn_with_state(site, refuse_other_sites));
    }
    router
        .layer(from_fn_with_state(settings.patience, upload::receive))
        .layer(CatchPanicLayer::new())
        .layer(map_response(error::as_problem))
        .layer(from_fn_with_state(app.jobs.clone(), observation::count))
        .layer(compression())
        .layer(no_sniffing)
        .layer(no_caching)
        .layer(map_response_with_state(app.clone(), close_if_draining))
        .layer(logging)
        .layer(PropagateRequestIdLayer::x_request_id())
        .layer(SetRequestIdLayer::x_request_id(MakeRequestUuid))
}

/// So that a balancer holds no idle connection when the server closes them.
async fn close_if_draining(State(app): State<App>, mut response: Response) -> Response {
    if app.jobs.is_draining() {
        let close = HeaderValue::from_static("close");
        response.headers_mut().insert(header::CONNECTION, close);
    }
    response
}

fn compression() -> CompressionLayer<impl Predicate> {
    // Setting up a compressor costs more than a whole lookup, and one packet gains nothing by it.
    let exceeds_a_packet = SizeAbove::new(1400);
    let is_worth_it = DefaultPredicate::new()
        .and(exceeds_a_packet)
        .and(NotForContentType::new(Format::Xlsx.media_type()))
        .and(NotForContentType::new(ZIP_MEDIA_TYPE));
    CompressionLayer::new()
        .quality(CompressionLevel::Fastest)
        .compress_when(is_worth_it)
}
