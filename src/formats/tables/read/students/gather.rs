//! Students who are spread over several rows: one for each choice or paper, or one in each of two
//! tables.

use std::ops::Range;

use foldhash::HashMap;

use super::choices::ListedCity;
use super::classes::{ClassColumns, StatedPriority};
use super::profiles::{ProfileKey, Profiles};
use super::row::{RowMemory, StudentCells, StudentColumns};
use crate::draft::{Draft, FaultCode, PositionRow, Refusal};
use crate::formats::tables::read::origins::{ListTables, RowAddress};
use crate::formats::tables::read::walk::Stop;
use crate::formats::tables::{Findings, Flaw, TableShape};
use crate::support::wording::{counted, quoted};
use crate::zone::{NameIndex, Names, loose_key};

struct GatheredStudent {
    class: Option<StatedPriority>,
    /// The row that gave their class, or else their first.
    origin: RowAddress,
    /// Where a row has given all their choices at once: those, among all that are gathered.
    all_choices: Option<Range<u32>>,
    profile: ProfileKey,
}

/// With their id and its place in the index.
const GATHERED_STUDENT_BYTES: usize = size_of::<GatheredStudent>() + 32;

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
pub struct GatheredStudents {
    ids: FirstSeen,
    students: Vec<GatheredStudent>,
    /// The center of each student who has one, by their place.
    pins: HashMap<usize, String>,
    schools: HashMap<usize, String>,
    positions: HashMap<usize, Box<PositionRow<'static>>>,
    max_trips: HashMap<usize, f64>,
    cities: FirstSeen,
    choices: Vec<GatheredChoice>,
    rows: u64,
}

impl GatheredStudents {
    /// Returns the student's place.
    pub fn add(
        &mut self,
        cells: &StudentCells,
        columns: &StudentColumns,
        origin: RowAddress,
        draft: &mut Draft,
    ) -> Result<usize, Stop> {
        let max_students = draft.limits().students;
        let place = self.ids.place(&cells.id);
        let is_known = place < self.students.len();
        if place >= max_students {
            return Err(Refusal::too_many("students", max_students).into());
        }
        if !is_known {
            draft.footprint.add(GATHERED_STUDENT_BYTES)?;
            self.students.push(GatheredStudent {
                class: None,
                origin,
                all_choices: None,
                profile: ProfileKey::default(),
            });
        }
        self.rows += 1;
        self.merge(place, cells, columns, origin)?;
        let student = &mut self.students[place];
        if student.all_choices.is_some() && columns.choices.is_some()
            || is_known && columns.implied_city.is_some()
        {
            return Ok(place);
        }
        let lists_none = columns.shape == TableShape::Paper && cells.cities.is_empty();
        if columns.choices.is_some() && columns.shape != TableShape::Choice && !lists_none {
            let start = self.choices.len() as u32;
            student.all_choices = Some(start..start + cells.cities.len() as u32);
        }
        draft
            .footprint
            .add(size_of::<GatheredChoice>() * cells.cities.len())?;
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

    pub fn add_profile(
        &mut self,
        place: usize,
        profile: ProfileKey,
        columns: &StudentColumns,
        profiles: &mut Profiles,
    ) -> Result<(), Flaw> {
        let student = &mut self.students[place];
        let adds_papers = columns.shape == TableShape::Paper;
        let Some(joined) = profiles.join(student.profile, profile, adds_papers) else {
            let message = format!(
                "The student {} has other papers, needs, tags or bars in or near row {}. Give \
                 them all in one row, or the same in each.",
                quoted(self.ids.names.get(place)),
                student.origin.row
            );
            let column = columns.profile.main_column();
            return Err(Flaw::near(column, FaultCode::AmbiguousCell, message));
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
            Err(Flaw::near(column, code, message))
        };

        let has_row_per_student = columns.shape == TableShape::Id;
        let earlier_choices = student
            .all_choices
            .clone()
            .filter(|_| columns.choices.is_some());
        let repeats_choices = earlier_choices.is_some() && columns.shape != TableShape::Paper;
        let repeats_class = has_row_per_student && student.class.is_some() && cells.class.is_some();
        if repeats_choices || repeats_class {
            return conflict(Some(columns.id), FaultCode::DuplicateId, "is already in");
        }
        if student.class.is_none() && cells.class.is_some() {
            student.class = cells.class;
            student.origin = origin;
        }
        let has_same_choices = earlier_choices.is_none_or(|earlier| {
            let earlier = &self.choices[earlier.start as usize..earlier.end as usize];
            let earlier = earlier.iter().map(|it| {
                (
                    loose_key(self.cities.names.get(it.city as usize)),
                    it.rank.into(),
                )
            });
            cells.cities.is_empty()
                || earlier.eq(cells.cities.iter().map(|it| (loose_key(&it.name), it.rank)))
        });
        let classes = columns.classes.as_ref();
        let (column, what) = if cells.class.is_some() && student.class != cells.class {
            (
                classes.map(ClassColumns::main_column),
                classes.map_or("class", ClassColumns::noun),
            )
        } else if !has_same_choices {
            (cells.cities.first().map(|it| it.column), "list of choices")
        } else if !agree(
            &mut self.pins,
            place,
            cells.pin.as_deref().map(String::from),
        ) {
            (columns.pin, "pinned center")
        } else if !agree(
            &mut self.schools,
            place,
            cells.school.as_deref().map(String::from),
        ) {
            (columns.school, "school")
        } else if !agree(&mut self.positions, place, cells.position.clone()) {
            (columns.position.column(), "position")
        } else if !agree(&mut self.max_trips, place, cells.max_trip_km) {
            (columns.max_trip_km, "longest trip")
        } else {
            return Ok(());
        };
        conflict(
            column,
            FaultCode::AmbiguousCell,
            &format!("has another {what} in or near"),
        )
    }

    /// Gives the draft each student whole.
    pub fn submit(
        mut self,
        list: &mut ListTables,
        layouts: &[StudentColumns],
        profiles: &mut Profiles,
        memory: &mut RowMemory,
        draft: &mut Draft,
        findings: &mut Findings,
    ) -> Result<(), Refusal> {
        self.choices
            .sort_by_key(|choice| (choice.student, choice.rank));
        if layouts
            .iter()
            .any(|it| it.shape == TableShape::Choice && !it.has_choice_scores())
        {
            self.warn_of_merit_ranks(findings);
        }
        if self.rows > self.students.len() as u64 {
            let students = counted(self.students.len() as u64, "student");
            findings.note_totals(list.kind, &format!("{} rows make {students}.", self.rows));
        }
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

    /// A list in order of merit has a "Rank" and a "City" too.
    fn warn_of_merit_ranks(&self, findings: &mut Findings) {
        let each_has_one = self.choices.is_sorted_by(|a, b| a.student < b.student);
        if each_has_one && self.choices.iter().any(|choice| choice.rank > 1) {
            findings.assume(
                "Each student has one city, and its rank was read as the place that they gave it. \
                 If that column ranks the students, pass it over and head the city's \"Choice 1\".",
            );
        }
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

/// Takes what a row gives of a student, where no earlier one gave another.
fn agree<T: Clone + PartialEq>(
    known: &mut HashMap<usize, T>,
    place: usize,
    given: Option<T>,
) -> bool {
    given.is_none_or(|given| *known.entry(place).or_insert(given.clone()) == given)
}
