//! The board's own columns while they are being read: which to keep, and their cells.
//!
//! No message shows a cell, since messages reach logs and webhooks.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::{Draft, FaultCode, Faults, Value};
use crate::support::wording::{quoted, suggestion};
use crate::zone::{
    NameIndex, Names, Notes, OwnColumn, OwnColumns, Owner, StudentIx, Zone, loose_key,
};

const MAX_COLUMNS: usize = 32;
const MAX_HEADER_BYTES: usize = 300;
/// An address fits several times, in any script.
pub const MAX_OWN_CELL_BYTES: usize = 2048;
/// A header that matches nothing is compared with this many of those that were seen.
const MAX_PASSED_OVER: usize = 200;
const POINTER: &str = "/keep";

/// One header that `keep` names.
#[derive(Clone)]
struct KeepRequest {
    header: String,
    key: String,
    only_in: Option<Owner>,
    is_met: bool,
}

/// The rows of one list that have such cells, as they came. A student may have several.
#[derive(Clone, Default)]
struct Rows {
    ids: Names,
    columns: Vec<OwnColumn>,
}

#[derive(Clone, Default)]
pub(super) struct OwnDraft {
    requests: Vec<KeepRequest>,
    students: Rows,
    centers: Rows,
    passed_over: Vec<String>,
    /// Whether rows were read before the requests, which is a fault of its own.
    is_late: bool,
    /// Whether too many columns were asked for, which is reported only once.
    has_too_many: bool,
}

impl OwnDraft {
    /// A revision goes on keeping what its parent kept.
    pub fn inherited(notes: &Notes) -> Self {
        let mut draft = Self::default();
        for (owner, columns) in [
            (Owner::Students, &notes.student_columns),
            (Owner::Centers, &notes.center_columns),
        ] {
            for header in columns.headers() {
                let cells = Names::default();
                let header = header.to_owned();
                draft.rows(owner).columns.push(OwnColumn { header, cells });
            }
        }
        draft
    }

    fn rows(&mut self, owner: Owner) -> &mut Rows {
        match owner {
            Owner::Students => &mut self.students,
            Owner::Centers => &mut self.centers,
        }
    }

    pub fn student_column_count(&self) -> usize {
        self.students.columns.len()
    }

    pub fn has_column(&self, header: &str) -> bool {
        let mut columns = self.students.columns.iter().chain(&self.centers.columns);
        columns.any(|column| column.header == header)
    }

    fn request(&mut self, name: &str) -> Result<(), String> {
        let (only_in, header) = Owner::split(name.trim());
        if header.is_empty() || header.len() > MAX_HEADER_BYTES {
            return Err(format!(
                "keep has the name {}. Give headers of 1 to {MAX_HEADER_BYTES} bytes, with commas \
                 between them.",
                quoted(name)
            ));
        }
        let key = loose_key(header);
        let is_same = |it: &KeepRequest| it.key == key && it.only_in == only_in;
        if self.requests.iter().any(is_same) {
            return Ok(());
        }
        let has = |rows: &Rows| rows.columns.iter().any(|it| loose_key(&it.header) == key);
        let is_met = (only_in != Some(Owner::Centers) && has(&self.students))
            || (only_in != Some(Owner::Students) && has(&self.centers));
        if !is_met && self.column_count() >= MAX_COLUMNS {
            if std::mem::replace(&mut self.has_too_many, true) {
                return Ok(());
            }
            return Err(format!(
                "keep names too many columns. A job keeps {MAX_COLUMNS} at most, with those that \
                 it has from earlier jobs. Name fewer."
            ));
        }
        self.requests.push(KeepRequest {
            header: header.to_owned(),
            key,
            only_in,
            is_met,
        });
        Ok(())
    }

    /// Those that the job has or is to get. One header in both lists counts once.
    fn column_count(&self) -> usize {
        let columns = self.students.columns.iter().chain(&self.centers.columns);
        let mut keys = BTreeSet::from_iter(columns.map(|column| loose_key(&column.header)));
        keys.extend(self.requests.iter().map(|request| request.key.clone()));
        keys.len()
    }

    fn column(&mut self, owner: Owner, header: &str) -> Option<usize> {
        let columns = &self.rows(owner).columns;
        if let Some(known) = columns.iter().position(|column| column.header == header) {
            return Some(known);
        }
        let key = loose_key(header);
        let known = columns.iter().position(|it| loose_key(&it.header) == key);
        let mut is_wanted = false;
        for request in &mut self.requests {
            if request.key == key && request.only_in.is_none_or(|only| only == owner) {
                request.is_met = true;
                is_wanted = true;
            }
        }
        if known.is_some() {
            return known;
        }
        if !is_wanted {
            self.pass_over(header);
            return None;
        }
        let columns = &mut self.rows(owner).columns;
        columns.push(OwnColumn {
            header: header.to_owned(),
            cells: Names::default(),
        });
        Some(columns.len() - 1)
    }

    fn pass_over(&mut self, header: &str) {
        let has_room = self.passed_over.len() < MAX_PASSED_OVER && header.len() <= MAX_HEADER_BYTES;
        if has_room && !self.passed_over.iter().any(|seen| seen == header) {
            self.passed_over.push(header.to_owned());
        }
    }

    /// A name that fits no column is misspelt, and the lists would go out without it.
    pub fn refuse_unmet(&self, faults: &mut Faults) {
        if self.is_late {
            return;
        }
        for request in self.requests.iter().filter(|request| !request.is_met) {
            let seen = self.passed_over.iter().map(String::as_str);
            let message = format!(
                "keep names {}, which no column of the students or the centers has.{} Correct it.",
                quoted(&request.header),
                suggestion(&request.header, seen)
            );
            faults.add(FaultCode::InvalidOption, POINTER.into(), message);
        }
    }

    /// Gives the zone its columns. `parent` has each student's place there.
    pub fn settle(self, zone: &mut Zone, parent: Option<(&Notes, &[Option<StudentIx>])>) {
        let none = Notes::default();
        let (earlier, places) = parent.unwrap_or((&none, &[]));
        let mut center_ids = Names::default();
        for center in &zone.centers {
            center_ids.push(&center.id);
        }
        let student_place = |row: usize| Some((*places.get(row)?)?.at());
        zone.notes.student_columns =
            (self.students).settle(zone.students.ids(), &earlier.student_columns, student_place);
        // A revision keeps its parent's centers in their places.
        zone.notes.center_columns =
            (self.centers).settle(&center_ids, &earlier.center_columns, Some);
    }
}

impl Rows {
    /// The columns in the order of `ids`. A row's first cell that is not empty counts, and else the
    /// one that it had.
    fn settle(
        self,
        ids: &Names,
        earlier: &OwnColumns,
        earlier_place: impl Fn(usize) -> Option<usize>,
    ) -> OwnColumns {
        if self.columns.is_empty() || (earlier.is_empty() && self.ids == *ids) {
            return OwnColumns(self.columns);
        }
        let index = NameIndex::new(ids);
        let places: Vec<Option<usize>> = self.ids.iter().map(|id| index.find(ids, id)).collect();
        let mut columns = Vec::new();
        for (at, given) in self.columns.iter().enumerate() {
            let mut newest = vec![""; ids.len()];
            for (cell, place) in given.cells.iter().zip(&places) {
                if let Some(place) = *place
                    && newest[place].is_empty()
                {
                    newest[place] = cell;
                }
            }
            let mut cells = Names::default();
            for (row, cell) in newest.into_iter().enumerate() {
                let before = earlier.0.get(at).zip(earlier_place(row));
                let before = before.map_or("", |(column, place)| column.cell(place));
                cells.push(if cell.is_empty() { before } else { cell });
            }
            let header = given.header.clone();
            columns.push(OwnColumn { header, cells });
        }
        OwnColumns(columns)
    }
}

/// The names in `Name, "Address, home"`.
pub fn split_headers(text: &str) -> Vec<String> {
    let mut names = vec![String::new()];
    let mut is_quoted = false;
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        let last = names.len() - 1;
        match character {
            '"' if is_quoted && characters.next_if_eq(&'"').is_some() => names[last].push('"'),
            '"' if is_quoted || names[last].trim().is_empty() => is_quoted = !is_quoted,
            ',' if !is_quoted => names.push(String::new()),
            other => names[last].push(other),
        }
    }
    names.retain(|name| !name.trim().is_empty());
    names
}

impl Draft<'_> {
    /// Has the columns kept whose headers stand in `text`, with commas between them.
    pub fn keep_all(&mut self, text: &str) {
        for name in split_headers(text) {
            self.keep(&Value::Text(name.into()));
        }
    }

    /// Has one column kept. It must be asked for before any row is read.
    pub fn keep(&mut self, name: &Value) {
        let requested = match name.name() {
            Some(name) => self.own.request(name),
            None => Err(format!("keep has {name}. Give the headers as text.")),
        };
        if let Err(message) = requested {
            self.faults
                .add(FaultCode::InvalidOption, POINTER.into(), message);
        }
    }

    /// Refuses a `keep` that comes after rows whose other keys have been passed over.
    pub fn refuse_late_keep(&mut self) {
        if !self.ignored_keys.is_empty() {
            let message = "keep comes after rows whose other keys were not read. Put it before \
                           centers and students, or give it in the query or as --keep.";
            self.faults
                .add(FaultCode::InvalidOption, POINTER.into(), message.into());
            self.own.is_late = true;
        }
    }

    /// Whether any column is to be kept.
    #[inline]
    pub fn keeps_columns(&self) -> bool {
        let own = &self.own;
        !own.requests.is_empty()
            || !own.students.columns.is_empty()
            || !own.centers.columns.is_empty()
    }

    /// The place of the column with this header, if it is to be kept.
    #[inline]
    pub fn own_column(&mut self, owner: Owner, header: &str) -> Option<usize> {
        self.own.column(owner, header)
    }

    /// Takes the cells of one row, each with the place that [`Self::own_column`] gave.
    #[inline]
    pub fn own_cells(&mut self, owner: Owner, id: &str, cells: &[(usize, Cow<str>)]) {
        let rows = self.own.rows(owner);
        let row = rows.ids.len();
        rows.ids.push(id);
        for (column, cell) in cells {
            let cells = &mut rows.columns[*column].cells;
            while cells.len() < row {
                cells.push("");
            }
            // Of two columns under one header, the first that is filled counts.
            if cells.len() == row && !cell.is_empty() {
                cells.push(cell);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_header_with_a_comma_is_quoted() {
        let names = super::split_headers(r#"Name,"Address, ""home""",5" photo,"#);
        assert_eq!(names, ["Name", r#"Address, "home""#, r#"5" photo"#]);
    }
}
