//! Students who are spread over several rows: one for each choice, or one in each of two tables.

use foldhash::HashMap;

use super::choices::ListedCity;
use super::classes::Priority;
use super::profiles::{ProfileKey, Profiles};
use super::row::{Memory, StudentCells, StudentColumns};
use super::sieve::Sieve;
use crate::draft::{Draft, FaultCode, PositionRow, Refusal};
use crate::formats::tables::findings::Findings;
use crate::formats::tables::grid::Flaw;
use crate::formats::tables::lists::walk::{Stop, each_row};
use crate::formats::tables::origins::{ListTables, RowAddress};
use crate::support::wording::quoted;
use crate::zone::{NameIndex, Names, WarningCode};

/// Reads all the rows, and then gives the draft each student whole.
pub fn read(
    list: &mut ListTables,
    layouts: &[StudentColumns],
    sieve: &Sieve,
    profiles: &mut Profiles,
    memory: &mut Memory,
    draft: &mut Draft,
    findings: &mut Findings,
) -> Result<(), Refusal> {
    let mut gathered = Gathered::default();
    let max_students = draft.limits().students;
    for ((table, columns), index) in list.tables.iter().zip(layouts).zip(0..) {
        each_row(table, findings, |row| {
            if sieve.holds_back(index, row, columns) {
                return Ok(());
            }
            let cells = columns.read(row, draft, memory)?;
            let profile = profiles.read(row, index, &columns.profile, draft)?;
            let place = gathered.add(&cells, columns, RowAddress::new(index, row), max_students)?;
            Ok(gathered.add_profile(place, profile, columns, profiles)?)
        })?;
    }
    // A student with a flawed row would seem to lack whatever it held.
    if !findings.is_clean() {
        return Ok(());
    }
    let choices = &mut gathered.choices;
    choices.sort_by_key(|choice| (choice.student, choice.rank));
    if layouts
        .iter()
        .any(|it| it.has_row_per_choice() && !it.has_choice_scores())
    {
        warn_of_merit_ranks(choices, findings);
    }
    gathered.submit(list, layouts, profiles, memory, draft, findings)
}

/// A list in order of merit has a "Rank" and a "City" too. `choices` are sorted by student.
fn warn_of_merit_ranks(choices: &[GatheredChoice], findings: &mut Findings) {
    let each_has_one = choices.is_sorted_by(|a, b| a.student < b.student);
    if each_has_one && choices.iter().any(|choice| choice.rank > 1) {
        let message = "Each student has one city, and its rank was read as the place that they \
                       gave it. If that column ranks the students, pass it over and head the \
                       city's \"Choice 1\".";
        findings.warn(WarningCode::Assumed, message.into());
    }
}

struct GatheredStudent {
    class: Option<Priority>,
    /// The row that gave their class, or else their first.
    origin: RowAddress,
    /// Whether a row has given all their choices at once.
    has_all_choices: bool,
    profile: ProfileKey,
}

/// Small, since there can be millions.
struct GatheredChoice {
    student: u32,
    city: u32,
    rank: u32,
    column: u32,
    origin: RowAddress,
}

/// Names, each with the place at which it first came.
struct FirstSeen {
    names: Names,
    index: NameIndex,
}

impl Default for FirstSeen {
    fn default() -> Self {
        let names = Names::default();
        let index = NameIndex::new(&names);
        Self { names, index }
    }
}

impl FirstSeen {
    fn place(&mut self, name: &str) -> usize {
        self.index.intern(&mut self.names, name)
    }
}

#[derive(Default)]
struct Gathered {
    ids: FirstSeen,
    students: Vec<GatheredStudent>,
    /// The center of each student who has one, by their place.
    pins: HashMap<usize, String>,
    schools: HashMap<usize, String>,
    positions: HashMap<usize, Box<PositionRow<'static>>>,
    max_trips: HashMap<usize, f64>,
    cities: FirstSeen,
    choices: Vec<GatheredChoice>,
}

impl Gathered {
    /// Returns the student's place.
    fn add(
        &mut self,
        cells: &StudentCells,
        columns: &StudentColumns,
        origin: RowAddress,
        max_students: usize,
    ) -> Result<usize, Stop> {
        let place = self.ids.place(&cells.id);
        let is_known = place < self.students.len();
        if place >= max_students {
            return Err(Refusal::too_many("students", max_students).into());
        }
        if !is_known {
            self.students.push(GatheredStudent {
                class: None,
                origin,
                has_all_choices: false,
                profile: ProfileKey::default(),
            });
        }
        self.merge(place, cells, columns, origin)?;
        if is_known && columns.implied_city.is_some() {
            return Ok(place);
        }
        for city in &cells.cities {
            self.choices.push(GatheredChoice {
                student: place as u32,
                city: self.cities.place(&city.name) as u32,
                rank: u32::try_from(city.rank).unwrap_or(u32::MAX),
                column: city.column as u32,
                origin,
            });
        }
        Ok(place)
    }

    fn add_profile(
        &mut self,
        place: usize,
        profile: ProfileKey,
        columns: &StudentColumns,
        profiles: &mut Profiles,
    ) -> Result<(), Flaw> {
        let student = &mut self.students[place];
        let Some(joined) = profiles.join(student.profile, profile) else {
            let message = format!(
                "The student {} has other papers, needs, tags or bars in or near row {}. Give \
                 them all in one row, or the same in each.",
                quoted(self.ids.names.get(place)),
                student.origin.row
            );
            let column = columns.profile.main_column();
            let code = FaultCode::AmbiguousCell;
            return Err(Flaw {
                code,
                column,
                message,
            });
        };
        student.profile = joined;
        Ok(())
    }

    /// Takes what a row says beside its choices, which must agree with the student's other rows.
    fn merge(
        &mut self,
        place: usize,
        cells: &StudentCells,
        columns: &StudentColumns,
        origin: RowAddress,
    ) -> Result<(), Flaw> {
        let student = &mut self.students[place];
        let earlier_row = student.origin.row;
        let conflict = |column, code, how: &str| {
            let id = quoted(&cells.id);
            let message = format!("The student {id} {how} row {earlier_row}. Keep the right one.");
            Flaw::at(column, code, message)
        };

        let has_row_per_student = !columns.has_row_per_choice();
        let repeats_choices = student.has_all_choices && columns.choices.is_some();
        let repeats_class = has_row_per_student && student.class.is_some() && cells.class.is_some();
        if repeats_choices || repeats_class {
            return Err(conflict(
                columns.id(),
                FaultCode::DuplicateId,
                "is already in",
            ));
        }
        student.has_all_choices |= has_row_per_student && columns.choices.is_some();

        if let Some(classes) = &columns.classes
            && cells.class.is_some()
        {
            if student.class.is_none() {
                student.class = cells.class;
                student.origin = origin;
            } else if student.class != cells.class {
                let how = &format!("has another {} in", classes.noun());
                return Err(conflict(
                    classes.main_column(),
                    FaultCode::AmbiguousCell,
                    how,
                ));
            }
        }

        if let Some(column) = columns.pin
            && let Some(pin) = &cells.pin
        {
            let first_pin = self.pins.entry(place).or_insert_with(|| pin.to_string());
            if first_pin != pin {
                let how = "has another pinned center in or near";
                return Err(conflict(column, FaultCode::AmbiguousCell, how));
            }
        }

        if let Some((column, school)) = columns.school.zip(cells.school.as_ref())
            && self
                .schools
                .entry(place)
                .or_insert_with(|| school.to_string())
                != school
        {
            let how = "has another school in or near";
            return Err(conflict(column, FaultCode::AmbiguousCell, how));
        }

        if let Some(column) = columns.position.latitude
            && let Some(position) = &cells.position
            && self
                .positions
                .entry(place)
                .or_insert_with(|| position.clone())
                != position
        {
            let how = "has another position in or near";
            return Err(conflict(column, FaultCode::AmbiguousCell, how));
        }

        if let Some((column, kilometers)) = columns.max_trip_km.zip(cells.max_trip_km)
            && *self.max_trips.entry(place).or_insert(kilometers) != kilometers
        {
            let how = "has another longest trip in or near";
            return Err(conflict(column, FaultCode::AmbiguousCell, how));
        }
        Ok(())
    }

    /// The choices must be sorted by student.
    fn submit(
        &self,
        list: &mut ListTables,
        layouts: &[StudentColumns],
        profiles: &mut Profiles,
        memory: &mut Memory,
        draft: &mut Draft,
        findings: &mut Findings,
    ) -> Result<(), Refusal> {
        let needs_class = StudentColumns::have_classes(layouts) && !draft.is_revision();
        let has_choices = layouts.iter().any(|columns| columns.choices.is_some());
        let mut rest = self.choices.as_slice();
        for (place, student) in self.students.iter().enumerate() {
            let is_own = |choice: &&GatheredChoice| choice.student as usize == place;
            let own_count = rest.iter().take_while(is_own).count();
            let own = &rest[..own_count];
            rest = &rest[own_count..];
            let table = student.origin.table as usize;
            let profile = if student.class.is_none() && needs_class {
                Err(layouts[table].no_class())
            } else {
                profiles.submit(student.profile, &layouts[table].profile, draft)
            };
            let profile = match profile {
                Ok(profile) => profile,
                Err(flaw) => {
                    list.tables[table].report_row(student.origin.row, flaw, findings);
                    continue;
                }
            };
            list.entries.add(student.origin);
            let mut cells = self.cells(place, own);
            if let Some(first) = own.first() {
                cells.settle_choices(&layouts[first.origin.table as usize], draft, memory);
            }
            // A fault is of a city that stands twice, and then none of `own` was dropped.
            let address = |at: usize| {
                let choice = &own[at];
                let table = &list.tables[choice.origin.table as usize];
                table.address(choice.origin.row, Some(choice.column as usize))
            };
            cells.submit(profile, has_choices, draft, address)?;
        }
        Ok(())
    }

    fn cells(&self, place: usize, choices: &[GatheredChoice]) -> StudentCells<'_> {
        let cities = choices.iter().map(|choice| ListedCity {
            name: self.cities.names.get(choice.city as usize).into(),
            rank: choice.rank.into(),
            column: choice.column as usize,
        });
        StudentCells {
            id: self.ids.names.get(place).into(),
            class: self.students[place].class,
            pin: self.pins.get(&place).map(Into::into),
            school: self.schools.get(&place).map(Into::into),
            position: self.positions.get(&place).cloned(),
            max_trip_km: self.max_trips.get(&place).copied(),
            cities: cities.collect(),
        }
    }
}
