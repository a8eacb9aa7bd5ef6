//! A bound on how many requests of one kind are under way.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use tokio::sync::{AcquireError, OwnedSemaphorePermit, Semaphore};

use crate::http::error::{ApiError, ErrorCode};
use crate::jobs::Scope;

/// A burst of small requests is over within this, and should not be refused.
const MAX_WAIT: Duration = Duration::from_secs(3);

/// Holds a place until it is dropped. Work that outlives its request has to carry it along.
pub struct Pass {
    _place_in_share: Option<OwnedSemaphorePermit>,
    _place: OwnedSemaphorePermit,
}

pub struct Limiter {
    /// What it counts, as its flag names it.
    what: &'static str,
    places: Arc<Semaphore>,
    /// By the zones of a key. Each is half of the places, so that one office cannot shut out the
    /// others.
    shares: Mutex<HashMap<Vec<String>, Arc<Semaphore>>>,
    places_in_share: usize,
}

impl Limiter {
    pub fn new(what: &'static str, places: u32) -> Self {
        let places = places as usize;
        Self {
            what,
            places: Arc::new(Semaphore::new(places)),
            shares: Mutex::default(),
            places_in_share: places.div_ceil(2),
        }
    }

    /// Waits a little for a place, and then refuses.
    pub async fn enter(&self, scope: &Scope) -> Result<Pass, ApiError> {
        if let Ok(Ok(pass)) = tokio::time::timeout(MAX_WAIT, self.wait_for_place(scope)).await {
            return Ok(pass);
        }
        let what = self.what;
        let detail = format!("Too many {what} are under way. Try again, or raise --max-{what}.");
        Err(ApiError::new(ErrorCode::Busy, detail))
    }

    async fn wait_for_place(&self, scope: &Scope) -> Result<Pass, AcquireError> {
        let place_in_share = match scope.zone_names() {
            Some(zone_names) => Some(self.share(zone_names).acquire_owned().await?),
            None => None,
        };
        Ok(Pass {
            _place_in_share: place_in_share,
            _place: self.places.clone().acquire_owned().await?,
        })
    }

    fn share(&self, zone_names: &[String]) -> Arc<Semaphore> {
        let mut shares = self.shares.lock().unwrap_or_else(PoisonError::into_inner);
        let share = shares
            .entry(zone_names.to_vec())
            .or_insert_with(|| Arc::new(Semaphore::new(self.places_in_share)));
        share.clone()
    }
}
