//! The route that lists the students who have no seat.

use axum::Json;
use axum::extract::{Path, State};
use axum::response::{IntoResponse, Response};
use serde::{Deserialize, Serialize};
use utoipa::IntoParams;

use super::paging::{DEFAULT_STUDENTS, PageBody, checked_limit};
use crate::http::app::App;
use crate::http::auth::ReadScope;
use crate::http::error::ApiError;
use crate::http::extract::QueryParameters;
use crate::jobs::{Page, blocking};
use crate::outcome::UnallottedRow;

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct RowsQuery {
    /// The `next_cursor` of the page before.
    #[param(value_type = Option<String>, pattern = "^[0-9]{1,9}$")]
    cursor: Option<usize>,
    #[param(minimum = 1, maximum = 10000, default = 1000)]
    limit: Option<u32>,
}

impl RowsQuery {
    /// The cursor is a place among `rows`.
    fn answer(&self, rows: impl Iterator<Item = impl Serialize>) -> Result<Response, ApiError> {
        let limit = checked_limit(self.limit, DEFAULT_STUDENTS)?;
        let rows = rows.enumerate().skip(self.cursor.unwrap_or(0));
        Ok(Json(PageBody::from(Page::of(rows, limit))).into_response())
    }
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
    ReadScope(scope): ReadScope,
    Path(id): Path<String>,
    QueryParameters(query): QueryParameters<RowsQuery>,
) -> Result<Response, ApiError> {
    let finished = app.jobs.result(&id, &scope).await?;
    blocking(move || query.answer(finished.outcome.unallotted())).await
}
