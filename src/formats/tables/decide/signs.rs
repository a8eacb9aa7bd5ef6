//! The signs of a whole exam, of rooms and of schools. They are weighed before any list is read.
//!
//! The tables of a single sitting often have a column "Paper" or a sheet "Schools" for people to
//! read, and must not change their meaning for it. So each sign here is one that such tables cannot
//! have.

use super::centers::bare_shift_columns;
use super::schools::has_counts;
use super::shared::any_repeats;
use super::sheets::peek;
use super::survey::Survey;
use super::switches::Switches;
use crate::draft::Draft;
use crate::formats::tables::{Field, Files, SheetKind, TableSettings};
use crate::zone::canonical;

pub fn switches<'s>(
    files: &Files,
    settings: &'s TableSettings,
    draft: &Draft,
    has_json: bool,
) -> Switches<'s> {
    let is_given = |kind: SheetKind| {
        let mut stated = settings.tables.iter().filter(|it| it.list == Some(kind));
        files.has_part(kind) || stated.any(|table| files.sheet_of(table).is_some())
    };
    let mut own = Switches::plain(settings);
    own.is_revision = draft.is_revision();
    own.reads_regions |= draft.wants_regions();
    own.needs_centers = !own.is_revision && !has_json;
    own.has_rooms = is_given(SheetKind::Rooms) || show_rooms(files, own);
    let mut of_exam = SheetKind::OF_REVISION
        .into_iter()
        .filter(|it| it.is_of_exam());
    own.is_exam =
        own.is_exam || draft.declares_exam() || of_exam.any(is_given) || show_exam(files, own);

    let with_schools = Switches {
        has_schools: true,
        ..own
    };
    let schools = peek(files, SheetKind::Schools, with_schools);
    let lists_students = |switches| !peek(files, SheetKind::Students, switches).is_empty();
    own.lists_schools = !schools.is_empty();
    let lacks_students = own.lists_schools
        && !(has_json || files.has_part(SheetKind::Students))
        && !(lists_students(own) || lists_students(with_schools));
    let stand_for_students =
        lacks_students && schools.iter().any(has_counts) && !draft.is_revision();
    own.reads_schools = settings.has_schools
        || draft.has_schools()
        || is_given(SheetKind::Schools)
        || is_given(SheetKind::BarredPairs)
        || (own.lists_schools && (draft.seats_by_distance() || stand_for_students));
    // A revision's rows of students do not stand for all of a school's.
    own.takes_counts =
        own.reads_schools && own.lists_schools && (draft.is_revision() || lacks_students);
    // Schools that cannot be read must not have the centers asked for cities.
    let has_rows = schools.iter().any(|table| !table.sample.is_empty())
        || (is_given(SheetKind::Schools) && schools.is_empty());
    own.has_schools = draft.has_schools() || (own.reads_schools && has_rows);
    own.has_homes = own.has_schools || draft.reads_homes();
    own
}

/// A sheet "Rooms" may be the centers themselves, or only be there for people.
fn show_rooms(files: &Files, mut switches: Switches) -> bool {
    switches.has_rooms = true;
    switches.needs_centers = false;
    let lists_rooms = |table: &Survey| {
        let has_seats =
            table.has(Field::Capacity) || table.has(Field::RoomSeats) || table.has_shift_seats();
        table.has(Field::Center) && table.has(Field::Room) && has_seats
    };
    peek(files, SheetKind::Rooms, switches)
        .iter()
        .any(lists_rooms)
        && !peek(files, SheetKind::Centers, switches).is_empty()
}

/// Whether the centers or the rooms give seats shift by shift, and in no other way.
fn show_exam(files: &Files, mut switches: Switches) -> bool {
    switches.is_exam = true;
    let has_only_shift_seats = |table: &Survey| {
        let by_shift = table.has_shift_seats() || !bare_shift_columns(table).is_empty();
        by_shift && table.surest(Field::Capacity).len() != 1
    };
    [SheetKind::Centers, SheetKind::Rooms]
        .into_iter()
        .any(|kind| {
            let tables = peek(files, kind, switches);
            tables.iter().any(has_only_shift_seats) || has_row_per_shift(&tables)
        })
}

fn has_row_per_shift(tables: &[Survey]) -> bool {
    any_repeats(|note| {
        for table in tables.iter().filter(|table| table.has(Field::Shift)) {
            let ids = [table.surest(Field::Center), table.surest(Field::Name)].concat();
            let Some(&column) = ids.first() else {
                continue;
            };
            table.scan(|row| {
                if let Ok(id) = row.id(column) {
                    note(canonical(&id).into_owned());
                }
            });
        }
    })
}
