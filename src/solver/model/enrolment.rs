//! From a zone to its model.

use std::collections::BTreeMap;

use super::ZoneModel;
use super::cities::{annex, cities};
use super::crowd::{Applicant, Cell};
use super::grouping::Shards;
use super::kinds::Kinds;
use super::ladder::Ladder;
use super::profiles::Profiles;
use crate::seats::{CenterSeats, Features, Kind, after_settled, is_settled};
use crate::solver::index::{
    ArcIx, CellIx, GroupIx, Interned, Ix, IxVec, KindIx, NodeIx, PaperListIx, ProfileRank,
};
use crate::solver::market::{Group, Market, SETTLED, Slot};
use crate::zone::{CenterIx, Hold, SmallSet, StudentIx, Zone};

impl<'z> ZoneModel<'z> {
    pub fn new(zone: &'z Zone) -> Self {
        Self::build(zone, false)
    }

    /// Each city also has an annex: a last center with every facility, and room for everyone.
    pub fn with_annexes(zone: &'z Zone) -> Self {
        Self::build(zone, true)
    }

    fn build(zone: &'z Zone, has_annexes: bool) -> Self {
        let features = Features::new(zone);
        let held_in = zone
            .exam
            .profiles
            .iter()
            .flat_map(|it| zone.exam.held_in(it));
        let written = SmallSet::union(held_in);
        let has_seats = |&shift: &usize| zone.centers.iter().any(|it| it.seats(shift) > 0);
        let mut usable = written
            .iter()
            .filter(|shift| has_annexes || has_seats(shift));
        let only_shift = Some(usable.next().unwrap_or(0)).filter(|_| usable.next().is_none());
        let centers = after_settled(zone, &features, only_shift);
        let pinned = unsettled(zone, &centers, only_shift);
        let everywhere = SmallSet::common(centers.iter().map(CenterSeats::common_features));
        let profiles = Profiles::new(zone, &features, everywhere);
        let annex = has_annexes.then(|| annex(zone, &features, written));
        let cities = cities(zone, centers, written, annex);

        let shards = Shards::new(zone, &cities, &profiles);
        let held = zone.held_seats();
        let mut model = Self {
            zone,
            ladders: IxVec::default(),
            features,
            kinds: Kinds::new(zone.exam.shift_count()),
            profiles,
            market: Market::new(cities.map(|_| 0)),
            group_of: IxVec::default(),
            pinned,
            only_shift,
            is_uniform: false,
            cells: Interned::default(),
            cells_at: cities.map(|_| Vec::new()),
            cell_of: IxVec::default(),
            arcs_at: cities.map(|_| Vec::new()),
            earlier_claims: cities.map(|_| Vec::new()),
            cities,
            on_shortage: zone.options.on_shortage,
            counts_centers: !zone.options.seats_by_distance(),
            held_centers: held.iter().filter(|&&seats| seats > 0).count() as u64,
            held_penalty: held_penalty(zone),
        };
        let profile_of = model.add_groups(shards);
        model.add_ladders();
        if !model.is_uniform {
            model.add_cells(&profile_of);
        }
        model
    }

    /// Returns the profile of each group.
    fn add_groups(&mut self, shards: Shards) -> IxVec<GroupIx, ProfileRank> {
        let mut group_of = IxVec::repeat(GroupIx::NONE, self.zone.students.len());
        let mut profile_of = IxVec::default();
        self.add_pinned(&mut group_of, &mut profile_of);
        let mut known = KnownKinds::new(self);
        self.is_uniform = self.only_shift.is_some() && !known.is_unbound.contains(&false);
        let mut slots = Vec::new();
        shards.merge(&mut group_of, |group, profile, listed| {
            slots.clear();
            for slot in listed {
                // A city where they could not sit even alone never wrongs them.
                if let Some(kind) = known.kind_in(self, slot.node, profile) {
                    slots.push(Slot { kind, ..*slot });
                }
            }
            slots.push(self.market.nowhere());
            profile_of.push(profile);
            self.market.add_group(group, slots.iter().copied())
        });
        self.group_of = group_of;
        profile_of
    }

    /// A pin settles the center, and leaves the bays to be chosen.
    fn add_pinned(
        &mut self,
        group_of: &mut IxVec<StudentIx, GroupIx>,
        profile_of: &mut IxVec<GroupIx, ProfileRank>,
    ) {
        let zone = self.zone;
        let mut alike: BTreeMap<(&str, ProfileRank, CenterIx), Vec<StudentIx>> = BTreeMap::new();
        for student in self.pinned.iter().map(|&it| zone.students.get(it)) {
            if let Some(center) = student.hold.center() {
                let profile = self.profiles.rank(student.profile);
                let key = (zone.center(center).id.as_str(), profile, center);
                alike.entry(key).or_default().push(student.index);
            }
        }

        let node_of = self.nodes_by_city();
        for ((_, profile, center), students) in alike {
            let sample = zone.exam.profile(self.profiles.samples[profile]);
            let mut kind = Kind::pinned(zone, &self.features, sample, center);
            kind.needs = kind.needs & self.profiles.distinct[profile].needs;
            let kind = self.kinds.intern(&kind);
            let slot = Slot::new(node_of[zone.center(center).city], 0);
            let settled = Group::new(SETTLED, 0, students.len() as u32);
            let group = self.market.add_group(settled, [Slot { kind, ..slot }]);
            profile_of.push(profile);
            for student in students {
                group_of[student] = group;
            }
        }
    }

    fn add_ladders(&mut self) {
        // The students who list each city, and cannot take just any one of its seats.
        let mut particular = self.market.per_node(0u32);
        for (arc, slot) in self.market.slots.entries() {
            if slot.kind != KindIx::ANY {
                particular[slot.node] += self.market.group_of(arc).size;
            }
        }
        // One seat more than there are students, so that a capped city is never taken for full.
        let max_seats = self.zone.students.len() as u32 + 1;
        for node in self.cities.indices() {
            let city = &mut self.cities[node];
            city.is_plain = self.only_shift.is_some() && particular[node] == 0;
            let ladder = Ladder::new(&city.centers, particular[node], max_seats);
            self.market.seats[node] = ladder.seats();
            self.ladders.push(ladder);
        }
    }

    fn add_cells(&mut self, profile_of: &IxVec<GroupIx, ProfileRank>) {
        for arc in self.market.arcs() {
            let papers = self.profiles.distinct[profile_of[self.market.owner(arc)]].papers;
            self.add_cell(arc, Applicant::on(&self.market, arc), papers);
        }
    }

    /// To be called for each arc in turn.
    pub fn add_cell(&mut self, arc: ArcIx, applicant: Applicant, papers: PaperListIx) {
        let Slot { node: city, .. } = self.market.slots[arc];
        if city == self.market.outside() {
            self.cell_of.push(CellIx::NONE);
            return;
        }
        let next = self.cells.end();
        let cell = self.cells.intern(&Cell {
            city,
            applicant,
            papers,
        });
        if cell == next {
            self.cells_at[city].push(cell);
        }
        self.cell_of.push(cell);
        self.arcs_at[city].push(arc);
    }
}

/// The kind of each profile in each city, worked out when it is first asked for.
pub struct KnownKinds {
    /// Whether each profile can take any one seat of the zone, which spares most a look-up.
    is_unbound: IxVec<ProfileRank, bool>,
    kinds: foldhash::HashMap<(NodeIx, ProfileRank), Option<KindIx>>,
}

impl KnownKinds {
    pub fn new(model: &ZoneModel) -> Self {
        let shifts = SmallSet::union(model.cities.iter().map(|city| city.shifts));
        let mut is_unbound = IxVec::default();
        for profile in model.profiles.distinct.iter() {
            let papers = &profile.shifts;
            let sits_any_time = papers.len() == 1 && shifts.is_subset(papers[0]);
            let sits_anywhere = profile.needs.is_empty() && profile.barred_centers.is_empty();
            is_unbound.push(sits_any_time && sits_anywhere);
        }
        Self {
            is_unbound,
            kinds: foldhash::HashMap::default(),
        }
    }

    /// `None` where no center of the city could seat them.
    #[inline]
    pub fn kind_in(
        &mut self,
        model: &mut ZoneModel,
        city: NodeIx,
        profile: ProfileRank,
    ) -> Option<KindIx> {
        if self.is_unbound[profile] {
            return Some(KindIx::ANY);
        }
        *self.kinds.entry((city, profile)).or_insert_with(|| {
            let sample = model.zone.exam.profile(model.profiles.samples[profile]);
            let kind = model.cities[city].kind_of(model.zone, &model.features, sample);
            let mut centers = model.cities[city].centers.iter();
            let fits = centers.any(|center| kind.fits(center));
            fits.then(|| model.kinds.intern(&kind))
        })
    }
}

/// The pinned students whose bays are still to be chosen, by ticket. `centers` are the zone's.
fn unsettled(zone: &Zone, centers: &[CenterSeats], only_shift: Option<usize>) -> Vec<StudentIx> {
    let mut pinned = Vec::new();
    for (hold, student) in zone.students.holds().iter().zip(0..) {
        if let Some(center) = hold.center()
            && !is_settled(zone, StudentIx(student), &centers[center.at()], only_shift)
        {
            pinned.push(StudentIx(student));
        }
    }
    let ticket = |student| zone.students.ticket(student, zone.options.seed);
    pinned.sort_by_cached_key(|&student| (ticket(student), zone.students.id(student)));
    pinned
}

fn held_penalty(zone: &Zone) -> u64 {
    let mut penalty = 0;
    for student in zone.students.iter() {
        if let Hold::Kept(center) = student.hold
            && let Some(rank) = student.rank_of(zone.center(center).city)
        {
            penalty += u64::from(zone.weight(student.class)) * u64::from(rank - 1);
        }
    }
    penalty
}
