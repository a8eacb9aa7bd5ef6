//! Cities and shifts that students were told before their centers, and the zone that these make.
//!
//! The rules and the solver know nothing of announcements. They get the **bound zone**, in which an
//! announced student lists only their city, is barred from all other shifts, and has a higher class
//! than anyone who was told nothing.

use std::borrow::Cow;

use foldhash::HashSet;

use super::{
    Allotment, Announcement, Choice, CityIx, Hold, Notes, OnShortage, Profile, ProfileIx, Sittings,
    SmallSet, Student, StudentIx, Students, Zone,
};

/// The most that an announced student weighs on top. Larger weights would cost the solver proofs.
const MAX_LEAD: u64 = 100_000;

impl Zone {
    pub fn is_announced(&self) -> bool {
        self.announcement.is_some()
    }

    pub fn allows_moves(&self) -> bool {
        self.announcement.as_ref().is_some_and(|it| it.allows_moves)
    }

    /// The class that the board gave to a student who has this one in a bound zone.
    pub fn stated_class(&self, class: u32) -> u32 {
        match self.class_offset() {
            offset if class > offset => class - offset,
            _ => class,
        }
    }

    /// The weight that goes with [`Zone::stated_class`].
    pub fn stated_weight(&self, class: u32) -> u32 {
        self.weight(self.stated_class(class)) - self.class_offset()
    }

    fn class_offset(&self) -> u32 {
        self.announcement.as_ref().map_or(0, |it| it.class_offset)
    }

    /// Empty where the student may take any.
    pub fn announced_shifts(&self, student: StudentIx) -> SmallSet {
        let sittings = self
            .announcement
            .iter()
            .flat_map(|it| it.sittings.of(student));
        sittings.map(|sitting| sitting.shift as usize).collect()
    }

    /// The profile of a student who is held to `shifts`, if to any.
    pub fn profile_within(&self, profile: ProfileIx, shifts: SmallSet) -> Cow<'_, Profile> {
        let mut profile = Cow::Borrowed(self.exam.profile(profile));
        let others = SmallSet::union(self.exam.held_in(&profile).into_iter()).minus(shifts);
        if !shifts.is_empty() && !others.is_empty() {
            profile.to_mut().barred_shifts = profile.barred_shifts | others;
        }
        profile
    }

    /// Frees these students from their city and their shifts, if moves are allowed.
    pub fn release(&mut self, students: &[StudentIx]) {
        let Some(announcement) = &mut self.announcement else {
            return;
        };
        if !announcement.allows_moves || students.is_empty() {
            return;
        }
        let told = std::mem::take(&mut announcement.sittings);
        for student in (0..self.students.len() as u32).map(StudentIx) {
            let is_announced = self.students.get(student).is_announced();
            if is_announced && students.binary_search(&student).is_ok() {
                self.students.set_hold(student, Hold::Free);
                announcement.sittings.push(&[]);
            } else {
                announcement.sittings.push(told.of(student));
            }
        }
    }

    /// For a result that is read back, whose rows say only who was announced.
    pub fn announce_shifts_of(&mut self, allotment: &Allotment) {
        let Some(announcement) = &mut self.announcement else {
            return;
        };
        for student in self.students.iter() {
            let sittings = allotment.sittings.of(student.index);
            let is_told = student.is_announced()
                && self.exam.has_shifts()
                && (self.exam).is_timetable_of(self.exam.profile(student.profile), sittings);
            announcement
                .sittings
                .push(if is_told { sittings } else { &[] });
        }
    }

    /// The bound zone.
    pub fn bound(&self) -> Zone {
        self.bound_to(self.students.iter(), &HashSet::default())
    }

    /// The bound zone without those who were told nothing. A student of one of the `short` cities
    /// has each of their cities that is not short as a second choice.
    pub fn bound_without_the_free(&self, short: &HashSet<CityIx>) -> Zone {
        self.bound_to(self.students.iter().filter(|it| !it.is_free()), short)
    }

    fn bound_to<'z>(
        &'z self,
        members: impl Iterator<Item = Student<'z>>,
        short: &HashSet<CityIx>,
    ) -> Zone {
        let members: Vec<StudentIx> = members.map(|student| student.index).collect();
        let class_offset = self.offset_for(&members);
        let mut profiles = BoundProfiles::default();
        let mut students = Students::default();
        let mut kept_sittings = Sittings::default();
        let mut choices = Vec::new();
        for &index in &members {
            let mut student = self.students.get(index);
            student.profile = profiles.of(self, &student);
            if let Some(city) = student.announced_city() {
                choices.clear();
                choices.push(Choice { city, rank: 1 });
                if short.contains(&city) {
                    let others = student
                        .choices
                        .iter()
                        .filter(|it| !short.contains(&it.city));
                    choices.extend(others.map(|&other| Choice { rank: 2, ..other }));
                }
                student.listed = &choices;
                student.hold = Hold::Free;
            } else {
                student.class += class_offset;
            }
            students.push(self.students.id(index), student);
            if !self.kept_sittings.ends.is_empty() {
                kept_sittings.push(self.kept_sittings.of(index));
            }
        }
        let mut exam = self.exam.clone();
        if !profiles.all.is_empty() {
            exam.profiles = profiles.all;
        }
        let mut bound = Zone {
            regions: self.regions.clone(),
            cities: self.cities.clone(),
            centers: self.centers.clone(),
            schools: self.schools.clone(),
            classes: self.classes + class_offset,
            classes_declared: true,
            scale: None,
            options: self.options.clone(),
            // It is a revision, and nobody knows of an earlier center.
            previous: Some(Allotment::nobody(students.len())),
            students,
            exam,
            kept_sittings,
            announcement: self.announcement.as_ref().map(|announcement| Announcement {
                allows_moves: announcement.allows_moves,
                sittings: Sittings::default(),
                class_offset,
            }),
            notes: Notes::default(),
        };
        bound.open_choices();
        bound
    }

    /// Where students can be left out, an announced one also outweighs all who could gain by
    /// that: one student where any seat does for anyone, and else everyone.
    fn offset_for(&self, members: &[StudentIx]) -> u32 {
        let members = members.iter().map(|&index| self.students.get(index));
        let free = members.filter(Student::is_free);
        let free_weight: u64 = free.map(|it| u64::from(self.weight(it.class))).sum();
        if free_weight == 0 {
            return 0;
        }
        if self.is_single_sitting() || self.options.on_shortage == OnShortage::Fail {
            return self.classes;
        }
        self.classes.max(free_weight.min(MAX_LEAD) as u32)
    }
}

/// The profiles of a bound zone, each once.
#[derive(Default)]
struct BoundProfiles {
    all: Vec<Profile>,
    places: foldhash::HashMap<Profile, ProfileIx>,
    by_shifts: foldhash::HashMap<(ProfileIx, SmallSet), ProfileIx>,
}

impl BoundProfiles {
    fn of(&mut self, zone: &Zone, student: &Student) -> ProfileIx {
        let shifts = zone.announced_shifts(student.index);
        let known = self.by_shifts.entry((student.profile, shifts));
        *known.or_insert_with(|| {
            let profile = zone.profile_within(student.profile, shifts).into_owned();
            *self.places.entry(profile).or_insert_with_key(|profile| {
                self.all.push(profile.clone());
                ProfileIx(self.all.len() as u32 - 1)
            })
        })
    }
}
