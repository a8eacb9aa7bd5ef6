//! Rows that leave something unsaid: the class in a zone that has none, or in a revision whatever
//! is to stay as it was.

use super::centers::with_own_seats;
use super::exam::{WrittenNames, WrittenProfile};
use super::{CenterRow, Draft, FaultCode, Items, Listing, RowPointer, Value};
use crate::zone::{
    Center, NameIndex, ProfileIx, RecordField, SmallSet, Student, StudentField, StudentIx, Warning,
    WarningCode, Zone,
};

impl<'p> Draft<'p> {
    /// The student of this id in a revision's parent.
    pub(super) fn earlier_student(&mut self, id: &str) -> Option<(&'p Zone, Student<'p>)> {
        let revision = self.revision.as_mut()?;
        let students = &revision.parent.zone.students;
        let ids = students.ids();
        let index = revision.index.get_or_insert_with(|| NameIndex::new(ids));
        let place = StudentIx(index.find(ids, id)? as u32);
        Some((revision.parent.zone, students.get(place)))
    }

    /// Whether a revision's parent has a student of this id.
    pub fn had_student(&mut self, id: &str) -> bool {
        self.earlier_student(id).is_some()
    }

    /// What a row gives of a profile, and the rest as it was.
    pub(super) fn completed_profile(
        &mut self,
        given: ProfileIx,
        parent: &Zone,
        before: &Student,
    ) -> ProfileIx {
        self.exam.profiles.completed(given, before.profile, || {
            let profile = parent.profile(before);
            let papers = profile.papers.iter();
            let barred = profile.own_bars();
            let (exam, center_id) = (&parent.exam, |center| parent.center(center).id.as_str());
            WrittenProfile {
                papers: WrittenNames::of(papers.filter_map(|&paper| exam.paper_id(paper))),
                needs: WrittenNames::of(exam.facility_ids(profile.needs)),
                barred_centers: WrittenNames::of(barred.map(center_id)),
                barred_key: StudentField::BarredCenters.key(),
                tags: WrittenNames::of(exam.tag_ids(profile.tags)),
                barred_shifts: WrittenNames::of(exam.shift_ids(profile.barred_shifts)),
            }
        })
    }

    /// The row of a known center that gives no city, with the rest as it was.
    pub(super) fn completed_center<'a>(&self, row: &CenterRow<'a>) -> Option<CenterRow<'a>> {
        let parent = self.zone_before()?;
        let known = self.centers.find(row.id.name()?)?;
        let before = with_own_seats(parent.centers.get(known.at())?);
        if !row.city.is_absent() {
            return None;
        }
        let text = |text: &str| Value::Text(text.to_owned().into());
        let or = |given: &Value<'a>, earlier| match given {
            Value::Absent => earlier,
            given => given.clone(),
        };
        let goes_by_rooms = !before.rooms.is_empty() && before.own_capacity.is_none();
        let capacity = match row.capacity.clone() {
            Listing::Neither(seats) if goes_by_rooms => Listing::Neither(seats),
            Listing::Neither(Value::Absent) if before.shift_capacities.is_empty() => {
                Listing::Neither(Value::Count(before.capacity.into()))
            }
            Listing::Neither(Value::Absent) => self.with_other_shifts(Vec::new(), parent, &before),
            Listing::Map(given) => self.with_other_shifts(given, parent, &before),
            // One number must not open a shift that the center is closed in.
            Listing::Neither(seats)
                if before.capacity > 0 && before.shift_capacities.contains(&0) =>
            {
                let shifts = parent.exam.shifts.iter().enumerate();
                let open = shifts.filter(|&(at, _)| before.seats(at) > 0);
                let given = open.map(|(_, shift)| (text(&shift.id), seats.clone()));
                self.with_other_shifts(given.collect(), parent, &before)
            }
            given @ (Listing::Neither(_) | Listing::List(_)) => given,
        };
        let or_names = |given: &Items<'a>, earlier: Vec<&str>| {
            if !given.is_absent() || earlier.is_empty() {
                return given.clone();
            }
            Listing::List(earlier.iter().map(|id| (text(id), Value::Absent)).collect())
        };
        let facilities = parent.exam.facility_ids(before.facilities).collect();
        let only_for = parent.exam.tag_ids(before.only_for).collect();
        Some(CenterRow {
            id: row.id.clone(),
            city: text(&parent.city(before.city).id),
            capacity,
            rating: or(&row.rating, Value::Count(before.rating.into())),
            name: or(
                &row.name,
                before.name.as_deref().map(text).unwrap_or_default(),
            ),
            facilities: or_names(&row.facilities, facilities),
            only_for: or_names(&row.only_for, only_for),
            school: row.school.clone(),
            position: row.position.clone(),
        })
    }

    fn with_other_shifts<'a>(
        &self,
        mut seats: Vec<(Value<'a>, Value<'a>)>,
        parent: &Zone,
        before: &Center,
    ) -> Items<'a> {
        let place = |(shift, _): &(Value, Value)| self.exam.shifts.find(shift.name()?);
        let given: SmallSet = seats.iter().filter_map(place).collect();
        for (at, shift) in parent.exam.shifts.iter().enumerate() {
            if !given.contains(at) {
                let count = Value::Count(before.seats(at).into());
                seats.push((Value::Text(shift.id.clone().into()), count));
            }
        }
        Listing::Map(seats)
    }

    /// Students need no class if none of them has one, and the zone has no second class.
    pub(super) fn check_classless(&mut self) {
        let classless = std::mem::take(&mut self.classless);
        if classless.is_empty() || self.priority_by().is_some() {
            return;
        }
        let all_are_equal = match &self.revision {
            Some(revision) => revision.parent.zone.classes == 1 && self.students.last_class() <= 1,
            None => classless.len() == self.students.len(),
        };
        if all_are_equal && self.declared_classes.is_none_or(|classes| classes == 1) {
            if self.declared_classes.is_none() && !self.is_revision() {
                self.doubts.push(Warning {
                    code: WarningCode::Assumed,
                    message: "No student has a class, so all have the same priority. To confirm \
                              that, set number_of_classes to 1."
                        .into(),
                });
            }
            return;
        }
        let mut message = format!(
            "class is missing. Give a whole number from 1 to {}.",
            self.limits.classes
        );
        if self.is_revision() {
            message += " To change a student of the zone, give their id as it was posted.";
        }
        for student in classless {
            let pointer = RowPointer::student(student).field("class");
            self.faults
                .add(FaultCode::MissingField, pointer, message.clone());
        }
    }
}
