//! Input as it arrives: its size is limited, and gzip, byte-order marks and UTF-16 are recognized
//! by content.

use std::io::{self, Cursor, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

use crate::draft::Refusal;

pub const GZIP: &[u8] = b"\x1f\x8b";
/// How much of a file's start is searched for signs of UTF-16.
const SAMPLE_BYTES: usize = 512;
/// Text in any script has more than one ASCII mark in this many characters.
const CHARACTERS_PER_MARK: usize = 16;

/// One type for every input, so that the decoders are compiled once.
type Source<'r> = Box<dyn Read + 'r>;

/// Reads fail with [`io::ErrorKind::FileTooLarge`] past `max_bytes`, counted after decompression.
pub fn unpacked<'r>(source: impl Read + 'r, max_bytes: u64) -> io::Result<Limited<Source<'r>>> {
    let source: Source = Box::new(source);
    let (start, source) = peek(source, GZIP.len() as u64)?;
    let source: Source = if start == GZIP {
        Box::new(MultiGzDecoder::new(source))
    } else {
        Box::new(source)
    };
    Ok(Limited {
        source,
        left: max_bytes,
    })
}

/// [`unpacked`], and in UTF-8. It is for JSON, whose first character is ASCII.
pub fn decoded<'r>(source: impl Read + 'r, max_bytes: u64) -> io::Result<impl Read + 'r> {
    let (first_character, source) = peek(unpacked(source, max_bytes)?, 2)?;
    Ok(DecodeReaderBytesBuilder::new()
        .encoding(unmarked_utf16(&first_character))
        .utf8_passthru(true)
        .strip_bom(true)
        .build(source))
}

/// JSON and tables have ASCII marks near their start, and in UTF-16 those have a zero byte on one
/// side.
pub fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let mut big_endian: usize = 0;
    let mut little_endian = 0;
    for pair in sample.chunks(2) {
        match pair {
            [0, b'\t'..=b'~'] => big_endian += 1,
            [b'\t'..=b'~', 0] => little_endian += 1,
            _ => {}
        }
    }
    let marks = big_endian.max(little_endian);
    if CHARACTERS_PER_MARK * marks <= sample.len() / 2 {
        None
    } else if big_endian > little_endian {
        Some(UTF_16BE)
    } else {
        Some(UTF_16LE)
    }
}

/// The first bytes, and the source whole.
pub fn peek<R: Read>(mut source: R, bytes: u64) -> io::Result<(Vec<u8>, impl Read)> {
    let mut start = Vec::new();
    source.by_ref().take(bytes).read_to_end(&mut start)?;
    Ok((start.clone(), Cursor::new(start).chain(source)))
}

pub fn unreadable(error: &io::Error, max_bytes: u64) -> Refusal {
    if error.kind() == io::ErrorKind::FileTooLarge {
        return Refusal::TooLarge(format!(
            "The input is larger than {max_bytes} bytes. Split it into zones, or raise \
             --max-body-bytes, whose default follows the server's memory."
        ));
    }
    Refusal::Malformed(format!(
        "The input could not be read to its end: {error}. Send it again, whole."
    ))
}

/// Fails with `FileTooLarge` once its source has given more bytes than were `left`.
pub struct Limited<R> {
    pub source: R,
    pub left: u64,
}

impl<R: Read> Read for Limited<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.source.read(buffer)?;
        if read as u64 > self.left {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        self.left -= read as u64;
        Ok(read)
    }
}
