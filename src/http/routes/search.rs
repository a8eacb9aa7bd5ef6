//! The route that finds students by their names.

use axum::Json;
use axum::extract::{Path, State};
use axum::response::{IntoResponse, Response};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::paging::{DEFAULT_STUDENTS, PageBody, checked_limit};
use crate::http::app::App;
use crate::http::auth::RegionalScope;
use crate::http::error::ApiError;
use crate::http::extract::QueryParameters;
use crate::jobs::{Page, blocking};
use crate::outcome::{Filters, Outcome, Selection};
use crate::zone::{OwnCells, StudentIx, StudentSearch};

const MAX_SEARCH_CHARS: usize = 200;

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct SearchQuery {
    /// Words, or parts of words, that the student's name or id must all have.
    #[param(example = "nair meera", min_length = 1, max_length = 200)]
    search: String,
    /// The `next_cursor` of the page before.
    #[param(value_type = Option<String>, pattern = "^[0-9]{1,9}$")]
    cursor: Option<usize>,
    #[param(minimum = 1, maximum = 10000, default = 1000)]
    limit: Option<u32>,
}

/// Enough to tell one student from their namesakes.
#[derive(Serialize, ToSchema)]
struct FoundStudent<'z> {
    student: &'z str,
    /// `null` for an unallotted student.
    #[schema(required)]
    city: Option<&'z str>,
    /// The student's cells in the columns that `keep` names.
    #[serde(skip_serializing_if = "OwnCells::is_empty")]
    #[schema(value_type = BTreeMap<String, String>, required = false)]
    columns: OwnCells<'z>,
}

impl<'z> FoundStudent<'z> {
    fn new(outcome: &'z Outcome, student: StudentIx) -> Self {
        let students = &outcome.zone.students;
        Self {
            student: students.id(student),
            city: outcome.row(students.get(student)).map(|row| row.city),
            columns: outcome.columns(student),
        }
    }
}

/// Find students by their name or id
///
/// The name is in the kept columns that the printouts take for one. Case, accents and the order of
/// the words do not count.
#[utoipa::path(
    get, path = "/jobs/{id}/students", tag = "results", operation_id = "search_students",
    params(("id" = String, Path), SearchQuery),
    responses(
        (status = 200, description = "A page of students.", body = PageBody<FoundStudent>),
        (status = 404, description = "`not_found`"),
        (status = 409, description = "`not_finished`: the job has not succeeded."),
    ),
)]
pub async fn search(
    State(app): State<App>,
    RegionalScope { scope, sight }: RegionalScope,
    Path(id): Path<String>,
    QueryParameters(query): QueryParameters<SearchQuery>,
) -> Result<Response, ApiError> {
    let search = checked_search(&query.search)?;
    let limit = checked_limit(query.limit, DEFAULT_STUDENTS)?;
    let finished = app.jobs.result_in_sight(&id, &scope, &sight).await?;
    let publication = app.jobs.origin(&finished.job).await?.publication;
    let seen = Selection::new(&finished.outcome, Filters::default(), &sight)
        .map_err(ApiError::not_found)?;
    // The cursor is a student's place in the problem.
    let page = move || {
        let outcome = &finished.outcome;
        let students = search.students(&outcome.zone, query.cursor.unwrap_or(0));
        let students = students.filter(|&it| seen.holds(outcome, &outcome.zone.students.get(it)));
        let rows = students.map(|student| (student.0, FoundStudent::new(outcome, student)));
        Json(PageBody::of_job(Page::of(rows, limit), publication)).into_response()
    };
    Ok(blocking(page).await)
}

fn checked_search(text: &str) -> Result<StudentSearch, ApiError> {
    if text.chars().count() <= MAX_SEARCH_CHARS
        && let Some(search) = StudentSearch::new(text)
    {
        return Ok(search);
    }
    Err(ApiError::invalid_request(format!(
        "search is blank or too long. Give part of a name or an id, in up to {MAX_SEARCH_CHARS} \
         characters."
    )))
}
