//! Columns that would be passed over, although their cells are those of a choice.

use super::questions::place_in;
use crate::draft::{Draft, FaultCode};
use crate::formats::tables::decide::survey::Survey;
use crate::formats::tables::fields::hints_at_choice;
use crate::formats::tables::read::is_ordinal;
use crate::formats::tables::words::last_part;
use crate::formats::tables::{ColumnFormat, Field, FlagOffer, Flaw, cell, numbers};

/// A column is refused where more than one in this many of its filled cells could be a choice.
const CELLS_PER_CHOICE: u64 = 3;
/// No more faults than this are shown.
const MAX_REFUSED_COLUMNS: usize = 100;

/// Refuses each such column, since its header is probably misspelt.
pub fn refuse_lookalikes(table: &mut Survey, draft: &Draft) {
    if let Some(first) = table.taken_as(Field::RankOfCity) {
        beside_matrix(table, first, draft);
    } else if table
        .taken_as(Field::Choice(1))
        .or(table.taken_as(Field::Choices))
        .is_some()
    {
        beside_lists(table, draft);
    }
}

fn beside_matrix(table: &mut Survey, first: usize, draft: &Draft) {
    let entry = table.use_as(first, Field::RankOfCity).clone();
    // What a form's grid has before each city.
    let is_in_grid = entry.of.as_deref() != Some(table.header(first));
    let question = last_part(table.header(first)).filter(|_| is_in_grid);
    let question = question.map(|(question, _)| question.to_owned());
    let is_suspect = |at: usize| {
        let column = &table.columns[at];
        match &question {
            Some(question) => last_part(&column.header).is_some_and(|(own, _)| own == question),
            None => {
                column.has_header() && (column.meaning.is_none() || column.choice_place().is_some())
            }
        }
    };
    let could_be_rank = |text: &str| match numbers::count(text) {
        Ok(rank) => {
            rank < table.columns.len() as u64 || entry.format == Some(ColumnFormat::HighestIsBest)
        }
        Err(_) => is_ordinal(text),
    };
    for at in lookalikes(table, is_suspect, could_be_rank) {
        let header = table.header(at);
        let in_grid = question.as_ref().and_then(|_| last_part(header));
        let message = draft.unknown_city(in_grid.map_or(header, |(_, city)| city));
        table.ask_to_ignore(at, FaultCode::UnknownCity, message);
    }
}

fn beside_lists(table: &mut Survey, draft: &Draft) {
    let numbered = table.columns_where(|_, it| it.is_taken() && it.choice_place().is_some());
    let is_suspect = |at: usize| match table.header(at) {
        "" => numbered.contains(&(at + 1)),
        header => hints_at_choice(header),
    };
    for at in lookalikes(table, is_suspect, |text| draft.knows_city(text)) {
        let place = place_in(table.header(at)).unwrap_or(numbered.len() as u32 + 1);
        let fields = [Field::Choice(place), Field::Ignore];
        let offer = FlagOffer::by_cells(fields.map(|it| vec![table.flag(at, it)]).into());
        let message = "This column holds cities. If it is a choice, head it so. If not, give it \
                       another header.";
        table.ask(Flaw::at(at, FaultCode::AmbiguousColumn, message), offer);
    }
}

#[derive(Clone, Default)]
struct Tally {
    filled: u64,
    choices: u64,
}

/// Those of the suspect columns that have not been taken, and whose cells could be choices.
fn lookalikes(
    table: &Survey,
    is_suspect: impl Fn(usize) -> bool,
    could_be_choice: impl Fn(&str) -> bool,
) -> Vec<usize> {
    let suspects = table.columns_where(|at, column| {
        !column.is_taken() && column.field() != Some(Field::Ignore) && is_suspect(at)
    });
    if suspects.is_empty() {
        return suspects;
    }
    let mut tallies = vec![Tally::default(); table.columns.len()];
    table.scan(|row| {
        // A short row costs no more than its own cells, however many columns are suspected.
        for &at in suspects.iter().take_while(|&&at| at < row.width()) {
            let text = row.shown(at);
            if !cell::is_placeholder(&text) {
                tallies[at].filled += 1;
                tallies[at].choices += u64::from(could_be_choice(&text));
            }
        }
    });
    let looks_so = |&at: &usize| CELLS_PER_CHOICE * tallies[at].choices > tallies[at].filled;
    suspects
        .into_iter()
        .filter(looks_so)
        .take(MAX_REFUSED_COLUMNS)
        .collect()
}
