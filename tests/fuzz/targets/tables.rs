//! Whole text files. The first byte picks what the file is given as, and the second the options.

#![no_main]
#![allow(dead_code, unused_imports)]

// allot keeps these private, so they are compiled again here.
#[path = "../../../src/draft/mod.rs"]
mod draft;
#[path = "../../../src/formats/mod.rs"]
mod formats;
#[path = "../../../src/outcome/mod.rs"]
mod outcome;
#[path = "../../../src/rules/mod.rs"]
mod rules;
#[path = "../../../src/seats/mod.rs"]
mod seats;
#[path = "../../../src/support/mod.rs"]
mod support;
#[path = "../../../src/zone/mod.rs"]
mod zone;

use std::collections::HashSet;

use crate::draft::{Accepted, Draft, Limits, Refusal};
use crate::formats::Trusting;
use crate::formats::input::read_result;
use crate::formats::tables::{File, SheetKind, TableSettings, Tables, is_workbook};
use crate::zone::{Overrides, Zone};

const STUDENTS: &[u8] = include_bytes!("../../../examples/tables/students.csv");
const CENTERS: &[u8] = include_bytes!("../../../examples/tables/centers.csv");
/// Low enough for a small file to pass them.
const LIMITS: Limits = Limits {
    body_bytes: 1 << 20,
    students: 200,
    centers: 50,
    cities: 30,
    choices: 12,
    classes: 1000,
    id_bytes: 64,
};
const OPTIONS: [&[(&str, &str)]; 18] = [
    &[],
    &[("paper_classes", "true")],
    &[("class_order", "PwD,SC|ST,General")],
    &[("number_of_classes", "5")],
    &[("priority_by", "highest_score"), ("column", "Class=score")],
    &[("priority_by", "earliest_time"), ("column", "Class=time")],
    &[("column", "Form=id")],
    &[("column", "A=choice1"), ("column", "Class=ignore")],
    &[("on_shortage", "nearest_city")],
    &[("model", "paper")],
    &[("on_repeat", "latest")],
    &[("higher_is_better", "true"), ("on_repeat", "first")],
    &[("encoding", "shift_jis")],
    &[
        ("column", "A=id"),
        ("column", "B=id"),
        ("column", "centers:A=city"),
    ],
    &[
        ("column", "A=room"),
        ("column", "B=active"),
        ("column", "Lat=latitude"),
    ],
    &[("column", "A+B=capacity"), ("word", "Status:Max=out")],
    &[("exam", "true"), ("row_per_paper", "true")],
    &[("column", "A+B=shift"), ("column", "C*D=capacity")],
];
/// Ends the students and starts the centers, where one input is both.
const FORM_FEED: u8 = 0x0c;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Students,
    Centers,
    Cities,
    Both,
    Result,
    Plan,
}

const ROLES: [Role; 6] = [
    Role::Students,
    Role::Centers,
    Role::Cities,
    Role::Both,
    Role::Result,
    Role::Plan,
];

libfuzzer_sys::fuzz_target!(|input: &[u8]| check(input));

fn check(input: &[u8]) {
    let [role, options, bytes @ ..] = input else {
        return;
    };
    // Counted from '0', so that a seed can be read.
    let pick = |byte: u8, among: usize| usize::from(byte.wrapping_sub(b'0')) % among;
    let (role, options) = (
        ROLES[pick(*role, ROLES.len())],
        OPTIONS[pick(*options, OPTIONS.len())],
    );
    let files: Vec<&[u8]> = bytes
        .splitn(if role == Role::Both { 2 } else { 1 }, |&byte| {
            byte == FORM_FEED
        })
        .collect();
    // A workbook goes to a child process, and gzip can hold one.
    if files
        .iter()
        .any(|file| is_workbook(file) || file.starts_with(b"\x1f\x8b"))
    {
        return;
    }
    let mut options: Overrides = options
        .iter()
        .map(|&(name, text)| (name.into(), text.into()))
        .collect();
    if role == Role::Plan {
        options.push(("plan".into(), String::from_utf8_lossy(bytes).into()));
    }
    let Ok(settings) = TableSettings::take(&mut options) else {
        assert!(role == Role::Plan);
        return;
    };
    let outcome = match role {
        Role::Result => result(bytes, &settings),
        _ => problem(role, &files, &settings, &options),
    };
    if let Err(Refusal::Invalid(faults)) = outcome {
        assert!(!faults.shown.is_empty());
        let lines = bytes.iter().filter(|byte| b"\r\n".contains(byte)).count() + 1;
        for fault in faults.shown {
            assert!(
                !fault.message.is_empty() && !fault.message.contains('\0'),
                "{fault:?}"
            );
            let row = fault
                .cell
                .row
                .filter(|_| fault.cell.file.as_deref() == Some("given.csv"));
            assert!(
                row.is_none_or(|row| (1..=lines).contains(&(row as usize))),
                "{fault:?}"
            );
        }
    }
}

/// The files in their role, and the example's for the rest.
fn tables(role: Role, files: &[&[u8]], settings: &TableSettings) -> Tables {
    let file = |name: &str, bytes: &[u8]| File {
        name: name.into(),
        bytes: bytes.to_vec(),
    };
    let given = |at: usize| file("given.csv", files.get(at).unwrap_or(&CENTERS));
    let (students, centers) = (
        (SheetKind::Students, file("s.csv", STUDENTS)),
        (SheetKind::Centers, file("c.csv", CENTERS)),
    );
    let parts = match role {
        Role::Students => vec![(SheetKind::Students, given(0)), centers],
        Role::Centers => vec![students, (SheetKind::Centers, given(0))],
        Role::Cities => vec![students, centers, (SheetKind::Cities, given(0))],
        Role::Both if files.len() == 1 => vec![(SheetKind::Students, given(0)), centers],
        Role::Both => vec![
            (SheetKind::Students, given(0)),
            (SheetKind::Centers, given(1)),
        ],
        Role::Result | Role::Plan => vec![students, centers],
    };
    Tables {
        parts,
        settings: settings.clone(),
        ..Tables::default()
    }
}

fn result(bytes: &[u8], settings: &TableSettings) -> Result<(), Refusal> {
    let result = read_result(
        "given.csv",
        bytes,
        LIMITS,
        settings,
        &mut Default::default(),
    )?;
    let example = tables(Role::Result, &[], &TableSettings::default());
    let read_example = |draft: Draft| example.read(draft, false);
    result
        .judge(read_example, LIMITS, Trusting::Result, Overrides::new())
        .map(drop)
}

fn problem(
    role: Role,
    files: &[&[u8]],
    settings: &TableSettings,
    options: &Overrides,
) -> Result<(), Refusal> {
    let read = |files: &[&[u8]]| {
        tables(role, files, settings).read(Draft::new(LIMITS, options.clone()), false)
    };
    let Accepted { zone, .. } = read(files)?;
    is_valid(&zone);
    // The same zone by the saved plan alone.
    let draft = || Draft::new(LIMITS, options.clone());
    let preview = tables(role, files, settings).preview(draft(), false)?;
    let mut planned = TableSettings::default();
    planned
        .set("plan", &preview.plan.unwrap().to_text())
        .unwrap();
    assert_eq!(
        tables(role, files, &planned)
            .read(draft(), false)
            .unwrap()
            .zone,
        zone
    );

    let Some(text) = str::from_utf8(files[0])
        .ok()
        .filter(|text| !text.contains('\0'))
    else {
        return Ok(());
    };

    if matches!(role, Role::Students | Role::Both) && text.is_ascii() && !text.contains('"') {
        // An id in two columns has a hyphen between them.
        let mut parts = zone.students.ids().iter().flat_map(|id| id.split('-'));
        assert!(
            parts.all(|part| text.contains(part)),
            "an id is not as written"
        );
    }
    // The same zone, however the file was saved. A line's end within quotes is part of a cell.
    let text = if text.contains(['"', '\r']) {
        text.to_owned()
    } else {
        text.replace('\n', "\r\n")
    };
    let utf16: Vec<u8> = [0xfeff]
        .into_iter()
        .chain(text.encode_utf16())
        .flat_map(u16::to_le_bytes)
        .collect();
    assert_eq!(
        read(&[&[&utf16[..]], &files[1..]].concat()).unwrap().zone,
        zone
    );
    Ok(())
}

/// What the solver takes for granted.
fn is_valid(zone: &Zone) {
    fn are_distinct<'a>(mut ids: impl Iterator<Item = &'a str>) -> bool {
        let mut seen = HashSet::new();
        ids.all(|id| !id.trim().is_empty() && id.len() <= LIMITS.id_bytes && seen.insert(id))
    }
    assert!(are_distinct(zone.students.ids().iter()) && zone.students.len() <= LIMITS.students);
    assert!(
        are_distinct(zone.centers.iter().map(|center| center.id.as_str()))
            && zone.centers.len() <= LIMITS.centers
    );
    assert!(
        are_distinct(zone.cities.iter().map(|city| city.id.as_str()))
            && zone.cities.len() <= LIMITS.cities
    );
    assert!(
        zone.centers
            .iter()
            .all(|center| center.city.at() < zone.cities.len() && center.rating > 0)
    );
    assert!(
        zone.held_seats()
            .iter()
            .zip(&zone.centers)
            .all(|(&held, center)| held <= center.capacity)
    );
    let mut positions = zone.cities.iter().filter_map(|city| city.position);
    assert!(positions.all(|at| at.latitude.abs() <= 90.0 && at.longitude.abs() <= 180.0));
    for student in zone.students.iter() {
        assert!(
            (1..=zone.classes).contains(&student.class) && student.choices.len() <= LIMITS.choices
        );
        for choice in student.choices {
            assert!(choice.city.at() < zone.cities.len() && choice.rank > 0);
            assert_eq!(
                student
                    .choices
                    .iter()
                    .filter(|other| other.city == choice.city)
                    .count(),
                1
            );
        }
    }
}
