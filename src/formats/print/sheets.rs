//! Attendance sheets and door lists, as HTML for A4.
//!
//! A browser shapes every script, which a PDF of our own would have to learn. Each sheet is one
//! table whose head holds the title, since a browser repeats that on every page.

use std::io::{self, Write};

use base64::Engine;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use sha2::{Digest, Sha256};

use crate::outcome::{Origin, Outcome, Selection};
use crate::support::wording::counted;
use crate::zone::{CenterIx, NameColumns, Sitting, StudentIx};

const STYLE: &str = include_str!("print.css");
/// Seat, roll number, name and signature.
const ATTENDANCE_COLUMNS: usize = 4;
/// A door list has this many roll numbers side by side.
const DOOR_COLUMNS: usize = 3;

/// What a Content-Security-Policy must allow of styles for these sheets.
pub fn style_source() -> String {
    let hash = base64::engine::general_purpose::STANDARD.encode(Sha256::digest(STYLE));
    format!("'sha256-{hash}'")
}

/// Their own style sheet, and nothing else.
pub fn policy() -> String {
    let style = style_source();
    format!("default-src 'none'; style-src {style}; base-uri 'none'; form-action 'none'")
}

#[derive(Clone, Copy)]
pub enum SheetKind {
    Attendance,
    DoorList,
}

impl SheetKind {
    fn title(self) -> &'static str {
        match self {
            Self::Attendance => "Attendance sheet",
            Self::DoorList => "Door list",
        }
    }
}

#[derive(Clone, Copy)]
struct Line {
    student: StudentIx,
    sitting: Option<Sitting>,
}

/// Those who sit in one center in one shift.
struct Room {
    center: CenterIx,
    /// `None` in a zone that has no shifts.
    shift: Option<u32>,
    /// By roll number.
    lines: Vec<Line>,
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

    /// One document, in which each center and shift starts a page.
    pub fn write<'s>(
        &self,
        kind: SheetKind,
        centers: impl Iterator<Item = (CenterIx, &'s [StudentIx])>,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let head = html! {
            meta charset="utf-8";
            meta http-equiv="Content-Security-Policy" content=(policy());
            title { (kind.title()) }
            style { (PreEscaped(STYLE)) }
        };
        write!(
            out,
            "{}<html lang=\"en\"><head>{}</head><body>",
            DOCTYPE.0, head.0
        )?;
        let mut is_empty = true;
        for (center, students) in centers {
            for room in self.rooms(center, students) {
                let sheet = match kind {
                    SheetKind::Attendance => self.attendance(room),
                    SheetKind::DoorList => self.door_list(&room),
                };
                out.write_all(sheet.0.as_bytes())?;
                is_empty = false;
            }
        }
        if is_empty {
            out.write_all(b"<p>Nobody sits here.</p>")?;
        }
        out.write_all(b"</body></html>\n")
    }

    fn rooms(&self, center: CenterIx, students: &[StudentIx]) -> Vec<Room> {
        let mut lines = Vec::new();
        for &student in students {
            let sittings = self.outcome.allotment.sittings.of(student);
            if sittings.is_empty() {
                let sitting = None;
                lines.push(Line { student, sitting });
            }
            for &sitting in sittings.iter().filter(|it| self.selection.covers(it)) {
                let sitting = Some(sitting);
                lines.push(Line { student, sitting });
            }
        }
        let shift = |line: &Line| line.sitting.map(|sitting| sitting.shift);
        // The shorter first, so that 9 stands before 10.
        lines.sort_by_key(|line| (shift(line), self.id(line).len(), self.id(line)));
        let room = |lines: &[Line]| Room {
            center,
            shift: shift(&lines[0]),
            lines: lines.to_vec(),
        };
        let by_shift = lines.chunk_by(|a, b| shift(a) == shift(b));
        by_shift.map(room).collect()
    }

    fn id(&self, line: &Line) -> &'a str {
        self.outcome.zone.students.id(line.student)
    }

    /// By seat. A zone with no shifts has no seat numbers, and its lines are only counted.
    fn attendance(&self, mut room: Room) -> Markup {
        room.lines.sort_by_key(seat);
        let zone = &self.outcome.zone;
        let exam = &zone.exam;
        let has_papers = room.shift.is_some() && !exam.papers.is_empty();
        let has_schools = !zone.schools.is_empty();
        let width = ATTENDANCE_COLUMNS + usize::from(has_papers) + usize::from(has_schools);
        let school = |line: &Line| zone.school_id(zone.students.get(line.student).school);
        let paper = |line: &Line| exam.paper_id(line.sitting?.paper);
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
                        (self.title(SheetKind::Attendance, &room, width))
                        tr {
                            th { @if room.shift.is_some() { "Seat" } @else { "No." } }
                            th { "Roll number" }
                            th { "Name" }
                            @if has_schools { th { "School" } }
                            @if has_papers { th { "Paper" } }
                            th { "Signature" }
                        }
                    }
                    tbody {
                        @for (line, number) in room.lines.iter().zip(1..) {
                            tr {
                                @match room.shift {
                                    Some(_) => td { (number_of(line)) },
                                    None => td { (number) },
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
                    }
                }
            }
        }
    }

    /// It hangs in public, and so names nobody.
    fn door_list(&self, room: &Room) -> Markup {
        let has_seats = room.shift.is_some();
        let width = DOOR_COLUMNS * (1 + usize::from(has_seats));
        html! {
            section {
                table.door.seats[has_seats] {
                    colgroup {
                        @for _ in 0..DOOR_COLUMNS {
                            col;
                            @if has_seats { col.number; }
                        }
                    }
                    thead {
                        (self.title(SheetKind::DoorList, room, width))
                        tr {
                            @for _ in 0..DOOR_COLUMNS {
                                th { "Roll number" }
                                @if has_seats { th { "Seat" } }
                            }
                        }
                    }
                    tbody {
                        @for lines in room.lines.chunks(DOOR_COLUMNS) {
                            tr {
                                @for line in lines {
                                    td { (self.id(line)) }
                                    @if has_seats { td { (number_of(line)) } }
                                }
                            }
                        }
                    }
                }
            }
        }
    }

    fn title(&self, kind: SheetKind, room: &Room, width: usize) -> Markup {
        let zone = &self.outcome.zone;
        let center = zone.center(room.center);
        let shift = room.shift.map(|shift| &zone.exam.shifts[shift as usize]);
        html! {
            tr { td.title colspan=(width) {
                @if let Some(caveat) = self.origin.and_then(Origin::caveat) {
                    p.caveat { "Do not use. " (caveat.message) }
                }
                h1 {
                    (kind.title()) ": " bdi { (center.id) }
                    @if let Some(name) = &center.name { ", " bdi { (name) } }
                    @if zone.cities.len() > 1 { ", " bdi { (zone.city(center.city).id) } }
                }
                p {
                    @if let Some(shift) = shift {
                        "Shift " bdi { (shift.id) }
                        @if let Some(name) = &shift.name { ", " bdi { (name) } }
                        ". "
                    }
                    (counted(room.lines.len() as u64, "student"))
                    @if let Some(school) = zone.school_id(self.selection.school()) {
                        " of school " bdi { (school) } ". Other schools are left out"
                    }
                    "."
                }
                @if let Some(origin) = self.origin {
                    p.job { "Zone " bdi { (origin.zone) } ", job " (origin.job) }
                }
            } }
        }
    }

    fn name(&self, line: &Line) -> String {
        let columns = &self.outcome.zone.notes.student_columns;
        self.names.name(columns, line.student)
    }
}

fn seat(line: &Line) -> Option<u32> {
    Some(line.sitting?.seat).filter(|&seat| seat > 0)
}

/// Empty in a board's own list that gave none.
fn number_of(line: &Line) -> String {
    seat(line).map(|seat| seat.to_string()).unwrap_or_default()
}
