//! SHA-256 as text and of entries in any order, and the factor of the quick hashes.

use serde::Serialize;
use sha2::{Digest, Sha256};

/// 2⁶⁴ over the golden ratio, the usual factor of a multiplicative hash. Its multiples spread
/// evenly over all 64 bits.
pub const GOLDEN_FACTOR: u64 = 0x9E37_79B9_7F4A_7C15;

/// The SHA-256 of the parts one after another, in lower-case hex.
pub fn sha256_hex(parts: &[&[u8]]) -> String {
    let mut hasher = Sha256::new();
    for part in parts {
        hasher.update(part);
    }
    hex::encode(hasher.finalize())
}

pub fn is_sha256_hex(text: &str) -> bool {
    text.len() == 2 * Sha256::output_size() && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

pub type Sha = [u8; 32];

/// The SHA-256 of an entry as JSON with no spaces.
pub fn sha(entry: &impl Serialize) -> Sha {
    Sha256::digest(serde_json::to_vec(entry).unwrap_or_default()).into()
}

/// One hash for entries in any order: the SHA-256 of their sorted hashes.
pub fn hash_of_all(mut entries: Vec<Sha>) -> String {
    // The same order as that of the bytes, but quicker to compare.
    entries.sort_unstable_by_key(|sha| {
        let (halves, _) = sha.as_chunks();
        [halves[0], halves[1]].map(u128::from_be_bytes)
    });
    sha256_hex(&[entries.as_flattened()])
}
