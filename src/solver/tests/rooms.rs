//! Rooms are dealt last: as few as will do, and filled evenly.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use serde_json::{Value, json};

use crate::rules;
use crate::testing::{solve, zone};
use crate::zone::{Allotment, Zone};

/// One center with these rooms. Each student is the rest of their row.
fn in_one_center(rooms: &[Value], students: &[Value]) -> Zone {
    let mut problem = json!({
        "facilities": ["ramp"],
        "tags": ["woman"],
        "centers": [{"id": "K"}],
        "rooms": rooms,
        "students": students,
        "options": {"on_shortage": "leave_unallotted"},
    });
    for at in 0..rooms.len() {
        problem["rooms"][at]["center"] = json!("K");
    }
    for at in 0..students.len() {
        problem["students"][at]["id"] = json!(at);
    }
    zone(&problem)
}

/// For each room in use, its seat numbers.
fn numbers_by_room<'z>(zone: &'z Zone, allotment: &Allotment) -> BTreeMap<&'z str, BTreeSet<u32>> {
    let mut rooms: BTreeMap<&str, BTreeSet<u32>> = BTreeMap::new();
    for sitting in &allotment.sittings.all {
        let room = zone.centers[0].room(sitting.room.unwrap());
        rooms.entry(&room.id).or_default().insert(sitting.seat);
    }
    rooms
}

#[test]
fn the_fewest_rooms_fill_in_proportion_and_numbers_run_on() {
    let rooms = [("G10", 60), ("G1", 10), ("G2", 20)];
    let rooms = rooms.map(|(id, seats)| json!({"id": id, "capacity": seats}));
    let zone = in_one_center(&rooms, &vec![json!({}); 72]);
    // 72 students need the rooms of 60 and 20, and fill nine tenths of each.
    let expected = [("G2", (1..=18).collect()), ("G10", (19..=72).collect())];
    let run = solve(&zone).unwrap();
    assert_eq!(numbers_by_room(&zone, run.best()), expected.into());
}

#[test]
fn unlike_rooms_fill_evenly_as_far_as_they_suit() {
    let rooms = [
        json!({"id": "A", "capacity": 10, "facilities": ["ramp"]}),
        json!({"id": "B", "capacity": 10}),
        json!({"id": "C", "capacity": 10, "only_for": "woman"}),
    ];
    let loads = |women: usize| {
        let mut students = vec![json!({}); 21];
        students[..women].fill(json!({"tags": ["woman"]}));
        let zone = in_one_center(&rooms, &students);
        let numbers = numbers_by_room(&zone, solve(&zone).unwrap().best());
        Vec::from_iter(numbers.values().map(BTreeSet::len))
    };
    assert_eq!(loads(10), [7, 7, 7]);
    // C can have only the three women, and the 18 men share the rest.
    assert_eq!(loads(3), [9, 9, 3]);
}

/// For each way to seat students who may take these rooms, how many rooms it uses.
fn room_counts(zone: &Zone, choices: &[Vec<usize>], loads: &mut [u32]) -> BTreeSet<usize> {
    let Some((own, others)) = choices.split_first() else {
        return [loads.iter().filter(|&&load| load > 0).count()].into();
    };
    let mut counts = BTreeSet::new();
    for &room in own {
        loads[room] += 1;
        if loads[room] <= zone.centers[0].rooms[room].capacity.seats(0) {
            counts.extend(room_counts(zone, others, loads));
        }
        loads[room] -= 1;
    }
    counts
}

/// With one center and one class, only rules 1 to 3 bind.
#[test]
fn no_seating_of_the_same_students_takes_fewer_rooms() {
    let mut with_choice = 0;
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let some = |name: &'static str, share: f64, rng: &mut Rng| {
            Vec::from_iter((rng.f64() < share).then_some(name))
        };
        let mut rooms = Vec::new();
        for id in 0..rng.usize(2..=4) {
            rooms.push(json!({
                "id": id,
                "capacity": rng.u32(1..=4),
                "facilities": some("ramp", 0.5, rng),
                "only_for": some("woman", 0.3, rng),
            }));
        }
        let mut students = Vec::new();
        for _ in 0..rng.usize(3..=5) {
            students
                .push(json!({"needs": some("ramp", 0.25, rng), "tags": some("woman", 0.5, rng)}));
        }
        let zone = in_one_center(&rooms, &students);
        let run = solve(&zone).unwrap();
        assert!(rules::check(&zone, run.best()).valid, "seed {seed}");

        let mut choices = Vec::new();
        for (student, center) in students.iter().zip(run.best().centers()) {
            let suits = |&room: &usize| {
                let has = |row: &Value, key: &str| row[key] != json!([]);
                (has(&rooms[room], "facilities") || !has(student, "needs"))
                    && (has(student, "tags") || !has(&rooms[room], "only_for"))
            };
            if center.is_some() {
                choices.push((0..rooms.len()).filter(suits).collect());
            }
        }
        let counts = room_counts(&zone, &choices, &mut vec![0; rooms.len()]);
        let used = numbers_by_room(&zone, run.best()).len();
        assert_eq!(Some(&used), counts.first(), "seed {seed}");
        with_choice += u32::from(counts.len() > 1);
    }
    assert!(with_choice > 60, "{with_choice}");
}

/// Asha needs the ramp, whose seats a higher class has taken. Dev's seat is of no use to her.
#[test]
fn a_lower_class_may_sit_in_a_room_that_would_not_suit_someone_who_was_turned_away() {
    let rooms = [
        json!({"id": "A", "capacity": 2, "facilities": ["ramp"]}),
        json!({"id": "B", "capacity": 1}),
    ];
    let bala = json!({"class": 1, "needs": ["ramp"]});
    let asha = json!({"class": 2, "needs": ["ramp"]});
    let dev = json!({"class": 3});
    let zone = in_one_center(&rooms, &[bala.clone(), bala, asha, dev]);
    let run = solve(&zone).unwrap();
    let expected = [("A", [1, 2].into()), ("B", [3].into())];
    assert_eq!(numbers_by_room(&zone, run.best()), expected.into());
    assert_eq!(run.best().centers().position(|it| it.is_none()), Some(2));
}
