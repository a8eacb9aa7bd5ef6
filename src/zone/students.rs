//! The students of a zone, in flat arrays.

use super::{CenterIx, CityIx, Names, Position, ProfileIx, SchoolIx, StudentIx};

/// A city that a student listed. Rank 1 is the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Choice {
    pub city: CityIx,
    pub rank: u32,
}

/// Whether a student's seat is settled before solving.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hold {
    Free,
    /// By the board, with `pinned_center`.
    Pinned(CenterIx),
    /// By a revision: the seat that the student had, or one that they were moved up into.
    Kept(CenterIx),
    /// By a revision: only the city, which the student has been told of.
    Announced(CityIx),
}

impl Hold {
    pub fn center(self) -> Option<CenterIx> {
        match self {
            Hold::Free | Hold::Announced(_) => None,
            Hold::Pinned(center) | Hold::Kept(center) => Some(center),
        }
    }
}

/// One row of [`Students`].
#[derive(Clone, Copy, Debug)]
pub struct Student<'a> {
    pub index: StudentIx,
    pub class: u32,
    /// As they stated them, in the order of the file, which means nothing.
    pub listed: &'a [Choice],
    /// Those of `listed` that are open to them: all, unless `keep_to_region` sets some aside.
    pub choices: &'a [Choice],
    pub hold: Hold,
    /// Their papers, needs, tags and bars.
    pub profile: ProfileIx,
    pub school: Option<SchoolIx>,
    /// Their own, which is personal data as their id is.
    pub position: Option<Position>,
    /// Their own limit on the trip.
    pub max_trip_meters: Option<u32>,
}

impl Student<'_> {
    /// A student of class 1 who asks for nothing, for [`Students::push`].
    pub const BLANK: Student<'static> = Student {
        index: StudentIx(0),
        class: 1,
        listed: &[],
        choices: &[],
        hold: Hold::Free,
        profile: ProfileIx(0),
        school: None,
        position: None,
        max_trip_meters: None,
    };

    pub fn rank_of(&self, city: CityIx) -> Option<u32> {
        let choice = self.choices.iter().find(|choice| choice.city == city)?;
        Some(choice.rank)
    }

    pub fn is_free(&self) -> bool {
        self.hold == Hold::Free
    }

    pub fn is_announced(&self) -> bool {
        matches!(self.hold, Hold::Announced(_))
    }

    /// Whether both gave the same ranks to the same cities.
    pub fn ranks_like(&self, other: &Student) -> bool {
        // No list has a city twice.
        let has = |choice| other.choices.contains(choice);
        self.choices.len() == other.choices.len() && self.choices.iter().all(has)
    }
}

/// A column for each field. Only the packed form reads the columns themselves.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Students {
    pub ids: Names,
    pub classes: Vec<u32>,
    /// Everyone's, one student after another.
    pub choices: Vec<Choice>,
    /// Where each student's choices end.
    pub choice_ends: Vec<usize>,
    pub holds: Vec<Hold>,
    /// It ends with the last student whose profile is not the first, so most zones have none.
    pub profiles: Vec<ProfileIx>,
    /// These three end likewise, with the last student who has one.
    pub schools: Vec<Option<SchoolIx>>,
    pub positions: Vec<Option<Position>>,
    pub max_trips: Vec<Option<u32>>,
    /// `None` where all choices are open. It follows from the rest of the zone, and is not stored.
    pub open: Option<OpenChoices>,
}

/// Laid out as all the choices of [`Students`] are.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct OpenChoices {
    choices: Vec<Choice>,
    ends: Vec<usize>,
}

#[inline]
fn list_at<'a>(choices: &'a [Choice], ends: &[usize], at: usize) -> &'a [Choice] {
    let start = if at == 0 { 0 } else { ends[at - 1] };
    &choices[start..ends[at]]
}

impl Students {
    pub fn len(&self) -> usize {
        self.classes.len()
    }

    /// Adds a student at the end, whatever their `index` was, with all their choices open.
    #[inline]
    pub fn push(&mut self, id: &str, student: Student) {
        let Student {
            index: _,
            class,
            listed,
            choices: _,
            hold,
            profile,
            school,
            position,
            max_trip_meters,
        } = student;
        if max_trip_meters.is_some() {
            self.max_trips.resize(self.len(), None);
            self.max_trips.push(max_trip_meters);
        }
        if school.is_some() {
            self.schools.resize(self.len(), None);
            self.schools.push(school);
        }
        if position.is_some() {
            self.positions.resize(self.len(), None);
            self.positions.push(position);
        }
        if profile != ProfileIx(0) {
            self.profiles.resize(self.len(), ProfileIx(0));
            self.profiles.push(profile);
        }
        self.ids.push(id);
        self.classes.push(class);
        self.choices.extend_from_slice(listed);
        self.choice_ends.push(self.choices.len());
        if let Some(open) = &mut self.open {
            open.choices.extend_from_slice(listed);
            open.ends.push(open.choices.len());
        }
        self.holds.push(hold);
    }

    #[inline]
    pub fn get(&self, index: StudentIx) -> Student<'_> {
        let at = index.at();
        let listed = list_at(&self.choices, &self.choice_ends, at);
        Student {
            index,
            class: self.classes[at],
            listed,
            choices: match &self.open {
                Some(open) => list_at(&open.choices, &open.ends, at),
                None => listed,
            },
            hold: self.holds[at],
            profile: self.profiles.get(at).copied().unwrap_or(ProfileIx(0)),
            school: self.schools.get(at).copied().flatten(),
            position: self.positions.get(at).copied().flatten(),
            max_trip_meters: self.max_trips.get(at).copied().flatten(),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Student<'_>> {
        self.iter_from(0)
    }

    pub fn iter_from(&self, first: usize) -> impl Iterator<Item = Student<'_>> {
        (first..self.len()).map(|index| self.get(StudentIx(index as u32)))
    }

    pub fn id(&self, index: StudentIx) -> &str {
        self.ids.get(index.at())
    }

    pub fn ids(&self) -> &Names {
        &self.ids
    }

    pub fn holds(&self) -> &[Hold] {
        &self.holds
    }

    pub fn set_hold(&mut self, index: StudentIx, hold: Hold) {
        self.holds[index.at()] = hold;
    }

    pub fn open_all_choices(&mut self) {
        self.open = None;
    }

    /// `is_open` gets a student's whole list, and one choice of it.
    pub fn open_only(&mut self, is_open: impl Fn(&[Choice], Choice) -> bool) {
        let mut open = OpenChoices::default();
        for Student { listed, .. } in self.iter() {
            let choices = listed.iter().filter(|&&choice| is_open(listed, choice));
            open.choices.extend(choices);
            open.ends.push(open.choices.len());
        }
        self.open = Some(open);
    }

    /// Gives each student the profile that `renumbered` has in the place of their own.
    pub fn renumber_profiles(&mut self, renumbered: &[ProfileIx]) {
        if renumbered
            .first()
            .is_some_and(|&first| first != ProfileIx(0))
        {
            self.profiles.resize(self.len(), ProfileIx(0));
        }
        for profile in &mut self.profiles {
            *profile = renumbered[profile.at()];
        }
        while self.profiles.last() == Some(&ProfileIx(0)) {
            self.profiles.pop();
        }
    }

    /// The class of the lowest priority that has a student, or 1 if there is nobody.
    pub fn last_class(&self) -> u32 {
        self.classes.iter().copied().max().unwrap_or(1)
    }

    /// The student's number in the lottery: the lower wins. Boards can recompute it, so it never
    /// changes.
    pub fn ticket(&self, index: StudentIx, seed: u64) -> u64 {
        xxhash_rust::xxh3::xxh3_64_with_seed(self.id(index).as_bytes(), seed)
    }

    /// Sorts students into the order in which they are given seats: by class, and then by lot.
    pub fn sort_by_priority(&self, students: &mut [StudentIx], seed: u64) {
        students.sort_by_cached_key(|&student| {
            let ticket = self.ticket(student, seed);
            (self.get(student).class, ticket, self.id(student))
        });
    }

    /// Roughly the memory that the students take.
    pub fn bytes(&self) -> usize {
        let Self {
            ids,
            classes,
            choices,
            choice_ends,
            holds,
            profiles,
            schools,
            positions,
            max_trips,
            open,
        } = self;
        let open_bytes = |it: &OpenChoices| size_of_val(&*it.choices) + size_of_val(&*it.ends);
        ids.bytes()
            + open.as_ref().map_or(0, open_bytes)
            + size_of_val(classes.as_slice())
            + size_of_val(choices.as_slice())
            + size_of_val(choice_ends.as_slice())
            + size_of_val(holds.as_slice())
            + size_of_val(profiles.as_slice())
            + size_of_val(schools.as_slice())
            + size_of_val(positions.as_slice())
            + size_of_val(max_trips.as_slice())
    }
}
