//! The names of shifts, papers, facilities and tags, as cells and headers give them.

use super::derived::EVERY_SHIFT_WORDS;
use super::name_cell::split_names;
use super::walk::Stop;
use crate::draft::{DeclaredList, Draft, FaultCode};
use crate::formats::tables::fields::exam_headers::SHIFT_NOUNS;
use crate::formats::tables::words::words;
use crate::formats::tables::{Flaw, SheetRow, cell};
use crate::support::wording::{listed, quoted};
use crate::zone::SmallSet;

/// Every shift, with those that later cells may yet mention.
pub const EVERY_SHIFT: SmallSet = SmallSet(u128::MAX);

/// One of the exam's lists, as the tables of one kind see it.
#[derive(Clone, Copy)]
pub struct Vocabulary {
    list: DeclaredList,
    /// Whether these tables are the first to speak of the list, so that their names make it up.
    pub is_open: bool,
}

impl Vocabulary {
    pub fn of(list: DeclaredList, draft: &Draft) -> Self {
        let is_open = draft.declared(list).is_empty();
        Self { list, is_open }
    }

    pub fn open(list: DeclaredList) -> Self {
        let is_open = true;
        Self { list, is_open }
    }

    pub fn closed(list: DeclaredList) -> Self {
        let is_open = false;
        Self { list, is_open }
    }

    fn find(self, name: &str, draft: &Draft) -> Option<usize> {
        match self.list {
            DeclaredList::Shifts => find_shift(name, draft),
            DeclaredList::Papers
            | DeclaredList::Facilities
            | DeclaredList::Tags
            | DeclaredList::Regions => draft.place_in(self.list, name),
        }
    }

    /// The name's place, or `None` for a new one that the list can take.
    pub fn judge(self, name: &str, column: usize, draft: &Draft) -> Result<Option<usize>, Flaw> {
        if let Some(place) = self.find(name, draft) {
            return Ok(Some(place));
        }
        if !self.is_open
            && self.list == DeclaredList::Facilities
            && draft.declared(self.list).is_empty()
        {
            let message = format!(
                "No center has the facility {}. Give the centers a column \"Accessible\" or \
                 \"Facilities\", or pass this column over with --column \"HEADER=ignore\".",
                quoted(name)
            );
            return Err(Flaw::at(column, FaultCode::UnknownFacility, message));
        }
        if !self.is_open {
            let fault = draft.unknown_in(self.list, name);
            return Err(Flaw::at(column, fault.code, fault.message));
        }
        let max = draft.limits().id_bytes;
        if name.len() > max {
            let noun = self.list.noun();
            let name = quoted(name);
            let message = format!("The {noun} {name} is too long. Give 1 to {max} bytes.");
            return Err(Flaw::at(column, FaultCode::InvalidId, message));
        }
        Ok(None)
    }

    pub fn place(self, name: &str, column: usize, draft: &mut Draft) -> Result<usize, Stop> {
        match self.judge(name, column, draft)? {
            Some(place) => Ok(place),
            None => Ok(draft.mention(self.list, name)?),
        }
    }

    pub fn names_in(
        self,
        row: &SheetRow,
        column: usize,
        draft: &Draft,
    ) -> Result<Vec<String>, Flaw> {
        names_in(row, column, |name| self.find(name, draft).is_some())
    }

    /// The shifts or facilities in a cell, in its order. "All" is one entry.
    pub fn entries_in(
        self,
        row: &SheetRow,
        column: usize,
        draft: &mut Draft,
    ) -> Result<Vec<SmallSet>, Stop> {
        let mut entries = Vec::new();
        for name in self.names_in(row, column, draft)? {
            let is_every_shift = self.list == DeclaredList::Shifts
                && cell::is_one_of(&name, EVERY_SHIFT_WORDS)
                && self.find(&name, draft).is_none();
            if is_every_shift {
                entries.push(EVERY_SHIFT);
            } else {
                entries.push(SmallSet::EMPTY.with(self.place(&name, column, draft)?));
            }
        }
        Ok(entries)
    }

    pub fn set_in(
        self,
        row: &SheetRow,
        column: usize,
        draft: &mut Draft,
    ) -> Result<SmallSet, Stop> {
        let mut set = SmallSet::EMPTY;
        for entry in self.entries_in(row, column, draft)? {
            set = set | entry;
        }
        Ok(set)
    }
}

/// The names in a cell, less what people write for "nothing".
pub fn names_in(
    row: &SheetRow,
    column: usize,
    is_known: impl Fn(&str) -> bool,
) -> Result<Vec<String>, Flaw> {
    let text = row.id(column)?;
    let segments = split_names(&text, &is_known, |_| true).map_err(|ambiguous| {
        let ambiguous = quoted(ambiguous);
        let message = format!("{ambiguous} can be one name or two. Put ; between the names.");
        Flaw::at(column, FaultCode::AmbiguousCell, message)
    })?;
    let mut names = Vec::new();
    for segment in segments {
        // "MA+MS" is two names, and "C++" is one.
        let parts = segment.split('+').map(str::trim);
        if is_known(segment) || parts.clone().any(str::is_empty) {
            names.push(segment.to_owned());
        } else {
            names.extend(parts.map(str::to_owned));
        }
    }
    for name in &mut names {
        // Exports write 101 as 101.0 in a column that has blanks.
        if let Some(digits) = name.strip_suffix(".0")
            && digits.parse::<u64>().is_ok()
            && !is_known(name)
        {
            *name = digits.to_owned();
        }
    }
    names.retain(|name| is_known(name) || cell::yes_or_no(name) != Some(false));
    Ok(names)
}

/// "Shift 2" and "2" are one shift.
pub fn find_shift(name: &str, draft: &Draft) -> Option<usize> {
    if let Some(place) = draft.place_in(DeclaredList::Shifts, name) {
        return Some(place);
    }
    let is_prefixed = |long: &str, short: &str| {
        let Some((noun, rest)) = long.split_once([' ', '-', '_']) else {
            return false;
        };
        SHIFT_NOUNS
            .split(' ')
            .any(|it| it.eq_ignore_ascii_case(noun))
            && !short.is_empty()
            && words(rest) == words(short)
    };
    let mut shifts = draft.declared(DeclaredList::Shifts).iter();
    shifts.position(|id| is_prefixed(id, name) || is_prefixed(name, id))
}

pub fn ids_of(set: SmallSet, list: DeclaredList, draft: &Draft) -> Vec<String> {
    let ids = draft.declared(list);
    set.iter().map(|place| ids[place].clone()).collect()
}

/// `"FN" and "AN"`.
pub fn shifts_in_words(shifts: SmallSet, draft: &Draft) -> String {
    let ids = draft.declared(DeclaredList::Shifts);
    let named = shifts.iter().filter_map(|shift| ids.get(shift));
    listed(named.map(String::as_str))
}

/// The cell of a column that holds a yes or a no. Nothing is a no.
pub fn is_yes(row: &SheetRow, column: usize) -> Result<bool, Flaw> {
    let text = row.text(column)?;
    cell::yes_or_no(&text).ok_or_else(|| {
        let text = quoted(&text);
        let message = format!("{text} is neither a yes nor a no. Write Yes or No.");
        Flaw::at(column, FaultCode::AmbiguousCell, message)
    })
}
