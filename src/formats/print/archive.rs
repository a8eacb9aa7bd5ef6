//! A ZIP that is written as it is made, with names that any system can unpack.

use std::io::{self, BufWriter, Write};

use foldhash::HashSet;
use zip::write::{SimpleFileOptions, StreamWriter};
use zip::{CompressionMethod, ZipWriter};

use crate::support::wording::hyphenated;

pub const ZIP_MEDIA_TYPE: &str = "application/zip";
/// With its folder and its ending, it stays within the 255 bytes of most file systems.
const MAX_STEM_CHARS: usize = 50;
/// The sheets repeat themselves so much that higher levels gain little.
const COMPRESSION_LEVEL: i64 = 2;
const BUFFER_BYTES: usize = 64 << 10;

type Zip<'o> = ZipWriter<StreamWriter<&'o mut (dyn Write + Send)>>;

pub struct Archive<'o> {
    zip: Zip<'o>,
    /// In lower case, since some file systems know no other.
    stems: HashSet<String>,
}

/// The size that a file may come to.
#[derive(PartialEq)]
pub enum Size {
    Usual,
    /// Over 4 GiB, which older programs cannot unpack.
    Huge,
}

impl<'o> Archive<'o> {
    pub fn new(out: &'o mut (dyn Write + Send)) -> Self {
        Self {
            zip: ZipWriter::new_stream(out),
            stems: HashSet::default(),
        }
    }

    /// A name that no other file has had, of the letters and digits of `text` in any script.
    pub fn stem(&mut self, text: &str) -> String {
        let base: String = hyphenated(text).chars().take(MAX_STEM_CHARS).collect();
        // The prefix also keeps off names such as CON, which Windows reserves.
        let mut stem = format!("center-{base}");
        if self.stems.contains(&stem.to_lowercase()) {
            stem += &format!("~{}", self.stems.len());
        }
        self.stems.insert(stem.to_lowercase());
        stem
    }

    pub fn add(
        &mut self,
        name: &str,
        size: Size,
        write: impl FnOnce(&mut BufWriter<&mut Zip<'o>>) -> io::Result<()>,
    ) -> io::Result<()> {
        let options = SimpleFileOptions::default()
            .compression_method(CompressionMethod::Deflated)
            .compression_level(Some(COMPRESSION_LEVEL))
            .large_file(size == Size::Huge);
        self.zip.start_file(name, options)?;
        let mut out = BufWriter::with_capacity(BUFFER_BYTES, &mut self.zip);
        write(&mut out)?;
        out.flush()
    }

    pub fn finish(self) -> io::Result<()> {
        self.zip.finish()?;
        Ok(())
    }
}
