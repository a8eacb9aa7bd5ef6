//! The route that lists the students who have no seat.

use axum::Json;
use axum::extract::{Path, State};
use axum::response::{IntoResponse, Response};
use serde::Deserialize;
use utoipa::IntoParams;

use super::paging::{DEFAULT_STUDENTS, PageBody, checked_limit};
use crate::http::app::App;
use crate::http::auth::RegionalScope;
use crate::http::error::ApiError;
use crate::http::extract::QueryParameters;
use crate::jobs::{Page, blocking};
use crate::outcome::{Filters, Selection, UnallottedRow};

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct RowsQuery {
    /// Only those whose best choice is in this region.
    region: Option<String>,
    /// The `next_cursor` of the page before.
    #[param(value_type = Option<String>, pattern = "^[0-9]{1,9}$")]
    cursor: Option<usize>,
    #[param(minimum = 1, maximum = 10000, default = 1000)]
    limit: Option<u32>,
}

/// List the students who have no seat
#[utoipa::path(
    get, path = "/jobs/{id}/unallotted", tag = "results", operation_id = "list_unallotted",
    params(("id" = String, Path), RowsQuery),
    responses(
        (status = 200, description = "A page of students.", body = PageBody<UnallottedRow>),
        (status = 404, description = "`not_found`"),
        (status = 409, description = "`not_finished`: the job has not succeeded."),
    ),
)]
pub async fn unallotted(
    State(app): State<App>,
    RegionalScope { scope, sight }: RegionalScope,
    Path(id): Path<String>,
    QueryParameters(query): QueryParameters<RowsQuery>,
) -> Result<Response, ApiError> {
    let finished = app.jobs.result_in_sight(&id, &scope, &sight).await?;
    let publication = app.jobs.origin(&finished.job).await?.publication;
    let limit = checked_limit(query.limit, DEFAULT_STUDENTS)?;
    let filters = Filters {
        region: query.region.as_deref(),
        ..Filters::default()
    };
    let selection =
        Selection::new(&finished.outcome, filters, &sight).map_err(ApiError::not_found)?;
    // The cursor is a place among the unallotted.
    let page = move || {
        let outcome = &finished.outcome;
        let left_out = selection
            .students(outcome, 0)
            .filter(|it| !outcome.has_seat(it));
        let rest = left_out.enumerate().skip(query.cursor.unwrap_or(0));
        let page = Page::of(rest.map(|(at, it)| (at, outcome.unallotted_row(it))), limit);
        Json(PageBody::of_job(page, publication)).into_response()
    };
    Ok(blocking(page).await)
}
