//! Moving up into seats that were freed.

use super::*;
use crate::testing::{rank_got, seats};
use crate::zone::{CityIx, Student};

#[test]
fn each_seat_that_is_left_goes_to_the_next_in_priority() {
    let parent = first(&ladder());
    let withdrawal = json!({"remove_students": ["a"]});
    assert_eq!(centers(&revision(&parent, withdrawal)), "K T N");
    let revised = revision(&parent, json!({"remove_students": ["a"], "move_up": true}));
    assert_eq!(centers(&revised), "K K T");
    let expected = [("c", MoveReason::MovedUp), ("d", MoveReason::MovedUp)];
    assert_eq!(reasons(&revised), expected);
}

#[test]
fn a_student_with_no_seat_comes_first() {
    let changes = json!({
        "remove_students": ["a"],
        "students": [{"id": "late", "class": 4, "preferences": ["Kochi"]}],
        "move_up": true,
    });
    assert_eq!(centers(&revision(&first(&ladder()), changes)), "K T N K");
}

fn changes(moves_up: bool) -> Value {
    json!({
        "remove_students": ["S0", "S1", "S2"],
        "centers": [{"id": "new", "city": "C0", "capacity": 2}],
        "move_up": moves_up,
    })
}

#[test]
fn nobody_loses_by_it() {
    let mut gains = 0;
    for seed in 0..400 {
        let parent = first(&random(seed));
        let [without, with] = [false, true].map(|it| revision(&parent, changes(it)));
        let rank = |outcome: &Outcome, student: &Student| {
            rank_got(&outcome.zone, student, &seats(&outcome.allotment))
        };
        for student in with.zone.students.iter().filter(|it| !it.is_free()) {
            let (had, has) = (rank(&without, &student), rank(&with, &student));
            let stays = without.allotment.center_of(student.index) == student.hold.center();
            assert!(stays || has < had, "seed {seed}");
            gains += u32::from(!stays);
        }
        if with.zone.exam.is_single_sitting() {
            let left_out = |outcome: &Outcome| outcome.unallotted().count();
            assert!(left_out(&with) <= left_out(&without), "seed {seed}");
        }
    }
    assert!(gains > 100, "{gains}");
}

/// The plain reading: over and over, the first student in priority who can move up does.
#[test]
fn it_agrees_with_moving_one_student_at_a_time() {
    let mut compared = 0;
    for seed in (0..1200).step_by(2) {
        let parent = first(&random(seed));
        if parent.unallotted().next().is_some() {
            continue;
        }
        let before = revision(&parent, changes(false));
        let zone = &before.zone;
        let city_of = |center| zone.center(center).city;
        let cities = |outcome: &Outcome| -> Vec<CityIx> {
            outcome.allotment.centers().flatten().map(city_of).collect()
        };
        let mut expected = cities(&before);
        let mut order: Vec<Student> = zone.students.iter().collect();
        order.sort_by_key(|it| (it.class, zone.students.ticket(it.index, zone.options.seed)));
        let next_move = |cities: &[CityIx]| {
            order.iter().find_map(|student| {
                let own = student.rank_of(cities[student.index.at()]).unwrap();
                let has_room = |city| {
                    let centers = zone.centers.iter().filter(|it| it.city == city);
                    let seats: u32 = centers.map(|it| it.capacity).sum();
                    cities.iter().filter(|&&it| it == city).count() < seats as usize
                };
                let better = student
                    .choices
                    .iter()
                    .filter(|it| it.rank < own && has_room(it.city));
                let best = better.min_by_key(|it| (it.rank, &zone.city(it.city).id))?;
                Some((student.index, best.city))
            })
        };
        while let Some((student, city)) = next_move(&expected) {
            expected[student.at()] = city;
            compared += 1;
        }
        assert_eq!(
            cities(&revision(&parent, changes(true))),
            expected,
            "seed {seed}"
        );
    }
    assert!(compared > 100, "{compared}");
}
