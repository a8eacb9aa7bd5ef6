//! A row of `students`.

use super::{PositionRow, WholeField};
use crate::draft::cities::Mention;
use crate::draft::footprint::{self, CHOICE_BYTES, STUDENT_BYTES};
use crate::draft::limits::MAX_RANK;
use crate::draft::{
    Draft, FaultCode, Given, GivenStanding, ListForm, Listing, Pin, Refusal, RowPointer, Value,
    pointer_step,
};
use crate::support::wording::quoted;
use crate::zone::{Choice, Hold, ProfileIx, Student, StudentField, StudentIx};

pub struct StudentRow<'a, Entries> {
    pub id: Value<'a>,
    pub class: Value<'a>,
    pub standing: GivenStanding<'a>,
    /// A list of cities, or a map from cities to ranks.
    pub preferences: Listing<'a, Entries>,
    pub pinned_center: Value<'a>,
    /// How the file spelt `pinned_center`.
    pub pin_key: &'static str,
    /// From [`Draft::profile`].
    pub profile: ProfileIx,
    pub school: Value<'a>,
    pub position: PositionRow<'a>,
    pub max_trip_km: Value<'a>,
}

impl<'a, Entries> StudentRow<'a, Entries> {
    #[inline]
    pub fn from_fields(
        given: impl Fn(StudentField) -> Given<'a, Entries>,
        profile: ProfileIx,
    ) -> Self {
        let pin = given(StudentField::PinnedCenter);
        Self {
            id: given(StudentField::Id).value(),
            class: given(StudentField::Class).value(),
            standing: GivenStanding::new(given(StudentField::Standing).value()),
            preferences: given(StudentField::Preferences).listing,
            pin_key: pin.key,
            pinned_center: pin.value(),
            profile,
            school: given(StudentField::School).value(),
            position: PositionRow {
                latitude: given(StudentField::Latitude).value(),
                longitude: given(StudentField::Longitude).value(),
            },
            max_trip_km: given(StudentField::MaxTripKm).value(),
        }
    }
}

impl Draft<'_> {
    /// Notes a row's papers, needs, tags, and barred centers and shifts.
    #[inline]
    pub fn profile<'a, Entries: Iterator<Item = (Value<'a>, Value<'a>)>>(
        &mut self,
        given: impl Fn(StudentField) -> Given<'a, Entries>,
    ) -> ProfileIx {
        self.exam.profiles.intern(given)
    }

    pub fn student<'a>(
        &mut self,
        mut row: StudentRow<'a, impl Iterator<Item = (Value<'a>, Value<'a>)>>,
    ) -> Result<(), Refusal> {
        let index = self.next_student()?;
        let at = RowPointer::student(index);
        let id = self.name(&row.id, "id", || at.field("id"));
        let class_field = WholeField {
            key: "class",
            range: 1..=self.limits.classes.into(),
            fault: FaultCode::InvalidClass,
        };
        let lacks_priority = row.class.is_absent() && row.standing.is_absent();
        let lacks_choices = row.preferences.is_absent();
        self.has_preferences |= !lacks_choices;
        let is_partial = lacks_priority || (lacks_choices && row.pinned_center.is_absent());
        let known = match id {
            Some(id) if self.is_revision() => self.earlier_student(id),
            Some(_) | None => None,
        };
        let is_late = self.is_revision() && known.is_none();
        if is_late && lacks_choices && row.pinned_center.is_absent() {
            self.late_without_list.push(index);
        }
        let earlier = known.filter(|_| is_partial);
        if let Some((parent, before)) = earlier {
            row.profile = self.completed_profile(row.profile, parent, &before);
            if lacks_priority {
                match parent.standing(before.class) {
                    Some(standing) => row.standing = GivenStanding::Read(standing),
                    None => row.class = Value::Count(before.class.into()),
                }
            }
        } else if lacks_priority {
            self.classless.push(index);
        }

        let class = if row.class.is_absent() {
            None
        } else {
            self.whole(&row.class, at, class_field)
        };
        self.standings.note(index, &row.standing, &row.class);
        let faults_before = self.faults.total;
        let mut form = self.preferences(index, row.preferences)?;
        self.pin(index, &row.pinned_center, row.pin_key);
        if let Some((parent, before)) = earlier {
            // A revision's draft starts with its parent's cities, in their order.
            if lacks_choices {
                self.choices.extend(before.listed);
            }
            if let (true, Hold::Pinned(center)) = (row.pinned_center.is_absent(), before.hold) {
                let center = Value::Text(parent.center(center).id.as_str().into());
                self.pin(index, &center, row.pin_key);
            }
        }
        if self.choices.is_empty() && self.faults.total > faults_before {
            form = ListForm::Faulty;
        }
        let school = self.mention_school(at, &row.school);
        let position = self.position(at, id.unwrap_or_default(), &row.position);
        let max_trip = self.max_trip(at, &row.max_trip_km);
        let earlier_max_trip = earlier.and_then(|(_, before)| before.max_trip_meters);
        // Even a whole row keeps these two, or its student might sit in their own school.
        let before = known.map_or(Student::BLANK, |(_, before)| before);
        let student = Student {
            index,
            class: class.unwrap_or(1),
            listed: &self.choices,
            choices: &self.choices,
            hold: Hold::Free,
            profile: row.profile,
            school: school.or(before.school),
            position: position.or(before.position),
            max_trip_meters: max_trip.or(earlier_max_trip),
        };
        self.students.push(id.unwrap_or_default(), student);
        self.list_forms.push(form);
        let of_id = footprint::of_text(id.unwrap_or_default());
        let of_choices = CHOICE_BYTES * self.choices.len();
        let of_profile = self.exam.profiles.take_new_bytes();
        self.footprint
            .add(STUDENT_BYTES + of_id + of_choices + of_profile)
    }

    /// Keeps the place of a student whose row could not be read at all.
    pub fn skip_student(&mut self) -> Result<(), Refusal> {
        self.next_student()?;
        self.students.push("", Student::BLANK);
        self.list_forms.push(ListForm::Faulty);
        self.footprint.add(STUDENT_BYTES)
    }

    fn next_student(&self) -> Result<StudentIx, Refusal> {
        if self.students.len() >= self.limits.students {
            return Err(Refusal::too_many("students", self.limits.students));
        }
        Ok(StudentIx(self.students.len() as u32))
    }

    #[inline]
    fn pin(&mut self, student: StudentIx, center: &Value, key: &'static str) {
        if center.is_absent() {
            return;
        }
        let pointer = || RowPointer::student(student).field(key);
        if let Some(center) = self.name(center, key, pointer) {
            self.pins.push(Pin { student, key });
            self.pinned_centers.push(center);
        }
    }

    /// Reads them into `self.choices`.
    fn preferences<'a>(
        &mut self,
        student: StudentIx,
        preferences: Listing<'a, impl Iterator<Item = (Value<'a>, Value<'a>)>>,
    ) -> Result<ListForm, Refusal> {
        self.choices.clear();
        let (form, entries) = match preferences {
            Listing::List(entries) => (ListForm::List, entries),
            Listing::Map(entries) => (ListForm::Map, entries),
            Listing::Neither(Value::Absent) => return Ok(ListForm::List),
            Listing::Neither(value) => {
                let message = format!(
                    "preferences is {}. Give a list of cities, best first, or a map of ranks.",
                    value.type_name()
                );
                self.faults
                    .add(FaultCode::WrongType, preferences_of(student), message);
                return Ok(ListForm::List);
            }
        };
        for (place, (city, rank)) in entries.enumerate() {
            let pointer = || match city.name() {
                Some(name) if form == ListForm::Map => {
                    preferences_of(student) + &pointer_step(name)
                }
                Some(_) | None => format!("{}/{place}", preferences_of(student)),
            };
            let rank = if form == ListForm::List {
                Some(place as u32 + 1)
            } else {
                self.rank(&rank, pointer)
            };
            let Some(rank) = rank else { continue };
            if self.choices.len() >= self.limits.choices {
                let message = format!(
                    "More than {} cities are listed. Keep the best ones, or raise --max-choices.",
                    self.limits.choices
                );
                self.faults
                    .add(FaultCode::TooManyChoices, preferences_of(student), message);
                break;
            }
            self.choice(student, &city, rank, pointer)?;
        }
        Ok(form)
    }

    /// `None` for a city that is not listed, or whose rank is faulty.
    #[inline]
    fn rank(&mut self, rank: &Value, pointer: impl Fn() -> String) -> Option<u32> {
        match rank.whole(0..=MAX_RANK) {
            Some(0) => None,
            Some(rank) => Some(rank as u32),
            None if rank.is_absent() => None,
            None => {
                let message = format!(
                    "The rank is {rank}. Give a whole number from 1 to {MAX_RANK}, or 0 for not \
                     listed."
                );
                self.faults.add(FaultCode::InvalidRank, pointer(), message);
                None
            }
        }
    }

    #[inline]
    fn choice(
        &mut self,
        student: StudentIx,
        city: &Value,
        rank: u32,
        pointer: impl Fn() -> String,
    ) -> Result<(), Refusal> {
        let Some(name) = self.name(city, "The city", &pointer) else {
            return Ok(());
        };
        let city = self
            .cities
            .intern(name, Mention::Choice, self.limits.cities)?;
        let last_lister = self.cities.all[city.at()].last_lister.replace(student);
        if last_lister == Some(student) {
            let message = format!(
                "{} is listed twice. Keep its better rank only.",
                quoted(name)
            );
            self.faults
                .add(FaultCode::DuplicateCity, pointer(), message);
        } else {
            self.choices.push(Choice { city, rank });
        }
        Ok(())
    }
}

fn preferences_of(student: StudentIx) -> String {
    RowPointer::student(student).field("preferences")
}
