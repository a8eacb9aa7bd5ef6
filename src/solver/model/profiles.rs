//! The students' profiles, without what makes no difference, in an order that their names decide.

use crate::solver::index::{Interned, IxVec, PaperListIx, ProfileRank};
use crate::zone::{CenterIx, PaperIx, Profile, ProfileIx, SmallSet, Zone};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct DistinctProfile {
    pub papers: PaperListIx,
    /// Those that some center lacks.
    pub needs: SmallSet,
    pub barred_centers: Vec<CenterIx>,
}

#[derive(Clone)]
pub struct Profiles {
    pub distinct: Interned<ProfileRank, DistinctProfile>,
    /// Each is in the order of its kind's `papers`.
    pub paper_lists: Interned<PaperListIx, Vec<PaperIx>>,
    ranks: IxVec<ProfileIx, ProfileRank>,
}

/// A profile in words.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Names<'z> {
    papers: Vec<Option<&'z str>>,
    needs: Vec<&'z str>,
    barred_centers: Vec<&'z str>,
}

impl<'z> Names<'z> {
    fn of(zone: &'z Zone, profile: &Profile, needs: SmallSet) -> Self {
        let center_id = |&center: &CenterIx| zone.center(center).id.as_str();
        let paper_id = |&paper: &PaperIx| zone.exam.paper_id(paper);
        let mut names = Self {
            papers: profile.papers.iter().map(paper_id).collect(),
            needs: zone.exam.facility_ids(needs).collect(),
            barred_centers: profile.barred_centers.iter().map(center_id).collect(),
        };
        names.papers.sort_unstable();
        names.needs.sort_unstable();
        names.barred_centers.sort_unstable();
        names
    }
}

impl Profiles {
    pub fn new(zone: &Zone) -> Self {
        let exam = &zone.exam;
        let everywhere = SmallSet::common(zone.centers.iter().map(|center| center.facilities));
        let mut in_order: Vec<(usize, &Profile)> = exam.profiles.iter().enumerate().collect();
        in_order.sort_by_cached_key(|(_, it)| Names::of(zone, it, it.needs.minus(everywhere)));

        let mut distinct = Interned::default();
        let mut paper_lists = Interned::default();
        let mut ranks = vec![ProfileRank::FIRST; in_order.len()];
        for (at, profile) in in_order {
            let mut papers = profile.papers.clone();
            papers.sort_by_key(|&paper| (exam.shifts_of(paper), exam.paper_id(paper)));
            ranks[at] = distinct.intern(&DistinctProfile {
                papers: paper_lists.intern(&papers),
                needs: profile.needs.minus(everywhere),
                barred_centers: profile.barred_centers.clone(),
            });
        }
        Self {
            distinct,
            paper_lists,
            ranks: ranks.into(),
        }
    }

    #[inline]
    pub fn rank(&self, profile: ProfileIx) -> ProfileRank {
        self.ranks[profile]
    }

    /// Those that some center lacks.
    pub fn needs(&self, profile: ProfileIx) -> SmallSet {
        self.distinct[self.rank(profile)].needs
    }

    /// The shifts that each of the profile's papers is held in, in rising order.
    pub fn held_in(&self, zone: &Zone, profile: ProfileRank) -> Vec<SmallSet> {
        let papers = self.paper_lists[self.distinct[profile].papers].iter();
        papers.map(|&paper| zone.exam.shifts_of(paper)).collect()
    }

    /// Every shift in which somebody's paper is held.
    pub fn shifts(&self, zone: &Zone) -> SmallSet {
        let papers = self.paper_lists.iter().flatten();
        SmallSet::union(papers.map(|&paper| zone.exam.shifts_of(paper)))
    }
}
