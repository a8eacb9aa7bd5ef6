//! A problem as a workbook. That of an empty zone is the template.

use std::io::{self, Write};

use strum::VariantArray;

use super::cell_value::CellValue;
use super::guide::{EXAM_GUIDE, GUIDE};
use super::sheets::{self, Book, MAX_SHEET_ROWS, Written};
use crate::support::wording::code;
use crate::zone::{
    CenterField, CityField, Datum, PaperField, PriorityBy, Ranks, RecordField, RoomField,
    SchoolField, ShiftField, StudentField, Zone,
};

/// The columns for choices that a template has.
const TEMPLATE_CHOICES: usize = 4;

/// Which of a whole exam's sheets and columns a workbook has. The template has them all.
#[derive(Clone, Copy)]
struct ExamParts {
    shifts: bool,
    papers: bool,
    facilities: bool,
    barred_centers: bool,
    /// These are no part of the template.
    schools: bool,
    positions: bool,
    tags: bool,
    barred_shifts: bool,
    /// Whether any student has a limit of their own.
    max_trips: bool,
}

impl ExamParts {
    fn of(zone: &Zone) -> Self {
        let exam = &zone.exam;
        let is_template = zone.centers.is_empty() && zone.students.len() == 0;
        let has_bars = exam
            .profiles
            .iter()
            .any(|it| it.own_bars().next().is_some());
        Self {
            shifts: is_template || exam.has_shifts(),
            papers: is_template || !exam.papers.is_empty(),
            facilities: is_template || !exam.facilities.is_empty(),
            barred_centers: is_template || has_bars,
            schools: !zone.schools.is_empty(),
            positions: !zone.students.positions.is_empty() || zone.has_center_positions(),
            tags: !exam.tags.is_empty(),
            barred_shifts: exam.profiles.iter().any(|it| !it.barred_shifts.is_empty()),
            max_trips: zone.students.iter().any(|it| it.max_trip_meters.is_some()),
        }
    }

    fn any(self) -> bool {
        self.shifts || self.papers || self.facilities || self.barred_centers
    }
}

/// How a field stands in its sheet.
struct Heading {
    header: &'static str,
    /// Whether the column is formatted as text, so that an id keeps its zeros and digits.
    holds_ids: bool,
}

impl Heading {
    fn ids(header: &'static str) -> Option<Self> {
        let holds_ids = true;
        Some(Self { header, holds_ids })
    }

    fn plain(header: &'static str) -> Option<Self> {
        let holds_ids = false;
        Some(Self { header, holds_ids })
    }
}

fn city_heading(field: CityField, zone: &Zone) -> Option<Heading> {
    match field {
        CityField::Id => Heading::plain("City"),
        CityField::Latitude => Heading::plain("Latitude"),
        CityField::Longitude => Heading::plain("Longitude"),
        CityField::Region => Heading::ids("Region").filter(|_| zone.has_regions()),
    }
}

fn center_heading(field: CenterField, parts: ExamParts) -> Option<Heading> {
    match field {
        CenterField::Id => Heading::ids("Center Code"),
        CenterField::Name => Heading::plain("Center Name"),
        CenterField::City => Heading::plain("City"),
        CenterField::Capacity => Heading::plain("Seats"),
        CenterField::Rating => Heading::plain("Rating"),
        CenterField::Facilities => Heading::ids("Facilities").filter(|_| parts.facilities),
        CenterField::School => Heading::ids("Host School").filter(|_| parts.schools),
        CenterField::Latitude => Heading::plain("Latitude").filter(|_| parts.positions),
        CenterField::Longitude => Heading::plain("Longitude").filter(|_| parts.positions),
        CenterField::OnlyFor => Heading::ids("Only For").filter(|_| parts.tags),
    }
}

fn room_heading(field: RoomField, parts: ExamParts) -> Option<Heading> {
    match field {
        RoomField::Id => Heading::ids("Room"),
        RoomField::Center => Heading::ids("Center Code"),
        RoomField::Capacity => Heading::plain("Seats"),
        RoomField::Facilities => Heading::ids("Facilities").filter(|_| parts.facilities),
        RoomField::OnlyFor => Heading::ids("Only For").filter(|_| parts.tags),
    }
}

fn student_heading(
    field: StudentField,
    parts: ExamParts,
    by: Option<PriorityBy>,
) -> Option<Heading> {
    match field {
        StudentField::Id => Heading::ids("Roll No"),
        StudentField::Class => Heading::plain("Class").filter(|_| by.is_none()),
        StudentField::Standing if by?.is_by_time() => Heading::plain("Time"),
        StudentField::Standing => Heading::plain("Score"),
        StudentField::PinnedCenter => Heading::ids("Pinned Center"),
        // They take several columns, after all the others.
        StudentField::Preferences => None,
        StudentField::Papers => Heading::ids("Papers").filter(|_| parts.papers),
        StudentField::Needs => Heading::ids("Needs").filter(|_| parts.facilities),
        StudentField::School => Heading::ids("School Code").filter(|_| parts.schools),
        StudentField::Latitude => Heading::plain("Latitude").filter(|_| parts.positions),
        StudentField::Longitude => Heading::plain("Longitude").filter(|_| parts.positions),
        StudentField::Tags => Heading::ids("Tags").filter(|_| parts.tags),
        StudentField::BarredShifts => Heading::ids("Barred Shifts").filter(|_| parts.barred_shifts),
        StudentField::MaxTripKm => Heading::plain("Max Trip km").filter(|_| parts.max_trips),
        StudentField::BarredCenters => {
            Heading::ids("Barred Centers").filter(|_| parts.barred_centers)
        }
    }
}

fn school_heading(field: SchoolField) -> Option<Heading> {
    match field {
        SchoolField::Id => Heading::ids("School Code"),
        SchoolField::Name => Heading::plain("School Name"),
        SchoolField::Latitude => Heading::plain("Latitude"),
        SchoolField::Longitude => Heading::plain("Longitude"),
        SchoolField::MaxPerCenter => Heading::plain("Max per Center"),
        SchoolField::MinPerCenter => Heading::plain("Min per Center"),
        SchoolField::BarredCenters => Heading::ids("Barred Centers"),
        SchoolField::MaxTripKm => Heading::plain("Max Trip km"),
    }
}

fn shift_heading(field: ShiftField) -> Option<Heading> {
    match field {
        ShiftField::Id => Heading::ids("Shift"),
        // As text, a name such as 7 February does not become a date.
        ShiftField::Name => Heading::ids("Name"),
    }
}

fn paper_heading(field: PaperField) -> Option<Heading> {
    match field {
        PaperField::Id => Heading::ids("Paper"),
        PaperField::Shifts => Heading::ids("Shifts"),
    }
}

/// The columns of one sheet.
struct SheetColumns<'z, Field> {
    fields: Vec<Field>,
    headers: Vec<&'static str>,
    of_ids: Vec<u16>,
    /// The text of each list of names, which must outlive the rows.
    lists: foldhash::HashMap<Vec<&'z str>, String>,
}

impl<'z, Field: RecordField> SheetColumns<'z, Field> {
    fn new(fields: &[Field], heading: impl Fn(Field) -> Option<Heading>) -> Self {
        let mut columns = Self {
            fields: Vec::new(),
            headers: Vec::new(),
            of_ids: Vec::new(),
            lists: foldhash::HashMap::default(),
        };
        for &field in fields {
            let Some(heading) = heading(field) else {
                continue;
            };
            if heading.holds_ids {
                columns.of_ids.push(columns.fields.len() as u16);
            }
            columns.fields.push(field);
            columns.headers.push(heading.header);
        }
        columns
    }

    /// Must see every record before [`Self::cells`] does.
    fn join_lists<const N: usize>(
        &mut self,
        records: impl Iterator<Item = [(Field, Datum<'z>); N]>,
    ) {
        for (_, datum) in records.flatten() {
            if let Datum::Names(names) = datum {
                self.lists
                    .entry(names)
                    .or_insert_with_key(|names| names.join("; "));
            }
        }
    }

    fn cells(&self, record: &[(Field, Datum<'z>)]) -> Vec<CellValue<'_>> {
        let cell = |field: &Field| match record[field.place()].1 {
            // Ranks and the seats of each shift take several cells, which their writers add.
            Datum::Absent | Datum::Ranks(_) | Datum::ByShift(_) => CellValue::Empty,
            Datum::Names(ref names) => CellValue::Text(&self.lists[names]),
            Datum::Text(text) => CellValue::Text(text),
            Datum::Whole(number) => CellValue::count(number),
            Datum::Degrees(number) | Datum::Kilometers(number) => CellValue::Number(number),
            Datum::Standing(standing) => CellValue::Standing(standing),
        };
        self.fields.iter().map(cell).collect()
    }
}

pub fn write_problem_workbook(zone: &Zone, out: &mut (impl Write + Send)) -> io::Result<()> {
    sheets::write(out, MAX_SHEET_ROWS, |book| write_problem_sheets(book, zone))
}

pub(super) fn write_problem_sheets(book: &mut Book, zone: &Zone) -> Written {
    let parts = ExamParts::of(zone);
    write_students(book, zone, parts)?;
    write_centers(book, zone, parts)?;
    write_rooms(book, zone, parts)?;
    write_cities(book, zone)?;
    write_declarations(book, zone, parts)?;
    write_options(book, zone, parts)?;
    let exam_guide = if parts.any() { EXAM_GUIDE } else { &[] };
    let guide = GUIDE
        .iter()
        .chain(exam_guide)
        .map(|row| row.map(CellValue::Text));
    book.list("Read me", &["Sheet", "Column", "What to enter"], &[], guide)
}

/// Numbered columns where every list runs 1, 2, 3, and otherwise a row for each choice.
fn write_students(book: &mut Book, zone: &Zone, parts: ExamParts) -> Written {
    let mut columns = SheetColumns::new(StudentField::VARIANTS, |field| {
        student_heading(field, parts, zone.priority_by())
    });
    if parts.any() || parts.tags {
        columns.join_lists(zone.students.iter().map(|it| zone.student_record(it)));
    }
    let lead = |student| columns.cells(&zone.student_record(student));
    let all_ranks = || {
        zone.students
            .iter()
            .map(|student| zone.ranks(student.listed))
    };
    let mut headers = columns.headers.clone();
    if all_ranks().all(Ranks::is_plain_list) {
        let longest = all_ranks().map(|ranks| ranks.iter().len()).max();
        let places = 1..=longest.unwrap_or(TEMPLATE_CHOICES).max(1);
        let numbered: Vec<String> = places.map(|place| format!("Choice {place}")).collect();
        headers.extend(numbered.iter().map(String::as_str));
        let rows = zone.students.iter().map(|student| {
            let mut cells = lead(student);
            cells.extend(
                zone.ranks(student.listed)
                    .iter()
                    .map(|(city, _)| CellValue::Text(city)),
            );
            cells
        });
        return book.list("Students", &headers, &columns.of_ids, rows);
    }
    headers.extend(["City", "Rank"]);
    let rows = zone.students.iter().flat_map(|student| {
        let mut rows = Vec::new();
        for (city, rank) in zone.ranks(student.listed).iter() {
            let mut cells = lead(student);
            cells.extend([CellValue::Text(city), CellValue::count(rank)]);
            rows.push(cells);
        }
        if rows.is_empty() {
            rows.push(lead(student));
        }
        rows
    });
    book.list("Students", &headers, &columns.of_ids, rows)
}

fn write_centers(book: &mut Book, zone: &Zone, parts: ExamParts) -> Written {
    // People look for a center's name beside its code.
    let mut fields = CenterField::VARIANTS.to_vec();
    fields.retain(|&field| field != CenterField::Name);
    fields.insert(1, CenterField::Name);
    let columns = SheetColumns::new(&fields, |field| center_heading(field, parts));
    let records = zone.centers.iter().map(|center| zone.center_record(center));
    write_places(
        book,
        zone,
        "Centers",
        columns,
        CenterField::Capacity,
        records.collect(),
    )
}

fn write_rooms(book: &mut Book, zone: &Zone, parts: ExamParts) -> Written {
    if !zone.has_rooms() {
        return Ok(());
    }
    let mut fields = RoomField::VARIANTS.to_vec();
    fields.sort_by_key(|&field| field != RoomField::Center);
    let columns = SheetColumns::new(&fields, |field| room_heading(field, parts));
    let mut records = Vec::new();
    for center in &zone.centers {
        records.extend(
            center
                .rooms
                .iter()
                .map(|room| zone.room_record(center, room)),
        );
    }
    write_places(book, zone, "Rooms", columns, RoomField::Capacity, records)
}

/// A row for each center or room, or for each of its shifts where any has seats that differ.
fn write_places<'z, Field: RecordField, const N: usize>(
    book: &mut Book,
    zone: &'z Zone,
    sheet: &str,
    mut columns: SheetColumns<'z, Field>,
    capacity: Field,
    records: Vec<[(Field, Datum<'z>); N]>,
) -> Written {
    columns.join_lists(records.iter().cloned());
    let capacity = capacity.place();
    if !records
        .iter()
        .any(|record| matches!(record[capacity].1, Datum::ByShift(_)))
    {
        let rows = records.iter().map(|record| columns.cells(record));
        return book.list(sheet, &columns.headers, &columns.of_ids, rows);
    }
    let mut rows = Vec::new();
    for mut record in records {
        let seats = record[capacity].1.clone();
        // A center that has only its rooms' seats.
        if seats == Datum::Absent {
            rows.push(columns.cells(&record));
            continue;
        }
        for shift in &zone.exam.shifts {
            if let Datum::ByShift(seats) = &seats {
                record[capacity].1 = Datum::Whole(seats[shift.id.as_str()]);
            }
            let mut cells = columns.cells(&record);
            cells.push(CellValue::Text(&shift.id));
            rows.push(cells);
        }
    }
    let headers = [&columns.headers[..], &["Shift"]].concat();
    let of_ids = [&columns.of_ids[..], &[columns.headers.len() as u16]].concat();
    book.list(sheet, &headers, &of_ids, rows)
}

fn write_declarations(book: &mut Book, zone: &Zone, parts: ExamParts) -> Written {
    let exam = &zone.exam;
    if parts.schools {
        let mut columns = SheetColumns::new(SchoolField::VARIANTS, school_heading);
        let records = || zone.schools.iter().map(|school| zone.school_record(school));
        columns.join_lists(records());
        let rows = records().map(|record| columns.cells(&record));
        book.list("Schools", &columns.headers, &columns.of_ids, rows)?;
    }
    if parts.shifts {
        let columns = SheetColumns::new(ShiftField::VARIANTS, shift_heading);
        let records = exam.shifts.iter().map(|shift| zone.shift_record(shift));
        let rows = records.map(|record| columns.cells(&record));
        book.list("Shifts", &columns.headers, &columns.of_ids, rows)?;
    }
    if parts.papers {
        let mut columns = SheetColumns::new(PaperField::VARIANTS, paper_heading);
        let records = || exam.papers.iter().map(|paper| zone.paper_record(paper));
        columns.join_lists(records());
        let rows = records().map(|record| columns.cells(&record));
        book.list("Papers", &columns.headers, &columns.of_ids, rows)?;
    }
    if parts.facilities {
        let rows = exam.facilities.iter().map(|id| [CellValue::Text(id)]);
        book.list("Facilities", &["Facility"], &[0], rows)?;
    }
    Ok(())
}

fn write_cities(book: &mut Book, zone: &Zone) -> Written {
    let columns = SheetColumns::new(CityField::VARIANTS, |field| city_heading(field, zone));
    let mut headers = columns.headers.clone();
    if zone.regions.iter().any(|region| region.name.is_some()) {
        headers.push("Region Name");
    }
    let rows = zone.cities.iter().map(|city| {
        let mut cells = columns.cells(&zone.city_record(city));
        let name = city
            .region
            .and_then(|it| zone.regions[it.at()].name.as_deref());
        cells.extend(name.map(CellValue::Text));
        cells
    });
    book.list("Cities", &headers, &columns.of_ids, rows)
}

fn write_options(book: &mut Book, zone: &Zone, parts: ExamParts) -> Written {
    const VALUE_COLUMN: u16 = 1;
    let options = zone
        .option_texts()
        .map(|(option, text)| (option.name(), text));
    let classes = zone.stated_classes().map(|classes| classes.to_string());
    let classes = ("number_of_classes", classes.unwrap_or_default());
    let by = zone.priority_by().map(|by| code(&by));
    let by = ("priority_by", by.unwrap_or_default());
    let exam = parts.any().then(|| ("exam", "yes".to_owned()));
    let schools = parts.schools.then(|| ("schools", "yes".to_owned()));
    let tags: Vec<_> = zone
        .exam
        .tags
        .iter()
        .map(|tag| ("tag", tag.clone()))
        .collect();
    let regions = zone.regions.iter().map(|it| ("region", it.id.clone()));
    let regions: Vec<_> = regions.collect();
    let letterhead = &zone.notes.letterhead;
    let title = letterhead.title.lines().map(|it| ("title", it.to_owned()));
    let instructions = letterhead.instructions.lines();
    let instructions = instructions.map(|it| ("instructions", it.to_owned()));
    let letterhead: Vec<_> = title.chain(instructions).collect();
    let rows = options
        .iter()
        .chain([&classes, &by])
        .chain(&exam)
        .chain(&schools)
        .chain(&tags)
        .chain(&regions)
        .chain(&letterhead);
    let rows = rows.map(|(name, text)| [CellValue::Text(name), CellValue::Text(text)]);
    book.list("Options", &["Option", "Value"], &[VALUE_COLUMN], rows)
}
