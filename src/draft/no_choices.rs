//! Problems in which nobody chooses: a list of students and a list of halls, in one town.

use super::cities::Mention;
use super::{Draft, Refusal, Value};
use crate::support::wording::{counted, quoted};
use crate::zone::{Choice, CityIx, OnShortage, StudentIx, Students, Warning, WarningCode};

/// The city of a zone whose centers name none.
pub const SOLE_CITY: &str = "All";
const SOLE_CHOICE: Choice = Choice {
    city: CityIx(0),
    rank: 1,
};

impl Draft<'_> {
    /// Gives a city to the centers that name none, or refuses them if the zone has others.
    /// Returns whether it gave one.
    pub(super) fn place_cityless_centers(&mut self) -> Result<bool, Refusal> {
        let cityless = std::mem::take(&mut self.centers.cityless);
        if cityless.is_empty() {
            return Ok(false);
        }
        let has_sole_city = usize::from(self.cities.find(SOLE_CITY).is_some());
        let is_one_town = self.cities.all.len() == has_sole_city;
        let name = if is_one_town { SOLE_CITY } else { "" };
        let max = self.limits.cities;
        let city = self.cities.intern(name, Mention::Center, max)?;
        for (at, center) in cityless {
            self.centers.all[center.at()].city = city;
            if !is_one_town {
                let (limits, faults) = (self.limits, &mut self.faults);
                limits.name(&Value::Absent, "city", || at.field("city"), faults);
            }
        }
        Ok(is_one_town)
    }

    /// Has students list the zone's one city, where their rows say nothing of choices.
    pub(super) fn assume_sole_choice(&mut self, is_city_assumed: bool) {
        if self.cities.all.len() != 1 || !self.cities.all[0].exists() {
            return;
        }
        let choosers = self.students_without_choices(is_city_assumed);
        if choosers.is_empty() {
            return;
        }
        let mut students = Students::default();
        for mut student in self.students.iter() {
            if choosers.binary_search(&student.index).is_ok() {
                student.listed = &[SOLE_CHOICE];
            }
            students.push(self.students.id(student.index), student);
        }
        self.students = students;
        let message = format!(
            "{} had no preferences, and so listed the zone's one city, {}.",
            counted(choosers.len() as u64, "student"),
            quoted(&self.cities.all[0].name)
        );
        let code = WarningCode::Assumed;
        self.doubts.push(Warning { code, message });
    }

    /// In rising order.
    fn students_without_choices(&self, is_city_assumed: bool) -> Vec<StudentIx> {
        if let Some(parent) = self.zone_before() {
            let mut known = parent.students.iter();
            let all_list_it = known.all(|student| !student.choices.is_empty());
            if all_list_it {
                return self.late_without_list.clone();
            }
            return Vec::new();
        }
        // Pins and nearest_city seat students who list nothing, so such a problem is whole.
        let are_seated_anyway = self.pins.len() == self.students.len()
            || self.options.on_shortage == OnShortage::NearestCity;
        if self.has_preferences || (are_seated_anyway && !is_city_assumed) {
            return Vec::new();
        }
        self.students.iter().map(|student| student.index).collect()
    }
}
