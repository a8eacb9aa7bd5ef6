//! What was read from the store within the last moment, so that most lookups need not ask again.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tokio::time::Instant;

use super::cache::TRUSTED_FOR;

/// A caller can name any key, so stale entries are dropped whenever there are this many more.
const PRUNED_EVERY: usize = 1024;

pub struct Recent<T>(Mutex<Entries<T>>);

struct Entries<T> {
    by_key: HashMap<String, Entry<T>>,
    last_change: Option<Instant>,
}

struct Entry<T> {
    value: Arc<T>,
    /// When its reading began.
    asked: Instant,
}

impl<T> Recent<T> {
    pub fn new() -> Self {
        Self(Mutex::new(Entries {
            by_key: HashMap::new(),
            last_change: None,
        }))
    }

    fn entries(&self) -> MutexGuard<'_, Entries<T>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn trusted(&self, key: &str) -> Option<Arc<T>> {
        let entries = self.entries();
        let entry = entries.by_key.get(key)?;
        (entry.asked.elapsed() < TRUSTED_FOR).then(|| entry.value.clone())
    }

    /// Keeps what `reading` gives, unless something changed while it was being read.
    pub async fn refresh<E>(
        &self,
        key: &str,
        reading: impl Future<Output = Result<T, E>>,
    ) -> Result<Arc<T>, E> {
        let asked = Instant::now();
        let value = Arc::new(reading.await?);
        let mut entries = self.entries();
        if entries.last_change < Some(asked) {
            let value = value.clone();
            let by_key = &mut entries.by_key;
            let replaced = by_key.insert(key.to_owned(), Entry { value, asked });
            if replaced.is_none() && by_key.len().is_multiple_of(PRUNED_EVERY) {
                by_key.retain(|_, entry| entry.asked.elapsed() < TRUSTED_FOR);
            }
        }
        Ok(value)
    }

    /// Something has changed.
    pub fn clear(&self) {
        let mut entries = self.entries();
        entries.by_key.clear();
        entries.last_change = Some(Instant::now());
    }
}
