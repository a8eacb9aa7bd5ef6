//! How full each room is, as a list.

use std::io::{self, Write};

use super::cell_value::CellValue;
use super::list::{Headers, ListFormat, caveat};
use super::sheets::{Book, Written};
use crate::outcome::{Origin, Outcome, RoomTally, Selection};

/// A sheet "Rooms" would be one of a problem.
const SHEET: &str = "Seats by room";

/// A room with the text of its cells, which must outlive them.
struct WordedRoom<'z> {
    tally: RoomTally<'z>,
    facilities: String,
    only_for: String,
}

/// A row for each room, and where there are shifts for each of those.
pub struct RoomList<'z> {
    rooms: Vec<WordedRoom<'z>>,
    has_shifts: bool,
    caveat: Option<String>,
}

impl<'z> RoomList<'z> {
    pub fn new(outcome: &'z Outcome, selection: Selection, origin: Option<&Origin>) -> Self {
        let worded = |tally: RoomTally<'z>| WordedRoom {
            facilities: tally.facilities.join("; "),
            only_for: tally.only_for.join("; "),
            tally,
        };
        Self {
            rooms: selection.rooms(outcome).into_iter().map(worded).collect(),
            has_shifts: outcome.zone.exam.has_shifts(),
            caveat: caveat(origin),
        }
    }

    pub fn write(&self, format: ListFormat, out: &mut (impl Write + Send)) -> io::Result<()> {
        self.headers().write(format, SHEET, self.rows(), out)
    }

    pub(super) fn write_sheet(&self, book: &mut Book) -> Written {
        self.headers().write_sheet(book, SHEET, self.rows())
    }

    fn headers(&self) -> Headers {
        let mut headers = Headers::new(&["center", "room"]);
        if self.has_shifts {
            headers.add(&["shift"]);
        }
        headers.add(&["capacity", "allotted", "facilities", "only_for"]);
        headers.add_caveat(self.caveat.as_deref());
        headers
    }

    fn rows(&self) -> impl Iterator<Item = Vec<CellValue<'_>>> {
        self.rooms.iter().flat_map(|room| {
            let tally = &room.tally;
            if !self.has_shifts {
                return vec![self.row(room, None, tally.capacity, tally.allotted)];
            }
            let shifts = tally.shifts.iter();
            shifts
                .map(|it| self.row(room, Some(it.shift), it.capacity, it.allotted))
                .collect()
        })
    }

    fn row<'r>(
        &'r self,
        room: &'r WordedRoom,
        shift: Option<&'r str>,
        capacity: u64,
        allotted: u64,
    ) -> Vec<CellValue<'r>> {
        let names = |text: &'r str| CellValue::text_if_any(Some(text).filter(|it| !it.is_empty()));
        let mut cells = vec![
            CellValue::Text(room.tally.center),
            CellValue::Text(room.tally.room),
        ];
        cells.extend(shift.map(CellValue::Text));
        cells.extend([CellValue::count(capacity), CellValue::count(allotted)]);
        cells.extend([names(&room.facilities), names(&room.only_for)]);
        cells.extend(self.caveat.as_deref().map(CellValue::Text));
        cells
    }
}
