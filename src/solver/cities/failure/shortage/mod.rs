//! `not_enough_seats`: the cities that run short in some shifts, or of some facilities.
//!
//! A **bottleneck** is the seats of some shifts in the wings that have some features. A student
//! with those needs takes one of them for each paper that is held only in those shifts. A flow
//! tells whether they suffice, even if a student's papers could be in different centers.

mod fewest_out;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use petgraph::unionfind::UnionFind;

pub use self::fewest_out::fewest_out;
use super::stranded::like_those_left_out;
use super::wording::not_enough_seats;
use crate::solver::cities::certificate;
use crate::solver::incumbent::Incumbent;
use crate::solver::index::{GroupIx, Ix, IxVec, NodeIx};
use crate::solver::lp::flow::Flow;
use crate::solver::market::gatherer::Gatherer;
use crate::solver::market::{Group, Market, Plan, Slot};
use crate::solver::model::ZoneModel;
use crate::zone::{CityIx, Failure, PaperIx, Shortage, SmallSet, Student};

/// Papers that overlap in many ways have a great many unions.
const MAX_SHIFT_SETS: usize = 64;
const MAX_BOTTLENECKS: usize = 128;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Bottleneck {
    shifts: SmallSet,
    needs: SmallSet,
}

impl Bottleneck {
    /// Those of the student's papers that must be written in it.
    fn papers<'z>(
        self,
        model: &ZoneModel<'z>,
        student: &Student,
    ) -> impl Iterator<Item = PaperIx> + use<'z> {
        let zone = model.zone;
        let profile = zone.profile(student);
        let is_bound = match student.hold.center() {
            Some(center) => {
                let center = zone.center(center);
                let mut rooms = center.rooms_or_whole();
                rooms.all(|room| self.needs.is_subset(model.features.of(center, room)))
            }
            None => self.needs.is_subset(model.features.needs(profile)),
        };
        let is_confined =
            move |&paper: &PaperIx| zone.exam.shifts_for(profile, paper).is_subset(self.shifts);
        profile
            .papers
            .iter()
            .copied()
            .filter(move |paper| is_bound && is_confined(paper))
    }
}

/// A set of cities that runs short in one bottleneck.
#[derive(Default)]
struct Lack {
    shifts: SmallSet,
    needs: SmallSet,
    cities: BTreeSet<NodeIx>,
    papers: BTreeSet<PaperIx>,
    students: u64,
    sittings: u64,
    seats: u64,
}

impl Lack {
    fn missing(&self) -> u64 {
        self.sittings.saturating_sub(self.seats)
    }

    fn overlaps(&self, other: &Self) -> bool {
        self.shifts.meets(other.shifts) && !self.cities.is_disjoint(&other.cities)
    }
}

/// Fails if the seats are short by count. The incumbent leaves some students out. `is_certified`
/// says whether step 3 has proven that some must be.
pub fn count_seats(incumbent: &Incumbent, is_certified: bool) -> Result<(), Failure> {
    let model = incumbent.model;
    let counter = SeatCounter::new(model);
    let mut lacks = Vec::new();
    for bottleneck in counter.suspects(&incumbent.best().plan) {
        lacks.extend(counter.lacks(bottleneck));
    }
    let apart = apart(lacks);
    let Some(worst) = apart.first() else {
        return Ok(());
    };
    if !is_certified {
        let certificate = certificate::of_shortage(model, &worst.cities, worst.shifts, worst.needs);
        incumbent.send_certificate(certificate);
    }
    let shortages = apart.iter().map(|lack| counter.shortage(lack)).collect();
    Err(not_enough_seats(model.zone, shortages))
}

/// The worst of the lacks that share no seat, since only those can be added up.
fn apart(mut lacks: Vec<Lack>) -> Vec<Lack> {
    lacks.sort_by_key(|lack| {
        let narrowest_first = (lack.shifts.len(), Reverse(lack.needs.len()));
        (
            Reverse(lack.missing()),
            narrowest_first,
            lack.cities.first().copied(),
        )
    });
    let mut apart: Vec<Lack> = Vec::new();
    for lack in lacks {
        if !apart.iter().any(|other| other.overlaps(&lack)) {
            apart.push(lack);
        }
    }
    apart
}

struct SeatCounter<'r> {
    model: &'r ZoneModel<'r>,
    /// One for all who have the same profile and cities, or the same pin, and how many they are.
    samples: IxVec<GroupIx, Student<'r>>,
    sizes: IxVec<GroupIx, u32>,
    node_of: IxVec<CityIx, NodeIx>,
}

impl<'r> SeatCounter<'r> {
    fn new(model: &'r ZoneModel<'r>) -> Self {
        let mut counter = Self {
            model,
            samples: IxVec::default(),
            sizes: IxVec::default(),
            node_of: model.nodes_by_city(),
        };
        let mut gatherer = Gatherer::default();
        let mut cities = Vec::new();
        for student in model.zone.students.iter() {
            if model.group_of[student.index] == GroupIx::NONE {
                continue;
            }
            cities.clear();
            cities.extend(
                student
                    .choices
                    .iter()
                    .map(|it| Slot::new(counter.node_of[it.city], 0)),
            );
            cities.sort_unstable();
            // In place of a class, which plays no part here.
            let pin = student.hold.center().unwrap_or(Ix::NONE).0;
            let profile = model.profiles.rank(student.profile);
            if gatherer.add(Group::new(pin, 1, 1), profile, &cities) == counter.samples.end() {
                counter.samples.push(student);
            }
        }
        counter.sizes = gatherer.market.groups.map(|group| group.size);
        counter
    }

    /// A bottleneck that is short strands one of its students in every plan.
    fn suspects(&self, start: &Plan) -> Vec<Bottleneck> {
        let shift_sets = shift_sets(self.model);
        let mut profiles = BTreeMap::new();
        let mut suspects = Vec::new();
        for student in like_those_left_out(self.model, start) {
            profiles.insert(self.model.profiles.rank(student.profile), student);
        }
        for student in profiles.values() {
            let own_needs = self.model.profiles.needs(student.profile);
            let single_needs = own_needs.iter().map(|need| SmallSet::EMPTY.with(need));
            for needs in single_needs.chain([own_needs, SmallSet::EMPTY]) {
                for &shifts in &shift_sets {
                    let suspect = Bottleneck { shifts, needs };
                    if suspect.papers(self.model, student).next().is_some()
                        && !suspects.contains(&suspect)
                    {
                        suspects.push(suspect);
                    }
                }
            }
            if suspects.len() >= MAX_BOTTLENECKS {
                break;
            }
        }
        suspects
    }

    /// Its seats in each city, less those that pinned students must take.
    fn seats(&self, bottleneck: Bottleneck) -> IxVec<NodeIx, u64> {
        let zone = self.model.zone;
        let mut seats = self.model.cities.map(|_| 0);
        for (city, city_seats) in self.model.cities.entries() {
            for center in &city_seats.centers {
                let bays = center.bays_meeting(bottleneck.needs);
                seats[city] += center.seats.total_among(bays, bottleneck.shifts);
            }
        }
        for (group, student) in self.samples.entries() {
            if let Some(center) = student.hold.center() {
                let seats = &mut seats[self.node_of[zone.center(center).city]];
                *seats = seats.saturating_sub(self.sittings(bottleneck, group).into());
            }
        }
        seats
    }

    fn sittings(&self, bottleneck: Bottleneck, group: GroupIx) -> u32 {
        let papers = bottleneck.papers(self.model, &self.samples[group]);
        self.sizes[group] * papers.count() as u32
    }

    fn lacks(&self, bottleneck: Bottleneck) -> Vec<Lack> {
        let seats = self.seats(bottleneck);
        let mut market = Market::new(seats.map(|&seats| seats.min(u32::MAX.into()) as u32));
        let mut groups = Vec::new();
        for (group, student) in self.samples.entries() {
            let sittings = self.sittings(bottleneck, group);
            if student.is_free() && sittings > 0 {
                let slots = student
                    .choices
                    .iter()
                    .map(|choice| Slot::new(self.node_of[choice.city], 0));
                market.add_group(Group::new(1, 1, sittings), slots.chain([market.nowhere()]));
                groups.push(group);
            }
        }
        let is_crowded = Flow::solved(&market).crowded_nodes();

        // A group is confined if it listed crowded cities alone. Its list ties them into one set.
        let mut sets = UnionFind::<usize>::new(seats.len());
        let mut confined = Vec::new();
        for (sized, group) in market.groups.iter().zip(groups) {
            let Some((_nowhere, slots)) = market.slots_of(sized).split_last() else {
                continue;
            };
            if !slots.is_empty() && slots.iter().all(|slot| is_crowded[slot.node]) {
                for slot in slots {
                    sets.union(slots[0].node.at(), slot.node.at());
                }
                confined.push((group, slots));
            }
        }
        let mut lacks: BTreeMap<usize, Lack> = BTreeMap::new();
        for (group, slots) in confined {
            let lack = lacks.entry(sets.find_mut(slots[0].node.at())).or_default();
            lack.shifts = bottleneck.shifts;
            lack.needs = bottleneck.needs;
            lack.students += u64::from(self.sizes[group]);
            lack.sittings += u64::from(self.sittings(bottleneck, group));
            lack.papers
                .extend(bottleneck.papers(self.model, &self.samples[group]));
            for slot in slots {
                if lack.cities.insert(slot.node) {
                    lack.seats += seats[slot.node];
                }
            }
        }
        lacks
            .into_values()
            .filter(|lack| lack.missing() > 0)
            .collect()
    }

    fn shortage(&self, lack: &Lack) -> Shortage {
        let zone = self.model.zone;
        let exam = &zone.exam;
        let city_id = |&city: &NodeIx| self.model.city_id(city).to_owned();
        let papers = lack.papers.iter().filter_map(|&paper| exam.paper_id(paper));
        let facilities = self.model.features.facilities_in(lack.needs);
        let tags = self.model.features.tags_lacking(lack.needs);
        let mut shortage = Shortage {
            cities: lack.cities.iter().map(city_id).collect(),
            shifts: exam.shift_ids(lack.shifts).map(str::to_owned).collect(),
            papers: papers.map(str::to_owned).collect(),
            needs: exam.facility_ids(facilities).map(str::to_owned).collect(),
            without_tags: exam.tag_ids(tags).map(str::to_owned).collect(),
            distinct_students: Some(lack.students).filter(|&it| it != lack.sittings),
            students: lack.sittings,
            seats: lack.seats,
            seats_missing: lack.missing(),
        };
        shortage.papers.sort_unstable();
        shortage.needs.sort_unstable();
        shortage.without_tags.sort_unstable();
        shortage
    }
}

/// The shifts of each paper, the unions of those that overlap, and the widest such unions.
fn shift_sets(model: &ZoneModel) -> BTreeSet<SmallSet> {
    let papers: BTreeSet<SmallSet> = model.profiles.paper_shifts().collect();
    let mut sets = papers.clone();
    let mut pending: Vec<SmallSet> = papers.iter().copied().collect();
    while let Some(set) = pending.pop() {
        let mut widest = set;
        for &paper in papers.iter().filter(|paper| paper.meets(set)) {
            widest = widest | paper;
            if sets.len() < MAX_SHIFT_SETS && sets.insert(set | paper) {
                pending.push(set | paper);
            }
        }
        if sets.len() < MAX_BOTTLENECKS && sets.insert(widest) {
            pending.push(widest);
        }
    }
    sets
}
