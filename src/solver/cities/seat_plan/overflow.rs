//! The fewest seats to add, as an ordinary market for the search.
//!
//! Each city gets an **annex** with all the seats that it could ever need, and groups of
//! **blockers** who sit on those. A blocker who must make way is a seat that is added, and costs
//! more than any penalty. Blockers have the highest class and the worst rank, so rule 5 never
//! speaks of them.

use std::time::Instant;

use crate::seats::{Bars, CitySeats, Kind};
use crate::solver::index::{IxVec, KindIx, NodeIx};
use crate::solver::market::{Cost, Group, Market, Plan, SETTLED, Slot};
use crate::solver::model::{ANNEX, Kinds, ZoneModel};
use crate::solver::search::Problem;
use crate::zone::{Annex, SmallSet};

const BLOCKER_CLASS: u32 = SETTLED + 1;
const BLOCKER_WEIGHT: u32 = 1 << 8;
/// What a blocker's unit cost rises by, who makes way.
const UNITS_TO_MAKE_WAY: u32 = 1 << 31;
/// Times the most sittings, this is still less than the cost of leaving one student out.
const SEAT_COST: Cost = BLOCKER_WEIGHT as Cost * UNITS_TO_MAKE_WAY as Cost;
/// To stay, to make way, and nowhere.
const BLOCKER_ARCS: usize = 3;

/// Those who sit in one annex, in shifts that have the same papers.
pub struct Blockers {
    pub city: NodeIx,
    pub shifts: SmallSet,
    kind: KindIx,
    size: u32,
}

pub struct Overflow<'m> {
    /// Each city's last center is its annex.
    pub model: &'m ZoneModel<'m>,
    /// The same cities, with annexes of just the blockers' size.
    pub cities: IxVec<NodeIx, CitySeats>,
    /// The seats that each city has without its annex.
    pub own_seats: IxVec<NodeIx, u32>,
    kinds: Kinds,
    /// The blockers' groups stand between the settled students and all others.
    pub market: Market,
    blockers: Vec<Blockers>,
    first_blocker_arc: usize,
    /// What the blockers cost while all of them sit.
    base_cost: Cost,
    /// No plan's penalty is higher.
    worst_penalty: Cost,
}

impl<'m> Overflow<'m> {
    pub fn new(model: &'m ZoneModel<'m>) -> Self {
        let original = &model.market;
        let mut applicants = original.per_node(0);
        for (arc, slot) in original.slots.entries() {
            applicants[slot.node] += original.group_of(arc).size;
        }
        let mut overflow = Self {
            model,
            cities: model.cities.clone(),
            own_seats: IxVec::default(),
            kinds: model.kinds.clone(),
            market: Market::default(),
            blockers: Vec::new(),
            first_blocker_arc: 0,
            base_cost: 0,
            worst_penalty: original.worst_penalty(),
        };
        let seats = original
            .nodes()
            .map(|city| overflow.add_annex(city, applicants[city]));
        overflow.market = Market::new(seats.collect());
        overflow.add_groups();
        overflow
    }

    /// Returns all the city's seats.
    fn add_annex(&mut self, city: NodeIx, applicants: u32) -> u32 {
        let CitySeats {
            centers, is_plain, ..
        } = &mut self.cities[city];
        let Some((annex, own)) = centers.split_last_mut() else {
            return 0;
        };
        let own_seats: u64 = own.iter().map(|center| center.seats.total()).sum();
        let own_seats = own_seats.min(i32::MAX as u64) as u32;
        self.own_seats.push(own_seats);
        let seats_in_a_shift = if *is_plain {
            applicants.saturating_sub(own_seats)
        } else {
            applicants
        };
        let written = annex.seats.shifts();
        for shifts in written.split_by(self.model.profiles.paper_shifts()) {
            let mut kind = KindIx::ANY;
            if !*is_plain {
                kind = self.kinds.intern(&Kind {
                    papers: vec![shifts],
                    needs: SmallSet::EMPTY,
                    bars: Bars::AllBut(ANNEX),
                });
            }
            let size = seats_in_a_shift.saturating_mul(shifts.len() as u32);
            if size > 0 {
                self.blockers.push(Blockers {
                    city,
                    shifts,
                    kind,
                    size,
                });
            }
        }
        for shift in written.iter() {
            annex.seats.limit(shift, seats_in_a_shift);
        }
        own_seats.saturating_add(annex.seats.total() as u32)
    }

    fn add_groups(&mut self) {
        let original = &self.model.market;
        let listed = original.slots.iter().filter(|slot| !slot.is_nowhere());
        let stay = listed.map(|slot| slot.unit_cost).max().unwrap_or(0) + 1;
        let make_way = Slot::new(self.market.seats.push(u32::MAX), stay + UNITS_TO_MAKE_WAY);
        let nowhere = self.market.nowhere();
        let add_students = |market: &mut Market, group: &Group, class: u32| {
            let slots = original.slots_of(group).iter();
            let slots = slots.map(|&slot| if slot.is_nowhere() { nowhere } else { slot });
            market.add_group(Group::new(class, group.weight, group.size), slots);
        };

        let free = original
            .groups
            .partition_point(|group| group.class == SETTLED);
        let (settled, free) = original.groups.split_at(free);
        for group in settled {
            add_students(&mut self.market, group, SETTLED);
        }
        self.first_blocker_arc = self.market.arc_count();
        for &Blockers {
            city, kind, size, ..
        } in &self.blockers
        {
            let group = Group::new(BLOCKER_CLASS, BLOCKER_WEIGHT, size);
            let staying = Slot {
                kind,
                ..Slot::new(city, stay)
            };
            self.market.add_group(group, [staying, make_way, nowhere]);
            self.base_cost += group.cost(stay) * Cost::from(size);
        }
        for group in free {
            add_students(&mut self.market, group, group.class + BLOCKER_CLASS);
        }
    }

    pub fn problem(&self, limit: Cost, deadline: Instant) -> Problem<'_> {
        Problem {
            market: &self.market,
            cities: &self.cities,
            kinds: &self.kinds,
            limit,
            deadline,
        }
    }

    /// A plan of the zone's market, with the blockers who make way for its annexes.
    pub fn with_blockers(&self, students: &Plan, annexes: &IxVec<NodeIx, Annex>) -> Plan {
        let (settled, free) = students.split_at(self.first_blocker_arc);
        let mut whole = Plan::from(settled.to_vec());
        for blockers in &self.blockers {
            let seats = &annexes[blockers.city].seats;
            let added: u32 = blockers.shifts.iter().map(|shift| seats[shift]).sum();
            let displaced = added.min(blockers.size);
            whole.extend([blockers.size - displaced, displaced, 0]);
        }
        whole.extend(free.iter().copied());
        whole
    }

    /// A plan of this market without its blockers.
    pub fn students(&self, plan: &Plan) -> Plan {
        let (settled, rest) = plan.split_at(self.first_blocker_arc);
        let free = &rest[BLOCKER_ARCS * self.blockers.len()..];
        [settled, free].concat().into()
    }

    /// Each group of blockers, and how many of them make way in a plan of this market.
    pub fn displaced(&self, plan: &Plan) -> impl Iterator<Item = (&Blockers, u32)> {
        let arcs = plan.iter().skip(self.first_blocker_arc);
        let staying = arcs.step_by(BLOCKER_ARCS);
        let blockers = self.blockers.iter().zip(staying);
        blockers.map(|(blockers, staying)| (blockers, blockers.size - staying))
    }

    pub fn is_blocker(&self, kind: KindIx) -> bool {
        self.kinds.get(kind).bars == Bars::AllBut(ANNEX)
    }

    /// The fewest seats that a plan adds, if none costs less than `bound`.
    pub fn fewest_seats(&self, bound: Cost) -> u64 {
        let for_seats = (bound - self.base_cost - self.worst_penalty).max(0);
        for_seats.unsigned_abs().div_ceil(SEAT_COST as u128) as u64
    }
}
