//! Version 1 of a zone's packed notes. **Its types are frozen**, as those of a zone are.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use crate::zone::{self as live, StudentIx};

pub const VERSION: u8 = 1;

#[derive(Serialize, Deserialize)]
pub struct Notes<'z> {
    student_columns: Vec<Column<'z>>,
    center_columns: Vec<Column<'z>>,
    /// Each as JSON, so that a later release can add codes.
    changes: Vec<String>,
    added: Vec<u32>,
    changed: Vec<u32>,
    withdrawn: u64,
}

#[derive(Serialize, Deserialize)]
struct Column<'z> {
    header: String,
    text: Cow<'z, str>,
    ends: Cow<'z, [usize]>,
}

pub fn store_notes(notes: &live::Notes) -> Notes<'_> {
    let live::Notes {
        letterhead: _,
        student_columns,
        center_columns,
        changes,
        turnover,
        earlier_moves: _,
    } = notes;
    let as_json = |change| serde_json::to_string(change).unwrap_or_default();
    let places = |students: &[StudentIx]| students.iter().map(|student| student.0).collect();
    Notes {
        student_columns: student_columns.0.iter().map(store_column).collect(),
        center_columns: center_columns.0.iter().map(store_column).collect(),
        changes: changes.iter().map(as_json).collect(),
        added: places(&turnover.added),
        changed: places(&turnover.changed),
        withdrawn: turnover.withdrawn,
    }
}

pub fn load_notes(notes: Notes) -> live::Notes {
    let if_known = |json: &String| serde_json::from_str(json).ok();
    let students = |places: Vec<u32>| places.into_iter().map(StudentIx).collect();
    live::Notes {
        letterhead: live::Letterhead::default(),
        student_columns: load_columns(notes.student_columns),
        center_columns: load_columns(notes.center_columns),
        changes: notes.changes.iter().filter_map(if_known).collect(),
        turnover: live::Turnover {
            added: students(notes.added),
            changed: students(notes.changed),
            withdrawn: notes.withdrawn,
        },
        earlier_moves: Vec::new(),
    }
}

fn store_column(column: &live::OwnColumn) -> Column<'_> {
    Column {
        header: column.header.clone(),
        text: Cow::Borrowed(&column.cells.text),
        ends: Cow::Borrowed(&column.cells.ends),
    }
}

fn load_columns(columns: Vec<Column>) -> live::OwnColumns {
    let load = |column: Column| live::OwnColumn {
        header: column.header,
        cells: live::Names {
            text: column.text.into_owned(),
            ends: column.ends.into_owned(),
        },
    };
    live::OwnColumns(columns.into_iter().map(load).collect())
}
