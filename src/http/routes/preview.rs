//! The route that says how tables would be read.

use axum::Json;
use axum::extract::{Request, State};
use serde::Serialize;
use utoipa::ToSchema;

use super::solving::draft;
use crate::draft::{Accepted, Fault, Refusal, TableReading};
use crate::http::app::App;
use crate::http::auth::WriteScope;
use crate::http::error::ApiError;
use crate::http::extract::{Admission, Content, Purpose, QueryParameters};
use crate::http::spec::ChangesForm;
use crate::zone::{Overrides, Warning};

const REVISES: &str = "revises";

#[derive(Serialize, ToSchema)]
pub struct Preview {
    /// Each with its `first_rows` and its `fields`.
    tables: Vec<TableReading>,
    /// What the job would warn of.
    warnings: Vec<Warning>,
    /// The faults for which the same form would be refused.
    errors: Vec<Fault>,
}

/// See how tables would be read
///
/// Reads the form of `solve` or `revise`, and makes no job. Nothing is stored.
#[utoipa::path(
    post, path = "/preview", tag = "zones",
    request_body(content((ChangesForm = "multipart/form-data"))),
    params(
        ("revises" = Option<String>, Query, nullable = false,
            description = "The id of the job that the form would revise."),
    ),
    responses(
        (status = 200, description = "The reading, with or without faults.", body = Preview),
        (status = 400, description = "`malformed_body`"),
        (status = 404, description = "`not_found`"),
        (status = 409, description = "`not_finished`: only a job that succeeded can be revised."),
        (status = 413, description = "`too_large`"),
        (status = 429, description = "`busy`", headers(("Retry-After" = u32))),
    ),
)]
pub async fn preview(
    State(app): State<App>,
    WriteScope(scope): WriteScope,
    QueryParameters(mut query): QueryParameters<Overrides>,
    request: Request,
) -> Result<Json<Preview>, ApiError> {
    let revised = query.extract_if(.., |(name, _)| name == REVISES).last();
    let (parent, purpose) = match revised {
        Some((_, id)) => (Some(app.jobs.result(&id, &scope).await?), Purpose::Revise),
        None => (None, Purpose::Solve),
    };
    let limits = app.settings.limits;
    let admission = Admission::new(&app, &scope, parent.as_deref().as_slice()).await?;
    let Content::Form(form) = admission.receive(request, purpose).await? else {
        let detail = "A preview is of tables. Send them as multipart/form-data.";
        return Err(ApiError::malformed_body(detail));
    };
    let read = move || {
        let (mut input, options) = form.into_input(query, limits)?;
        input.tables.settings.is_preview = true;
        input.read(draft(parent.as_deref(), limits, options)?)
    };
    let (preview, _) = admission.read(move || Preview::of(read())).await?;
    Ok(Json(preview))
}

impl Preview {
    fn of(read: Result<Accepted, Refusal>) -> Result<Self, Refusal> {
        match read {
            Ok(accepted) => Ok(Self {
                tables: accepted.tables,
                warnings: accepted.warnings,
                errors: Vec::new(),
            }),
            Err(Refusal::Invalid(faults)) => Ok(Self {
                tables: faults.tables,
                warnings: Vec::new(),
                errors: faults.shown,
            }),
            Err(refusal @ (Refusal::Malformed(_) | Refusal::TooLarge(_))) => Err(refusal),
        }
    }
}
