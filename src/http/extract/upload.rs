//! A posted body, once it has a place among the uploads and the memory that reading it will take.

use std::io::Read;
use std::sync::Arc;

use axum::extract::Request;

use super::form::{Form, Purpose, is_form};
use super::meter::{Factors, Meter, Needs};
use crate::draft::footprint::{CHOICE_BYTES, STUDENT_BYTES};
use crate::draft::{Footprint, Limits};
use crate::formats::input::{holds_json, is_gzipped, text_bytes};
use crate::formats::tables::is_workbook;
use crate::http::app::App;
use crate::http::error::ApiError;
use crate::http::transport::{Pass, decoding, upload};
use crate::jobs::{Finished, Scope, blocking};

/// The memory that each byte takes at the peak of reading and packing a zone. JSON is read as it
/// arrives. A table is held whole, and says more in a byte.
const JSON_FACTOR: usize = 2;
const TABLE_FACTOR: usize = 5;
/// In a form, JSON is held whole too.
const HELD_JSON_FACTOR: usize = JSON_FACTOR + 1;
const OF_JSON: Factors = Factors {
    least: JSON_FACTOR,
    most: JSON_FACTOR,
};
const OF_FORM: Factors = Factors {
    least: HELD_JSON_FACTOR,
    most: TABLE_FACTOR,
};
/// A student with three choices, beside twice the row's text.
const ROW_BYTES: usize = STUDENT_BYTES + 3 * CHOICE_BYTES;
const SIGNATURE_BYTES: usize = 8;

pub enum Content {
    /// As it arrives, for a thread that may block.
    Json(Box<dyn Read + Send>),
    /// It has been received whole.
    Form(Box<Form>),
}

impl Content {
    fn held_bytes(&self) -> usize {
        match self {
            Self::Json(_) => 0,
            Self::Form(form) => form.files().map(|file| file.bytes.len()).sum(),
        }
    }
}

/// It holds the place and the memory until it is dropped.
pub struct Admission {
    _pass: Pass,
    meter: Arc<Meter>,
    limits: Limits,
}

impl Admission {
    /// `held` are the results that a revision is made from.
    pub async fn new(app: &App, scope: &Scope, held: &[&Finished]) -> Result<Self, ApiError> {
        Ok(Self {
            _pass: app.uploads.enter(scope).await?,
            meter: Meter::new(app, held),
            limits: app.settings.limits,
        })
    }

    /// Receives a form or a bare workbook, or begins to receive JSON.
    pub async fn receive(&self, request: Request, purpose: Purpose) -> Result<Content, ApiError> {
        let limits = self.limits;
        let (request, start) = unpacked(request).await?;
        let is_json = !is_form(&request) && !is_workbook(&start);
        if is_json && is_text_table(&start) {
            return Err(ApiError::malformed_body(
                "The body does not start with {. Send a JSON object, a workbook, or CSV files as \
                 the parts of a form: curl -F students=@students.csv -F centers=@centers.csv",
            ));
        }
        let factors = if is_json { OF_JSON } else { OF_FORM };
        let request = self.meter.watch(request, factors).await?;
        if is_json {
            return Ok(Content::Json(Box::new(upload::reader(request))));
        }
        let form = if is_form(&request) {
            Form::receive(request, purpose, limits).await
        } else {
            Form::of_workbook(request, limits).await
        };
        let form = self.explained(form)?;
        let (needs, form) = blocking(move || (needs_of(&form, limits), form)).await;
        let content = Content::Form(form.into());
        self.meter.settle(content.held_bytes(), needs).await?;
        Ok(content)
    }

    /// For whatever reads the content, so that more is reserved if it outgrows its size.
    pub fn footprint(&self, content: &Content) -> Footprint {
        Footprint::new(self.meter.clone(), content.held_bytes())
    }

    /// Runs `read` off the threads that answer requests. It goes on if the client leaves, so it
    /// keeps the place and the memory until then.
    pub async fn read<T: Send + 'static, E: Into<ApiError> + Send + 'static>(
        self,
        read: impl FnOnce() -> Result<T, E> + Send + 'static,
    ) -> Result<(T, Self), ApiError> {
        let (read, admission) = blocking(move || (read(), self)).await;
        admission.meter.close_end().await;
        Ok((admission.explained(read.map_err(Into::into))?, admission))
    }

    /// A body that was cut off for want of memory would seem to be broken.
    fn explained<T>(&self, read: Result<T, ApiError>) -> Result<T, ApiError> {
        match self.meter.shortage() {
            Some(shortage) => Err(shortage.into()),
            None => read,
        }
    }
}

/// It unpacks the files that are gzipped, to measure them.
fn needs_of(form: &Form, limits: Limits) -> Needs {
    let mut needs = Needs::default();
    for file in form.files() {
        let text = text_bytes(&file.bytes, limits.body_bytes);
        let mut factor = HELD_JSON_FACTOR;
        if !holds_json(file) {
            factor = TABLE_FACTOR;
            needs.likely += bytes_by_rows(&file.bytes);
        }
        needs.least = needs.least.saturating_add(factor.saturating_mul(text));
    }
    needs
}

/// A table of short rows takes more than its size tells. One that grows while it is read can be
/// refused in a full server, where one that reserves enough at first only waits.
fn bytes_by_rows(table: &[u8]) -> usize {
    if is_gzipped(table) || is_workbook(table) {
        return 0;
    }
    let rows = memchr::memchr_iter(b'\n', table).count();
    ROW_BYTES * rows + 2 * table.len()
}

/// The request and the start of its body. A gzipped file is unpacked here, before it is metered,
/// though no header says what it is.
async fn unpacked(request: Request) -> Result<(Request, Vec<u8>), ApiError> {
    let (request, start) = upload::peek(request, SIGNATURE_BYTES).await;
    if !is_gzipped(&start) {
        return Ok((request, start));
    }
    let (request, start) = upload::peek(decoding::gunzipped(request), SIGNATURE_BYTES).await;
    if is_gzipped(&start) {
        let detail = "The file is gzipped more than once. Send it gzipped once, or as it is.";
        return Err(ApiError::malformed_body(detail));
    }
    Ok((request, start))
}

/// Whether it starts as a header in CSV does, and as no JSON object can.
fn is_text_table(start: &[u8]) -> bool {
    // Byte-order marks, and the zeros of UTF-16, are not graphic.
    let first = start.iter().find(|byte| byte.is_ascii_graphic());
    first.is_some_and(|&byte| byte.is_ascii_alphabetic() || byte == b'"')
}
