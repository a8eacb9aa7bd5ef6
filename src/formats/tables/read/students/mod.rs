//! Tables of students.

mod choices;
mod classes;
mod gather;
mod papers;
mod profiles;
mod ranks;
mod row;
mod skipped_rows;
mod standings;

use self::gather::GatheredStudents;
use self::profiles::Profiles;
pub use self::ranks::{holds_ranks, is_ordinal, is_rank};
use self::row::{ImpliedCity, RowMemory, StudentColumns};
use self::skipped_rows::SkippedRows;
use super::origins::{ListTables, RowAddress};
use super::schools::SchoolCities;
use super::walk::each_row;
use crate::draft::{Draft, Refusal};
use crate::formats::tables::{Findings, TableSettings};

pub fn read(
    list: &mut ListTables,
    school_cities: &SchoolCities,
    settings: &TableSettings,
    draft: &mut Draft,
    findings: &mut Findings,
) -> Result<(), Refusal> {
    if list.tables.is_empty() {
        return Ok(());
    }
    let layout = |table| StudentColumns::of(table, settings, draft, findings);
    let mut layouts: Vec<StudentColumns> = list.tables.iter().map(layout).collect();
    let implied_city = implied_city(&layouts, school_cities, draft);
    for columns in &mut layouts {
        columns.implied_city = implied_city.clone();
    }
    let skipped = SkippedRows::new(&list.tables, &layouts, settings, findings);
    let is_whole =
        StudentColumns::have_classes(&layouts) && layouts.iter().any(StudentColumns::places);
    let is_partial = draft.is_revision() && !is_whole;
    let tables = list.tables.iter().zip(layouts.iter().map(|it| &it.profile));
    let mut profiles = Profiles::new(tables, is_partial, draft, findings);
    let mut memory = RowMemory::new(settings);
    // A student who is spread over several rows goes to the draft once all rows are in.
    let mut gathered =
        (!StudentColumns::have_whole_students(&layouts)).then(GatheredStudents::default);
    for ((table, columns), index) in list.tables.iter().zip(&layouts).zip(0..) {
        each_row(table, findings, |row| {
            if skipped.has(row, table, index, draft)? {
                return Ok(());
            }
            let origin = RowAddress::new(index, row);
            let mut student = columns.read(row, draft, &mut memory)?;
            let profile = profiles.read(row, index, &columns.profile, draft)?;
            if let Some(gathered) = &mut gathered {
                let place = gathered.add(&student, columns, origin, draft)?;
                return Ok(gathered.add_profile(place, profile, columns, &mut profiles)?);
            }
            student.settle_choices(columns, draft, &mut memory);
            let profile = profiles.submit(profile, &columns.profile, draft)?;
            list.entries.add(origin);
            let address = |at: usize| table.address(row.number, Some(student.cities[at].column));
            Ok(student.submit(profile, columns.choices.is_some(), draft, address)?)
        })?;
        columns.kept.warn(table, findings);
    }
    // A student with a flawed row would seem to lack whatever it held.
    if let Some(gathered) = gathered.filter(|_| findings.is_clean()) {
        gathered.submit(list, &layouts, &mut profiles, &mut memory, draft, findings)?;
    }
    memory.warn(findings);
    profiles.finish(draft, findings)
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
