//! What goes through the pipes. A frame is a tag, a length, and a payload of that many bytes.

use strum::FromRepr;

/// One for the tag, and eight for the length.
pub const HEADER_BYTES: usize = 9;

#[derive(Clone, Copy, PartialEq, FromRepr)]
#[repr(u8)]
pub enum Tag {
    /// The packed zone, which is all that the parent sends.
    Zone = b'Z',
    /// A packed allotment.
    Allotment = b'A',
    /// The solver's progress, in postcard.
    Progress = b'P',
    /// The best certificate so far, in JSON.
    Certificate = b'C',
    /// The failure so far, in JSON. It stands if no last frame comes.
    Failing = b'f',
    /// The last frame: why there is no allotment, in JSON.
    Failure = b'F',
    /// The last frame, with no payload.
    Done = b'D',
}

pub struct FrameHeader {
    pub tag: Tag,
    pub length: usize,
}

impl FrameHeader {
    pub fn encode(tag: Tag, payload: &[u8]) -> [u8; HEADER_BYTES] {
        let mut bytes = [0; HEADER_BYTES];
        bytes[0] = tag as u8;
        bytes[1..].copy_from_slice(&(payload.len() as u64).to_le_bytes());
        bytes
    }

    /// `None` if the tag is not one of ours.
    pub fn decode(bytes: [u8; HEADER_BYTES]) -> Option<Self> {
        let [tag, length @ ..] = bytes;
        Some(Self {
            tag: Tag::from_repr(tag)?,
            length: u64::from_le_bytes(length) as usize,
        })
    }
}
