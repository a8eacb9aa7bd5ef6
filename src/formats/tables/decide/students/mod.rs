//! The columns of tables of students.

mod choices;
mod classes;
mod ids;
mod lookalikes;
mod papers;
mod questions;
mod standings;

use super::shared::{take_facilities, take_kept};
use super::survey::Survey;
use super::{marks, positions};
use crate::draft::{DeclaredList, Draft, FaultCode};
use crate::formats::tables::cell::Gender;
use crate::formats::tables::fields::Meaning;
use crate::formats::tables::read::{SchoolCities, find_tag};
use crate::formats::tables::{Field, FlagOffer, Flaw, SheetKind, TableShape};
use crate::support::wording::quoted;
use crate::zone::Owner;

/// `is_stuck` says that an earlier list could not be read, so that what is missing here may only
/// follow from that.
pub fn decide(
    tables: &mut [Survey],
    school_cities: &SchoolCities,
    is_stuck: bool,
    draft: &mut Draft,
) {
    for table in tables.iter_mut() {
        take_columns(table, draft);
    }
    let is_clean = |tables: &[Survey]| !is_stuck && tables.iter().all(|it| it.findings.is_clean());
    if tables.is_empty() || !is_clean(tables) {
        return;
    }
    // Any one of the tables may give the classes or the choices. If none does, the first is blamed.
    let has_no_choice = tables[0].switches.has_homes && draft.sole_city().is_some();
    if !any_has(tables, places) && !has_no_choice {
        for table in tables.iter_mut() {
            questions::infer(table, draft);
            choices::take(table, draft);
        }
    }
    let implies_city = implies_city(tables, school_cities, draft);
    // A revision's row may change the class, the papers or a kept column alone.
    let keeps = |table: &Survey| table.columns.iter().any(|it| it.is_kept);
    let changes = any_has(tables, |field| field != Field::Student) || tables.iter().any(keeps);
    let says_nothing = !(any_has(tables, places) || (draft.is_revision() && changes));
    if draft.is_revision() && says_nothing {
        refuse_unpinned_centers(&mut tables[0]);
    }
    if !is_clean(tables) {
        return;
    }
    if says_nothing && !implies_city {
        let message = "No columns hold the choices. Give \"Choice 1\", \"Choice 2\" and so on; or \
                       \"Choices\"; or a column for each city; or \"City\" and \"Rank\". Name \
                       yours with --column \"HEADER=choice1\".";
        tables[0].ask_for(Field::Choices, message.into());
    } else if !any_has(tables, Field::gives_class) && !draft.is_revision() {
        classes::refuse_equality(&mut tables[0]);
    }
    for table in tables {
        papers::settle_shape(table);
        take_clock(table);
        if let Some(id) = table.taken_as(Field::Student) {
            marks::take(table, id);
        }
    }
}

fn take_columns(table: &mut Survey, draft: &mut Draft) {
    ids::infer(table);
    table.require(Field::Student, "Roll No");
    classes::take(table, draft);
    table.take(Field::Pin);
    table.take(Field::School);
    if table.switches.has_homes || table.has_stated(Field::Latitude) || table.has(Field::Position) {
        // A guess must not take the place of the schools' positions.
        positions::infer(table, !draft.has_schools());
        positions::take(table);
    }
    table.take(Field::MaxTripKm);
    take_facilities(table, Field::Needs, Field::NeedsFacility, draft);
    for column in table.surest(Field::BarredCenters) {
        table.use_as(column, Field::BarredCenters);
    }
    if !draft.declared(DeclaredList::Shifts).is_empty() {
        table.take(Field::BarredShifts);
    }
    take_tags(table, draft);
    if table.switches.is_exam {
        papers::take(table, draft);
    }
    // The choices come last, since any column that is left over could be one of them.
    choices::take(table, draft);
    take_kept(table, Owner::Students, draft);
}

/// Whether any table has taken a column for such a field.
fn any_has(tables: &[Survey], is_wanted: fn(Field) -> bool) -> bool {
    let columns = tables.iter().flat_map(|table| &table.columns);
    let mut fields = columns.flat_map(|it| &it.uses).filter_map(|it| it.field);
    fields.any(is_wanted)
}

/// Whether it says where students are to sit.
fn places(field: Field) -> bool {
    field.gives_choices() || field == Field::Pin
}

/// Whether each student lists the zone's one city, or that of their school.
fn implies_city(tables: &mut [Survey], school_cities: &SchoolCities, draft: &Draft) -> bool {
    if any_has(tables, Field::gives_choices) {
        return false;
    }
    let Some(city) = draft.sole_city() else {
        let have_schools = tables.iter().all(|it| it.taken_as(Field::School).is_some());
        return have_schools && !school_cities.is_empty();
    };
    // Where seats go by distance, nobody expects choices.
    if !tables[0].switches.has_homes && !draft.is_revision() {
        let city = quoted(city);
        let message =
            format!("No column holds choices, so each student lists the one city, {city}.");
        tables[0].findings.assume(message);
    }
    true
}

/// None are taken where no seat is only for some, since a board's "Tags" may then be anything.
fn take_tags(table: &mut Survey, draft: &Draft) {
    let tags = draft.declared(DeclaredList::Tags);
    let mut columns = table.columns_where(|_, it| it.means(Field::Tags) && !tags.is_empty());
    if let Some(tag) = tags.iter().find(|tag| Gender::named(tag).is_some())
        && let Some(&gender) = table.surest(Field::Gender).first()
        && !columns.contains(&gender)
    {
        columns.push(gender);
        table.findings.assume(format!(
            "Some seats are only for {}, so the column {} gave the students' tags.",
            quoted(tag),
            table.listed(&[gender])
        ));
    }
    for at in columns {
        let of_header = find_tag(table.header(at), draft).map(|tag| tags[tag].clone());
        let entry = table.use_as(at, Field::Tags);
        entry.of = entry.of.take().or(of_header);
    }
}

/// Takes the column that tells which of a student's responses is the latest.
fn take_clock(table: &mut Survey) {
    if table.switches.settings.on_repeat.is_none() || table.shape != TableShape::Id {
        return;
    }
    // A form has the start first, and then the end.
    let is_open = |at: usize| {
        table.columns[at].field() != Some(Field::Ignore) || table.columns[at].is_flagged()
    };
    let clock = (0..table.columns.len()).rfind(|&at| table.holds_moments(at) && is_open(at));
    if let Some(at) = table.take(Field::SentAt).or(clock) {
        table.use_as(at, Field::SentAt);
    }
}

/// For a revision's table that gives each student a center, under a header that pins nobody.
pub fn refuse_unpinned_centers(table: &mut Survey) {
    let means_center =
        |at| Meaning::field_of(table.header(at), SheetKind::Allotments) == Some(Field::Center);
    if let Some(at) = table
        .spare(means_center)
        .filter(|_| table.has(Field::Student))
    {
        let message = "The table changes nothing. To move the students to these centers, head \
                       this column \"Pinned Center\".";
        let offer = FlagOffer::new("Or else", vec![table.flag(at, Field::Pin)]);
        table.ask(Flaw::at(at, FaultCode::MissingColumn, message), offer);
    }
}
