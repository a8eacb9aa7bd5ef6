//! From the names that rows gave to places among the schools and the centers.

use super::SchoolDrafts;
use crate::draft::{Draft, Fault, FaultCode, RowPointer};
use crate::support::wording::{counted, listed, quoted};
use crate::zone::{CenterIx, School, SchoolIx, StudentIx, Warning, WarningCode, Zone};

/// Of the schools that a revision adds, so many are compared with the earlier ones.
const MAX_HINTED_SCHOOLS: usize = 3;

impl SchoolDrafts {
    /// The message for a name that is no school's.
    pub fn unknown(&self, name: &str) -> String {
        let ids = self.all.iter().map(|school| school.id.as_str());
        format!(
            "No school is called {}.{} Correct the name, or add it to the schools.",
            quoted(name),
            self.suggester.suggest(name, ids)
        )
    }

    fn unknown_mention(&self, mention: SchoolIx, pointer: String) -> Fault {
        let message = self.unknown(self.mentions.get(mention.at()));
        Fault::new(FaultCode::UnknownSchool, pointer, message)
    }
}

impl Draft<'_> {
    /// Also settles the schools and positions of the centers and the students.
    pub(in crate::draft) fn resolve_schools(&mut self) -> Vec<School> {
        let has_schools = !self.schools.all.is_empty();
        if has_schools {
            self.resolve_mentions();
            self.warn_of_new_schools();
        } else {
            self.drop_schools();
        }
        // A revision keeps the positions that its parent read.
        let parent = self.revision.as_ref().map(|it| it.parent.zone);
        let had_positions = parent.is_some_and(Zone::has_center_positions);
        let has_positions = has_schools || had_positions || self.reads_homes();
        if has_positions {
            let faults = std::mem::take(&mut self.schools.position_faults);
            self.faults.nest("", faults);
        } else {
            self.drop_positions();
        }
        self.resolve_trip_limits(has_positions);
        self.schools.all.clone()
    }

    /// They are stored wherever positions are, for a rerun under `nearest`. Only there is a
    /// faulty one refused, since otherwise the key may be the board's own.
    fn resolve_trip_limits(&mut self, has_positions: bool) {
        let faults = std::mem::take(&mut self.schools.trip_faults);
        if self.options.seats_by_distance() {
            self.faults.nest("", faults);
        } else if self.schools.has_trip_limits && !(has_positions && faults.is_empty()) {
            self.students.max_trips = Vec::new();
            let known = self.zone_before().map_or(&[][..], |zone| &zone.schools);
            let inherited: Vec<_> = known.iter().map(|it| it.max_trip_meters).collect();
            for (place, school) in self.schools.all.iter_mut().enumerate() {
                school.max_trip_meters = inherited.get(place).copied().flatten();
            }
            self.note_idle_key("max_trip_km", "set within_city to nearest");
        }
    }

    /// A mistyped code makes a school of its own.
    fn warn_of_new_schools(&mut self) {
        let Some(known) = self.zone_before().map(|zone| zone.schools.len()) else {
            return;
        };
        let (earlier, added) = self.schools.all.split_at(known);
        if added.is_empty() {
            return;
        }
        let mut message = format!(
            "The revision adds {}: {}.",
            counted(added.len() as u64, "new school"),
            listed(added.iter().map(|school| school.id.as_str()))
        );
        for school in added.iter().take(MAX_HINTED_SCHOOLS) {
            let ids = earlier.iter().map(|school| school.id.as_str());
            message += &self.schools.suggester.suggest(&school.id, ids);
        }
        let code = WarningCode::Assumed;
        self.doubts.push(Warning { code, message });
    }

    fn drop_schools(&mut self) {
        self.students.schools = Vec::new();
        for center in &mut self.centers.all {
            center.school = None;
        }
        if self.schools.given_keys.contains(&"school") {
            self.note_idle_key("school", "give the problem a list of schools");
        }
    }

    fn drop_positions(&mut self) {
        self.students.positions = Vec::new();
        for center in &mut self.centers.all {
            center.position = None;
        }
        self.schools.at_sea = 0;
        let mut keys = self.schools.given_keys.clone();
        keys.retain(|&key| key != "school");
        if !keys.is_empty() {
            self.ignored_keys.extend(keys.into_iter().map(String::from));
            self.hints += " To have positions read, set within_city to nearest.";
        }
    }

    fn resolve_mentions(&mut self) {
        let faults = std::mem::take(&mut self.schools.school_faults);
        self.faults.nest("", faults);
        let mentions = self.schools.mentions.iter();
        let found: Vec<Option<SchoolIx>> = mentions.map(|it| self.schools.find(it)).collect();
        self.resolve_bars(&found);
        let (schools, faults) = (&self.schools, &mut self.faults);
        let mut is_reported = vec![false; found.len()];
        // A misspelt school has many students, and must not hide another.
        let mut resolve = |school: &mut Option<SchoolIx>, row: Option<RowPointer>| {
            let Some(mention) = *school else { return };
            *school = found[mention.at()];
            if school.is_some() {
                return;
            }
            if std::mem::replace(&mut is_reported[mention.at()], true) {
                return faults.count(FaultCode::UnknownSchool);
            }
            let pointer = row.map(|row| row.field("school")).unwrap_or_default();
            faults.add_with(|| schools.unknown_mention(mention, pointer));
        };
        for (center, &row) in self.centers.all.iter_mut().zip(&self.centers.rows) {
            resolve(&mut center.school, row);
        }
        for (school, student) in self.students.schools.iter_mut().zip(0..) {
            resolve(school, Some(RowPointer::student(StudentIx(student))));
        }
    }

    /// `found` has the school of each mention.
    fn resolve_bars(&mut self, found: &[Option<SchoolIx>]) {
        let find_center = |name: &str, pointer| match self.centers.find(name) {
            Some(center) => Ok(center.at()),
            None => Err(Box::new(self.centers.unknown(name, pointer))),
        };
        for bars in std::mem::take(&mut self.schools.bars) {
            let Some(school) = found[bars.school.at()] else {
                let fault = || self.schools.unknown_mention(bars.school, bars.pointer);
                self.faults.add_with(fault);
                continue;
            };
            let barred = &mut self.schools.all[school.at()].barred_centers;
            if bars.are_all {
                barred.clear();
            }
            match bars.centers.resolve(&bars.pointer, find_center) {
                Ok(places) => barred.extend(places.into_iter().map(|at| CenterIx(at as u32))),
                Err(fault) => self.faults.add_with(|| *fault),
            }
        }
        for school in &mut self.schools.all {
            school.barred_centers.sort_unstable();
            school.barred_centers.dedup();
        }
    }
}
