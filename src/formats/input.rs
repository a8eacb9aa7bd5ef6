//! A problem or a result in any format, told by its content.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::result_file::ResultFile;
use super::tables::{self, File, Preview, TableSettings, Tables};
use super::{json, text};
use crate::draft::{Accepted, Draft, Footprint, Limits, Refusal};
use crate::rules::Proposal;
use crate::zone::{Overrides, Zone};

/// Enough to get past a byte-order mark and blank lines.
const SNIFFED_BYTES: u64 = 4096;
/// Those of [`TableSettings`] that change a problem in JSON too.
const SETTINGS_OF_JSON: [&str; 4] = [
    "max_per_center",
    "min_per_center",
    "number_of_classes",
    "priority_by",
];

enum Sniffed<'r> {
    /// It stays a stream, so that a large zone is never held as text.
    Json(Box<dyn Read + 'r>),
    Table(File),
}

fn sniff<'r>(name: &str, source: impl Read + 'r, max_bytes: u64) -> Result<Sniffed<'r>, Refusal> {
    let unreadable = |error| text::unreadable(&error, max_bytes);
    let source = text::unpacked(source, max_bytes).map_err(unreadable)?;
    let (start, source) = text::peek(source, SNIFFED_BYTES).map_err(unreadable)?;
    if is_json(name, &start) {
        return Ok(Sniffed::Json(Box::new(source)));
    }
    File::read(name.to_owned(), source, max_bytes).map(Sniffed::Table)
}

fn is_json(name: &str, start: &[u8]) -> bool {
    if tables::is_workbook(start) || name.ends_with(".csv") {
        return false;
    }
    if name.ends_with(".json") || name.ends_with(".json.gz") {
        return true;
    }
    // Byte-order marks, and the zeros of UTF-16, are not graphic.
    let first = start.iter().find(|byte| byte.is_ascii_graphic());
    matches!(first, None | Some(b'{' | b'['))
}

/// All that describes one problem, or the changes of one revision.
#[derive(Default)]
pub struct Input<'r> {
    json: Option<Box<dyn Read + 'r>>,
    pub tables: Tables,
}

impl<'r> Input<'r> {
    pub fn new(tables: Tables) -> Self {
        Self { json: None, tables }
    }

    /// JSON by itself, and those of `options` that are left for the draft.
    pub fn of_json(
        source: impl Read + 'r,
        options: Overrides,
    ) -> Result<(Self, Overrides), Refusal> {
        let (tables, options) = settings_of_json(options)?;
        let json: Option<Box<dyn Read>> = Some(Box::new(source));
        Ok((Self { json, tables }, options))
    }

    /// Adds JSON or a workbook. A list that one of the tables gives is not read from it.
    pub fn add_whole(
        &mut self,
        name: &str,
        source: impl Read + 'r,
        limits: Limits,
    ) -> Result<(), Refusal> {
        match sniff(name, source, limits.body_bytes)? {
            Sniffed::Json(source) => self.json = Some(source),
            Sniffed::Table(file) => self.tables.whole = Some(file),
        }
        Ok(())
    }

    pub fn read(mut self, mut draft: Draft) -> Result<Accepted, Refusal> {
        let has_json = self.read_json(&mut draft)?;
        self.tables.read(draft, has_json)
    }

    pub fn preview(mut self, mut draft: Draft) -> Result<Preview, Refusal> {
        let has_json = self.read_json(&mut draft)?;
        self.tables.preview(draft, has_json)
    }

    /// Returns whether there is any.
    fn read_json(&mut self, draft: &mut Draft) -> Result<bool, Refusal> {
        let Some(source) = self.json.take() else {
            return Ok(false);
        };
        json::read_beside(source, draft, &|list| self.tables.gives(list))?;
        Ok(true)
    }
}

/// No tables but their settings, and those of `options` that are left for the draft.
fn settings_of_json(mut options: Overrides) -> Result<(Tables, Overrides), Refusal> {
    let is_for_json = |(name, _): &mut (String, String)| SETTINGS_OF_JSON.contains(&&**name);
    let mut settings = options.extract_if(.., is_for_json).collect();
    let tables = Tables {
        settings: TableSettings::take(&mut settings)?,
        ..Tables::default()
    };
    Ok((tables, options))
}

/// Reads JSON that holds a problem and someone's allotment of it.
pub fn read_check(
    source: impl Read,
    limits: Limits,
    footprint: Footprint,
    options: Overrides,
) -> Result<(Zone, Proposal), Refusal> {
    let (tables, options) = settings_of_json(options)?;
    let has_json = true;
    let finish = |draft| tables.read(draft, has_json);
    let draft = Draft::new(limits, options).with_footprint(footprint);
    json::read_check(source, draft, finish)
}

/// Reads a result of allot's, or anyone's table of students and centers.
pub fn read_result(
    name: &str,
    source: impl Read,
    limits: Limits,
    settings: &TableSettings,
    footprint: &mut Footprint,
) -> Result<ResultFile, Refusal> {
    match sniff(name, source, limits.body_bytes)? {
        Sniffed::Json(source) => json::read_result(source, limits),
        Sniffed::Table(file) => tables::read_result(file, limits, settings, footprint),
    }
}

pub fn holds_json(file: &File) -> bool {
    let source = text::unpacked(file.bytes.as_slice(), u64::MAX);
    let peeked = source.and_then(|source| text::peek(source, SNIFFED_BYTES));
    peeked.is_ok_and(|(start, _)| is_json(&file.name, &start))
}

pub fn is_gzipped(start: &[u8]) -> bool {
    start.starts_with(text::GZIP)
}

/// About the size that a file would have as CSV or JSON, as far as `max_bytes`.
pub fn text_bytes(file: &[u8], max_bytes: u64) -> usize {
    // A workbook's XML is several times as long as the same cells in CSV.
    const XML_FACTOR: u128 = 4;
    let unpacked = if is_gzipped(file) {
        gzipped_text_bytes(file, max_bytes).unwrap_or(0)
    } else if tables::is_workbook(file) {
        let archive = ZipArchive::new(Cursor::new(file));
        let xml = archive.ok().and_then(|archive| archive.decompressed_size());
        (xml.unwrap_or(0) / XML_FACTOR).min(max_bytes.into()) as u64
    } else {
        0
    };
    file.len().max(unpacked as usize)
}

fn gzipped_text_bytes(file: &[u8], max_bytes: u64) -> io::Result<u64> {
    // As often as a file is unpacked on its longest way: sniffed, read and opened.
    const MAX_LAYERS: usize = 3;
    // A stream does not tell the size of a workbook's XML, so this goes by the usual ratio to CSV.
    const WORKBOOK_FACTOR: u64 = 3;
    let mut source: Box<dyn Read> = Box::new(file);
    for _ in 0..MAX_LAYERS {
        source = Box::new(text::unpacked(source, max_bytes)?);
    }
    let (start, source) = text::peek(source, SNIFFED_BYTES)?;
    let mut source = source.take(max_bytes);
    // A damaged file takes memory as far as it can be read.
    _ = io::copy(&mut source, &mut io::sink());
    let bytes = max_bytes - source.limit();
    if tables::is_workbook(&start) {
        return Ok(bytes.saturating_mul(WORKBOOK_FACTOR).min(max_bytes));
    }
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use flate2::Compression;
    use flate2::read::GzEncoder;

    use super::*;

    fn gzipped(bytes: &[u8]) -> Vec<u8> {
        let mut packed = Vec::new();
        let mut encoder = GzEncoder::new(bytes, Compression::fast());
        encoder.read_to_end(&mut packed).unwrap();
        packed
    }

    #[test]
    fn a_gzipped_file_counts_as_far_as_it_can_be_unpacked() {
        let once = gzipped(&vec![b' '; 1_000_000]);
        assert_eq!(text_bytes(&once, u64::MAX), 1_000_000);
        assert_eq!(text_bytes(&gzipped(&once), u64::MAX), 1_000_000);
        let without_checksum = &once[..once.len() - 8];
        assert!(text_bytes(without_checksum, u64::MAX) > 900_000);
    }
}
