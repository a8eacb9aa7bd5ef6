//! The route that judges someone else's allotment.

use std::io::Read;

use axum::Json;
use axum::extract::{Request, State};
use serde::Serialize;
use utoipa::ToSchema;

use crate::draft::{Draft, Limits};
use crate::formats::input::{read_check, read_result};
use crate::formats::{Judged, Trusting};
use crate::http::app::App;
use crate::http::auth::{ReadScope, require_zone};
use crate::http::error::ApiError;
use crate::http::extract::{Admission, Content, Form, Purpose, QueryParameters, ZoneName};
use crate::http::spec::{CheckBody, CheckForm, OptionParameters};
use crate::rules::{LotteryVerdict, Verdict};
use crate::zone::Overrides;

const LOTTERY: &str = "lottery";

#[derive(Serialize, ToSchema)]
#[serde(untagged)]
pub enum Judgement {
    Rules(Box<Verdict>),
    Lottery(LotteryVerdict),
}

/// Check an allotment made elsewhere
///
/// Judges it by the same rules and scores it in the same terms as ours. Nothing is stored.
#[utoipa::path(
    post, path = "/zones/{zone}/check", tag = "zones",
    request_body(content((CheckBody = "application/json"), (CheckForm = "multipart/form-data"))),
    params(
        ("zone" = String, Path, example = "west"),
        ("lottery" = Option<bool>, Query, nullable = false,
            description = "Test the lottery alone, and answer with a `LotteryVerdict`."),
        OptionParameters,
    ),
    responses(
        (status = 200, description = "The verdict, valid or not.", body = Judgement),
        (status = 400, description = "`malformed_body`"),
        (status = 422, description = "`invalid_problem`, with its faults in `errors`"),
    ),
)]
pub async fn check(
    State(app): State<App>,
    ReadScope(scope): ReadScope,
    ZoneName(zone_name): ZoneName,
    QueryParameters(mut query): QueryParameters<Overrides>,
    request: Request,
) -> Result<Json<Judgement>, ApiError> {
    require_zone(&scope, &zone_name)?;
    let asked = query.extract_if(.., |(name, _)| name == LOTTERY).last();
    let Ok(is_of_lottery) = asked.map_or(Ok(false), |(_, text)| text.parse()) else {
        return Err(ApiError::invalid_request("lottery must be true or false."));
    };
    let limits = app.settings.limits;
    let admission = Admission::new(&app, &scope, &[]).await?;
    let content = admission.receive(request, Purpose::Check).await?;
    let judge = move || -> Result<Judgement, ApiError> {
        let judged = match content {
            Content::Form(form) => check_form(*form, limits, query)?,
            Content::Json(json) => check_json(json, limits, query)?,
        };
        if !is_of_lottery {
            return Ok(Judgement::Rules(Box::new(judged.verdict)));
        }
        let verdict = judged.lottery().map_err(ApiError::invalid_request)?;
        Ok(Judgement::Lottery(verdict))
    };
    let (verdict, _) = admission.read(judge).await?;
    Ok(Json(verdict))
}

fn check_json(json: impl Read, limits: Limits, query: Overrides) -> Result<Judged, ApiError> {
    let (zone, proposal) = read_check(json, limits, query)?;
    let is_revision = false;
    Ok(Judged::new(zone, &proposal, is_revision))
}

fn check_form(mut form: Form, limits: Limits, query: Overrides) -> Result<Judged, ApiError> {
    let Some(file) = form.allotments.take() else {
        let detail = "The form has no file allotments. Add the list to check.";
        return Err(ApiError::malformed_body(detail));
    };
    let (mut input, options) = form.into_input(query, limits)?;
    let settings = &mut input.tables.settings;
    settings.are_shared = true;
    let result = read_result(&file.name, file.bytes.as_slice(), limits, settings)?;
    let read_problem = |draft: Draft| input.read(draft);
    let Some(judged) = result.judge(read_problem, limits, Trusting::Problem, options)? else {
        let detail = "allotments is the result of a revision. Send the problem as it was revised.";
        return Err(ApiError::malformed_body(detail));
    };
    Ok(judged)
}
