//! Walks a JSON document through a small window.
//!
//! Only the commas and brackets between the rows are read here. Each row is parsed from memory,
//! which is several times faster than letting serde_json read the source byte by byte.

use std::io::Read;
use std::ops::Range;
use std::sync::mpsc::{self, SyncSender};

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::de::StrRead;

use super::buffer::{Record, RowBuffer, value};
use super::{general, plain};
use crate::draft::{Refusal, Value};
use crate::formats::text::{self, unreadable};
use crate::support::parallel;

const CHUNK_BYTES: usize = 1 << 18;
const MAX_ROW_BYTES: usize = 4 << 20;
/// How far the parser may run ahead of the thread that takes its rows.
const BUFFERS_IN_FLIGHT: usize = 4;
/// Down to this depth, a value that is passed over need not fit the window.
const SKIP_DEPTH: u32 = 3;

const MEND_IT: &str = "Mend it there.";
const SEND_IT_WHOLE: &str = "It ends early: send it whole.";

type Parser<'t> = serde_json::Deserializer<StrRead<'t>>;

/// How far some text reaches.
#[derive(Clone, Copy, Default)]
struct Extent {
    line_breaks: usize,
    /// The bytes after the last of them.
    column: usize,
}

impl Extent {
    const ONE_BYTE: Extent = Extent {
        line_breaks: 0,
        column: 1,
    };

    fn of(text: &str) -> Self {
        let bytes = text.as_bytes();
        let last_line = memchr::memrchr(b'\n', bytes).map_or(0, |line_break| line_break + 1);
        Self {
            line_breaks: memchr::memchr_iter(b'\n', bytes).count(),
            column: bytes.len() - last_line,
        }
    }

    fn followed_by(self, more: Extent) -> Self {
        let start = if more.line_breaks == 0 {
            self.column
        } else {
            0
        };
        Self {
            line_breaks: self.line_breaks + more.line_breaks,
            column: start + more.column,
        }
    }
}

pub struct Stream<'r> {
    source: Box<dyn Read + 'r>,
    max_bytes: u64,
    window: String,
    at: usize,
    /// Bytes that were read and are not yet text: at most the start of one character.
    raw: Vec<u8>,
    has_ended: bool,
    /// The text before the window.
    passed: Extent,
}

impl<'r> Stream<'r> {
    pub fn new(source: impl Read + 'r, max_bytes: u64) -> Result<Self, Refusal> {
        let source = text::decoded(source, max_bytes);
        Ok(Self {
            source: Box::new(source.map_err(|error| unreadable(&error, max_bytes))?),
            max_bytes,
            window: String::new(),
            at: 0,
            raw: Vec::new(),
            has_ended: false,
            passed: Extent::default(),
        })
    }

    /// Checks that the input holds an object, before [`Stream::members`] reads it.
    pub fn start(&mut self, keys: &str) -> Result<(), Refusal> {
        let fault = match self.peek()? {
            Some(b'{') => return Ok(()),
            Some(_) => "does not start with {",
            None => "is empty",
        };
        let message = format!("The input {fault}. Send a JSON object with {keys}.");
        Err(Refusal::Malformed(message))
    }

    pub fn end(&mut self) -> Result<(), Refusal> {
        if self.peek()?.is_some() {
            return Err(self.malformed("more text follows the object", "Send one object only."));
        }
        Ok(())
    }

    /// The next byte that is not white space.
    #[inline]
    pub fn peek(&mut self) -> Result<Option<u8>, Refusal> {
        loop {
            match self.window.as_bytes().get(self.at) {
                Some(b' ' | b'\t' | b'\n' | b'\r') => self.at += 1,
                Some(&byte) => return Ok(Some(byte)),
                None if self.has_ended => return Ok(None),
                None => self.refill()?,
            }
        }
    }

    pub fn value(&mut self) -> Result<Value<'_>, Refusal> {
        self.raw_value().map(value)
    }

    /// The next value as it is written.
    pub fn raw_value(&mut self) -> Result<&str, Refusal> {
        let span = self.parse(|parser, _| IgnoredAny::deserialize(parser).map(drop))?;
        Ok(&self.window[span])
    }

    /// Passes over a value of any size, such as a list of students under a misspelt key.
    pub fn skip(&mut self) -> Result<(), Refusal> {
        self.skip_within(SKIP_DEPTH)
    }

    /// The next value is a list: `each` must read one element at each call.
    pub fn elements(
        &mut self,
        each: impl FnMut(&mut Self, usize) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        self.sequence(b']', each)
    }

    /// The next value is an object: `each` must read the value of the key that it is given.
    pub fn members(
        &mut self,
        mut each: impl FnMut(&mut Self, &str) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        self.sequence(b'}', |stream, _| {
            if stream.peek()? != Some(b'"') {
                return Err(stream.expected("a key in double quotes"));
            }
            let key = stream.value()?.name().unwrap_or_default().to_owned();
            if !stream.take(b':')? {
                return Err(stream.expected("a colon"));
            }
            each(stream, &key)
        })
    }

    /// The next value is a list of objects. `each` takes them on a second thread while more are
    /// parsed, and is given `None` for an element that is not an object.
    pub fn records(
        &mut self,
        mut each: impl FnMut(usize, Option<&Record>) -> Result<(), Refusal> + Send,
    ) -> Result<(), Refusal> {
        let (sender, buffers) = mpsc::sync_channel::<RowBuffer>(BUFFERS_IN_FLIGHT);
        let take = move || {
            let mut row = 0;
            for buffer in buffers {
                for record in buffer.records() {
                    each(row, record.as_ref())?;
                    row += 1;
                }
            }
            Ok(())
        };
        let (parsed, taken) = parallel::join(move || self.send_buffers(&sender), take);
        taken.and(parsed)
    }

    fn send_buffers(&mut self, sender: &SyncSender<RowBuffer>) -> Result<(), Refusal> {
        // The taker hangs up only when it has refused a row, and that refusal is the one reported.
        let hung_up = |_| Refusal::Malformed(String::new());
        let mut buffer = RowBuffer::new();
        self.elements(|stream, _| {
            stream.read_row(&mut buffer)?;
            if buffer.is_full() {
                let full = std::mem::replace(&mut buffer, RowBuffer::new());
                sender.send(full).map_err(hung_up)?;
            }
            Ok(())
        })?;
        sender.send(buffer).map_err(hung_up)
    }

    #[inline]
    fn read_row(&mut self, buffer: &mut RowBuffer) -> Result<(), Refusal> {
        if self.peek()? != Some(b'{') {
            buffer.keep_stray();
            return self.skip();
        }
        let span = match plain::parse(&self.window[self.at..], buffer.start_row()) {
            Some(length) => self.advance(length),
            None => self.parse(|parser, text| general::parse(parser, text, buffer.start_row()))?,
        };
        buffer.keep_row(&self.window[span]);
        Ok(())
    }

    fn skip_within(&mut self, depth: u32) -> Result<(), Refusal> {
        match self.peek()? {
            Some(b'[') if depth > 0 => self.elements(|stream, _| stream.skip_within(depth - 1)),
            Some(b'{') if depth > 0 => self.members(|stream, _| stream.skip_within(depth - 1)),
            _ => self.value().map(drop),
        }
    }

    /// Reads from an opening bracket to `close`.
    fn sequence(
        &mut self,
        close: u8,
        mut each: impl FnMut(&mut Self, usize) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        self.at += 1;
        if self.take(close)? {
            return Ok(());
        }
        for index in 0.. {
            each(self, index)?;
            if !self.take(b',')? {
                break;
            }
        }
        if !self.take(close)? {
            return Err(self.expected(&format!("a comma or {}", char::from(close))));
        }
        Ok(())
    }

    /// Runs `parse` on the next value, again with more text if the window may have cut it short.
    fn parse(
        &mut self,
        mut parse: impl FnMut(&mut Parser, &str) -> serde_json::Result<()>,
    ) -> Result<Range<usize>, Refusal> {
        self.peek()?;
        loop {
            let text = &self.window[self.at..];
            let mut parser = serde_json::Deserializer::from_str(text);
            let parsed = parse(&mut parser, text);
            let length = parsed.map(|()| parser.into_iter::<IgnoredAny>().byte_offset());
            match length {
                Ok(length) if length < text.len() || self.has_ended => {
                    return Ok(self.advance(length));
                }
                _ if !self.has_ended && text.len() < MAX_ROW_BYTES => self.refill()?,
                Err(error) if self.has_ended || !error.is_eof() => return Err(self.refuse(&error)),
                _ => {
                    let what = format!("a row runs past {MAX_ROW_BYTES} bytes");
                    return Err(self.malformed(&what, "Close or shorten it."));
                }
            }
        }
    }

    fn take(&mut self, byte: u8) -> Result<bool, Refusal> {
        let is_next = self.peek()? == Some(byte);
        if is_next {
            self.at += 1;
        }
        Ok(is_next)
    }

    fn advance(&mut self, length: usize) -> Range<usize> {
        self.at += length;
        self.at - length..self.at
    }

    /// Drops what has been parsed, and reads as much again as is left, or a chunk.
    fn refill(&mut self) -> Result<(), Refusal> {
        self.passed = self.parsed();
        self.window.drain(..self.at);
        self.at = 0;
        let wanted = CHUNK_BYTES.max(self.window.len());
        let mut source = self.source.by_ref().take(wanted as u64);
        let read = source.read_to_end(&mut self.raw);
        self.has_ended = read.map_err(|error| unreadable(&error, self.max_bytes))? < wanted;
        let mut is_broken = false;
        let text = std::str::from_utf8(&self.raw).unwrap_or_else(|error| {
            let is_cut_character = error.error_len().is_none() && !self.has_ended;
            is_broken = !is_cut_character;
            let first_chunk = self.raw.utf8_chunks().next();
            first_chunk.map_or("", |chunk| chunk.valid())
        });
        self.window.push_str(text);
        self.raw.drain(..text.len());
        if is_broken {
            self.at = self.window.len();
            return Err(self.malformed("the text is not UTF-8", "Save the file as UTF-8."));
        }
        Ok(())
    }

    fn parsed(&self) -> Extent {
        self.passed.followed_by(Extent::of(&self.window[..self.at]))
    }

    fn expected(&self, what: &str) -> Refusal {
        let is_at_end = self.at >= self.window.len();
        let cure = if is_at_end { SEND_IT_WHOLE } else { MEND_IT };
        self.malformed(&format!("expected {what}"), cure)
    }

    /// serde_json's error, with its place counted from the start of the input.
    fn refuse(&self, error: &serde_json::Error) -> Refusal {
        let message = error.to_string();
        let what = message
            .rsplit_once(" at line ")
            .map_or(&*message, |(what, _)| what);
        let offset = Extent {
            line_breaks: error.line().saturating_sub(1),
            column: error.column(),
        };
        let cure = if error.is_eof() {
            SEND_IT_WHOLE
        } else {
            MEND_IT
        };
        self.malformed_at(offset, what, cure)
    }

    fn malformed(&self, what: &str, cure: &str) -> Refusal {
        self.malformed_at(Extent::ONE_BYTE, what, cure)
    }

    fn malformed_at(&self, offset: Extent, what: &str, cure: &str) -> Refusal {
        let place = self.parsed().followed_by(offset);
        Refusal::Malformed(format!(
            "The input is not valid JSON: {what} at line {}, column {}. {cure}",
            place.line_breaks + 1,
            place.column
        ))
    }
}
