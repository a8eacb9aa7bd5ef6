mod advice;
mod board_tables;
mod cells;
mod exam_faults;
mod exam_round_trips;
mod exam_shapes;
mod exam_switch;
mod faults;
mod form_exports;
mod forms;
mod habits;
mod headers;
mod kerala;
mod meanings;
mod messy;
mod misreads;
mod partial_rows;
mod plans;
mod regions;
mod rooms;
mod round_trips;
mod schools;
mod standings;
mod workbooks;

use std::collections::BTreeMap;
use std::io::Write;

use rust_xlsxwriter::Workbook;
use serde_json::{Value, json};

use super::grid::workbook::WorkbookReader;
use super::grid::workbook::sheets::read_sheets;
use super::read::NamedRemovals;
use super::{File, SheetKind, TableSettings, Tables};
use crate::draft::{Accepted, Draft, Fault, Faults, Limits, Refusal};
use crate::support::wording::code;
use crate::testing;
use crate::zone::{Center, Datum, Overrides, RecordField, Zone};

const STUDENTS: &str = include_str!("../../../../examples/tables/students.csv");
const CENTERS: &str = include_str!("../../../../examples/tables/centers.csv");
const EXAM_STUDENTS: &str = include_str!("../../../../examples/exam/students.csv");
const EXAM_CENTERS: &str = include_str!("../../../../examples/exam/centers.csv");
const MATRIX_OF_CENTERS: &str = "\
,City 1,City 2,City 3,City 4,Capacity,Rating
Center 1,1,0,0,0,1,1
Center 2,0,1,0,0,3,1
Center 3,0,0,0,1,2,1
Center 4,0,0,1,0,1,1
Center 5,0,0,1,,1,2
Center 6,0,0,x,0,2,3
";
/// The solver's tests find it by exhaustive search.
const EXAMPLE_OPTIMUM: f64 = 664.0;

type Read = Result<Accepted, Refusal>;

impl TableSettings {
    /// Has workbooks read with no child process, since the program of the unit tests cannot be one.
    pub fn in_this_process(self) -> Self {
        let workbook_reader = WorkbookReader {
            read: |bytes, max_bytes| read_sheets(&bytes, max_bytes),
        };
        Self {
            workbook_reader,
            ..self
        }
    }
}

fn file(name: &str, bytes: impl AsRef<[u8]>) -> File {
    File {
        name: name.into(),
        bytes: bytes.as_ref().to_vec(),
    }
}

/// Whatever is accepted is read again by its saved plan alone, and must give the same zone.
#[track_caller]
fn read_into(mut tables: Tables, draft: Draft) -> Read {
    tables.settings = tables.settings.in_this_process();
    let has_json = false;
    let (read, plan, _) = tables.clone().read_with_plan(draft.clone(), has_json)?;
    let (accepted, plan) = (read?, plan.to_text());
    tables.settings = TableSettings::default().in_this_process();
    tables.settings.set("plan", &plan).unwrap();
    let planned = tables.read(draft, has_json);
    assert_eq!(planned.expect(&plan).zone, accepted.zone, "{plan}");
    Ok(accepted)
}

fn request(
    parts: Vec<(SheetKind, File)>,
    options: &[(&str, &str)],
) -> Result<(Tables, Draft<'static>), Refusal> {
    let owned = |&(name, text): &(&str, &str)| (name.to_owned(), text.to_owned());
    let mut options: Overrides = options.iter().map(owned).collect();
    let tables = Tables {
        parts,
        settings: TableSettings::take(&mut options)?,
        ..Tables::default()
    };
    Ok((tables, Draft::new(Limits::DEFAULT, options)))
}

fn read_parts(parts: Vec<(SheetKind, File)>, options: &[(&str, &str)]) -> Read {
    let (tables, draft) = request(parts, options)?;
    read_into(tables, draft)
}

fn pair(students: impl AsRef<[u8]>, centers: impl AsRef<[u8]>) -> Vec<(SheetKind, File)> {
    vec![
        (SheetKind::Students, file("s.csv", students)),
        (SheetKind::Centers, file("c.csv", centers)),
    ]
}

fn read_pair(
    students: impl AsRef<[u8]>,
    centers: impl AsRef<[u8]>,
    options: &[(&str, &str)],
) -> Read {
    read_parts(pair(students, centers), options)
}

fn named(kind: SheetKind, line: &str) -> NamedRemovals {
    NamedRemovals {
        lines: vec![(kind, line.into())],
        ..NamedRemovals::default()
    }
}

fn whole(file: File) -> Tables {
    Tables {
        whole: Some(file),
        ..Tables::default()
    }
}

fn read_book(bytes: impl AsRef<[u8]>) -> Read {
    let draft = Draft::new(Limits::DEFAULT, Overrides::new());
    read_into(whole(file("book", bytes)), draft)
}

/// Reads changes to the solved example.
fn read_changes(changes: File) -> Read {
    let parent = testing::zone(&testing::example());
    let run = testing::solve(&parent).unwrap();
    let draft = Draft::revising(&parent, run.best(), Limits::DEFAULT, Overrides::new())?;
    read_into(whole(changes), draft)
}

/// One of the files in `tests/workbooks`. LibreOffice saved those named `example` and `padded`.
fn fixture(name: &str) -> Vec<u8> {
    let path = format!("{}/tests/workbooks/{name}", env!("CARGO_MANIFEST_DIR"));
    std::fs::read(path).unwrap()
}

/// A workbook with these sheets, each a name and CSV with no quotes. What reads as a number is one.
fn unsaved_workbook(sheets: &[(&str, &str)]) -> Workbook {
    let mut book = Workbook::new();
    for (name, text) in sheets {
        let sheet = book.add_worksheet().set_name(*name).unwrap();
        for (line, row) in text.lines().zip(0..) {
            for (cell, column) in line.split(',').zip(0..) {
                match cell.parse::<f64>() {
                    Ok(number) => sheet.write_number(row, column, number).unwrap(),
                    Err(_) => sheet.write_string(row, column, cell).unwrap(),
                };
            }
        }
    }
    book
}

/// Through the same kind of writer as in the product, for which the code is compiled anyway.
fn saved(book: &mut Workbook) -> Vec<u8> {
    let mut bytes = Vec::new();
    let out: &mut (dyn Write + Send) = &mut bytes;
    book.save_to_writer(out).unwrap();
    bytes
}

fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    saved(&mut unsaved_workbook(sheets))
}

/// The example's students under another header, each row made from their id, class and cities.
fn students(header: &str, row: impl Fn(&str, usize, &[&str]) -> String) -> String {
    let mut text = format!("{header}\n");
    for line in STUDENTS.lines().skip(1) {
        let cells: Vec<&str> = line.split(',').collect();
        text += &row(cells[0], cells[1].parse().unwrap(), &cells[2..]);
        text.push('\n');
    }
    text
}

fn matrix_of_students() -> String {
    let all_cities = ["City 1", "City 2", "City 3", "City 4"];
    let header = format!("Student,Class,{}", all_cities.join(","));
    students(&header, |id, class, cities| {
        let unlisted = if class % 2 == 0 { "0" } else { "" };
        let rank = |city| match cities.iter().position(|&listed| listed == city) {
            Some(at) => (at + 1).to_string(),
            None => unlisted.to_owned(),
        };
        format!("{id},{class},{}", all_cities.map(rank).join(","))
    })
}

/// A row for each of the example's choices, with each student's rows far apart.
fn rows_of_choices() -> String {
    let rows = students("", |id, class, cities| {
        let row = |(city, rank)| format!("{rank},{city},{id},{class}\n");
        cities.iter().zip(1..).map(row).collect()
    });
    let mut rows: Vec<&str> = rows.lines().collect();
    rows.sort_unstable();
    format!("Preference,City,Candidate ID,Class\n{}", rows.join("\n"))
}

/// A student's ranks are a map, since the order in which they were given says nothing.
fn as_json(datum: Datum) -> Value {
    match datum {
        Datum::Ranks(ranks) => ranks.iter().collect(),
        Datum::Absent
        | Datum::Text(_)
        | Datum::Whole(_)
        | Datum::Degrees(_)
        | Datum::Kilometers(_)
        | Datum::Standing(_)
        | Datum::Names(_)
        | Datum::ByShift(_) => json!(datum),
    }
}

/// Each record as a JSON object, in the order of their ids.
fn as_objects<'z, Field: RecordField, const N: usize>(
    records: impl Iterator<Item = [(Field, Datum<'z>); N]>,
) -> Vec<Value> {
    let mut objects = Vec::new();
    for record in records {
        let members = record.map(|(field, datum)| (field.key(), as_json(datum)));
        objects.push(Value::from_iter(members));
    }
    objects.sort_by_cached_key(|object| object["id"].to_string());
    objects
}

/// Compares every field of every city, center, room and student, but not the order of the rows.
#[track_caller]
fn assert_same_records(read: &Zone, expected: &Zone) {
    let cities = |zone: &Zone| as_objects(zone.cities.iter().map(|it| zone.city_record(it)));
    let centers = |zone: &Zone| as_objects(zone.centers.iter().map(|it| zone.center_record(it)));
    let students = |zone: &Zone| as_objects(zone.students.iter().map(|it| zone.student_record(it)));
    let rooms = |zone: &Zone| {
        let of_center = |center: &Center| {
            let rooms = as_objects(center.rooms.iter().map(|it| zone.room_record(center, it)));
            (center.id.clone(), rooms)
        };
        BTreeMap::from_iter(zone.centers.iter().map(of_center))
    };
    assert_eq!(cities(read), cities(expected));
    assert_eq!(centers(read), centers(expected));
    assert_eq!(rooms(read), rooms(expected));
    assert_eq!(students(read), students(expected));
}

#[track_caller]
fn assert_scores_as_example(read: Read) -> Accepted {
    let accepted = read.unwrap();
    let run = testing::solve(&accepted.zone).unwrap();
    let (unseated, objective) = testing::value(&accepted.zone, &testing::seats(run.best()));
    assert_eq!(unseated, 0);
    assert_eq!(objective, EXAMPLE_OPTIMUM);
    accepted
}

#[track_caller]
fn assert_is_example(read: Read) -> Accepted {
    let accepted = assert_scores_as_example(read);
    assert_same_records(&accepted.zone, &testing::zone(&testing::example()));
    accepted
}

#[track_caller]
fn faults(read: Read) -> Faults {
    let Err(Refusal::Invalid(faults)) = read else {
        panic!("{read:?}")
    };
    faults
}

/// `code file sheet cell`, as far as the fault has them.
fn place(fault: Fault) -> String {
    let cell = fault.cell;
    let row = cell.row.map(|row| row.to_string()).unwrap_or_default();
    let mut parts = vec![
        code(&fault.code),
        cell.file.unwrap_or_default(),
        cell.sheet.unwrap_or_default(),
        cell.column.unwrap_or_default() + &row,
    ];
    parts.retain(|part| !part.is_empty());
    parts.join(" ")
}

#[track_caller]
fn places(read: Read) -> Vec<String> {
    faults(read).shown.into_iter().map(place).collect()
}

/// All the warnings in one text.
fn warnings(accepted: &Accepted) -> String {
    let messages = accepted.warnings.iter().map(|it| it.message.as_str());
    messages.collect::<Vec<&str>>().join("\n")
}

/// Reads changes to the solved exam.
fn read_exam_changes(changes: Tables) -> Read {
    let parent = testing::zone(&testing::exam_example());
    let allotment = testing::exam_example_allotment();
    let draft = Draft::revising(&parent, &allotment, Limits::DEFAULT, Overrides::new())?;
    read_into(changes, draft)
}
