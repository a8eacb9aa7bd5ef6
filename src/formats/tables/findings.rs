//! What reading tables has to tell the user: faults, warnings, and how each column was understood.

use super::kind::SheetKind;
use crate::draft::{CellAddress, FaultCode, Faults, TableReading};
use crate::support::wording::counted;
use crate::zone::{Warning, WarningCode};

/// One slip can run through a million rows, and must leave room for the others.
const MAX_SHOWN_REPEATS: u64 = 5;
/// More faults of one code than this are told by their first, with a count.
const MAX_SHOWN_OF_A_CODE: usize = 50;

/// All that has been found so far, in any of the tables.
#[derive(Default)]
pub struct Findings {
    faults: Faults,
    /// How many rows have each message.
    repeats: foldhash::HashMap<String, u64>,
    /// Whether a table is missing or has a faulty header, so that reading on would only find the
    /// consequences.
    pub is_stuck: bool,
    pub readings: Vec<TableReading>,
    pub warnings: Vec<Warning>,
}

impl Findings {
    pub fn is_clean(&self) -> bool {
        self.faults.is_empty()
    }

    pub fn warn(&mut self, code: WarningCode, message: String) {
        self.warnings.push(Warning { code, message });
    }

    /// Notes a fault that keeps a whole list from being read.
    pub fn list_fault(
        &mut self,
        kind: SheetKind,
        code: FaultCode,
        cell: CellAddress,
        message: String,
    ) {
        self.is_stuck = true;
        self.faults.add_at(code, pointer(kind), cell, message);
    }

    /// Notes a fault of one row. Most are only counted, and then `cell` is not called.
    pub fn row_fault(
        &mut self,
        kind: SheetKind,
        code: FaultCode,
        cell: impl FnOnce() -> CellAddress,
        message: String,
    ) {
        if let Some(repeats) = self.repeats.get_mut(&message) {
            *repeats += 1;
            if *repeats > MAX_SHOWN_REPEATS {
                return self.faults.count(code);
            }
        }
        let is_crowded = self.faults.count_of(code) > MAX_SHOWN_OF_A_CODE as u64
            && shown_of(&self.faults, code) > MAX_SHOWN_OF_A_CODE;
        if is_crowded || self.faults.is_full() {
            return self.faults.count(code);
        }
        self.repeats.entry(message.clone()).or_insert(1);
        self.faults.add_at(code, pointer(kind), cell(), message);
    }

    /// Adds a sentence to the first fault of this code, if there is one.
    pub fn add_hint(&mut self, code: FaultCode, hint: &str) {
        if let Some(fault) = self.faults.shown.iter_mut().find(|it| it.code == code) {
            fault.message += hint;
        }
    }

    /// With the draft's own faults.
    pub fn into_faults(mut self, of_draft: Faults) -> Faults {
        let mut told = foldhash::HashSet::default();
        self.faults.shown.retain_mut(|fault| {
            let rows = self.repeats.get(&fault.message).copied().unwrap_or(1);
            if rows <= MAX_SHOWN_REPEATS {
                return true;
            }
            let is_first = told.insert(fault.message.clone());
            fault.message += &format!(" The same is wrong in {} below.", more_rows(rows));
            is_first
        });
        self.faults.nest("", of_draft);
        self.faults.tables = self.readings;
        self.faults
    }
}

/// Leaves one fault, with a count, of each code that has too many to read.
pub fn condense(faults: &mut Faults) {
    let mut at = 0;
    while let Some(code) = faults.shown.get(at).map(|fault| fault.code) {
        if shown_of(faults, code) > MAX_SHOWN_OF_A_CODE {
            let rows = more_rows(faults.count_of(code));
            faults.shown[at].message += &format!(" A fault of this kind is in {rows}.");
            let mut later = faults.shown.split_off(at + 1);
            later.retain(|fault| fault.code != code);
            faults.shown.extend(later);
        }
        at += 1;
    }
}

fn shown_of(faults: &Faults, code: FaultCode) -> usize {
    faults.shown.iter().filter(|it| it.code == code).count()
}

fn more_rows(all: u64) -> String {
    counted(all - 1, "more row")
}

fn pointer(kind: SheetKind) -> String {
    format!("/{}", kind.name())
}
