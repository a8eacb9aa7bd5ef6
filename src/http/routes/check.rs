//! The routes that judge someone else's allotment.

use std::io::Read;

use axum::Json;
use axum::extract::{Request, State};

use crate::draft::{Draft, Footprint, Limits};
use crate::formats::input::{read_check, read_result};
use crate::formats::{Judged, Trusting};
use crate::http::app::App;
use crate::http::auth::{ReadScope, require_zone};
use crate::http::error::ApiError;
use crate::http::extract::{Admission, Content, Form, Purpose, QueryParameters, ZoneName};
use crate::http::spec::{CheckBody, CheckForm, OptionParameters};
use crate::jobs::Scope;
use crate::rules::{LotteryVerdict, Verdict};
use crate::zone::Overrides;

/// Check an allotment made elsewhere
///
/// Judges it by the same rules and scores it in the same terms as ours. Nothing is stored.
#[utoipa::path(
    post, path = "/zones/{zone}/check", tag = "zones",
    request_body(content((CheckBody = "application/json"), (CheckForm = "multipart/form-data"))),
    params(("zone" = String, Path, example = "west"), OptionParameters),
    responses(
        (status = 200, description = "The verdict, valid or not.", body = Verdict),
        (status = 400, description = "`malformed_body`"),
        (status = 422, description = "`invalid_problem`, with its faults in `errors`"),
    ),
)]
pub async fn check(
    State(app): State<App>,
    ReadScope(scope): ReadScope,
    ZoneName(zone_name): ZoneName,
    QueryParameters(query): QueryParameters<Overrides>,
    request: Request,
) -> Result<Json<Verdict>, ApiError> {
    require_zone(&scope, &zone_name)?;
    judge(&app, &scope, query, request, |judged| Ok(judged.verdict)).await
}

/// Check the lottery of an allotment
///
/// Takes the body of `check`, and tests only that the lower tickets won. Nothing is stored.
#[utoipa::path(
    post, path = "/zones/{zone}/check/lottery", tag = "zones", operation_id = "check_lottery",
    request_body(content((CheckBody = "application/json"), (CheckForm = "multipart/form-data"))),
    params(("zone" = String, Path, example = "west"), OptionParameters),
    responses(
        (status = 200, description = "The verdict, valid or not.", body = LotteryVerdict),
        (status = 400, description = "`malformed_body`, `invalid_request`"),
        (status = 422, description = "`invalid_problem`, with its faults in `errors`"),
    ),
)]
pub async fn lottery(
    State(app): State<App>,
    ReadScope(scope): ReadScope,
    ZoneName(zone_name): ZoneName,
    QueryParameters(query): QueryParameters<Overrides>,
    request: Request,
) -> Result<Json<LotteryVerdict>, ApiError> {
    require_zone(&scope, &zone_name)?;
    let verdict = |judged: Judged| judged.lottery().map_err(ApiError::invalid_request);
    judge(&app, &scope, query, request, verdict).await
}

async fn judge<T: Send + 'static>(
    app: &App,
    scope: &Scope,
    query: Overrides,
    request: Request,
    verdict: fn(Judged) -> Result<T, ApiError>,
) -> Result<Json<T>, ApiError> {
    let limits = app.settings.limits;
    let admission = Admission::new(app, scope, &[]).await?;
    let content = admission.receive(request, Purpose::Check).await?;
    let footprint = admission.footprint(&content);
    let judge = move || match content {
        Content::Form(form) => verdict(check_form(*form, limits, footprint, query)?),
        Content::Json(json) => verdict(check_json(json, limits, footprint, query)?),
    };
    let (verdict, _) = admission.read(judge).await?;
    Ok(Json(verdict))
}

fn check_json(
    json: impl Read,
    limits: Limits,
    mut footprint: Footprint,
    query: Overrides,
) -> Result<Judged, ApiError> {
    let (zone, proposal) = read_check(json, limits, footprint.clone(), query)?;
    footprint.add_to_all_granted(proposal.bytes_to_deal(&zone))?;
    let is_revision = false;
    Ok(Judged::new(zone, &proposal, is_revision))
}

fn check_form(
    mut form: Form,
    limits: Limits,
    mut footprint: Footprint,
    query: Overrides,
) -> Result<Judged, ApiError> {
    let Some(file) = form.allotments.take() else {
        let detail = "The form has no file allotments. Add the list to check.";
        return Err(ApiError::malformed_body(detail));
    };
    let (mut input, options) = form.into_input(query, limits)?;
    let settings = &mut input.tables.settings;
    settings.are_shared = true;
    let result = read_result(
        &file.name,
        file.bytes.as_slice(),
        limits,
        settings,
        &mut footprint,
    )?;
    let read_problem = |draft: Draft| {
        let accepted = input.read(draft.with_footprint(footprint.clone()))?;
        footprint.add_to_all_granted(result.proposal.bytes_to_deal(&accepted.zone))?;
        Ok(accepted)
    };
    let Some(judged) = result.judge(read_problem, limits, Trusting::Problem, options)? else {
        let detail = "allotments is the result of a revision. Send the problem as it was revised.";
        return Err(ApiError::malformed_body(detail));
    };
    Ok(judged)
}
