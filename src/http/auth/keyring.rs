//! The keys in force. Their file is read again whenever it changes.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, PoisonError, RwLock};
use std::time::Duration;

use super::key_file::{ALL_ZONES, Access, KeyEntry, key_hash};
use crate::jobs::{Scope, blocking};
use crate::outcome::Sight;

const RELOAD_PAUSE: Duration = Duration::from_secs(1);

/// What a key allows.
#[derive(Clone, Debug)]
pub struct Grant {
    pub name: Arc<str>,
    pub scope: Scope,
    pub sight: Sight,
    pub access: Access,
}

impl From<KeyEntry> for Grant {
    fn from(entry: KeyEntry) -> Self {
        let scope = if entry.zones.iter().any(|name| name == ALL_ZONES) {
            Scope::All
        } else {
            Scope::Only(entry.zones.into())
        };
        Self {
            name: entry.name.into(),
            scope,
            sight: entry
                .regions
                .map_or(Sight::All, |ids| Sight::Only(ids.into())),
            access: entry.access,
        }
    }
}

pub struct Keyring {
    path: PathBuf,
    grants_by_hash: RwLock<HashMap<String, Grant>>,
}

impl Keyring {
    /// Reads the file, and from then on follows it.
    pub fn follow(path: &Path) -> Result<Arc<Self>, String> {
        let text = read(path)?;
        let keyring = Arc::new(Self {
            path: path.to_owned(),
            grants_by_hash: RwLock::default(),
        });
        keyring.replace(&text)?;
        tokio::spawn(keyring.clone().reload(text));
        Ok(keyring)
    }

    /// Only hashes are compared, so the time that this takes tells nothing of any key.
    pub fn grant(&self, key: &str) -> Option<Grant> {
        let locked = self.grants_by_hash.read();
        let grants = locked.unwrap_or_else(PoisonError::into_inner);
        grants.get(&key_hash(key)).cloned()
    }

    /// Returns how many keys there now are.
    fn replace(&self, text: &str) -> Result<usize, String> {
        let mut grants = HashMap::new();
        for entry in KeyEntry::parse(text, &self.path)? {
            grants.insert(entry.sha256.to_lowercase(), Grant::from(entry));
        }
        let count = grants.len();
        let locked = self.grants_by_hash.write();
        *locked.unwrap_or_else(PoisonError::into_inner) = grants;
        Ok(count)
    }

    /// A file that is half written or wrong locks nobody out and lets nobody in: the keys stay as
    /// they were.
    async fn reload(self: Arc<Self>, first_text: String) {
        let mut last_read = Ok(first_text);
        loop {
            tokio::time::sleep(RELOAD_PAUSE).await;
            let path = self.path.clone();
            let text = blocking(move || read(&path)).await;
            if text == last_read {
                continue;
            }
            last_read = text.clone();
            match text.and_then(|text| self.replace(&text)) {
                Ok(keys) => tracing::info!(keys, "keys reloaded"),
                Err(error) => tracing::error!(error, "the keys stay as they were"),
            }
        }
    }
}

fn read(path: &Path) -> Result<String, String> {
    std::fs::read_to_string(path).map_err(|error| {
        let path = path.display();
        format!("{path} cannot be read: {error}. allot key new NAME --keys-file {path} makes it.")
    })
}
