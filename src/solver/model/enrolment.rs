//! From a zone to its model.

use std::collections::BTreeMap;

use super::ZoneModel;
use super::city_seats::{CenterSeats, CitySeats, cities};
use super::crowd::{Applicant, Cell};
use super::grouping::Shards;
use super::kind::{Bars, Kind, Kinds};
use super::ladder::Ladder;
use super::profiles::Profiles;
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
        let profiles = Profiles::new(zone);
        let written = profiles.shifts(zone);
        let has_seats = |&shift: &usize| zone.centers.iter().any(|it| it.seats(shift) > 0);
        let mut usable = written
            .iter()
            .filter(|shift| has_annexes || has_seats(shift));
        let only_shift = Some(usable.next().unwrap_or(0)).filter(|_| usable.next().is_none());
        let mut cities = cities(zone, written, only_shift);
        for city in cities.iter_mut() {
            if has_annexes {
                city.centers.push(CenterSeats::annex(zone, written));
            } else {
                city.centers.retain(|center| !center.shifts.is_empty());
            }
        }
        let shards = Shards::new(zone, &cities, &profiles);
        let held = zone.held_seats();
        let mut model = Self {
            zone,
            ladders: IxVec::default(),
            kinds: Kinds::new(zone.exam.shift_count()),
            profiles,
            market: Market::new(cities.map(|_| 0)),
            group_of: IxVec::default(),
            pinned: Vec::new(),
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
        if self.only_shift.is_none() {
            self.add_pinned(&mut group_of, &mut profile_of);
        }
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

    /// A pin settles the center, and leaves the shifts to be chosen.
    fn add_pinned(
        &mut self,
        group_of: &mut IxVec<StudentIx, GroupIx>,
        profile_of: &mut IxVec<GroupIx, ProfileRank>,
    ) {
        let zone = self.zone;
        let mut alike: BTreeMap<(&str, ProfileRank, CenterIx), Vec<StudentIx>> = BTreeMap::new();
        for student in zone.students.iter() {
            if let Some(center) = student.hold.center()
                && zone.kept_sittings.of(student.index).is_empty()
            {
                let profile = self.profiles.rank(student.profile);
                let key = (zone.center(center).id.as_str(), profile, center);
                alike.entry(key).or_default().push(student.index);
                self.pinned.push(student.index);
            }
        }
        let ticket = |student| zone.students.ticket(student, zone.options.seed);
        self.pinned
            .sort_by_cached_key(|&student| (ticket(student), zone.students.id(student)));

        let node_of = self.nodes_by_city();
        for ((_, profile, center), students) in alike {
            let kind = self.kinds.intern(&Kind {
                papers: self.profiles.held_in(zone, profile),
                needs: SmallSet::EMPTY,
                bars: Bars::AllBut(center),
            });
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
        let shifts = SmallSet::union(model.cities.iter().map(CitySeats::shifts));
        let mut is_unbound = IxVec::default();
        for (rank, profile) in model.profiles.distinct.entries() {
            let papers = model.profiles.held_in(model.zone, rank);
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
            let kind = kind_in(model, &model.cities[city], profile);
            let mut centers = model.cities[city].centers.iter();
            let fits = centers.any(|center| kind.fits(center));
            fits.then(|| model.kinds.intern(&kind))
        })
    }
}

/// What binds nobody in this city is left out, so that as many as can be are of one kind.
fn kind_in(model: &ZoneModel, city: &CitySeats, profile: ProfileRank) -> Kind {
    let mut papers = model.profiles.held_in(model.zone, profile);
    if papers.len() == 1 && city.shifts().is_subset(papers[0]) {
        papers[0] = model.zone.exam.all_shifts();
    }
    let profile = &model.profiles.distinct[profile];
    let mut barred = profile.barred_centers.clone();
    barred.retain(|&barred| city.centers.iter().any(|center| center.index == barred));
    Kind {
        papers,
        needs: profile.needs.minus(city.common_facilities()),
        bars: if barred.is_empty() {
            Bars::None
        } else {
            Bars::These(barred)
        },
    }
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
