//! The route that gives the papers to print.

use axum::extract::{Path, State};
use axum::response::Response;
use serde::Deserialize;
use utoipa::IntoParams;

use super::against::{Against, IN_FORCE};
use super::attachment::{Attachment, file_stem};
use crate::formats::Format;
use crate::formats::print::{self, NoCard, PrintJob, Printout, card_holder};
use crate::http::app::App;
use crate::http::auth::ReadScope;
use crate::http::error::{ApiError, ErrorCode};
use crate::http::extract::QueryParameters;
use crate::http::spec::Upload;
use crate::jobs::blocking;
use crate::outcome::{Filters, Selection};
use crate::zone::NameColumns;

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct PrintQuery {
    center: Option<String>,
    /// One room of `center`.
    room: Option<String>,
    city: Option<String>,
    shift: Option<String>,
    school: Option<String>,
    /// For `city-slips` and `admit-cards`: the id of the one student whose paper is wanted.
    student: Option<String>,
    /// For `admit-cards`: `csv`, which is the default, `tsv`, `xlsx`, or `html` to print them.
    #[param(inline)]
    format: Option<Format>,
    /// The kept column that papers print as the name. By default its header tells.
    name: Option<String>,
    /// Only the cards and slips that are new or corrected, and only the sheets of the centers
    /// that have changed.
    reissue: Option<bool>,
    /// As for the moves, but by default `in_force`. It implies `reissue`.
    against: Option<String>,
}

/// Get attendance sheets, door lists, city slips or admit cards, streamed
#[utoipa::path(
    get, path = "/jobs/{id}/print/{printout}", tag = "results", operation_id = "get_printout",
    params(("id" = String, Path), ("printout" = inline(Printout), Path), PrintQuery),
    responses(
        // A generated client reads all of them as it reads the first.
        (status = 200, description = "The papers.", content(
            (inline(Upload) = "text/html"),
            (inline(Upload) = "text/csv"),
            (inline(Upload) = "text/tab-separated-values"),
            (inline(Upload) = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
            (inline(Upload) = "application/zip"),
        )),
        (status = 404,
            description = "`not_found`: no such job, or a filter names nothing in it."),
        (status = 409, description = "`not_finished`: the job has not succeeded. `no_seat`: \
                                      the `student` has none."),
    ),
)]
pub async fn print(
    State(app): State<App>,
    ReadScope(scope): ReadScope,
    Path((id, name)): Path<(String, String)>,
    QueryParameters(query): QueryParameters<PrintQuery>,
) -> Result<Response, ApiError> {
    let finished = app.jobs.result(&id, &scope).await?;
    let Ok(printout) = serde_json::from_value::<Printout>(name.as_str().into()) else {
        let detail = "The papers are attendance, door-list, city-slips, admit-cards and all.";
        return Err(ApiError::not_found(detail));
    };
    let attachment = attachment(printout, query.format)?;
    let format = query.format.unwrap_or(Format::Csv);
    let filters = Filters {
        center: query.center.as_deref(),
        room: query.room.as_deref(),
        city: query.city.as_deref(),
        shift: query.shift.as_deref(),
        school: query.school.as_deref(),
        ..Filters::default()
    };
    let selection = Selection::new(&finished.outcome.zone, filters).map_err(ApiError::not_found)?;
    let mut student = None;
    if let Some(id) = query.student.clone() {
        if !printout.is_personal() {
            let detail = "Only city-slips and admit-cards take a student. Leave it out.";
            return Err(ApiError::invalid_request(detail));
        }
        // The first search builds the index of ids.
        let finished = finished.clone();
        student = Some(blocking(move || card_holder(&finished.outcome, selection, &id)).await?);
    }
    let columns = &finished.outcome.zone.notes.student_columns;
    let names = NameColumns::choose(columns, query.name.as_deref());
    let names = names.map_err(ApiError::invalid_request)?;
    let mut against = None;
    if query.reissue.unwrap_or(query.against.is_some()) {
        let asked = query.against.as_deref().unwrap_or(IN_FORCE);
        against = Some(Against::find(&app, &scope, &finished.job, Some(asked)).await?);
    }
    let origin = app.jobs.origin(&finished.job).await?;
    let what = if printout == Printout::All {
        "papers"
    } else {
        &name
    };
    let mut words = filters.names();
    words.extend(query.student.as_deref());
    if against.is_some() {
        words.push("reissue");
    }
    let stem = file_stem(what, &finished.job, &origin, &words);
    let body = app.download(&scope, move |mut out| {
        let outcome = &finished.outcome;
        let job = PrintJob {
            outcome,
            selection,
            student,
            names,
            origin: Some(&origin),
            reissue: against.as_ref().and_then(|against| against.moves(outcome)),
        };
        job.write(printout, format, &mut out)
    });
    Ok(attachment.with(&stem, body.await?))
}

fn attachment(printout: Printout, asked: Option<Format>) -> Result<Attachment, ApiError> {
    let pages = Attachment {
        policy: print::policy(),
        ..Attachment::new(Format::Html)
    };
    match (printout, asked) {
        (Printout::All, None) => Ok(Attachment::zip()),
        (Printout::AdmitCards, None) => Ok(Attachment::new(Format::Csv)),
        (Printout::AdmitCards, Some(list)) if list.has_rolls() => Ok(Attachment::new(list)),
        (_, None | Some(Format::Html)) if printout != Printout::All => Ok(pages),
        _ => Err(ApiError::invalid_request(
            "Only admit-cards takes a format: csv, tsv, xlsx or html. Leave it out for the others.",
        )),
    }
}

impl From<NoCard> for ApiError {
    fn from(why: NoCard) -> Self {
        let code = match why {
            NoCard::NotSelected => ErrorCode::NotFound,
            NoCard::NoSeat => ErrorCode::NoSeat,
        };
        Self::new(code, why.message())
    }
}
