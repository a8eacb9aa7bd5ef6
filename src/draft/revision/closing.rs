//! The centers, cities, rooms and shifts that a revision closes.

use std::collections::{BTreeMap, BTreeSet};

use super::relocation::Relocation;
use super::removals::{Removal, Removals};
use crate::draft::cities::CityDrafts;
use crate::draft::{Draft, Fault, FaultCode, Faults, RowPointer};
use crate::support::wording::{listed, quoted, suggestion};
use crate::zone::{Capacity, Center, CenterIx, CityIx, SmallSet, Zone, canonical};

/// What closing has come to.
pub struct Closed {
    /// The row that last changed each center.
    pub changed_by: Vec<Option<RowPointer>>,
    pub relocations: Vec<Relocation>,
}

/// A closed center stays in the zone with no seats, so that moves can name it and lists stay valid.
pub fn close(removals: &Removals, zone: &mut Zone, draft: &mut Draft) -> Closed {
    let mut closed = Closed {
        changed_by: draft.centers.rows.clone(),
        relocations: Vec::new(),
    };
    let mut closed_centers = vec![None; zone.centers.len()];
    let mut closed_cities = vec![None; zone.cities.len()];
    let mut destinations = Destinations {
        of_centers: vec![None; zone.centers.len()],
        of_cities: vec![None; zone.cities.len()],
    };
    for (row, name) in removals.iter() {
        let (at, faults) = (row.at, &mut draft.faults);
        let mut destination = None;
        if let Some(to) = removals.destination(row) {
            match draft.cities.find(to) {
                Some(city) => destination = Some((city, at)),
                None => faults.add_with(|| unknown_city(to, &draft.cities, at.field("to"))),
            }
        }
        match row.removal {
            Removal::Student => {}
            Removal::Center => match draft.centers.find(name) {
                Some(center) => {
                    closed_centers[center.at()] = Some(at);
                    send(
                        &mut destinations.of_centers[center.at()],
                        destination,
                        faults,
                    );
                }
                None => faults.add_with(|| draft.centers.unknown(name, at.pointer())),
            },
            Removal::City => match draft.cities.find(name) {
                Some(city) => {
                    closed_cities[city.at()] = Some(at);
                    send(&mut destinations.of_cities[city.at()], destination, faults);
                }
                None => faults.add_with(|| unknown_city(name, &draft.cities, at.pointer())),
            },
        }
    }
    for (place, center) in zone.centers.iter_mut().enumerate() {
        let Some(closing) = closed_centers[place].or(closed_cities[center.city.at()]) else {
            continue;
        };
        if let Some(row) = closed.changed_by[place]
            && center.capacity > 0
        {
            let fault = || closed_and_given_seats("center", &center.id, closing, row);
            draft.faults.add_with(fault);
        }
        closed.changed_by[place] = Some(closing);
        center.close(zone.exam.all_shifts(), zone.exam.shift_count());
    }
    closed.relocations = destinations.relocations(zone);
    close_rooms(zone, draft, &mut closed.changed_by);
    close_shifts(zone, draft, &mut closed.changed_by);
    closed
}

/// Where the students of each center and city are to go, and the row that says so.
struct Destinations {
    of_centers: Vec<Option<Destination>>,
    of_cities: Vec<Option<Destination>>,
}

type Destination = (CityIx, RowPointer);

fn send(known: &mut Option<Destination>, given: Option<Destination>, faults: &mut Faults) {
    match (*known, given) {
        (Some((first, _)), Some((second, at))) if first != second => {
            let message =
                "An earlier row sends these students to another city. Keep one of the two.";
            faults.add(FaultCode::ConflictingChange, at.field("to"), message.into());
        }
        _ => *known = known.or(given),
    }
}

impl Destinations {
    /// One for each city that students are sent to. A center's own row wins over its city's.
    fn relocations(&self, zone: &Zone) -> Vec<Relocation> {
        let mut by_city = BTreeMap::new();
        for (center, place) in zone.centers.iter().zip(0..) {
            let own = self.of_centers[place as usize];
            if let Some((to, at)) = own.or(self.of_cities[center.city.at()]) {
                let from = Vec::new();
                let relocation = by_city.entry(to).or_insert(Relocation { from, to, at });
                relocation.from.push(CenterIx(place));
            }
        }
        by_city.into_values().collect()
    }
}

fn close_shifts(zone: &mut Zone, draft: &mut Draft, changed_by: &mut [Option<RowPointer>]) {
    let Draft {
        exam,
        centers,
        faults,
        ..
    } = draft;
    for closure in &exam.closed_shifts {
        let at = closure.at;
        let Some(center) = centers.find(&closure.center) else {
            faults.add_with(|| centers.unknown(&closure.center, at.field("center")));
            continue;
        };
        if exam.shifts.is_empty() {
            let message = "The zone has no shifts. Close the whole center, with close_centers.";
            faults.add(FaultCode::UnknownShift, at.field("shift"), message.into());
            continue;
        }
        let Some(shift) = exam.shifts.find(&closure.part) else {
            faults.add_with(|| exam.shifts.unknown(&closure.part, at.field("shift")));
            continue;
        };
        zone.centers[center.at()].close(SmallSet::EMPTY.with(shift), zone.exam.shift_count());
        changed_by[center.at()] = Some(at);
    }
}

/// A closed room stays in its center with no seats, as a closed center does in the zone.
fn close_rooms(zone: &mut Zone, draft: &mut Draft, changed_by: &mut [Option<RowPointer>]) {
    let Draft {
        exam,
        centers,
        faults,
        ..
    } = draft;
    let mut shrunk = BTreeSet::new();
    for closure in &exam.closed_rooms {
        let at = closure.at;
        let Some(index) = centers.find(&closure.center) else {
            faults.add_with(|| centers.unknown(&closure.center, at.field("center")));
            continue;
        };
        let center = &mut zone.centers[index.at()];
        let key = (index, canonical(&closure.part).into_owned());
        let Some(known) = exam.known_rooms.get(&key) else {
            faults.add_with(|| unknown_room(&closure.part, center, at.field("room")));
            continue;
        };
        let room = &mut center.rooms[known.place];
        let closed = Capacity::Always(0);
        if let Some(row) = known.row
            && room.capacity != closed
        {
            faults.add_with(|| closed_and_given_seats("room", &room.id, at, row));
        }
        room.capacity = closed;
        changed_by[index.at()] = Some(at);
        shrunk.insert(index);
    }
    for center in shrunk {
        zone.centers[center.at()].count_rooms(zone.exam.shift_count());
    }
}

fn unknown_room(name: &str, center: &Center, pointer: String) -> Fault {
    let id = quoted(&center.id);
    let rooms = || center.rooms.iter().map(|room| room.id.as_str());
    let message = if center.rooms.is_empty() {
        format!("The center {id} has no rooms. Lower its capacity, or close it with close_centers.")
    } else {
        format!(
            "The center {id} has no room {}.{} Give one of {}.",
            quoted(name),
            suggestion(name, rooms()),
            listed(rooms())
        )
    };
    Fault::new(FaultCode::UnknownRoom, pointer, message)
}

fn unknown_city(name: &str, cities: &CityDrafts, pointer: String) -> Fault {
    let message = format!(
        "No city is called {}.{} Give one of the zone's.",
        quoted(name),
        suggestion(name, cities.known_names())
    );
    Fault::new(FaultCode::UnknownCity, pointer, message)
}

fn closed_and_given_seats(noun: &str, id: &str, closing: RowPointer, giving: RowPointer) -> Fault {
    let message = format!(
        "This closes the {noun} {}, which {} gives seats. Keep one of the two changes.",
        quoted(id),
        giving.pointer()
    );
    Fault {
        other_row: Some(giving.pointer()),
        ..Fault::new(FaultCode::ConflictingChange, closing.pointer(), message)
    }
}
