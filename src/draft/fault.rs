//! What is wrong with a problem, where, and the cure.

use std::collections::BTreeMap;

use serde::Serialize;
use utoipa::ToSchema;

use super::pointer::RowPointer;
use super::table_reading::TableReading;
use crate::support::wording::quoted;

const MAX_SHOWN_FAULTS: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum FaultCode {
    MissingField,
    WrongType,
    UnknownKey,
    DuplicateKey,
    InvalidId,
    DuplicateId,
    UnknownCity,
    UnknownCenter,
    UnknownStudent,
    UnknownShift,
    UnknownPaper,
    UnknownFacility,
    UnknownSchool,
    UnknownRoom,
    UnknownTag,
    UnknownRegion,
    MissingRegion,
    ConflictingRegion,
    ClashingPapers,
    NoTimetable,
    UnmetNeed,
    DuplicateCity,
    NoPreferences,
    TooManyChoices,
    InvalidRank,
    InvalidClass,
    InvalidStanding,
    InvalidCapacity,
    InvalidRating,
    InvalidLimit,
    InvalidPosition,
    MissingPosition,
    InvalidOption,
    TooManyPins,
    TooManyKindsOfSeat,
    ConflictingChange,
    Overflow,
    PaperModelTooLarge,
    PaperModelUnsupported,
    UnreadableFile,
    MissingTable,
    AmbiguousSheet,
    MissingColumn,
    AmbiguousColumn,
    BrokenRow,
    TotalRow,
    DamagedCell,
    AmbiguousCell,
    UnknownWord,
    InvalidPlan,
}

/// One thing wrong with the input.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Fault {
    pub code: FaultCode,
    /// What is wrong, and the cure.
    #[schema(example = "No city is called \"Pnue\". Did you mean \"Pune\"?")]
    pub message: String,
    /// A JSON Pointer (RFC 6901) into the body. For a table, it points into the same problem as
    /// JSON.
    #[schema(example = "/students/3/preferences/0")]
    pub pointer: String,
    #[serde(flatten)]
    pub cell: CellAddress,
    /// The pointer to another row, where the message holds one.
    #[serde(skip)]
    pub other_row: Option<String>,
}

impl Fault {
    pub fn new(code: FaultCode, pointer: String, message: String) -> Self {
        Self {
            code,
            message,
            pointer,
            cell: CellAddress::default(),
            other_row: None,
        }
    }

    pub(super) fn repeated_id(noun: &str, id: &str, first: RowPointer, again: RowPointer) -> Self {
        let message = format!(
            "The {noun} {} is already at {}. Remove one of the two, or give each its own id.",
            quoted(id),
            first.pointer()
        );
        Self {
            other_row: Some(first.pointer()),
            ..Self::new(FaultCode::DuplicateId, again.field("id"), message)
        }
    }
}

/// Where a fault stands in a table. A fault of JSON has none of this.
#[derive(Clone, Debug, Default, Serialize, ToSchema)]
#[schema(as = Spot)]
pub struct CellAddress {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sheet: Option<String>,
    /// As a spreadsheet numbers it, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub row: Option<u32>,
    /// The column's letters.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub column: Option<String>,
    /// The column's header.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub header: Option<String>,
}

/// The first hundred faults, and how many there are.
#[derive(Clone, Debug, Default)]
pub struct Faults {
    pub shown: Vec<Fault>,
    pub total: u64,
    /// The total by code. It leaves out those of [`Faults::add_with`] that are not shown.
    counts: BTreeMap<FaultCode, u64>,
    /// How the input's tables were understood.
    pub tables: Vec<TableReading>,
}

impl Faults {
    pub fn add(&mut self, code: FaultCode, pointer: String, message: String) {
        self.add_of(code, || Fault::new(code, pointer, message));
    }

    pub fn add_at(&mut self, code: FaultCode, pointer: String, cell: CellAddress, message: String) {
        self.add_of(code, || Fault {
            cell,
            ..Fault::new(code, pointer, message)
        });
    }

    /// For faults that are costly to word and may come by the million.
    pub fn add_with(&mut self, fault: impl FnOnce() -> Fault) {
        if self.is_full() {
            self.total += 1;
            return;
        }
        let fault = fault();
        self.add_of(fault.code, || fault);
    }

    /// The same, where their code is known.
    pub fn add_of(&mut self, code: FaultCode, fault: impl FnOnce() -> Fault) {
        self.count(code);
        if !self.is_full() {
            self.shown.push(fault());
        }
    }

    /// Counts a fault that is not to be shown.
    pub fn count(&mut self, code: FaultCode) {
        self.total += 1;
        *self.counts.entry(code).or_default() += 1;
    }

    pub fn count_of(&self, code: FaultCode) -> u64 {
        self.counts.get(&code).copied().unwrap_or(0)
    }

    /// Adds the faults of a part of the input that stands at `pointer`.
    pub fn nest(&mut self, pointer: &str, within: Faults) {
        self.total += within.total;
        for (code, count) in within.counts {
            *self.counts.entry(code).or_default() += count;
        }
        for mut fault in within.shown {
            fault.pointer.insert_str(0, pointer);
            self.shown.push(fault);
        }
        self.shown.truncate(MAX_SHOWN_FAULTS);
        self.tables.extend(within.tables);
    }

    /// Whether further faults are only counted.
    pub fn is_full(&self) -> bool {
        self.shown.len() >= MAX_SHOWN_FAULTS
    }

    pub fn is_empty(&self) -> bool {
        self.total == 0
    }

    /// `value`, unless there is a fault.
    pub fn or_accept<T>(self, value: T) -> Result<T, Refusal> {
        if self.is_empty() {
            Ok(value)
        } else {
            Err(Refusal::Invalid(self))
        }
    }
}

/// Why input was not accepted.
#[derive(Debug)]
pub enum Refusal {
    /// It cannot be read at all.
    Malformed(String),
    /// It passes a limit, and reading stopped there.
    TooLarge(String),
    Invalid(Faults),
}

impl Refusal {
    pub fn too_many(what: &str, max: usize) -> Self {
        Self::TooLarge(format!(
            "The input has more than {max} {what}. Split it into zones, or raise --max-{what}."
        ))
    }
}
