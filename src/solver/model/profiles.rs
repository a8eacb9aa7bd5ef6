//! The students' profiles, without what makes no difference, in an order that their names decide.

use crate::seats::Features;
use crate::solver::index::{Interned, Ix, IxVec, PaperListIx, ProfileRank};
use crate::zone::{CenterIx, PaperIx, Profile, ProfileIx, SmallSet, Zone};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct DistinctProfile {
    pub papers: PaperListIx,
    /// The shifts in which they may write each of those, in rising order.
    pub shifts: Vec<SmallSet>,
    /// The features that they need, and some seat lacks.
    pub needs: SmallSet,
    pub barred_centers: Vec<CenterIx>,
}

#[derive(Clone)]
pub struct Profiles {
    pub distinct: Interned<ProfileRank, DistinctProfile>,
    /// One of the zone's for each.
    pub samples: IxVec<ProfileRank, ProfileIx>,
    /// Each is in the order of its kind's `papers`.
    pub paper_lists: Interned<PaperListIx, Vec<PaperIx>>,
    ranks: IxVec<ProfileIx, ProfileRank>,
}

/// A profile in words.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct ProfileNames<'z> {
    papers: Vec<Option<&'z str>>,
    needs: Vec<&'z str>,
    barred_centers: Vec<&'z str>,
    tags_lacking: Vec<&'z str>,
    barred_shifts: Vec<&'z str>,
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.collect();
    items.sort_unstable();
    items
}

impl<'z> ProfileNames<'z> {
    fn of(zone: &'z Zone, features: &Features, profile: &Profile, needs: SmallSet) -> Self {
        let exam = &zone.exam;
        let center_id = |&center: &CenterIx| zone.center(center).id.as_str();
        Self {
            papers: sorted(profile.papers.iter().map(|&paper| exam.paper_id(paper))),
            needs: sorted(exam.facility_ids(features.facilities_in(needs))),
            barred_centers: sorted(profile.barred_centers.iter().map(center_id)),
            tags_lacking: sorted(exam.tag_ids(features.tags_lacking(needs))),
            barred_shifts: sorted(exam.shift_ids(profile.barred_shifts)),
        }
    }
}

/// In the order of their kind's `papers`.
pub fn papers_in_order(zone: &Zone, profile: &Profile) -> Vec<PaperIx> {
    let exam = &zone.exam;
    let mut papers = profile.papers.clone();
    papers.sort_by_key(|&paper| (exam.shifts_for(profile, paper), exam.paper_id(paper)));
    papers
}

impl Profiles {
    /// `everywhere` has the features of all seats.
    pub fn new(zone: &Zone, features: &Features, everywhere: SmallSet) -> Self {
        let exam = &zone.exam;
        let needs = |profile| features.needs(profile).minus(everywhere);
        let mut in_order: Vec<(usize, &Profile)> = exam.profiles.iter().enumerate().collect();
        in_order.sort_by_cached_key(|&(_, it)| ProfileNames::of(zone, features, it, needs(it)));

        let mut profiles = Self {
            distinct: Interned::default(),
            samples: IxVec::default(),
            paper_lists: Interned::default(),
            ranks: IxVec::repeat(ProfileRank::FIRST, in_order.len()),
        };
        for (at, profile) in in_order {
            let rank = profiles.distinct.intern(&DistinctProfile {
                papers: profiles.paper_lists.intern(&papers_in_order(zone, profile)),
                shifts: sorted(exam.held_in(profile).into_iter()),
                needs: needs(profile),
                barred_centers: profile.barred_centers.clone(),
            });
            if rank == profiles.samples.end() {
                profiles.samples.push(ProfileIx::new(at));
            }
            profiles.ranks[ProfileIx::new(at)] = rank;
        }
        profiles
    }

    #[inline]
    pub fn rank(&self, profile: ProfileIx) -> ProfileRank {
        self.ranks[profile]
    }

    /// The features that they need, and some seat lacks.
    pub fn needs(&self, profile: ProfileIx) -> SmallSet {
        self.distinct[self.rank(profile)].needs
    }

    /// For each paper of each profile, the shifts in which they may write it.
    pub fn paper_shifts(&self) -> impl Iterator<Item = SmallSet> {
        self.distinct
            .iter()
            .flat_map(|it| it.shifts.iter().copied())
    }
}
