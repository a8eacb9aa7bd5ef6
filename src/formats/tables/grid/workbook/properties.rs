//! What has to be known of a workbook before its cells are read, and calamine does not tell.

use std::io::{self, Cursor, Read};

use memchr::memmem;
use zip::ZipArchive;
use zip::result::ZipError;

use super::answer::{WorkbookError, damaged};
use super::id_format::IdFormat;
use super::values::NO_PADDING;

/// How an XLS file starts, and an XLSX file that has a password.
pub const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";
/// The type of a Format record in XLS ([MS-XLS] 2.4.126).
const FORMAT_RECORD: &[u8] = b"\x1e\x04";
/// What such a record holds before its code: an index, a count of letters, and their width.
const FORMAT_RECORD_HEAD_BYTES: usize = 5;
/// Styles and settings stand within this much of the start of an archive's member.
const MAX_HELD_BYTES: u64 = 4 << 20;
const XML_TRUE: [&str; 4] = ["\"1\"", "\"true\"", "'1'", "'true'"];

#[derive(Clone, Copy, PartialEq)]
pub enum WorkbookFormat {
    Xlsx,
    Xls,
    Ods,
}

pub struct WorkbookProperties {
    pub format: WorkbookFormat,
    /// In XLS and ODS: the most digits to which any number format pads with zeros.
    pub padding: usize,
    /// In XLS and ODS: a number as some format with letters or marks shows it.
    pub id_format: Option<String>,
    /// Programs that cannot calculate store 0 for every formula, and ask for this.
    pub wants_calculation: bool,
    /// Whether any cell may be merged with one below it. Looking for those takes another pass.
    pub has_merges: bool,
}

impl WorkbookProperties {
    /// Also refuses a workbook that is locked, or unpacks to more than `max_bytes`.
    pub fn of(bytes: &[u8], max_bytes: u64) -> Result<Self, WorkbookError> {
        if bytes.starts_with(COMPOUND_FILE) {
            Self::of_compound_file(bytes)
        } else {
            Self::of_archive(bytes, max_bytes)
        }
    }

    fn of_compound_file(bytes: &[u8]) -> Result<Self, WorkbookError> {
        let stream_name = "EncryptedPackage".encode_utf16();
        let stream_name: Vec<u8> = stream_name.flat_map(u16::to_le_bytes).collect();
        if contains(bytes, &stream_name) {
            return Err(WorkbookError::Locked);
        }
        let formats = xls_formats(bytes);
        let paddings = formats.iter().map(|format| format.show(0).len());
        Ok(Self {
            format: WorkbookFormat::Xls,
            padding: paddings.max().unwrap_or(NO_PADDING),
            id_format: formats.iter().find_map(IdFormat::example),
            wants_calculation: false,
            has_merges: true,
        })
    }

    fn of_archive(bytes: &[u8], max_bytes: u64) -> Result<Self, WorkbookError> {
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let declared = archive.decompressed_size();
        if declared.is_some_and(|size| size > max_bytes.into()) {
            return Err(WorkbookError::TooLarge);
        }
        let format = match archive.index_for_name("content.xml") {
            Some(_) => WorkbookFormat::Ods,
            None => WorkbookFormat::Xlsx,
        };
        let mut properties = Self {
            format,
            padding: NO_PADDING,
            id_format: None,
            wants_calculation: false,
            has_merges: false,
        };
        // The sizes that an archive declares can be false, so all is unpacked once and counted.
        let mut bytes_left = max_bytes;
        for index in 0..archive.len() {
            let name = archive.name_for_index(index).and_then(Result::ok);
            let name = name.unwrap_or_default().into_owned();
            let member = archive.by_index(index).map_err(|error| match error {
                ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => WorkbookError::Locked,
                _ => WorkbookError::Damaged,
            })?;
            if name == "encrypted-package" {
                return Err(WorkbookError::Locked);
            }
            let member = member.take(bytes_left.saturating_add(1));
            let size = properties.read_member(&name, member).map_err(damaged)?;
            if size > bytes_left {
                return Err(WorkbookError::TooLarge);
            }
            bytes_left -= size;
        }
        Ok(properties)
    }

    /// Notes what one member of the archive tells, and returns its size.
    fn read_member(&mut self, name: &str, mut member: impl Read) -> io::Result<u64> {
        let mut start = Vec::new();
        let mut held = member.by_ref().take(MAX_HELD_BYTES);
        held.read_to_end(&mut start)?;
        let mut watch = MergeWatch::default();
        let rest_bytes = io::copy(&mut member, &mut watch)?;
        self.has_merges |= watch.has_seen_one || mentions_merge(&start);
        if matches!(name, "content.xml" | "styles.xml") {
            self.padding = self.padding.max(ods_padding(&start));
            self.id_format = self.id_format.take().or_else(|| ods_id_format(&start));
        } else if name == "xl/workbook.xml" {
            let is_set = |value| contains(&start, format!("fullCalcOnLoad={value}").as_bytes());
            self.wants_calculation = XML_TRUE.into_iter().any(is_set);
        }
        Ok(start.len() as u64 + rest_bytes)
    }
}

fn contains(bytes: &[u8], wanted: &[u8]) -> bool {
    memmem::find(bytes, wanted).is_some()
}

fn mentions_merge(xml: &[u8]) -> bool {
    const ODS_SPAN: &[u8] = b"rows-spanned=\"";
    // The XML can end anywhere, since it comes in pieces.
    let is_one_row = |rest: &[u8]| matches!(rest, [] | [b'1'] | [b'1', b'"', ..]);
    let spans_rows = |at: usize| !is_one_row(&xml[at + ODS_SPAN.len()..]);
    contains(xml, b"mergeCell") || memmem::find_iter(xml, ODS_SPAN).any(spans_rows)
}

/// Looks for merged cells in what is written to it, and keeps none of it.
#[derive(Default)]
struct MergeWatch {
    has_seen_one: bool,
}

impl io::Write for MergeWatch {
    fn write(&mut self, xml: &[u8]) -> io::Result<usize> {
        self.has_seen_one |= mentions_merge(xml);
        Ok(xml.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn ods_padding(styles: &[u8]) -> usize {
    let styles = String::from_utf8_lossy(styles);
    let attributes = styles.split("number:min-integer-digits=\"").skip(1);
    let paddings = attributes.filter_map(|rest| rest.split('"').next()?.parse().ok());
    paddings.max().unwrap_or(NO_PADDING)
}

/// A style for whole numbers with no marks of thousands, and with text in or around them.
fn ods_id_format(styles: &[u8]) -> Option<String> {
    let styles = String::from_utf8_lossy(styles);
    styles
        .split("<number:number-style")
        .skip(1)
        .find_map(|rest| {
            let (style, _) = rest.split_once("</number:number-style>")?;
            let has_decimals =
                style.contains(":decimal-places") && !style.contains(":decimal-places=\"0\"");
            if has_decimals || style.contains("grouping=") || style.contains("fill-character") {
                return None;
            }
            let mut code = String::new();
            for element in style.split('<') {
                let (tag, text) = element.split_once('>').unwrap_or_default();
                if tag.starts_with("number:number") {
                    code.push('0');
                } else if tag == "number:text" || tag.starts_with("number:embedded-text") {
                    code += &format!("\"{text}\"");
                }
            }
            IdFormat::parse(&code)?.example()
        })
}

fn xls_formats(bytes: &[u8]) -> Vec<IdFormat> {
    let records = memmem::find_iter(bytes, FORMAT_RECORD);
    let codes = records.filter_map(|at| xls_format_code(&bytes[at + FORMAT_RECORD.len()..]));
    codes.filter_map(|code| IdFormat::parse(&code)).collect()
}

/// The code in what follows a Format record's type. `None` if those bytes stood there by chance.
fn xls_format_code(record: &[u8]) -> Option<String> {
    let [size, 0, _, _, letters, 0, is_wide @ (0 | 1), rest @ ..] = record else {
        return None;
    };
    let letter_bytes = usize::from(*is_wide) + 1;
    let text = rest.get(..usize::from(*letters) * letter_bytes)?;
    if FORMAT_RECORD_HEAD_BYTES + text.len() != usize::from(*size) {
        return None;
    }
    let low_bytes = text.iter().copied().step_by(letter_bytes);
    Some(low_bytes.map(char::from).collect())
}
