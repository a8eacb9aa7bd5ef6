//! Turns a column's numbers round where the plan has the other end as the best.

use super::planned::{FieldPlace, PlannedTable};
use crate::formats::tables::{ColumnFormat, Findings, numbers};
use crate::support::wording::quoted;

#[derive(Clone, Copy)]
pub struct ScaleColumn {
    pub column: usize,
    /// The column's largest number, if they are turned round.
    reversed_from: Option<u64>,
}

impl ScaleColumn {
    /// `reversed` is the format that allot does not count in.
    pub fn of(
        table: &PlannedTable,
        place: &FieldPlace,
        reversed: ColumnFormat,
        findings: &mut Findings,
    ) -> Self {
        let column = place.column;
        let reversed_from = (place.format == Some(reversed)).then(|| {
            let mut largest = 1;
            table
                .scan(|row| largest = largest.max(numbers::count(&row.shown(column)).unwrap_or(0)));
            findings.assume(format!(
                "The column {} has its best numbers at one end, and allot counts the other way. So \
                 its 1 was read as {largest}, and its {largest} as 1.",
                quoted(table.header(column))
            ));
            largest
        });
        Self {
            column,
            reversed_from,
        }
    }

    #[inline]
    pub fn apply(self, number: u64) -> u64 {
        let reversed = |largest: u64| largest.saturating_sub(number).saturating_add(1);
        self.reversed_from.map_or(number, reversed)
    }
}
