//! The one place where input becomes UTF-8: gzip, byte-order marks and UTF-16 are recognized by content.

use std::io::{self, Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

/// Reads fail with [`io::ErrorKind::FileTooLarge`] past `most_bytes`, counted after decompression.
pub fn decoded<'r>(source: impl Read + 'r, most_bytes: u64) -> io::Result<impl Read + 'r> {
    let (start, source) = peek(source)?;
    let unpacked: Box<dyn Read> =
        if start == [0x1f, 0x8b] { Box::new(MultiGzDecoder::new(source)) } else { Box::new(source) };
    let (start, limited) = peek(Limited { source: unpacked, left: most_bytes })?;
    // JSON starts with an ASCII character, which in UTF-16 has a zero byte on one side.
    let unmarked = match start[..] {
        [0, 1..=127] => Some(UTF_16BE),
        [1..=127, 0] => Some(UTF_16LE),
        _ => None,
    };
    Ok(DecodeReaderBytesBuilder::new().encoding(unmarked).utf8_passthru(true).strip_bom(true).build(limited))
}

/// The first two bytes, and the source whole.
fn peek<R: Read>(mut source: R) -> io::Result<(Vec<u8>, impl Read)> {
    let mut start = Vec::new();
    source.by_ref().take(2).read_to_end(&mut start)?;
    Ok((start.clone(), Cursor::new(start).chain(source)))
}

struct Limited<R> {
    source: R,
    left: u64,
}

impl<R: Read> Read for Limited<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.source.read(buffer)?;
        self.left = self.left.checked_sub(read as u64).ok_or(io::ErrorKind::FileTooLarge)?;
        Ok(read)
    }
}
