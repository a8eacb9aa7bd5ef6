//! Every error as `application/problem+json` (RFC 9457), with one table of codes.

use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use utoipa::ToSchema;

use crate::draft::{Fault, Refusal, TableReading};
use crate::jobs::{JobError, Status};
use crate::support::wording::counted;

const CONTENT_TYPE: &str = "application/problem+json";
const RETRY_AFTER_SECONDS: &str = "5";

#[derive(Clone, Copy, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum ErrorCode {
    MalformedBody,
    InvalidRequest,
    Unauthorized,
    Forbidden,
    NotFound,
    MethodNotAllowed,
    RequestTimeout,
    NotFinished,
    AlreadyFinished,
    NoSeat,
    NoSeatPlan,
    InForce,
    NotInForce,
    BaseNotInForce,
    SeatsRevealed,
    TooLarge,
    UnsupportedMediaType,
    InvalidProblem,
    IdempotencyKeyReused,
    QueueFull,
    Busy,
    Internal,
    Unavailable,
}

impl ErrorCode {
    fn status(self) -> StatusCode {
        match self {
            Self::MalformedBody | Self::InvalidRequest => StatusCode::BAD_REQUEST,
            Self::Unauthorized => StatusCode::UNAUTHORIZED,
            Self::Forbidden => StatusCode::FORBIDDEN,
            Self::RequestTimeout => StatusCode::REQUEST_TIMEOUT,
            Self::NotFound => StatusCode::NOT_FOUND,
            Self::MethodNotAllowed => StatusCode::METHOD_NOT_ALLOWED,
            Self::NotFinished
            | Self::AlreadyFinished
            | Self::NoSeat
            | Self::NoSeatPlan
            | Self::InForce
            | Self::NotInForce
            | Self::BaseNotInForce
            | Self::SeatsRevealed => StatusCode::CONFLICT,
            Self::TooLarge => StatusCode::PAYLOAD_TOO_LARGE,
            Self::UnsupportedMediaType => StatusCode::UNSUPPORTED_MEDIA_TYPE,
            Self::InvalidProblem | Self::IdempotencyKeyReused => StatusCode::UNPROCESSABLE_ENTITY,
            Self::QueueFull | Self::Busy => StatusCode::TOO_MANY_REQUESTS,
            Self::Internal => StatusCode::INTERNAL_SERVER_ERROR,
            Self::Unavailable => StatusCode::SERVICE_UNAVAILABLE,
        }
    }

    /// Whether the same request may well succeed a little later.
    fn is_passing(self) -> bool {
        matches!(self, Self::QueueFull | Self::Busy | Self::Unavailable)
    }
}

/// An error, as `application/problem+json`.
#[derive(Debug, Serialize, ToSchema)]
#[schema(as = Error)]
pub struct ApiError {
    #[schema(example = "about:blank")]
    r#type: &'static str,
    #[schema(example = "Not Found")]
    title: &'static str,
    #[schema(example = 404)]
    status: u16,
    /// Stable across releases.
    #[schema(example = "not_found")]
    code: ErrorCode,
    /// What is wrong, and the cure.
    #[schema(example = "There is no such job. It may have been deleted.")]
    detail: String,
    /// For `invalid_problem`: its first 100 faults.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    errors: Vec<Fault>,
    /// For `invalid_problem`: how each table was understood.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    tables: Vec<TableReading>,
}

impl ApiError {
    pub fn new(code: ErrorCode, detail: impl Into<String>) -> Self {
        let status = code.status();
        Self {
            r#type: "about:blank",
            title: status.canonical_reason().unwrap_or_default(),
            status: status.as_u16(),
            code,
            detail: detail.into(),
            errors: Vec::new(),
            tables: Vec::new(),
        }
    }

    pub fn invalid_request(detail: impl Into<String>) -> Self {
        Self::new(ErrorCode::InvalidRequest, detail)
    }

    pub fn malformed_body(detail: impl Into<String>) -> Self {
        Self::new(ErrorCode::MalformedBody, detail)
    }

    pub fn not_found(detail: impl Into<String>) -> Self {
        Self::new(ErrorCode::NotFound, detail)
    }

    pub fn body_too_large() -> Self {
        let detail = "The body is too large. Split it into zones, or raise --max-body-bytes, whose \
                      default follows the server's memory.";
        Self::new(ErrorCode::TooLarge, detail)
    }

    /// For an error of the router's or the middleware's, which gives only a status.
    fn of_status(status: StatusCode) -> Self {
        match status {
            StatusCode::NOT_FOUND => Self::not_found("There is no such route. /docs lists them."),
            StatusCode::METHOD_NOT_ALLOWED => Self::new(
                ErrorCode::MethodNotAllowed,
                "This route has no such method. The Allow header lists them.",
            ),
            StatusCode::PAYLOAD_TOO_LARGE => Self::body_too_large(),
            StatusCode::UNSUPPORTED_MEDIA_TYPE => Self::new(
                ErrorCode::UnsupportedMediaType,
                "Send the body as it is, or with Content-Encoding: gzip.",
            ),
            StatusCode::SERVICE_UNAVAILABLE => Self::new(
                ErrorCode::Unavailable,
                "The request took too long. Try again.",
            ),
            _ if status.is_client_error() => {
                Self::invalid_request("The address cannot be read. Percent-encode it as UTF-8.")
            }
            _ => Self::new(
                ErrorCode::Internal,
                "allot failed on this request. The server's log says where.",
            ),
        }
    }
}

impl IntoResponse for ApiError {
    fn into_response(self) -> Response {
        let mut response = (self.code.status(), axum::Json(&self)).into_response();
        let headers = response.headers_mut();
        headers.insert(header::CONTENT_TYPE, HeaderValue::from_static(CONTENT_TYPE));
        if self.code.is_passing() {
            let seconds = HeaderValue::from_static(RETRY_AFTER_SECONDS);
            headers.insert(header::RETRY_AFTER, seconds);
        }
        if self.code == ErrorCode::Unauthorized {
            headers.insert(header::WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
        }
        response
    }
}

impl From<Refusal> for ApiError {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Malformed(detail) => Self::malformed_body(detail),
            Refusal::TooLarge(detail) => Self::new(ErrorCode::TooLarge, detail),
            Refusal::Invalid(faults) => {
                let detail = format!(
                    "The input has {}; errors lists {}.",
                    counted(faults.total, "fault"),
                    faults.shown.len()
                );
                Self {
                    errors: faults.shown,
                    tables: faults.tables,
                    ..Self::new(ErrorCode::InvalidProblem, detail)
                }
            }
        }
    }
}

impl From<JobError> for ApiError {
    fn from(error: JobError) -> Self {
        let (code, detail) = match error {
            JobError::NoJob => (
                ErrorCode::NotFound,
                "There is no such job. It may have been deleted.",
            ),
            JobError::NoResult(status) => (ErrorCode::NotFinished, why_no_result(status)),
            JobError::Ended => (
                ErrorCode::AlreadyFinished,
                "The job has already ended. DELETE erases it.",
            ),
            JobError::NoSeatPlan => (
                ErrorCode::NoSeatPlan,
                "The job has no seat plan, which comes with a failure for want of seats. Rerun it \
                 with on_shortage=fail, and add the seats to that job once it has failed.",
            ),
            JobError::InForce => (
                ErrorCode::InForce,
                "The job is in force, and candidates look up their seats in it. Publish another or \
                 withdraw it, and then erase it.",
            ),
            JobError::NotInForce => (
                ErrorCode::NotInForce,
                "The job is not in force. GET /zones/{zone}/publications says which one is.",
            ),
            JobError::Outdated => (
                ErrorCode::BaseNotInForce,
                "The job does not start from the seats or cities that were published last, and \
                 could undo what students have been told. Revise the job that was published last, \
                 or publish this one with insist=true.",
            ),
            JobError::SeatsRevealed => (
                ErrorCode::SeatsRevealed,
                "Students have been told their seats. With reveal=city, the next revision would \
                 deal the centers anew. Leave reveal out, or publish with insist=true.",
            ),
            JobError::NoMemory => (
                ErrorCode::Busy,
                "Other uploads and jobs have all the memory. Try again, or give the service more.",
            ),
            JobError::BeyondMemory => (
                ErrorCode::Unavailable,
                "The job needs more memory than this server has. Give it more, and raise \
                 --max-memory-bytes if that is set.",
            ),
            JobError::QueueFull => (
                ErrorCode::QueueFull,
                "Too many jobs are waiting. Try again later, or raise --max-queued-jobs.",
            ),
            JobError::KeyTaken => (
                ErrorCode::IdempotencyKeyReused,
                "This Idempotency-Key came before with another problem or other options. Send a \
                 new key.",
            ),
            JobError::Store(_) => (
                ErrorCode::Unavailable,
                "The job store cannot be used at the moment. Try again.",
            ),
            JobError::Newer => (
                ErrorCode::Unavailable,
                "The job was stored by a newer release of allot than this replica runs. Try again \
                 once every replica has been upgraded.",
            ),
            JobError::Damaged(_) => (
                ErrorCode::Internal,
                "The stored job cannot be read. The server's log says why.",
            ),
        };
        if code.status().is_server_error() {
            tracing::error!(%error, "the request failed");
        }
        Self::new(code, detail)
    }
}

fn why_no_result(status: Status) -> &'static str {
    match status {
        Status::Failed => "The job failed and has no result. Its error says why.",
        Status::Cancelled => "The job was cancelled and has no result.",
        Status::Queued | Status::Running | Status::Succeeded => {
            "The job has not ended yet. Wait for it with GET /jobs/{id}?wait=60."
        }
    }
}

/// Rewrites the errors that the router and the middleware make in their own forms.
pub async fn as_problem(response: Response) -> Response {
    let status = response.status();
    let headers = response.headers();
    let is_error = status.is_client_error() || status.is_server_error();
    let media_type = headers.get(header::CONTENT_TYPE);
    if !is_error || media_type.is_some_and(|it| it == CONTENT_TYPE) {
        return response;
    }
    let mut problem = ApiError::of_status(status).into_response();
    // These tell the client what it could have sent.
    for name in [header::ALLOW, header::ACCEPT_ENCODING] {
        if let Some(value) = headers.get(&name) {
            problem.headers_mut().insert(name, value.clone());
        }
    }
    problem
}
