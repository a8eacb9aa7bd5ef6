//! Columns that several kinds of table have: shifts, facilities and kept columns.

use std::hash::Hash;

use foldhash::{HashMap, HashSet};

use super::column::Column;
use super::survey::Survey;
use crate::draft::{DeclaredList, Draft, FaultCode};
use crate::formats::tables::fields::Meaning;
use crate::formats::tables::fields::exam_headers::{FACILITY_WORDS, beside};
use crate::formats::tables::grid::column_letters;
use crate::formats::tables::read::{SHIFT_SEPARATORS, find_shift, kept_place};
use crate::formats::tables::words::{has_key, key};
use crate::formats::tables::{Combine, Field, SheetKind, cell};
use crate::support::wording::{listed, quoted};
use crate::zone::{Owner, loose_key};

/// What the facility is called that "Wheelchair access" and its like speak of, unless the exam has
/// a name of its own for it.
const ACCESSIBLE: &str = "accessible";
const DAYS: &str =
    "date day examdate examday testdate dateofexam dateofexamination dayno दिनांक तारीख";
/// A code is tried with up to this many zeros before it.
const MAX_LOST_ZEROS: usize = 8;

/// Takes the column of shifts, with that of their days where a shift's name is not enough. Among
/// students, `paper` is the column whose cell must settle the day.
pub fn take_shift(table: &mut Survey, paper: Option<usize>, draft: &Draft) -> Option<usize> {
    let shift = table.take(Field::Shift)?;
    if table.has_stated(Field::Shift) {
        return Some(shift);
    }
    let is_day =
        |at| has_key(table.header(at), DAYS) && paper.is_none_or(|it| determines(table, it, at));
    let Some(day) = table.spare(is_day) else {
        return Some(shift);
    };
    let known = draft.declared(DeclaredList::Shifts);
    let ends_one = |name: &str| known.iter().any(|it| key(it).ends_with(&key(name)));
    let is_on_several_days = !each_name_determines(table, shift, &SHIFT_SEPARATORS, day);
    let needs_day = if !known.is_empty() && table.kind != SheetKind::Shifts {
        table.mostly(shift, |name| {
            find_shift(name, draft).is_none() && ends_one(name)
        })
    } else if matches!(table.kind, SheetKind::Centers | SheetKind::Rooms) {
        is_on_several_days && repeats_a_shift(table, shift)
    } else {
        is_on_several_days
    };
    if needs_day {
        let reason = "a shift's name stands on several days, so each shift is a day and a name";
        table.assume_combined(&[day, shift], Field::Shift, Combine::Join, reason);
    } else if is_on_several_days {
        let message = format!(
            "In {}, a name under {} stands on several days under {}, and was read as one shift. \
             For a shift on each day, the centers need a row for each day and shift, or one \
             column of seats for all.",
            table.sheet.title(),
            table.listed(&[shift]),
            table.listed(&[day])
        );
        let flags = vec![table.flag_combined(&[day, shift], Field::Shift)];
        table.doubt(message, "To tell the days apart,", flags);
    }
    Some(shift)
}

/// Whether any center or room has a shift in two of its rows.
fn repeats_a_shift(table: &Survey, shift: usize) -> bool {
    let owner =
        table.columns_where(|_, it| it.is_taken_as(Field::Center) || it.is_taken_as(Field::Room));
    any_repeats(|note| {
        table.scan(|row| {
            let owner = Vec::from_iter(owner.iter().map(|&at| row.shown(at).into_owned()));
            for name in row.shown(shift).split(SHIFT_SEPARATORS) {
                note((owner.clone(), key(name)));
            }
        });
    })
}

/// Whether `scan` notes any key twice.
pub fn any_repeats<Key: Eq + Hash>(scan: impl FnOnce(&mut dyn FnMut(Key))) -> bool {
    let mut seen = HashSet::default();
    let mut has_repeat = false;
    scan(&mut |key| has_repeat |= !seen.insert(key));
    has_repeat
}

/// Whether rows that agree in the column `one` agree in `other` too.
pub fn determines(table: &Survey, one: usize, other: usize) -> bool {
    each_name_determines(table, one, &[], other)
}

/// Likewise, where a cell of `one` holds several names with `separators` between them.
fn each_name_determines(table: &Survey, one: usize, separators: &[char], other: usize) -> bool {
    let mut seen: HashMap<String, String> = HashMap::default();
    let mut holds = true;
    table.scan(|row| {
        let value = loose_key(&row.legible(other));
        for name in row.legible(one).split(separators) {
            if holds && !cell::is_placeholder(name.trim()) {
                holds = *seen.entry(loose_key(name)).or_insert(value.clone()) == value;
            }
        }
    });
    holds
}

/// Takes a list in one cell, and each column with a yes or a no for one facility.
pub fn take_facilities(table: &mut Survey, list: Field, mark: Field, draft: &Draft) {
    table.take(list);
    let mut found: Vec<(usize, String)> = Vec::new();
    for at in 0..table.columns.len() {
        let Some(facility) = facility_of(&table.columns[at], mark, table.kind, draft) else {
            continue;
        };
        if let Some((first, _)) = found.iter().find(|(_, known)| *known == facility) {
            let message = format!(
                "Both this column and column {} speak of the facility {}. Remove one.",
                column_letters(*first),
                quoted(&facility)
            );
            return table.ask_to_ignore(at, FaultCode::AmbiguousColumn, message);
        }
        table.use_about(at, mark, &facility);
        found.push((at, facility));
    }
}

/// The facility that a column's yes or no is about, if it is such a column.
fn facility_of(column: &Column, field: Field, kind: SheetKind, draft: &Draft) -> Option<String> {
    let header = column.header.as_str();
    let is_marked_as_one = column.means(field);
    if !is_marked_as_one && (!column.is_unknown() || draft.knows_city(header)) {
        return None;
    }
    let declared = draft.declared(DeclaredList::Facilities);
    let bare = beside(header, FACILITY_WORDS).unwrap_or(header);
    let find = |name| draft.place_in(DeclaredList::Facilities, name);
    let known = find(header).or(find(bare)).map(|at| declared[at].as_str());
    if let Some(name) = column.stated_subject(field).or(known) {
        return Some(name.to_owned());
    }
    if !is_marked_as_one || !speaks_of_access(header, kind) {
        return is_marked_as_one.then(|| bare.to_owned());
    }
    let mut own_names = declared.iter().map(String::as_str);
    let own_name = own_names.find(|id| speaks_of_access(id, SheetKind::Centers));
    Some(own_name.unwrap_or(ACCESSIBLE).to_owned())
}

fn speaks_of_access(name: &str, kind: SheetKind) -> bool {
    let fields = [Field::HasFacility, Field::NeedsFacility, Field::Disability];
    Meaning::field_of(name, kind).is_some_and(|field| fields.contains(&field))
}

/// For when the fields' columns have been taken.
pub fn take_kept(table: &mut Survey, owner: Owner, draft: &mut Draft) {
    for column in table.columns.iter_mut().filter(|it| it.has_header()) {
        // "Name" is meant for the students. A center has its name in every list already.
        let is_center_name = column.is_taken_as(Field::Name) || column.is_taken_as(Field::Center);
        column.is_kept =
            !is_center_name && kept_place(owner, &column.header, column.is_kept, draft).is_some();
    }
}

/// A spreadsheet drops the zeros before a code, often in only one of two tables. Has each code
/// that is known only with other zeros read as that one.
pub fn match_zeros(table: &mut Survey, at: usize, field: Field, is_known: impl Fn(&str) -> bool) {
    let mut codes = HashSet::default();
    table.scan(|row| codes.extend(row.id(at).map(String::from)));
    let mut twins = Vec::new();
    for code in codes.iter().filter(|code| !is_known(code)) {
        let digits = code.trim_start_matches('0');
        let mut spellings = (0..=MAX_LOST_ZEROS).map(|zeros| "0".repeat(zeros) + digits);
        let is_twin = |it: &String| !digits.is_empty() && is_known(it) && !codes.contains(it);
        twins.extend(spellings.find(is_twin).map(|twin| (code.clone(), twin)));
    }
    twins.sort();
    let words = &mut table.use_as(at, field).words;
    twins.retain(|(code, _)| !words.contains_key(code));
    words.extend(
        twins
            .iter()
            .map(|(code, twin)| (code.clone(), Some(twin.clone()))),
    );
    if !twins.is_empty() {
        table.findings.suspect(format!(
            "In the column {} of {}, some codes match a {field}'s only once the zeros before them \
             are dropped. allot read {} as {}. If they are not the same, say so under \"words\" in \
             a plan.",
            quoted(table.header(at)),
            table.sheet.title(),
            listed(twins.iter().map(|(code, _)| code.as_str())),
            listed(twins.iter().map(|(_, twin)| twin.as_str()))
        ));
    }
}

/// With no column for its id, a region goes by its name.
pub fn take_region(table: &mut Survey) {
    if table.take(Field::Region).is_some() {
        table.take(Field::RegionName);
    } else {
        table.take_as(Field::RegionName, Field::Region);
    }
}
