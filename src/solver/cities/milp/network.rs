//! The aggregates' students as a flow with no costs, to see how far a city's load can go either
//! way.

use std::collections::VecDeque;

use super::aggregates::Aggregates;
use crate::solver::index::{ArcIx, Ix, IxRange, IxVec, NodeIx};

/// The loads that a city can have.
#[derive(Clone, Copy)]
pub struct LoadRange {
    pub least: u32,
    pub most: u32,
    /// Whether the aggregates could leave the range if no row held them to it.
    pub binds: bool,
}

impl LoadRange {
    pub const UNLIMITED: Self = Self {
        least: 0,
        most: u32::MAX,
        binds: false,
    };

    pub fn exactly(load: u32) -> Self {
        Self {
            least: load,
            most: load,
            binds: true,
        }
    }
}

/// Which way students move, as one city sees it.
#[derive(Clone, Copy)]
pub enum Direction {
    Out,
    In,
}

impl Direction {
    fn opposite(self) -> Self {
        match self {
            Self::Out => Self::In,
            Self::In => Self::Out,
        }
    }

    /// The hop in this direction between an arc of the city and another arc of the same aggregate.
    fn hop(self, own: ArcIx, other: ArcIx) -> Hop {
        match self {
            Self::Out => Hop {
                from: own,
                to: other,
            },
            Self::In => Hop {
                from: other,
                to: own,
            },
        }
    }
}

#[derive(Clone, Copy)]
struct Hop {
    from: ArcIx,
    to: ArcIx,
}

/// One city where an aggregate may sit.
struct AggregateArc {
    city: NodeIx,
    students: u32,
    /// All the arcs of its aggregate.
    siblings: IxRange<ArcIx>,
}

pub struct LoadNetwork {
    limits: IxVec<NodeIx, LoadRange>,
    loads: IxVec<NodeIx, u32>,
    arcs: IxVec<ArcIx, AggregateArc>,
    arcs_at: IxVec<NodeIx, Vec<ArcIx>>,
}

impl LoadNetwork {
    pub fn new(aggregates: &Aggregates, limits: IxVec<NodeIx, LoadRange>) -> Self {
        let mut network = Self {
            loads: aggregates.fixed_loads.clone(),
            arcs: IxVec::default(),
            arcs_at: limits.map(|_| Vec::new()),
            limits,
        };
        for aggregate in &aggregates.aggregates {
            let end = ArcIx::new(network.arcs.len() + aggregate.allowed_cities().count());
            let siblings = IxRange::new(network.arcs.end(), end);
            for (city, students) in aggregate.allowed_cities() {
                let arc = network.arcs.push(AggregateArc {
                    city,
                    students,
                    siblings: siblings.clone(),
                });
                network.arcs_at[city].push(arc);
                network.loads[city] += students;
            }
        }
        network
    }

    /// Moves as many students as possible out of the city, or into it, and returns its load.
    pub fn extreme_load(&mut self, city: NodeIx, direction: Direction) -> u32 {
        while self.spare(city, direction) > 0 {
            if !self.augment(city, direction) {
                break;
            }
        }
        self.loads[city]
    }

    /// How many students the city can still give up, or still take.
    fn spare(&self, city: NodeIx, direction: Direction) -> u32 {
        match direction {
            Direction::Out => self.loads[city] - self.limits[city].least,
            Direction::In => self.limits[city].most - self.loads[city],
        }
    }

    /// Searches breadth first for cities that can trade with `start`, and uses every path that it
    /// finds through the first city that has any. Returns whether anyone moved.
    fn augment(&mut self, start: NodeIx, direction: Direction) -> bool {
        let mut paths: foldhash::HashMap<NodeIx, Vec<Hop>> = foldhash::HashMap::default();
        paths.insert(start, Vec::new());
        let mut queue = VecDeque::from([start]);
        let mut has_moved = false;
        while !has_moved && let Some(city) = queue.pop_front() {
            for at in 0..self.arcs_at[city].len() {
                let own = self.arcs_at[city][at];
                for other in self.arcs[own].siblings.clone() {
                    let next = self.arcs[other].city;
                    let hop = direction.hop(own, other);
                    if self.arcs[hop.from].students == 0 || paths.contains_key(&next) {
                        continue;
                    }
                    let path = [paths[&city].as_slice(), &[hop]].concat();
                    let spare = self.spare(next, direction.opposite());
                    if spare > 0 {
                        let wanted = spare.min(self.spare(start, direction));
                        has_moved |= self.send(&path, wanted) > 0;
                    } else {
                        paths.insert(next, path);
                        queue.push_back(next);
                    }
                }
            }
        }
        has_moved
    }

    /// Sends up to `wanted` students along every hop of a path, and returns how many.
    fn send(&mut self, path: &[Hop], wanted: u32) -> u32 {
        let available = path.iter().map(|hop| self.arcs[hop.from].students);
        let students = available.fold(wanted, u32::min);
        for hop in path {
            let to = &mut self.arcs[hop.to];
            to.students += students;
            self.loads[to.city] += students;
            let from = &mut self.arcs[hop.from];
            from.students -= students;
            self.loads[from.city] -= students;
        }
        students
    }
}
