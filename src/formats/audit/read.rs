//! Opening an audit file, which anyone may have made.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{self, Read, Seek, SeekFrom};

use serde::Deserialize;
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

/// An audit file, unpacked.
pub struct Unpacked {
    pub manifest: Manifest,
    /// All but the manifest.
    pub files: BTreeMap<&'static str, Vec<u8>>,
}

impl Unpacked {
    /// Nothing is inflated before the stated sizes have been held against `max_bytes`, and nothing
    /// beyond its stated size.
    pub fn read(source: impl Read + Seek, max_bytes: u64) -> Result<Self, Refusal> {
        let left = &Cell::new(MAX_SMALL_BYTES as u64);
        let archive = ZipArchive::new(Rationed { source, left });
        let mut archive = archive.map_err(|error| damaged("Its ZIP", error))?;
        left.set(u64::MAX);
        let members = members(&mut archive, max_bytes)?;
        let mut files = BTreeMap::new();
        for (index, name) in members.into_iter().enumerate() {
            let member = archive.by_index(index);
            let member = member.map_err(|error| damaged(name, error))?;
            let size = member.size();
            files.insert(name, inflated(name, member, size)?);
        }
        let manifest = files.remove(MANIFEST).ok_or_else(|| lacking(MANIFEST))?;
        let manifest = read_manifest(&manifest)?;
        Ok(Self { manifest, files })
    }

    pub fn get(&self, name: &str) -> Option<&[u8]> {
        self.files.get(name).map(Vec::as_slice)
    }

    pub fn require(&self, name: &str) -> Result<&[u8], Refusal> {
        self.get(name).ok_or_else(|| lacking(name))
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

fn inflated(name: &str, member: impl Read, size: u64) -> Result<Vec<u8>, Refusal> {
    let unreadable = |error| damaged(name, error);
    let (start, member) = peek(member, GZIP.len() as u64).map_err(unreadable)?;
    // The readers of JSON would unpack it, to a size that the ZIP does not state.
    if start == GZIP {
        return Err(no_audit_file(&format!("Its {name} is packed twice")));
    }
    let mut bytes = Vec::new();
    let read = member.take(size + 1).read_to_end(&mut bytes);
    if read.map_err(unreadable)? as u64 != size {
        return Err(damaged(name, "it is not of its stated size"));
    }
    Ok(bytes)
}

/// Their names, in the archive's order.
fn members(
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
