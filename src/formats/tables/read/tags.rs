//! Whom a center or a room is only for, and the tags of a student.
//!
//! The tags are whatever the cells name. A board writes "Women" beside a room and "F" beside a
//! student, so the words for one gender are one tag.

use super::planned::{FieldPlace, PlannedTable};
use super::vocabulary::{Vocabulary, names_in};
use super::walk::Stop;
use crate::draft::{DeclaredList, Draft};
use crate::formats::tables::cell::{self, Gender};
use crate::formats::tables::{Field, Findings, SheetRow};
use crate::support::wording::listed;
use crate::zone::SmallSet;

const EVERYONE: &[&str] = &[
    "all", "any", "anyone", "both", "everyone", "mixed", "co-ed", "coed",
];

pub fn find_tag(name: &str, draft: &Draft) -> Option<usize> {
    if let Some(place) = draft.place_in(DeclaredList::Tags, name) {
        return Some(place);
    }
    let gender = Gender::named(name)?;
    let mut tags = draft.declared(DeclaredList::Tags).iter();
    tags.position(|tag| Gender::named(tag) == Some(gender))
}

fn place(name: &str, column: usize, draft: &mut Draft) -> Result<usize, Stop> {
    match find_tag(name, draft) {
        Some(place) => Ok(place),
        None => Vocabulary::open(DeclaredList::Tags).place(name, column, draft),
    }
}

fn names(row: &SheetRow, column: usize, draft: &Draft) -> Result<Vec<String>, Stop> {
    let is_known = |name: &str| find_tag(name, draft).is_some() || Gender::named(name).is_some();
    Ok(names_in(row, column, is_known)?)
}

/// `None` for an empty cell, and no tags for one such as "All".
pub fn only_for(
    row: &SheetRow,
    column: usize,
    draft: &mut Draft,
) -> Result<Option<SmallSet>, Stop> {
    if !row.is_filled(column) {
        return Ok(None);
    }
    let mut tags = SmallSet::EMPTY;
    for name in names(row, column, draft)? {
        if cell::is_one_of(&name, EVERYONE) && find_tag(&name, draft).is_none() {
            return Ok(Some(SmallSet::EMPTY));
        }
        tags = tags.with(place(&name, column, draft)?);
    }
    Ok(Some(tags))
}

/// A column of the students that gives tags.
pub struct TagColumn {
    pub column: usize,
    /// The tag that a yes stands for, where the column is headed by one.
    of_header: Option<usize>,
}

impl TagColumn {
    pub fn all(table: &PlannedTable, draft: &Draft) -> Vec<Self> {
        let column = |place: &FieldPlace| Self {
            column: place.column,
            of_header: place.of.as_ref().and_then(|tag| find_tag(tag, draft)),
        };
        table.all(Field::Tags).map(column).collect()
    }

    pub fn read(&self, row: &SheetRow, draft: &mut Draft) -> Result<SmallSet, Stop> {
        if let Some(tag) = self.of_header
            && let Some(is_yes) = cell::yes_or_no(&row.shown(self.column))
        {
            return Ok(is_yes.then_some(tag).into_iter().collect());
        }
        let mut tags = SmallSet::EMPTY;
        for name in names(row, self.column, draft)? {
            tags = tags.with(place(&name, self.column, draft)?);
        }
        Ok(tags)
    }
}

/// A misspelt tag keeps its student out of the seats that are meant for them. `known` tags were
/// there before the students were read.
pub fn warn_of_new_tags(known: usize, draft: &Draft, findings: &mut Findings) {
    let tags = draft.declared(DeclaredList::Tags)[known..].iter();
    let mut tags: Vec<&str> = tags.map(String::as_str).collect();
    tags.retain(|tag| Gender::named(tag).is_none());
    if !tags.is_empty() {
        let message = format!(
            "No center or room is only for these tags of students: {}. See that they are spelt \
             right.",
            listed(tags)
        );
        findings.suspect(message);
    }
}
