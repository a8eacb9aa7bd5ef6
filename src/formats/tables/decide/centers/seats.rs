//! The columns of a center's rooms and seats.

use super::room_sums;
use crate::draft::{Draft, FaultCode};
use crate::formats::tables::cell::Gender;
use crate::formats::tables::decide::evidence::Clue;
use crate::formats::tables::decide::shared::take_shift;
use crate::formats::tables::decide::survey::Survey;
use crate::formats::tables::fields::exam_headers::{looks_like_shift, seats_label};
use crate::formats::tables::read::find_shift;
use crate::formats::tables::words::{has_stem, has_word, words};
use crate::formats::tables::{Field, Flag, FlagOffer, Flaw, SheetKind, TableShape, numbers};

const DAYS: &str = "mon tue wed thu fri sat sun batch sitting";

const SEATS: Clue = Clue {
    field: Field::Capacity,
    fits: |table, at| {
        let are_counts = table.mostly(at, |text| numbers::count(text).is_ok());
        are_counts && (has_stem(table.header(at), "seat capac") || !table.holds_other_numbers(at))
    },
    reason: "they are counts, and no column is headed as the seats",
    hints: &["seat capac", "max strength size limit systems nodes"],
};

/// The seats are a room's in a row that names or counts any.
pub fn take(table: &mut Survey, id: Option<usize>, draft: &Draft) {
    let has_own_rooms = !table.switches.has_rooms;
    let mut room = None;
    if table.kind == SheetKind::Rooms {
        room = table.require(Field::Room, "Room");
    } else if table.has(Field::CenterSeats) && !table.has(Field::RoomSeats) {
        table.take(Field::CenterSeats);
        table.shape = TableShape::Room;
        return;
    } else if has_own_rooms {
        room = table.take_first(Field::Room);
    }
    if let Some((id, room)) = id.zip(room) {
        table.shape = TableShape::Room;
        room_sums::find_room_seats(table, id, room);
    }
    let are_counted = table.has(Field::RoomCount) && has_own_rooms;
    // Seats that the table gives shift by shift say more than those of a room.
    let has_shift_seats = (table.switches.is_exam && table.has_shift_seats())
        || (table.has(Field::Capacity)
            && table.has(Field::Shift)
            && !table.has_stated(Field::RoomSeats));
    if table.has(Field::RoomSeats) && !has_shift_seats && (room.is_some() || are_counted) {
        if room.is_none() {
            table.take(Field::RoomCount);
        }
        if table.kind == SheetKind::Centers {
            _ = table
                .take(Field::CenterSeats)
                .or_else(|| table.take(Field::Capacity));
        }
        table.take(Field::RoomSeats);
    } else {
        table.forget(Field::RoomSeats);
        take_seats(table, draft);
    }
    let is_in_one_column = [Field::Capacity, Field::RoomSeats].map(|it| table.taken_as(it));
    if is_in_one_column != [None, None]
        && take_shift(table, None, draft).is_some()
        && room.is_none()
    {
        table.shape = TableShape::Shift;
    }
    if let Some((id, room)) = id.zip(room) {
        room_sums::doubt(table, id, room);
    }
}

fn take_seats(table: &mut Survey, draft: &Draft) {
    let bare = bare_shift_columns(table);
    if table.switches.is_exam
        && bare
            .iter()
            .any(|&at| find_shift(table.header(at), draft).is_none())
    {
        let guesses: Vec<_> = bare.iter().map(|&at| (at, Field::SeatsInShift)).collect();
        table.assume(&guesses, "they are counts under the names of shifts");
    }
    let (by_shift, are_sure) = shift_columns(table, draft);
    let columns: Vec<usize> = by_shift.iter().map(|&(at, _)| at).collect();
    let is_gender = |(_, label): &(usize, String)| {
        words(label)
            .iter()
            .any(|it| it.len() > 1 && Gender::named(it).is_some())
    };
    if table.switches.is_exam
        && !by_shift.is_empty()
        && (are_sure || !by_shift.iter().any(is_gender))
    {
        for (at, shift) in &by_shift {
            table.use_about(*at, Field::SeatsInShift, shift);
        }
        if !are_sure {
            let message = format!(
                "{} were read as the seats of different shifts.",
                table.listed(&columns)
            );
            let sum = table.flag_combined(&columns, Field::Capacity);
            table.doubt(
                message,
                "If they add up to the seats of every shift,",
                vec![sum],
            );
        }
        return;
    }
    if !table.has(Field::Capacity) && by_shift.len() > 1 {
        return ask_about_several(table, &by_shift);
    }
    if table.switches.has_rooms && table.kind == SheetKind::Centers && !table.has(Field::Capacity) {
        return;
    }
    infer_seats(table);
    if !changes_only_details(table, draft)
        && let Some(seats) = table.require(Field::Capacity, "Seats")
    {
        doubt_rival_seats(table, seats);
        doubt_bare_shifts(table, seats);
    }
}

/// With no column for the seats, two counts may be their factors, or those of two shifts.
fn infer_seats(table: &mut Survey) {
    let counts = table.columns_where(|at, column| column.is_unknown() && (SEATS.fits)(table, at));
    let is_a_factor = |&at: &usize| {
        has_word(table.header(at), "per each") && has_stem(table.header(at), "bench desk row table")
    };
    let has_a_factor = counts.iter().any(is_a_factor);
    if let [one, other] = counts[..] {
        let product = format!(
            "{}*{}={}",
            table.label(one),
            table.label(other),
            Field::Capacity
        );
        table
            .candidates
            .push((Field::Capacity, vec![Flag::new("column", product)]));
    }
    if counts.len() > 1 && counts.iter().all(|&at| may_be_shift(table.header(at))) {
        let flags = counts
            .iter()
            .map(|&at| table.flag(at, Field::SeatsInShift))
            .collect();
        table.candidates.insert(0, (Field::Capacity, flags));
    }
    if !has_a_factor {
        table.infer(&SEATS);
    }
}

/// As a time, a small number, a letter or a day of the week may be.
fn may_be_shift(label: &str) -> bool {
    let is_short = |word: &String| word.parse::<u8>().is_ok() || word.len() == 1;
    words(label).iter().any(is_short) || has_stem(label, DAYS)
}

/// Counts under headers such as FN and AN, where nothing else is the seats.
pub fn bare_shift_columns(table: &Survey) -> Vec<usize> {
    let (mut columns, is_hinted) = table.fitting(&SEATS);
    columns.retain(|&at| looks_like_shift(table.header(at)));
    let has_seats =
        table.has(Field::Capacity) || table.has(Field::RoomSeats) || table.has_shift_seats();
    if columns.len() < 2 || is_hinted || has_seats {
        columns.clear();
    }
    columns
}

/// The columns that surely hold the seats of a shift, and then the answer is true. Or else, where
/// no one column is the capacity, all that speak of seats. Each comes with its shift.
fn shift_columns(table: &Survey, draft: &Draft) -> (Vec<(usize, String)>, bool) {
    let mut sure = Vec::new();
    let mut possible = Vec::new();
    let is_shift = |name: &str| find_shift(name, draft).is_some();
    for (at, column) in table.columns.iter().enumerate() {
        let label = seats_label(&column.header);
        let found = (at, label.map_or_else(|| table.label(at), str::to_owned));
        let is_sure = match label {
            _ if column.means(Field::SeatsInShift) => true,
            _ if column.is_stated() => continue,
            Some(label) if looks_like_shift(label) || is_shift(label) => true,
            Some(_) => false,
            // Beside a capacity, it may hold a 1 for "open in this shift".
            None if table.has(Field::Capacity) => continue,
            None if column.is_numbered_shift()
                || (column.is_unknown() && is_shift(&column.header)) =>
            {
                true
            }
            None => continue,
        };
        if is_sure {
            sure.push(found)
        } else {
            possible.push(found)
        }
    }
    let has_one = table.surest(Field::Capacity).len() == 1 || table.has_stated(Field::Capacity);
    if sure.is_empty() && !has_one {
        return (possible, false);
    }
    (sure, true)
}

/// They may be a least and a most, the seats of boys and of girls, or those of shifts.
fn ask_about_several(table: &mut Survey, labelled: &[(usize, String)]) {
    let columns: Vec<usize> = labelled.iter().map(|&(at, _)| at).collect();
    let message = format!(
        "No one column holds the capacity, and {} each speak of seats. Head the right one \
         \"Seats\". Seats for some students only are rooms, with a column \"Only For\".",
        table.listed(&columns)
    );
    let mut choices = vec![vec![table.flag_combined(&columns, Field::Capacity)]];
    choices.extend(
        columns
            .iter()
            .map(|&at| vec![table.flag(at, Field::Capacity)]),
    );
    if labelled.iter().all(|(_, label)| may_be_shift(label)) {
        choices.insert(0, vec![Flag::switch("exam")]);
    }
    table.ask(
        Flaw::of_row(FaultCode::MissingColumn, message),
        FlagOffer::by_cells(choices),
    );
}

fn changes_only_details(table: &Survey, draft: &Draft) -> bool {
    use Field::*;
    let has = |field| table.has(field);
    let has_details = [Name, Rating, Facilities, HasFacility, OnlyFor]
        .into_iter()
        .any(has);
    let wants_seats = [Capacity, City, Shift].into_iter().any(has);
    draft.is_revision() && (has_details || draft.keeps_columns()) && !wants_seats
}

/// `Total Seats` beside `FN` and `AN` may be the seats of a whole day.
fn doubt_bare_shifts(table: &mut Survey, seats: usize) {
    let is_of_shift = |at| looks_like_shift(table.header(at)) && table.counts(at).is_some();
    let shifts = table.columns_where(|at, column| column.is_unknown() && is_of_shift(at));
    if shifts.len() < 2 || table.columns[seats].is_stated() {
        return;
    }
    let message = format!(
        "In {}, the seats of one sitting were read from {}, and {} were passed over.",
        table.sheet.title(),
        table.listed(&[seats]),
        table.listed(&shifts)
    );
    let mut flags = Vec::from_iter(shifts.iter().map(|&at| table.flag(at, Field::SeatsInShift)));
    flags.push(Flag::new(
        "column",
        format!("{}=ignore", table.label(seats)),
    ));
    table.doubt(message, "If they are the seats of shifts,", flags);
}

fn doubt_rival_seats(table: &mut Survey, seats: usize) {
    let is_rival = |at| {
        let counts = table.counts(at);
        let is_headed_so = has_stem(
            table.header(at),
            "seat capac usable avail effective working max",
        );
        is_headed_so && counts.is_some() && counts != table.counts(seats)
    };
    if let Some(rival) = table
        .spare(is_rival)
        .filter(|_| !table.columns[seats].is_stated())
    {
        table.doubt_rival(seats, rival, Field::Capacity);
    }
}
