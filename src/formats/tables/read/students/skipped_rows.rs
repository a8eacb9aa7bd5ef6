//! The rows that give no student: a response that another replaces, or one that is marked out.

use std::cmp::Ordering;
use std::collections::hash_map::Entry;

use foldhash::{HashMap, HashSet};

use super::row::StudentColumns;
use crate::draft::{Draft, FaultCode};
use crate::formats::tables::grid::times::{WrittenTime, serial_moment};
use crate::formats::tables::read::origins::RowAddress;
use crate::formats::tables::read::planned::PlannedTable;
use crate::formats::tables::{
    DateOrder, Field, Findings, Flaw, OnRepeat, SheetRow, TableSettings, TableShape,
};
use crate::support::wording::counted;
use crate::zone::{Standing, canonical};

#[derive(Default)]
pub struct SkippedRows {
    replaced: HashSet<RowAddress>,
    /// Where a student has several rows, a mark in one is for all, unless each is a paper's.
    students: HashSet<String>,
}

impl SkippedRows {
    pub fn new(
        tables: &[PlannedTable],
        layouts: &[StudentColumns],
        settings: &TableSettings,
        findings: &mut Findings,
    ) -> Self {
        let mut skipped = Self::default();
        if let Some(on_repeat) = settings.on_repeat {
            skipped.replaced = replaced_rows(tables, layouts, on_repeat, settings.date_order);
            warn_of_repeats(skipped.replaced.len(), on_repeat, findings);
        }
        let is_spread = !StudentColumns::have_whole_students(layouts);
        for table in tables
            .iter()
            .filter(|table| is_spread && table.has_marks() && table.shape != TableShape::Paper)
        {
            table.scan(|row| {
                if table.is_marked_out(row) {
                    skipped.students.extend(id_of(row, table));
                }
            });
        }
        skipped
    }

    /// `index` is the place of the row's table.
    #[inline]
    pub fn has(
        &self,
        row: &SheetRow,
        table: &PlannedTable,
        index: u32,
        draft: &Draft,
    ) -> Result<bool, Flaw> {
        let is_marked = table.is_marked_out(row);
        // To leave such a row out would keep the student's seat.
        if is_marked && draft.is_revision() {
            let message = "The row is marked as not taking part. To withdraw the student, move \
                           their id to the list \"Remove students\". If not, delete the row.";
            return Err(Flaw::of_row(FaultCode::ConflictingChange, message));
        }
        let is_of_marked = || id_of(row, table).is_some_and(|id| self.students.contains(&id));
        Ok(is_marked
            || (!self.replaced.is_empty() && self.replaced.contains(&RowAddress::new(index, row)))
            || (!self.students.is_empty() && is_of_marked()))
    }
}

fn id_of(row: &SheetRow, table: &PlannedTable) -> Option<String> {
    let id = row.id(table.id).ok()?;
    (!id.is_empty()).then(|| canonical(&id).into_owned())
}

struct Response {
    address: RowAddress,
    /// When it was sent, if the day comes first and if the month does.
    times: [Option<Standing>; 2],
}

impl Response {
    /// Whether it was sent before one that stands above it, however the dates are read.
    fn precedes(&self, above: &Self) -> bool {
        let pairs = self.times.iter().zip(&above.times);
        let compared = pairs.filter_map(|(own, other)| own.as_ref()?.partial_cmp(other.as_ref()?));
        let compared: Vec<Ordering> = compared.collect();
        !compared.is_empty() && compared.iter().all(|order| order.is_lt())
    }
}

/// Only a row with all of a student's choices is a response.
fn replaced_rows(
    tables: &[PlannedTable],
    layouts: &[StudentColumns],
    on_repeat: OnRepeat,
    date_order: Option<DateOrder>,
) -> HashSet<RowAddress> {
    let mut kept: HashMap<String, Response> = HashMap::default();
    let mut replaced = HashSet::default();
    for ((table, columns), index) in tables.iter().zip(layouts).zip(0..) {
        if columns.choices.is_none() || columns.shape != TableShape::Id {
            continue;
        }
        let clock = table.column(Field::SentAt);
        table.scan(|row| {
            let Some(id) = id_of(row, table) else {
                return;
            };
            let mut response = Response {
                address: RowAddress::new(index, row),
                times: clock.map_or([None; 2], |column| times_in(row, column, date_order)),
            };
            match kept.entry(id) {
                Entry::Vacant(first) => _ = first.insert(response),
                Entry::Occupied(mut above) => {
                    if response.precedes(above.get()) == (on_repeat == OnRepeat::First) {
                        response = above.insert(response);
                    }
                    replaced.insert(response.address);
                }
            }
        });
    }
    replaced
}

fn times_in(row: &SheetRow, column: usize, order: Option<DateOrder>) -> [Option<Standing>; 2] {
    let text = row.legible(column);
    if let Some(days) = serial_moment(&text) {
        return [Some(Standing::Score(days)); 2];
    }
    let time = WrittenTime::new(&text);
    let in_order = |own: DateOrder| time.as_ref()?.standing(order.unwrap_or(own));
    [DateOrder::DayFirst, DateOrder::MonthFirst].map(in_order)
}

fn warn_of_repeats(count: usize, on_repeat: OnRepeat, findings: &mut Findings) {
    if count == 0 {
        return;
    }
    let other = match on_repeat {
        OnRepeat::First => "an earlier",
        OnRepeat::Latest => "a later",
    };
    let rows = counted(count as u64, "row");
    let message = format!("allot left out {rows} for which the same student has {other} one.");
    findings.assume(message);
}
