//! A zone as a problem in JSON, a row to a line.

use std::io::{self, Write};

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};
use serde_json::json;

use super::own_cells::COLUMNS_KEY;
use super::write_result::write_list;
use crate::outcome::OptionsRow;
use crate::zone::{Datum, Exam, Letterhead, Notes, Options, OwnCells, Owner, RecordField, Zone};

/// The fields that have a value, as an object.
struct Object<'z, Field, const N: usize> {
    record: [(Field, Datum<'z>); N],
    own: OwnCells<'z>,
}

impl<'z, Field: RecordField, const N: usize> Object<'z, Field, N> {
    fn new(record: [(Field, Datum<'z>); N]) -> Self {
        let own = OwnCells::default();
        Self { record, own }
    }

    fn alphabetical(mut record: [(Field, Datum<'z>); N]) -> Self {
        record.sort_by_key(|(field, _)| field.key());
        Self::new(record)
    }

    fn with(self, own: OwnCells<'z>) -> Self {
        Self { own, ..self }
    }
}

impl<Field: RecordField, const N: usize> Serialize for Object<'_, Field, N> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        for (field, datum) in &self.record {
            if *datum != Datum::Absent {
                object.serialize_entry(field.key(), datum)?;
            }
        }
        // With the empty cells, so that a column that nobody has filled is still found.
        if self.own.iter().next().is_some() {
            object.serialize_entry(COLUMNS_KEY, &AllCells(self.own))?;
        }
        object.end()
    }
}

struct AllCells<'z>(OwnCells<'z>);

impl Serialize for AllCells<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter())
    }
}

/// Writes a problem that reads back to the same zone, but for the seats that a revision keeps.
pub fn write_problem(zone: &Zone, out: &mut impl Write) -> io::Result<()> {
    let has_options = zone.options != Options::default();
    write_with(zone, &zone.notes, has_options, out)
}

/// The same with none of the board's own columns, and with every option stated.
pub fn write_bare_problem(zone: &Zone, out: &mut impl Write) -> io::Result<()> {
    let has_options = true;
    write_with(zone, &Notes::default(), has_options, out)
}

fn write_with(
    zone: &Zone,
    notes: &Notes,
    has_options: bool,
    out: &mut impl Write,
) -> io::Result<()> {
    let classes = json!(zone.stated_classes());
    write!(out, "{{\"number_of_classes\":{classes}")?;
    if let Some(by) = zone.priority_by() {
        write!(out, ",\n\"priority_by\":{}", json!(by))?;
    }
    if has_options {
        let options = json!(OptionsRow::new(zone));
        write!(out, ",\n\"options\":{options}")?;
    }
    write_letterhead(&notes.letterhead, out)?;
    write_keep(notes, out)?;
    write_declarations(zone, out)?;
    if zone.has_regions() {
        let regions = zone.regions.iter().map(|it| zone.region_record(it));
        write_list(out, "regions", regions.map(Object::new))?;
    }
    let cities = zone.cities.iter().map(|city| zone.city_record(city));
    write_list(out, "cities", cities.map(Object::alphabetical))?;
    if !zone.schools.is_empty() {
        let schools = zone.schools.iter().map(|it| zone.school_record(it));
        write_list(out, "schools", schools.map(Object::new))?;
    }
    let centers = zone.centers.iter().enumerate().map(|(row, center)| {
        Object::alphabetical(zone.center_record(center)).with(notes.center_columns.of(row))
    });
    write_list(out, "centers", centers)?;
    if zone.has_rooms() {
        let rooms = zone.centers.iter().flat_map(|center| {
            let rooms = center.rooms.iter();
            rooms.map(move |room| Object::new(zone.room_record(center, room)))
        });
        write_list(out, "rooms", rooms)?;
    }
    let students = zone.students.iter().map(|student| {
        let own = notes.student_columns.of(student.index.at());
        Object::new(zone.student_record(student)).with(own)
    });
    write_list(out, "students", students)?;
    out.write_all(b"}\n")
}

fn write_letterhead(letterhead: &Letterhead, out: &mut impl Write) -> io::Result<()> {
    let Letterhead {
        title,
        instructions,
    } = letterhead;
    for (key, text) in [("title", title), ("instructions", instructions)] {
        if !text.is_empty() {
            write!(out, ",\n\"{key}\":{}", json!(text))?;
        }
    }
    Ok(())
}

fn write_keep(notes: &Notes, out: &mut impl Write) -> io::Result<()> {
    if !notes.has_columns() {
        return Ok(());
    }
    let of_students = notes.student_columns.headers();
    let of_centers = notes.center_columns.headers();
    let names = of_students.map(|header| Owner::Students.name_of(header));
    let names = names.chain(of_centers.map(|header| Owner::Centers.name_of(header)));
    write_list(out, "keep", names)
}

fn write_declarations(zone: &Zone, out: &mut impl Write) -> io::Result<()> {
    let Exam {
        shifts,
        papers,
        facilities,
        tags,
        profiles: _,
    } = &zone.exam;
    if !shifts.is_empty() {
        let shifts = shifts.iter().map(|shift| zone.shift_record(shift));
        write_list(out, "shifts", shifts.map(Object::new))?;
    }
    if !papers.is_empty() {
        let papers = papers.iter().map(|paper| zone.paper_record(paper));
        write_list(out, "papers", papers.map(Object::new))?;
    }
    if !facilities.is_empty() {
        write_list(out, "facilities", facilities)?;
    }
    if !tags.is_empty() {
        write_list(out, "tags", tags)?;
    }
    Ok(())
}
