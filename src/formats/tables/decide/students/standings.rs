//! How a column writes its scores or times. What one cell leaves open, the others may settle.

use crate::formats::tables::decide::survey::Survey;
use crate::formats::tables::grid::times::WrittenTime;
use crate::formats::tables::{ColumnFormat, DateOrder, Field, numbers};
use crate::support::wording::{code, quoted};
use crate::zone::PriorityBy;

pub fn take(table: &mut Survey, by: PriorityBy) {
    let field = Field::standing(by);
    let Some(at) = table.take(field) else {
        return;
    };
    let stated = table.use_as(at, field).format;
    table.use_as(at, field).format = match table.switches.settings.date_order {
        _ if !by.is_by_time() => decimal_mark(table, at, stated),
        Some(order) => Some(format_of(order)),
        None => stated.or_else(|| date_order(table, at).map(format_of)),
    };
}

fn format_of(order: DateOrder) -> ColumnFormat {
    match order {
        DateOrder::DayFirst => ColumnFormat::DayFirst,
        DateOrder::MonthFirst => ColumnFormat::MonthFirst,
    }
}

/// `1,234` is 1234 or 1.234. The first cell that can be read in one way alone decides.
fn decimal_mark(
    table: &mut Survey,
    at: usize,
    stated: Option<ColumnFormat>,
) -> Option<ColumnFormat> {
    let mut settled = None;
    let mut doubtful = None;
    table.scan(|row| {
        let text = row.shown(at);
        if settled.is_some() || !text.contains(['.', ',']) {
            return;
        }
        match (numbers::decimal(&text, '.'), numbers::decimal(&text, ',')) {
            (Some(_), None) => settled = Some(ColumnFormat::DecimalPoint),
            (None, Some(_)) => settled = Some(ColumnFormat::DecimalComma),
            // A workbook's own numbers come with a point.
            (Some(_), Some(_)) if !table.sheet.is_text_file() && text.contains('.') => {}
            (Some(by_point), Some(by_comma)) => {
                let has_comma = stated == Some(ColumnFormat::DecimalComma);
                doubtful
                    .get_or_insert((quoted(&text), if has_comma { by_comma } else { by_point }));
            }
            (None, None) => {}
        }
    });
    if let (None, Some((text, number))) = (settled, doubtful) {
        table.findings.assume(format!(
            "In the column {}, {text} was read as {number}. If it means something else, write the \
             scores with no mark for thousands, and give the column its format in a plan.",
            table.listed(&[at])
        ));
    }
    stated.or(settled)
}

/// The first date that exists in one order alone decides.
fn date_order(table: &mut Survey, at: usize) -> Option<DateOrder> {
    let mut telling = None;
    table.scan(|row| {
        if telling.is_none() {
            let text = row.shown(at);
            telling = only_order(&text).map(|order| (order, quoted(&text), row.number));
        }
    });
    let (order, text, row) = telling?;
    table.findings.assume(format!(
        "The dates in the column {} were read as {}, as {text} in row {row} must be. To confirm \
         that, pass --date-order {1}.",
        table.listed(&[at]),
        code(&order)
    ));
    Some(order)
}

fn only_order(text: &str) -> Option<DateOrder> {
    let written = WrittenTime::new(text).filter(|written| written.needs_order)?;
    let day_first = written.standing(DateOrder::DayFirst);
    match (day_first, written.standing(DateOrder::MonthFirst)) {
        (Some(_), None) => Some(DateOrder::DayFirst),
        (None, Some(_)) => Some(DateOrder::MonthFirst),
        (Some(_), Some(_)) | (None, None) => None,
    }
}
