//! The city of each school, which is that of its students where they choose none.

use crate::draft::{Draft, FaultCode, SOLE_CITY};
use crate::formats::tables::{Findings, Flaw};
use crate::zone::{Zone, canonical};

#[derive(Default)]
pub struct SchoolCities {
    by_school: foldhash::HashMap<String, String>,
}

impl SchoolCities {
    /// A zone keeps no school's city. It shows where all of a school's students list the same one.
    pub fn shown_in(zone: &Zone) -> Self {
        let mut shown = foldhash::HashMap::default();
        for student in zone.students.iter() {
            let Some(school) = student.school else {
                continue;
            };
            let only = match student.choices {
                [only] => Some(only.city),
                _ => None,
            };
            let shared = shown.entry(school).or_insert(only);
            *shared = shared.filter(|_| *shared == only);
        }
        let mut cities = Self::default();
        for (school, city) in shown {
            if let Some(city) = city {
                cities.add(&zone.school(school).id, &zone.city(city).id);
            }
        }
        cities
    }

    pub fn is_empty(&self) -> bool {
        self.by_school.is_empty()
    }

    pub fn add(&mut self, school: &str, city: &str) {
        self.by_school
            .insert(canonical(school).into_owned(), city.to_owned());
    }

    pub fn get(&self, school: &str) -> Option<&str> {
        self.by_school.get(&*canonical(school)).map(String::as_str)
    }

    /// For when the centers are read. If they name no city, the schools' say nothing.
    pub fn settle(&mut self, draft: &Draft, findings: &mut Findings) {
        let names_another = self.by_school.values().any(|city| city != SOLE_CITY);
        if draft.sole_city() == Some(SOLE_CITY) && names_another {
            self.by_school.clear();
            let message = "The centers have no city, so the schools' cities were not heeded. To \
                           keep students in their school's, give the centers a column \"City\".";
            findings.assume(message);
        }
    }

    /// The city of a school's students. `column` is the one to blame if there is none.
    pub fn require(
        &self,
        school: &str,
        column: Option<usize>,
        draft: &Draft,
    ) -> Result<String, Flaw> {
        let (code, message) = match (self.get(school), draft.sole_city()) {
            (Some(city), _) if draft.knows_city(city) => return Ok(city.to_owned()),
            (Some(city), _) => (FaultCode::UnknownCity, draft.unknown_city(city)),
            (None, Some(city)) => return Ok(city.to_owned()),
            (None, None) => (
                FaultCode::MissingField,
                "The zone has several cities. Give the school's, in a column \"City\" of the \
                 schools."
                    .to_owned(),
            ),
        };
        Err(Flaw::near(column, code, message))
    }
}
