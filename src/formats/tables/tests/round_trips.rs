//! Random zones go out as tables and come back the same, and so do their results.

use fastrand::Rng;

use super::*;
use crate::formats::export::write_problem_workbook;
use crate::formats::input::{Input, read_result};
use crate::formats::json::write_problem;
use crate::formats::{Format, Judged, Trusting};
use crate::outcome::Outcome;
use crate::rules::{Score, Summary};
use crate::testing::{Shape, pin_some, random_problem, solve};
use crate::zone::{CityIx, Hold, Options, Student};

/// Starts of ids that every table can hold.
const IDS: &[&str] = &[
    "00",
    "123456789012345",
    "छात्र ",
    "a,b;c\t",
    "say \"",
    "=1+",
    "line\n",
    "<&>",
];
/// Those that only our own exports can.
const AWKWARD_IDS: &[&str] = &[
    " ", "'", "'=", "-", "@", "\t", "\r\n", "1E+", "Total ", "\u{1}", "_x0041_", "#N/A", "\u{a0}",
];

/// Students' ids start with one of `id_starts`. With an even seed, no list has ties or gaps.
fn random_zone(seed: u64, id_starts: &[&str]) -> Zone {
    let rng = &mut Rng::with_seed(seed);
    let shape = Shape {
        cities: rng.usize(2..6),
        centers: 6,
        students: rng.usize(1..60),
        classes: 5,
        seats: 1.0,
        choices: 0..=4,
    };
    let mut problem = pin_some(random_problem(rng, &shape), seed);
    problem["options"] =
        json!({"on_shortage": "leave_unallotted", "alpha": 50 + seed, "seed": u64::MAX - seed});
    let students = problem["students"].as_array_mut().unwrap();
    for (number, student) in students.iter_mut().enumerate() {
        student["id"] = json!(format!("{}{number}", rng.choice(id_starts).unwrap()));
        if let Some(ranks) = student["preferences"].as_object()
            && seed.is_multiple_of(2)
        {
            student["preferences"] = ranks.keys().cloned().collect();
        }
    }
    for center in problem["centers"].as_array_mut().unwrap() {
        if rng.bool() {
            center["name"] = json!(format!("{}Hall", rng.choice(IDS).unwrap()));
        }
    }
    testing::zone(&problem)
}

#[test]
fn zones_as_workbooks() {
    for seed in 0..100 {
        println!("seed {seed}");
        let zone = random_zone(seed, IDS);
        let mut bytes = Vec::new();
        write_problem_workbook(&zone, &mut bytes).unwrap();
        let accepted = read_book(bytes).unwrap();
        assert_same_records(&accepted.zone, &zone);
        assert_eq!(accepted.zone.students.ids(), zone.students.ids());
        assert_eq!(accepted.zone.classes, zone.classes);
        assert_eq!(accepted.zone.options, zone.options);
        for warning in accepted.warnings {
            assert!(!warning.message.contains("ignored"), "{}", warning.message);
        }
    }
}

type Cells = Vec<String>;

fn cells(text: &str) -> Cells {
    text.split(',').map(str::to_owned).collect()
}

/// With a random separator, line ending and order of columns.
fn as_csv(mut rows: Vec<Cells>, rng: &mut Rng) -> Vec<u8> {
    let mut order: Vec<usize> = (0..rows[0].len()).collect();
    rng.shuffle(&mut order);
    let endings = [csv::Terminator::CRLF, csv::Terminator::Any(b'\n')];
    let mut out = csv::WriterBuilder::new()
        .delimiter(rng.choice(*b",;\t|").unwrap())
        .terminator(rng.choice(endings).unwrap())
        .from_writer(Vec::new());
    for row in &mut rows {
        row.resize(order.len(), String::new());
        out.write_record(order.iter().map(|&at| &row[at])).unwrap();
    }
    out.into_inner().unwrap()
}

#[derive(Clone, Copy)]
enum ChoicesAs {
    Numbered,
    Matrix,
    OneCell,
    RowPerChoice,
}

impl ChoicesAs {
    /// Those that cannot hold ties or gaps go with the even seeds.
    fn of_seed(seed: u64) -> Self {
        let all = [
            Self::Numbered,
            Self::Matrix,
            Self::OneCell,
            Self::RowPerChoice,
        ];
        all[seed as usize % all.len()]
    }

    fn headers(self, zone: &Zone) -> Cells {
        match self {
            Self::Numbered => cells("Pref 1,Pref 2,Pref 3,Pref 4"),
            Self::Matrix => zone.cities.iter().map(|city| city.id.clone()).collect(),
            Self::OneCell => cells("Choices"),
            Self::RowPerChoice => cells("City,Rank"),
        }
    }

    /// What stands under those headers in each of a student's rows.
    fn rows(self, zone: &Zone, student: Student) -> Vec<Cells> {
        let ranks = zone.ranks(student.choices);
        let cities: Cells = ranks.iter().map(|(city, _)| city.to_owned()).collect();
        match self {
            Self::Numbered => vec![cities],
            Self::Matrix => {
                let rank = |city| student.rank_of(CityIx(city)).unwrap_or(0).to_string();
                vec![(0..zone.cities.len() as u32).map(rank).collect()]
            }
            Self::OneCell => vec![vec![cities.join(", ")]],
            Self::RowPerChoice if cities.is_empty() => vec![Cells::new()],
            Self::RowPerChoice => {
                let row = |(city, rank)| cells(&format!("{city},{rank}"));
                ranks.iter().map(row).collect()
            }
        }
    }
}

fn student_rows(zone: &Zone, shape: ChoicesAs) -> Vec<Cells> {
    let header = [cells("Roll No,Class,Pinned Centre"), shape.headers(zone)].concat();
    let mut rows = vec![header];
    for student in zone.students.iter() {
        let pin = match student.hold {
            Hold::Pinned(center) => zone.center(center).id.clone(),
            Hold::Free | Hold::Kept(_) | Hold::Announced(_) => String::new(),
        };
        let id = zone.students.id(student.index).to_owned();
        let lead = vec![id, student.class.to_string(), pin];
        for choices in shape.rows(zone, student) {
            rows.push([lead.clone(), choices].concat());
        }
    }
    rows
}

fn center_rows(zone: &Zone) -> Vec<Cells> {
    let mut rows = vec![cells("Centre Code,City,Seats,Rating,Centre Name")];
    for center in &zone.centers {
        rows.push(vec![
            center.id.clone(),
            zone.city(center.city).id.clone(),
            center.capacity.to_string(),
            center.rating.to_string(),
            center.name.clone().unwrap_or_default(),
        ]);
    }
    rows
}

fn city_rows(zone: &Zone) -> Vec<Cells> {
    let mut rows = vec![cells("City,Lat,Long")];
    for city in &zone.cities {
        let position = city.position.unwrap();
        rows.push(vec![
            city.id.clone(),
            position.latitude.to_string(),
            position.longitude.to_string(),
        ]);
    }
    rows
}

#[test]
fn zones_as_text_in_each_shape() {
    for seed in 0..400 {
        println!("seed {seed}");
        let zone = random_zone(seed, IDS);
        let rng = &mut Rng::with_seed(seed);
        let students = as_csv(student_rows(&zone, ChoicesAs::of_seed(seed)), rng);
        let centers = as_csv(center_rows(&zone), rng);
        let cities = as_csv(city_rows(&zone), rng);
        let parts = vec![
            (SheetKind::Students, file("s.csv", students)),
            (SheetKind::Centers, file("c.csv", centers)),
            (SheetKind::Cities, file("p.csv", cities)),
        ];
        let read = read_parts(parts, &[("on_shortage", "leave_unallotted")]);
        let back = read.unwrap().zone;
        assert_same_records(&back, &zone);
        assert_eq!(back.students.ids(), zone.students.ids());
    }
}

#[test]
fn a_letterhead_comes_back_from_the_sheet_options() {
    let mut zone = random_zone(0, IDS);
    zone.notes.letterhead.title = "2027".into();
    zone.notes.letterhead.instructions = "=Bring a pen.\n- समय पर आएँ।".into();
    let mut bytes = Vec::new();
    write_problem_workbook(&zone, &mut bytes).unwrap();
    assert_eq!(read_book(bytes).unwrap().zone.notes, zone.notes);
}

/// Judges a result by the zone without its options, which the result must bring along.
fn judge(result: &[u8], zone: &Zone) -> Judged {
    let limits = Limits::DEFAULT;
    let mut zone = zone.clone();
    zone.options = Options::default();
    let mut problem = Vec::new();
    write_problem(&zone, &mut problem).unwrap();
    let mut input = Input::default();
    input.add_whole("zone.json", &problem[..], limits).unwrap();

    let settings = TableSettings::default().in_this_process();
    let file = read_result("result", result, limits, &settings, &mut Default::default()).unwrap();
    let read_problem = |draft: Draft| input.read(draft);
    let judged = file.judge(read_problem, limits, Trusting::Problem, Overrides::new());
    judged.unwrap().unwrap()
}

fn assert_no_id_is_a_formula(csv: &[u8]) {
    for row in csv::Reader::from_reader(csv).into_records() {
        let id = &row.unwrap()[0];
        assert!(!id.starts_with(['=', '+', '-', '@', '\t', '\r']), "{id:?}");
    }
}

#[test]
fn our_exports_check_to_the_same_score() {
    for seed in 0..40 {
        let zone = random_zone(seed, &[IDS, AWKWARD_IDS].concat());
        let run = solve(&zone).unwrap();
        let score = Score::new(&zone, run.best());
        let proof = run.progress.last().unwrap().proof;
        let summary = Summary::new(&zone, score.clone(), proof).unwrap();
        let outcome = Outcome::new(zone, run.best().clone());
        for format in [Format::Csv, Format::Tsv, Format::Xlsx] {
            println!("seed {seed} in {format:?}");
            let mut bytes = Vec::new();
            let written = format.write_result(&outcome, &summary, None, &mut bytes);
            written.unwrap();
            let judged = judge(&bytes, &outcome.zone);
            assert!(judged.verdict.valid, "{:?}", judged.verdict.violations);
            assert_eq!(judged.outcome.allotment, outcome.allotment);
            assert_eq!(json!(judged.verdict.summary), json!(score));
            if format == Format::Csv {
                assert_no_id_is_a_formula(&bytes);
            }
        }
    }
}
