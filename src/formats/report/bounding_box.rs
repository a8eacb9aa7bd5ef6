//! A part of a map, between two parallels and two meridians.

use crate::zone::Position;

/// Fewer places do not crowd a map.
const MIN_CROWD: usize = 60;
/// On each side, one place in this many lies beyond the middle.
const ONE_OUTSIDE_IN: usize = 8;
/// The middle is worth a map of its own only if that is this many times as large.
const MIN_ENLARGEMENT: f64 = 2.0;

#[derive(Clone, Copy)]
pub struct BoundingBox {
    pub south_west: Position,
    pub north_east: Position,
}

impl BoundingBox {
    /// Around all but `left_out` of the positions on each side.
    pub fn around(positions: &[Position], left_out: usize) -> Self {
        let ends = |degrees: fn(&Position) -> f64| {
            let mut all: Vec<f64> = positions.iter().map(degrees).collect();
            all.sort_by(f64::total_cmp);
            let ends = [all.get(left_out), all.iter().nth_back(left_out)];
            ends.map(|end| end.copied().unwrap_or(0.0))
        };
        let latitudes = ends(|position| position.latitude);
        let longitudes = ends(|position| position.longitude);
        let [south_west, north_east] = [0, 1].map(|end| Position {
            latitude: latitudes[end],
            longitude: longitudes[end],
        });
        Self {
            south_west,
            north_east,
        }
    }

    /// Where most of the positions crowd into a small part of the map, that part.
    pub fn crowded_middle(positions: &[Position]) -> Option<Self> {
        let whole = Self::around(positions, 0);
        let middle = Self::around(positions, positions.len() / ONE_OUTSIDE_IN);
        let is_small = whole.diagonal() > MIN_ENLARGEMENT * middle.diagonal();
        (positions.len() >= MIN_CROWD && is_small && middle.diagonal() > 0.0).then_some(middle)
    }

    fn diagonal(self) -> f64 {
        self.south_west.meters_to(self.north_east).into()
    }

    pub fn corners(self) -> [Position; 2] {
        [self.south_west, self.north_east]
    }

    pub fn contains(self, position: Position) -> bool {
        self.clip([position, position]).is_some()
    }

    /// The part of a straight line that lies within.
    pub fn clip(self, [from, to]: [Position; 2]) -> Option<[Position; 2]> {
        let axes: [fn(Position) -> f64; 2] = [|it| it.latitude, |it| it.longitude];
        // As shares of the way.
        let (mut entry, mut exit) = (0f64, 1f64);
        for degrees in axes {
            let [low, high] = self.corners().map(|it| degrees(it) - degrees(from));
            let way = degrees(to) - degrees(from);
            if way != 0.0 {
                entry = entry.max((low / way).min(high / way));
                exit = exit.min((low / way).max(high / way));
            } else if low > 0.0 || high < 0.0 {
                return None;
            }
        }
        let at = |share: f64| Position {
            latitude: from.latitude + share * (to.latitude - from.latitude),
            longitude: from.longitude + share * (to.longitude - from.longitude),
        };
        (entry <= exit).then(|| [at(entry), at(exit)])
    }
}
