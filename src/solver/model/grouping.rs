//! Students who share a class, a profile and their choices, in an order that the seed decides.

use super::profiles::Profiles;
use crate::seats::CitySeats;
use crate::solver::index::{GroupIx, Ix, IxVec, NodeIx, ProfileRank};
use crate::solver::market::gatherer::Gatherer;
use crate::solver::market::{Group, Slot};
use crate::support::parallel;
use crate::zone::{CityIx, StudentIx, Zone};

/// The free students, in a shard for each first city. Grouped alone, a shard stays within the
/// processor's cache.
pub struct Shards(IxVec<NodeIx, Shard>);

#[derive(Default)]
struct Shard {
    students: Vec<Ungrouped>,
    /// The choices of each student in turn.
    choices: Vec<Choice>,
    /// Once gathered: the groups, and each student's.
    gathered: Gatherer,
    groups: Vec<GroupIx>,
}

struct Ungrouped {
    index: StudentIx,
    class: u32,
    profile: ProfileRank,
    choice_count: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Choice {
    rank: u32,
    city: NodeIx,
}

/// A group of one shard, with what decides its place in the market.
struct ShardGroup {
    class: u32,
    first_city: NodeIx,
    tie_break: u64,
    index: GroupIx,
}

impl Shard {
    fn gather(&mut self, zone: &Zone) {
        self.gathered = Gatherer::new(IxVec::default(), zone.options.seed);
        let all_choices = std::mem::take(&mut self.choices);
        let mut choices = all_choices.iter();
        let mut slots = Vec::new();
        for student in &self.students {
            let own = choices.by_ref().take(student.choice_count as usize);
            slots.clear();
            slots.extend(own.map(|choice| Slot::new(choice.city, choice.rank - 1)));
            let alone = Group::new(student.class, zone.weight(student.class), 1);
            let group = self.gathered.add(alone, student.profile, &slots);
            self.groups.push(group);
        }
    }
}

impl Shards {
    /// A city with no free seat seats nobody, so no rule and no cost depends on who listed it.
    pub fn new(zone: &Zone, cities: &IxVec<NodeIx, CitySeats>, profiles: &Profiles) -> Self {
        let mut node_of: IxVec<CityIx, Option<NodeIx>> = IxVec::repeat(None, cities.len());
        for (node, city) in cities.entries() {
            if !city.centers.is_empty() {
                node_of[city.index] = Some(node);
            }
        }
        let mut shards: IxVec<NodeIx, Shard> = cities.map(|_| Shard::default());
        let with_no_city = shards.push(Shard::default());
        let mut choices = Vec::new();
        for student in zone.students.iter().filter(|student| student.is_free()) {
            choices.clear();
            for choice in student.choices {
                if let Some(city) = node_of[choice.city] {
                    let rank = choice.rank;
                    choices.push(Choice { rank, city });
                }
            }
            choices.sort_unstable();
            let shard = &mut shards[choices.first().map_or(with_no_city, |first| first.city)];
            shard.students.push(Ungrouped {
                index: student.index,
                class: student.class,
                profile: profiles.rank(student.profile),
                choice_count: choices.len() as u32,
            });
            shard.choices.extend_from_slice(&choices);
        }
        parallel::for_each(&mut shards, |shard| shard.gather(zone));
        Self(shards)
    }

    /// Hands each group to `add` in the market's order, and notes where its students went.
    pub fn merge(
        self,
        group_of: &mut IxVec<StudentIx, GroupIx>,
        mut add: impl FnMut(Group, ProfileRank, &[Slot]) -> GroupIx,
    ) {
        let shards = &self.0;
        let mut renumbered = shards.map(|shard| shard.gathered.profiles.map(|_| GroupIx::NONE));
        for next in self.in_market_order() {
            let Gatherer {
                market, profiles, ..
            } = &shards[next.first_city].gathered;
            let group = &market.groups[next.index];
            renumbered[next.first_city][next.index] =
                add(*group, profiles[next.index], market.slots_of(group));
        }
        for (shard, renumbered) in shards.iter().zip(renumbered.iter()) {
            for (student, &group) in shard.students.iter().zip(&shard.groups) {
                group_of[student.index] = renumbered[group];
            }
        }
    }

    fn in_market_order(&self) -> Vec<ShardGroup> {
        let mut groups = Vec::new();
        for (first_city, Shard { gathered, .. }) in self.0.entries() {
            for (index, group) in gathered.market.groups.entries() {
                groups.push(ShardGroup {
                    class: group.class,
                    first_city,
                    tie_break: gathered.tie_breaks[index],
                    index,
                });
            }
        }
        let key = |group: &ShardGroup| (group.class, group.first_city, group.tie_break);
        // Two tie-breaks can collide, and the order of rows must not decide even then.
        let content = |group: &ShardGroup| {
            let gathered = &self.0[group.first_city].gathered;
            let market = &gathered.market;
            let slots = market.slots_of(&market.groups[group.index]);
            (gathered.profiles[group.index], slots)
        };
        groups.sort_unstable_by(|a, b| {
            let by_content = || content(a).cmp(&content(b));
            key(a).cmp(&key(b)).then_with(by_content)
        });
        groups
    }
}
