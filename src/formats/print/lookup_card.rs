//! One student's paper, from their lookup. So it needs no result in memory, and can show nothing
//! that the lookup hides.

use std::io;

use serde::Deserialize;

use super::cards::{Card, CardKind, CenterLines, name_and_cells};
use super::document::write_document;
use crate::outcome::{Origin, RawObject, SittingRow};
use crate::zone::{Letterhead, NameColumns, Names, OwnColumn, OwnColumns, StudentIx};

/// The part of a [`crate::outcome::StudentAnswer`] that a paper shows.
#[derive(Deserialize)]
struct LookupAnswer<'j> {
    student: String,
    school: Option<String>,
    city: Option<String>,
    center: Option<String>,
    center_name: Option<String>,
    room: Option<String>,
    seat: Option<u32>,
    #[serde(default)]
    sittings: Vec<Sitting>,
    #[serde(borrow)]
    columns: Option<RawObject<'j, String>>,
    #[serde(borrow)]
    center_columns: Option<RawObject<'j, String>>,
}

#[derive(Deserialize)]
struct Sitting {
    paper: Option<String>,
    shift: String,
    shift_name: Option<String>,
    room: Option<String>,
    seat: Option<u32>,
}

/// A document with the admit card, or with the city slip where `answer` has no center. `None` for a
/// student who has no seat.
pub fn card_of_lookup(
    answer: &[u8],
    letterhead: &Letterhead,
    origin: &Origin,
) -> io::Result<Option<Vec<u8>>> {
    let answer: LookupAnswer = serde_json::from_slice(answer)?;
    let Some(city) = &answer.city else {
        return Ok(None);
    };
    let columns = as_one_row(answer.columns.as_ref())?;
    let names = NameColumns::by_headers(&columns);
    let (name, cells) = name_and_cells(&columns, StudentIx(0), &names);
    let center_columns = as_one_row(answer.center_columns.as_ref())?;
    let center = answer.center.as_deref().map(|id| CenterLines {
        id,
        name: answer.center_name.as_deref(),
        cells: center_columns.of(0).filled().collect(),
    });
    let kind = match center {
        Some(_) => CardKind::AdmitCard,
        None => CardKind::CitySlip,
    };
    let card = Card {
        student: &answer.student,
        name,
        cells,
        school: answer.school.as_deref(),
        city,
        sittings: answer.sitting_rows(),
        center,
    };
    let page = card.page(kind, letterhead, Some(origin));
    let mut document = Vec::new();
    write_document(kind.title(), [page].into_iter(), &mut document)?;
    Ok(Some(document))
}

impl LookupAnswer<'_> {
    fn sitting_rows(&self) -> Vec<SittingRow<'_>> {
        let mut rows = Vec::new();
        for sitting in &self.sittings {
            rows.push(SittingRow {
                paper: sitting.paper.as_deref(),
                shift: &sitting.shift,
                shift_name: sitting.shift_name.as_deref(),
                room: sitting.room.as_deref(),
                seat: sitting.seat,
            });
        }
        // Where there are no shifts, the answer itself has the room and the seat.
        if rows.is_empty() {
            rows.push(SittingRow {
                paper: None,
                shift: "",
                shift_name: None,
                room: self.room.as_deref(),
                seat: self.seat,
            });
        }
        rows
    }
}

fn as_one_row(row: Option<&RawObject<String>>) -> serde_json::Result<OwnColumns> {
    let mut columns = Vec::new();
    for (header, cell) in row.into_iter().flat_map(RawObject::iter) {
        let mut cells = Names::default();
        cells.push(&String::deserialize(cell)?);
        let header = header.to_owned();
        columns.push(OwnColumn { header, cells });
    }
    Ok(OwnColumns(columns))
}
