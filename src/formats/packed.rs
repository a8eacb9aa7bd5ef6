//! The compact form in which zones and allotments are stored and sent to a solver.
//!
//! One byte for the version, then the value in postcard, which writes fields in their order and
//! without their names. A change to any stored type is therefore a new version, with a way to read
//! the old one. `tests/stores` has a store of each version to hold us to that.

use serde::Serialize;
use serde::de::DeserializeOwned;

const VERSION: u8 = 1;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the data is in format version {0}, from a newer release of allot")]
    Newer(u8),
    #[error("the data is damaged: {0}")]
    Damaged(#[from] postcard::Error),
}

pub fn pack(value: &impl Serialize) -> Result<Vec<u8>, Error> {
    Ok(postcard::to_extend(value, vec![VERSION])?)
}

pub fn unpack<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, Error> {
    match bytes {
        [VERSION, value @ ..] => Ok(postcard::from_bytes(value)?),
        [version, ..] if *version > VERSION => Err(Error::Newer(*version)),
        _ => Err(postcard::Error::DeserializeBadEncoding.into()),
    }
}
