//! The last line of defence: no allotment of the solver's gets out unchecked.

use crate::formats::packed::unpack_allotment;
use crate::outcome::Outcome;
use crate::rules::{self, Certified, Summary, Unsound};
use crate::support::parallel;
use crate::support::wording::counted;
use crate::zone::{
    Allotment, Failure, FailureCode, MoveReason, OnShortage, Proof, Sitting, Sittings, StudentIx,
    Warning, WarningCode, Zone,
};

/// An allotment that has passed the checker.
pub struct Solved {
    pub outcome: Outcome,
    pub summary: Summary,
    pub warnings: Vec<Warning>,
    pub packed_allotment: Vec<u8>,
    /// As JSON, where there is one that has passed. It may prove only a bound.
    pub certificate: Option<Vec<u8>>,
}

/// Checks and scores the allotment, and holds `proof` and the certificate against that score.
pub fn verify(
    zone: Zone,
    packed_allotment: Vec<u8>,
    mut proof: Proof,
    mut certificate: Option<Vec<u8>>,
) -> Result<Solved, Failure> {
    let allotment =
        unpack_allotment(&packed_allotment).map_err(|error| withheld(&error.to_string()))?;
    if !has_centers_of(&allotment, &zone) || !has_sittings_of(&allotment, &zone) {
        return Err(withheld("it is not of this zone"));
    }
    // The checker lets a board's own list do without them.
    if allotment.sittings.all.iter().any(|it| it.seat == 0) {
        return Err(withheld("it lacks a seat number"));
    }
    let outcome = Outcome::new(zone, allotment);
    let (zone, allotment) = (&outcome.zone, &outcome.allotment);
    // The outcome keeps its tallies, which every form of the result needs.
    let check = || parallel::join(|| rules::check(zone, allotment), || outcome.tallies()).0;
    let certify = || (certificate.as_deref()).map(|it| rules::certify(zone, Some(allotment), it));
    let (verdict, finding) = parallel::join(check, certify);
    if let Some(violation) = verdict.violations.first() {
        return Err(withheld(&format!("it breaks rule {}", violation.rule)));
    }

    let mut warnings = Vec::new();
    if let Some(Err(unsound @ Unsound::Untrue(_))) = &finding {
        proof = Proof::default();
        warnings.push(Warning {
            code: WarningCode::ClaimDropped,
            message: dropped("The solver's bounds were dropped", unsound),
        });
    }
    let certified = finding.and_then(Result::ok).unwrap_or_else(|| {
        certificate = None;
        Certified::nothing(zone, allotment)
    });
    let Some(mut summary) = Summary::new(zone, verdict.summary, proof) else {
        return Err(withheld("its bound contradicts its score"));
    };
    summary.note_certificate(certified);
    warnings.extend(summary.warnings(zone));
    warnings.extend(announcement_broken(&outcome));
    Ok(Solved {
        outcome,
        summary,
        warnings,
        packed_allotment,
        certificate,
    })
}

/// Gives a failure its certificate, if that proves that not everyone can be seated.
pub fn verify_failure(zone: &Zone, mut failure: Failure, certificate: Option<Vec<u8>>) -> Failure {
    let says_so = match failure.code {
        FailureCode::NotEnoughSeats | FailureCode::PriorityConflict => true,
        FailureCode::TimeLimit if zone.options.on_shortage == OnShortage::Fail => false,
        FailureCode::TimeLimit
        | FailureCode::Infeasible
        | FailureCode::SolverCrashed
        | FailureCode::NotStored => return failure,
    };
    failure.certified = says_so.then_some(false);
    match (certificate.as_deref()).map(|bytes| rules::certify(zone, None, bytes)) {
        Some(Ok(certified)) if certified.is_least => {
            failure.certified = Some(true);
            failure.certificate = certificate;
        }
        Some(Err(unsound @ Unsound::Untrue(_))) if says_so => {
            let doubt = dropped("This is not proven", &unsound);
            failure.message = format!("{} {doubt}", failure.message);
        }
        Some(_) | None => {}
    }
    failure
}

fn dropped(outcome: &str, unsound: &Unsound) -> String {
    format!("{outcome}, because the solver's certificate fails. {unsound} Please report this.")
}

fn announcement_broken(outcome: &Outcome) -> Option<Warning> {
    outcome.allotment.released.first()?;
    let moves = outcome.moves()?;
    let moved = moves
        .iter()
        .filter(|it| it.reason == MoveReason::CityShrank);
    let students = counted(moved.count() as u64, "student");
    Some(Warning {
        code: WarningCode::AnnouncementBroken,
        message: format!(
            "{students} could not keep the city or the shifts that they were told. The moves list \
             them."
        ),
    })
}

fn has_centers_of(allotment: &Allotment, zone: &Zone) -> bool {
    let mut centers = allotment.centers().flatten();
    allotment.len() == zone.students.len() && centers.all(|center| center.at() < zone.centers.len())
}

/// Whether the sittings can be read without a panic. The checker judges the rest.
fn has_sittings_of(allotment: &Allotment, zone: &Zone) -> bool {
    let exam = &zone.exam;
    let Sittings { all, ends } = &allotment.sittings;
    if !zone.has_sittings() {
        return all.is_empty() && ends.is_empty();
    }
    if ends.len() != zone.students.len() {
        return false;
    }
    let mut start = 0;
    for (&end, center) in ends.iter().zip(allotment.centers()) {
        if end < start || (end > start && center.is_none()) {
            return false;
        }
        start = end;
    }
    let paper_count = exam.all_papers().count();
    let is_known = |sitting: &Sitting| {
        sitting.paper.at() < paper_count && (sitting.shift as usize) < exam.shift_count()
    };
    start == all.len() && all.iter().all(is_known) && has_rooms_of(allotment, zone)
}

fn has_rooms_of(allotment: &Allotment, zone: &Zone) -> bool {
    allotment.centers().zip(0..).all(|(center, student)| {
        let rooms = center.map_or(0, |center| zone.center(center).rooms.len());
        let mut sittings = allotment.sittings.of(StudentIx(student)).iter();
        sittings.all(|sitting| sitting.room.is_none_or(|room| room.at() < rooms))
    })
}

/// `reason` names no student, since it ends up in the job's error.
fn withheld(reason: &str) -> Failure {
    let message =
        format!("The solver's allotment was withheld, because {reason}. Please report this.");
    Failure::new(FailureCode::SolverCrashed, message)
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::formats::packed::pack_allotment;
    use crate::testing;
    use crate::zone::{CenterIx, PaperIx};

    /// Verifies an allotment of two students to the one center, after `spoil` has had it.
    fn failure_after(has_shifts: bool, spoil: fn(&mut Allotment)) -> Option<String> {
        let mut problem = json!({
            "centers": [{"id": "K1", "city": "Kochi", "capacity": 2}],
            "students": [
                {"id": "1", "class": 1, "preferences": ["Kochi"]},
                {"id": "2", "class": 1, "preferences": ["Kochi"]},
            ],
            "options": {"on_shortage": "leave_unallotted"},
        });
        if has_shifts {
            problem["shifts"] = json!([{"id": "FN"}, {"id": "AN"}]);
        }
        let mut allotment: Allotment = [Some(CenterIx(0)); 2].into_iter().collect();
        for shift in 0..2 {
            allotment.sittings.push(&[Sitting {
                paper: PaperIx(0),
                shift,
                seat: 1,
                room: None,
            }]);
        }
        spoil(&mut allotment);
        let packed = pack_allotment(&allotment).unwrap();
        let failure = verify(testing::zone(&problem), packed, Proof::default(), None).err()?;
        Some(failure.message)
    }

    /// Kochi has one seat for two students of class 1, so the least penalty is 1.
    fn verify_with(certificate: &str) -> Solved {
        let zone = testing::zone(&json!({
            "centers": [
                {"id": "K1", "city": "Kochi", "capacity": 1},
                {"id": "T1", "city": "Thrissur", "capacity": 1},
            ],
            "students": [
                {"id": "1", "class": 1, "preferences": ["Kochi", "Thrissur"]},
                {"id": "2", "class": 1, "preferences": ["Kochi", "Thrissur"]},
            ],
        }));
        let allotment = [0, 1].map(|at| Some(CenterIx(at))).into_iter().collect();
        let proof = Proof {
            optimal: true,
            objective_bound: 22.0,
            ..Proof::default()
        };
        let packed = pack_allotment(&allotment).unwrap();
        verify(zone, packed, proof, Some(certificate.into())).unwrap()
    }

    #[test]
    fn only_a_complete_certificate_that_fails_drops_the_claim() {
        let sound = r#"{"version": 1, "parts": [{
            "cities": ["Kochi"], "unallotted_weight": 0, "penalty": 1,
            "pools": [{"centers": ["K1"]}],
            "steps": [{"leaf": {"per_weight": 0, "per_penalty": 1, "prices": [1]}}]}]}"#;
        let outcome = |certificate: &str| {
            let solved = verify_with(certificate);
            let codes = solved.warnings.iter().map(|it| it.code);
            json!({
                "optimal": solved.summary.optimal,
                "certified": solved.summary.certified,
                "not_certified": solved.summary.not_certified,
                "is_kept": solved.certificate.is_some(),
                "warnings": codes.collect::<Vec<_>>(),
            })
        };
        let mut expected = json!({
            "optimal": true, "certified": true, "not_certified": ["centers"],
            "is_kept": true, "warnings": [],
        });
        assert_eq!(outcome(sound), expected);

        expected["certified"] = json!(false);
        expected["not_certified"] = json!(["penalty", "centers"]);
        assert_eq!(outcome(r#"{"version": 1, "parts": []}"#), expected);

        expected["is_kept"] = json!(false);
        assert_eq!(outcome(&sound[..40]), expected);

        expected["optimal"] = json!(false);
        expected["warnings"] = json!(["claim_dropped", "not_proven"]);
        assert_eq!(outcome(&sound.replace("[1]", "[2]")), expected);
    }

    #[test]
    fn a_sound_allotment_passes() {
        assert_eq!(failure_after(true, |_| {}), None);
    }

    #[test]
    fn sittings_of_another_zone_are_withheld() {
        let spoilers: [fn(&mut Allotment); 9] = [
            |it| it.sittings = Sittings::default(),
            |it| it.sittings.ends = vec![2],
            |it| it.sittings.ends = vec![1, 2, 2],
            |it| it.sittings.ends = vec![3, 2],
            |it| it.sittings.ends = vec![1, 3],
            |it| it.sittings.ends = vec![1, 1],
            |it| it.sittings.all[0].shift = 2,
            |it| it.sittings.all[0].paper = PaperIx(1),
            |it| {
                let sittings = it.sittings.clone();
                *it = Allotment::nobody(2);
                it.sittings = sittings;
            },
        ];
        for spoil in spoilers {
            let message = failure_after(true, spoil).unwrap();
            assert!(message.contains("not of this zone"), "{message}");
        }
        let message = failure_after(false, |_| {}).unwrap();
        assert!(message.contains("not of this zone"), "{message}");
    }

    #[test]
    fn a_sitting_with_no_seat_number_is_withheld() {
        let message = failure_after(true, |it| it.sittings.all[1].seat = 0).unwrap();
        assert!(message.contains("lacks a seat number"), "{message}");
    }

    #[test]
    fn two_students_on_one_seat_are_withheld() {
        let message = failure_after(true, |it| it.sittings.all[1].shift = 0).unwrap();
        assert!(message.contains("breaks rule 2"), "{message}");
    }
}
