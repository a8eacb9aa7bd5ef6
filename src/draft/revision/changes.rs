//! What a revision changed, in words for the list of jobs. They name no student.

use crate::support::wording::{clipped, counted, joined, printable, quoted};
use crate::zone::{
    Capacity, Center, CenterField, Change, ChangeCode, City, Corrections, Datum, Hold, Matching,
    Room, StudentIx, Zone,
};

/// A change names so many centers or rooms.
const MAX_NAMED: usize = 5;
const MAX_NAME_CHARS: usize = 60;

pub fn between(parent: &Zone, zone: &Zone, matching: &Matching) -> Vec<Change> {
    let mut changes = of_centers(parent, zone);
    changes.extend(of_rooms(parent, zone));
    changes.extend(of_students(parent, zone, matching));
    changes.push(of_columns(parent, zone, matching));
    changes.push(of_letterhead(parent, zone));
    changes.push(of_lists(parent, zone));
    changes.push(of_options(parent, zone));
    changes.retain(|change| change.count > 0);
    changes
}

pub fn relocated(count: u64, city: &str) -> Change {
    Change {
        code: ChangeCode::Relocated,
        count,
        message: format!("Sent {} to {}.", counted(count, "student"), quoted(city)),
    }
}

pub fn moved_up(count: u64) -> Change {
    Change {
        code: ChangeCode::MoveUp,
        count,
        message: format!("Moved {} up into free seats.", counted(count, "student")),
    }
}

pub fn dealt_anew(count: u64) -> Change {
    let students = counted(count, "student");
    Change {
        code: ChangeCode::CentersDealtAnew,
        count,
        message: format!("Dealt the centers anew to {students} whose city was announced."),
    }
}

fn of_centers(parent: &Zone, zone: &Zone) -> Vec<Change> {
    let (mut closed, mut added) = (Vec::new(), Vec::new());
    let (mut resized, mut altered) = (Vec::new(), Vec::new());
    let seats = |center: &Center| zone.seats_of(center).collect::<Vec<u64>>();
    for (place, center) in zone.centers.iter().enumerate() {
        let name = name_of(center);
        let Some(before) = parent.centers.get(place).map(Center::as_stated) else {
            added.push(format!("{name} in {}", quoted(&zone.city(center.city).id)));
            continue;
        };
        let (had, has): (Vec<u64>, _) = (parent.seats_of(&before).collect(), seats(center));
        if before.capacity > 0 && center.capacity == 0 {
            closed.push(name.clone());
        } else if !has.starts_with(&had) {
            let (had, has): (u64, u64) = (had.iter().sum(), has.iter().sum());
            resized.push(format!("{name} from {had} to {has}"));
        }
        let details = |(field, _): &(CenterField, Datum)| !matches!(field, CenterField::Capacity);
        let earlier = parent.center_record(&before).into_iter().filter(details);
        if earlier.ne(zone.center_record(center).into_iter().filter(details)) {
            altered.push(name);
        }
    }
    let naming = |code, verb, centers| naming(code, verb, "center", centers);
    vec![
        naming(ChangeCode::CentersClosed, "Closed", closed),
        naming(ChangeCode::CentersAdded, "Added", added),
        naming(ChangeCode::SeatsChanged, "Changed the seats of", resized),
        naming(
            ChangeCode::CentersChanged,
            "Changed the details of",
            altered,
        ),
    ]
}

fn of_rooms(parent: &Zone, zone: &Zone) -> Vec<Change> {
    let (mut closed, mut added, mut altered) = (Vec::new(), Vec::new(), Vec::new());
    // The rooms of a new center come with it.
    for (earlier, center) in parent.centers.iter().zip(&zone.centers) {
        for (place, room) in center.rooms.iter().enumerate() {
            let before = earlier.rooms.get(place);
            if before.is_some_and(|before| is_same_room(parent, before, room)) {
                continue;
            }
            let name = format!("{} in {}", quoted(&room.id), quoted(&center.id));
            match before {
                None => added.push(name),
                Some(_) if room.capacity == Capacity::Always(0) => closed.push(name),
                Some(_) => altered.push(name),
            }
        }
    }
    vec![
        naming(ChangeCode::RoomsClosed, "Closed", "room", closed),
        naming(ChangeCode::RoomsAdded, "Added", "room", added),
        naming(ChangeCode::RoomsChanged, "Changed", "room", altered),
    ]
}

/// In the shifts that the parent had.
fn is_same_room(parent: &Zone, before: &Room, now: &Room) -> bool {
    let mut shifts = 0..parent.exam.shift_count();
    shifts.all(|shift| before.capacity.seats(shift) == now.capacity.seats(shift))
        && before.facilities == now.facilities
        && before.only_for == now.only_for
}

fn name_of(center: &Center) -> String {
    let id = quoted(&center.id);
    match &center.name {
        Some(name) => format!("{id} ({})", printable(&clipped(name, MAX_NAME_CHARS))),
        None => id,
    }
}

fn naming(code: ChangeCode, verb: &str, noun: &str, mut names: Vec<String>) -> Change {
    let count = names.len();
    if count > MAX_NAMED {
        names.truncate(MAX_NAMED);
        names.push(format!("{} more", count - MAX_NAMED));
    }
    let count = count as u64;
    let message = format!("{verb} {}: {}.", counted(count, noun), joined(names));
    Change {
        code,
        count,
        message,
    }
}

fn of_students(parent: &Zone, zone: &Zone, matching: &Matching) -> Vec<Change> {
    let has_new_pin = |student: &&StudentIx| {
        let hold = zone.students.get(**student).hold;
        let before = matching.places[student.at()].map(|place| parent.students.get(place).hold);
        matches!(hold, Hold::Pinned(_)) && before != Some(hold)
    };
    let pinned = matching.changed.iter().filter(has_new_pin).count();
    let added = matching.places.iter().filter(|it| it.is_none()).count();
    let changed = matching.changed.len() - pinned;
    let change = |code, verb, count: usize| Change {
        code,
        count: count as u64,
        message: format!("{verb} {}.", counted(count as u64, "student")),
    };
    vec![
        change(ChangeCode::StudentsAdded, "Added", added),
        change(ChangeCode::StudentsPinned, "Set the center of", pinned),
        change(
            ChangeCode::StudentsChanged,
            "Changed the details of",
            changed,
        ),
        change(
            ChangeCode::StudentsWithdrawn,
            "Withdrew",
            matching.withdrawn.len(),
        ),
    ]
}

fn of_columns(parent: &Zone, zone: &Zone, matching: &Matching) -> Change {
    let (before, now) = (&parent.notes, &zone.notes);
    let students = Corrections::between(&before.student_columns, &now.student_columns);
    let centers = Corrections::between(&before.center_columns, &now.center_columns);
    let mut count = 0;
    for (row, place) in matching.places.iter().enumerate() {
        count += u64::from(place.is_some_and(|place| students.touch(place.at(), row)));
    }
    for row in 0..parent.centers.len() {
        count += u64::from(centers.touch(row, row));
    }
    Change {
        code: ChangeCode::ColumnsChanged,
        count,
        message: format!("Corrected the kept columns of {}.", counted(count, "row")),
    }
}

fn of_letterhead(parent: &Zone, zone: &Zone) -> Change {
    let (before, now) = (&parent.notes.letterhead, &zone.notes.letterhead);
    let mut texts = Vec::new();
    if before.title != now.title {
        texts.push("the title".to_owned());
    }
    if before.instructions != now.instructions {
        texts.push("the instructions".to_owned());
    }
    Change {
        code: ChangeCode::LetterheadChanged,
        count: texts.len() as u64,
        message: format!("Changed {}, which every card shows.", joined(texts)),
    }
}

fn of_lists(parent: &Zone, zone: &Zone) -> Change {
    let (known, new) = zone
        .cities
        .split_at(parent.cities.len().min(zone.cities.len()));
    let has_details = |city: &City| city.position.is_some() || city.region.is_some();
    let moves_cities = known != parent.cities || new.iter().any(has_details);
    let mut lists = Vec::new();
    for (list, has_changed) in [
        ("the regions", parent.regions != zone.regions),
        ("the cities", moves_cities),
        ("the schools", parent.schools != zone.schools),
        ("the shifts", parent.exam.shifts != zone.exam.shifts),
        ("the papers", parent.exam.papers != zone.exam.papers),
        (
            "the facilities",
            parent.exam.facilities != zone.exam.facilities,
        ),
        ("the tags", parent.exam.tags != zone.exam.tags),
    ] {
        if has_changed {
            lists.push(list.to_owned());
        }
    }
    Change {
        code: ChangeCode::ListsChanged,
        count: lists.len() as u64,
        message: format!("Changed {}.", joined(lists)),
    }
}

fn of_options(parent: &Zone, zone: &Zone) -> Change {
    let earlier = parent.options.texts();
    let mut settings = Vec::new();
    for setting in zone.options.texts() {
        if !earlier.contains(&setting) {
            let (option, text) = setting;
            let text = if text.is_empty() { "nothing" } else { &text };
            settings.push(format!("{} to {text}", option.name()));
        }
    }
    Change {
        code: ChangeCode::OptionsChanged,
        count: settings.len() as u64,
        message: format!("Set {}.", joined(settings)),
    }
}
