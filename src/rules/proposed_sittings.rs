//! The sittings of someone's allotment, by names that may or may not exist.

use std::borrow::Cow;

use super::verdict::{Violation, Violations};
use crate::support::wording::quoted;
use crate::zone::{
    Allotment, CenterIx, NameIndex, Names, PaperIx, RoomIx, Sitting, Sittings, SmallSet, StudentIx,
    Zone, canonical, loose_key,
};

/// The most that one allotment's file may hold.
pub const MAX_SITTINGS: usize = 30_000_000;

/// As a file has it. What is left out is empty.
#[derive(Clone, Copy, Default)]
pub struct WrittenSitting<'t> {
    pub paper: &'t str,
    pub shift: &'t str,
    /// It is passed over in a center without rooms.
    pub room: &'t str,
    pub seat: &'t str,
}

/// A place in [`ProposedSittings::labels`].
#[derive(Clone, Copy, Debug)]
struct LabelIx(u32);

#[derive(Clone, Copy, Debug)]
struct ProposedSitting {
    row: u32,
    paper: Option<LabelIx>,
    shift: Option<LabelIx>,
    room: Option<LabelIx>,
    /// 0 if none is given, and the text if it is no number.
    seat: Result<u32, LabelIx>,
    /// Whether it stands for all the student's sittings.
    is_whole: bool,
}

#[derive(Debug)]
pub struct ProposedSittings {
    /// By rising row.
    all: Vec<ProposedSitting>,
    /// Each text once.
    labels: Names,
    index: NameIndex,
}

impl Default for ProposedSittings {
    fn default() -> Self {
        let labels = Names::default();
        Self {
            all: Vec::new(),
            index: NameIndex::new(&labels),
            labels,
        }
    }
}

impl ProposedSittings {
    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn push(&mut self, row: usize, written: WrittenSitting) {
        let texts = [written.paper, written.shift, written.seat];
        let is_whole = texts.iter().all(|text| text.is_empty());
        self.add(row, written, is_whole);
    }

    pub fn push_desk(&mut self, row: usize, room: &str, seat: &str) {
        let written = WrittenSitting {
            room,
            seat,
            ..WrittenSitting::default()
        };
        let is_whole = true;
        self.add(row, written, is_whole);
    }

    fn add(&mut self, row: usize, written: WrittenSitting, is_whole: bool) {
        let texts = [written.paper, written.shift, written.room, written.seat];
        if texts.iter().all(|text| text.is_empty()) {
            return;
        }
        let mut label = |text| LabelIx(self.index.intern(&mut self.labels, text) as u32);
        let sitting = ProposedSitting {
            row: row as u32,
            paper: (!written.paper.is_empty()).then(|| label(written.paper)),
            shift: (!written.shift.is_empty()).then(|| label(written.shift)),
            room: (!written.room.is_empty()).then(|| label(written.room)),
            seat: match written.seat {
                "" => Ok(0),
                text => seat_number(text).ok_or_else(|| label(text)),
            },
            is_whole,
        };
        self.all.push(sitting);
    }

    pub fn has_any(&self, row: usize) -> bool {
        self.all
            .binary_search_by_key(&row, |sitting| sitting.row as usize)
            .is_ok_and(|place| !self.all[place].is_whole)
    }

    /// As far as they can be made out. `seated` has the student of each row that counts.
    pub fn resolve(
        &self,
        zone: &Zone,
        allotment: &Allotment,
        seated: &[Option<StudentIx>],
        found: &mut Violations,
    ) -> Sittings {
        let meanings = Meanings::new(zone, &self.labels);
        let mut known = Vec::new();
        let mut filled_in = None;
        for proposed in &self.all {
            let Some(student) = seated[proposed.row as usize] else {
                continue;
            };
            let violation = |fault: String| Violation {
                message: format!("Student {} {fault}.", quoted(zone.students.id(student))),
                student: Some(zone.students.id(student).to_owned()),
                ..Violation::default()
            };
            let has_no_number = proposed.is_whole && zone.exam.has_shifts();
            if !has_no_number && let Err(label) = proposed.seat {
                found.add(2, || violation(meanings.in_words(Doubt::NoNumber(label))));
            }
            let room = meanings.room(allotment.center_of(student), proposed.room);
            let room = room.unwrap_or_else(|doubt| {
                found.add(2, || violation(meanings.in_words(doubt)));
                None
            });
            if has_no_number {
                let in_room = |sitting| (student, Sitting { room, ..sitting });
                // One paper that is written twice shows the fault, and all of them could fill the
                // memory.
                let is_repeated = filled_in.replace(student) == Some(student);
                let most = if is_repeated { 1 } else { usize::MAX };
                known.extend(implied_sittings(zone, student).take(most).map(in_room));
                continue;
            }
            match meanings.sitting(student, proposed) {
                Ok(sitting) => known.extend(sitting.map(|it| (student, Sitting { room, ..it }))),
                Err(doubt) => found.add(1, || violation(meanings.in_words(doubt))),
            }
        }
        known.sort_by_key(|&(student, sitting)| (student, sitting.shift));

        let mut known = known.into_iter().peekable();
        let mut sittings = Sittings::default();
        let mut own = Vec::new();
        for student in zone.students.iter() {
            own.clear();
            while let Some((_, sitting)) = known.next_if(|&(whose, _)| whose == student.index) {
                own.push(sitting);
            }
            if own.is_empty() && allotment.center_of(student.index).is_some() {
                own.extend(implied_sittings(zone, student.index));
                own.sort_by_key(|sitting| sitting.shift);
            }
            sittings.push(&own);
        }
        sittings
    }
}

/// A spreadsheet may write 17 as 17.0.
fn seat_number(text: &str) -> Option<u32> {
    let digits = text.strip_suffix(".0").unwrap_or(text);
    digits.parse().ok().filter(|&number| number > 0)
}

/// Those of a student of whose papers and shifts a list says nothing.
fn implied_sittings(zone: &Zone, student: StudentIx) -> impl Iterator<Item = Sitting> {
    let papers = zone.profile(&zone.students.get(student)).papers.iter();
    papers.filter_map(|&paper| in_its_only_shift(zone, paper, 0))
}

/// A list need not say the shift of a paper that is held in only one.
fn in_its_only_shift(zone: &Zone, paper: PaperIx, seat: u32) -> Option<Sitting> {
    let shift = only(zone.exam.shifts_of(paper).iter())? as u32;
    Some(Sitting {
        paper,
        shift,
        seat,
        room: None,
    })
}

fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    let first = items.next()?;
    items.next().is_none().then_some(first)
}

/// Why a sitting cannot be made out.
enum Doubt {
    UnknownPaper(LabelIx),
    UnknownShift(LabelIx),
    UnknownRoom(CenterIx, LabelIx),
    WhichPaper,
    NoNumber(LabelIx),
}

/// What each label is in a zone.
struct Meanings<'z> {
    zone: &'z Zone,
    labels: &'z Names,
    papers: Vec<Option<PaperIx>>,
    shifts: Vec<Option<usize>>,
    /// By their centers and their [`canonical`] ids.
    rooms: foldhash::HashMap<(CenterIx, Cow<'z, str>), RoomIx>,
}

impl<'z> Meanings<'z> {
    fn new(zone: &'z Zone, labels: &'z Names) -> Self {
        let exam = &zone.exam;
        let paper_keys = exam.papers.iter().map(|paper| loose_key(&paper.id));
        let papers: foldhash::HashMap<String, PaperIx> =
            paper_keys.zip(exam.all_papers()).collect();
        let shift_keys = exam.shifts.iter().map(|shift| loose_key(&shift.id));
        let shifts: foldhash::HashMap<String, usize> = shift_keys.zip(0..).collect();
        let mut meanings = Self {
            zone,
            labels,
            papers: Vec::new(),
            shifts: Vec::new(),
            rooms: Default::default(),
        };
        for (center, index) in zone.centers.iter().zip(0..) {
            for (room, place) in center.rooms.iter().zip(0..) {
                let key = (CenterIx(index), canonical(&room.id));
                meanings.rooms.insert(key, RoomIx(place));
            }
        }
        for key in labels.iter().map(loose_key) {
            meanings.papers.push(papers.get(&key).copied());
            meanings.shifts.push(shifts.get(&key).copied());
        }
        meanings
    }

    fn room(
        &self,
        center: Option<CenterIx>,
        label: Option<LabelIx>,
    ) -> Result<Option<RoomIx>, Doubt> {
        let (Some(center), Some(label)) = (center, label) else {
            return Ok(None);
        };
        if self.zone.center(center).rooms.is_empty() {
            return Ok(None);
        }
        let id = canonical(self.labels.get(label.0 as usize));
        match self.rooms.get(&(center, id)) {
            Some(&room) => Ok(Some(room)),
            None => Err(Doubt::UnknownRoom(center, label)),
        }
    }

    /// With no room. `None` if it gives no shift, which the checker reports.
    fn sitting(
        &self,
        student: StudentIx,
        proposed: &ProposedSitting,
    ) -> Result<Option<Sitting>, Doubt> {
        let shift = match proposed.shift {
            Some(label) if self.zone.exam.has_shifts() => {
                Some(self.shifts[label.0 as usize].ok_or(Doubt::UnknownShift(label))?)
            }
            Some(_) | None => None,
        };
        let paper = match proposed.paper {
            Some(label) if !self.zone.exam.papers.is_empty() => {
                self.papers[label.0 as usize].ok_or(Doubt::UnknownPaper(label))?
            }
            Some(_) | None => self
                .implied_paper(student, shift)
                .ok_or(Doubt::WhichPaper)?,
        };
        let seat = proposed.seat.unwrap_or(0);
        Ok(match shift {
            Some(shift) => Some(Sitting {
                paper,
                shift: shift as u32,
                seat,
                room: None,
            }),
            None => in_its_only_shift(self.zone, paper, seat),
        })
    }

    /// The student's only paper, or the only one of theirs that is held in the shift.
    fn implied_paper(&self, student: StudentIx, shift: Option<usize>) -> Option<PaperIx> {
        let zone = self.zone;
        let papers = || {
            zone.profile(&zone.students.get(student))
                .papers
                .iter()
                .copied()
        };
        let shifts: SmallSet = shift.into_iter().collect();
        let is_held_then = |&paper: &PaperIx| zone.exam.shifts_of(paper).meets(shifts);
        only(papers()).or_else(|| only(papers().filter(is_held_then)))
    }

    fn in_words(&self, doubt: Doubt) -> String {
        let text = |label: LabelIx| quoted(self.labels.get(label.0 as usize));
        match doubt {
            Doubt::UnknownPaper(label) => {
                format!(
                    "writes {}, which is not a paper of the problem",
                    text(label)
                )
            }
            Doubt::UnknownShift(label) => {
                format!(
                    "sits in {}, which is not a shift of the problem",
                    text(label)
                )
            }
            Doubt::UnknownRoom(center, label) => {
                let center = quoted(&self.zone.center(center).id);
                format!("sits in {}, which is not a room of {center}", text(label))
            }
            Doubt::WhichPaper => "has a sitting that does not say which paper it is for".into(),
            Doubt::NoNumber(label) => {
                format!(
                    "has the seat {}. Give a whole number from 1, or no seat",
                    text(label)
                )
            }
        }
    }
}
