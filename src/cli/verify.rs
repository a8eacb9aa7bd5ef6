//! `allot verify`.

use std::io::Read;
use std::path::PathBuf;

use clap::Args;

use super::files::open;
use super::flags::{AnswerFormat, LimitFlags};
use super::output::Output;
use super::terminal;
use super::trouble::Trouble;
use crate::draft::Refusal;
use crate::formats::audit::{self, Findings, is_zip, verify_log};
use crate::support::hash::is_sha256_hex;

#[derive(Args)]
pub struct VerifyFlags {
    /// An audit file, or a zone's log as it was saved; - for standard input
    file: PathBuf,
    /// For a log: the hash of an entry, which was kept out of the board's reach
    #[arg(long, value_name = "HASH", value_parser = whole_hash)]
    last_hash: Option<String>,
    #[arg(long, value_name = "F", default_value = "text")]
    format: AnswerFormat,
    #[command(flatten)]
    limits: LimitFlags,
}

/// A hash that was cut or mistyped must not be taken for a forged log.
fn whole_hash(text: &str) -> Result<String, &'static str> {
    let hash = text.trim();
    if !is_sha256_hex(hash) {
        return Err("give all 64 hexadecimal digits of an entry's hash");
    }
    Ok(hash.to_owned())
}

pub fn verify(flags: &VerifyFlags) -> Result<(), Trouble> {
    let findings = findings(flags)?;
    match flags.format {
        AnswerFormat::Json => Output::Standard.write_json(&findings)?,
        AnswerFormat::Text => Output::Standard.write(|out| terminal::findings(&findings, out))?,
    }
    if findings.valid {
        Ok(())
    } else {
        Err(Trouble::BrokenRules)
    }
}

fn findings(flags: &VerifyFlags) -> Result<Findings, Trouble> {
    let (path, limits) = (flags.file.as_path(), flags.limits.limits());
    let mut source = open(path)?;
    let mut bytes = Vec::new();
    source.by_ref().take(2).read_to_end(&mut bytes)?;
    let found = if !is_zip(&bytes) {
        verify_log(bytes.chain(source), flags.last_hash.as_deref())
    } else if flags.last_hash.is_some() {
        let message = "--last-hash is for a saved log, and this is a ZIP. Leave it out.";
        return Err(Trouble::usage(message));
    } else {
        source.take(limits.body_bytes).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > limits.body_bytes {
            let message = "It is larger than --max-body-bytes. Raise that, if you expect as much.";
            Err(Refusal::TooLarge(message.into()))
        } else {
            audit::verify(&bytes, limits)
        }
    };
    found.map_err(Trouble::refused(path))
}
