//! The file of bearer keys, which holds only their hashes.

use std::collections::HashSet;
use std::path::Path;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::support::hash::sha256_hex;
use crate::support::wording::quoted;

/// Among an entry's zones, this stands for every one.
pub const ALL_ZONES: &str = "*";
const SECRET_BYTES: usize = 32;
const SHA256_DIGITS: usize = 64;
const BYTE_ORDER_MARK: char = '\u{feff}';

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Access {
    /// One student of the job in force, and nothing else.
    Lookup,
    Read,
    Write,
}

/// One entry of the file.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct KeyEntry {
    pub name: String,
    pub sha256: String,
    pub zones: Vec<String>,
    pub access: Access,
}

impl KeyEntry {
    /// A new key, and the entry that admits it.
    pub fn generate(
        name: String,
        zones: Vec<String>,
        access: Access,
    ) -> Result<(String, Self), getrandom::Error> {
        let mut secret = [0; SECRET_BYTES];
        getrandom::fill(&mut secret)?;
        let key = format!("allot_{}", sha256_hex(&[&secret]));
        let entry = Self {
            name,
            sha256: key_hash(&key),
            zones,
            access,
        };
        Ok((key, entry))
    }

    /// The entries of a file's text. An error never quotes the text, in which someone may have put
    /// a key.
    pub fn parse(text: &str, path: &Path) -> Result<Vec<Self>, String> {
        let path = path.display();
        let json = text.trim_start_matches(BYTE_ORDER_MARK);
        let entries: Vec<Self> = serde_json::from_str(json).map_err(|error| {
            format!(
                "{path} cannot be read at line {}, column {}. Give a JSON list of objects with \
                 name, sha256, zones (a list) and access (lookup, read or write), as allot key new \
                 writes it.",
                error.line(),
                error.column()
            )
        })?;
        let mut hashes = HashSet::new();
        for entry in &entries {
            let is_new = hashes.insert(entry.sha256.to_lowercase());
            if !is_new || !is_sha256(&entry.sha256) {
                let name = quoted(&entry.name);
                return Err(format!(
                    "{path}: the sha256 of {name} must be 64 hex digits that no other entry has."
                ));
            }
        }
        Ok(entries)
    }
}

/// What the file holds for this key.
pub fn key_hash(key: &str) -> String {
    sha256_hex(&[key.as_bytes()])
}

fn is_sha256(text: &str) -> bool {
    text.len() == SHA256_DIGITS && text.bytes().all(|digit| digit.is_ascii_hexdigit())
}
