//! From a file's bytes to its sheets. Its format is told by its content.

use std::io::Read;

use encoding_rs::Encoding;

use super::encoding;
use super::sheet::Sheet;
use super::workbook::{
    COMPOUND_FILE, WorkbookAnswer, WorkbookError, WorkbookReader, memory_to_read,
};
use crate::draft::{CellAddress, FaultCode, Faults, Footprint, Refusal};
use crate::formats::text;
use crate::support::wording::quoted;
use crate::zone::{Warning, WarningCode};

/// How an XLSX or ODS file starts.
const ZIP_FILE: &[u8] = b"PK\x03\x04";
/// A workbook is first given room for this many times its size.
const USUAL_UNPACKING: u64 = 4;

/// A file of tables, held in memory.
#[derive(Clone)]
pub struct File {
    /// As the user knows it.
    pub name: String,
    pub bytes: Vec<u8>,
}

impl File {
    /// Reads all of `source`, and unpacks it if it is gzip.
    pub fn read(name: String, source: impl Read, max_bytes: u64) -> Result<Self, Refusal> {
        let refusal = |error| text::unreadable(&error, max_bytes);
        let mut source = text::unpacked(source, max_bytes).map_err(refusal)?;
        let mut bytes = Vec::new();
        source.read_to_end(&mut bytes).map_err(refusal)?;
        Ok(Self { name, bytes })
    }
}

/// Whether a file that starts so is XLSX, XLS or ODS.
pub fn is_workbook(start: &[u8]) -> bool {
    start.starts_with(ZIP_FILE) || start.starts_with(COMPOUND_FILE)
}

/// A file as its sheets. A text file has one.
pub struct OpenedFile {
    /// What it was given as, such as `workbook` or `students`.
    pub part: String,
    pub name: String,
    pub sheets: Vec<Sheet>,
}

impl OpenedFile {
    pub fn address(&self) -> CellAddress {
        CellAddress {
            file: Some(self.name.clone()),
            ..CellAddress::default()
        }
    }
}

/// Opens the files of one problem, which share one limit on their unpacked size.
pub struct Opener<'f> {
    footprint: &'f mut Footprint,
    max_bytes: u64,
    bytes_left: u64,
    workbook_reader: WorkbookReader,
    /// That of the text files that are not Unicode.
    encoding: Option<&'static Encoding>,
    pub warnings: Vec<Warning>,
}

impl<'f> Opener<'f> {
    pub fn new(
        footprint: &'f mut Footprint,
        max_bytes: u64,
        workbook_reader: WorkbookReader,
        encoding: Option<&'static Encoding>,
    ) -> Self {
        Self {
            footprint,
            max_bytes,
            bytes_left: max_bytes,
            workbook_reader,
            encoding,
            warnings: Vec::new(),
        }
    }

    pub fn open(&mut self, file: File, part: String) -> Result<OpenedFile, Refusal> {
        let File { name, bytes } = self.unpacked(file)?;
        let mut sheets = if is_workbook(&bytes) {
            self.workbook_sheets(&name, bytes)?
        } else {
            vec![self.text_sheet(&name, bytes)?]
        };
        let size: u64 = sheets.iter().map(|sheet| sheet.text.len() as u64).sum();
        if size > self.bytes_left {
            return Err(self.too_large(&name));
        }
        self.bytes_left -= size;
        for sheet in &mut sheets {
            sheet.part.clone_from(&part);
            sheet.is_empty = sheet.lacks_rows();
        }
        Ok(OpenedFile { part, name, sheets })
    }

    fn unpacked(&mut self, file: File) -> Result<File, Refusal> {
        if !file.bytes.starts_with(text::GZIP) {
            return Ok(file);
        }
        let unpacked = File::read(file.name.clone(), file.bytes.as_slice(), self.bytes_left);
        let unpacked = unpacked.map_err(|refusal| match refusal {
            Refusal::Malformed(message) => unreadable(&file.name, None, &message),
            Refusal::TooLarge(_) | Refusal::Invalid(_) => self.too_large(&file.name),
        })?;
        self.footprint.add(unpacked.bytes.len())?;
        Ok(unpacked)
    }

    fn workbook_sheets(&mut self, file: &str, bytes: Vec<u8>) -> Result<Vec<Sheet>, Refusal> {
        let sheets = match self.read_workbook(bytes)? {
            Ok(sheets) => sheets,
            Err(WorkbookError::TooLarge) => return Err(self.too_large(file)),
            Err(error) => return Err(unreadable(file, None, &error.to_string())),
        };
        self.footprint
            .add(sheets.iter().map(|sheet| sheet.text.len()).sum())?;
        if sheets.iter().any(|sheet| sheet.hides_merges) {
            self.assume(format!(
                "{} has cells that are merged over rows, and in ODS all but the first are read as \
                 empty. If they stand below a header, save it as .xlsx.",
                quoted(file)
            ));
        }
        let sheets = sheets.into_iter().map(|sheet| Sheet {
            part: String::new(),
            file: file.to_owned(),
            name: Some(sheet.name),
            is_hidden: sheet.is_hidden,
            is_empty: false,
            id_format: sheet.id_format,
            text: sheet.text,
            separator: Some(b','),
        });
        Ok(sheets.collect())
    }

    /// A workbook's size says little of its cells. So where memory must be reserved, it is read
    /// within a limit that doubles until it fits.
    fn read_workbook(&mut self, bytes: Vec<u8>) -> Result<WorkbookAnswer, Refusal> {
        let read = self.workbook_reader.read;
        let mut max_bytes = self.bytes_left;
        if self.footprint.is_bounded() {
            max_bytes = max_bytes.min(USUAL_UNPACKING * bytes.len() as u64);
        }
        loop {
            self.footprint
                .make_room(memory_to_read(max_bytes) as usize)?;
            if max_bytes == self.bytes_left {
                return Ok(read(bytes, max_bytes));
            }
            match read(bytes.clone(), max_bytes) {
                Err(WorkbookError::TooLarge) => max_bytes = self.bytes_left.min(2 * max_bytes),
                answer => return Ok(answer),
            }
        }
    }

    fn text_sheet(&mut self, file: &str, bytes: Vec<u8>) -> Result<Sheet, Refusal> {
        let decoded = encoding::decode(bytes, self.encoding);
        let decoded = decoded.map_err(|error| unreadable(file, error.line, error.message))?;
        if decoded.is_windows_1252 {
            self.assume(format!(
                "{} is not Unicode and was read as Windows-1252. If names look wrong, name its \
                 encoding with --encoding, or save it as CSV UTF-8.",
                quoted(file)
            ));
        }
        let mut text = decoded.text;
        let separator = take_separator_line(&mut text);
        Ok(Sheet {
            part: String::new(),
            file: file.to_owned(),
            name: None,
            is_hidden: false,
            is_empty: false,
            id_format: None,
            text,
            separator,
        })
    }

    fn assume(&mut self, message: String) {
        let code = WarningCode::Assumed;
        self.warnings.push(Warning { code, message });
    }

    fn too_large(&self, file: &str) -> Refusal {
        Refusal::TooLarge(format!(
            "{} unpacks to more than the limit of {} bytes allows. Save it as CSV, split it into \
             zones, or raise --max-body-bytes, whose default follows the server's memory.",
            quoted(file),
            self.max_bytes
        ))
    }
}

fn unreadable(file: &str, row: Option<u32>, message: &str) -> Refusal {
    let cell = CellAddress {
        file: Some(file.to_owned()),
        row,
        ..CellAddress::default()
    };
    let code = FaultCode::UnreadableFile;
    let mut faults = Faults::default();
    faults.add_at(code, String::new(), cell, message.into());
    Refusal::Invalid(faults)
}

/// Empties a first line such as `sep=;`, which tells Excel the separator.
fn take_separator_line(text: &mut String) -> Option<u8> {
    const KEYWORD: &[u8] = b"sep=";
    let line_end = text.find(['\r', '\n']).unwrap_or(text.len());
    let line = &text[..line_end];
    let line = line.strip_prefix('"').unwrap_or(line);
    let (start, rest) = line.as_bytes().split_at_checked(KEYWORD.len())?;
    let separator = *rest.first()?;
    let is_mark = separator.is_ascii_punctuation() || matches!(separator, b'\t' | b' ');
    if !start.eq_ignore_ascii_case(KEYWORD) || !is_mark || separator == b'"' {
        return None;
    }
    text.drain(..line_end);
    Some(separator)
}
