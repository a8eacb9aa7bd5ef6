//! A bound on how many requests of one kind are under way.

use std::sync::Arc;
use std::time::Duration;

use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::error::{ApiError, ErrorCode};

/// A burst of small requests is over within this, and should not be refused.
const TURN: Duration = Duration::from_secs(3);

/// Holds a place until it is dropped. Work that outlives its request has to carry it along.
pub type Pass = OwnedSemaphorePermit;

pub struct Gate {
    places: Arc<Semaphore>,
    /// What it counts, as its flag names it.
    what: &'static str,
}

impl Gate {
    pub fn new(what: &'static str, most: u32) -> Self {
        Self { places: Arc::new(Semaphore::new(most as usize)), what }
    }

    pub async fn enter(&self) -> Result<Pass, ApiError> {
        let pass = tokio::time::timeout(TURN, self.places.clone().acquire_owned()).await;
        pass.ok().and_then(Result::ok).ok_or_else(|| {
            let what = self.what;
            ApiError::new(ErrorCode::Busy, format!("Too many {what} are under way. Try again, or raise --max-{what}."))
        })
    }
}
