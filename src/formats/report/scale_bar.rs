//! A bar that shows a round distance on a map. Lengths are in pixels.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::canvas::{Canvas, Drawn, MUTED, write};
use super::numbers::decimal;
use super::projection::Projection;

/// It lies in the margin below the map.
const ABOVE_BOTTOM: i32 = 9;
const MAX_LENGTH: f64 = 140.0;
const THICKNESS: i32 = 3;
const LABEL_GAP: i32 = 6;

pub fn draw(canvas: &Canvas, projection: &Projection) -> Drawn {
    let meters = round_down(MAX_LENGTH / projection.pixels_per_meter());
    let length = (meters * projection.pixels_per_meter()).round() as i32;
    let top = projection.canvas_height as i32 - ABOVE_BOTTOM;
    let corners = [(0, top), (length, top + THICKNESS)];
    canvas.draw(&Rectangle::new(corners, MUTED.filled()))?;
    let label = format!("{} km", decimal(meters / 1000.0));
    write(canvas, &label, (length + LABEL_GAP, top), HPos::Left, MUTED)
}

/// To 1, 2 or 5 times a power of ten.
fn round_down(meters: f64) -> f64 {
    let power = 10f64.powf(meters.log10().floor());
    let factor = [5.0, 2.0].into_iter().find(|it| it * power <= meters);
    factor.unwrap_or(1.0) * power
}
