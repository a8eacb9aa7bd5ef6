//! From the names that rows gave to places in the declared lists.

use super::declared::{Declared, DeclaredList};
use super::written::{WrittenNames, WrittenProfile};
use super::{PaperShifts, WrittenCenter};
use crate::draft::{Draft, Fault, FaultCode, RowPointer, pointer_step};
use crate::support::wording::quoted;
use crate::zone::{CenterIx, Exam, Paper, PaperIx, Profile, ProfileIx, Shift, SmallSet, StudentIx};

pub type Resolved<T> = Result<T, Box<Fault>>;

fn places_in(list: &Declared, names: &WrittenNames, pointer: &str) -> Resolved<Vec<usize>> {
    names.resolve(pointer, |name, pointer| {
        list.find(name)
            .ok_or_else(|| Box::new(list.unknown(name, pointer)))
    })
}

/// A field whose list is not declared changes nothing, whatever it holds.
pub fn set_if_declared(list: &Declared, names: &WrittenNames, pointer: &str) -> Resolved<SmallSet> {
    if list.is_empty() {
        return Ok(SmallSet::EMPTY);
    }
    Ok(places_in(list, names, pointer)?.into_iter().collect())
}

fn fault(code: FaultCode, pointer: String, message: impl Into<String>) -> Box<Fault> {
    Box::new(Fault::new(code, pointer, message.into()))
}

impl Draft<'_> {
    /// Also gives the centers and the students their part of it. `inherited` are the profiles of a
    /// revision's parent, which keep their places.
    pub(in crate::draft) fn resolve_exam(&mut self, inherited: &[Profile]) -> Exam {
        self.note_undeclared_fields();
        for written in std::mem::take(&mut self.exam.centers) {
            if let Err(fault) = self.resolve_center(&written) {
                self.faults.add_with(|| *fault);
            }
        }
        let shift_count = self.exam.shifts.ids.len();
        for center in &mut self.centers.all {
            // A revision may have added shifts, which a map of seats leaves out.
            if !center.shift_capacities.is_empty() {
                center.shift_capacities.resize(shift_count, 0);
            }
        }
        self.resolve_rooms();
        let shifts = self.exam.shifts.ids.iter().zip(&self.exam.shift_names);
        let shift = |(id, name): (&String, &Option<String>)| Shift {
            id: id.clone(),
            name: name.clone(),
        };
        Exam {
            shifts: shifts.map(shift).collect(),
            papers: self.resolve_papers(),
            facilities: self.exam.facilities.ids.clone(),
            tags: self.exam.tags.ids.clone(),
            profiles: self.resolve_profiles(inherited),
        }
    }

    fn note_undeclared_fields(&mut self) {
        let exam = &self.exam;
        let of_students = |field: fn(&WrittenProfile) -> &WrittenNames| {
            exam.profiles.all.iter().any(|it| !field(it).is_absent())
        };
        let has_facilities = exam.centers.iter().any(|it| !it.facilities.is_absent())
            || exam.rooms.iter().any(|it| !it.facilities.is_absent());
        let has_only_for = exam.centers.iter().any(|it| !it.only_for.is_absent())
            || exam.rooms.iter().any(|it| !it.only_for.is_absent());
        let has_barred_shifts = of_students(|it| &it.barred_shifts);
        let fields = [
            ("papers", of_students(|it| &it.papers), DeclaredList::Papers),
            (
                "needs",
                of_students(|it| &it.needs),
                DeclaredList::Facilities,
            ),
            ("facilities", has_facilities, DeclaredList::Facilities),
            ("tags", of_students(|it| &it.tags), DeclaredList::Tags),
            ("only_for", has_only_for, DeclaredList::Tags),
            ("barred_shifts", has_barred_shifts, DeclaredList::Shifts),
        ];
        for (key, is_given, list) in fields {
            if is_given && self.exam.list(list).is_empty() {
                let cure = format!("give the problem a list of {}", list.key());
                self.note_idle_key(key, &cure);
            }
        }
    }

    fn resolve_center(&mut self, written: &WrittenCenter) -> Resolved<()> {
        let facilities = &written.facilities;
        let facilities = set_if_declared(
            &self.exam.facilities,
            facilities,
            &written.at.field("facilities"),
        );
        let pointer = written.at.field("only_for");
        let only_for = set_if_declared(&self.exam.tags, &written.only_for, &pointer);
        let seats = written
            .seats
            .as_ref()
            .map(|seats| self.seats_by_shift(seats, written.at));
        let center = &mut self.centers.all[written.center.at()];
        if let Some(seats) = seats {
            center.set_shift_capacities(seats?);
        }
        center.facilities = facilities?;
        center.only_for = only_for?;
        Ok(())
    }

    pub(super) fn seats_by_shift(
        &self,
        written: &[(String, u32)],
        at: RowPointer,
    ) -> Resolved<Vec<u32>> {
        let shifts = &self.exam.shifts;
        if shifts.is_empty() {
            let message = "capacity is an object. Give a whole number, or declare the shifts that \
                           it names in shifts.";
            return Err(fault(
                FaultCode::InvalidCapacity,
                at.field("capacity"),
                message,
            ));
        }
        let mut seats = vec![0; shifts.ids.len()];
        let mut named = SmallSet::EMPTY;
        for (name, count) in written {
            let pointer = at.field("capacity") + &pointer_step(name);
            let Some(shift) = shifts.find(name) else {
                return Err(Box::new(shifts.unknown(name, pointer)));
            };
            if named.contains(shift) {
                let message = format!("The shift {} is given seats twice. Keep one.", quoted(name));
                return Err(fault(FaultCode::DuplicateKey, pointer, message));
            }
            named = named.with(shift);
            seats[shift] = *count;
        }
        Ok(seats)
    }

    fn resolve_papers(&mut self) -> Vec<Paper> {
        let all_shifts = self.all_shifts();
        let mut papers = Vec::new();
        for (id, shifts) in self.exam.papers.ids.iter().zip(&self.exam.paper_shifts) {
            let shifts = match shifts {
                PaperShifts::Known(shifts) => Ok(*shifts & all_shifts),
                PaperShifts::Unstated => Ok(all_shifts),
                PaperShifts::Written(names, at) => shifts_of_paper(self, names, *at),
            };
            let shifts = shifts.unwrap_or_else(|fault| {
                self.faults.add_with(|| *fault);
                all_shifts
            });
            papers.push(Paper {
                id: id.clone(),
                shifts,
            });
        }
        papers
    }

    /// Renumbers the students' profiles, which so far are places among the written ones.
    fn resolve_profiles(&mut self, inherited: &[Profile]) -> Vec<Profile> {
        let written = &self.exam.profiles.all;
        let mut is_used = vec![false; written.len()];
        is_used[0] = self.students.profiles.len() < self.students.len();
        for profile in &self.students.profiles {
            is_used[profile.at()] = true;
        }
        let mut profiles = inherited.to_vec();
        let mut places: foldhash::HashMap<Profile, u32> =
            profiles.iter().cloned().zip(0..).collect();
        let mut renumbered = vec![ProfileIx(0); written.len()];
        let mut faults = foldhash::HashMap::default();
        for place in (0..written.len()).filter(|&place| is_used[place]) {
            // A faulty one stands as the default, which draws no further fault.
            let profile = self
                .resolve_profile(&written[place])
                .unwrap_or_else(|fault| {
                    faults.insert(ProfileIx(place as u32), fault);
                    Profile::default()
                });
            let known = places.entry(profile).or_insert_with_key(|profile| {
                profiles.push(profile.clone());
                profiles.len() as u32 - 1
            });
            renumbered[place] = ProfileIx(*known);
        }
        self.report_profiles(&faults);
        self.students.renumber_profiles(&renumbered);
        if profiles.is_empty() {
            profiles.push(Profile::default());
        }
        profiles
    }

    /// Reports each fault for one student before any for a second, so that none hides another.
    fn report_profiles(&mut self, faults: &foldhash::HashMap<ProfileIx, Box<Fault>>) {
        let mut reported = foldhash::HashSet::default();
        let mut faulty: Vec<(bool, StudentIx, &Fault)> = Vec::new();
        for (profile, student) in self.students.profiles.iter().zip(0..) {
            if let Some(fault) = faults.get(profile) {
                let is_repeat = !reported.insert(&fault.message);
                faulty.push((is_repeat, StudentIx(student), fault));
            }
        }
        faulty.sort_by_key(|&(is_repeat, ..)| is_repeat);
        for (_, student, fault) in faulty {
            self.faults.add_with(|| Fault {
                pointer: RowPointer::student(student).pointer() + &fault.pointer,
                ..fault.clone()
            });
        }
    }

    /// A fault's pointer starts within the student's row.
    fn resolve_profile(&self, written: &WrittenProfile) -> Resolved<Profile> {
        let find_center = |name: &str, pointer| match self.centers.find(name) {
            Some(center) => Ok(center.at()),
            None => Err(Box::new(self.centers.unknown(name, pointer))),
        };
        let pointer = pointer_step(written.barred_key);
        let barred = written.barred_centers.resolve(&pointer, find_center);
        let mut barred_centers: Vec<CenterIx> =
            barred?.into_iter().map(|at| CenterIx(at as u32)).collect();
        barred_centers.sort_unstable();
        barred_centers.dedup();
        let (exam, barred_shifts) = (&self.exam, &written.barred_shifts);
        Ok(Profile {
            papers: self.papers_of_student(&written.papers)?,
            needs: set_if_declared(&exam.facilities, &written.needs, "/needs")?,
            barred_centers,
            lent_bars: Vec::new(),
            tags: set_if_declared(&exam.tags, &written.tags, "/tags")?,
            barred_shifts: set_if_declared(&exam.shifts, barred_shifts, "/barred_shifts")?,
        })
    }

    fn papers_of_student(&self, written: &WrittenNames) -> Resolved<Vec<PaperIx>> {
        const POINTER: &str = "/papers";
        let declared = &self.exam.papers;
        let mut papers = if declared.is_empty() || written.is_absent() {
            // One paper more than there are shifts shows the clash, and takes less memory than all.
            let enough = self.all_shifts().len() + 1;
            (0..declared.ids.len().clamp(1, enough)).collect()
        } else {
            places_in(declared, written, POINTER)?
        };
        if papers.is_empty() {
            let message = "The student writes no paper. Give one, or take the student out.";
            return Err(fault(FaultCode::MissingField, POINTER.into(), message));
        }
        papers.sort_unstable();
        if let Some(twice) = papers.windows(2).find(|pair| pair[0] == pair[1]) {
            let paper = quoted(&declared.ids[twice[0]]);
            let message = format!("The paper {paper} is listed twice. A student writes it once.");
            return Err(fault(FaultCode::DuplicateId, POINTER.into(), message));
        }
        Ok(papers
            .into_iter()
            .map(|paper| PaperIx(paper as u32))
            .collect())
    }
}

pub fn shifts_of_paper(draft: &Draft, names: &WrittenNames, at: RowPointer) -> Resolved<SmallSet> {
    if names.is_absent() {
        return Ok(draft.all_shifts());
    }
    let pointer = at.field("shifts");
    let places = places_in(&draft.exam.shifts, names, &pointer)?;
    if places.is_empty() {
        let message =
            "The paper is held in no shift. Give its shifts, or leave the list out for all.";
        return Err(fault(FaultCode::MissingField, pointer, message));
    }
    Ok(places.into_iter().collect())
}
