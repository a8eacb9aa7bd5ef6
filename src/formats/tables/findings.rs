//! What reading tables has to tell the user: faults, warnings, and how each column was understood.

use super::kind::SheetKind;
use crate::draft::{CellAddress, FaultCode, Faults, TableReading};
use crate::support::wording::{counted, printable};
use crate::zone::{Warning, WarningCode};

/// One slip can run through a million rows, and must leave room for the others.
const MAX_SHOWN_REPEATS: u64 = 5;
/// More faults of one code than this are told by their first, with a count.
const MAX_SHOWN_OF_A_CODE: usize = 50;

/// One of the options that say how tables are read, with its value.
#[derive(Clone, PartialEq)]
pub struct Flag {
    pub name: &'static str,
    pub text: String,
}

impl Flag {
    pub fn new(name: &'static str, text: impl Into<String>) -> Self {
        let text = text.into();
        Self { name, text }
    }

    pub fn switch(name: &'static str) -> Self {
        Self::new(name, "true")
    }

    /// `--exam --on-repeat first --column "A=class"`.
    pub fn spelt(flags: &[Self]) -> String {
        let spelt = |Self { name, text }: &Self| {
            let name = name.replace('_', "-");
            match text.as_str() {
                "true" => format!("--{name}"),
                _ if text.contains('=') => format!("--{name} \"{}\"", printable(text)),
                _ => format!("--{name} {text}"),
            }
        };
        flags.iter().map(spelt).collect::<Vec<String>>().join(" ")
    }
}

/// Flags that may settle a fault or a doubt. Its message gets those that help when they are tried.
#[derive(Clone)]
pub struct FlagOffer {
    /// The words before "pass", such as "If that is the one,".
    pub lead: String,
    /// Each is a set of flags that go together.
    pub choices: Vec<Vec<Flag>>,
}

impl FlagOffer {
    pub fn new(lead: impl Into<String>, flags: Vec<Flag>) -> Self {
        let (lead, choices) = (lead.into(), vec![flags]);
        Self { lead, choices }
    }

    pub fn by_cells(choices: Vec<Vec<Flag>>) -> Self {
        let lead = "By the cells, you may mean to".into();
        Self { lead, choices }
    }
}

/// An offer, and the message that it is for.
#[derive(Clone)]
pub struct Advice {
    pub kind: SheetKind,
    pub message: String,
    pub offer: FlagOffer,
}

/// All that has been found so far, in any of the tables.
#[derive(Clone, Default)]
pub struct Findings {
    faults: Faults,
    /// How many rows have each message.
    repeats: foldhash::HashMap<String, u64>,
    /// Whether a table is missing or has a faulty header, so that reading on would only find the
    /// consequences.
    pub is_stuck: bool,
    pub readings: Vec<TableReading>,
    pub warnings: Vec<Warning>,
    pub advice: Vec<Advice>,
    /// How many rows of each list could not be read.
    flawed_rows: foldhash::HashMap<SheetKind, u64>,
}

impl Findings {
    pub fn is_clean(&self) -> bool {
        self.faults.is_empty()
    }

    pub fn warn(&mut self, code: WarningCode, message: String) {
        self.warnings.push(Warning { code, message });
    }

    pub fn assume(&mut self, message: impl Into<String>) {
        self.warn(WarningCode::Assumed, message.into());
    }

    pub fn suspect(&mut self, message: String) {
        self.warn(WarningCode::Suspect, message);
    }

    pub fn advise(&mut self, kind: SheetKind, message: &str, offer: FlagOffer) {
        let message = message.to_owned();
        self.advice.push(Advice {
            kind,
            message,
            offer,
        });
    }

    /// Adds to what the list's last table says of rows or columns that were added up or merged.
    pub fn note_totals(&mut self, kind: SheetKind, sentence: &str) {
        let mut readings = self.readings.iter_mut();
        if let Some(reading) = readings.rfind(|it| it.holds == kind.name()) {
            let earlier = reading.totals.take().map(|it| it + " ");
            reading.totals = Some(earlier.unwrap_or_default() + sentence);
        }
    }

    /// The lists of which most rows could not be read.
    pub fn mostly_flawed(&self) -> Vec<SheetKind> {
        let rows = |kind: SheetKind| {
            let own = self.readings.iter().filter(|it| it.holds == kind.name());
            own.map(|it| it.rows).sum::<u64>()
        };
        let flawed = self
            .flawed_rows
            .iter()
            .filter(|&(&kind, &count)| 2 * count > rows(kind));
        flawed.map(|(&kind, _)| kind).collect()
    }

    /// Takes in what was found before any row was read.
    pub fn absorb(&mut self, other: Self) {
        self.faults.nest("", other.faults);
        self.is_stuck |= other.is_stuck;
        self.warnings.extend(other.warnings);
        self.advice.extend(other.advice);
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
        self.faults.add_at(code, kind.pointer(), cell, message);
    }

    /// Notes a fault of one row. Most are only counted, and then `cell` is not called.
    pub fn row_fault(
        &mut self,
        kind: SheetKind,
        code: FaultCode,
        cell: impl FnOnce() -> CellAddress,
        message: String,
    ) {
        *self.flawed_rows.entry(kind).or_default() += 1;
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
        self.faults.add_at(code, kind.pointer(), cell(), message);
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
