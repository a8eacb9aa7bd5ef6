//! Reading the files that a command is given, and writing its output whole or not at all.

use std::fs::{File, Permissions};
use std::io::{self, BufWriter, Read, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::Trouble;
use crate::formats::Outcome;
use crate::formats::json::{read_problem, read_result};
use crate::rules::Verdict;
use crate::zone::{Draft, Limits, Overrides, Refusal, Value};

/// Reads a file, or standard input for `-`.
pub fn read<T>(path: &Path, read: impl FnOnce(&mut dyn Read) -> Result<T, Refusal>) -> Result<T, Trouble> {
    let unopened = |error: io::Error| Trouble::Usage(format!("{} cannot be read: {error}.", path.display()));
    let outcome = match path.to_str() {
        Some("-") => read(&mut io::stdin().lock()),
        _ if path.is_dir() => return Err(unopened(io::ErrorKind::IsADirectory.into())),
        _ => read(&mut File::open(path).map_err(unopened)?),
    };
    outcome.map_err(|refusal| Trouble::Refused(path.to_owned(), refusal))
}

/// Whose options win where a result and its problem both state one.
pub enum Trusting {
    /// To judge a result, which must not choose its own rules.
    Problem,
    /// To go on from a result as it was made.
    Result,
}

/// A problem with a result for it. `overrides` win over the options of both.
pub fn read_outcome(
    problem: &Path,
    result: &Path,
    limits: Limits,
    trusting: Trusting,
    mut overrides: Overrides,
) -> Result<(Outcome, Verdict), Trouble> {
    let file = read(result, |source| read_result(source, limits))?;
    if let Trusting::Result = trusting {
        overrides.splice(..0, file.options.clone());
    }
    let mut draft = Draft::new(limits, overrides);
    file.options.iter().for_each(|(name, text)| draft.option(name, &Value::Text(text.into())));
    let mut zone = read(problem, |source| read_problem(source, draft))?.zone;
    if file.revised_problem.as_ref().is_some_and(|fingerprint| *fingerprint != zone.fingerprint()) {
        let (problem, result) = (problem.display(), result.display());
        return Err(Trouble::Usage(format!(
            "{result} is a revision, and {problem} is not the problem as it was revised. Give the file that \
             allot revise wrote with --revised-problem."
        )));
    }
    let (allotment, verdict) = file.claims.judge(&mut zone, file.revised_problem.is_some());
    Ok((Outcome::new(zone, allotment), verdict))
}

/// Refuses an output that would replace one of `others`.
pub fn keep_apart(output: Option<&Path>, others: &[&Path]) -> Result<(), Trouble> {
    let resolved = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
    match output
        .filter(|output| output.to_str() != Some("-") && output.metadata().map_or(true, |found| found.is_file()))
    {
        Some(output) if others.iter().any(|other| resolved(other) == resolved(output)) => Err(Trouble::Usage(format!(
            "{} is given twice, and would be overwritten. Write to another file.",
            output.display()
        ))),
        _ => Ok(()),
    }
}

pub enum Output {
    Standard,
    /// A pipe or a device, which cannot be replaced.
    Direct(File),
    /// Takes the place of the path once it is whole.
    Staged(NamedTempFile, PathBuf),
}

impl Output {
    /// Opens the output before the work is done, so that a wrong path does not waste it.
    pub fn open(path: Option<&Path>) -> Result<Self, Trouble> {
        let Some(path) = path.filter(|path| path.to_str() != Some("-")) else { return Ok(Self::Standard) };
        let extension = path.extension().and_then(|extension| extension.to_str()).unwrap_or_default().to_lowercase();
        if ["csv", "tsv", "xlsx", "xls", "ods", "html", "gz"].contains(&extension.as_str()) {
            return Err(Trouble::Usage(format!(
                "allot writes JSON, not {extension}. Give the output a name that ends in .json."
            )));
        }
        let opened = if path.to_string_lossy().ends_with('/') || path.metadata().is_ok_and(|found| !found.is_file()) {
            File::options().write(true).open(path).map(Self::Direct)
        } else {
            let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
            let permissions = target.metadata().map_or(Permissions::from_mode(0o666), |found| found.permissions());
            let staged = tempfile::Builder::new()
                .prefix(".allot-")
                .permissions(permissions)
                .tempfile_in(target.parent().unwrap_or(path));
            staged.map(|staged| Self::Staged(staged, target))
        };
        opened.map_err(|error| Trouble::Usage(format!("{} cannot be written: {}.", path.display(), error.kind())))
    }

    pub fn write(self, write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>) -> Result<(), Trouble> {
        let fill = |file: &File| {
            let mut out = BufWriter::with_capacity(1 << 18, file);
            write(&mut out).and_then(|()| out.flush())
        };
        let written = match self {
            // Standard output's own buffer would look for line ends in every block.
            Self::Standard => io::stdout().as_fd().try_clone_to_owned().and_then(|out| fill(&out.into())),
            Self::Direct(file) => fill(&file),
            Self::Staged(staged, path) => fill(staged.as_file()).and_then(|()| Ok(staged.persist(path).map(drop)?)),
        };
        match written {
            // A reader such as `head` has all that it wanted.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(Trouble::System(format!("The output could not be written: {error}.")))
            }
            _ => Ok(()),
        }
    }

    pub fn write_json(self, value: &impl serde::Serialize) -> Result<(), Trouble> {
        self.write(|out| {
            serde_json::to_writer_pretty(&mut *out, value)?;
            writeln!(out)
        })
    }
}
