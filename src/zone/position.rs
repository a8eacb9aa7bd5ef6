//! Places on the earth, and the distances between them.

/// The mean radius, in meters.
const EARTH_RADIUS: f64 = 6_371_008.8;

/// In degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    pub latitude: f64,
    pub longitude: f64,
}

impl Position {
    /// Each number by itself, so that one slip moves it little. `positions` is not empty.
    pub fn median(positions: &[Self]) -> Self {
        let median = |degrees: fn(&Self) -> f64| {
            let mut all: Vec<f64> = positions.iter().map(degrees).collect();
            all.sort_by(f64::total_cmp);
            all[(all.len() - 1) / 2].midpoint(all[all.len() / 2])
        };
        Self {
            latitude: median(|position| position.latitude),
            longitude: median(|position| position.longitude),
        }
    }

    /// The great-circle distance, to the meter, by the haversine formula.
    pub fn meters_to(self, other: Position) -> u32 {
        let north_south = haversine(other.latitude - self.latitude);
        let east_west = haversine(other.longitude - self.longitude);
        // Meridians draw together toward the poles.
        let narrowing = self.latitude.to_radians().cos() * other.latitude.to_radians().cos();
        let half_chord = (north_south + narrowing * east_west).sqrt().min(1.0);
        (2.0 * EARTH_RADIUS * half_chord.asin()).round() as u32
    }
}

fn haversine(degrees: f64) -> f64 {
    (degrees.to_radians() / 2.0).sin().powi(2)
}

/// A limit in kilometers, to the meter.
pub fn whole_meters(kilometers: f64) -> u32 {
    (1000.0 * kilometers).round() as u32
}
