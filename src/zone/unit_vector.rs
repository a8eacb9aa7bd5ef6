//! Distances by the hundred million: the same whole meters as [`Position::meters_to`], but faster.

use super::position::Position;

/// The mean diameter of the earth, in meters.
pub(super) const DIAMETER: f64 = 2.0 * 6_371_008.8;
/// Up to this half chord, about 250 km, three terms give the arc sine to a micrometer.
const SHORT: f64 = 0.02;
/// This near to half a meter, two formulas might round apart.
const DOUBT: f64 = 1e-4;

/// A position with its point on the unit sphere.
#[derive(Clone, Copy, Debug)]
pub struct UnitVector {
    position: Position,
    point: [f64; 3],
}

impl UnitVector {
    pub fn new(position: Position) -> Self {
        let (up, radius) = position.latitude.to_radians().sin_cos();
        let (east, front) = position.longitude.to_radians().sin_cos();
        Self {
            position,
            point: [radius * front, radius * east, up],
        }
    }

    pub(super) fn point(&self) -> [f64; 3] {
        self.point
    }

    #[inline]
    pub fn meters_to(&self, other: &UnitVector) -> u32 {
        let apart = |axis: usize| self.point[axis] - other.point[axis];
        let square = (apart(0) * apart(0) + apart(1) * apart(1) + apart(2) * apart(2)) / 4.0;
        let half_chord = square.sqrt();
        let arc_sine = half_chord * (1.0 + square * (1.0 / 6.0 + square * (3.0 / 40.0)));
        let raised = DIAMETER * arc_sine + 0.5;
        let meters = raised as u32;
        let fraction = raised - f64::from(meters);
        if half_chord < SHORT && fraction > DOUBT && fraction < 1.0 - DOUBT {
            return meters;
        }
        self.position.meters_to(other.position)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_the_haversine_formula_near_and_far() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for spread in [0.0, 0.001, 0.1, 2.0, 9.0] {
            for _ in 0..20_000 {
                let here = Position {
                    latitude: 160.0 * rng.f64() - 80.0,
                    longitude: 340.0 * rng.f64() - 170.0,
                };
                let there = Position {
                    latitude: here.latitude + spread * rng.f64(),
                    longitude: here.longitude - spread * rng.f64(),
                };
                let fast = UnitVector::new(here).meters_to(&UnitVector::new(there));
                assert_eq!(fast, here.meters_to(there));
            }
        }
    }
}
