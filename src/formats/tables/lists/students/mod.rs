//! Tables of students.

mod choices;
mod class_doubts;
mod classes;
mod gather;
mod ids;
mod lookalikes;
mod paper_columns;
mod papers;
mod profiles;
mod questions;
mod ranks;
mod row;
mod shapes;
mod sieve;
mod standings;

use self::profiles::Profiles;
use self::row::{Memory, StudentColumns};
use self::sieve::Sieve;
use super::walk::each_row;
use crate::draft::{Draft, FaultCode, Refusal};
use crate::formats::tables::columns::{Field, Table, TableSettings};
use crate::formats::tables::findings::Findings;
use crate::formats::tables::grid::Flaw;
use crate::formats::tables::origins::{ListTables, RowAddress};

/// A message offers the flags of no more choices than this.
const MAX_OFFERED_CHOICES: usize = 10;

pub fn read(
    list: &mut ListTables,
    settings: &TableSettings,
    draft: &mut Draft,
    findings: &mut Findings,
) -> Result<(), Refusal> {
    let Some(layouts) = layouts(&mut list.tables, settings, draft, findings) else {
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
    if StudentColumns::have_whole_students(&layouts) {
        for ((table, columns), index) in list.tables.iter().zip(&layouts).zip(0..) {
            each_row(table, findings, |row| {
                if sieve.holds_back(index, row, columns) {
                    return Ok(());
                }
                let mut student = columns.read(row, draft, &mut memory)?;
                student.settle_choices(columns, draft, &mut memory);
                let profile = profiles.read(row, index, &columns.profile, draft)?;
                let profile = profiles.submit(profile, &columns.profile, draft)?;
                list.entries.add(RowAddress::new(index, row));
                let address =
                    |at: usize| table.address(row.number, Some(student.cities[at].column));
                let has_choices = columns.choices.is_some();
                Ok(student.submit(profile, has_choices, draft, address)?)
            })?;
        }
    } else {
        gather::read(
            list,
            &layouts,
            &sieve,
            &mut profiles,
            &mut memory,
            draft,
            findings,
        )?;
    }
    memory.warn(findings);
    for (table, columns) in list.tables.iter().zip(&layouts) {
        columns.kept.warn(table, findings);
    }
    profiles.finish(draft, findings)
}

/// Where each table keeps what. `None` if the rows cannot be read.
fn layouts<'s>(
    tables: &mut [Table],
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
    if let Some(city) = draft.sole_city().filter(|_| settings.has_homes)
        && layouts.iter().all(|columns| columns.choices.is_none())
    {
        for columns in &mut layouts {
            columns.sole_city = Some(city.to_owned());
        }
    }
    // A revision's row may change the class, the papers or a kept column alone.
    let is_change = |columns: &StudentColumns| {
        let has_profile = columns
            .profile
            .main_column()
            .or(columns.school)
            .or(columns.position.latitude)
            .is_some();
        draft.is_revision()
            && (columns.classes.is_some() || has_profile || !columns.kept.is_empty())
    };
    if !layouts
        .iter()
        .any(|it| it.places() || it.sole_city.is_some() || is_change(it))
    {
        refuse_no_choices(&tables[0], findings);
    } else if !StudentColumns::have_classes(&layouts) && !draft.is_revision() {
        class_doubts::refuse_equality(&mut tables[0], settings, findings);
    }
    (!findings.is_stuck).then_some(layouts)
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
        message += &format!(
            " By the cells, you may mean to pass {}.",
            table.flags(&doubts)
        );
    }
    table.report_header(Flaw::of_row(FaultCode::MissingColumn, message), findings);
}
