//! Attendance sheets and door lists, as HTML for A4.

use std::io::{self, Write};

use maud::{Markup, html};

use super::document::{instructions, job_line, masthead, provisional_mark, write_document};
use crate::outcome::{Origin, Outcome, RollLine, Selection, room_in_words};
use crate::support::wording::counted;
use crate::zone::{Center, CenterIx, NameColumns, Room, RoomIx, StudentIx, Zone};

/// Seat, roll number, name and signature.
const ATTENDANCE_COLUMNS: usize = 4;
/// A door list has this many roll numbers side by side.
const DOOR_COLUMNS: usize = 3;
const DOOR_COLUMNS_WITH_ROOMS: usize = 2;

#[derive(Clone, Copy)]
pub enum PrintedSheetKind {
    Attendance,
    DoorList,
}

impl PrintedSheetKind {
    fn title(self) -> &'static str {
        match self {
            Self::Attendance => "Attendance sheet",
            Self::DoorList => "Door list",
        }
    }
}

/// Those who stand on one sheet. They sit in one center in one shift.
struct SheetGroup {
    center: CenterIx,
    /// `None` in a zone that has no shifts.
    shift: Option<u32>,
    /// Where the sheet is that of one room.
    room: Option<RoomIx>,
    /// By roll number.
    lines: Vec<RollLine>,
}

impl SheetGroup {
    fn has_seats(&self) -> bool {
        self.lines[0].sitting.is_some()
    }
}

pub struct Sheets<'a> {
    outcome: &'a Outcome,
    selection: Selection,
    origin: Option<&'a Origin>,
    names: &'a NameColumns,
}

impl<'a> Sheets<'a> {
    pub fn new(
        outcome: &'a Outcome,
        selection: Selection,
        names: &'a NameColumns,
        origin: Option<&'a Origin>,
    ) -> Self {
        Self {
            outcome,
            selection,
            origin,
            names,
        }
    }

    /// One document, in which each sheet starts a page.
    pub fn write<'s>(
        &self,
        kind: PrintedSheetKind,
        centers: impl Iterator<Item = (CenterIx, &'s [StudentIx])>,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let groups = centers.flat_map(|(center, students)| self.groups(kind, center, students));
        let sheets = groups.map(|group| match kind {
            PrintedSheetKind::Attendance => self.attendance(group),
            PrintedSheetKind::DoorList => self.door_list(&group),
        });
        write_document(kind.title(), sheets, out)
    }

    /// An attendance sheet goes into its room. A door list is for the whole center, and sends
    /// people to their rooms.
    fn groups(
        &self,
        kind: PrintedSheetKind,
        center: CenterIx,
        students: &[StudentIx],
    ) -> Vec<SheetGroup> {
        let mut lines = Vec::new();
        for &student in students {
            let sittings = self.outcome.allotment.sittings.of(student);
            if sittings.is_empty() {
                let sitting = None;
                lines.push(RollLine { student, sitting });
            }
            for &sitting in sittings.iter().filter(|it| self.selection.covers(it)) {
                let sitting = Some(sitting);
                lines.push(RollLine { student, sitting });
            }
        }
        let has_shifts = self.outcome.zone.exam.has_shifts();
        let goes_by_room =
            matches!(kind, PrintedSheetKind::Attendance) || self.selection.is_of_one_room();
        let shift = |line: &RollLine| Some(line.sitting?.shift).filter(|_| has_shifts);
        let room = |line: &RollLine| line.sitting?.room.filter(|_| goes_by_room);
        let sheet = |line: &RollLine| (shift(line), room(line));
        // The shorter first, so that 9 stands before 10.
        lines.sort_by_key(|line| (sheet(line), self.id(line).len(), self.id(line)));
        let group = |lines: &[RollLine]| SheetGroup {
            center,
            shift: shift(&lines[0]),
            room: room(&lines[0]),
            lines: lines.to_vec(),
        };
        let by_sheet = lines.chunk_by(|a, b| sheet(a) == sheet(b));
        let mut groups: Vec<SheetGroup> = by_sheet.map(group).collect();
        // Seat numbers run on from sheet to sheet.
        groups.sort_by_key(|group| (group.shift, group.lines[0].seat()));
        groups
    }

    fn id(&self, line: &RollLine) -> &'a str {
        self.outcome.zone.students.id(line.student)
    }

    /// By seat. With neither shifts nor rooms there are no seat numbers, and lines are counted.
    fn attendance(&self, mut group: SheetGroup) -> Markup {
        group.lines.sort_by_key(|line| line.seat());
        let zone = &self.outcome.zone;
        let exam = &zone.exam;
        let has_seats = group.has_seats();
        let has_papers = group.shift.is_some() && !exam.papers.is_empty();
        let has_schools = !zone.schools.is_empty();
        let width = ATTENDANCE_COLUMNS + usize::from(has_papers) + usize::from(has_schools);
        let school = |line: &RollLine| zone.school_id(zone.students.get(line.student).school);
        let paper = |line: &RollLine| exam.paper_id(line.sitting?.paper);
        html! {
            section {
                table {
                    colgroup {
                        col.number;
                        col.roll;
                        col;
                        @if has_schools { col.code; }
                        @if has_papers { col.code; }
                        col.signature;
                    }
                    thead {
                        (self.title(PrintedSheetKind::Attendance, &group, width))
                        tr {
                            th { @if has_seats { "Seat" } @else { "No." } }
                            th { "Roll number" }
                            th { "Name" }
                            @if has_schools { th { "School" } }
                            @if has_papers { th { "Paper" } }
                            th { "Signature" }
                        }
                    }
                    tbody {
                        @for (line, number) in group.lines.iter().zip(1..) {
                            tr {
                                @if has_seats {
                                    td { (number_of(line)) }
                                } @else {
                                    td { (number) }
                                }
                                td { (self.id(line)) }
                                td { bdi { (self.name(line)) } }
                                @if has_schools { td { (school(line).unwrap_or_default()) } }
                                @if has_papers { td { (paper(line).unwrap_or_default()) } }
                                td {}
                            }
                        }
                        // As a row, it has the headers above it even on a page of its own.
                        tr { td.title colspan=(width) {
                            p.closing {
                                span { "Present" }
                                span { "Absent" }
                                span { "Invigilator" }
                            }
                        } }
                        (instructions(&zone.notes.letterhead, width))
                    }
                }
            }
        }
    }

    /// It hangs in public, and so names nobody.
    fn door_list(&self, group: &SheetGroup) -> Markup {
        let has_seats = group.has_seats();
        let center = self.outcome.zone.center(group.center);
        let has_rooms = group.room.is_none() && !center.rooms.is_empty();
        let across = if has_rooms {
            DOOR_COLUMNS_WITH_ROOMS
        } else {
            DOOR_COLUMNS
        };
        let width = across * (1 + usize::from(has_rooms) + usize::from(has_seats));
        let room = |line: &RollLine| line.room(self.outcome).unwrap_or_default();
        html! {
            section {
                table.door.seats[has_seats && !has_rooms].rooms[has_rooms] {
                    colgroup {
                        @for _ in 0..across {
                            col;
                            @if has_rooms { col; }
                            @if has_seats { col.number; }
                        }
                    }
                    thead {
                        (self.title(PrintedSheetKind::DoorList, group, width))
                        tr {
                            @for _ in 0..across {
                                th { "Roll number" }
                                @if has_rooms { th { "Room" } }
                                @if has_seats { th { "Seat" } }
                            }
                        }
                    }
                    tbody {
                        @for lines in group.lines.chunks(across) {
                            tr {
                                @for line in lines {
                                    td { (self.id(line)) }
                                    @if has_rooms { td { bdi { (room(line)) } } }
                                    @if has_seats { td { (number_of(line)) } }
                                }
                            }
                        }
                        (instructions(&self.outcome.zone.notes.letterhead, width))
                    }
                }
            }
        }
    }

    fn title(&self, kind: PrintedSheetKind, group: &SheetGroup, width: usize) -> Markup {
        let zone = &self.outcome.zone;
        let center = zone.center(group.center);
        let shift = group.shift.map(|shift| &zone.exam.shifts[shift as usize]);
        html! {
            tr { td.title colspan=(width) {
                (provisional_mark(self.origin))
                (masthead(&zone.notes.letterhead, self.origin))
                h1 {
                    (kind.title()) ": " bdi { (center.id) }
                    @if let Some(name) = &center.name { ", " bdi { (name) } }
                    @if zone.cities.len() > 1 { ", " bdi { (zone.city(center.city).id) } }
                }
                @if let Some(room) = group.room {
                    (room_heading(zone, center, &center.rooms[room.at()]))
                }
                p {
                    @if let Some(shift) = shift {
                        "Shift " bdi { (shift.id) }
                        @if let Some(name) = &shift.name { ", " bdi { (name) } }
                        ". "
                    }
                    (counted(group.lines.len() as u64, "student"))
                    @if let Some(school) = zone.school_id(self.selection.school()) {
                        " of school " bdi { (school) } ". Other schools are left out"
                    }
                    "."
                }
                (job_line(self.origin))
            } }
        }
    }

    fn name(&self, line: &RollLine) -> String {
        let columns = &self.outcome.zone.notes.student_columns;
        self.names.name(columns, line.student)
    }
}

fn room_heading(zone: &Zone, center: &Center, room: &Room) -> Markup {
    let tags = if room.only_for.is_empty() {
        center.only_for
    } else {
        room.only_for
    };
    let tags: Vec<&str> = zone.exam.tag_ids(tags).collect();
    html! {
        h2 {
            bdi { (room_in_words(&room.id)) }
            @if !tags.is_empty() { ", only for " bdi { (tags.join(" or ")) } }
        }
    }
}

/// Empty in a board's own list that gave none.
fn number_of(line: &RollLine) -> String {
    line.seat().map(|seat| seat.to_string()).unwrap_or_default()
}
