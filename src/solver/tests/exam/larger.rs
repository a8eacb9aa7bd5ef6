//! Exams beyond an exhaustive search, against the checker and worked answers.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::rules::check;
use crate::testing::{Shape, random_exam_problem, random_problem, seats, solve, value, with, zone};
use crate::zone::Zone;

fn shape(seats: f64) -> Shape {
    Shape {
        cities: 4,
        centers: 7,
        students: 80,
        classes: 4,
        seats,
        choices: 1..=3,
    }
}

fn proven_value(zone: &Zone) -> (u32, f64) {
    let run = solve(zone).unwrap();
    assert!(run.progress.last().unwrap().proof.optimal);
    for allotment in &run.allotments {
        assert!(check(zone, allotment).valid);
    }
    value(zone, &seats(run.best()))
}

#[test]
fn one_declared_shift_has_the_optimum_of_one_sitting() {
    for seed in 0..30 {
        let problem = random_problem(&mut Rng::with_seed(seed), &shape(1.1));
        let mut problem = with(problem, json!({"on_shortage": "leave_unallotted"}));
        let by_flows = proven_value(&zone(&problem));
        problem["shifts"] = json!([{"id": "only"}]);
        assert_eq!(proven_value(&zone(&problem)), by_flows, "seed {seed}");
    }
}

/// Each student's center, shifts and seat numbers, by name.
fn named_seats(problem: &Value) -> Vec<String> {
    let zone = zone(problem);
    let run = solve(&zone).unwrap();
    let mut named = Vec::new();
    for student in zone.students.iter() {
        let center = run.best().center_of(student.index);
        let mut line = format!(
            "{} {:?}",
            zone.students.id(student.index),
            center.map(|it| &zone.center(it).id)
        );
        for sitting in run.best().sittings.of(student.index) {
            let paper = zone.exam.paper_id(sitting.paper);
            line += &format!(" {paper:?} {} {}", sitting.shift, sitting.seat);
        }
        named.push(line);
    }
    named.sort();
    named
}

#[test]
fn the_order_of_rows_plays_no_part() {
    for seed in 0..20 {
        let rng = &mut Rng::with_seed(seed);
        let shape = Shape {
            students: 25,
            ..shape(0.8)
        };
        let problem = random_exam_problem(rng, &shape);
        let mut problem = with(problem, json!({"on_shortage": "leave_unallotted"}));
        let before = named_seats(&problem);
        for list in ["students", "centers", "cities", "papers", "facilities"] {
            if let Some(Value::Array(rows)) = problem.get_mut(list) {
                rng.shuffle(rows);
            }
        }
        assert_eq!(named_seats(&problem), before, "seed {seed}");
    }
}

/// Five papers in ten shifts have 252 timetables, too many to list.
#[test]
fn students_with_many_papers_fill_every_seat_they_can() {
    let shifts: Vec<Value> = (0..10).map(|at| json!({"id": format!("H{at}")})).collect();
    let papers: Vec<Value> = (0..5).map(|at| json!({"id": format!("P{at}")})).collect();
    let student =
        |at| json!({"id": format!("S{at}"), "class": 1 + at % 2, "preferences": ["A", "B"]});
    let zone = zone(&json!({
        "shifts": shifts,
        "papers": papers,
        "centers": [
            {"id": "A1", "city": "A", "capacity": 3, "rating": 2},
            {"id": "A2", "city": "A", "capacity": 4},
            {"id": "B1", "city": "B", "capacity": 9},
        ],
        "students": (0..20).map(student).collect::<Value>(),
    }));
    // A's 70 seats take 14 students, so six of class 2 and weight 1 sit in their second choice.
    assert_eq!(proven_value(&zone), (0, 3.0 + 6.0 * zone.alpha()));
}
