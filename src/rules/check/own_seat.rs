//! Rule 1.

use super::naming::{at, center_name, in_shift, student_id, student_name};
use crate::rules::seated::Seated;
use crate::rules::verdict::{Violation, Violations};
use crate::support::wording::quoted;
use crate::zone::{CenterIx, OnShortage, PaperIx, Sitting, SmallSet, Zone};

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

/// In a zone that has sittings.
pub fn a_shift_for_each_paper(
    zone: &Zone,
    seated: &Seated,
    sittings: &[Sitting],
    found: &mut Violations,
) {
    let Some(center) = seated.center else {
        return;
    };
    let student = seated.student.index;
    let papers = &zone.profile(&seated.student).papers;
    let fault = timetable_fault(zone, papers, sittings)
        .or_else(|| lost_sitting(zone.kept_sittings.of(student), sittings));
    if let Some(fault) = fault {
        found.add(1, || Violation {
            message: format!(
                "Student {} {}.",
                student_name(zone, student),
                fault.in_words(zone, center)
            ),
            student: student_id(zone, student),
            ..at(zone, center)
        });
    }
}

/// What is wrong with a student's sittings.
enum BadSittings {
    NotTheirPaper(PaperIx),
    NoShift(PaperIx),
    WrittenTwice(PaperIx),
    NotHeldThen(Sitting),
    Clash(Sitting),
    NotKept(Sitting),
}

fn timetable_fault(zone: &Zone, papers: &[PaperIx], sittings: &[Sitting]) -> Option<BadSittings> {
    // By their places in `papers`.
    let mut written = SmallSet::EMPTY;
    let mut taken = SmallSet::EMPTY;
    for &sitting in sittings {
        let shift = sitting.shift as usize;
        let Ok(place) = papers.binary_search(&sitting.paper) else {
            return Some(BadSittings::NotTheirPaper(sitting.paper));
        };
        if written.contains(place) {
            return Some(BadSittings::WrittenTwice(sitting.paper));
        }
        if shift >= zone.exam.shift_count() || !zone.exam.shifts_of(sitting.paper).contains(shift) {
            return Some(BadSittings::NotHeldThen(sitting));
        }
        if taken.contains(shift) {
            return Some(BadSittings::Clash(sitting));
        }
        written = written.with(place);
        taken = taken.with(shift);
    }
    let unwritten = (0..papers.len()).find(|&place| !written.contains(place))?;
    Some(BadSittings::NoShift(papers[unwritten]))
}

/// A sitting that was kept without a number or a room may gain one.
fn lost_sitting(kept: &[Sitting], sittings: &[Sitting]) -> Option<BadSittings> {
    let stays = |kept: &Sitting| {
        let is_as_before = |now: &Sitting| {
            (now.paper, now.shift) == (kept.paper, kept.shift)
                && (kept.seat == 0 || now.seat == kept.seat)
                && (kept.room.is_none() || now.room == kept.room)
        };
        sittings.iter().any(is_as_before)
    };
    let lost = kept.iter().find(|kept| !stays(kept))?;
    Some(BadSittings::NotKept(*lost))
}

impl BadSittings {
    fn in_words(&self, zone: &Zone, center: CenterIx) -> String {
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
                let rooms = &zone.center(center).rooms;
                let room = it.room.and_then(|room| rooms.get(room.at()));
                let room = room.map(|room| format!(" in room {}", quoted(&room.id)));
                format!(
                    "does not keep seat {}{}{} for {}",
                    it.seat,
                    room.unwrap_or_default(),
                    when(it),
                    name(it.paper)
                )
            }
        }
    }
}
