//! The students whom a plan leaves without a seat, in the zone's own words.

use std::collections::BTreeSet;

use super::wording::cities_in_words;
use crate::solver::incumbent::Incumbent;
use crate::solver::market::Plan;
use crate::solver::model::ZoneModel;
use crate::support::wording::{counted, listed};
use crate::zone::{Failure, FailureCode, Student};

/// The students of each group of which the plan leaves anyone out.
pub fn like_those_left_out<'z>(
    model: &ZoneModel<'z>,
    plan: &Plan,
) -> impl Iterator<Item = Student<'z>> {
    model.zone.students.iter().filter(|student| {
        student.is_free() && model.left_out(plan, model.group_of[student.index]) > 0
    })
}

#[derive(Default)]
pub struct Stranded<'z> {
    students: u64,
    cities: BTreeSet<&'z str>,
    papers: BTreeSet<&'z str>,
    needs: BTreeSet<&'z str>,
    has_bars: bool,
    has_barred_shifts: bool,
    lacks_tags: bool,
}

impl<'z> Stranded<'z> {
    /// Those of the best schedule.
    pub fn of(incumbent: &Incumbent<'z>) -> Self {
        let (model, plan) = (incumbent.model, &incumbent.best().plan);
        let zone = model.zone;
        let mut stranded = Self::default();
        for group in model.market.groups.indices() {
            stranded.students += u64::from(model.left_out(plan, group));
        }
        for student in like_those_left_out(model, plan) {
            let profile = zone.profile(&student);
            for choice in student.choices {
                stranded.cities.insert(&zone.city(choice.city).id);
            }
            for &paper in &profile.papers {
                stranded.papers.extend(zone.exam.paper_id(paper));
            }
            stranded.needs.extend(zone.exam.facility_ids(profile.needs));
            let needs = model.profiles.needs(student.profile);
            stranded.lacks_tags |= !model.features.tags_lacking(needs).is_empty();
            stranded.has_barred_shifts |= !profile.barred_shifts.is_empty();
            stranded.has_bars |= !profile.barred_centers.is_empty();
        }
        stranded
    }

    /// `cause` is a sentence.
    pub fn failure(&self, code: FailureCode, cause: &str) -> Failure {
        let mut message = format!(
            "{cause} The best attempt left out {} who listed {}.",
            counted(self.students, "student"),
            cities_in_words(self.cities.iter().copied())
        );
        if !self.papers.is_empty() {
            message += &format!(" Their papers: {}.", listed(self.papers.iter().copied()));
        }
        if !self.needs.is_empty() {
            message += &format!(" Their needs: {}.", listed(self.needs.iter().copied()));
        }
        if self.lacks_tags {
            message += " Some seats are only for others.";
        }
        if self.has_barred_shifts {
            message += " Some shifts are barred to them.";
        }
        if self.has_bars {
            message += " Some centers are barred to them.";
        }
        Failure {
            cities: self.cities.iter().map(|&city| city.to_owned()).collect(),
            ..Failure::new(code, message)
        }
    }
}
