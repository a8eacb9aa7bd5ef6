//! What a result's workbook has only where there are shifts.

use super::cell_value::CellValue;
use super::sheets::{Book, Written};
use crate::outcome::{Outcome, SittingRows, room_in_words};
use crate::support::wording::clipped;

/// Well within what a cell of Excel's holds.
const MAX_CELL_CHARS: usize = 10_000;

pub fn write_seats_by_shift(book: &mut Book, outcome: &Outcome) -> Written {
    if !outcome.zone.exam.has_shifts() {
        return Ok(());
    }
    let headers = ["center", "shift", "city", "capacity", "allotted", "full"];
    let rows = outcome.tallies().centers.iter().flat_map(|center| {
        center.shifts.iter().map(|shift| {
            [
                CellValue::Text(&center.center),
                CellValue::Text(&shift.shift),
                CellValue::Text(&center.city),
                CellValue::count(shift.capacity),
                CellValue::count(shift.allotted),
                CellValue::fullness(shift.allotted, shift.capacity),
            ]
        })
    });
    book.list("Seats by shift", &headers, &[], rows)
}

/// For each paper and shift, a row of all its students and then one for each class.
pub fn write_even_shifts(book: &mut Book, outcome: &Outcome) -> Written {
    use CellValue::{Empty, Number, Text};
    let papers = &outcome.tallies().even_shifts;
    if papers.is_empty() {
        return Ok(());
    }
    let mut rows = Vec::new();
    for paper in papers {
        let name = CellValue::text_if_any(paper.paper.as_deref());
        for shift in &paper.shifts {
            let mut add = |class, last_class, students: u64, share: f64| {
                let departure = (100.0 * (students as f64 - share)).round() / 100.0;
                rows.push([
                    name,
                    Text(&shift.shift),
                    class,
                    last_class,
                    CellValue::count(students),
                    Number(share),
                    Number(departure),
                ]);
            };
            add(Text("all"), Empty, shift.students, shift.share.0);
            for class in &shift.classes {
                let last_class = CellValue::count_if_any(class.last_class);
                add(
                    CellValue::count(class.class),
                    last_class,
                    class.students,
                    class.share.0,
                );
            }
        }
    }
    let headers = [
        "paper",
        "shift",
        "class",
        "up_to_class",
        "students",
        "share",
        "departure",
    ];
    book.list("Even shifts", &headers, &[], rows)
}

/// As in `Maths: FN, seat 17; Statistics: AN, room G1, seat 4`. `None` if there is none.
pub fn sittings_in_words(sittings: SittingRows) -> Option<String> {
    let mut parts = Vec::new();
    for sitting in sittings.iter() {
        let paper = sitting
            .paper
            .map(|paper| format!("{paper}: "))
            .unwrap_or_default();
        let mut details = Vec::new();
        if !sitting.shift.is_empty() {
            details.push(sitting.shift.to_owned());
        }
        details.extend(sitting.room.map(room_in_words));
        details.extend(sitting.seat.map(|seat| format!("seat {seat}")));
        parts.push(paper + &details.join(", "));
    }
    (!parts.is_empty()).then(|| clipped(&parts.join("; "), MAX_CELL_CHARS))
}
