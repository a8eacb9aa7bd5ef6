//! An allotment that someone else made, by names that may or may not exist.

use std::cell::OnceCell;

use super::check::{Provenance, check_after};
use super::proposed_batches::{WrittenBatch, deal};
use super::proposed_sittings::{ProposedSittings, WrittenSitting};
use super::verdict::{Verdict, Violation, Violations};
use crate::support::wording::quoted;
use crate::zone::{Allotment, CenterIx, Hold, NameIndex, Names, StudentIx, Zone, canonical};

/// With its student's id and its sitting.
const DEALT_ROW_BYTES: usize = 160;

/// The rows of someone's allotment, as they stand in its file.
#[derive(Debug, Default)]
pub struct Proposal {
    students: Names,
    /// Empty where the student is said to be unallotted.
    centers: Names,
    carried: Vec<Carried>,
    sittings: ProposedSittings,
    /// Where the file counts the students of each school, these stand for the rows.
    batches: Vec<WrittenBatch>,
}

struct ProposedSeat<'p> {
    student: &'p str,
    center: &'p str,
    carried: Carried,
}

/// What a row says that a revision carried over.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Carried {
    #[default]
    Nothing,
    City,
    Seat,
}

impl Proposal {
    pub fn len(&self) -> usize {
        self.carried.len()
    }

    pub fn push(&mut self, student: &str, center: Option<&str>, carried: Carried) {
        self.students.push(student);
        self.centers.push(center.unwrap_or_default());
        self.carried.push(carried);
    }

    pub fn sitting_count(&self) -> usize {
        self.sittings.len()
    }

    /// Adds a sitting to the row that was pushed last. It counts only in a zone with shifts or
    /// rooms.
    pub fn push_sitting(&mut self, sitting: WrittenSitting) {
        self.sittings.push(self.len() - 1, sitting);
    }

    /// Gives the row that was pushed last a room for all its papers. The seat counts only in a zone
    /// with rooms and no shifts.
    pub fn push_desk(&mut self, room: &str, seat: &str) {
        self.sittings.push_desk(self.len() - 1, room, seat);
    }

    pub fn batch_count(&self) -> usize {
        self.batches.len()
    }

    pub fn push_batch(&mut self, batch: WrittenBatch) {
        self.batches.push(batch);
    }

    fn seats(&self) -> impl Iterator<Item = ProposedSeat<'_>> {
        (0..self.len()).map(|row| ProposedSeat {
            student: self.students.get(row),
            center: self.centers.get(row),
            carried: self.carried[row],
        })
    }

    /// The allotment as far as its names are known, and its verdict.
    /// Only in a revision are seats kept, and these are then marked in `zone`.
    pub fn judge(&self, zone: &mut Zone, is_revision: bool) -> (Allotment, Verdict) {
        let mut found = Violations::default();
        if !self.is_by_counts(zone) {
            return self.judge_rows(zone, is_revision, found);
        }
        let mut dealt = Self::default();
        deal(
            &self.batches,
            zone,
            &mut found,
            |student, center, sitting| {
                dealt.push(student, Some(center), Carried::Nothing);
                dealt.push_sitting(sitting);
            },
        );
        dealt.judge_rows(zone, is_revision, found)
    }

    /// The memory that [`Self::judge`] takes to make a row of each seat that a batch counts.
    pub fn bytes_to_deal(&self, zone: &Zone) -> usize {
        if !self.is_by_counts(zone) {
            return 0;
        }
        let most_papers = zone.exam.shifts.len().max(1);
        let counted = self.batches.iter().map(|batch| batch.students as usize);
        let seats = counted.fold(0, usize::saturating_add);
        let texts = self
            .batches
            .iter()
            .map(|it| it.center.len() + it.shift.len());
        let row_bytes = DEALT_ROW_BYTES + texts.max().unwrap_or(0);
        seats.min(most_papers * zone.students.len()) * row_bytes
    }

    /// Whether its batches count, and not its rows.
    pub fn is_by_counts(&self, zone: &Zone) -> bool {
        let are_rows_meant = zone.schools.is_empty() && self.len() > 0;
        !self.batches.is_empty() && !are_rows_meant
    }

    /// The students who have no row.
    pub fn omits<'z>(&self, zone: &'z Zone) -> impl Iterator<Item = &'z str> {
        let named = NameIndex::new(&self.students);
        let ids = zone.students.ids().iter();
        ids.filter(move |id| named.find(&self.students, id).is_none())
    }

    fn judge_rows(
        &self,
        zone: &mut Zone,
        is_revision: bool,
        mut found: Violations,
    ) -> (Allotment, Verdict) {
        let index = OnceCell::new();
        let centers = zone.centers_by_id();
        let mut allotment = Allotment::nobody(zone.students.len());
        let mut is_named = vec![false; zone.students.len()];
        // The student of each row whose center counts.
        let mut seated = vec![None; self.len()];
        for (row, seat) in self.seats().enumerate() {
            let ids = zone.students.ids();
            // Most lists are in the problem's order, and need no index.
            let place = if row < ids.len() && ids.get(row) == seat.student {
                Some(row)
            } else {
                let index = index.get_or_init(|| NameIndex::new(ids));
                index.find(ids, seat.student)
            };
            let Some(place) = place else {
                found.add(1, || seat.violation("is not in the problem"));
                continue;
            };
            let student = StudentIx(place as u32);
            let center = centers.get(&*canonical(seat.center)).copied();
            if is_named[place] {
                // A list may have a row for each sitting.
                let goes_on = zone.exam.has_shifts() && self.sittings.has_any(row);
                match (allotment.center_of(student), center) {
                    (Some(first), Some(center)) if goes_on && first == center => {
                        seated[row] = Some(student);
                    }
                    (Some(first), Some(_)) if goes_on => {
                        found.add(1, || seat.second_center(&zone.center(first).id));
                    }
                    _ => found.add(1, || seat.violation("is named more than once")),
                }
                continue;
            }
            is_named[place] = true;
            let Some(center) = center else {
                if !seat.center.is_empty() {
                    found.add(1, || seat.unknown_center());
                }
                continue;
            };
            seated[row] = Some(student);
            allotment.assign(student, center);
            if is_revision && zone.students.get(student).is_free() {
                carry_over(zone, student, center, seat.carried);
            }
        }
        if zone.has_sittings() {
            allotment.sittings = self.sittings.resolve(zone, &allotment, &seated, &mut found);
        }
        zone.announce_shifts_of(&allotment);
        let source = if is_revision {
            Provenance::RevisedList
        } else {
            Provenance::List
        };
        let verdict = check_after(found, zone, &allotment, source);
        (allotment, verdict)
    }
}

fn carry_over(zone: &mut Zone, student: StudentIx, center: CenterIx, carried: Carried) {
    match carried {
        Carried::Nothing => {}
        Carried::Seat => zone.students.set_hold(student, Hold::Kept(center)),
        Carried::City => {
            let hold = Hold::Announced(zone.center(center).city);
            zone.students.set_hold(student, hold);
            zone.announcement.get_or_insert_default();
        }
    }
}

impl ProposedSeat<'_> {
    fn violation(&self, fault: &str) -> Violation {
        let mut violation = Violation {
            message: format!("Student {} {fault}.", quoted(self.student)),
            student: Some(self.student.to_owned()),
            ..Violation::default()
        };
        if !self.center.is_empty() {
            violation.center = Some(self.center.to_owned());
        }
        violation
    }

    fn second_center(&self, first: &str) -> Violation {
        self.violation(&format!(
            "sits in both {} and {}",
            quoted(first),
            quoted(self.center)
        ))
    }

    fn unknown_center(&self) -> Violation {
        let center = quoted(self.center);
        let fault = format!("sits in {center}, which is not a center of the problem");
        self.violation(&fault)
    }
}
