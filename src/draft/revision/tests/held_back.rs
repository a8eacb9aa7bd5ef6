//! Seats that a first solve leaves free, and a revision uses.

use super::*;
use crate::draft::with_options;
use crate::formats::packed::{pack_zone, unpack_zone};
use crate::testing::{optimum, seats, tiny_problem, value, with};

/// With a seat more in each center, and that seat held back.
fn padded(mut problem: Value) -> Value {
    for center in problem["centers"].as_array_mut().unwrap() {
        center["capacity"] = json!(center["capacity"].as_f64().unwrap() + 1.0);
    }
    with(
        problem,
        json!({"hold_back": 1, "on_shortage": "leave_unallotted"}),
    )
}

#[test]
fn a_first_solve_is_the_optimum_of_the_open_seats() {
    for seed in 0..200 {
        let problem = with(
            tiny_problem(seed),
            json!({"on_shortage": "leave_unallotted"}),
        );
        let smaller = testing::zone(&problem);
        let outcome = first(&padded(problem));
        let reached = value(&smaller, &seats(&outcome.allotment));
        assert_eq!(Some(reached), optimum(&smaller), "seed {seed}");
    }
}

#[test]
fn a_pin_displaces_nobody() {
    let parent = first(&padded(ladder()));
    assert_eq!(centers(&parent), "K K T N");
    let pin = json!({"students": [{"id": "d", "pinned_center": "K"}]});
    assert_eq!(centers(&revision(&parent, pin)), "K K T K");

    let mut problem = padded(ladder());
    problem["students"][3]["pinned_center"] = json!("K");
    assert_eq!(centers(&first(&problem)), "K K T K");
}

#[test]
fn a_flood_uses_them() {
    let parent = first(&padded(ladder()));
    let flood = revision(&parent, json!({"close_centers": ["T"]}));
    assert_eq!(centers(&flood), "K K K N");
}

#[test]
fn nobody_moves_up_into_them() {
    let parent = first(&padded(ladder()));
    assert_eq!(reasons(&revision(&parent, json!({"move_up": true}))), []);
}

#[test]
fn each_shift_holds_its_own_back() {
    for seed in (1..200).step_by(2) {
        let stated = testing::zone(&random(seed));
        let zone = with_options(stated.clone(), &vec![("hold_back".into(), "30%".into())]).unwrap();
        assert_eq!(unpack_zone(&pack_zone(&zone).unwrap()).unwrap(), zone);
        assert_eq!(zone.signed_hash(), stated.signed_hash());
        for (center, open) in stated.centers.iter().zip(&zone.centers) {
            for shift in 0..zone.exam.shift_count() {
                assert_eq!(
                    open.seats(shift),
                    center.seats(shift) * 7 / 10,
                    "seed {seed}"
                );
            }
        }
        let released = with_options(zone, &vec![("hold_back".into(), "0".into())]);
        assert_eq!(released.unwrap(), stated);
    }
}

#[test]
fn the_seats_of_a_plan_stay_open() {
    let options = json!({"hold_back": "60%"});
    let mut zone = testing::zone(&with(ladder(), options));
    let failure = solve(&zone).err().unwrap();
    zone.add_seats(&failure.extra_seats);
    let outcome = solved(with_options(zone, &Vec::new()).unwrap());
    assert_eq!(outcome.unallotted().count(), 0);
}

#[test]
fn a_student_is_told_of_the_reserve() {
    let outcome = first(&padded(ladder()));
    let turned_away = outcome.student("d").unwrap();
    let message = &turned_away.explanation[0].message;
    assert!(message.ends_with("there in reserve."), "{message}");
}

#[test]
fn a_shortage_names_them() {
    // Of 2, 1 and 4 seats, 2, 1 and 3 are held back, which leaves one for four students.
    let zone = testing::zone(&with(ladder(), json!({"hold_back": "60%"})));
    let message = solve(&zone).err().unwrap().message;
    assert!(message.contains("holds back 6 seats"), "{message}");
}
