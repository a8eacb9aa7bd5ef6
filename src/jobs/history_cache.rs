//! The zones' histories that were read within the last moment, so that a lookup asks the store
//! nothing.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tokio::time::Instant;

use super::cache::TRUSTED_FOR;
use super::history::History;

/// A caller can name any zone, so stale entries are dropped whenever there are this many.
const PRUNED_EVERY: usize = 1024;

#[derive(Default)]
pub struct HistoryCache(Mutex<Entries>);

#[derive(Default)]
struct Entries {
    by_zone: HashMap<String, Entry>,
    last_change: Option<Instant>,
}

struct Entry {
    history: Arc<History>,
    /// When its reading began.
    asked: Instant,
}

impl HistoryCache {
    fn entries(&self) -> MutexGuard<'_, Entries> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn trusted(&self, zone_name: &str) -> Option<Arc<History>> {
        let entries = self.entries();
        let entry = entries.by_zone.get(zone_name)?;
        (entry.asked.elapsed() < TRUSTED_FOR).then(|| entry.history.clone())
    }

    /// Keeps it, unless something was published while it was being read.
    pub fn keep(&self, zone_name: &str, history: Arc<History>, asked: Instant) {
        let mut entries = self.entries();
        if entries.last_change >= Some(asked) {
            return;
        }
        let by_zone = &mut entries.by_zone;
        let is_new = (by_zone.insert(zone_name.to_owned(), Entry { history, asked })).is_none();
        if is_new && by_zone.len().is_multiple_of(PRUNED_EVERY) {
            by_zone.retain(|_, entry| entry.asked.elapsed() < TRUSTED_FOR);
        }
    }

    /// Something has been published or withdrawn.
    pub fn clear(&self) {
        let mut entries = self.entries();
        entries.by_zone.clear();
        entries.last_change = Some(Instant::now());
    }
}
