//! Audit files of zones that mix every feature. `tests/audit` forges and damages such files, and
//! holds both verifiers against each other.

use serde_json::json;

use super::{Audit, Ending, verify};
use crate::draft::Limits;
use crate::outcome::Outcome;
use crate::rules::{Certified, Summary, certify, check};
use crate::solver;
use crate::testing::{Run, accepted_draw, mixed_problem_with_twins, mixed_revision, no_hurry};
use crate::zone::{Proof, Zone};

#[track_caller]
fn assert_verified(ending: Ending, certificate: Option<&[u8]>, seed: u64) {
    let mut bytes = Vec::new();
    let audit = Audit {
        ending,
        certificate,
    };
    audit.write(&mut bytes).unwrap();
    let found = verify(&bytes, Limits::DEFAULT);
    let found = found.unwrap_or_else(|refusal| panic!("seed {seed}: {refusal:?}"));
    assert!(found.valid, "seed {seed}: {found:#?}");
}

/// Whatever is certified of the zone itself must be certified of the file too, or that fails.
fn solve_and_verify(zone: Zone, seed: u64) -> Option<Outcome> {
    let mut run = Run::default();
    let ended = solver::solve(&zone, no_hurry(), &mut |event| run.hear(event));
    let certificate = run
        .certificates
        .last()
        .map(|it| serde_json::to_vec(it).unwrap());
    let certificate = certificate.as_deref();
    if let Err(mut failure) = ended {
        failure.certified = certificate.map(|it| certify(&zone, None, it).unwrap().is_least);
        assert_verified(Ending::Failed(&zone, &failure), certificate, seed);
        return None;
    }
    // A job may be stopped at any allotment, and its result is then unproven.
    let (best, earlier) = run.allotments.split_last()?;
    for allotment in earlier {
        verify_result(Outcome::new(zone.clone(), allotment.clone()), None, seed);
    }
    let outcome = Outcome::new(zone, best.clone());
    Some(verify_result(outcome, certificate, seed))
}

fn verify_result(outcome: Outcome, certificate: Option<&[u8]>, seed: u64) -> Outcome {
    let (zone, seats) = (&outcome.zone, &outcome.allotment);
    let mut summary = Summary::new(zone, check(zone, seats).summary, Proof::default()).unwrap();
    summary.note_certificate(match certificate {
        Some(certificate) => certify(zone, Some(seats), certificate).unwrap(),
        None => Certified::nothing(zone, seats),
    });
    assert_verified(Ending::Solved(&outcome, &summary), certificate, seed);
    outcome
}

#[test]
fn an_honest_audit_file_is_verified() {
    let mut revisions = 0;
    for seed in 0..120 {
        let mut problem = mixed_problem_with_twins(seed);
        if seed % 5 == 0 {
            problem["options"]["seed"] = json!(0);
            problem["options"]["seed_from"] = json!(format!("draw {seed}"));
        }
        let Some(first) = accepted_draw(&problem).and_then(|it| solve_and_verify(it, seed)) else {
            continue;
        };
        if let Some(revised) = mixed_revision(seed, &first.zone, &first.allotment) {
            assert_eq!(revised.options.seed, first.zone.options.seed);
            revisions += u32::from(solve_and_verify(revised, seed).is_some());
        }
    }
    assert!(revisions > 30, "{revisions}");
}
