//! The web page. Its files are in the binary, and it asks the public API for everything else.

use axum::Router;
use axum::http::header;
use axum::routing::get;

use super::app::App;
use crate::formats::print;

const HTML: &str = "text/html; charset=utf-8";
const PNG: &str = "image/png";
const JAVASCRIPT: &str = "text/javascript; charset=utf-8";

struct Asset {
    path: &'static str,
    media_type: &'static str,
    bytes: &'static [u8],
}

/// A file of this folder, served under `/page`.
macro_rules! asset {
    ($name:literal, $media_type:expr) => {
        Asset {
            path: concat!("/page/", $name),
            media_type: $media_type,
            bytes: include_bytes!($name),
        }
    };
}

const ASSETS: &[Asset] = &[
    Asset {
        path: "/",
        media_type: HTML,
        bytes: include_bytes!("index.html"),
    },
    asset!("guide.html", HTML),
    asset!("guide/attendance.png", PNG),
    asset!("guide/changes.png", PNG),
    asset!("guide/columns.png", PNG),
    asset!("guide/home.png", PNG),
    asset!("guide/lookup.png", PNG),
    asset!("guide/publish.png", PNG),
    asset!("guide/revise.png", PNG),
    asset!("page.css", "text/css; charset=utf-8"),
    asset!("icon.svg", "image/svg+xml"),
    asset!("advice.js", JAVASCRIPT),
    asset!("api.js", JAVASCRIPT),
    asset!("by-hand.js", JAVASCRIPT),
    asset!("collector.js", JAVASCRIPT),
    asset!("change-kinds.js", JAVASCRIPT),
    asset!("chart.js", JAVASCRIPT),
    asset!("choices.js", JAVASCRIPT),
    asset!("column-menus.js", JAVASCRIPT),
    asset!("columns.js", JAVASCRIPT),
    asset!("compare.js", JAVASCRIPT),
    asset!("context.js", JAVASCRIPT),
    asset!("dom.js", JAVASCRIPT),
    asset!("forms.js", JAVASCRIPT),
    asset!("home.js", JAVASCRIPT),
    asset!("job.js", JAVASCRIPT),
    asset!("jobs.js", JAVASCRIPT),
    asset!("key.js", JAVASCRIPT),
    asset!("live.js", JAVASCRIPT),
    asset!("log.js", JAVASCRIPT),
    asset!("main.js", JAVASCRIPT),
    asset!("moves.js", JAVASCRIPT),
    asset!("names.js", JAVASCRIPT),
    asset!("places.js", JAVASCRIPT),
    asset!("plan.js", JAVASCRIPT),
    asset!("plan-file.js", JAVASCRIPT),
    asset!("positions.js", JAVASCRIPT),
    asset!("printing.js", JAVASCRIPT),
    asset!("publishing.js", JAVASCRIPT),
    asset!("regions.js", JAVASCRIPT),
    asset!("result.js", JAVASCRIPT),
    asset!("revise.js", JAVASCRIPT),
    asset!("roll.js", JAVASCRIPT),
    asset!("rooms.js", JAVASCRIPT),
    asset!("schools.js", JAVASCRIPT),
    asset!("seat-plan.js", JAVASCRIPT),
    asset!("sheet-menus.js", JAVASCRIPT),
    asset!("shifts.js", JAVASCRIPT),
    asset!("stages.js", JAVASCRIPT),
    asset!("start.js", JAVASCRIPT),
    asset!("students.js", JAVASCRIPT),
    asset!("terms.js", JAVASCRIPT),
    asset!("what-if.js", JAVASCRIPT),
    asset!("widgets.js", JAVASCRIPT),
];

/// With Trusted Types required and no policy allowed, no text can reach the page as markup.
/// A paper that the page opens to print inherits this policy, so its style sheet is allowed too.
fn policy() -> String {
    format!(
        "default-src 'none'; script-src 'self'; style-src 'self' {}; img-src 'self'; \
         connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; \
         require-trusted-types-for 'script'; trusted-types 'none'",
        print::style_source()
    )
}

pub fn router() -> Router<App> {
    let mut router = Router::new();
    for asset in ASSETS {
        let headers = [
            (header::CONTENT_TYPE, asset.media_type.to_owned()),
            (header::CONTENT_SECURITY_POLICY, policy()),
            (header::REFERRER_POLICY, "no-referrer".to_owned()),
        ];
        let answer = move || async move { (headers, asset.bytes) };
        router = router.route(asset.path, get(answer));
    }
    router
}
