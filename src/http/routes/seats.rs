//! The routes that list a job's seats by the page: student by student, or as a roll.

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
use crate::outcome::{
    AllotmentRow, Desk, Filters, Outcome, Publication, RollLine, Selection, Sight, SittingRow,
    Terms,
};
use crate::zone::OwnCells;

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct SeatsQuery {
    center: Option<String>,
    /// One room of `center`.
    room: Option<String>,
    city: Option<String>,
    region: Option<String>,
    /// Only those who sit in the shift with this id.
    shift: Option<String>,
    school: Option<String>,
    class: Option<u32>,
    /// Only those who sit farther from home than their `max_trip_km`.
    beyond_max_trip: Option<bool>,
    /// The `next_cursor` of the page before.
    #[param(value_type = Option<String>, pattern = "^[0-9]{1,9}$")]
    cursor: Option<usize>,
    #[param(minimum = 1, maximum = 10000, default = 1000)]
    limit: Option<u32>,
}

impl SeatsQuery {
    fn selection(&self, outcome: &Outcome, sight: &Sight) -> Result<Selection, ApiError> {
        let filters = Filters {
            center: self.center.as_deref(),
            room: self.room.as_deref(),
            city: self.city.as_deref(),
            region: self.region.as_deref(),
            shift: self.shift.as_deref(),
            school: self.school.as_deref(),
            class: self.class,
            beyond_max_trip: self.beyond_max_trip.unwrap_or(false),
        };
        Selection::new(outcome, filters, sight).map_err(ApiError::not_found)
    }

    /// The cursor is a student's place in the problem.
    fn allotments(
        &self,
        outcome: &Outcome,
        sight: &Sight,
        publication: Option<Publication>,
    ) -> Result<Response, ApiError> {
        let selection = self.selection(outcome, sight)?;
        let limit = checked_limit(self.limit, DEFAULT_STUDENTS)?;
        let students = selection.students(outcome, self.cursor.unwrap_or(0));
        let rows = students.filter_map(|student| Some((student.index.0, outcome.row(student)?)));
        Ok(Json(PageBody::of_job(Page::of(rows, limit), publication)).into_response())
    }

    /// The cursor is a place among the roll's lines.
    fn roll(
        &self,
        outcome: &Outcome,
        sight: &Sight,
        publication: Option<Publication>,
    ) -> Result<Response, ApiError> {
        let selection = self.selection(outcome, sight)?;
        let limit = checked_limit(self.limit, DEFAULT_STUDENTS)?;
        let lines = selection.lines(outcome).enumerate();
        let lines = lines.skip(self.cursor.unwrap_or(0));
        let rows = lines.filter_map(|(place, line)| Some((place, RollRow::new(outcome, line)?)));
        Ok(Json(PageBody::of_job(Page::of(rows, limit), publication)).into_response())
    }
}

/// One seat that is taken. A student who writes two papers has two.
#[derive(Serialize, ToSchema)]
struct RollRow<'z> {
    student: &'z str,
    center: &'z str,
    city: &'z str,
    /// Where there are regions.
    #[serde(skip_serializing_if = "Option::is_none")]
    region: Option<&'z str>,
    #[serde(flatten)]
    terms: Terms,
    #[serde(flatten)]
    desk: Desk<'z>,
    /// Where there are shifts.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    sitting: Option<SittingRow<'z>>,
    /// The student's cells in the columns that `keep` names.
    #[serde(skip_serializing_if = "OwnCells::is_empty")]
    #[schema(value_type = BTreeMap<String, String>, required = false)]
    columns: OwnCells<'z>,
}

impl<'z> RollRow<'z> {
    /// `None` for an unallotted student.
    fn new(outcome: &'z Outcome, line: RollLine) -> Option<Self> {
        let zone = &outcome.zone;
        let row = outcome.row(zone.students.get(line.student))?;
        let sitting = line.sitting.filter(|_| zone.exam.has_shifts());
        Some(Self {
            student: row.student,
            center: row.center,
            city: row.city,
            region: row.region,
            terms: row.terms,
            desk: row.desk,
            sitting: sitting.map(|it| SittingRow::new(&zone.exam, row.sittings.rooms, it)),
            columns: row.columns,
        })
    }
}

/// List allotments, in the problem's order of students
#[utoipa::path(
    get, path = "/jobs/{id}/allotments", tag = "results", operation_id = "list_allotments",
    params(("id" = String, Path), SeatsQuery),
    responses(
        (status = 200, description = "A page of allotments.", body = PageBody<AllotmentRow>),
        (status = 404,
            description = "`not_found`: no such job, or a filter names nothing in it."),
        (status = 409, description = "`not_finished`: the job has not succeeded."),
    ),
)]
pub async fn allotments(
    State(app): State<App>,
    RegionalScope { scope, sight }: RegionalScope,
    Path(id): Path<String>,
    QueryParameters(query): QueryParameters<SeatsQuery>,
) -> Result<Response, ApiError> {
    let finished = app.jobs.result_in_sight(&id, &scope, &sight).await?;
    let publication = app.jobs.origin(&finished.job).await?.publication;
    blocking(move || query.allotments(&finished.outcome, &sight, publication)).await
}

/// List a roll, seat by seat
///
/// Where there are shifts or rooms, the roll of a center, a city, a region or a shift goes by
/// center, shift and seat number. Any other is in the problem's order of students.
#[utoipa::path(
    get, path = "/jobs/{id}/roll", tag = "results", operation_id = "list_roll",
    params(("id" = String, Path), SeatsQuery),
    responses(
        (status = 200, description = "A page of seats.", body = PageBody<RollRow>),
        (status = 404,
            description = "`not_found`: no such job, or a filter names nothing in it."),
        (status = 409, description = "`not_finished`: the job has not succeeded."),
    ),
)]
pub async fn roll(
    State(app): State<App>,
    RegionalScope { scope, sight }: RegionalScope,
    Path(id): Path<String>,
    QueryParameters(query): QueryParameters<SeatsQuery>,
) -> Result<Response, ApiError> {
    let finished = app.jobs.result_in_sight(&id, &scope, &sight).await?;
    let publication = app.jobs.origin(&finished.job).await?.publication;
    blocking(move || query.roll(&finished.outcome, &sight, publication)).await
}
