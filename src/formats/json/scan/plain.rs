//! A shortcut for rows in the plain form that programs write, which nearly all are.
//!
//! It reads strings without escapes, whole numbers, `null`, and flat lists and maps of those. At
//! anything else, valid or not, it gives up and `general` reads the row.

use super::spans::{EntrySpans, MemberContent, MemberSpans, Span, Spans};

/// Adds the spans of the object that `text` starts with, and returns its length.
pub fn parse(text: &str, spans: &mut Spans) -> Option<usize> {
    let mut cursor = Cursor {
        text: text.as_bytes(),
        at: 0,
    };
    cursor.items(b'}', |cursor| {
        let key = cursor.key()?;
        let content = cursor.content(spans)?;
        spans.members.push(MemberSpans { key, content });
        Some(())
    })?;
    Some(cursor.at)
}

struct Cursor<'t> {
    text: &'t [u8],
    at: usize,
}

impl Cursor<'_> {
    #[inline(always)]
    fn content(&mut self, spans: &mut Spans) -> Option<MemberContent> {
        let first_entry = spans.entries.len();
        match self.peek()? {
            b'[' => {
                self.items(b']', |cursor| {
                    let key = cursor.scalar()?;
                    let value = Span::EMPTY;
                    spans.entries.push(EntrySpans { key, value });
                    Some(())
                })?;
                Some(MemberContent::List(spans.entries_from(first_entry)))
            }
            b'{' => {
                self.items(b'}', |cursor| {
                    let key = cursor.key()?;
                    let value = cursor.scalar()?;
                    spans.entries.push(EntrySpans { key, value });
                    Some(())
                })?;
                Some(MemberContent::Map(spans.entries_from(first_entry)))
            }
            _ => Some(MemberContent::Scalar(self.scalar()?)),
        }
    }

    #[inline]
    fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.get(self.at)? {
                b' ' | b'\t' | b'\n' | b'\r' => self.at += 1,
                byte => return Some(byte),
            }
        }
    }

    #[inline]
    fn next(&mut self) -> Option<u8> {
        let byte = self.peek()?;
        self.at += 1;
        Some(byte)
    }

    /// Reads from an opening bracket to `close`.
    #[inline]
    fn items(&mut self, close: u8, mut item: impl FnMut(&mut Self) -> Option<()>) -> Option<()> {
        self.at += 1;
        if self.peek()? == close {
            self.at += 1;
            return Some(());
        }
        loop {
            item(self)?;
            match self.next()? {
                b',' => {}
                byte if byte == close => return Some(()),
                _ => return None,
            }
        }
    }

    #[inline]
    fn key(&mut self) -> Option<Span> {
        if self.peek()? != b'"' {
            return None;
        }
        let key = self.scalar()?;
        if self.next()? != b':' {
            return None;
        }
        Some(key)
    }

    /// Whatever follows a number's digits, such as a fraction, is not the comma that the caller
    /// then needs.
    #[inline(always)]
    fn scalar(&mut self) -> Option<Span> {
        let first = self.peek()?;
        let rest = &self.text[self.at..];
        let length = match first {
            b'"' => string_length(rest)?,
            b'0' => 1,
            b'1'..=b'9' => rest.iter().position(|byte| !byte.is_ascii_digit())?,
            _ if rest.starts_with(b"null") => "null".len(),
            _ => return None,
        };
        let span = Span::new(self.at, length);
        self.at += length;
        Some(span)
    }
}

const EACH_LOW_BIT: u64 = u64::from_le_bytes([0x01; 8]);
const EACH_HIGH_BIT: u64 = u64::from_le_bytes([0x80; 8]);

/// Sets the high bit of the first byte of `word` that is below `limit`, and of none before it.
/// Subtracting the limit makes such a byte borrow.
#[inline(always)]
fn bytes_below(word: u64, limit: u8) -> u64 {
    word.wrapping_sub(EACH_LOW_BIT * u64::from(limit)) & !word & EACH_HIGH_BIT
}

#[inline(always)]
fn bytes_equal(word: u64, byte: u8) -> u64 {
    bytes_below(word ^ (EACH_LOW_BIT * u64::from(byte)), 1)
}

/// The length of the string that `text` starts with, quotes included. It looks at eight bytes at
/// a time.
#[inline(always)]
fn string_length(text: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        let word = u64::from_le_bytes(*text.get(at..)?.first_chunk()?);
        let special = bytes_equal(word, b'"') | bytes_equal(word, b'\\') | bytes_below(word, b' ');
        at += special.trailing_zeros() as usize / 8;
        if special != 0 {
            return if text[at] == b'"' { Some(at + 1) } else { None };
        }
    }
}
