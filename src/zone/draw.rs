//! A seed that the board cannot choose, after RFC 3797.

use sha2::{Digest, Sha256};

use super::seat_plan::CENTER_NAME;
use super::{Center, Zone};

/// With 48 bits, a seed is exact in JavaScript and in a spreadsheet.
const SEED_BYTES: usize = 6;

/// The start of the SHA-256 of both, with a space between them. Boards recompute it, so it never
/// changes.
pub fn drawn_seed(announced_hash: &str, public_number: &str) -> u64 {
    let digest = Sha256::digest(format!("{announced_hash} {public_number}"));
    let start = digest[..SEED_BYTES].iter();
    start.fold(0, |seed, &byte| seed << u8::BITS | u64::from(byte))
}

impl Zone {
    /// Whether it has this hash without the centers that seat plans have added.
    pub fn had_hash_before_added_seats(&self, hash: &str) -> bool {
        let is_added = |center: &&Center| center.name.as_deref() == Some(CENTER_NAME);
        let added = self.centers.iter().rev().take_while(is_added).count();
        added > 0 && self.hash_with(&self.centers[..self.centers.len() - added]) == hash
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_board_can_recompute_a_seed() {
        // printf 'abc 3 17 42' | sha256sum
        assert_eq!(super::drawn_seed("abc", "3 17 42"), 0xeadc_c18f_a230);
    }
}
