//! The files of an audit file, and the one that lists the others.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub const FORMAT: u32 = 1;

pub const MANIFEST: &str = "manifest.json";
pub const PROBLEM: &str = "problem.json";
/// Only a revision has it.
pub const KEPT: &str = "kept.json";
pub const RESULT: &str = "result.json";
pub const CERTIFICATE: &str = "certificate.json";
pub const VERIFIER: &str = "verify.py";
/// This release's [`VERIFIER`].
pub const VERIFIER_TEXT: &[u8] = include_bytes!("verify.py");
pub const MEMBERS: [&str; 6] = [MANIFEST, PROBLEM, KEPT, RESULT, CERTIFICATE, VERIFIER];

#[derive(Serialize, Deserialize)]
pub struct Manifest {
    pub format: u32,
    pub written_by: String,
    pub problem_hash: String,
    /// `None` for a failure.
    pub result_hash: Option<String>,
    /// The SHA-256 of each other file.
    pub files: BTreeMap<String, String>,
}
