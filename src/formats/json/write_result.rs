//! A result in JSON, a row to a line.

use std::io::{self, Write};

use serde::Serialize;

use crate::outcome::{
    AllotmentRow, Desk, OptionsRow, Outcome, Publication, Selection, SittingRows, Terms,
};
use crate::rules::Summary;
use crate::support::parallel;
use crate::zone::{CenterIx, Names, OwnCells, Sitting, Zone};

/// How a row starts when its student's id is empty.
const BLANK_START: &[u8] = br#"{"student":"""#;

pub fn write_result(
    outcome: &Outcome,
    summary: &Summary,
    publication: Option<&Publication>,
    out: &mut impl Write,
) -> io::Result<()> {
    let zone = &outcome.zone;
    out.write_all(b"{\"summary\":")?;
    serde_json::to_writer(&mut *out, summary)?;
    out.write_all(b",\n\"options\":")?;
    serde_json::to_writer(&mut *out, &OptionsRow::new(zone))?;
    if let Some(publication) = publication {
        out.write_all(b",\n\"publication\":")?;
        serde_json::to_writer(&mut *out, publication)?;
    }
    if let Some(by) = zone.priority_by() {
        out.write_all(b",\n\"priority_by\":")?;
        serde_json::to_writer(&mut *out, &by)?;
    }
    if zone.previous.is_some() {
        write!(out, ",\n\"revised_problem\":\"{}\"", zone.fingerprint())?;
    }
    let count_rooms = || {
        zone.has_rooms()
            .then(|| Selection::default().rooms(outcome))
    };
    let (written, rooms) = parallel::join(|| write_allotments(outcome, out), count_rooms);
    written?;
    write_list(out, "unallotted", outcome.unallotted())?;
    if let Some(moves) = outcome.moves() {
        write_list(out, "moves", moves.rows())?;
    }
    if !zone.notes.changes.is_empty() {
        write_list(out, "changes", &zone.notes.changes)?;
    }
    write_list(out, "centers", &outcome.tallies().centers)?;
    if let Some(rooms) = rooms {
        write_list(out, "rooms", rooms)?;
    }
    write_list(out, "cities", outcome.city_tallies())?;
    if zone.has_regions() {
        write_list(out, "regions", &outcome.tallies().regions)?;
    }
    write_list(out, "classes", outcome.class_tallies(usize::MAX))?;
    if !outcome.tallies().even_shifts.is_empty() {
        write_list(out, "even_shifts", &outcome.tallies().even_shifts)?;
    }
    if !zone.schools.is_empty() {
        write_list(out, "batches", Selection::default().batches(outcome))?;
    }
    out.write_all(b"}\n")
}

/// The last row of one center. Most rows differ from it only in the student, so the rest of their
/// text is made once.
#[derive(Clone, Default)]
struct LastRow<'z> {
    /// With the student's school.
    terms: Option<(Terms, Option<&'z str>)>,
    /// With an empty id, and no desk or sittings.
    json: Vec<u8>,
}

impl<'z> LastRow<'z> {
    /// The text of `row` after its student's id, as if it had no desk, sittings or columns.
    #[inline]
    fn text_after_id(&mut self, row: &AllotmentRow<'z>) -> io::Result<&[u8]> {
        // No `..` here. A field that can differ within a center must be compared as `terms` is, or
        // be written for each student as the id is. Otherwise a student gets an earlier one's.
        let &AllotmentRow {
            student: _,
            center,
            city,
            region,
            school,
            terms,
            desk: _,
            sittings,
            columns: _,
        } = row;
        if self.terms != Some((terms, school)) {
            let blank = AllotmentRow {
                student: "",
                center,
                city,
                region,
                school,
                terms,
                desk: Desk::default(),
                sittings: SittingRows {
                    sittings: &[],
                    ..sittings
                },
                columns: OwnCells::default(),
            };
            self.terms = Some((terms, school));
            self.json.clear();
            serde_json::to_writer(&mut self.json, &blank)?;
        }
        Ok(&self.json[BLANK_START.len()..])
    }
}

/// Each room's id as JSON. Side by side they stay in the processor's cache, as the rooms do not.
struct RoomTexts {
    texts: Names,
    /// The place of each center's first.
    starts: Vec<usize>,
}

impl RoomTexts {
    fn new(zone: &Zone) -> io::Result<Self> {
        let mut texts = Names::default();
        let mut starts = Vec::new();
        for center in &zone.centers {
            starts.push(texts.len());
            for room in &center.rooms {
                texts.push(&serde_json::to_string(&room.id)?);
            }
        }
        Ok(Self { texts, starts })
    }

    /// The fields of a [`Desk`].
    fn write_desk(
        &self,
        center: CenterIx,
        sitting: &Sitting,
        out: &mut impl Write,
    ) -> io::Result<()> {
        if let Some(room) = sitting.room {
            let text = self.texts.get(self.starts[center.at()] + room.at());
            out.write_all(b",\"room\":")?;
            out.write_all(text.as_bytes())?;
        }
        if sitting.seat > 0 {
            out.write_all(b",\"seat\":")?;
            serde_json::to_writer(&mut *out, &sitting.seat)?;
        }
        Ok(())
    }
}

fn write_allotments(outcome: &Outcome, out: &mut impl Write) -> io::Result<()> {
    let rooms = RoomTexts::new(&outcome.zone)?;
    let mut last_rows = vec![LastRow::default(); outcome.zone.centers.len()];
    let mut row_start: &[u8] = b"\n{\"student\":";
    out.write_all(b",\n\"allotments\":[")?;
    for student in outcome.zone.students.iter() {
        let center = outcome.allotment.center_of(student.index);
        let (Some(row), Some(center)) = (outcome.row_with_sittings(student), center) else {
            continue;
        };
        out.write_all(row_start)?;
        serde_json::to_writer(&mut *out, row.student)?;
        let rest = last_rows[center.at()].text_after_id(&row)?;
        out.write_all(&rest[..rest.len() - "}".len()])?;
        if let ([only], false) = (row.sittings.sittings, outcome.zone.exam.has_shifts()) {
            rooms.write_desk(center, only, out)?;
        } else if !row.sittings.is_empty() {
            out.write_all(b",\"sittings\":")?;
            serde_json::to_writer(&mut *out, &row.sittings)?;
        }
        if !row.columns.is_empty() {
            out.write_all(b",\"columns\":")?;
            serde_json::to_writer(&mut *out, &row.columns)?;
        }
        out.write_all(b"}")?;
        row_start = b",\n{\"student\":";
    }
    out.write_all(b"]")
}

/// Writes one more member of an object that already has one.
pub fn write_list(
    out: &mut impl Write,
    key: &str,
    rows: impl IntoIterator<Item = impl Serialize>,
) -> io::Result<()> {
    write!(out, ",\n\"{key}\":[")?;
    for (index, row) in rows.into_iter().enumerate() {
        out.write_all(if index == 0 { b"\n" } else { b",\n" })?;
        serde_json::to_writer(&mut *out, &row)?;
    }
    out.write_all(b"]")
}
