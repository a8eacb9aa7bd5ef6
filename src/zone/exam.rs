//! Shifts, papers and facilities: what makes a zone more than one sitting.
//!
//! A zone that declares no shifts has one, and a zone that declares no papers has one that is held
//! in every shift. Both have the place 0 and no name, so that code can treat all zones alike.

use super::{CenterIx, PaperIx, ProfileIx, Sitting, SmallSet};

/// By default, a single sitting.
#[derive(Clone, Debug, PartialEq)]
pub struct Exam {
    /// As declared. A shift is known by its place here.
    pub shifts: Vec<Shift>,
    /// As declared.
    pub papers: Vec<Paper>,
    /// As declared. A facility is known by its place here.
    pub facilities: Vec<String>,
    /// As declared. A tag is known by its place here.
    pub tags: Vec<String>,
    /// Those that students have, each once. There is one at least.
    pub profiles: Vec<Profile>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Shift {
    pub id: String,
    pub name: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Paper {
    pub id: String,
    /// The shifts that it is held in. A student writes it in one of them.
    pub shifts: SmallSet,
}

/// All that decides which seats a student can take.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Profile {
    /// In rising order, and never empty. They fit into different shifts.
    pub papers: Vec<PaperIx>,
    /// Facilities.
    pub needs: SmallSet,
    /// Their own and their school's, in rising order.
    pub barred_centers: Vec<CenterIx>,
    /// Those of them that only their school bars or houses.
    pub lent_bars: Vec<CenterIx>,
    /// What they are, for the seats that are only for some.
    pub tags: SmallSet,
    pub barred_shifts: SmallSet,
}

impl Default for Profile {
    fn default() -> Self {
        Self {
            papers: vec![PaperIx(0)],
            needs: SmallSet::EMPTY,
            barred_centers: Vec::new(),
            lent_bars: Vec::new(),
            tags: SmallSet::EMPTY,
            barred_shifts: SmallSet::EMPTY,
        }
    }
}

impl Default for Exam {
    fn default() -> Self {
        Self {
            shifts: Vec::new(),
            papers: Vec::new(),
            facilities: Vec::new(),
            tags: Vec::new(),
            profiles: vec![Profile::default()],
        }
    }
}

impl Exam {
    /// Whether the zone uses nothing of this file, so that any student can take any seat.
    pub fn is_single_sitting(&self) -> bool {
        *self == Self::default()
    }

    /// Whether shifts are declared, so that an allotment has sittings.
    pub fn has_shifts(&self) -> bool {
        !self.shifts.is_empty()
    }

    /// One at least.
    pub fn shift_count(&self) -> usize {
        self.shifts.len().max(1)
    }

    /// The shift of an exam that has no other.
    pub fn only_shift(&self) -> Option<usize> {
        (self.shift_count() == 1).then_some(0)
    }

    pub fn all_shifts(&self) -> SmallSet {
        SmallSet::first(self.shift_count())
    }

    /// Every paper, or the one that a zone has if it declares none.
    pub fn all_papers(&self) -> impl Iterator<Item = PaperIx> + use<> {
        (0..self.papers.len().max(1) as u32).map(PaperIx)
    }

    /// `None` where no papers are declared.
    pub fn paper_id(&self, paper: PaperIx) -> Option<&str> {
        Some(&self.papers.get(paper.at())?.id)
    }

    pub fn shifts_of(&self, paper: PaperIx) -> SmallSet {
        match self.papers.get(paper.at()) {
            Some(paper) => paper.shifts,
            None => self.all_shifts(),
        }
    }

    /// The shifts in which a student may write one paper.
    pub fn shifts_for(&self, profile: &Profile, paper: PaperIx) -> SmallSet {
        self.shifts_of(paper).minus(profile.barred_shifts)
    }

    /// For each of the profile's papers, the shifts in which they may write it.
    pub fn held_in(&self, profile: &Profile) -> Vec<SmallSet> {
        profile
            .papers
            .iter()
            .map(|&paper| self.shifts_for(profile, paper))
            .collect()
    }

    /// Whether these are the profile's papers, each in a shift in which they may write it.
    pub fn is_timetable_of(&self, profile: &Profile, sittings: &[Sitting]) -> bool {
        let is_allowed = |sitting: &Sitting| {
            let shifts = self.shifts_for(profile, sitting.paper);
            profile.papers.contains(&sitting.paper) && shifts.contains(sitting.shift as usize)
        };
        sittings.len() == profile.papers.len() && sittings.iter().all(is_allowed)
    }

    pub fn profile(&self, profile: ProfileIx) -> &Profile {
        &self.profiles[profile.at()]
    }

    /// Nothing where no shifts are declared.
    pub fn shift_ids(&self, shifts: SmallSet) -> impl Iterator<Item = &str> {
        let declared = shifts.iter().filter_map(|shift| self.shifts.get(shift));
        declared.map(|shift| shift.id.as_str())
    }

    pub fn tag_ids(&self, tags: SmallSet) -> impl Iterator<Item = &str> {
        tags.iter().map(|tag| self.tags[tag].as_str())
    }

    pub fn facility_ids(&self, facilities: SmallSet) -> impl Iterator<Item = &str> {
        facilities
            .iter()
            .map(|facility| self.facilities[facility].as_str())
    }
}
