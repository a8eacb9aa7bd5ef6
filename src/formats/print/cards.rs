//! The candidate's own papers, as HTML for A4: the city slip and the admit card.

use maud::{Markup, html};

use super::document::{instructions, job_line, masthead, provisional_mark};
use crate::outcome::{Origin, Outcome, SittingRow};
use crate::zone::{Letterhead, NameColumns, OwnColumns, Student, StudentIx};

#[derive(Clone, Copy)]
pub enum CardKind {
    CitySlip,
    AdmitCard,
}

impl CardKind {
    pub fn title(self) -> &'static str {
        match self {
            Self::CitySlip => "City slip",
            Self::AdmitCard => "Admit card",
        }
    }
}

/// What a city slip or an admit card says of one student.
pub struct Card<'a> {
    pub student: &'a str,
    pub name: String,
    /// Each kept cell that is filled and no part of the name, after its header.
    pub cells: Vec<(&'a str, &'a str)>,
    pub school: Option<&'a str>,
    pub city: &'a str,
    pub sittings: Vec<SittingRow<'a>>,
    pub center: Option<CenterLines<'a>>,
}

pub struct CenterLines<'a> {
    pub id: &'a str,
    pub name: Option<&'a str>,
    pub cells: Vec<(&'a str, &'a str)>,
}

impl<'a> Card<'a> {
    /// `None` for a student who has no seat.
    pub fn new(outcome: &'a Outcome, student: Student, names: &NameColumns) -> Option<Self> {
        let zone = &outcome.zone;
        let seat = outcome.allotment.center_of(student.index)?;
        let row = outcome.row_with_sittings(student)?;
        let (name, cells) = name_and_cells(&zone.notes.student_columns, student.index, names);
        Some(Self {
            student: row.student,
            name,
            cells,
            school: row.school,
            city: row.city,
            sittings: row.sittings.with_shift_names(),
            center: Some(CenterLines {
                id: row.center,
                name: zone.center(seat).name.as_deref(),
                cells: zone.notes.center_columns.of(seat.at()).filled().collect(),
            }),
        })
    }

    pub fn page(
        mut self,
        kind: CardKind,
        letterhead: &Letterhead,
        origin: Option<&Origin>,
    ) -> Markup {
        let is_slip = matches!(kind, CardKind::CitySlip);
        if is_slip {
            self.forget_center();
        }
        html! {
            section.card {
                table {
                    thead { tr { td.title {
                        @if !is_slip { (provisional_mark(origin)) }
                        (masthead(letterhead, origin))
                        h1 { (kind.title()) ": " bdi { (self.student) } }
                        (job_line(origin))
                    } } }
                    tbody {
                        tr { td.title { div.candidate {
                            (self.candidate())
                            @if !is_slip { p.photo { "Photograph" } }
                        } } }
                        tr { td.title { (self.place()) } }
                        tr { td.title { (self.timetable()) } }
                        tr { td.title {
                            @if is_slip {
                                p.remark {
                                    "This slip is not an admit card. "
                                    "Your admit card will say where in the city you sit."
                                }
                            } @else {
                                p.closing {
                                    span { "Candidate's signature" }
                                    span { "Invigilator's signature" }
                                }
                            }
                        } }
                        (instructions(letterhead, 1))
                    }
                }
            }
        }
    }

    fn forget_center(&mut self) {
        self.center = None;
        for sitting in &mut self.sittings {
            (sitting.room, sitting.seat) = (None, None);
        }
    }

    fn candidate(&self) -> Markup {
        html! {
            table.facts {
                (fact("Roll number", self.student))
                @if !self.name.is_empty() { (fact("Name", &self.name)) }
                @if let Some(school) = self.school { (fact("School", school)) }
                @for (header, cell) in &self.cells { (fact(header, cell)) }
            }
        }
    }

    fn place(&self) -> Markup {
        html! {
            table.facts {
                (fact("City", self.city))
                @if let Some(center) = &self.center {
                    tr {
                        th { "Center" }
                        td {
                            bdi { (center.id) }
                            @if let Some(name) = center.name { ", " bdi { (name) } }
                        }
                    }
                    @for (header, cell) in &center.cells { (fact(header, cell)) }
                }
            }
        }
    }

    /// It has only the columns that some sitting fills.
    fn timetable(&self) -> Markup {
        let any = |has: fn(&SittingRow) -> bool| self.sittings.iter().any(has);
        let has_papers = any(|it| it.paper.is_some());
        let has_shifts = any(|it| !it.shift.is_empty());
        let has_rooms = any(|it| it.room.is_some());
        let has_seats = any(|it| it.seat.is_some());
        html! {
            @if has_shifts || has_rooms || has_seats {
                table.timetable {
                    tr {
                        @if has_papers { th { "Paper" } }
                        @if has_shifts { th { "Shift" } }
                        @if has_rooms { th { "Room" } }
                        @if has_seats { th { "Seat" } }
                    }
                    @for sitting in &self.sittings {
                        tr {
                            @if has_papers { td { bdi { (sitting.paper.unwrap_or_default()) } } }
                            @if has_shifts { td {
                                bdi { (sitting.shift) }
                                @if let Some(name) = sitting.shift_name { ", " bdi { (name) } }
                            } }
                            @if has_rooms { td { bdi { (sitting.room.unwrap_or_default()) } } }
                            @if has_seats { td { @if let Some(seat) = sitting.seat { (seat) } } }
                        }
                    }
                }
            }
        }
    }
}

/// As a [`Card`] has them.
pub fn name_and_cells<'c>(
    columns: &'c OwnColumns,
    student: StudentIx,
    names: &NameColumns,
) -> (String, Vec<(&'c str, &'c str)>) {
    let mut cells = Vec::new();
    for (place, (header, cell)) in columns.of(student.at()).iter().enumerate() {
        if !cell.is_empty() && !names.has(place) {
            cells.push((header, cell));
        }
    }
    (names.name(columns, student), cells)
}

fn fact(header: &str, text: &str) -> Markup {
    html! { tr { th { bdi { (header) } } td { bdi { (text) } } } }
}
