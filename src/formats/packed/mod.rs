//! The compact form in which zones and allotments are stored, and sent to a solver.
//!
//! It is one byte for the version, and then postcard, which writes fields in their order and
//! without their names. So each version has types of its own, which never change. A value is
//! packed in the oldest version that can hold it: its bytes are hashed for `Idempotency-Key`, and
//! replicas of an older release can still work on it.

pub mod answers;
mod encoding;
mod notes_v1;
mod notes_v2;
mod notes_v3;
#[cfg(test)]
mod tests;
mod v1;
mod v2;
mod v3;
mod v4;
mod v5;
mod v6;

use serde::Serialize;
use serde::de::DeserializeOwned;

pub use self::encoding::PackError;
use self::encoding::decode_all;
use crate::zone::{Allotment, Notes, Zone};

/// The latest version that this release reads.
pub const NEWEST_VERSION: u8 = v6::DRAW_VERSION;

/// The version that `packed` is in.
pub fn version_of(packed: &[u8]) -> u8 {
    packed.first().copied().unwrap_or_default()
}

/// Without its notes, which [`pack_notes`] packs.
pub fn pack_zone(zone: &Zone) -> Result<Vec<u8>, PackError> {
    let mut packed = with_sections(&v6::store_zone(zone)?)?;
    if let Some(head) = v5::store_head(zone) {
        packed = append(packed, v5::VERSION, &head)?;
    }
    if let Some(hold_back) = zone.options.hold_back {
        packed = append(packed, v4::VERSION, &v4::store_head(zone, hold_back))?;
    }
    if let Some(scale) = &zone.scale {
        append(packed, v3::VERSION, &v3::store_zone(zone, scale))
    } else if zone.is_single_sitting() {
        append(packed, v1::VERSION, &v1::store_zone(zone))
    } else {
        append(packed, v2::VERSION, &v2::store_zone(zone))
    }
}

pub fn unpack_zone(packed: &[u8]) -> Result<Zone, PackError> {
    let (sections, rest) = take_sections(packed)?;
    v6::load_zone(&sections, unpack_zone_without_sections(rest)?)
}

fn unpack_zone_without_sections(packed: &[u8]) -> Result<Zone, PackError> {
    if version_of(packed) == v5::VERSION {
        let (head, rest) = postcard::take_from_bytes(&packed[1..])?;
        return Ok(v5::load_zone(head, unpack_zone_without_schools(rest)?));
    }
    unpack_zone_without_schools(packed)
}

fn unpack_zone_without_schools(packed: &[u8]) -> Result<Zone, PackError> {
    if version_of(packed) == v4::VERSION {
        let (head, rest) = postcard::take_from_bytes(&packed[1..])?;
        return Ok(v4::load_zone(head, unpack_headless_zone(rest)?));
    }
    unpack_headless_zone(packed)
}

fn unpack_headless_zone(packed: &[u8]) -> Result<Zone, PackError> {
    match version_of(packed) {
        v1::VERSION => Ok(v1::load_zone(decode(packed)?)),
        v2::VERSION => Ok(v2::load_zone(decode(packed)?)),
        v3::VERSION => Ok(v3::load_zone(decode(packed)?)),
        other => Err(unknown_version(other)),
    }
}

/// No bytes at all for a zone that has no notes.
pub fn pack_notes(notes: &Notes) -> Result<Vec<u8>, PackError> {
    if *notes == Notes::default() {
        return Ok(Vec::new());
    }
    if !notes.letterhead.is_empty() {
        encode(notes_v3::VERSION, &notes_v3::store_notes(notes))
    } else if notes.earlier_moves.is_empty() {
        encode(notes_v1::VERSION, &notes_v1::store_notes(notes))
    } else {
        encode(notes_v2::VERSION, &notes_v2::store_notes(notes))
    }
}

pub fn unpack_notes(packed: &[u8]) -> Result<Notes, PackError> {
    match packed.first() {
        None => Ok(Notes::default()),
        Some(&notes_v1::VERSION) => Ok(notes_v1::load_notes(decode(packed)?)),
        Some(&notes_v2::VERSION) => Ok(notes_v2::load_notes(decode(packed)?)),
        Some(&notes_v3::VERSION) => Ok(notes_v3::load_notes(decode(packed)?)),
        Some(&other) => Err(PackError::Newer(other)),
    }
}

pub fn pack_allotment(allotment: &Allotment) -> Result<Vec<u8>, PackError> {
    let packed = with_sections(&v6::store_allotment(allotment)?)?;
    if allotment.sittings.ends.is_empty() {
        append(packed, v1::VERSION, &v1::store_allotment(allotment))
    } else {
        append(packed, v2::VERSION, &v2::store_allotment(allotment))
    }
}

pub fn unpack_allotment(packed: &[u8]) -> Result<Allotment, PackError> {
    let (sections, rest) = take_sections(packed)?;
    let allotment = match version_of(rest) {
        v1::VERSION => v1::load_allotment(decode(rest)?),
        v2::VERSION => v2::load_allotment(decode(rest)?),
        other => return Err(unknown_version(other)),
    };
    v6::load_allotment(&sections, allotment)
}

/// The start of a packed value, which is empty if it needs no section.
fn with_sections(sections: &[v6::Section]) -> Result<Vec<u8>, PackError> {
    if sections.is_empty() {
        return Ok(Vec::new());
    }
    encode(v6::version_for(sections), &sections)
}

fn take_sections(packed: &[u8]) -> Result<(Vec<v6::Section>, &[u8]), PackError> {
    if !(v6::VERSION..=NEWEST_VERSION).contains(&version_of(packed)) {
        return Ok((Vec::new(), packed));
    }
    Ok(postcard::take_from_bytes(&packed[1..])?)
}

fn encode(version: u8, value: &impl Serialize) -> Result<Vec<u8>, PackError> {
    append(Vec::new(), version, value)
}

fn append(mut packed: Vec<u8>, version: u8, value: &impl Serialize) -> Result<Vec<u8>, PackError> {
    packed.push(version);
    Ok(postcard::to_extend(value, packed)?)
}

fn decode<Stored: DeserializeOwned>(packed: &[u8]) -> Result<Stored, PackError> {
    decode_all(&packed[1..])
}

fn unknown_version(version: u8) -> PackError {
    if version > NEWEST_VERSION {
        PackError::Newer(version)
    } else {
        PackError::damaged()
    }
}
