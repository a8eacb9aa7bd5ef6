//! A reading that has no fault in any row may still make no sense as a whole.

use super::read::ListTables;
use super::{Field, Findings, FlagOffer, Flaw, SheetKind};
use crate::draft::{Basis, FaultCode};
use crate::support::wording::{counted, listed, quoted, suggestion};
use crate::zone::{OnShortage, WarningCode, Zone};

const MAX_HINTED_CITIES: usize = 8;
/// Fewer students may well all want one city.
const MIN_STUDENTS_TO_REFUSE: usize = 20;

/// Looks for seats that nobody wants. A center whose city is misspelt stands in a city of its own,
/// and the wrong columns for the choices leave most cities so.
pub fn check(zone: &Zone, lists: &[ListTables], findings: &mut Findings) {
    let has_rows = |kind| {
        lists
            .iter()
            .any(|it| it.kind == kind && it.entries.count() > 0)
    };
    if zone.previous.is_some() || !(has_rows(SheetKind::Centers) || has_rows(SheetKind::Students)) {
        return;
    }
    let mut idle_seats = vec![0; zone.cities.len()];
    for center in &zone.centers {
        idle_seats[center.city.at()] += zone.seats_of(center).sum::<u64>();
    }
    let all: u64 = idle_seats.iter().sum();
    for choice in zone.students.iter().flat_map(|student| student.listed) {
        idle_seats[choice.city.at()] = 0;
    }
    let idle: u64 = idle_seats.iter().sum();
    let named = |is_idle: bool| {
        let cities = zone.cities.iter().zip(&idle_seats);
        let alike = cities.filter(move |&(_, &seats)| (seats > 0) == is_idle);
        alike.map(|(city, _)| city.id.as_str())
    };
    let mut message = format!(
        "These cities have seats, but no student lists them: {}. See that they are spelt right.",
        listed(named(true))
    );
    for name in named(true).take(MAX_HINTED_CITIES) {
        let hint = suggestion(name, named(false));
        if !hint.is_empty() {
            let centers = zone
                .centers
                .iter()
                .filter(|it| zone.city(it.city).id == name);
            let centers = listed(centers.map(|center| center.id.as_str()));
            message += &format!(" {} is the city of {centers}.{hint}", quoted(name));
        }
    }
    if 2 * idle > all {
        message += &format!(" They have {idle} of the {all} seats.");
        refuse_if_few_can_sit(zone, all - idle, &message, lists, findings);
    }
    if idle > 0 && (has_rows(SheetKind::Centers) || 2 * idle > all) {
        findings.warn(WarningCode::UnlistedCity, message);
    }
}

/// Most seats are wanted by nobody. If most students then have none, choices that were
/// guessed are likely to be misread.
fn refuse_if_few_can_sit(
    zone: &Zone,
    wanted: u64,
    why: &str,
    lists: &[ListTables],
    findings: &mut Findings,
) {
    let students = zone
        .students
        .iter()
        .filter(|it| !it.choices.is_empty())
        .count();
    let mut tables = lists.iter().flat_map(|list| &list.tables);
    let choices =
        tables.find_map(|it| Some((it, it.source(it.column_where(Field::gives_choices)?))));
    // Cities that go by number pass for ranks, and ranks for them.
    let are_numbers = zone.cities.iter().all(|it| it.id.parse::<u64>().is_ok());
    let is_in_doubt =
        |basis| basis == Some(Basis::Cells) || (are_numbers && basis == Some(Basis::Header));
    if let Some((table, column)) = choices
        && let Some(entry) = table.read_as(column).filter(|it| is_in_doubt(it.basis))
        && students >= MIN_STUDENTS_TO_REFUSE
        && 2 * wanted < students as u64
        && zone.options.on_shortage != OnShortage::NearestCity
    {
        let message = format!(
            "As the choices were read, {students} students want cities that have only {}. {why} If \
             other columns hold the choices, name them with --column \"HEADER=choice1\".",
            counted(wanted, "seat")
        );
        let flags = Vec::from_iter(entry.field.map(|field| table.flag(column, field)));
        findings.advise(
            table.kind,
            &message,
            FlagOffer::new("If the reading is right,", flags),
        );
        table.report_header(
            Flaw::at(column, FaultCode::AmbiguousColumn, message),
            findings,
        );
    }
}
