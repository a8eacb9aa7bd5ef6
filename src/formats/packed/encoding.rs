//! What all versions of the packed form share.

use serde::de::DeserializeOwned;

#[derive(Debug, thiserror::Error)]
pub enum PackError {
    #[error("the data is in format version {0}, from a newer release of allot")]
    Newer(u8),
    #[error("the data has a section {0}, from a newer release of allot")]
    UnknownSection(u32),
    #[error("the data is damaged: {0}")]
    Damaged(#[from] postcard::Error),
}

impl PackError {
    pub fn damaged() -> Self {
        postcard::Error::DeserializeBadEncoding.into()
    }
}

/// Bytes that are left over would be fields that this release would solve without.
pub fn decode_all<Stored: DeserializeOwned>(bytes: &[u8]) -> Result<Stored, PackError> {
    match postcard::take_from_bytes(bytes)? {
        (stored, []) => Ok(stored),
        (_, _left_over) => Err(PackError::damaged()),
    }
}

/// As far as the last entry that has a value.
pub fn trimmed<T: Default + PartialEq>(entries: impl Iterator<Item = T>) -> Vec<T> {
    let mut entries: Vec<T> = entries.collect();
    while entries.pop_if(|last| *last == T::default()).is_some() {}
    entries
}
