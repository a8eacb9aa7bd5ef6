//! From an audit file to what holds of it.

use std::io::{Read, Seek};

use serde::Deserialize;
use serde_json::json;
use serde_json::value::RawValue;

use super::findings::{Findings, Status};
use super::kept::read_kept;
use super::manifest::{CERTIFICATE, KEPT, PROBLEM, RESULT};
use super::read::{MAX_SMALL_BYTES, Unpacked, damaged, within};
use crate::draft::{Draft, Limits, Refusal, SEED_POINTER};
use crate::formats::json::{read_problem, read_result};
use crate::outcome::Outcome;
use crate::rules::{LotteryVerdict, Proposal, Score, Summary, Verdict, certify, check_lottery};
use crate::support::hash::sha256_hex;
use crate::support::parallel;
use crate::support::wording::{counted, printable, quoted};
use crate::zone::{Allotment, Zone};

const RULES: [&str; 6] = [
    "Each student has one center, or none where on_shortage allows that.",
    "The students of each center fit its seats.",
    "Each seat suits its student, and is in a city that they may get.",
    "Better-rated centers fill first.",
    "No city passes a student over for a lower class.",
    "Within a city, no lower class has a better center.",
];

/// What the result says of itself.
enum Claim {
    Solved(Box<Summary>, Box<Proposal>),
    Failed { is_certified: bool },
}

/// It is refused only if it cannot be read. Whatever is false in it is among the findings.
pub fn verify(source: impl Read + Seek, limits: Limits) -> Result<Findings, Refusal> {
    let file = Unpacked::read(source, limits.body_bytes)?;
    let mut findings = Findings::new();
    let (zone, (claim, changed_files)) = parallel::join(
        || read_zone(&file, limits),
        || (read_claim(&file, limits), changed_files(&file)),
    );
    let intact = "Each has the SHA-256 that the manifest states.";
    findings.add_faults("Files", changed_files, intact);
    let zone = match zone {
        Err(Refusal::Invalid(faults)) if faults.shown[0].pointer.ends_with(SEED_POINTER) => {
            let message = "The stated seed is not the one that seed_from gives.";
            findings.add("Seed", Status::Fails, message);
            return Ok(findings);
        }
        other => other?,
    };
    let mut verifier = Verifier { file, findings };
    match claim? {
        Claim::Solved(summary, proposal) => verifier.result(zone, &summary, &proposal),
        Claim::Failed { is_certified } => verifier.failure(&zone, is_certified),
    }
    Ok(verifier.findings)
}

/// As the solver had it.
fn read_zone(file: &Unpacked, limits: Limits) -> Result<Zone, Refusal> {
    let read = read_problem(file.require(PROBLEM)?, Draft::new(limits, Vec::new()));
    let mut zone = read.map_err(|refusal| within(PROBLEM, refusal))?.zone;
    if let Some(kept) = file.get(KEPT) {
        read_kept(kept, &mut zone)?;
    }
    Ok(zone)
}

fn read_claim(file: &Unpacked, limits: Limits) -> Result<Claim, Refusal> {
    #[derive(Deserialize)]
    struct Head<'t> {
        #[serde(borrow)]
        summary: Option<&'t RawValue>,
        error: Option<Error>,
    }
    #[derive(Deserialize)]
    struct Error {
        certified: Option<bool>,
    }
    let bytes = file.require(RESULT)?;
    let unreadable = |error| damaged(RESULT, error);
    let head: Head = serde_json::from_slice(bytes).map_err(unreadable)?;
    match (head.summary, head.error) {
        (Some(summary), None) if summary.get().len() <= MAX_SMALL_BYTES => {
            let summary = serde_json::from_str(summary.get()).map_err(unreadable)?;
            let seats = read_result(bytes, limits).map_err(|refusal| within(RESULT, refusal))?;
            Ok(Claim::Solved(summary, Box::new(seats.proposal)))
        }
        (None, Some(Error { certified })) => Ok(Claim::Failed {
            is_certified: certified == Some(true),
        }),
        _ => Err(damaged(RESULT, "it must have a summary or an error")),
    }
}

fn changed_files(file: &Unpacked) -> Vec<String> {
    let stated = &file.manifest.files;
    let mut faults = Vec::new();
    for (&name, bytes) in &file.files {
        if stated.get(name) != Some(&sha256_hex(&[bytes])) {
            faults.push(format!("{name} has been changed or added."));
        }
    }
    for name in stated.keys().filter(|name| file.get(name).is_none()) {
        faults.push(format!("{} has been removed.", quoted(name)));
    }
    faults
}

struct Verifier {
    file: Unpacked,
    findings: Findings,
}

impl Verifier {
    fn result(&mut self, mut zone: Zone, summary: &Summary, proposal: &Proposal) {
        // The kept seats are marked already, so no row can claim to be one.
        let marks_kept_seats = false;
        let (allotment, verdict) = proposal.judge(&mut zone, marks_kept_seats);
        let outcome = Outcome::new(zone, allotment);
        let Outcome {
            zone, allotment, ..
        } = &outcome;
        let ((problem_hash, result_hash), lottery) = parallel::join(
            || (zone.signed_hash(), outcome.result_hash()),
            || check_lottery(zone, allotment),
        );
        let stated = self.file.manifest.problem_hash.clone();
        self.hash("Problem", &problem_hash, &stated);
        let stated = self.file.manifest.result_hash.clone().unwrap_or_default();
        self.hash("Result", &result_hash, &stated);
        let mut omitted = Vec::new();
        if proposal.len() != zone.students.len() {
            let fault = |id| format!("Student {} has no row in the result.", quoted(id));
            omitted.extend(proposal.omits(zone).map(fault));
        }
        self.rules(zone, &verdict, omitted);
        self.figures(&summary.score, &verdict.summary);
        self.lottery(&lottery);
        self.seed(zone, &problem_hash);
        if verdict.valid {
            self.optimum(zone, Some(allotment), summary.certified);
        } else {
            let message = "An allotment that breaks a rule is no optimum.";
            self.findings.add("Optimum", Status::Fails, message);
        }
    }

    fn failure(&mut self, zone: &Zone, is_certified: bool) {
        let (hash, stated) = (zone.signed_hash(), self.file.manifest.problem_hash.clone());
        self.hash("Problem", &hash, &stated);
        self.seed(zone, &hash);
        self.optimum(zone, None, Some(is_certified));
    }

    fn hash(&mut self, topic: &str, counted: &str, stated: &str) {
        let fault = (counted != stated).then(|| {
            let stated = printable(stated);
            format!("Its hash is {counted}, and the manifest states {stated}.")
        });
        let if_none = format!("Its hash is {counted}.");
        self.findings.add_faults(topic, fault, &if_none);
    }

    /// `omitted` are the first faults of rule 1.
    fn rules(&mut self, zone: &Zone, verdict: &Verdict, mut omitted: Vec<String>) {
        for (rule, mut words) in (1..).zip(RULES) {
            if zone.options.seats_by_distance() && matches!(rule, 4 | 6) {
                words = "It asks nothing where seats go by distance.";
            }
            let violations = verdict.violations.iter().filter(|it| it.rule == rule);
            let faults = omitted.drain(..);
            let faults = faults.chain(violations.map(|it| it.message.clone()));
            (self.findings).add_faults(&format!("Rule {rule}"), faults, words);
        }
        for (topic, count, noun) in [
            ("Pins", verdict.summary.pinned, "pinned student"),
            ("Kept seats", verdict.summary.kept, "kept student"),
        ] {
            if count > 0 {
                let students = counted(count, noun);
                let message = format!("Rules 3 to 6 and the lottery do not bind the {students}.");
                self.findings.add(topic, Status::NotShown, message);
            }
        }
        if zone.is_announced() {
            let students = counted(verdict.summary.announced, "student");
            let message = format!("The cities and shifts of {students} are taken as given.");
            (self.findings).add("Announced cities", Status::NotShown, message);
        }
    }

    fn lottery(&mut self, verdict: &LotteryVerdict) {
        let words = verdict.in_words();
        if verdict.drawn {
            let upsets = verdict.violations.iter().map(|it| it.message.clone());
            self.findings.add_faults("Lottery", upsets, &words);
        } else {
            self.findings.add("Lottery", Status::NotShown, words);
        }
    }

    fn figures(&mut self, stated: &Score, recounted: &Score) {
        let if_none = format!(
            "{} of {} seated, with a penalty of {}, in {}.",
            recounted.allotted,
            counted(recounted.students, "student"),
            recounted.preference_penalty,
            counted(recounted.centers_used, "center")
        );
        let (stated, recounted) = (json!(stated), json!(recounted));
        let mut faults = Vec::new();
        for (name, figure) in recounted.as_object().into_iter().flatten() {
            let stated = &stated[name];
            // Distances may differ in the last digit from one machine to another.
            if figure.is_number() && figure != stated {
                faults.push(format!(
                    "{name} is {figure}, and the summary says {stated}."
                ));
            }
        }
        self.findings.add_faults("Figures", faults, &if_none);
    }

    /// A zone that was read has the seed that its `seed_from` and `announced_hash` give.
    fn seed(&mut self, zone: &Zone, problem_hash: &str) {
        let options = &zone.options;
        let seed = options.seed;
        let origin = match &options.seed_from {
            Some(text) => format!("{seed} follows from \"{text}\" and the announced hash"),
            None => format!("{seed} was the board's own choice"),
        };
        let status = match options.seed_from {
            Some(_) => Status::Holds,
            None => Status::NotShown,
        };
        let (status, rest) = match &options.announced_hash {
            None => (status, ".".to_owned()),
            Some(hash) if hash == problem_hash => {
                (status, ". This problem has that hash.".to_owned())
            }
            Some(hash) if self.file.get(KEPT).is_some() => (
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
        self.findings.add("Seed", status, origin + &rest);
    }

    /// `claim` is the result's `certified`, which earlier releases did not have.
    fn optimum(&mut self, zone: &Zone, allotment: Option<&Allotment>, claim: Option<bool>) {
        let topic = allotment.map_or("Failure", |_| "Optimum");
        let findings = &mut self.findings;
        let Some(certificate) = self.file.get(CERTIFICATE) else {
            let (status, message) = match claim {
                Some(true) => (
                    Status::Fails,
                    "It is called certified, with no certificate.",
                ),
                Some(false) => (Status::NotShown, "The solver gave no certificate."),
                None => (
                    Status::NotShown,
                    "The job is of an earlier release, which made no certificate.",
                ),
            };
            return findings.add(topic, status, message);
        };
        let certified = match certify(zone, allotment, certificate) {
            Ok(certified) => certified,
            Err(unsound) => return findings.add(topic, Status::Fails, unsound.to_string()),
        };
        let words = certified.in_words();
        if certified.is_least {
            findings.add(topic, Status::Holds, words);
        } else if claim == Some(true) {
            let message = format!("It is called certified, and is not. {words}");
            findings.add(topic, Status::Fails, message);
        } else {
            findings.add(topic, Status::NotShown, words);
        }
    }
}
