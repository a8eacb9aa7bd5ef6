//! Fitting a whole crowd into one center, whenever there is a way.
//!
//! With several wings it is a maximum flow: from each kind's papers to shifts, from those to the
//! bays that suit the kind, and on through the center's seats in each shift.

use std::collections::BTreeMap;

use petgraph::algo::ford_fulkerson;
use petgraph::graph::{DiGraph, NodeIndex};

use super::{Bays, CenterSeats, FreeSeats, Kind};
use crate::zone::ShiftTable;

/// Some students of one kind who take the same bays.
#[derive(Clone, Copy, Debug)]
pub struct Sitters {
    /// A place in the crowd.
    pub kind: usize,
    pub bays: Bays,
    pub students: u32,
}

impl CenterSeats {
    /// Free bays for so many students of each kind. `None` only if no way at all seats them.
    pub fn seat_all(&self, crowd: &[(&Kind, u32)]) -> Option<Vec<Sitters>> {
        if crowd
            .iter()
            .any(|&(kind, count)| count > 0 && !kind.suits(self))
        {
            return None;
        }
        if self.wings.len() == 1 {
            return deal(self.seats.clone(), crowd, 0);
        }
        let mut sitters = Vec::new();
        for (place, share) in self.shares(crowd).into_iter().enumerate() {
            sitters.extend(deal(share, &crowd[place..=place], place)?);
        }
        Some(sitters)
    }

    /// The seats that a maximum flow gives each kind.
    fn shares(&self, crowd: &[(&Kind, u32)]) -> Vec<FreeSeats> {
        let seats = &self.seats;
        let shift_count = seats.shift_count();
        let bay_count = seats.wing_count() * shift_count;
        let mut graph: DiGraph<(), u32> = DiGraph::new();
        let source = graph.add_node(());
        let sink = graph.add_node(());
        let shifts = add_nodes(&mut graph, shift_count);
        let bays = add_nodes(&mut graph, bay_count);
        for (shift, &node) in shifts.iter().enumerate() {
            graph.add_edge(node, sink, seats.in_shift(shift));
        }
        for (bay, &node) in bays.iter().enumerate() {
            graph.add_edge(node, shifts[seats.shift_of(bay)], seats.in_bay(bay));
        }

        let mut edges_to_bays = Vec::new();
        for (place, &(kind, students)) in crowd.iter().enumerate() {
            // No more of a kind's papers pass into one shift than it has students.
            let entries = add_nodes(&mut graph, shift_count);
            let exits = add_nodes(&mut graph, shift_count);
            for shift in kind.shifts().iter() {
                graph.add_edge(entries[shift], exits[shift], students);
            }
            for shifts in &kind.papers {
                let paper = graph.add_node(());
                graph.add_edge(source, paper, students);
                for shift in shifts.iter() {
                    graph.add_edge(paper, entries[shift], students);
                }
            }
            for bay in (kind.bays(self) & seats.open()).iter() {
                let edge = graph.add_edge(exits[seats.shift_of(bay)], bays[bay], students);
                edges_to_bays.push((place, bay, edge));
            }
        }

        let (_, flows) = ford_fulkerson(&graph, source, sink);
        let mut shares = vec![(vec![0; shift_count], vec![0; bay_count]); crowd.len()];
        for (place, bay, edge) in edges_to_bays {
            let (by_shift, by_bay) = &mut shares[place];
            by_shift[seats.shift_of(bay)] += flows[edge.index()];
            by_bay[bay] = flows[edge.index()];
        }
        let as_seats = |(by_shift, by_bay)| FreeSeats::new(by_shift, by_bay);
        shares.into_iter().map(as_seats).collect()
    }
}

fn add_nodes(graph: &mut DiGraph<(), u32>, count: usize) -> Vec<NodeIndex> {
    (0..count).map(|_| graph.add_node(())).collect()
}

/// Each of `seats` suits the whole crowd, whose places start at `first_place`.
fn deal(mut seats: FreeSeats, crowd: &[(&Kind, u32)], first_place: usize) -> Option<Vec<Sitters>> {
    let mut table = ShiftTable::new(seats.by_shift().iter().map(|&seats| seats.into()));
    for &(kind, students) in crowd {
        let cohort = table.cohort(&kind.papers);
        // One at a time, which keeps the shifts level.
        if !(0..students).all(|_| table.admit(cohort)) {
            return None;
        }
    }
    let mut counts = BTreeMap::new();
    for (&(kind, students), place) in crowd.iter().zip(first_place..) {
        let cohort = table.cohort(&kind.papers);
        for turn in 0..students {
            let timetable = table.draw(cohort, ShiftTable::spread_lot(turn.into()));
            let bays = seats.first_bays(timetable, Bays::ALL)?;
            seats.seat(bays, 1);
            *counts.entry((place, bays)).or_default() += 1;
        }
    }
    let sitters = |((kind, bays), students)| Sitters {
        kind,
        bays,
        students,
    };
    Some(counts.into_iter().map(sitters).collect())
}
