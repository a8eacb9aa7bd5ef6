//! Writing a command's output whole or not at all, in the format that its name asks for.

use std::fs::{File, Permissions};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::flags::is_standard_stream;
use super::trouble::Trouble;
use crate::formats::Format;

/// Formats that one might expect. A file of such a name must not silently get another.
const UNWRITTEN_EXTENSIONS: [&str; 4] = ["xls", "ods", "gz", "pdf"];
/// What any program asks for. The umask takes its part.
const NEW_FILE_MODE: u32 = 0o666;
const BUFFER_BYTES: usize = 256 << 10;

/// The one of `offered` that the flag or the file's extension asks for, if either does.
pub fn format_of(
    path: Option<&Path>,
    flag: Option<Format>,
    offered: &[Format],
) -> Result<Option<Format>, Trouble> {
    let extension = path.and_then(Path::extension).unwrap_or_default();
    let extension = extension.to_string_lossy().to_lowercase();
    if UNWRITTEN_EXTENSIONS.contains(&extension.as_str()) {
        return Err(not_offered(&extension, offered));
    }
    let named: Option<Format> = extension.parse().ok();
    let Some(format) = flag.or(named) else {
        return Ok(None);
    };
    if !offered.contains(&format) {
        return Err(not_offered(format.extension(), offered));
    }
    if named.is_some_and(|named| named != format) {
        return Err(Trouble::Usage(format!(
            "--format does not fit a file that ends in .{extension}. Leave it out."
        )));
    }
    let is_on_terminal = path.is_none_or(is_standard_stream) && io::stdout().is_terminal();
    if format == Format::Xlsx && is_on_terminal {
        return Err(Trouble::usage(
            "A workbook cannot be shown on a terminal. Give -o FILE.xlsx.",
        ));
    }
    Ok(Some(format))
}

/// For a list, which is CSV unless the file's extension asks for another.
pub fn list_format_of(path: Option<&Path>) -> Result<Format, Trouble> {
    let mut offered = Format::ALL.to_vec();
    offered.retain(|format| format.has_rolls());
    Ok(format_of(path, None, &offered)?.unwrap_or(Format::Csv))
}

fn not_offered(asked: &str, offered: &[Format]) -> Trouble {
    let ending = |format: &Format| format!(".{}", format.extension());
    let endings: Vec<String> = offered.iter().map(ending).collect();
    Trouble::Usage(format!(
        "This cannot be written as {asked}. Give the output a name that ends in {}.",
        endings.join(" or ")
    ))
}

/// Refuses an output that would replace one of `others`.
pub fn keep_apart(output: Option<&Path>, others: &[&Path]) -> Result<(), Trouble> {
    let Some(output) = output else {
        return Ok(());
    };
    if is_standard_stream(output) || is_other_than_a_file(output) {
        return Ok(());
    }
    let target = resolved(output);
    if others.iter().any(|other| resolved(other) == target) {
        return Err(Trouble::Usage(format!(
            "{} is given twice, and would be overwritten. Write to another file.",
            output.display()
        )));
    }
    Ok(())
}

/// With its links followed, where it exists.
fn resolved(path: &Path) -> Option<PathBuf> {
    let existing = path.canonicalize();
    existing.or_else(|_| std::path::absolute(path)).ok()
}

/// Whether it exists as a pipe, a device or a folder.
fn is_other_than_a_file(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| !found.is_file())
}

pub enum Output {
    Standard,
    /// A pipe or a device, which cannot be replaced.
    Direct(File),
    /// Takes the place of `target` once it is whole.
    Staged {
        file: NamedTempFile,
        target: PathBuf,
    },
}

impl Output {
    /// Opens the output before the work is done, so that a wrong path does not waste it.
    pub fn open(path: Option<&Path>) -> Result<Self, Trouble> {
        match path {
            Some(path) if !is_standard_stream(path) => {
                Self::at(path).map_err(|error| unwritable(path, &error))
            }
            Some(_) | None => Ok(Self::Standard),
        }
    }

    fn at(path: &Path) -> io::Result<Self> {
        // A folder is opened like a device, so that the system refuses it.
        if path.to_string_lossy().ends_with('/') || is_other_than_a_file(path) {
            return Ok(Self::Direct(File::options().write(true).open(path)?));
        }
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let permissions = match target.metadata() {
            Ok(replaced) => replaced.permissions(),
            Err(_) => Permissions::from_mode(NEW_FILE_MODE),
        };
        let file = tempfile::Builder::new()
            .prefix(".allot-")
            .permissions(permissions)
            .tempfile_in(target.parent().unwrap_or(path))?;
        Ok(Self::Staged { file, target })
    }

    pub fn write(
        self,
        write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
    ) -> Result<(), Trouble> {
        match self.try_write(write) {
            Ok(()) => Ok(()),
            // A reader such as `head` has all that it wanted.
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            Err(error) => Err(Trouble::System(format!(
                "The output could not be written: {error}."
            ))),
        }
    }

    fn try_write(
        self,
        write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
    ) -> io::Result<()> {
        let fill = |file: &File| {
            let mut out = BufWriter::with_capacity(BUFFER_BYTES, file);
            write(&mut out)?;
            out.flush()
        };
        match self {
            Self::Standard => {
                // Standard output's own buffer would look for line ends in every block.
                let unbuffered = io::stdout().as_fd().try_clone_to_owned()?;
                fill(&File::from(unbuffered))
            }
            Self::Direct(file) => fill(&file),
            Self::Staged { file, target } => {
                fill(file.as_file())?;
                file.persist(target)?;
                Ok(())
            }
        }
    }

    pub fn write_json(self, value: &impl serde::Serialize) -> Result<(), Trouble> {
        self.write(|out| {
            serde_json::to_writer_pretty(&mut *out, value)?;
            writeln!(out)
        })
    }
}

fn unwritable(path: &Path, error: &io::Error) -> Trouble {
    let cause = match error.kind() {
        io::ErrorKind::NotFound => "its folder does not exist".to_owned(),
        other => other.to_string(),
    };
    Trouble::Usage(format!("{} cannot be written: {cause}.", path.display()))
}
