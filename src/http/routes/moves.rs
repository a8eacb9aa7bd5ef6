//! The route that lists the students whose admit cards are no longer right.

use axum::Json;
use axum::extract::{Path, State};
use axum::response::{IntoResponse, Response};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::against::Against;
use super::attachment::{Attachment, file_stem};
use super::paging::{DEFAULT_STUDENTS, checked_limit};
use crate::formats::Format;
use crate::formats::export::MoveList;
use crate::http::app::App;
use crate::http::auth::RegionalScope;
use crate::http::error::ApiError;
use crate::http::extract::QueryParameters;
use crate::http::spec::Upload;
use crate::jobs::{Page, blocking};
use crate::outcome::{Move, MoveCounts, MoveKind, MoveRow, Moves, Outcome, Publication, Sight};
use crate::support::wording::quoted;
use crate::zone::MoveReason;

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct MovesQuery {
    /// The id of another job of the zone, or `in_force` for the job whose cards this one replaces.
    /// The withdrawn and the corrected cards are then listed too. By default, the seats that a
    /// revision started from.
    against: Option<String>,
    #[param(inline)]
    kind: Option<MoveKind>,
    /// Only those with one of these reasons, with commas between them.
    #[param(example = "displaced,center_shrank,room_shrank")]
    reason: Option<String>,
    /// `csv`, `tsv` and `xlsx` give the whole list as a file.
    #[param(inline)]
    format: Option<Format>,
    /// The `next_cursor` of the page before.
    #[param(value_type = Option<String>, pattern = "^[0-9]{1,9}$")]
    cursor: Option<usize>,
    #[param(minimum = 1, maximum = 10000, default = 1000)]
    limit: Option<u32>,
}

#[derive(Serialize, ToSchema)]
struct MovesPage<'z> {
    items: Vec<MoveRow<'z>>,
    /// Send it as `cursor` for the next page; `null` on the last.
    #[schema(required)]
    next_cursor: Option<String>,
    /// The job whose seats the moves start from.
    #[serde(skip_serializing_if = "Option::is_none")]
    against: Option<String>,
    /// Of all the moves, whatever the filters.
    counts: MoveCounts,
    /// Where the zone has ever published a job.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    publication: Option<Publication>,
}

struct Filter {
    kind: Option<MoveKind>,
    /// Empty for any.
    reasons: Vec<MoveReason>,
}

impl Filter {
    fn new(query: &MovesQuery) -> Result<Self, ApiError> {
        let mut reasons = Vec::new();
        for name in query.reason.iter().flat_map(|text| text.split(',')) {
            let Ok(reason) = serde_json::from_value(name.trim().into()) else {
                let detail = format!("There is no reason {}. /docs lists them.", quoted(name));
                return Err(ApiError::invalid_request(detail));
            };
            reasons.push(reason);
        }
        let kind = query.kind;
        Ok(Self { kind, reasons })
    }

    fn select<'m, 'z>(
        &'m self,
        moves: Option<&'m Moves<'z>>,
    ) -> impl Iterator<Item = (&'m Moves<'z>, Move)> {
        let all = moves
            .into_iter()
            .flat_map(|moves| moves.iter().map(move |it| (moves, it)));
        all.filter(|(_, it)| {
            self.kind.is_none_or(|kind| kind == it.kind)
                && (self.reasons.is_empty() || self.reasons.contains(&it.reason))
        })
    }
}

/// List the students whose seats have changed, and why
#[utoipa::path(
    get, path = "/jobs/{id}/moves", tag = "results", operation_id = "list_moves",
    params(("id" = String, Path), MovesQuery),
    responses(
        (status = 200, description = "The moves. Without `against`, a first solve has none.",
            content(
                (MovesPage = "application/json"),
                (String = "text/csv"),
                (String = "text/tab-separated-values"),
                (inline(Upload) =
                    "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
            )),
        (status = 404, description = "`not_found`"),
        (status = 409, description = "`not_finished`: the job has not succeeded."),
    ),
)]
pub async fn moves(
    State(app): State<App>,
    RegionalScope { scope, sight }: RegionalScope,
    Path(id): Path<String>,
    QueryParameters(query): QueryParameters<MovesQuery>,
) -> Result<Response, ApiError> {
    let finished = app.jobs.result_in_sight(&id, &scope, &sight).await?;
    let filter = Filter::new(&query)?;
    let against = Against::find(&app, &scope, &finished.job, query.against.as_deref()).await?;
    let format = query.format.unwrap_or(Format::Json);
    let origin = app.jobs.origin(&finished.job).await?;
    if format == Format::Json {
        let publication = origin.publication;
        return blocking(move || {
            page(
                &finished.outcome,
                &sight,
                publication,
                against,
                &filter,
                &query,
            )
        })
        .await;
    }
    let Some(list_format) = format.of_lists() else {
        let detail = "The moves come as format=json, csv, tsv or xlsx.";
        return Err(ApiError::invalid_request(detail));
    };
    let stem = file_stem("moves", &finished.job, &origin, &[]);
    let body = app.download(&scope, move |mut out| {
        let moves = against.moves(&finished.outcome).map(|it| it.within(&sight));
        let rows = filter
            .select(moves.as_ref())
            .map(|(moves, it)| moves.row(it));
        MoveList::new(&finished.outcome.zone, rows, Some(&origin)).write(list_format, &mut out)
    });
    Ok(Attachment::new(format).with(&stem, body.await?))
}

/// The cursor is a place among the moves that pass the filter.
fn page(
    outcome: &Outcome,
    sight: &Sight,
    publication: Option<Publication>,
    against: Against,
    filter: &Filter,
    query: &MovesQuery,
) -> Result<Response, ApiError> {
    let limit = checked_limit(query.limit, DEFAULT_STUDENTS)?;
    let moves = against.moves(outcome).map(|it| it.within(sight));
    let selected = filter.select(moves.as_ref()).enumerate();
    let rest = selected.skip(query.cursor.unwrap_or(0));
    let page = Page::of(rest.map(|(at, (moves, it))| (at, moves.row(it))), limit);
    let body = MovesPage {
        items: page.items,
        next_cursor: page.next,
        against: against.id.clone(),
        counts: moves.as_ref().map(Moves::counts).unwrap_or_default(),
        publication,
    };
    Ok(Json(body).into_response())
}
