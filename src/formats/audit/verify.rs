//! From an audit file to what holds of it.

use super::figures::check_figures;
use super::findings::{Findings, Status};
use super::givens::name_givens;
use super::kept::read_kept;
use super::manifest::{
    CERTIFICATE, KEPT, MANIFEST, Manifest, PROBLEM, RESULT, VERIFIER, VERIFIER_TEXT,
};
use super::read::{AuditFile, MAX_SMALL_BYTES, damaged, within};
use super::seed::check_seed;
use crate::draft::{Draft, Fault, Limits, Refusal, SEED_POINTER};
use crate::formats::json::{read_problem, read_stated_result};
use crate::outcome::Outcome;
use crate::rules::{
    Certified, LotteryVerdict, MAX_SITTINGS, Proposal, Summary, Unsound, Verdict, certify,
    check_lottery,
};
use crate::support::parallel;
use crate::support::wording::{clipped, printable, quoted};
use crate::zone::{Allotment, OnShortage, Zone};

const HASH_DIGITS: usize = 64;
const RULES: [&str; 6] = [
    "Each student has one center, or none where on_shortage allows that.",
    "The students of each center fit its seats.",
    "Each seat suits its student, and is in a city that they may get.",
    "Better-rated centers fill first.",
    "No city passes a student over for a lower class.",
    "Within a city, no lower class has a better center.",
];

/// What the result says of itself.
enum StatedEnd {
    Solved(Box<Summary>, Box<Proposal>),
    Failed { is_certified: bool },
}

/// What it proves, or why it is unsound. `None` if the file has none.
type CheckedCertificate = Option<Result<Certified, Unsound>>;

/// It is refused only if it cannot be read. Whatever is false in it is among the findings.
pub fn verify(zip: &[u8], limits: Limits) -> Result<Findings, Refusal> {
    let file = AuditFile::open(zip, limits.body_bytes)?;
    let manifest = file.manifest()?;
    let certificate = file.whole(CERTIFICATE)?;
    let second_verifier = file.whole(VERIFIER)?;
    let (zone, stated_end) = parallel::join(
        || read_zone(&file, limits),
        || read_stated_end(&file, &manifest, limits),
    );
    let mut findings = Findings::new();
    let intact = "Each has the SHA-256 that the manifest states.";
    findings.add_faults("Files", changed_files(&file, &manifest)?, intact);
    if second_verifier.is_some_and(|it| it != VERIFIER_TEXT) {
        let message = "Its verify.py is not that of this release. Read it before you run it.";
        findings.add("Second verifier", Status::NotShown, message);
    }
    let is_of_seed = |fault: &Fault| fault.pointer.ends_with(SEED_POINTER);
    let zone = match zone {
        Err(Refusal::Invalid(faults)) if faults.shown.iter().any(is_of_seed) => {
            let message = "The stated seed is not the one that seed_from gives.";
            findings.add("Seed", Status::Fails, message);
            return Ok(findings);
        }
        other => other?,
    };
    let mut verifier = Verifier {
        manifest,
        certificate,
        is_revision: file.has(KEPT),
        findings,
    };
    match stated_end? {
        StatedEnd::Solved(..) if sittings_of_everyone(&zone) > MAX_SITTINGS => {
            let message = format!("Its students write more than {MAX_SITTINGS} papers in all.");
            return Err(Refusal::TooLarge(message));
        }
        StatedEnd::Solved(summary, proposal) => verifier.result(zone, &summary, &proposal),
        StatedEnd::Failed { is_certified } => verifier.failure(&zone, is_certified),
    }
    Ok(verifier.findings)
}

/// As the solver had it.
fn read_zone(file: &AuditFile, limits: Limits) -> Result<Zone, Refusal> {
    let mut zone = file.parse(PROBLEM, |source| {
        let read = read_problem(source, Draft::new(limits, Vec::new()));
        Ok(read.map_err(|refusal| within(PROBLEM, refusal))?.zone)
    })?;
    if file.has(KEPT) {
        file.parse(KEPT, |source| read_kept(source, &mut zone, limits))?;
    }
    Ok(zone)
}

/// The checker fills in those that a result leaves out, so a short result can stand for all.
fn sittings_of_everyone(zone: &Zone) -> usize {
    if !zone.has_sittings() {
        return 0;
    }
    let students = zone.students.iter();
    students.map(|it| zone.profile(&it).papers.len()).sum()
}

fn read_stated_end(
    file: &AuditFile,
    manifest: &Manifest,
    limits: Limits,
) -> Result<StatedEnd, Refusal> {
    let stated = file.parse(RESULT, |source| {
        read_stated_result(source, limits).map_err(|refusal| within(RESULT, refusal))
    })?;
    let unreadable = |error| damaged(RESULT, error);
    match (stated.summary, stated.error, stated.proposal) {
        (Some(summary), None, Some(proposal)) if summary.len() <= MAX_SMALL_BYTES => {
            let summary = serde_json::from_str(&summary).map_err(unreadable)?;
            Ok(StatedEnd::Solved(summary, Box::new(proposal)))
        }
        (None, Some(error), None) if manifest.result_hash.is_none() => {
            let is_certified = error.is_certified;
            Ok(StatedEnd::Failed { is_certified })
        }
        _ => Err(damaged(RESULT, "it must be either a result or a failure")),
    }
}

fn changed_files(file: &AuditFile, manifest: &Manifest) -> Result<Vec<String>, Refusal> {
    let stated = &manifest.files;
    let mut faults = Vec::new();
    for name in file.names().filter(|&name| name != MANIFEST) {
        if stated.get(name) != file.sha256(name)? {
            faults.push(format!("{name} has been changed or added."));
        }
    }
    // No manifest can list itself.
    for name in stated.keys().filter(|it| !file.has(it) || *it == MANIFEST) {
        faults.push(format!("{} has been removed.", quoted(name)));
    }
    Ok(faults)
}

struct Verifier {
    manifest: Manifest,
    certificate: Option<Vec<u8>>,
    is_revision: bool,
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
        let proof = || verdict.valid.then(|| self.proof(zone, Some(allotment)));
        let ((problem_hash, result_hash), (proof, lottery)) = parallel::join(
            || (zone.signed_hash(), outcome.result_hash()),
            || (proof(), check_lottery(zone, allotment)),
        );
        let stated = self.manifest.problem_hash.clone();
        self.hash("Problem", &problem_hash, &stated);
        let stated = self.manifest.result_hash.clone().unwrap_or_default();
        self.hash("Result", &result_hash, &stated);
        let mut omitted = Vec::new();
        if verdict.summary.unallotted > 0 {
            let fault = |id| format!("Student {} has no row in the result.", quoted(id));
            omitted.extend(proposal.omits(zone).map(fault));
        }
        self.rules(zone, &verdict, omitted);
        name_givens(zone, self.is_revision, &mut self.findings);
        check_figures(&summary.score, &verdict.summary, &mut self.findings);
        self.lottery(&lottery);
        check_seed(zone, &problem_hash, self.is_revision, &mut self.findings);
        if let Some(proof) = proof {
            self.optimum(zone, Some(allotment), proof, summary.certified);
        } else {
            let message = "An allotment that breaks a rule is no optimum.";
            self.findings.add("Optimum", Status::Fails, message);
        }
    }

    fn failure(&mut self, zone: &Zone, is_certified: bool) {
        let (hash, stated) = (zone.signed_hash(), self.manifest.problem_hash.clone());
        self.hash("Problem", &hash, &stated);
        name_givens(zone, self.is_revision, &mut self.findings);
        check_seed(zone, &hash, self.is_revision, &mut self.findings);
        self.optimum(zone, None, self.proof(zone, None), Some(is_certified));
    }

    fn hash(&mut self, topic: &str, counted: &str, stated: &str) {
        let fault = (counted != stated).then(|| {
            let stated = printable(&clipped(stated, HASH_DIGITS));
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

    fn proof(&self, zone: &Zone, allotment: Option<&Allotment>) -> CheckedCertificate {
        let certificate = self.certificate.as_ref()?;
        Some(certify(zone, allotment, certificate))
    }

    /// `claim` is the result's `certified`, which earlier releases did not have.
    fn optimum(
        &mut self,
        zone: &Zone,
        allotment: Option<&Allotment>,
        proof: CheckedCertificate,
        claim: Option<bool>,
    ) {
        let topic = allotment.map_or("Failure", |_| "Optimum");
        let findings = &mut self.findings;
        let Some(checked) = proof else {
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
        let certified = match checked {
            Ok(certified) => certified,
            Err(unsound) => return findings.add(topic, Status::Fails, unsound.to_string()),
        };
        let words = certified.in_words();
        let must_seat_all = zone.options.on_shortage == OnShortage::Fail;
        if certified.is_least && allotment.is_none() && !must_seat_all {
            let message = "The certificate proves that someone must go without a seat in their \
                           lists, but on_shortage allows that.";
            findings.add(topic, Status::NotShown, message);
        } else if certified.is_least {
            findings.add(topic, Status::Holds, words);
        } else if claim == Some(true) {
            let message = format!("It is called certified, and is not. {words}");
            findings.add(topic, Status::Fails, message);
        } else {
            findings.add(topic, Status::NotShown, words);
        }
    }
}
