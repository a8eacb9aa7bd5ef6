//! What can be printed, and which writer each has.

use std::io::{self, Write};
use std::iter;

use serde::{Deserialize, Serialize};
use strum::VariantArray;
use utoipa::ToSchema;

use super::archive::{Archive, Size};
use super::sheets::{SheetKind, Sheets};
use crate::formats::export::{ListFormat, write_cards};
use crate::outcome::{Moves, Origin, Outcome, Selection};
use crate::zone::{CenterIx, NameColumns, StudentIx};

/// A file of this size or more needs the larger form of a ZIP's headers.
const HUGE_BYTES: usize = u32::MAX as usize;

/// `all` is a ZIP with the other three, and in it a file for each center.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema, VariantArray)]
#[serde(rename_all = "kebab-case")]
pub enum Printout {
    Attendance,
    DoorList,
    AdmitCards,
    All,
}

/// Whose papers are wanted.
pub struct PrintJob<'a> {
    pub outcome: &'a Outcome,
    pub selection: Selection,
    pub names: NameColumns,
    pub origin: Option<&'a Origin>,
    /// With these, the admit cards are only the new and the corrected ones, and the sheets only
    /// those of the centers that have changed.
    pub reissue: Option<Moves<'a>>,
}

impl PrintJob<'_> {
    /// `format` is that of the admit cards, where they are asked for alone.
    pub fn write(
        &self,
        printout: Printout,
        format: ListFormat,
        out: &mut (impl Write + Send),
    ) -> io::Result<()> {
        match printout {
            Printout::Attendance => self.write_sheets(SheetKind::Attendance, out),
            Printout::DoorList => self.write_sheets(SheetKind::DoorList, out),
            Printout::AdmitCards => self.write_cards(format, out),
            Printout::All => self.write_archive(out),
        }
    }

    fn sheets(&self) -> Sheets<'_> {
        Sheets::new(self.outcome, self.selection, &self.names, self.origin)
    }

    fn by_center(&self) -> Vec<Vec<StudentIx>> {
        let mut by_center = self.selection.by_center(self.outcome);
        if let Some(moves) = &self.reissue {
            for (students, has_changed) in by_center.iter_mut().zip(moves.changed_centers()) {
                if !has_changed {
                    students.clear();
                }
            }
        }
        by_center
    }

    fn write_sheets(&self, kind: SheetKind, out: &mut impl Write) -> io::Result<()> {
        let by_center = self.by_center();
        self.sheets().write(kind, in_use(&by_center), out)
    }

    fn write_cards(&self, format: ListFormat, out: &mut (impl Write + Send)) -> io::Result<()> {
        let is_wanted = |student: &StudentIx| match &self.reissue {
            Some(moves) => moves.of(*student).is_some_and(|it| it.kind.needs_a_card()),
            None => true,
        };
        let students = self.selection.students(self.outcome, 0);
        let students = students.map(|student| student.index).filter(is_wanted);
        write_cards(self.outcome, students, self.origin, format, out)
    }

    fn write_archive(&self, out: &mut (impl Write + Send)) -> io::Result<()> {
        let mut archive = Archive::new(out);
        archive.add("admit-cards.csv", self.size_of_cards(), |out| {
            self.write_cards(ListFormat::CSV, out)
        })?;
        let sheets = self.sheets();
        for (center, students) in in_use(&self.by_center()) {
            let known = self.outcome.zone.center(center);
            let name = known.name.as_deref().unwrap_or_default();
            let stem = archive.stem(&format!("{} {name}", known.id));
            for (folder, kind) in [
                ("attendance", SheetKind::Attendance),
                ("door-lists", SheetKind::DoorList),
            ] {
                archive.add(&format!("{folder}/{stem}.html"), Size::Usual, |out| {
                    sheets.write(kind, iter::once((center, students)), out)
                })?;
            }
        }
        archive.finish()
    }

    /// Errs on the large side: every cell may be doubled by quoting.
    fn size_of_cards(&self) -> Size {
        const BYTES_PER_ROW: usize = 400;
        let zone = &self.outcome.zone;
        let per_center = zone.notes.center_columns.bytes() / zone.centers.len().max(1);
        let rows = zone.students.len() * (BYTES_PER_ROW + per_center);
        if 2 * (rows + zone.notes.student_columns.bytes()) < HUGE_BYTES {
            Size::Usual
        } else {
            Size::Huge
        }
    }
}

fn in_use(by_center: &[Vec<StudentIx>]) -> impl Iterator<Item = (CenterIx, &[StudentIx])> {
    let centers = (0..).map(CenterIx).zip(by_center.iter().map(Vec::as_slice));
    centers.filter(|(_, students)| !students.is_empty())
}
