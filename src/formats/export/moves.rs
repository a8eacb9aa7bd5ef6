//! The students whose admit cards are no longer right, as a list.

use std::io::{self, Write};

use super::cell_value::CellValue;
use super::list::{Headers, ListFormat, caveat};
use super::sheets::{Book, Written};
use super::shifts::sittings_in_words;
use crate::outcome::{MoveRow, Origin};
use crate::support::wording::code;
use crate::zone::Zone;

/// A move with the text of its cells, which must outlive them.
struct WordedMove<'z> {
    row: MoveRow<'z>,
    sittings: [Option<String>; 2],
    kind: String,
    reason: String,
}

pub struct MoveList<'z> {
    zone: &'z Zone,
    has_sittings: bool,
    moves: Vec<WordedMove<'z>>,
    caveat: Option<String>,
}

impl<'z> MoveList<'z> {
    pub fn new(
        zone: &'z Zone,
        rows: impl Iterator<Item = MoveRow<'z>>,
        origin: Option<&Origin>,
    ) -> Self {
        let worded = |row: MoveRow<'z>| WordedMove {
            sittings: [row.from_sittings, row.to_sittings].map(sittings_in_words),
            kind: code(&row.kind),
            reason: code(&row.reason),
            row,
        };
        Self {
            zone,
            has_sittings: zone.has_sittings(),
            moves: rows.map(worded).collect(),
            caveat: caveat(origin),
        }
    }

    pub fn write(&self, format: ListFormat, out: &mut (impl Write + Send)) -> io::Result<()> {
        self.headers().write(format, "Moves", self.rows(), out)
    }

    pub(super) fn write_sheet(&self, book: &mut Book) -> Written {
        self.headers().write_sheet(book, "Moves", self.rows())
    }

    fn headers(&self) -> Headers {
        let mut headers = Headers::new(&["student", "from", "to"]);
        if self.has_sittings {
            headers.add(&["from_sittings", "to_sittings"]);
        }
        headers.add(&["from_name", "from_city", "to_name", "to_city"]);
        headers.add(&["kind", "reason", "message"]);
        headers.add_kept("student", self.zone.notes.student_columns.headers());
        headers.add_caveat(self.caveat.as_deref());
        headers
    }

    fn rows(&self) -> impl Iterator<Item = Vec<CellValue<'_>>> {
        self.moves.iter().map(|worded| {
            let row = &worded.row;
            let mut texts = vec![Some(row.student), row.from, row.to];
            if self.has_sittings {
                texts.extend(worded.sittings.iter().map(Option::as_deref));
            }
            texts.extend([row.from_name, row.from_city, row.to_name, row.to_city]);
            texts.extend([&worded.kind, &worded.reason, &row.message].map(|it| Some(it.as_str())));
            // By header, since a withdrawn student's cells are those of another job.
            for header in self.zone.notes.student_columns.headers() {
                let mut cells = row.columns.filled();
                texts.push(cells.find(|&(own, _)| own == header).map(|(_, cell)| cell));
            }
            texts.extend(self.caveat.as_deref().map(Some));
            texts.into_iter().map(CellValue::text_if_any).collect()
        })
    }
}
