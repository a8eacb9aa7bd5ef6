//! Tells in which shapes a table gives papers, by its header and its first rows.

use std::collections::BTreeSet;

use foldhash::HashMap;

use crate::draft::{DeclaredList, Draft, FaultCode};
use crate::formats::tables::decide::shared::take_shift;
use crate::formats::tables::decide::survey::Survey;
use crate::formats::tables::fields::exam_headers::{PAPER_WORDS, beside, looks_like_shift};
use crate::formats::tables::read::find_shift;
use crate::formats::tables::words::{has_stem, has_word};
use crate::formats::tables::{Field, Flag, FlagOffer, Flaw, SheetRow, TableShape, cell};

pub fn take(table: &mut Survey, draft: &Draft) {
    take_marks(table, draft);
    take_numbered(table);
    take_in_shifts(table, draft);
    // A "Subject" beside any of those is something else.
    let is_alone = paper_columns(table).is_empty();
    let is_taken = |&at: &usize| table.columns[at].is_taken();
    if (is_alone || table.has_plainly(Field::Paper))
        && !table.surest(Field::Paper).iter().any(is_taken)
        && let Some(paper) = table.take(Field::Paper)
    {
        take_shift(table, Some(paper), draft);
    }
    refuse_lone_shift(table);
}

fn paper_columns(table: &Survey) -> Vec<usize> {
    table.columns_where(|_, column| {
        let mut fields = column.uses.iter().filter_map(|entry| entry.field);
        fields.any(Field::holds_papers)
    })
}

/// A student has a row for each paper if the user says so, or if two of the first rows have one id
/// and other papers. Under `on_repeat`, such rows are responses.
pub fn settle_shape(table: &mut Survey) {
    let settings = table.switches.settings;
    let papers = paper_columns(table);
    let Some(id) = table
        .taken_as(Field::Student)
        .filter(|_| !papers.is_empty())
    else {
        return;
    };
    let id_parts = table.columns_where(|_, it| it.is_taken_as(Field::Student));
    let cells = |row: &SheetRow, columns: &[usize]| {
        Vec::from_iter(columns.iter().map(|&at| row.shown(at).into_owned()))
    };
    let names = table.columns_where(|_, it| {
        !it.is_taken() && has_word(&it.header, "name") && !has_stem(&it.header, "paper subj")
    });
    let mut first_rows = HashMap::default();
    let (mut has_other_papers, mut has_other_names) = (false, false);
    for row in table.sample.iter().filter(|row| row.is_filled(id)) {
        let first = *first_rows.entry(cells(row, &id_parts)).or_insert(row);
        has_other_papers |= cells(first, &papers) != cells(row, &papers);
        has_other_names |= names
            .iter()
            .any(|&at| row.is_filled(at) && row.shown(at) != first.shown(at));
    }
    let stated = table.stated.and_then(|plan| plan.shape);
    let is_asked = settings.has_row_per_paper || stated == Some(TableShape::Paper);
    if table.shape != TableShape::Id {
        return;
    }
    if is_asked {
        table.shape = TableShape::Paper;
    } else if has_other_papers
        && !has_other_names
        && stated.is_none()
        && settings.on_repeat.is_none()
    {
        table.shape = TableShape::Paper;
        table.findings.assume(
            "Rows with one id and other papers were read as one student, who writes them all. To \
             confirm that, pass --row-per-paper.",
        );
    } else if has_other_papers && settings.on_repeat.is_some() {
        let message = "A student's rows name different papers, and only one of the rows counts.";
        table.doubt(
            message.into(),
            "If they write them all,",
            vec![Flag::switch("row_per_paper")],
        );
    }
}

/// Whether the first rows have nothing but a yes or a no in the column.
fn holds_marks(table: &Survey, column: usize, draft: &Draft) -> bool {
    table.sample.iter().all(|row| {
        let text = row.shown(column);
        let is_paper = draft.place_in(DeclaredList::Papers, &text).is_some();
        !table.is_in_body(row) || (!is_paper && cell::yes_or_no(&text).is_some())
    })
}

fn has_a_yes(table: &Survey, column: usize) -> bool {
    let mut rows = table.sample.iter();
    rows.any(|row| cell::yes_or_no(&row.shown(column)) == Some(true))
}

fn numbered_papers(table: &Survey) -> Vec<usize> {
    table.columns_where(|_, column| {
        matches!(column.field(), Some(Field::NumberedPaper(_))) && !column.is_taken()
    })
}

fn take_marks(table: &mut Survey, draft: &Draft) {
    // "Paper I" and "Paper II" can be the papers' own names.
    let numbered = numbered_papers(table);
    let are_numbered_marks = numbered.iter().all(|&at| holds_marks(table, at, draft))
        && numbered.iter().any(|&at| has_a_yes(table, at));
    for at in 0..table.columns.len() {
        let column = &table.columns[at];
        let header = column.header.as_str();
        let label = beside(header, PAPER_WORDS);
        let is_paper = |name: &&str| draft.place_in(DeclaredList::Papers, name).is_some();
        let declared = [header].into_iter().chain(label).find(is_paper);
        let paper = if column.means(Field::WritesPaper) {
            declared.or(label).unwrap_or(header)
        } else if are_numbered_marks && numbered.contains(&at) {
            declared.unwrap_or(header)
        } else if !column.is_unknown() || draft.knows_city(header) {
            continue;
        } else if let Some(paper) = declared {
            paper
        } else if let Some(label) = label
            && is_paper_beside_others(label, table, at, draft)
        {
            label
        } else {
            continue;
        };
        let paper = paper.to_owned();
        table.use_about(at, Field::WritesPaper, &paper);
    }
}

/// "Paper: Maths" is a paper's column, but "Paper changed" beside a column "Paper" is not.
fn is_paper_beside_others(label: &str, table: &Survey, column: usize, draft: &Draft) -> bool {
    let has_names = table.has(Field::Paper) || table.has(Field::NumberedPaper(1));
    !has_names && !is_shift(label, draft) && holds_marks(table, column, draft)
}

fn is_shift(name: &str, draft: &Draft) -> bool {
    looks_like_shift(name) || find_shift(name, draft).is_some()
}

fn take_numbered(table: &mut Survey) {
    let numbered = numbered_papers(table).into_iter();
    let numbers =
        BTreeSet::from_iter(numbered.filter_map(|at| table.columns[at].field()?.number()));
    for number in numbers {
        table.take(Field::NumberedPaper(number));
        table.take(Field::NumberedShift(number));
    }
}

fn take_in_shifts(table: &mut Survey, draft: &Draft) {
    // Where "Shift 1" is the shift of "Paper 1", "Shift 2" names no shift either.
    let has_pairs = table
        .columns
        .iter()
        .any(|it| it.is_numbered_shift() && it.is_taken());
    for at in 0..table.columns.len() {
        let column = &table.columns[at];
        let header = column.header.as_str();
        let label = beside(header, PAPER_WORDS);
        let is_shifts_own = match label {
            _ if column.means(Field::PaperInShift) => true,
            _ if column.is_taken() || column.is_stated() || draft.knows_city(header) => false,
            _ if column.is_numbered_shift() => !has_pairs,
            Some(label) => is_shift(label, draft),
            None => column.is_unknown() && find_shift(header, draft).is_some(),
        };
        if is_shifts_own {
            let shift = label.unwrap_or(header).to_owned();
            table.use_about(at, Field::PaperInShift, &shift);
        }
    }
}

/// Passing it over would seat students in other shifts than the table says.
fn refuse_lone_shift(table: &mut Survey) {
    let mut shifts = table.surest(Field::Shift);
    shifts.extend(table.columns_where(|_, column| column.is_numbered_shift()));
    if let Some(at) = shifts.into_iter().find(|&at| !table.columns[at].is_taken()) {
        let message = "A student's shift follows from their paper, and this column goes with no \
                       paper. Put \"Shift\" beside \"Paper\", or \"Shift 1\" beside \"Paper 1\".";
        let offer = FlagOffer::new(
            "To have allot choose the shifts,",
            vec![table.flag(at, Field::Ignore)],
        );
        table.ask(Flaw::at(at, FaultCode::AmbiguousColumn, message), offer);
    }
}
