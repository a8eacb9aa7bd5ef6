//! `allot key new`.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, Subcommand, ValueEnum};

use super::output::Output;
use super::trouble::Trouble;
use crate::http::{Access, KeyEntry};
use crate::support::wording::quoted;

#[derive(Subcommand)]
pub enum KeyCommand {
    /// Make a key and print it, this once
    New(NewKeyFlags),
}

#[derive(Clone, Copy, ValueEnum)]
enum AccessFlag {
    /// Ask for one student of the job in force, as a portal does
    Lookup,
    /// Read every job
    Read,
    /// Post, revise, publish and erase too
    Write,
}

#[derive(Args)]
pub struct NewKeyFlags {
    /// Whose it is; logs show this
    name: String,
    /// The zones that it is for, with commas between; * for all
    #[arg(long, value_name = "Z", value_delimiter = ',', default_value = "*")]
    zones: Vec<String>,
    #[arg(long, value_name = "A", default_value = "write")]
    access: AccessFlag,
    /// Add its hash to this file; without one, its entry is printed on a second line
    #[arg(long, env = "ALLOT_KEYS_FILE", value_name = "F")]
    keys_file: Option<PathBuf>,
}

pub fn new_key(flags: NewKeyFlags) -> Result<(), Trouble> {
    let zones = flags.zones.iter().map(|zone| zone.trim().to_owned());
    let zones: Vec<String> = zones.collect();
    if flags.name.trim().is_empty() || zones.iter().any(String::is_empty) {
        return Err(Trouble::usage(
            "Give the key a name, and zones such as north,east or *.",
        ));
    }
    let access = match flags.access {
        AccessFlag::Lookup => Access::Lookup,
        AccessFlag::Read => Access::Read,
        AccessFlag::Write => Access::Write,
    };
    let (key, entry) = KeyEntry::generate(flags.name, zones, access).map_err(Trouble::system)?;
    if let Some(path) = flags.keys_file {
        add_to_file(entry, &path)?;
        return Output::Standard.write(|out| writeln!(out, "{key}"));
    }
    _ = writeln!(
        io::stderr(),
        "note: hand over the first line, and add the second to the list in --keys-file."
    );
    Output::Standard.write(|out| writeln!(out, "{key}\n{}", serde_json::to_string(&entry)?))
}

fn add_to_file(entry: KeyEntry, path: &Path) -> Result<(), Trouble> {
    let unusable =
        |error: io::Error| Trouble::Usage(format!("{} cannot be used: {error}.", path.display()));
    // The file is replaced whole, so it is its folder that two of these commands take turns on.
    let folder = File::open(folder_of(path)).map_err(unusable)?;
    folder.lock().map_err(unusable)?;
    let mut entries = match fs::read_to_string(path) {
        Ok(text) if text.trim().is_empty() => Vec::new(),
        Ok(text) => KeyEntry::parse(&text, path).map_err(Trouble::Usage)?,
        Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
        Err(error) => return Err(unusable(error)),
    };
    if entries.iter().any(|other| other.name == entry.name) {
        return Err(Trouble::Usage(format!(
            "{} has a key named {}. Give another name, or remove that entry.",
            path.display(),
            quoted(&entry.name)
        )));
    }
    entries.push(entry);
    Output::open(Some(path))?.write_json(&entries)
}

fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        Some(_) | None => Path::new("."),
    }
}
