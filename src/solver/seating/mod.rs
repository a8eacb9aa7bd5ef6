//! From a plan for groups to a center for each student, by the lottery.

pub mod claims;
pub mod even_loads;
pub mod lottery;
pub mod outside_list;
pub mod seat_numbers;

use crate::solver::index::NodeIx;
use crate::solver::market::grouping::Grouped;
use crate::solver::market::{Group, Plan};
use crate::zone::{Allotment, OnShortage, StudentIx};

/// The allotment that carries out `plan`. `queue` is the [`lottery::queue`].
pub fn seat(grouped: &Grouped, queue: &[StudentIx], plan: &Plan) -> Allotment {
    let mut cities = deal_cities(grouped, queue, plan);
    if grouped.zone.options.on_shortage == OnShortage::NearestCity {
        outside_list::place(grouped, queue, &mut cities);
    }
    fill_centers(grouped, queue, &cities)
}

/// The city of each student in the queue: the best that the plan still has for their group.
fn deal_cities(grouped: &Grouped, queue: &[StudentIx], plan: &Plan) -> Vec<NodeIx> {
    let market = &grouped.market;
    // Most groups sit in one city, and this spares their students a search of the plan.
    let only_city = market.groups.map(|group: &Group| {
        let arc = group.arcs().find(|&arc| plan[arc] == group.size)?;
        Some(market.node_of(arc))
    });
    let mut left = plan.clone();
    let city_of = |&student: &StudentIx| {
        let group = grouped.group_of[student];
        only_city[group].unwrap_or_else(|| market.take_seat(group, &mut left))
    };
    queue.iter().map(city_of).collect()
}

/// How far up its ladder a city is filled.
#[derive(Clone, Default)]
struct Filling {
    rung: usize,
    /// The students on that rung.
    seated: u32,
}

/// Seats each student of the queue in the first center of their city that has a seat left.
fn fill_centers(grouped: &Grouped, queue: &[StudentIx], cities: &[NodeIx]) -> Allotment {
    let holds = grouped.zone.students.holds();
    let mut allotment: Allotment = holds.iter().map(|hold| hold.center()).collect();
    let mut fillings = grouped.ladders.map(|_| Filling::default());
    for (&student, &city) in queue.iter().zip(cities) {
        if city == grouped.market.outside() {
            continue;
        }
        let filling = &mut fillings[city];
        let rung = grouped.ladders[city].rungs[filling.rung];
        allotment.assign(student, rung.center);
        filling.seated += 1;
        if filling.seated == rung.seats {
            filling.rung += 1;
            filling.seated = 0;
        }
    }
    allotment
}
