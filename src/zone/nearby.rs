//! The nearest or the cheapest of many places, without a look at each: a k-d tree.
//!
//! Each place has a **toll**, and each branch knows the least of its own. So a search passes over
//! branches that are dear or closed, and not only those that are far. rstar and kiddo keep no such
//! figure for a branch.

use std::ops::Range;

use super::position::Position;
use super::unit_vector::{DIAMETER, UnitVector};

/// A branch with no more places than this is not split.
const LEAF_PLACES: usize = 8;
/// The toll of a place that no search finds.
const CLOSED: i128 = i128::MAX;
/// The halves of branch `n` are `2n` and `2n + 1`.
const ROOT: usize = 1;

#[derive(Clone)]
struct Point {
    vector: UnitVector,
    place: usize,
    toll: i128,
}

#[derive(Clone, Default)]
struct Branch {
    /// Two corners of the box around its points.
    low: [f64; 3],
    high: [f64; 3],
    points: Range<usize>,
    least_toll: i128,
}

impl Branch {
    fn is_leaf(&self) -> bool {
        self.points.len() <= LEAF_PLACES
    }

    /// None of its places is nearer, since a chord is shorter than its arc.
    #[inline]
    fn least_meters(&self, from: &UnitVector) -> u32 {
        let mut square = 0.0;
        for (axis, at) in from.point().into_iter().enumerate() {
            let outside = (self.low[axis] - at).max(at - self.high[axis]).max(0.0);
            square += outside * outside;
        }
        (square.sqrt() * DIAMETER / 2.0) as u32
    }
}

/// Places are numbered from 0, in the order in which they were given.
#[derive(Clone)]
pub struct Nearby {
    points: Vec<Point>,
    branches: Vec<Branch>,
    /// For each place that has a position.
    point_of: Vec<Option<usize>>,
}

impl Nearby {
    /// Each place starts with a toll of 0. One with no position is never found.
    pub fn new(positions: impl IntoIterator<Item = Option<Position>>) -> Self {
        let mut tree = Self {
            points: Vec::new(),
            branches: Vec::new(),
            point_of: Vec::new(),
        };
        for (place, position) in positions.into_iter().enumerate() {
            tree.point_of.push(None);
            tree.points.extend(position.map(|position| Point {
                vector: UnitVector::new(position),
                place,
                toll: 0,
            }));
        }
        tree.grow(ROOT, 0..tree.points.len());
        for (at, point) in tree.points.iter().enumerate() {
            tree.point_of[point.place] = Some(at);
        }
        tree
    }

    /// Makes a branch of these points, and splits it across its widest side.
    fn grow(&mut self, at: usize, points: Range<usize>) {
        let (mut low, mut high) = ([f64::MAX; 3], [f64::MIN; 3]);
        for point in &self.points[points.clone()] {
            for (axis, at) in point.vector.point().into_iter().enumerate() {
                low[axis] = low[axis].min(at);
                high[axis] = high[axis].max(at);
            }
        }
        if self.branches.len() <= at {
            self.branches.resize(at + 1, Branch::default());
        }
        self.branches[at] = Branch {
            low,
            high,
            points: points.clone(),
            least_toll: 0,
        };
        if self.branches[at].is_leaf() {
            return;
        }
        let width = |&axis: &usize| high[axis] - low[axis];
        let widest = (0..3).max_by(|one, other| width(one).total_cmp(&width(other)));
        let along = |point: &Point| point.vector.point()[widest.unwrap_or(0)];
        let half = points.len() / 2;
        self.points[points.clone()]
            .select_nth_unstable_by(half, |one, other| along(one).total_cmp(&along(other)));
        self.grow(2 * at, points.start..points.start + half);
        self.grow(2 * at + 1, points.start + half..points.end);
    }

    /// `None` closes the place, so that no search finds it or spends time on it.
    pub fn set_toll(&mut self, place: usize, toll: Option<i128>) {
        if let Some(point) = self.point_of[place] {
            self.points[point].toll = toll.unwrap_or(CLOSED);
            self.refresh(ROOT, point);
        }
    }

    /// Works out the least toll anew, of this branch and those below it that hold the point.
    fn refresh(&mut self, at: usize, point: usize) {
        let branch = &self.branches[at];
        let least = if branch.is_leaf() {
            let points = self.points[branch.points.clone()].iter();
            points.map(|point| point.toll).fold(CLOSED, i128::min)
        } else {
            let (left, right) = (2 * at, 2 * at + 1);
            let is_left = self.branches[left].points.contains(&point);
            self.refresh(if is_left { left } else { right }, point);
            let toll = |half: usize| self.branches[half].least_toll;
            toll(left).min(toll(right))
        };
        self.branches[at].least_toll = least;
    }

    /// Of the open places that are wanted, the `count` with the fewest meters plus toll, each after
    /// its meters. The nearest comes first, and of two that tie the one with the lower number.
    pub fn nearest(
        &self,
        from: Position,
        count: usize,
        mut is_wanted: impl FnMut(usize, u32) -> bool,
    ) -> Vec<(u32, usize)> {
        let mut best: Vec<(i128, usize, u32)> = Vec::new();
        let mut ceiling = CLOSED;
        let from = UnitVector::new(from);
        self.search(&from, i128::from, ceiling, |place, meters, total| {
            if is_wanted(place, meters) {
                let found = (total, place, meters);
                best.insert(best.partition_point(|other| *other < found), found);
                best.truncate(count);
                if best.len() == count {
                    ceiling = best.last().map_or(i128::MIN, |&(total, ..)| total + 1);
                }
            }
            ceiling
        });
        let with_meters = |(_, place, meters)| (meters, place);
        best.into_iter().map(with_meters).collect()
    }

    /// Visits each open place whose fare plus toll is below the ceiling, the cheap ones early.
    ///
    /// `fare` must not fall as the meters rise. `visit` gets the place, its meters and that sum,
    /// and returns the ceiling from then on.
    #[inline]
    pub fn search(
        &self,
        from: &UnitVector,
        fare: impl Fn(u32) -> i128,
        ceiling: i128,
        visit: impl FnMut(usize, u32, i128) -> i128,
    ) {
        let mut search = Search {
            tree: self,
            from,
            fare,
            ceiling,
            visit,
        };
        search.descend(ROOT);
    }
}

struct Search<'t, Fare, Visit> {
    tree: &'t Nearby,
    from: &'t UnitVector,
    fare: Fare,
    ceiling: i128,
    visit: Visit,
}

impl<Fare: Fn(u32) -> i128, Visit: FnMut(usize, u32, i128) -> i128> Search<'_, Fare, Visit> {
    #[inline]
    fn total(&self, meters: u32, toll: i128) -> i128 {
        if toll == CLOSED {
            return CLOSED;
        }
        (self.fare)(meters) + toll
    }

    #[inline]
    fn least_total(&self, at: usize) -> i128 {
        let branch = &self.tree.branches[at];
        self.total(branch.least_meters(self.from), branch.least_toll)
    }

    fn descend(&mut self, at: usize) {
        let tree = self.tree;
        let branch = &tree.branches[at];
        if branch.is_leaf() {
            for point in &tree.points[branch.points.clone()] {
                let meters = self.from.meters_to(&point.vector);
                let total = self.total(meters, point.toll);
                if total < self.ceiling {
                    self.ceiling = (self.visit)(point.place, meters, total);
                }
            }
            return;
        }
        let mut halves = [2 * at, 2 * at + 1].map(|half| (self.least_total(half), half));
        if halves[1] < halves[0] {
            halves.reverse();
        }
        for (least_total, half) in halves {
            if least_total < self.ceiling {
                self.descend(half);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_what_a_look_at_every_place_finds() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for case in 0..300 {
            // A coarse grid makes ties. The widest one spans the date line and most of the earth.
            let step = [0.0, 0.000_01, 0.01, 8.0][case % 4];
            let position = |rng: &mut fastrand::Rng| Position {
                latitude: step * f64::from(rng.i32(-10..=10)),
                longitude: 2.2 * step * f64::from(rng.i32(-10..=10)),
            };
            let count = rng.usize(..100);
            let maybe = |_| (rng.u8(..10) > 0).then(|| position(rng));
            let positions: Vec<Option<Position>> = (0..count).map(maybe).collect();
            let mut tree = Nearby::new(positions.iter().copied());
            let mut tolls = vec![Some(0); count];
            for _ in 0..2 * count {
                let place = rng.usize(..count);
                tolls[place] = (rng.u8(..4) > 0).then(|| rng.i128(-3000..3000));
                tree.set_toll(place, tolls[place]);
            }
            let (from, wanted) = (position(rng), rng.usize(..12));
            let mut all = Vec::new();
            for place in (0..count).filter(|place| place % 5 > 0) {
                if let (Some(position), Some(toll)) = (positions[place], tolls[place]) {
                    let meters = from.meters_to(position);
                    all.push((i128::from(meters) + toll, place, meters));
                }
            }
            all.sort_unstable();
            all.truncate(wanted);
            let expected: Vec<_> = all.iter().map(|&(_, at, meters)| (meters, at)).collect();
            let found = tree.nearest(from, wanted, |place, _| place % 5 > 0);
            assert_eq!(found, expected, "case {case}");
        }
    }
}
