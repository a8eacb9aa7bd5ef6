//! The route that says how tables would be read.

use axum::Json;
use axum::extract::{Request, State};

use super::solving::draft;
use crate::formats::tables::Preview;
use crate::http::app::App;
use crate::http::auth::WriteScope;
use crate::http::error::ApiError;
use crate::http::extract::{Admission, Content, Purpose, QueryParameters};
use crate::http::spec::ChangesForm;
use crate::zone::Overrides;

const REVISES: &str = "revises";

/// See how tables would be read
///
/// Reads the form of `solve` or `revise`, and makes no job. Nothing is stored. The answer's `plan`
/// can be corrected, saved, and sent back as the form's part `plan`.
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
    let content = admission.receive(request, purpose).await?;
    let footprint = admission.footprint(&content);
    let Content::Form(form) = content else {
        let detail = "A preview is of tables. Send them as multipart/form-data.";
        return Err(ApiError::malformed_body(detail));
    };
    let read = move || {
        let (input, options) = form.into_input(query, limits)?;
        input.preview(draft(parent.as_deref(), limits, options)?.with_footprint(footprint))
    };
    let read = move || read().or_else(|refusal| Preview::of(Err(refusal)));
    let (preview, _) = admission.read(read).await?;
    Ok(Json(preview))
}
