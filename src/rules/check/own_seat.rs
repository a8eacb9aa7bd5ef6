//! Rules 1 and 3, which look at one student at a time.

use super::naming::{at, center_name, in_shift, student_id, student_name};
use crate::rules::seated::Seated;
use crate::rules::verdict::{Violation, Violations};
use crate::support::wording::{listed, quoted};
use crate::zone::{Allotment, OnShortage, PaperIx, Sitting, SmallSet, Zone};

/// Rule 1.
#[inline]
pub fn one_center_each(zone: &Zone, seated: &Seated, found: &mut Violations) {
    let student = seated.student.index;
    let fault = match (seated.student.hold.center(), seated.center) {
        (Some(held), center) if center != Some(held) => {
            let held = center_name(zone, held);
            format!("is pinned to {held} and does not sit there")
        }
        (None, None) if zone.options.on_shortage == OnShortage::Fail => "has no center".into(),
        _ => return,
    };
    found.add(1, || Violation {
        message: format!("Student {} {fault}.", student_name(zone, student)),
        student: student_id(zone, student),
        ..seated.center.map(|it| at(zone, it)).unwrap_or_default()
    });
}

/// Rule 1.
pub fn a_shift_for_each_paper(
    zone: &Zone,
    allotment: &Allotment,
    seated: &Seated,
    found: &mut Violations,
) {
    let Some(center) = seated.center else {
        return;
    };
    if !zone.exam.has_shifts() {
        return;
    }
    let student = seated.student.index;
    let papers = &zone.profile(&seated.student).papers;
    let sittings = allotment.sittings.of(student);
    let fault = timetable_fault(zone, papers, sittings)
        .or_else(|| lost_sitting(zone.kept_sittings.of(student), sittings));
    if let Some(fault) = fault {
        found.add(1, || Violation {
            message: format!(
                "Student {} {}.",
                student_name(zone, student),
                fault.in_words(zone)
            ),
            student: student_id(zone, student),
            ..at(zone, center)
        });
    }
}

/// What is wrong with a student's sittings.
enum Fault {
    NotTheirPaper(PaperIx),
    NoShift(PaperIx),
    WrittenTwice(PaperIx),
    NotHeldThen(Sitting),
    Clash(Sitting),
    NotKept(Sitting),
}

fn timetable_fault(zone: &Zone, papers: &[PaperIx], sittings: &[Sitting]) -> Option<Fault> {
    // By their places in `papers`.
    let mut written = SmallSet::EMPTY;
    let mut taken = SmallSet::EMPTY;
    for &sitting in sittings {
        let shift = sitting.shift as usize;
        let Ok(place) = papers.binary_search(&sitting.paper) else {
            return Some(Fault::NotTheirPaper(sitting.paper));
        };
        if written.contains(place) {
            return Some(Fault::WrittenTwice(sitting.paper));
        }
        if shift >= zone.exam.shift_count() || !zone.exam.shifts_of(sitting.paper).contains(shift) {
            return Some(Fault::NotHeldThen(sitting));
        }
        if taken.contains(shift) {
            return Some(Fault::Clash(sitting));
        }
        written = written.with(place);
        taken = taken.with(shift);
    }
    let unwritten = (0..papers.len()).find(|&place| !written.contains(place))?;
    Some(Fault::NoShift(papers[unwritten]))
}

/// A sitting that was kept without a number may gain one.
fn lost_sitting(kept: &[Sitting], sittings: &[Sitting]) -> Option<Fault> {
    let stays = |kept: &Sitting| {
        let is_as_before = |now: &Sitting| now == kept || Sitting { seat: 0, ..*now } == *kept;
        sittings.iter().any(is_as_before)
    };
    let lost = kept.iter().find(|kept| !stays(kept))?;
    Some(Fault::NotKept(*lost))
}

impl Fault {
    fn in_words(&self, zone: &Zone) -> String {
        let name = |paper| match zone.exam.paper_id(paper) {
            Some(id) => quoted(id),
            None => "the exam".to_owned(),
        };
        let when = |sitting: Sitting| in_shift(zone, sitting.shift as usize);
        match *self {
            Self::NotTheirPaper(paper) => {
                format!("writes {}, which is not one of their papers", name(paper))
            }
            Self::NoShift(paper) => format!("has no shift for {}", name(paper)),
            Self::WrittenTwice(paper) => format!("writes {} twice", name(paper)),
            Self::NotHeldThen(it) => {
                format!(
                    "writes {}{}, where it is not held",
                    name(it.paper),
                    when(it)
                )
            }
            Self::Clash(it) => format!("writes two papers{}", when(it)),
            Self::NotKept(it) => {
                format!(
                    "does not keep seat {}{} for {}",
                    it.seat,
                    when(it),
                    name(it.paper)
                )
            }
        }
    }
}

/// Rule 3.
#[inline]
pub fn listed_cities_only(zone: &Zone, seated: &Seated, found: &mut Violations) {
    let (Some(center), None) = (seated.center, seated.choice) else {
        return;
    };
    let student = seated.student;
    let city = zone.center(center).city;
    let fault = match zone.options.on_shortage {
        OnShortage::Fail | OnShortage::LeaveUnallotted => "they did not list",
        OnShortage::NearestCity => {
            let meters = zone.meters_from_best(student.choices, city);
            if meters.is_none_or(|meters| zone.options.reaches(meters)) {
                return;
            }
            "lies beyond max_distance_km"
        }
    };
    found.add(3, || Violation {
        message: format!(
            "Student {} sits in {}, which {fault}.",
            student_name(zone, student.index),
            quoted(&zone.city(city).id)
        ),
        student: student_id(zone, student.index),
        ..at(zone, center)
    });
}

/// Rule 3.
pub fn suiting_centers_only(zone: &Zone, seated: &Seated, found: &mut Violations) {
    let Some(center) = seated.center else {
        return;
    };
    let profile = zone.profile(&seated.student);
    let lacking = profile.needs.minus(zone.center(center).facilities);
    if lacking.is_empty() && !profile.barred_centers.contains(&center) {
        return;
    }
    found.add(3, || {
        let student = seated.student.index;
        let school = seated.student.school;
        let fault = if school.is_some() && school == zone.center(center).school {
            "is in their own school".to_owned()
        } else if profile.lent_bars.contains(&center) {
            "is barred to their school".to_owned()
        } else if lacking.is_empty() {
            "is barred to them".to_owned()
        } else {
            format!(
                "lacks their need for {}",
                listed(zone.exam.facility_ids(lacking))
            )
        };
        Violation {
            message: format!(
                "Student {} sits in {}, which {fault}.",
                student_name(zone, student),
                center_name(zone, center)
            ),
            student: student_id(zone, student),
            ..at(zone, center)
        }
    });
}
