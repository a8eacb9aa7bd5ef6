//! Lists that are too long for one sheet, and sittings. The tests of `tables` read back the rest.

use std::io::Cursor;

use calamine::{Reader, Xlsx};
use fastrand::Rng;
use serde_json::json;

use super::problem::write_problem_sheets;
use super::result::write_result_sheets;
use super::sheets::{self, Book, Written};
use crate::draft::{Accepted, Draft, Limits, Refusal};
use crate::formats::input::{Input, read_result};
use crate::formats::{Format, Judged, Trusting, json};
use crate::outcome::Outcome;
use crate::rules::{Score, Summary};
use crate::testing::{Shape, example, pin_some, random_problem, solve, with, zone};
use crate::zone::{Allotment, CenterIx, Overrides, PaperIx, Proof, Sitting, Zone};

const LIMITS: Limits = Limits::DEFAULT;
/// Few enough for most random zones to go on in a second sheet.
const SHORT_SHEET_ROWS: usize = 25;

fn workbook(max_sheet_rows: usize, fill: impl FnOnce(&mut Book) -> Written) -> Vec<u8> {
    let mut bytes = Vec::new();
    sheets::write(&mut bytes, max_sheet_rows, fill).unwrap();
    bytes
}

fn read_problem(workbook: &[u8], draft: Draft) -> Result<Accepted, Refusal> {
    let mut input = Input::default();
    input.add_whole("zone.xlsx", workbook, LIMITS)?;
    input.read(draft)
}

/// With an even seed no list has ties or gaps, so a student takes one row and not several.
fn random_zone(seed: u64) -> Zone {
    let rng = &mut Rng::with_seed(seed);
    let shape = Shape {
        cities: 4,
        centers: 6,
        students: rng.usize(20..80),
        classes: 5,
        seats: 0.7,
        choices: 0..=4,
    };
    let mut problem = pin_some(random_problem(rng, &shape), seed);
    for student in problem["students"].as_array_mut().unwrap() {
        if let Some(ranks) = student["preferences"].as_object()
            && seed.is_multiple_of(2)
        {
            student["preferences"] = ranks.keys().cloned().collect();
        }
    }
    zone(&with(problem, json!({"on_shortage": "leave_unallotted"})))
}

#[test]
fn a_long_list_goes_on_in_numbered_sheets() {
    // The example has eight students and six centers.
    let bytes = workbook(3, |book| write_problem_sheets(book, &zone(&example())));
    let mut book = Xlsx::new(Cursor::new(bytes)).unwrap();
    let sheets_and_rows = [
        ("Students", 3),
        ("Students 2", 3),
        ("Students 3", 2),
        ("Centers", 3),
        ("Centers 2", 3),
        ("Cities", 3),
    ];
    for (at, (sheet, rows)) in sheets_and_rows.into_iter().enumerate() {
        assert_eq!(book.sheet_names()[at], sheet);
        let height = book.worksheet_range(sheet).unwrap().height();
        assert_eq!(height, 1 + rows, "{sheet}, with its header");
    }
}

#[test]
fn a_problem_in_several_sheets_is_read_back() {
    for seed in 0..20 {
        let zone = random_zone(seed);
        let bytes = workbook(SHORT_SHEET_ROWS, |book| write_problem_sheets(book, &zone));
        let draft = Draft::new(LIMITS, Overrides::new());
        let back = read_problem(&bytes, draft).unwrap().zone;
        assert_eq!(back.students.ids(), zone.students.ids(), "seed {seed}");
        assert_eq!(back.fingerprint(), zone.fingerprint(), "seed {seed}");
    }
}

#[test]
fn a_result_in_several_sheets_is_read_back() {
    for seed in 0..20 {
        let zone = random_zone(seed);
        let allotment = solve(&zone).unwrap().best().clone();
        let score = Score::new(&zone, &allotment);
        let summary = Summary::new(&zone, score, Proof::default()).unwrap();
        let problem = workbook(SHORT_SHEET_ROWS, |book| write_problem_sheets(book, &zone));
        let outcome = Outcome::new(zone, allotment);
        let result = workbook(SHORT_SHEET_ROWS, |book| {
            write_result_sheets(book, &outcome, &summary, None)
        });

        let file = read_result(
            "result.xlsx",
            &result[..],
            LIMITS,
            &Default::default(),
            &mut Default::default(),
        )
        .unwrap();
        let read = |draft: Draft| read_problem(&problem, draft);
        let judged = file.judge(read, LIMITS, Trusting::Problem, Overrides::new());
        let judged = judged.unwrap().unwrap();
        assert!(judged.verdict.valid, "seed {seed}");
        assert_eq!(judged.outcome.allotment, outcome.allotment, "seed {seed}");
    }
}

/// With names that a spreadsheet would take for a formula or a number, and with 3 left out.
fn exam(has_papers: bool) -> serde_json::Value {
    let mut problem = json!({
        "options": {"on_shortage": "leave_unallotted"},
        "shifts": [{"id": "=FN"}, {"id": "02"}],
        "centers": [{"id": "K1", "city": "Kochi", "capacity": 2}],
        "students": [
            {"id": "1", "class": 1, "preferences": ["Kochi"]},
            {"id": "2", "class": 1, "preferences": ["Kochi"]},
            {"id": "3", "class": 1, "preferences": ["Kochi"]},
        ],
    });
    if has_papers {
        problem["papers"] = json!([{"id": "-"}, {"id": "A, \"B\""}]);
    }
    problem
}

fn judge(problem: &serde_json::Value, name: &str, result: &[u8]) -> Judged {
    let file = read_result(
        name,
        result,
        LIMITS,
        &Default::default(),
        &mut Default::default(),
    )
    .unwrap();
    let read = |draft: Draft| json::read_problem(problem.to_string().as_bytes(), draft);
    let judged = file.judge(read, LIMITS, Trusting::Problem, Overrides::new());
    judged.unwrap().unwrap()
}

#[test]
fn the_sittings_of_a_result_are_read_back_from_every_format() {
    for has_papers in [false, true] {
        let problem = exam(has_papers);
        let zone = zone(&problem);
        let mut allotment: Allotment = [Some(CenterIx(0)), Some(CenterIx(0)), None]
            .into_iter()
            .collect();
        for seat in [2, 1] {
            let sitting = |paper: PaperIx| Sitting {
                paper,
                shift: (paper.0 + seat) % 2,
                seat,
                room: None,
            };
            let mut sittings: Vec<Sitting> = zone.exam.all_papers().map(sitting).collect();
            sittings.sort_by_key(|sitting| sitting.shift);
            allotment.sittings.push(&sittings);
        }
        allotment.sittings.push(&[]);
        let summary = Summary::new(&zone, Score::new(&zone, &allotment), Proof::default()).unwrap();
        let outcome = Outcome::new(zone, allotment);
        for format in [Format::Json, Format::Csv, Format::Tsv, Format::Xlsx] {
            let mut bytes = Vec::new();
            format
                .write_result(&outcome, &summary, None, &mut bytes)
                .unwrap();
            let judged = judge(&problem, &format!("result.{}", format.extension()), &bytes);
            assert!(judged.verdict.valid, "{format:?}: {:?}", judged.verdict);
            assert_eq!(judged.outcome.allotment, outcome.allotment, "{format:?}");
        }
    }
}

#[test]
fn a_boards_own_list_gives_shifts_and_seats() {
    let list = b"Roll No,Centre,Session,Seat No\n1,K1,02,7\n2,K1,02,-\n3,-,-,-\n";
    let judged = judge(&exam(false), "theirs.csv", list);
    assert!(judged.verdict.valid, "{:?}", judged.verdict);
    let sittings = judged.outcome.allotment.sittings.all.iter();
    let seats: Vec<_> = sittings.map(|it| (it.shift, it.seat)).collect();
    assert_eq!(seats, [(1, 7), (1, 0)]);
}

#[test]
fn sittings_change_nothing_where_there_are_no_shifts() {
    let mut problem = exam(false);
    problem.as_object_mut().unwrap().remove("shifts");
    let list = "student,center,shift,Shift No,seat\n1,K1,#REF!,1,A-1\n2,K1,Night,1,A-1\n";
    assert!(judge(&problem, "theirs.csv", list.as_bytes()).verdict.valid);
    let repeated = format!("{list}2,K1,Day,2,A-2\n");
    assert!(
        judge(&problem, "theirs.csv", repeated.as_bytes())
            .verdict
            .breaks(1)
    );
}

#[test]
fn a_mistyped_sitting_in_json_is_a_fault_at_its_place() {
    for (sittings, pointer) in [
        (json!("FN"), "/allotments/0/sittings"),
        (json!([{}, ["Maths", "FN", 1]]), "/allotments/0/sittings/1"),
        (json!([{"shift": true}]), "/allotments/0/sittings/0/shift"),
    ] {
        let result = json!({"allotments": [{"student": 1, "center": "K1", "sittings": sittings}]});
        let refusal = json::read_result(result.to_string().as_bytes(), LIMITS).err();
        let refusal = format!("{refusal:?}");
        assert!(refusal.contains(&format!("{pointer:?}")), "{refusal}");
    }
}
