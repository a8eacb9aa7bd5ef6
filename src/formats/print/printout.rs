//! What can be printed, and which writer each has.

use std::io::{self, Write};
use std::iter;

use serde::{Deserialize, Serialize};
use strum::VariantArray;
use utoipa::ToSchema;

use super::archive::{Archive, Size};
use super::cards::{Card, CardKind};
use super::document::write_document;
use super::sheets::{PrintedSheetKind, Sheets};
use crate::formats::Format;
use crate::formats::export::{ListFormat, write_cards};
use crate::outcome::{Moves, Origin, Outcome, Selection};
use crate::zone::{CenterIx, NameColumns, Student, StudentIx};

/// A file of this size or more needs the larger form of a ZIP's headers.
const HUGE_BYTES: u64 = u32::MAX as u64;

/// `all` is a ZIP with the rows of the admit cards, and both sheets for each center.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema, VariantArray)]
#[serde(rename_all = "kebab-case")]
pub enum Printout {
    Attendance,
    DoorList,
    AdmitCards,
    All,
    CitySlips,
}

impl Printout {
    /// Whether it has a paper for each student, and so can be had for one.
    pub fn is_personal(self) -> bool {
        matches!(self, Self::AdmitCards | Self::CitySlips)
    }
}

/// Why one student gets no paper.
pub enum NoCard {
    NotSelected,
    NoSeat,
}

impl NoCard {
    pub fn message(&self) -> &'static str {
        match self {
            Self::NotSelected => {
                "There is no such student among those selected. Give the id as it was posted."
            }
            Self::NoSeat => "The student has no seat, and so gets no paper. A lookup says why.",
        }
    }
}

/// The student whose paper is asked for alone.
pub fn card_holder(outcome: &Outcome, selection: Selection, id: &str) -> Result<StudentIx, NoCard> {
    match outcome.find_student(id) {
        Some(student) if !selection.holds(outcome, &student) => Err(NoCard::NotSelected),
        Some(student) if !outcome.has_seat(&student) => Err(NoCard::NoSeat),
        Some(student) => Ok(student.index),
        None => Err(NoCard::NotSelected),
    }
}

/// Whose papers are wanted.
pub struct PrintJob<'a> {
    pub outcome: &'a Outcome,
    pub selection: Selection,
    /// Narrows a printout that [`Printout::is_personal`] to one of the selection.
    pub student: Option<StudentIx>,
    pub names: NameColumns,
    pub origin: Option<&'a Origin>,
    /// With these, the cards and slips are only the new and the corrected ones, and the sheets
    /// only those of the centers that have changed.
    pub reissue: Option<Moves<'a>>,
}

impl PrintJob<'_> {
    /// `None` where all papers are to be printed. No admit card is out while only cities are.
    fn moves_since(&self, kind: CardKind) -> Option<&Moves<'_>> {
        match kind {
            CardKind::AdmitCard if self.outcome.zone.is_announced() => None,
            CardKind::AdmitCard | CardKind::CitySlip => self.reissue.as_ref(),
        }
    }

    /// `format` is that of the admit cards, where they are asked for alone.
    pub fn write(
        &self,
        printout: Printout,
        format: Format,
        out: &mut (impl Write + Send),
    ) -> io::Result<()> {
        match printout {
            Printout::Attendance => self.write_sheets(PrintedSheetKind::Attendance, out),
            Printout::DoorList => self.write_sheets(PrintedSheetKind::DoorList, out),
            Printout::CitySlips => self.write_pages(CardKind::CitySlip, out),
            Printout::AdmitCards => match format.of_lists() {
                Some(format) => self.write_rows(format, out),
                None => self.write_pages(CardKind::AdmitCard, out),
            },
            Printout::All => self.write_archive(out),
        }
    }

    fn sheets(&self) -> Sheets<'_> {
        Sheets::new(self.outcome, self.selection, &self.names, self.origin)
    }

    fn by_center(&self) -> Vec<Vec<StudentIx>> {
        let mut by_center = self.selection.by_center(self.outcome);
        if let Some(moves) = self.moves_since(CardKind::AdmitCard) {
            for (students, has_changed) in by_center.iter_mut().zip(moves.changed_centers()) {
                if !has_changed {
                    students.clear();
                }
            }
        }
        by_center
    }

    fn write_sheets(&self, kind: PrintedSheetKind, out: &mut impl Write) -> io::Result<()> {
        let by_center = self.by_center();
        self.sheets().write(kind, in_use(&by_center), out)
    }

    /// In the problem's order, which says nothing of their centers.
    fn students(&self, kind: CardKind) -> impl Iterator<Item = Student<'_>> {
        let is_wanted = move |student: &Student| match (self.moves_since(kind), kind) {
            (None, _) => true,
            (Some(moves), CardKind::CitySlip) => moves.changes_slip(student.index),
            (Some(moves), CardKind::AdmitCard) => {
                let one = moves.of(student.index);
                one.is_some_and(|it| it.kind.needs_a_card())
            }
        };
        let (first, count) = match self.student {
            Some(student) => (student.at(), 1),
            None => (0, usize::MAX),
        };
        let selected = self.selection.students(self.outcome, first);
        selected.take(count).filter(is_wanted)
    }

    fn write_pages(&self, kind: CardKind, out: &mut impl Write) -> io::Result<()> {
        let letterhead = &self.outcome.zone.notes.letterhead;
        let pages = self.students(kind).filter_map(|student| {
            let card = Card::new(self.outcome, student, &self.names)?;
            Some(card.page(kind, letterhead, self.origin))
        });
        write_document(kind.title(), pages, out)
    }

    fn write_rows(&self, format: ListFormat, out: &mut (impl Write + Send)) -> io::Result<()> {
        let students = self.students(CardKind::AdmitCard).map(|it| it.index);
        write_cards(self.outcome, students, self.origin, format, out)
    }

    fn write_archive(&self, out: &mut (impl Write + Send)) -> io::Result<()> {
        let mut archive = Archive::new(out);
        archive.add("admit-cards.csv", self.size_of_rows()?, |out| {
            self.write_rows(ListFormat::CSV, out)
        })?;
        let sheets = self.sheets();
        for (center, students) in in_use(&self.by_center()) {
            let known = self.outcome.zone.center(center);
            let name = known.name.as_deref().unwrap_or_default();
            let stem = archive.stem(&format!("{} {name}", known.id));
            for (folder, kind) in [
                ("attendance", PrintedSheetKind::Attendance),
                ("door-lists", PrintedSheetKind::DoorList),
            ] {
                archive.add(&format!("{folder}/{stem}.html"), Size::Usual, |out| {
                    sheets.write(kind, iter::once((center, students)), out)
                })?;
            }
        }
        archive.finish()
    }

    /// It is counted, since Java cannot read a small file that is marked as huge.
    fn size_of_rows(&self) -> io::Result<Size> {
        let mut bytes = ByteCount(0);
        self.write_rows(ListFormat::CSV, &mut bytes)?;
        if bytes.0 < HUGE_BYTES {
            Ok(Size::Usual)
        } else {
            Ok(Size::Huge)
        }
    }
}

struct ByteCount(u64);

impl Write for ByteCount {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 += bytes.len() as u64;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn in_use(by_center: &[Vec<StudentIx>]) -> impl Iterator<Item = (CenterIx, &[StudentIx])> {
    let centers = (0..).map(CenterIx).zip(by_center.iter().map(Vec::as_slice));
    centers.filter(|(_, students)| !students.is_empty())
}
