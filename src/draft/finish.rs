//! Once every row is in: the names that one row gives of another, and then the zone.

use super::cities::CityDraft;
use super::draw::with_seed_drawn;
use super::exam::{check_kinds_of_seat, unused_tags_warning};
use super::footprint::{CELL_BYTES, LENT_BAR_BYTES, SHIFT_BYTES};
use super::option_warnings::option_warnings;
use super::origins::RowOrigins;
use super::schools::schoolless_warning;
use super::{
    Accepted, Draft, Fault, FaultCode, Faults, ListForm, Refusal, RowPointer, Value, pointer_step,
};
use super::{strays, whole_zone};
use crate::support::wording::{counted, listed};
use crate::zone::{
    Center, Choice, Hold, NameIndex, Notes, Sittings, StudentIx, Warning, WarningCode, Zone,
    halls_missing,
};

impl Draft<'_> {
    pub fn finish(mut self) -> Result<Accepted, Refusal> {
        for (name, text) in std::mem::take(&mut self.overrides) {
            self.option(&name, &Value::Text(text.into()));
        }
        let is_city_assumed = self.place_cityless_centers()?;
        self.assume_sole_choice(is_city_assumed);
        self.check_student_ids();
        self.check_listed_cities();
        self.check_classless();
        self.own.refuse_unmet(&mut self.faults);
        self.check_classes();
        let standings = self.resolve_standings();
        self.resolve_pins();
        let inherited = self
            .revision
            .as_ref()
            .map(|revision| revision.parent.zone.exam.profiles.as_slice());
        let exam = self.resolve_exam(inherited.unwrap_or_default());
        self.check_room_count(Center::rooms_in_all(&self.centers.all))?;
        let schools = self.resolve_schools();
        let regions = self.resolve_regions();
        let last_class = self.students.last_class();
        let mut zone = Zone {
            regions,
            cities: self.cities.all.iter().map(CityDraft::city).collect(),
            centers: self.centers.all.clone(),
            schools,
            students: std::mem::take(&mut self.students),
            classes: self.declared_classes.unwrap_or(1).max(last_class),
            classes_declared: self.declared_classes.is_some(),
            scale: None,
            options: self.options.clone(),
            previous: None,
            exam,
            kept_sittings: Sittings::default(),
            announcement: None,
            notes: Notes {
                letterhead: self.letterhead.settle(&mut self.faults),
                ..Notes::default()
            },
        };
        if let Some((by, standings)) = standings {
            zone.rank_students(by, &standings);
        }
        let has_fault = |student: StudentIx| self.list_forms[student.at()] == ListForm::Faulty;
        whole_zone::check_lists(&zone, has_fault, &mut self.faults);
        // Nothing below could count the seats of such a zone.
        if !check_kinds_of_seat(&zone, &self.centers.rows, &mut self.faults) {
            return Err(Refusal::Invalid(self.faults));
        }
        let origins = match self.revision.take() {
            Some(revision) => {
                // Tickets decide who keeps a seat, so the revised zone has no hash before its seed.
                let parent = revision.parent.zone;
                zone.options = with_seed_drawn(zone.options, parent, &mut self.faults);
                revision.apply(&mut zone, &mut self)?
            }
            None => {
                self.expect_products(&zone)?;
                zone.lend_school_bars();
                zone.open_choices();
                zone.options = with_seed_drawn(zone.options.clone(), &zone, &mut self.faults);
                std::mem::take(&mut self.own).settle(&mut zone, None);
                RowOrigins::Same
            }
        };
        self.check_scale(&zone);
        let mut warnings = self.warnings();
        warnings.extend(strays::warnings(&zone));
        warnings.extend(schoolless_warning(&zone));
        warnings.extend(unused_tags_warning(&zone));
        warnings.extend(halls_missing(&zone));
        warnings.extend(option_warnings(&zone));
        whole_zone::check(
            &zone,
            &self.cities.all,
            &self.centers.rows,
            &origins,
            &mut self.faults,
        );
        let mut zone = self.faults.or_accept(zone)?;
        zone.hold_seats_back();
        Ok(Accepted {
            zone,
            warnings,
            tables: Vec::new(),
        })
    }

    /// Adds to the footprint what grows with two lists at once, though each is short.
    pub(super) fn expect_products(&mut self, zone: &Zone) -> Result<(), Refusal> {
        let rooms = Center::rooms_in_all(&zone.centers);
        let shifts = (zone.centers.len() + rooms) * zone.exam.shifts.len();
        let cells = zone.students.len() * self.own.student_column_count();
        self.footprint.add(SHIFT_BYTES * shifts)?;
        self.footprint.add(CELL_BYTES * cells)?;
        if self.footprint.is_bounded() {
            self.footprint.add(LENT_BAR_BYTES * zone.bars_to_lend())?;
        }
        Ok(())
    }

    /// Gives up on the zone, with the faults that hold whatever rows are missing from it.
    pub fn take_row_faults(mut self) -> Faults {
        self.check_student_ids();
        self.check_classes();
        self.faults
    }

    fn check_student_ids(&mut self) {
        let ids = self.students.ids();
        if ids.are_surely_distinct() {
            return;
        }
        let row = |place: usize| RowPointer::student(StudentIx(place as u32));
        NameIndex::noting_repeats(ids, |first, again| {
            let id = ids.get(again);
            // An empty id stands for one that was already refused.
            if !id.is_empty() {
                let fault = || Fault::repeated_id("student", id, row(first), row(again));
                self.faults.add_of(FaultCode::DuplicateId, fault);
            }
        });
    }

    /// Reports each unknown name once before any of them twice, so that one typo cannot hide
    /// another.
    fn check_listed_cities(&mut self) {
        if self.cities.all.iter().all(CityDraft::exists) {
            return;
        }
        let mut faults = std::mem::take(&mut self.faults);
        let mut first_lister = vec![None; self.cities.all.len()];
        for (student, choice) in self.unknown_choices() {
            if first_lister[choice.city.at()].is_none() {
                first_lister[choice.city.at()] = Some(student);
                faults.add_with(|| self.unknown_choice(student, choice));
            }
        }
        for (student, choice) in self.unknown_choices() {
            if first_lister[choice.city.at()] != Some(student) {
                faults.add_with(|| self.unknown_choice(student, choice));
            }
        }
        self.faults = faults;
    }

    fn unknown_choices(&self) -> impl Iterator<Item = (StudentIx, Choice)> {
        self.students.iter().flat_map(|student| {
            let choices = student.choices.iter();
            let unknown = choices.filter(|choice| !self.cities.all[choice.city.at()].exists());
            unknown.map(move |&choice| (student.index, choice))
        })
    }

    fn unknown_choice(&self, student: StudentIx, choice: Choice) -> Fault {
        let name = &self.cities.all[choice.city.at()].name;
        let step = match self.list_forms[student.at()] {
            ListForm::Map => pointer_step(name),
            ListForm::List | ListForm::Faulty => format!("/{}", choice.rank - 1),
        };
        let pointer = RowPointer::student(student).field("preferences") + &step;
        Fault::new(FaultCode::UnknownCity, pointer, self.cities.unknown(name))
    }

    fn check_classes(&mut self) {
        let Some(classes) = self.declared_classes else {
            return;
        };
        for student in self
            .students
            .iter()
            .filter(|student| student.class > classes)
        {
            let message = format!(
                "class is {}, but number_of_classes is {classes}. Correct the class, or raise \
                 number_of_classes.",
                student.class
            );
            let pointer = RowPointer::student(student.index).field("class");
            self.faults.add(FaultCode::InvalidClass, pointer, message);
        }
    }

    fn check_scale(&mut self, zone: &Zone) {
        let max = self.limits.classes;
        if let Some(by) = zone.priority_by()
            && zone.classes > max
        {
            let message = format!(
                "The students have more than {max} different {}s, and each makes a class. Round \
                 them, or raise --max-classes.",
                by.noun()
            );
            self.refuse_priority_by(FaultCode::InvalidClass, message);
        }
    }

    fn resolve_pins(&mut self) {
        for (pin, name) in self.pins.iter().zip(self.pinned_centers.iter()) {
            if let Some(center) = self.centers.find(name) {
                self.students.set_hold(pin.student, Hold::Pinned(center));
                continue;
            }
            self.list_forms[pin.student.at()] = ListForm::Faulty;
            let at = RowPointer::student(pin.student);
            self.faults
                .add_with(|| self.centers.unknown(name, at.field(pin.key)));
        }
    }

    fn warnings(&self) -> Vec<Warning> {
        let mut warnings = self.doubts.clone();
        if !self.ignored_keys.is_empty() {
            let keys = listed(self.ignored_keys.iter().map(String::as_str));
            let hints = &self.hints;
            warnings.push(Warning {
                code: WarningCode::IgnoredKeys,
                message: format!("These keys were ignored and are not stored: {keys}.{hints}"),
            });
        }
        if !self.at_sea.is_empty() {
            let cities = self.at_sea.iter().map(|city| &self.cities.all[city.at()]);
            let message = format!(
                "The position 0, 0 lies in the ocean and was read as no position: {}.",
                listed(cities.map(|city| city.name.as_str()))
            );
            warnings.push(Warning {
                code: WarningCode::IgnoredPosition,
                message,
            });
        }
        if self.schools.at_sea > 0 {
            let rows = counted(self.schools.at_sea, "row");
            warnings.push(Warning {
                code: WarningCode::IgnoredPosition,
                message: format!(
                    "The position 0, 0 lies in the ocean and was read as no position, in {rows} of \
                     schools, centers or students."
                ),
            });
        }
        warnings
    }
}
