//! The cure for an id that stands twice depends on what else the two rows say.

use super::fields::Meaning;
use super::findings::Advice;
use super::read::{ListTables, PlannedTable};
use super::words::has_stem;
use super::{Field, Flag, FlagOffer, SheetKind, SheetRow};
use crate::draft::{Fault, FaultCode};
use crate::support::wording::quoted;

const FOR_PAPERS: &str = "If each row is for one of the student's papers,";

/// For the first such fault of each list. Each takes a pass over its table.
pub fn explain(faults: &[Fault], lists: &[ListTables]) -> Vec<Advice> {
    let mut advice = Vec::new();
    let mut advise = |kind, fault: &Fault, offer| {
        let message = fault.message.clone();
        advice.push(Advice {
            kind,
            message,
            offer,
        });
    };
    let first = |code, kind: SheetKind| {
        let mut own = faults
            .iter()
            .filter(|it| it.pointer.starts_with(&kind.pointer()));
        own.find(|it| it.code == code && it.cell.file.is_some())
    };
    for list in lists.iter().filter(|list| list.kind.is_required()) {
        if let Some(fault) = first(FaultCode::DuplicateId, list.kind) {
            for offer in cures(fault, list) {
                advise(list.kind, fault, offer);
            }
        }
    }
    if let Some(fault) = first(FaultCode::DuplicateCity, SheetKind::Students) {
        let offer = FlagOffer::new(
            "To have allot do that,",
            vec![Flag::new("on_repeat", "first")],
        );
        advise(SheetKind::Students, fault, offer);
    }
    advice
}

fn cures(fault: &Fault, list: &ListTables) -> Vec<FlagOffer> {
    let mut offers = Vec::new();
    if let Some((table, mut columns)) = differences(fault, list) {
        let is_of_papers = |&at: &usize| {
            let headed = || Meaning::field_of(table.header(at), table.kind);
            let field = table.read_as(at).map_or_else(headed, |entry| entry.field);
            field.is_some_and(Field::holds_papers)
        };
        // To keep one of these rows would drop a paper.
        if columns.iter().any(is_of_papers) {
            let mut flags = vec![Flag::switch("exam"), Flag::switch("row_per_paper")];
            flags.drain(..usize::from(table.column_where(Field::holds_papers).is_some()));
            return vec![FlagOffer::new(FOR_PAPERS, flags)];
        }
        let is_course = |&at: &usize| has_stem(table.header(at), "course module");
        if let Some(at) = columns
            .iter()
            .copied()
            .find(is_course)
            .filter(|_| list.kind == SheetKind::Students)
        {
            let flags = vec![table.flag(at, Field::Paper), Flag::switch("row_per_paper")];
            return vec![FlagOffer::new(FOR_PAPERS, flags)];
        }
        // A section has fewer values than a name has.
        columns.retain(|&at| {
            table.read_as(at).is_none() && !table.holds_moments(at) && !is_serial(table, at)
        });
        if let Some(at) = columns
            .into_iter()
            .min_by_key(|&at| table.distinct_cells(at))
        {
            let header = quoted(table.header(at));
            let id = Field::id_of(list.kind);
            let lead = format!("The two rows differ in {header}. If that is part of the id,");
            offers.push(FlagOffer::new(
                lead,
                vec![table.flag(at, id), table.flag(table.source(table.id), id)],
            ));
            if list.kind == SheetKind::Centers {
                let lead = format!("If {header} names its rooms,");
                offers.push(FlagOffer::new(lead, vec![table.flag(at, Field::Room)]));
            }
        }
    }
    if list.kind == SheetKind::Students {
        let choices = ["latest", "first"]
            .map(|it| vec![Flag::new("on_repeat", it)])
            .into();
        let lead = "If a student answered twice,".into();
        offers.push(FlagOffer { lead, choices });
    }
    offers
}

fn is_serial(table: &PlannedTable, column: usize) -> bool {
    Meaning::field_of(table.header(column), table.kind) == Some(Field::Ignore)
}

/// The columns with headers in which the two rows differ, if they are of one table.
fn differences<'l>(
    fault: &Fault,
    list: &'l ListTables,
) -> Option<(&'l PlannedTable<'l>, Vec<usize>)> {
    let one = list.origin(&fault.pointer)?;
    let other = list.origin(fault.other_row.as_ref()?)?;
    let table = list
        .tables
        .get(one.table as usize)
        .filter(|_| one.table == other.table)?;
    let mut rows: Vec<SheetRow> = Vec::new();
    table.scan(|row| {
        if [one.row, other.row].contains(&row.number) {
            rows.push(row.clone());
        }
    });
    let [one, other] = &rows[..] else {
        return None;
    };
    let differs = |&at: &usize| !table.header(at).is_empty() && one.shown(at) != other.shown(at);
    Some((table, (0..table.headers.len()).filter(differs).collect()))
}
