//! Someone's allotment by school and center, dealt out to each school's students in their order.

use std::collections::VecDeque;

use foldhash::HashMap;

use super::proposed_sittings::WrittenSitting;
use super::verdict::{Violation, Violations};
use crate::support::wording::{counted, quoted};
use crate::zone::{PaperIx, StudentIx, Zone, canonical, loose_key};

/// As a file has it. The shift is empty where it gives none.
#[derive(Debug)]
pub struct WrittenBatch {
    pub school: String,
    pub center: String,
    pub shift: String,
    pub students: u64,
}

/// A student with the papers that no batch has seated yet.
struct PapersLeft {
    student: StudentIx,
    papers: Vec<PaperIx>,
}

/// Calls `seat` with a student's id, their center and their sitting, for each seat of each batch.
pub fn deal(
    batches: &[WrittenBatch],
    zone: &Zone,
    found: &mut Violations,
    mut seat: impl FnMut(&str, &str, WrittenSitting),
) {
    let mut unseated = students_by_school(zone);
    // A student writes all their papers in one center, so those who have begun there come first.
    let mut begun: HashMap<(&str, &str), VecDeque<PapersLeft>> = HashMap::default();
    for (batch, students) in merged(batches) {
        let Some(of_school) = unseated.get_mut(&*canonical(&batch.school)) else {
            found.add(1, || batch.violation("is not in the problem"));
            continue;
        };
        let here = begun.entry((&batch.school, &batch.center)).or_default();
        let mut going_on = Vec::new();
        for dealt in 0..students {
            let newcomer = || Some(PapersLeft::new(zone, of_school.pop_front()?));
            let Some(mut next) = here.pop_front().or_else(newcomer) else {
                let surplus = counted(students - dealt, "more student");
                let fault = format!("seats {surplus} in {} than it has", quoted(&batch.center));
                found.add(1, || batch.violation(&fault));
                break;
            };
            let paper = next.take_paper(zone, &batch.shift);
            let sitting = WrittenSitting {
                paper: paper.and_then(|it| zone.exam.paper_id(it)).unwrap_or(""),
                shift: &batch.shift,
                room: "",
                seat: "",
            };
            seat(zone.students.id(next.student), &batch.center, sitting);
            if paper.is_some() && !next.papers.is_empty() {
                going_on.push(next);
            }
        }
        here.extend(going_on);
    }
}

fn students_by_school(zone: &Zone) -> HashMap<String, VecDeque<StudentIx>> {
    let mut students = vec![VecDeque::new(); zone.schools.len()];
    for student in zone.students.iter() {
        if let Some(school) = student.school {
            students[school.at()].push_back(student.index);
        }
    }
    let ids = zone.schools.iter().map(|it| canonical(&it.id).into_owned());
    ids.zip(students).collect()
}

/// The first row of each school, center and shift, with the students of all such rows.
fn merged(batches: &[WrittenBatch]) -> Vec<(&WrittenBatch, u64)> {
    let mut merged = Vec::new();
    let mut places = HashMap::default();
    for batch in batches {
        let key = (&batch.school, &batch.center, &batch.shift);
        let place = *places.entry(key).or_insert(merged.len());
        if place == merged.len() {
            merged.push((batch, 0));
        }
        merged[place].1 = batch.students.saturating_add(merged[place].1);
    }
    merged
}

impl PapersLeft {
    fn new(zone: &Zone, student: StudentIx) -> Self {
        let papers = zone.profile(&zone.students.get(student)).papers.to_vec();
        Self { student, papers }
    }

    /// One that is held in the shift, if any is. `None` where the batch is of no known shift.
    fn take_paper(&mut self, zone: &Zone, shift: &str) -> Option<PaperIx> {
        let is_named = |id: &str| id == shift || loose_key(id) == loose_key(shift);
        let shift = zone.exam.shifts.iter().position(|it| is_named(&it.id))?;
        let is_held_then = |&paper: &PaperIx| zone.exam.shifts_of(paper).contains(shift);
        let place = self.papers.iter().position(is_held_then).unwrap_or(0);
        (!self.papers.is_empty()).then(|| self.papers.remove(place))
    }
}

impl WrittenBatch {
    fn violation(&self, fault: &str) -> Violation {
        Violation {
            message: format!("School {} {fault}.", quoted(&self.school)),
            center: Some(self.center.clone()),
            ..Violation::default()
        }
    }
}
