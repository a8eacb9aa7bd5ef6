//! `nearest_city`: free seats outside their lists for the students who are left over.

use std::cmp::Reverse;

use crate::solver::index::{GroupIx, IxVec, NodeIx};
use crate::solver::lp::flow::Flow;
use crate::solver::market::{Group, Market, Slot};
use crate::solver::model::ZoneModel;
use crate::zone::{CityIx, Student, StudentIx, Zone};

/// A student whom no city of their list seats, and where their city is to be written.
struct LeftOver<'a> {
    student: Student<'a>,
    city: &'a mut NodeIx,
}

/// Gives cities to those in `queue` whose entry in `cities` is the outside.
pub fn place(model: &ZoneModel, queue: &[StudentIx], cities: &mut [NodeIx]) {
    let mut loads = model.market.per_node(0);
    let mut with_list = Vec::new();
    let mut with_home = Vec::new();
    let mut anywhere = Vec::new();
    for (&student, city) in queue.iter().zip(cities) {
        if *city != model.market.outside() {
            loads[*city] += 1;
            continue;
        }
        let student = model.zone.students.get(student);
        match SeatingOrder::of(model.zone, &student) {
            SeatingOrder::WithList => with_list.push(LeftOver { student, city }),
            SeatingOrder::WithHome => with_home.push(LeftOver { student, city }),
            SeatingOrder::Anywhere => anywhere.push(city),
        }
    }

    place_by_distance(model, with_list, &mut loads);
    place_by_distance(model, with_home, &mut loads);
    for (city, free) in anywhere.into_iter().zip(free_seats(model, &loads)) {
        *city = free;
    }
}

/// Seats as much weight as possible, at the least weighted distance, and adds it to `loads`.
fn place_by_distance(model: &ZoneModel, left_over: Vec<LeftOver>, loads: &mut IxVec<NodeIx, u32>) {
    let zone = model.zone;
    let free = |city: NodeIx| model.market.seats[city] - loads[city];
    let mut market = Market::new(model.market.nodes().map(free).collect());
    let mut has_free_seat = IxVec::repeat(false, zone.cities.len());
    for (node, city) in model.cities.entries() {
        has_free_seat[city.index] = market.seats[node] > 0;
    }

    let mut known: foldhash::HashMap<Situation, GroupIx> = foldhash::HashMap::default();
    let mut groups = Vec::new();
    for LeftOver { student, .. } in &left_over {
        let situation = Situation::of(zone, student, &has_free_seat);
        let group = *known.entry(situation).or_insert_with(|| {
            let mut slots = slots_by_distance(model, &has_free_seat, student);
            slots.push(market.nowhere());
            market.add_group(
                Group::new(student.class, zone.weight(student.class), 0),
                slots,
            )
        });
        market.groups[group].size += 1;
        groups.push(group);
    }

    let mut plan = Flow::solved(&market).into_plan();
    for (LeftOver { city, .. }, group) in left_over.into_iter().zip(groups) {
        *city = market.node_of(market.take_seat(group, &mut plan));
        loads[*city] += 1;
    }
}

/// Those who are left over get their seats in this order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SeatingOrder {
    WithList,
    /// They listed nothing, but distances count from their home.
    WithHome,
    /// No distance is known, so any seat will do.
    Anywhere,
}

impl SeatingOrder {
    pub const ALL: [Self; 3] = [Self::WithList, Self::WithHome, Self::Anywhere];

    pub fn of(zone: &Zone, student: &Student) -> Self {
        if !student.choices.is_empty() {
            Self::WithList
        } else if zone.starting_point(student).is_some() {
            Self::WithHome
        } else {
            Self::Anywhere
        }
    }
}

/// All that matters of a student who is left over.
#[derive(PartialEq, Eq, Hash)]
pub struct Situation {
    class: u32,
    /// The bits of their position, where distances count from that.
    start: Option<[u64; 2]>,
    /// The cities that they ranked best, which give their region, and from which distances count
    /// otherwise.
    homes: Vec<CityIx>,
    /// Their other cities that have free seats, which are not outside their list.
    ruled_out: Vec<CityIx>,
}

impl Situation {
    pub fn of(zone: &Zone, student: &Student, has_free_seat: &IxVec<CityIx, bool>) -> Self {
        let best_rank = student.choices.iter().map(|choice| choice.rank).min();
        let mut homes = Vec::new();
        let mut ruled_out = Vec::new();
        for choice in student.choices {
            if Some(choice.rank) == best_rank {
                homes.push(choice.city);
            } else if has_free_seat[choice.city] {
                ruled_out.push(choice.city);
            }
        }
        homes.sort_unstable();
        ruled_out.sort_unstable();
        let start = zone.starting_point(student);
        Self {
            class: student.class,
            start: start.map(|it| [it.latitude, it.longitude].map(f64::to_bits)),
            homes,
            ruled_out,
        }
    }
}

/// The cities outside the student's list that have a free seat and lie within reach, nearest first.
/// Their unit costs are meters.
pub fn slots_by_distance(
    model: &ZoneModel,
    has_free_seat: &IxVec<CityIx, bool>,
    student: &Student,
) -> Vec<Slot> {
    let zone = model.zone;
    let mut slots = Vec::new();
    for (node, city) in model.cities.entries() {
        if !has_free_seat[city.index]
            || student.rank_of(city.index).is_some()
            || zone.is_in_other_region(student, city.index)
        {
            continue;
        }
        if SeatingOrder::of(zone, student) == SeatingOrder::Anywhere {
            slots.push(Slot::new(node, 0));
        } else if let Some(meters) = zone.meters_outside_list(student, city.index)
            && zone.options.reaches(meters)
        {
            slots.push(Slot::new(node, meters));
        }
    }
    slots.sort_by_key(|slot| slot.unit_cost);
    slots
}

struct Vacancy {
    city: NodeIx,
    seats: u32,
}

/// The city of each free seat: first those in centers that are open anyway.
fn free_seats(model: &ZoneModel, loads: &IxVec<NodeIx, u32>) -> impl Iterator<Item = NodeIx> {
    let mut in_open_centers = Vec::new();
    let mut in_closed_centers = Vec::new();
    for (city, ladder) in model.ladders.entries() {
        let open_seats = ladder.reach[ladder.opened(loads[city])];
        in_open_centers.push(Vacancy {
            city,
            seats: open_seats - loads[city],
        });
        in_closed_centers.push(Vacancy {
            city,
            seats: ladder.seats() - open_seats,
        });
    }
    in_closed_centers.sort_by_key(|vacancy| Reverse(vacancy.seats));
    in_open_centers
        .into_iter()
        .chain(in_closed_centers)
        .flat_map(|vacancy| std::iter::repeat_n(vacancy.city, vacancy.seats as usize))
}
