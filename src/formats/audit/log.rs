//! The entries of a zone's log, and the chain of hashes through them.

use std::collections::BTreeMap;
use std::io::{self, Read};

use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use serde_json::{Value, json};
use utoipa::ToSchema;

use super::findings::{Findings, Status};
use super::read::damaged;
use crate::draft::Refusal;
use crate::formats::text::decoded;
use crate::outcome::Outcome;
use crate::support::hash::sha;
use crate::zone::Zone;

/// Room for about 100,000 entries.
const MAX_LOG_BYTES: u64 = 64 << 20;
const MAX_ENTRY_BYTES: usize = 16 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = LogAction)]
pub enum Action {
    Post,
    Revision,
    Publication,
    Withdrawal,
    Erasure,
}

/// A job's seed and hashes. One that is older than the log has none until it is published.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
pub struct Particulars {
    /// As text, since many readers of JSON would round a long one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed_from: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub problem_hash: Option<String>,
    /// Once the job has succeeded.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub result_hash: Option<String>,
}

impl Particulars {
    pub fn of_zone(zone: &Zone) -> Self {
        Self {
            seed: Some(zone.options.seed.to_string()),
            seed_from: zone.options.seed_from.clone(),
            problem_hash: Some(zone.signed_hash()),
            result_hash: None,
        }
    }

    pub fn of_outcome(outcome: &Outcome) -> Self {
        Self {
            result_hash: Some(outcome.result_hash()),
            ..Self::of_zone(&outcome.zone)
        }
    }
}

/// One link of a zone's log.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct LogEntry {
    pub zone: String,
    /// From 1.
    pub number: i64,
    #[schema(value_type = String, format = DateTime)]
    pub time: Timestamp,
    pub action: Action,
    pub job: String,
    /// The name of the request's key. `null` without keys, and where a job has expired.
    #[schema(required)]
    pub key: Option<String>,
    #[serde(flatten)]
    pub particulars: Particulars,
    /// The `hash` of the entry before; `null` in the first.
    #[schema(required)]
    pub previous: Option<String>,
    /// The SHA-256 of all the other fields, as JSON with sorted keys and no spaces.
    pub hash: String,
}

impl LogEntry {
    /// Gives it the hash of its other fields.
    pub fn sealed(self) -> Self {
        let hash = hash_of(&json!(self));
        Self { hash, ..self }
    }
}

/// Fields that a later release adds count too.
fn hash_of(entry: &Value) -> String {
    let fields = entry.as_object().into_iter().flatten();
    let fields: BTreeMap<_, _> = fields.filter(|(name, _)| *name != "hash").collect();
    hex::encode(sha(&fields))
}

#[derive(Deserialize)]
struct SavedPage<'t> {
    /// It may be `null`, but other lists of the API lack it.
    #[serde(deserialize_with = "Option::deserialize")]
    last_hash: Option<String>,
    #[serde(borrow)]
    items: Vec<&'t RawValue>,
}

/// All that the chain asks of an entry.
#[derive(Deserialize, PartialEq)]
struct ChainedEntry {
    number: u32,
    previous: Option<String>,
    hash: String,
    #[serde(skip)]
    is_intact: bool,
}

/// `source` has the pages of a log, one after another. `kept_hash` is that of any of its entries,
/// from somewhere that the board cannot change.
pub fn verify_log(source: impl Read, kept_hash: Option<&str>) -> Result<Findings, Refusal> {
    let (links, last_hash) = read_log(source)?;
    let mut findings = Findings::new();
    let edited = links.iter().filter(|link| !link.is_intact);
    let edited = edited.map(|link| format!("Entry {} has been edited.", link.number));
    findings.add_faults("Entries", edited, "Each has the hash that it states.");

    let mut breaks = breaks(&links);
    if links.last().map(|link| &link.hash) != last_hash.as_ref() {
        breaks.push("The last entry is not the one that last_hash names.".into());
    }
    let whole = match links.last() {
        Some(last) => format!("It runs from entry 1 to {}: {}.", last.number, last.hash),
        None => "It is empty.".to_owned(),
    };
    findings.add_faults("Chain", breaks, &whole);

    let is_sound = findings.valid;
    let (status, message) = against_kept_hash(&links, is_sound, kept_hash);
    findings.add("Kept hash", status, message);
    Ok(findings)
}

/// A kept hash fixes its own entry and, in a chain that `is_sound`, those before it.
fn against_kept_hash(
    links: &[ChainedEntry],
    is_sound: bool,
    kept_hash: Option<&str>,
) -> (Status, String) {
    let Some(hash) = kept_hash else {
        let message = "The whole chain could have been written anew, or cut short. To rule that \
                       out, give --last-hash a hash that was kept elsewhere.";
        return (Status::NotShown, message.to_owned());
    };
    let is_kept = |link: &&ChainedEntry| hash.eq_ignore_ascii_case(&link.hash);
    let Some(&ChainedEntry { number, .. }) = links.iter().find(is_kept) else {
        let message = format!("No entry has {hash}, so the log was written anew or cut short.");
        return (Status::Fails, message);
    };
    if !is_sound {
        let message = format!("Entry {number} states it, which proves nothing in a broken chain.");
        return (Status::NotShown, message);
    }
    let mut message = format!("It is that of entry {number}.");
    if links.last().is_some_and(|last| last.number > number) {
        message += " It does not fix the entries after that one.";
    }
    (Status::Holds, message)
}

/// The links by their numbers, and the `last_hash` of the first page.
fn read_log(source: impl Read) -> Result<(Vec<ChainedEntry>, Option<String>), Refusal> {
    let mut bytes = Vec::new();
    let read = decoded(source, MAX_LOG_BYTES).and_then(|mut it| it.read_to_end(&mut bytes));
    read.map_err(|error| match error.kind() {
        io::ErrorKind::FileTooLarge => Refusal::TooLarge(format!(
            "It is no ZIP, and a saved log has at most {MAX_LOG_BYTES} bytes. Give an audit file, \
             or the answer of GET /zones/{{zone}}/log."
        )),
        _ => damaged("It", error),
    })?;
    let neither = || {
        let message = "It is neither an audit file nor a saved log. Give the ZIP that --audit or \
                       GET /jobs/{id}/audit wrote, or the answer of GET /zones/{zone}/log, whole.";
        Refusal::Malformed(message.into())
    };
    let mut links = Vec::new();
    let mut last_hash = None;
    for page in serde_json::Deserializer::from_slice(&bytes).into_iter() {
        let page: SavedPage = page.map_err(|_| neither())?;
        last_hash.get_or_insert(page.last_hash);
        for entry in page.items {
            links.push(read_link(entry.get())?);
        }
    }
    links.sort_by_key(|link| link.number);
    // Pages may overlap.
    links.dedup();
    Ok((links, last_hash.ok_or_else(neither)?))
}

fn read_link(text: &str) -> Result<ChainedEntry, Refusal> {
    if text.len() > MAX_ENTRY_BYTES {
        return Err(damaged("An entry", "it is too long"));
    }
    let unreadable = |error| damaged("An entry", error);
    let entry: Value = serde_json::from_str(text).map_err(unreadable)?;
    let mut link = ChainedEntry::deserialize(&entry).map_err(unreadable)?;
    link.is_intact = hash_of(&entry) == link.hash;
    Ok(link)
}

fn breaks(links: &[ChainedEntry]) -> Vec<String> {
    let mut breaks = Vec::new();
    let mut before: Option<&ChainedEntry> = None;
    for link in links {
        let expected = before.map_or(1, |before| u64::from(before.number) + 1);
        let number = u64::from(link.number);
        if number == expected + 1 {
            breaks.push(format!("Entry {expected} is missing."));
        } else if number > expected {
            breaks.push(format!("Entries {expected} to {} are missing.", number - 1));
        } else if number < expected || link.previous.as_ref() != before.map(|it| &it.hash) {
            breaks.push(format!(
                "Entry {number} does not follow the one before it, so one of them has been edited."
            ));
        }
        before = Some(link);
    }
    breaks
}
