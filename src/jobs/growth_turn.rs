//! The turn to grow by an unknown amount, which one piece of large work has at a time.
//!
//! Those in line keep what they have read so far. Where that is in the way of the one whose turn it
//! is, each side waits for the other. The last in line are then refused, to end the deadlock.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tokio::sync::{OwnedSemaphorePermit, Semaphore, oneshot};

pub struct GrowthTurn {
    permit: Arc<Semaphore>,
    line: Mutex<Vec<InLine>>,
}

struct InLine {
    held_bytes: usize,
    /// Dropping it refuses the waiter. It is closed once the waiter has left the line.
    refusal: oneshot::Sender<()>,
}

/// The work must give up its memory, so that other work can go on.
#[derive(Debug)]
pub struct Deadlock;

impl GrowthTurn {
    pub fn new() -> Self {
        Self {
            permit: Arc::new(Semaphore::new(1)),
            line: Mutex::default(),
        }
    }

    fn line(&self) -> MutexGuard<'_, Vec<InLine>> {
        let mut line = self.line.lock().unwrap_or_else(PoisonError::into_inner);
        line.retain(|waiter| !waiter.refusal.is_closed());
        line
    }

    /// The work is in line from this call on, and has the turn until it drops the permit.
    pub fn line_up(
        &self,
        held_bytes: usize,
    ) -> impl Future<Output = Result<OwnedSemaphorePermit, Deadlock>> {
        let (refusal, refused) = oneshot::channel();
        self.line().push(InLine {
            held_bytes,
            refusal,
        });
        async {
            tokio::select! {
                biased;
                _ = refused => Err(Deadlock),
                Ok(permit) = self.permit.clone().acquire_owned() => Ok(permit),
            }
        }
    }

    /// Refuses the last in line, until the rest hold `max_bytes` at most.
    pub fn refuse_beyond(&self, max_bytes: usize) {
        let mut held_bytes = 0;
        self.line().retain(|waiter| {
            let fits = held_bytes + waiter.held_bytes <= max_bytes;
            if fits {
                held_bytes += waiter.held_bytes;
            }
            fits
        });
    }
}
