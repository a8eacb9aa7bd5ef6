//! Whether the board could have chosen its seed.

use super::findings::{Findings, Status};
use crate::zone::Zone;

/// A zone that was read has the seed that its `seed_from` and `announced_hash` give.
pub fn check_seed(zone: &Zone, problem_hash: &str, is_revision: bool, findings: &mut Findings) {
    let options = &zone.options;
    let seed = options.seed;
    let (status, origin) = match &options.seed_from {
        Some(text) => (
            Status::Holds,
            format!("{seed} follows from {} and the announced hash", shown(text)),
        ),
        None => (
            Status::NotShown,
            format!("{seed} was the board's own choice"),
        ),
    };
    let (status, rest) = match &options.announced_hash {
        None => (status, ".".to_owned()),
        Some(hash) if hash == problem_hash => (status, ". This problem has that hash.".to_owned()),
        Some(hash) if is_revision => (
            Status::NotShown,
            format!(". This is a revision, so verify the first problem too: {hash}."),
        ),
        Some(hash) if zone.had_hash_before_added_seats(hash) => (
            Status::NotShown,
            format!(". The announced problem, {hash}, has since been given extra seats."),
        ),
        Some(hash) => (
            Status::Fails,
            format!(", but this is not the problem that was announced as {hash}."),
        ),
    };
    findings.add("Seed", status, origin + &rest);
}

/// Each character that cannot be seen, or looks like another, would give the board one more seed to
/// choose from. So all but ASCII is spelt out.
fn shown(public_number: &str) -> String {
    format!("\"{}\"", public_number.escape_default())
}
