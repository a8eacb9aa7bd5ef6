//! The centers by their positions, with a line from each school to the centers of its students.
//! No student's own position is drawn. Lengths are in pixels.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::bounding_box::BoundingBox;
use super::canvas::{self, BLUE, Canvas, DARK_BLUE, Drawn, GRAY, MUTED, ORANGE};
use super::legend::{Legend, Swatch};
use super::projection::Projection;
use super::scale_bar;
use crate::outcome::Outcome;
use crate::zone::{Position, School, Zone};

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
const CROWDED_SCALE: f64 = 0.5;
const CAPTION_GAP: u32 = 28;

/// The students of one school in one center.
struct Line {
    ends: [Position; 2],
    students: u64,
}

/// One map on the canvas.
struct View {
    bounding_box: BoundingBox,
    projection: Projection,
    /// Of marks and lines. They are smaller where another view shows the crowded part.
    scale: f64,
}

/// The whole zone, and below it the middle once more if most places crowd there.
pub fn svg(outcome: &Outcome, width: u32) -> std::io::Result<String> {
    let zone = &outcome.zone;
    let schools = largest_schools(zone);
    let mut positions: Vec<Position> = zone.schools.iter().filter_map(|it| it.position).collect();
    positions.extend(zone.centers.iter().filter_map(|center| center.position));
    let swatches = if schools.is_empty() {
        &SWATCHES[..1]
    } else {
        &SWATCHES
    };
    let legend = Legend::new(swatches, width);
    let view = |bounding_box: BoundingBox, top, scale| View {
        bounding_box,
        projection: Projection::new(&bounding_box.corners(), width, top),
        scale,
    };
    let middle = BoundingBox::crowded_middle(&positions);
    let scale = if middle.is_some() { CROWDED_SCALE } else { 1.0 };
    let whole = view(BoundingBox::around(&positions, 0), legend.height(), scale);
    let caption_y = whole.projection.canvas_height + CAPTION_GAP;
    let middle = middle.map(|bounding_box| view(bounding_box, caption_y, 1.0));
    let height = middle.as_ref().unwrap_or(&whole).projection.canvas_height;
    let lines = lines(outcome);
    canvas::svg(width, height, |canvas| {
        legend.draw(canvas)?;
        for view in std::iter::once(&whole).chain(&middle) {
            view.draw_lines(canvas, &lines)?;
            view.draw_centers(canvas, outcome)?;
            view.draw_schools(canvas, &schools)?;
            scale_bar::draw(canvas, &view.projection)?;
        }
        if let Some(middle) = &middle {
            whole.outline(canvas, middle.bounding_box)?;
            middle.outline(canvas, middle.bounding_box)?;
            let at = (0, caption_y as i32);
            canvas::write(canvas, "The framed part, enlarged", at, HPos::Left, MUTED)?;
        }
        Ok(())
    })
}

/// As many as there may be lines.
fn largest_schools(zone: &Zone) -> Vec<Position> {
    let mut schools: Vec<(&School, u32)> = zone.schools.iter().zip(zone.school_sizes()).collect();
    schools.sort_by_key(|&(school, size)| (Reverse(size), &school.id));
    let positions = schools.iter().filter_map(|(school, _)| school.position);
    positions.take(MAX_LINES).collect()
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
    lines.sort_by_key(|line| Reverse(line.students));
    lines.truncate(MAX_LINES);
    lines
}

impl View {
    fn pixel(&self, position: Position) -> (i32, i32) {
        self.projection.point(position).pixel()
    }

    fn outline(&self, canvas: &Canvas, bounding_box: BoundingBox) -> Drawn {
        let corners = bounding_box.corners().map(|corner| self.pixel(corner));
        canvas.draw(&Rectangle::new(corners, GRAY.stroke_width(1)))
    }

    fn draw_lines(&self, canvas: &Canvas, lines: &[Line]) -> Drawn {
        let largest = lines.first().map_or(1, |line| line.students);
        for line in lines {
            let Some(ends) = self.bounding_box.clip(line.ends) else {
                continue;
            };
            let share = line.students as f64 / largest as f64;
            let thickness = (self.scale * MAX_THICKNESS * share).ceil();
            let stroke = BLUE.mix(LINE_OPACITY).stroke_width(thickness as u32);
            canvas.draw(&PathElement::new(ends.map(|end| self.pixel(end)), stroke))?;
        }
        Ok(())
    }

    fn draw_centers(&self, canvas: &Canvas, outcome: &Outcome) -> Drawn {
        let tallies = &outcome.tallies().centers;
        let largest = tallies.iter().map(|it| it.allotted).fold(1, u64::max);
        for (center, tally) in outcome.zone.centers.iter().zip(tallies) {
            let Some(position) = center.position.filter(|_| tally.is_offered()) else {
                continue;
            };
            let share = tally.allotted as f64 / largest as f64;
            let radius = MIN_RADIUS + RADIUS_GROWTH * share.sqrt();
            let color = if tally.allotted > 0 { ORANGE } else { GRAY };
            self.draw_dot(canvas, position, radius, color.mix(CENTER_OPACITY).filled())?;
        }
        Ok(())
    }

    fn draw_schools(&self, canvas: &Canvas, schools: &[Position]) -> Drawn {
        for &school in schools {
            self.draw_dot(canvas, school, SCHOOL_RADIUS, DARK_BLUE.filled())?;
        }
        Ok(())
    }

    fn draw_dot(&self, canvas: &Canvas, at: Position, radius: f64, style: ShapeStyle) -> Drawn {
        if !self.bounding_box.contains(at) {
            return Ok(());
        }
        let radius = (self.scale * radius).round();
        canvas.draw(&Circle::new(self.pixel(at), radius, style))
    }
}
