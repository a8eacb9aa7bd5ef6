//! Opening an audit file, which anyone may have made.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{self, Cursor, Read, Seek, SeekFrom, Take};
use std::sync::OnceLock;

use serde::Deserialize;
use sha2::{Digest, Sha256};
use zip::ZipArchive;

use super::manifest::{CERTIFICATE, FORMAT, MANIFEST, MEMBERS, Manifest, VERIFIER};
use crate::draft::Refusal;
use crate::formats::text::{GZIP, peek};
use crate::support::wording::{clipped, printable, quoted};
use crate::zone::certificate::MAX_CERTIFICATE_BYTES;

/// For the ZIP's directory, the manifest, the verifier, a summary and a row, which are all far
/// smaller.
pub const MAX_SMALL_BYTES: usize = 1 << 20;
const MAX_CAUSE_CHARS: usize = 200;

pub fn is_zip(start: &[u8]) -> bool {
    start.starts_with(b"PK")
}

/// A ZIP that holds only what an audit file may. Its large files are parsed as they are inflated.
pub struct AuditFile<'z> {
    zip: &'z [u8],
    members: BTreeMap<&'static str, ZipMember>,
}

struct ZipMember {
    index: usize,
    /// It is set once the file has been read.
    sha256: OnceLock<String>,
}

impl<'z> AuditFile<'z> {
    /// Nothing is inflated before the stated sizes have been held against `max_bytes`, and nothing
    /// beyond its stated size.
    pub fn open(zip: &'z [u8], max_bytes: u64) -> Result<Self, Refusal> {
        let left = &Cell::new(MAX_SMALL_BYTES as u64);
        let source = Cursor::new(zip);
        let archive = ZipArchive::new(Rationed { source, left });
        let mut archive = archive.map_err(|error| damaged("Its ZIP", error))?;
        left.set(u64::MAX);
        let names = member_names(&mut archive, max_bytes)?;
        let mut members = BTreeMap::new();
        for (index, name) in names.into_iter().enumerate() {
            let sha256 = OnceLock::new();
            members.insert(name, ZipMember { index, sha256 });
        }
        Ok(Self { zip, members })
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.members.keys().copied()
    }

    pub fn has(&self, name: &str) -> bool {
        self.members.contains_key(name)
    }

    /// Damage to the file is reported before whatever `parse` makes of it.
    pub fn parse<T>(
        &self,
        name: &str,
        parse: impl FnOnce(&mut dyn Read) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        let known = self.members.get(name).ok_or_else(|| lacking(name))?;
        let archive = ZipArchive::new(Cursor::new(self.zip));
        let mut archive = archive.map_err(|error| damaged("Its ZIP", error))?;
        let member = archive.by_index(known.index);
        let member = member.map_err(|error| damaged(name, error))?;
        let size = member.size();
        let (start, member) = peek(member, GZIP.len() as u64).map_err(|it| damaged(name, it))?;
        // The readers of JSON would unpack it, to a size that the ZIP does not state.
        if start == GZIP {
            return Err(no_audit_file(&format!("Its {name} is packed twice")));
        }
        let mut inflating = Inflating::new(member, size);
        let parsed = parse(&mut inflating);
        let sha256 = inflating.finish().map_err(|cause| damaged(name, cause))?;
        _ = known.sha256.set(sha256);
        parsed
    }

    /// For the small files. `None` if there is no such file.
    pub fn whole(&self, name: &str) -> Result<Option<Vec<u8>>, Refusal> {
        if !self.has(name) {
            return Ok(None);
        }
        let mut bytes = Vec::new();
        self.parse(name, |source| {
            let read = source.read_to_end(&mut bytes);
            read.map_err(|error| damaged(name, error))
        })?;
        Ok(Some(bytes))
    }

    pub fn manifest(&self) -> Result<Manifest, Refusal> {
        read_manifest(&self.whole(MANIFEST)?.ok_or_else(|| lacking(MANIFEST))?)
    }

    pub fn sha256(&self, name: &str) -> Result<Option<&String>, Refusal> {
        let known = || self.members.get(name).and_then(|it| it.sha256.get());
        if known().is_none() {
            self.parse(name, |_| Ok(()))?;
        }
        Ok(known())
    }
}

/// Hashes a file as it is read. A failure looks like its end, and [`Inflating::finish`] tells it.
struct Inflating<R> {
    /// It allows one byte more than the stated size.
    source: Take<R>,
    hasher: Sha256,
    failure: Option<io::Error>,
}

impl<R: Read> Inflating<R> {
    fn new(source: R, stated_size: u64) -> Self {
        Self {
            source: source.take(stated_size + 1),
            hasher: Sha256::new(),
            failure: None,
        }
    }

    /// Reads the rest, and gives the hash of all.
    fn finish(mut self) -> io::Result<String> {
        io::copy(&mut self, &mut io::sink())?;
        if let Some(failure) = self.failure {
            return Err(failure);
        }
        if self.source.limit() != 1 {
            return Err(io::Error::other("it is not of its stated size"));
        }
        Ok(hex::encode(self.hasher.finalize()))
    }
}

impl<R: Read> Read for Inflating<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.failure.is_some() {
            return Ok(0);
        }
        let read = self.source.read(buffer).unwrap_or_else(|failure| {
            self.failure = Some(failure);
            0
        });
        self.hasher.update(&buffer[..read]);
        Ok(read)
    }
}

/// Reads fail once nothing is `left`. A ZIP's directory takes several times its size in memory.
struct Rationed<'c, R> {
    source: R,
    left: &'c Cell<u64>,
}

impl<R: Read> Read for Rationed<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.source.read(buffer)?;
        let Some(left) = self.left.get().checked_sub(read as u64) else {
            return Err(io::Error::other("it does not end in a short list of files"));
        };
        self.left.set(left);
        Ok(read)
    }
}

impl<R: Seek> Seek for Rationed<'_, R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.source.seek(to)
    }
}

/// In the archive's order.
fn member_names(
    archive: &mut ZipArchive<impl Read + Seek>,
    max_bytes: u64,
) -> Result<Vec<&'static str>, Refusal> {
    // Another program might unpack the copy that was not verified.
    if archive.has_duplicate_names() {
        return Err(no_audit_file("It holds two files of one name"));
    }
    let mut names = Vec::new();
    let mut total: u64 = 0;
    for index in 0..archive.len() {
        let member = archive.by_index_raw(index);
        let member = member.map_err(|error| damaged("Its ZIP", error))?;
        // Another file could be one that the verifier would import, once both are unpacked.
        let written = member.name_raw();
        let Some(name) = MEMBERS.into_iter().find(|it| it.as_bytes() == written) else {
            let name = quoted(&String::from_utf8_lossy(written));
            return Err(no_audit_file(&format!("It holds {name}")));
        };
        let max_own = match name {
            MANIFEST | VERIFIER => MAX_SMALL_BYTES as u64,
            CERTIFICATE => MAX_CERTIFICATE_BYTES as u64,
            _ => u64::MAX - 1,
        };
        if member.size() > max_own {
            let fault = format!("Its {name} is larger than {max_own} bytes");
            return Err(no_audit_file(&fault));
        }
        total = total.saturating_add(member.size());
        names.push(name);
    }
    if total > max_bytes {
        return Err(Refusal::TooLarge(format!(
            "It unpacks to {total} bytes, and the limit is {max_bytes}. If you expect so large a \
             zone, raise --max-body-bytes."
        )));
    }
    Ok(names)
}

fn read_manifest(bytes: &[u8]) -> Result<Manifest, Refusal> {
    #[derive(Deserialize)]
    struct Versioned {
        format: u32,
    }
    let unreadable = |error| damaged(MANIFEST, error);
    let Versioned { format } = serde_json::from_slice(bytes).map_err(unreadable)?;
    if format != FORMAT {
        return Err(Refusal::Malformed(format!(
            "It is in format {format}, and this release reads format {FORMAT}. Use a newer allot."
        )));
    }
    serde_json::from_slice(bytes).map_err(unreadable)
}

pub fn damaged(what: &str, cause: impl Display) -> Refusal {
    let cause = printable(&clipped(&cause.to_string(), MAX_CAUSE_CHARS));
    Refusal::Malformed(format!("{what} is damaged: {cause}. Ask for a new copy."))
}

fn lacking(name: &str) -> Refusal {
    no_audit_file(&format!("It has no {name}"))
}

fn no_audit_file(fault: &str) -> Refusal {
    Refusal::Malformed(format!(
        "{fault}, so it is no audit file. Give the ZIP that allot wrote, as it was written."
    ))
}

/// Says in which of the files the fault lies.
pub fn within(name: &str, refusal: Refusal) -> Refusal {
    match refusal {
        Refusal::Malformed(message) => Refusal::Malformed(format!("{name}: {message}")),
        Refusal::TooLarge(message) => Refusal::TooLarge(format!("{name}: {message}")),
        Refusal::Invalid(mut faults) => {
            for fault in &mut faults.shown {
                fault.pointer = format!("{name}#{}", fault.pointer);
            }
            Refusal::Invalid(faults)
        }
    }
}
