//! From degrees to pixels, for the map.

use crate::zone::Position;

/// Around the cities, in pixels.
const MARGIN: f64 = 22.0;
const MAX_HEIGHT: f64 = 720.0;
const MAX_HEIGHT_PER_WIDTH: f64 = 1.25;
/// In degrees, so that a single city has a scale too.
const MIN_EXTENT: f64 = 0.01;
/// At a pole, the true narrowing would leave the map no width.
const MIN_NARROWING: f64 = 0.1;
/// Along a meridian.
const METERS_PER_DEGREE: f64 = 111_195.0;

/// On the canvas, before rounding. `y` runs downward.
#[derive(Clone, Copy)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub fn pixel(self) -> (i32, i32) {
        (self.x.round() as i32, self.y.round() as i32)
    }
}

/// Equirectangular, and true at the middle latitude.
pub struct Projection {
    north: f64,
    west: f64,
    /// A degree of longitude, in degrees of latitude.
    narrowing: f64,
    pixels_per_degree: f64,
    north_west: Point,
    pub canvas_height: u32,
}

impl Projection {
    /// Fits the positions into a canvas of this width, below its legend.
    pub fn new(positions: &[Position], width: u32, legend_height: u32) -> Self {
        let latitudes = || positions.iter().map(|at| at.latitude);
        let longitudes = || positions.iter().map(|at| at.longitude);
        let south = latitudes().reduce(f64::min).unwrap_or(0.0);
        let north = latitudes().reduce(f64::max).unwrap_or(0.0);
        let west = longitudes().reduce(f64::min).unwrap_or(0.0);
        let east = longitudes().reduce(f64::max).unwrap_or(0.0);
        let narrowing = south.midpoint(north).to_radians().cos().max(MIN_NARROWING);
        let degrees_wide = ((east - west) * narrowing).max(MIN_EXTENT);
        let degrees_tall = (north - south).max(MIN_EXTENT);

        let width = f64::from(width);
        let max_width = width - 2.0 * MARGIN;
        let max_height = (MAX_HEIGHT_PER_WIDTH * max_width).min(MAX_HEIGHT);
        let pixels_per_degree = (max_width / degrees_wide).min(max_height / degrees_tall);
        let north_west = Point {
            x: (width - degrees_wide * pixels_per_degree) / 2.0,
            y: f64::from(legend_height) + MARGIN,
        };
        Self {
            north,
            west,
            narrowing,
            pixels_per_degree,
            north_west,
            canvas_height: (north_west.y + degrees_tall * pixels_per_degree + MARGIN) as u32,
        }
    }

    pub fn pixels_per_meter(&self) -> f64 {
        self.pixels_per_degree / METERS_PER_DEGREE
    }

    pub fn point(&self, position: Position) -> Point {
        let degrees_east = (position.longitude - self.west) * self.narrowing;
        let degrees_south = self.north - position.latitude;
        Point {
            x: self.north_west.x + degrees_east * self.pixels_per_degree,
            y: self.north_west.y + degrees_south * self.pixels_per_degree,
        }
    }
}
