//! Which of a file's sheets hold the table of a kind.

use super::headers::{Field, kind_of_sheet};
use super::report::Report;
use super::sheet::Sheet;
use super::table::Table;
use super::{Kind, Settings};
use crate::zone::{FaultCode, Spot, listed};

/// Whether the header alone shows that the table is of its kind.
fn is_telling(table: &Table) -> bool {
    let has = |field| table.has(field);
    match table.kind {
        Kind::Students => {
            let chooses = has(Field::Choice(1)) || has(Field::Choices) || has(Field::Rank);
            let is_classed = has(Field::Class) || has(Field::Gender);
            (has(Field::Student) && (chooses || is_classed)) || (chooses && is_classed)
        }
        Kind::Centers => has(Field::Capacity) && (has(Field::Center) || has(Field::Name) || !has(Field::City)),
        Kind::Cities => has(Field::City) && has(Field::Latitude) && has(Field::Longitude),
        Kind::Allotments => has(Field::Student) && has(Field::Center),
        _ => false,
    }
}

/// The kind that a sheet with no telling name shows by its header. A center's row can have a class or a position too.
fn kind_by_header(sheet: &Sheet, settings: &Settings) -> Option<Kind> {
    let is = |kind: &Kind| Table::find(sheet, *kind, settings).is_some_and(|table| is_telling(&table));
    [Kind::Centers, Kind::Students, Kind::Cities].into_iter().find(is)
}

fn named(sheet: &Sheet) -> Option<Kind> {
    sheet.name.as_deref().and_then(kind_of_sheet)
}

/// The sheets of `kind`: by name, else by header, else the only one if the user said that the file holds this kind.
pub fn sheets<'s>(
    book: &'s [Sheet],
    kind: Kind,
    is_said: bool,
    settings: &Settings,
    report: &mut Report,
) -> Vec<&'s Sheet> {
    let filled = || book.iter().filter(|sheet| !sheet.is_empty());
    let by_name: Vec<&Sheet> = filled().filter(|sheet| named(sheet) == Some(kind)).collect();
    if !by_name.is_empty() {
        return by_name;
    }
    let others: Vec<&Sheet> =
        filled().filter(|sheet| !sheet.is_hidden && (is_said || named(sheet).is_none())).collect();
    if is_said && others.len() == 1 {
        return others;
    }
    let fits = |sheet: &&Sheet| match kind {
        Kind::Students | Kind::Centers | Kind::Cities => kind_by_header(sheet, settings) == Some(kind),
        _ => Table::find(sheet, kind, settings).is_some_and(|table| is_telling(&table)),
    };
    let by_header: Vec<&Sheet> = others.into_iter().filter(fits).collect();
    if let [_, second, ..] = by_header[..] {
        let (list, names) = (kind.name(), listed(by_header.iter().filter_map(|sheet| sheet.name.as_deref())));
        let message = format!(
            "The sheets {names} could each be the {list}. Name the right one \"{list}\", and any that go on with it \
             \"{list} 2\", \"{list} 3\"."
        );
        report.whole(kind, FaultCode::AmbiguousSheet, second.spot(), message);
        return Vec::new();
    }
    by_header
}

fn example(kind: Kind) -> &'static str {
    match kind {
        Kind::Students => "Roll No, Class, Choice 1, Choice 2",
        Kind::Centers => "Center Code, City, Seats",
        Kind::Cities => "City, Latitude, Longitude",
        Kind::RemoveStudents => "Roll No",
        Kind::CloseCenters => "Center Code",
        Kind::CloseCities => "City",
        Kind::Options => "Option, Value",
        Kind::Allotments => "Student, Center",
    }
}

pub fn tables<'s>(sheets: &[&'s Sheet], kind: Kind, settings: &Settings, report: &mut Report) -> Vec<Table<'s>> {
    let table = |sheet: &&'s Sheet| {
        let found = Table::find(sheet, kind, settings);
        if found.is_none() {
            let message = format!(
                "No row near the top is a header of {}. Add one, such as \"{}\", or name your columns with \
                 --column \"HEADER=FIELD\".",
                kind.name(),
                example(kind)
            );
            report.whole(kind, FaultCode::MissingColumn, sheet.spot(), message);
        }
        found
    };
    sheets.iter().filter_map(table).collect()
}

/// `file` is where the table was looked for.
pub fn missing(kind: Kind, file: Option<&str>, report: &mut Report) {
    let list = kind.name();
    let message = format!(
        "There is no table of {list}. Give it as a file of its own (--{list}) or as a sheet named \"{list}\", with a \
         header such as \"{}\".",
        example(kind)
    );
    report.whole(kind, FaultCode::MissingTable, Spot { file: file.map(str::to_owned), ..Spot::default() }, message);
}
