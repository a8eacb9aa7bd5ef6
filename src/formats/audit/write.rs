//! Writing an audit file.

use std::collections::BTreeMap;
use std::io::{self, BufWriter, Write};

use serde::Serialize;
use serde_json::json;
use sha2::{Digest, Sha256};

use super::kept::write_kept;
use super::manifest::{
    CERTIFICATE, FORMAT, KEPT, MANIFEST, Manifest, PROBLEM, RESULT, VERIFIER, VERIFIER_TEXT,
};
use crate::formats::json::{write_bare_problem, write_list};
use crate::formats::print::{Archive, Size};
use crate::outcome::{Outcome, SittingRows};
use crate::rules::Summary;
use crate::support::parallel;
use crate::zone::{Failure, Hold, Student, Zone};

/// With more, a file might pass 4 GiB.
const MAX_USUAL_STUDENTS: usize = 5_000_000;
const BUFFER_BYTES: usize = 64 << 10;

pub struct Audit<'a> {
    pub ending: Ending<'a>,
    pub certificate: Option<&'a [u8]>,
}

#[derive(Clone, Copy)]
pub enum Ending<'a> {
    Solved(&'a Outcome, &'a Summary),
    Failed(&'a Zone, &'a Failure),
}

impl Audit<'_> {
    pub fn write(&self, out: &mut (dyn Write + Send)) -> io::Result<()> {
        let (zone, outcome) = match self.ending {
            Ending::Solved(outcome, _) => (&outcome.zone, Some(outcome)),
            Ending::Failed(zone, _) => (zone, None),
        };
        let mut files = HashedArchive {
            archive: Archive::new(out),
            is_huge: zone.students.len() > MAX_USUAL_STUDENTS,
            hashes: BTreeMap::new(),
        };
        let (written, (problem_hash, result_hash)) = parallel::join(
            || self.write_files(zone, &mut files),
            || (zone.signed_hash(), outcome.map(Outcome::result_hash)),
        );
        written?;
        let manifest = Manifest {
            format: FORMAT,
            written_by: concat!("allot ", env!("CARGO_PKG_VERSION")).into(),
            problem_hash,
            result_hash,
            files: files.hashes,
        };
        files.archive.add(MANIFEST, Size::Usual, |out| {
            serde_json::to_writer_pretty(&mut *out, &manifest)?;
            writeln!(out)
        })?;
        files.archive.finish()
    }

    fn write_files(&self, zone: &Zone, files: &mut HashedArchive) -> io::Result<()> {
        files.add(PROBLEM, |out| write_bare_problem(zone, out))?;
        if zone.previous.is_some() {
            files.add(KEPT, |out| write_kept(zone, out))?;
        }
        files.add(RESULT, |out| match self.ending {
            Ending::Solved(outcome, summary) => write_seats(outcome, summary, out),
            Ending::Failed(_, failure) => writeln!(out, "{}", json!({ "error": failure })),
        })?;
        if let Some(certificate) = self.certificate {
            files.add(CERTIFICATE, |out| out.write_all(certificate))?;
        }
        files.add(VERIFIER, |out| out.write_all(VERIFIER_TEXT))
    }
}

struct HashedArchive<'o> {
    archive: Archive<'o>,
    is_huge: bool,
    hashes: BTreeMap<String, String>,
}

impl HashedArchive<'_> {
    fn add(
        &mut self,
        name: &str,
        write: impl FnOnce(&mut BufWriter<Hashing>) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut hasher = Sha256::new();
        let size = if self.is_huge {
            Size::Huge
        } else {
            Size::Usual
        };
        self.archive.add(name, size, |out| {
            let hasher = &mut hasher;
            let mut out = BufWriter::with_capacity(BUFFER_BYTES, Hashing { out, hasher });
            write(&mut out)?;
            out.flush()
        })?;
        self.hashes
            .insert(name.into(), hex::encode(hasher.finalize()));
        Ok(())
    }
}

struct Hashing<'a> {
    out: &'a mut dyn Write,
    hasher: &'a mut Sha256,
}

impl Write for Hashing<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.out.write(bytes)?;
        self.hasher.update(&bytes[..written]);
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// A result's row, without all that follows from it and so would be one more thing to trust.
#[derive(Serialize)]
struct SeatRow<'z> {
    student: &'z str,
    center: Option<&'z str>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    kept: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    announced: bool,
    #[serde(skip_serializing_if = "SittingRows::is_empty")]
    sittings: SittingRows<'z>,
}

impl<'z> SeatRow<'z> {
    fn new(
        Outcome {
            zone, allotment, ..
        }: &'z Outcome,
        student: Student,
    ) -> Self {
        let center = allotment.center_of(student.index);
        let center = center.map(|center| zone.center(center));
        Self {
            student: zone.students.id(student.index),
            center: center.map(|center| center.id.as_str()),
            kept: matches!(student.hold, Hold::Kept(_)),
            announced: student.is_announced(),
            sittings: SittingRows {
                exam: &zone.exam,
                rooms: center.map_or(&[], |center| &center.rooms),
                sittings: allotment.sittings.of(student.index),
            },
        }
    }
}

fn write_seats(outcome: &Outcome, summary: &Summary, out: &mut impl Write) -> io::Result<()> {
    let zone = &outcome.zone;
    out.write_all(b"{\"summary\":")?;
    serde_json::to_writer(&mut *out, summary)?;
    if zone.previous.is_some() {
        write!(out, ",\n\"revised_problem\":\"{}\"", zone.fingerprint())?;
    }
    let rows = zone.students.iter().map(|it| SeatRow::new(outcome, it));
    write_list(out, "allotments", rows)?;
    out.write_all(b"}\n")
}
