//! Reserving memory for a body as it comes, and for what it becomes.

use std::io;
use std::sync::{Arc, OnceLock};

use axum::body::Body;
use axum::extract::Request;
use axum::http::header;
use futures_util::{TryStreamExt, stream};
use tokio::runtime::Handle;
use tokio::sync::Mutex;

use crate::draft::{MemoryGrant, Refusal};
use crate::http::app::App;
use crate::http::error::{ApiError, ErrorCode};
use crate::http::transport::upload;
use crate::jobs::{Finished, JobError, Reservation};

/// A body of unknown length reserves at least this much more at a time.
const STEP_BYTES: usize = 1 << 20;
/// An input that outgrows its reservation adds one part in this many at a time.
const GROWTH_PARTS: usize = 8;

pub struct Meter {
    app: App,
    memory: Mutex<Reservation>,
    /// What the work takes beside the body.
    other_bytes: usize,
    /// What is left for the body when nothing else is at work.
    most_bytes: usize,
    shortage: OnceLock<MemoryShortage>,
    /// For the threads that read, which may block.
    runtime: Handle,
}

/// The memory that each byte of a body takes, which may depend on what it turns out to hold.
#[derive(Clone, Copy)]
pub struct Factors {
    pub least: usize,
    pub most: usize,
}

/// The bytes that an input will take. It is refused only for the least, since the other is a guess.
#[derive(Clone, Copy, Default)]
pub struct Needs {
    pub least: usize,
    pub likely: usize,
}

#[derive(Clone, Copy)]
pub enum MemoryShortage {
    ForNow,
    ForGood,
}

impl From<MemoryShortage> for ApiError {
    fn from(shortage: MemoryShortage) -> Self {
        match shortage {
            MemoryShortage::ForNow => JobError::NoMemory.into(),
            MemoryShortage::ForGood => Self::new(
                ErrorCode::TooLarge,
                "The zone needs more memory than this server has. Split it, or give the server \
                 more and raise --max-memory-bytes if that is set.",
            ),
        }
    }
}

impl Meter {
    /// `held` are the results that a revision is made from.
    pub fn new(app: &App, held: &[&Finished]) -> Arc<Self> {
        let held_bytes = held.iter().map(|finished| finished.outcome.bytes()).sum();
        let revising = held.iter().map(|finished| bytes_to_revise(finished));
        let other_bytes = revising.max().unwrap_or(0);
        let budget = app.jobs.budget_bytes();
        Arc::new(Self {
            app: app.clone(),
            memory: Mutex::new(app.jobs.reservation().beside_results(held_bytes)),
            other_bytes,
            most_bytes: budget.saturating_sub(held_bytes + other_bytes),
            shortage: OnceLock::new(),
            runtime: Handle::current(),
        })
    }

    /// Why the body was cut off, if that was for want of memory.
    pub fn shortage(&self) -> Option<MemoryShortage> {
        self.shortage.get().copied()
    }

    /// The request, with memory reserved for its body before that is read.
    pub async fn watch(
        self: &Arc<Self>,
        request: Request,
        factors: Factors,
    ) -> Result<Request, MemoryShortage> {
        let length = declared_length(&request);
        if length.is_none() {
            self.memory.lock().await.open_end();
        }
        // All at once, or several bodies could each get half of what they need.
        self.reserve_for(length.unwrap_or(0), factors).await?;
        Ok(request.map(|body| self.clone().metered(body, factors)))
    }

    fn metered(self: Arc<Self>, body: Body, factors: Factors) -> Body {
        let start = (self, body.into_data_stream(), 0);
        let chunks = stream::try_unfold(start, move |(meter, mut rest, mut seen)| async move {
            let Some(chunk) = rest.try_next().await.map_err(upload::as_io_error)? else {
                meter.close_end().await;
                return Ok(None);
            };
            seen += chunk.len();
            if let Err(shortage) = meter.reserve_for(seen, factors).await {
                _ = meter.shortage.set(shortage);
                return Err(io::Error::from(io::ErrorKind::OutOfMemory));
            }
            Ok(Some((chunk, (meter, rest, seen))))
        });
        Body::from_stream(chunks)
    }

    /// For an input that lies in `held_bytes`. A guess gets it no more than all there is.
    pub async fn settle(&self, held_bytes: usize, needs: Needs) -> Result<(), MemoryShortage> {
        let bytes = needs.likely.min(self.most_bytes).max(needs.least);
        let mut memory = self.memory.lock().await;
        memory.close_end();
        if self.other_bytes.saturating_add(bytes) > memory.bytes() {
            memory.step_aside(held_bytes);
        }
        drop(memory);
        self.reserve(bytes).await
    }

    /// For an input that has been read, and grows no more.
    pub async fn close_end(&self) {
        self.memory.lock().await.close_end();
    }

    /// What is reserved for the input.
    async fn bytes(&self) -> usize {
        let all = self.memory.lock().await.bytes();
        all.saturating_sub(self.other_bytes)
    }

    async fn outgrow(&self, bytes: usize) -> Result<(), MemoryShortage> {
        let before = self.bytes().await;
        if bytes <= before {
            return Ok(());
        }
        let in_use = self.other_bytes.saturating_add(bytes);
        self.memory.lock().await.reopen_end(in_use);
        let ahead = bytes.saturating_add(bytes / GROWTH_PARTS);
        self.reserve(ahead.min(self.most_bytes).max(bytes)).await
    }

    /// Waits on a thread that reads. Its refusal is replaced by the shortage's own.
    fn granted(
        &self,
        reserving: impl Future<Output = Result<(), MemoryShortage>>,
    ) -> Result<usize, Refusal> {
        if self.shortage().is_none() {
            match self.runtime.block_on(reserving) {
                Ok(()) => return Ok(self.runtime.block_on(self.bytes())),
                Err(shortage) => _ = self.shortage.set(shortage),
            }
        }
        Err(Refusal::TooLarge(JobError::NoMemory.to_string()))
    }

    /// A body is refused for good only if even the least that it could take is too much.
    async fn reserve_for(&self, length: usize, factors: Factors) -> Result<(), MemoryShortage> {
        match self.reserve(factors.most.saturating_mul(length)).await {
            Err(MemoryShortage::ForGood) => {
                self.reserve(factors.least.saturating_mul(length)).await
            }
            reserved => reserved,
        }
    }

    async fn reserve(&self, bytes: usize) -> Result<(), MemoryShortage> {
        let mut memory = self.memory.lock().await;
        let needed = self.other_bytes.saturating_add(bytes);
        if needed <= memory.bytes() {
            return Ok(());
        }
        let wanted = needed.max(memory.bytes() + STEP_BYTES);
        match self.app.jobs.reserve(&mut memory, wanted).await {
            Ok(()) => Ok(()),
            Err(JobError::BeyondMemory) => Err(MemoryShortage::ForGood),
            Err(_) => Err(MemoryShortage::ForNow),
        }
    }
}

impl MemoryGrant for Meter {
    fn grow_to(&self, bytes: usize) -> Result<usize, Refusal> {
        self.granted(self.outgrow(bytes))
    }

    fn make_room(&self, bytes: usize, more: usize) -> Result<usize, Refusal> {
        let needs = Needs {
            least: bytes,
            likely: bytes.saturating_add(more),
        };
        self.granted(self.settle(bytes, needs))
    }
}

/// The new zone takes about as much as the result, and its kept columns as much again when packed.
fn bytes_to_revise(finished: &Finished) -> usize {
    let outcome = &finished.outcome;
    outcome.bytes() + outcome.zone.notes.student_columns.bytes()
}

fn declared_length(request: &Request) -> Option<usize> {
    let length = request.headers().get(header::CONTENT_LENGTH)?;
    length.to_str().ok()?.parse().ok()
}
