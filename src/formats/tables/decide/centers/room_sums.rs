//! Where the seats in a center's rows may not be meant to add up.

use std::collections::BTreeMap;

use crate::formats::tables::decide::survey::Survey;
use crate::formats::tables::words::has_word;
use crate::formats::tables::{Field, SheetKind, numbers};
use crate::support::wording::{counted, quoted};

/// No more columns than this are tried as the seats of a room.
const MAX_TRIED_COLUMNS: usize = 20;
const OF_CENTER: &str = "total center venue";
const OTHER_SEATS: &str = "desks benches chairs computers systems nodes seats";

struct RoomSeats {
    number: u32,
    name: String,
    seats: u64,
}

/// The rows of each center that has several, in each shift, with their numbers in one column.
fn rooms_of_centers(table: &Survey, id: usize, room: usize, column: usize) -> Vec<Vec<RoomSeats>> {
    let shift = table.surest(Field::Shift).first().copied();
    let mut centers: BTreeMap<_, Vec<RoomSeats>> = BTreeMap::new();
    table.scan(|row| {
        if let Ok(seats) = numbers::count(&row.shown(column)) {
            let key = [Some(id), shift].map(|at| at.map(|at| row.shown(at).into_owned()));
            centers.entry(key).or_default().push(RoomSeats {
                number: row.number,
                name: row.shown(room).into_owned(),
                seats,
            });
        }
    });
    centers.into_values().filter(|it| it.len() > 1).collect()
}

fn sum(rooms: &[RoomSeats]) -> u64 {
    rooms.iter().fold(0, |sum, it| sum.saturating_add(it.seats))
}

/// Each center's one number, if all its rows have the same.
fn repeated(centers: &[Vec<RoomSeats>]) -> Option<Vec<u64>> {
    centers.iter().map(|rooms| same_seats(rooms)).collect()
}

fn same_seats(rooms: &[RoomSeats]) -> Option<u64> {
    let first = rooms[0].seats;
    rooms.iter().all(|it| it.seats == first).then_some(first)
}

/// A join of two tables has the center's seats again in each row, beside those of the room.
pub fn find_room_seats(table: &mut Survey, id: usize, room: usize) {
    let [seats] = table.surest(Field::Capacity)[..] else {
        return;
    };
    if table.has(Field::RoomSeats) || table.has_stated(Field::Capacity) {
        return;
    }
    let mut columns = table.spare_columns();
    columns.retain(|&at| table.columns[at].is_unknown() && table.counts(at).is_some());
    columns.truncate(MAX_TRIED_COLUMNS);
    if columns.is_empty() {
        return;
    }
    let wholes = repeated(&rooms_of_centers(table, id, room, seats));
    let Some(wholes) = wholes.filter(|wholes| wholes.iter().any(|&it| it > 0)) else {
        return;
    };
    let adds_up = |&at: &usize| {
        let centers = rooms_of_centers(table, id, room, at);
        // Two rooms of 30 seats have 15 benches each, so numbers that are all alike prove nothing.
        let is_telling = repeated(&centers).is_none() || has_word(table.header(seats), OF_CENTER);
        is_telling && centers.iter().map(|it| sum(it)).eq(wholes.iter().copied())
    };
    if let Some(own) = columns.into_iter().find(adds_up) {
        let reason = format!("they add up to each center's {}", table.listed(&[seats]));
        table.assume(&[(own, Field::RoomSeats)], &reason);
    }
}

/// For when the seats have been taken.
pub fn doubt(table: &mut Survey, id: usize, room: usize) {
    let fields = [Field::RoomSeats, Field::Capacity, Field::SeatsInShift];
    let Some(seats) = fields.into_iter().find_map(|it| table.taken_as(it)) else {
        return;
    };
    let mut centers = rooms_of_centers(table, id, room, seats);
    doubt_totals(table, &centers);
    if !table.columns[seats].is_taken_as(Field::Capacity) || table.columns[seats].is_stated() {
        return;
    }
    // One mistyped cell must not end the doubt.
    let all = centers.len();
    centers.retain(|rooms| same_seats(rooms).is_some());
    let Some(wholes) = repeated(&centers).filter(|it| 2 * it.len() > all) else {
        return;
    };
    let which = if wholes.len() == all {
        "each center has"
    } else {
        "most centers have"
    };
    // Rooms of one size are common, but seldom with another size in each center.
    let speaks_of_center = has_word(table.header(seats), OF_CENTER);
    let is_count = |at| table.counts(at).is_some() && has_word(table.header(at), OTHER_SEATS);
    let own = table.spare(is_count);
    if speaks_of_center || own.is_some() || wholes.iter().any(|&it| it != wholes[0]) {
        let message = format!(
            "In {}, {which} the same {} in every row. They were added up as the seats \
             of rooms: {} and not {} in the first such center.",
            table.sheet.title(),
            table.listed(&[seats]),
            sum(&centers[0]),
            wholes[0]
        );
        let flag = match own {
            Some(own) => table.flag(own, Field::RoomSeats),
            None if table.kind == SheetKind::Centers => table.flag(seats, Field::CenterSeats),
            None => return table.findings.suspect(message),
        };
        table.doubt(message, "If that is the whole center's,", vec![flag]);
    }
}

/// A total under a name that does not say so.
fn doubt_totals(table: &mut Survey, centers: &[Vec<RoomSeats>]) {
    let has_digit = |room: &RoomSeats| room.name.contains(|it: char| it.is_ascii_digit());
    let large: Vec<&Vec<RoomSeats>> = centers.iter().filter(|it| it.len() > 2).collect();
    let mut totals: Vec<&RoomSeats> = Vec::new();
    for rooms in &large {
        let is_total = |it: &&RoomSeats| it.seats > 0 && it.seats == sum(rooms) - it.seats;
        totals.extend(
            [rooms.last(), rooms.first()]
                .into_iter()
                .flatten()
                .find(is_total),
        );
    }
    // One hall may well be as large as two rooms.
    if totals.len() < large.len().max(2) {
        totals.retain(|total| !has_digit(total));
    }
    if let Some(first) = totals.iter().min_by_key(|it| it.number) {
        table.findings.suspect(format!(
            "In {}, the room {} in row {} has as many seats as its center's other rooms together, \
             and was added to them. That holds for {}. If such a row is a total, delete it.",
            table.sheet.title(),
            quoted(&first.name),
            first.number,
            counted(totals.len() as u64, "center")
        ));
    }
}
