//! Tables of students.

mod choices;
mod class_doubts;
mod classes;
mod gather;
mod ids;
mod lookalikes;
mod paper_columns;
mod papers;
mod pins;
mod profiles;
mod questions;
mod ranks;
mod row;
mod shapes;
mod sieve;
mod standings;

pub use self::pins::refuse_unpinned_centers;
use self::profiles::Profiles;
use self::row::{ImpliedCity, Memory, StudentColumns};
use self::sieve::Sieve;
use super::schools::SchoolCities;
use super::walk::each_row;
use crate::draft::{Draft, FaultCode, Refusal};
use crate::formats::tables::columns::{Field, Table, TableSettings, offer_of};
use crate::formats::tables::findings::Findings;
use crate::formats::tables::grid::Flaw;
use crate::formats::tables::origins::{ListTables, RowAddress};
use crate::support::wording::quoted;
use crate::zone::WarningCode;

/// A message offers the flags of no more choices than this.
const MAX_OFFERED_CHOICES: usize = 10;

pub fn read(
    list: &mut ListTables,
    school_cities: &SchoolCities,
    settings: &TableSettings,
    draft: &mut Draft,
    findings: &mut Findings,
) -> Result<(), Refusal> {
    let Some(layouts) = layouts(&mut list.tables, school_cities, settings, draft, findings) else {
        return Ok(());
    };
    let sieve = Sieve::new(&mut list.tables, &layouts, settings, draft, findings);
    let is_whole =
        StudentColumns::have_classes(&layouts) && layouts.iter().any(StudentColumns::places);
    let is_partial = draft.is_revision() && !is_whole;
    let profile_columns = layouts.iter().map(|columns| &columns.profile);
    let tables = list.tables.iter().zip(profile_columns);
    let mut profiles = Profiles::new(tables, is_partial, draft, findings);
    let mut memory = Memory::new(settings);
    let read_rows = if StudentColumns::have_whole_students(&layouts) {
        read_whole
    } else {
        gather::read
    };
    read_rows(
        list,
        &layouts,
        &sieve,
        &mut profiles,
        &mut memory,
        draft,
        findings,
    )?;
    memory.warn(findings);
    for (table, columns) in list.tables.iter().zip(&layouts) {
        columns.kept.warn(table, findings);
    }
    profiles.finish(draft, findings)
}

/// For tables in which each row has all that there is to say of its student.
fn read_whole(
    list: &mut ListTables,
    layouts: &[StudentColumns],
    sieve: &Sieve,
    profiles: &mut Profiles,
    memory: &mut Memory,
    draft: &mut Draft,
    findings: &mut Findings,
) -> Result<(), Refusal> {
    for ((table, columns), index) in list.tables.iter().zip(layouts).zip(0..) {
        let has_choices = columns.choices.is_some();
        each_row(table, findings, |row| {
            if sieve.holds_back(index, row, columns) {
                return Ok(());
            }
            let mut student = columns.read(row, draft, memory)?;
            student.settle_choices(columns, draft, memory);
            let profile = profiles.read(row, index, &columns.profile, draft)?;
            let profile = profiles.submit(profile, &columns.profile, draft)?;
            list.entries.add(RowAddress::new(index, row));
            let address = |at: usize| table.address(row.number, Some(student.cities[at].column));
            Ok(student.submit(profile, has_choices, draft, address)?)
        })?;
    }
    Ok(())
}

/// Where each table keeps what. `None` if the rows cannot be read.
fn layouts<'s>(
    tables: &mut [Table],
    school_cities: &'s SchoolCities,
    settings: &'s TableSettings,
    draft: &mut Draft,
    findings: &mut Findings,
) -> Option<Vec<StudentColumns<'s>>> {
    let mut layouts = Vec::new();
    for table in tables.iter_mut() {
        layouts.push(StudentColumns::find(table, settings, draft, findings));
    }
    let mut layouts: Vec<StudentColumns> = layouts.into_iter().collect::<Option<_>>()?;
    if findings.is_stuck || tables.is_empty() {
        return None;
    }
    // Any one of the tables may give the classes or the choices. If none does, the first is blamed.
    let has_no_choice = settings.has_homes && draft.sole_city().is_some();
    if !layouts.iter().any(StudentColumns::places) && !has_no_choice {
        for (table, columns) in tables.iter_mut().zip(&mut layouts) {
            questions::infer(table, draft, findings);
            columns.choices = shapes::find_choices(table, settings, draft, findings);
        }
    }
    let implied_city = implied_city(&layouts, school_cities, draft);
    // Where seats go by distance, nobody expects choices.
    if let Some(ImpliedCity::Sole(city)) = &implied_city
        && !settings.has_homes
        && !draft.is_revision()
    {
        let city = quoted(city);
        let message =
            format!("No column holds choices, so each student lists the one city, {city}.");
        findings.warn(WarningCode::Assumed, message);
    }
    for columns in &mut layouts {
        columns.implied_city = implied_city.clone();
    }
    // A revision's row may change the class, the papers or a kept column alone.
    let is_change = |columns: &StudentColumns| {
        let has_profile = columns
            .profile
            .main_column()
            .or(columns.school)
            .or(columns.position.latitude)
            .or(columns.max_trip_km)
            .is_some();
        draft.is_revision()
            && (columns.classes.is_some() || has_profile || !columns.kept.is_empty())
    };
    let says_nothing = !layouts.iter().any(|it| it.places() || is_change(it));
    if draft.is_revision() && says_nothing {
        refuse_unpinned_centers(&tables[0], findings);
    }
    if findings.is_stuck {
        return None;
    }
    if implied_city.is_none() && says_nothing {
        refuse_no_choices(&tables[0], findings);
    } else if !StudentColumns::have_classes(&layouts) && !draft.is_revision() {
        class_doubts::refuse_equality(&mut tables[0], settings, findings);
    }
    (!findings.is_stuck).then_some(layouts)
}

fn implied_city<'s>(
    layouts: &[StudentColumns],
    school_cities: &'s SchoolCities,
    draft: &Draft,
) -> Option<ImpliedCity<'s>> {
    if layouts.iter().any(|columns| columns.choices.is_some()) {
        return None;
    }
    if let Some(city) = draft.sole_city() {
        return Some(ImpliedCity::Sole(city.to_owned()));
    }
    let have_schools = layouts.iter().all(|columns| columns.school.is_some());
    (have_schools && !school_cities.is_empty()).then_some(ImpliedCity::OfSchool(school_cities))
}

fn refuse_no_choices(table: &Table, findings: &mut Findings) {
    let mut message = "No columns hold the choices. Give \"Choice 1\", \"Choice 2\" and so on; or \
                       \"Choices\"; or a column for each city; or \"City\" and \"Rank\". Name \
                       yours with --column \"HEADER=choice1\"."
        .to_owned();
    let mut doubts = table.doubts.clone();
    doubts.retain(|(_, field)| matches!(field, Field::Choice(_)));
    doubts.truncate(MAX_OFFERED_CHOICES);
    if !doubts.is_empty() {
        message += &offer_of(&[table.flags(&doubts)]);
    }
    table.report_header(Flaw::of_row(FaultCode::MissingColumn, message), findings);
}
