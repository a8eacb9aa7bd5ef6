//! Stacked bars that lie on their side, each under its name, so that they read on a phone too.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::canvas::{self, Canvas, Drawn, INK, MUTED, TRACK, fitted, font, width_of, write};
use super::legend::{Legend, Swatch};
use crate::support::wording::thousands;

// In pixels.
const ROW_HEIGHT: u32 = 38;
const AXIS_HEIGHT: u32 = 24;
const LEFT_MARGIN: u32 = 1;
/// The last tick's label reaches past the axis.
const RIGHT_MARGIN: u32 = 18;
const GAP_BEFORE_NOTE: i32 = 8;

// Down from the top of a row, whose height is 1.
const TEXT_MIDDLE: f64 = 0.3;
const BAR_TOP: f64 = 0.56;
const BAR_BOTTOM: f64 = 0.88;

const MAX_TICKS: usize = 6;
/// The axis is this many times the shortest segment that is drawn: a few students with no seat
/// must not vanish beside a million.
const AXIS_PER_SHORTEST_SEGMENT: f64 = 200.0;

pub struct Segment {
    pub length: f64,
    pub color: RGBColor,
}

pub struct Bar {
    pub label: String,
    /// Its figures in words, at the right.
    pub note: String,
    pub segments: Vec<Segment>,
}

pub struct BarChart {
    pub bars: Vec<Bar>,
    pub axis_end: f64,
    pub unit: &'static str,
    pub swatches: Vec<Swatch>,
}

impl BarChart {
    pub fn svg(&self, width: u32) -> std::io::Result<String> {
        let legend = Legend::new(&self.swatches, width);
        let height = legend.height() + ROW_HEIGHT * self.rows() + AXIS_HEIGHT;
        canvas::svg(width, height, |canvas| self.draw(canvas, &legend))
    }

    /// Even with no bar, the chart needs a height.
    fn rows(&self) -> u32 {
        self.bars.len().max(1) as u32
    }

    fn draw(&self, canvas: &Canvas, legend: &Legend) -> Drawn {
        legend.draw(canvas)?;
        let rows = f64::from(self.rows());
        let mut chart = ChartBuilder::on(canvas)
            .margin_top(legend.height())
            .margin_left(LEFT_MARGIN)
            .margin_right(RIGHT_MARGIN)
            .x_label_area_size(AXIS_HEIGHT)
            .build_cartesian_2d(0.0..self.axis_end, 0.0..rows)?;
        chart
            .configure_mesh()
            .disable_mesh()
            .x_labels(MAX_TICKS)
            .x_label_formatter(&|&value| self.tick_label(value))
            .axis_style(TRACK)
            .label_style(font(MUTED))
            .draw()?;
        for (bar, row) in self.bars.iter().zip(0..) {
            // The chart's y runs upward.
            let row_top = rows - f64::from(row);
            chart.draw_series(self.rectangles(bar, row_top))?;
            let left = chart.backend_coord(&(0.0, row_top - TEXT_MIDDLE));
            let right = chart.backend_coord(&(self.axis_end, row_top - TEXT_MIDDLE));
            let label_width = right.0 - left.0 - width_of(&bar.note) - GAP_BEFORE_NOTE;
            let label = fitted(&bar.label, label_width);
            write(canvas, &label, left, HPos::Left, INK)?;
            write(canvas, &bar.note, right, HPos::Right, MUTED)?;
        }
        Ok(())
    }

    fn tick_label(&self, value: f64) -> String {
        if value == 0.0 {
            String::new()
        } else {
            thousands(value as u64) + self.unit
        }
    }

    /// The bar's track, and then its segments.
    fn rectangles(&self, bar: &Bar, row_top: f64) -> Vec<Rectangle<(f64, f64)>> {
        let rectangle = |from: f64, to: f64, color: RGBColor| {
            let corners = [(from, row_top - BAR_TOP), (to, row_top - BAR_BOTTOM)];
            Rectangle::new(corners, color.filled())
        };
        let shortest = self.axis_end / AXIS_PER_SHORTEST_SEGMENT;
        let mut rectangles = vec![rectangle(0.0, self.axis_end, TRACK)];
        let mut end = 0.0;
        for segment in &bar.segments {
            if segment.length > 0.0 {
                end += segment.length;
                let start = end - segment.length.max(shortest);
                rectangles.push(rectangle(start.max(0.0), end.max(shortest), segment.color));
            }
        }
        rectangles
    }
}
