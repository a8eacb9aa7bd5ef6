//! A posted body, once it has a place among the uploads and the memory that reading it will take.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use axum::body::Body;
use axum::extract::Request;
use axum::http::header;
use futures_util::{TryStreamExt, stream};
use tokio::sync::Mutex;

use super::form::{Form, Purpose, is_form};
use crate::formats::tables::is_workbook;
use crate::http::app::App;
use crate::http::error::ApiError;
use crate::http::transport::{Pass, upload};
use crate::jobs::{Finished, JobError, Reservation, Scope, blocking};

/// The memory that each byte takes at the peak of reading and packing a zone. JSON is read as it
/// arrives. A table is held whole, and says more in a byte.
const JSON_FACTOR: usize = 2;
const TABLE_FACTOR: usize = 5;
/// A body of unknown length reserves at least this much more at a time.
const STEP_BYTES: usize = 1 << 20;
const SIGNATURE_BYTES: usize = 8;

pub enum Content {
    /// As it arrives, for a thread that may block.
    Json(Box<dyn Read + Send>),
    /// It has been received whole.
    Form(Box<Form>),
}

/// It holds the place and the memory until it is dropped.
pub struct Admission {
    _pass: Pass,
    meter: Arc<Meter>,
}

/// Reserves memory for a body as it comes.
struct Meter {
    app: App,
    memory: Mutex<Reservation>,
    /// What the work takes beside the body.
    other_bytes: usize,
    was_refused: AtomicBool,
}

impl Meter {
    async fn reserve(&self, bytes: usize) -> Result<(), JobError> {
        let mut memory = self.memory.lock().await;
        let needed = self.other_bytes.saturating_add(bytes);
        if needed <= memory.bytes() {
            return Ok(());
        }
        let wanted = needed.max(memory.bytes() + STEP_BYTES);
        let reserved = self.app.jobs.reserve(&mut memory, wanted).await;
        self.was_refused.store(reserved.is_err(), Ordering::Relaxed);
        reserved
    }

    fn watch(self: Arc<Self>, body: Body, factor: usize) -> Body {
        let start = (self, body.into_data_stream(), 0);
        let chunks = stream::try_unfold(start, move |(meter, mut rest, mut seen)| async move {
            let Some(chunk) = rest.try_next().await.map_err(upload::as_io_error)? else {
                return io::Result::Ok(None);
            };
            seen += chunk.len();
            meter
                .reserve(factor * seen)
                .await
                .map_err(io::Error::other)?;
            Ok(Some((chunk, (meter, rest, seen))))
        });
        Body::from_stream(chunks)
    }
}

impl Admission {
    /// `held` are the results that a revision is made from.
    pub async fn new(app: &App, scope: &Scope, held: &[&Finished]) -> Result<Self, ApiError> {
        let sizes = held.iter().map(|finished| finished.outcome.bytes());
        // A revision's zone takes about as much memory as one of them.
        let other_bytes = sizes.clone().max().unwrap_or(0);
        let memory = app.jobs.reservation().beside_results(sizes.sum());
        Ok(Self {
            _pass: app.uploads.enter(scope).await?,
            meter: Arc::new(Meter {
                app: app.clone(),
                memory: Mutex::new(memory),
                other_bytes,
                was_refused: AtomicBool::new(false),
            }),
        })
    }

    /// Receives a form or a bare workbook, or begins to receive JSON.
    pub async fn receive(&self, request: Request, purpose: Purpose) -> Result<Content, ApiError> {
        let limits = self.meter.app.settings.limits;
        let (request, start) = upload::peek(request, SIGNATURE_BYTES).await;
        let is_json = !is_form(&request) && !is_workbook(&start);
        let factor = if is_json { JSON_FACTOR } else { TABLE_FACTOR };
        // All at once, or several bodies could each get half of what they need.
        let length = declared_length(&request).unwrap_or(0);
        self.meter.reserve(factor.saturating_mul(length)).await?;
        let request = request.map(|body| self.meter.clone().watch(body, factor));
        if is_json {
            return Ok(Content::Json(Box::new(upload::reader(request))));
        }
        let form = if is_form(&request) {
            Form::receive(request, purpose, limits).await
        } else {
            Form::of_workbook(request, limits).await
        };
        let form = self.explained(form)?;
        let measuring = move || (form.text_bytes(limits), form);
        let (text_bytes, form) = blocking(measuring).await;
        self.meter
            .reserve(TABLE_FACTOR.saturating_mul(text_bytes))
            .await?;
        Ok(Content::Form(form.into()))
    }

    /// Runs `read` off the threads that answer requests. It goes on if the client leaves, so it
    /// keeps the place and the memory until then.
    pub async fn read<T: Send + 'static, E: Into<ApiError> + Send + 'static>(
        self,
        read: impl FnOnce() -> Result<T, E> + Send + 'static,
    ) -> Result<(T, Self), ApiError> {
        let (read, admission) = blocking(move || (read(), self)).await;
        Ok((admission.explained(read.map_err(Into::into))?, admission))
    }

    /// A body that was cut off for want of memory would seem to be broken.
    fn explained<T>(&self, read: Result<T, ApiError>) -> Result<T, ApiError> {
        if self.meter.was_refused.load(Ordering::Relaxed) {
            return Err(JobError::NoMemory.into());
        }
        read
    }
}

fn declared_length(request: &Request) -> Option<usize> {
    let length = request.headers().get(header::CONTENT_LENGTH)?;
    length.to_str().ok()?.parse().ok()
}
