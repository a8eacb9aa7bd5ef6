//! The centers by their positions, with a line from each school to the centers of its students.
//! No student's own position is drawn. Lengths are in pixels.

use std::collections::BTreeMap;

use plotters::prelude::*;

use super::canvas::{self, BLUE, Canvas, DARK_BLUE, Drawn, GRAY, ORANGE};
use super::legend::{Legend, Swatch};
use super::projection::Projection;
use crate::outcome::Outcome;
use crate::zone::Position;

const SWATCHES: [Swatch; 3] = [
    Swatch::new("Centers", ORANGE),
    Swatch::new("Schools", DARK_BLUE),
    Swatch::new("Students sent", BLUE),
];

pub const MAX_LINES: usize = 1500;
const MAX_THICKNESS: f64 = 4.0;
const LINE_OPACITY: f64 = 0.6;
const SCHOOL_RADIUS: f64 = 2.0;
/// A center's area grows with its students.
const MIN_RADIUS: f64 = 2.0;
const RADIUS_GROWTH: f64 = 5.0;
const CENTER_OPACITY: f64 = 0.75;

/// The students of one school in one center.
struct Line {
    ends: [Position; 2],
    students: u64,
}

pub fn svg(outcome: &Outcome, width: u32) -> std::io::Result<String> {
    let zone = &outcome.zone;
    let schools: Vec<Position> = zone.schools.iter().filter_map(|it| it.position).collect();
    let mut positions = schools.clone();
    positions.extend(zone.centers.iter().filter_map(|center| center.position));
    let swatches = if schools.is_empty() {
        &SWATCHES[..1]
    } else {
        &SWATCHES
    };
    let legend = Legend::new(swatches, width);
    let projection = Projection::new(&positions, width, legend.height());
    canvas::svg(width, projection.canvas_height, |canvas| {
        legend.draw(canvas)?;
        draw_lines(canvas, &projection, &lines(outcome))?;
        draw_centers(canvas, &projection, outcome)?;
        for &school in schools.iter().take(MAX_LINES) {
            let at = projection.point(school).pixel();
            canvas.draw(&Circle::new(at, SCHOOL_RADIUS, DARK_BLUE.filled()))?;
        }
        Ok(())
    })
}

/// The largest first.
fn lines(outcome: &Outcome) -> Vec<Line> {
    let zone = &outcome.zone;
    let mut sizes = BTreeMap::new();
    for batch in &outcome.batches().all {
        *sizes.entry((batch.school, batch.center)).or_insert(0) += batch.students;
    }
    let mut lines = Vec::new();
    for ((school, center), students) in sizes {
        if let Some(ends) = zone
            .school(school)
            .position
            .zip(zone.center(center).position)
        {
            let ends = ends.into();
            lines.push(Line { ends, students });
        }
    }
    lines.sort_by_key(|line| std::cmp::Reverse(line.students));
    lines.truncate(MAX_LINES);
    lines
}

fn draw_lines(canvas: &Canvas, projection: &Projection, lines: &[Line]) -> Drawn {
    let largest = lines.first().map_or(1, |line| line.students);
    for line in lines {
        let thickness = (MAX_THICKNESS * line.students as f64 / largest as f64).ceil();
        let stroke = BLUE.mix(LINE_OPACITY).stroke_width(thickness as u32);
        let ends = line.ends.map(|end| projection.point(end).pixel());
        canvas.draw(&PathElement::new(ends, stroke))?;
    }
    Ok(())
}

fn draw_centers(canvas: &Canvas, projection: &Projection, outcome: &Outcome) -> Drawn {
    let tallies = &outcome.tallies().centers;
    let largest = tallies.iter().map(|it| it.allotted).fold(1, u64::max);
    for (center, tally) in outcome.zone.centers.iter().zip(tallies) {
        let Some(position) = center.position.filter(|_| tally.is_offered()) else {
            continue;
        };
        let share = tally.allotted as f64 / largest as f64;
        let radius = (MIN_RADIUS + RADIUS_GROWTH * share.sqrt()).round();
        let color = if tally.allotted > 0 { ORANGE } else { GRAY };
        let at = projection.point(position).pixel();
        canvas.draw(&Circle::new(at, radius, color.mix(CENTER_OPACITY).filled()))?;
    }
    Ok(())
}
