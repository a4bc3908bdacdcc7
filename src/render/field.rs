//! Numbers over a floor, in colour.

use super::map::dot_radius;
use super::{Color, Panel, Spread};
use crate::domain::Domain;
use crate::field::Grid;
use crate::geometry::{Point, Spot};

/// A finer grid is thinned to this many cells along the longer side of a level.
const MOST_CELLS_A_SIDE: usize = 600;
/// Cells of one shade in a row are drawn as one, which keeps an SVG small.
const SHADES: f64 = 128.0;

impl Panel {
    /// `number` gives each cell's value, and none where it is not walkable.
    pub(crate) fn field(
        [title, label]: [&str; 2],
        domain: &Domain,
        grid: &Grid,
        number: impl Fn(usize) -> Option<f64>,
    ) -> Self {
        let (mut panel, spread) = (Self::floor(title, domain), Spread::of(domain));
        let [levels, rows, columns] = grid.size();
        let color = panel.shades(label, (0..levels * rows * columns).filter_map(&number));
        let stride = rows.max(columns).div_ceil(MOST_CELLS_A_SIDE);
        let half = Point::new(0.5, 0.5) * grid.step();
        let rest = Point::new(1.0, 1.0) * (grid.step() * (stride as f64 - 0.5));
        for row in (0..levels).flat_map(|level| (level * rows..(level + 1) * rows).step_by(stride))
        {
            let cells = (row * columns..(row + 1) * columns).step_by(stride);
            let cells = Vec::from_iter(cells.map(|cell| (cell, number(cell).map(&color))));
            for run in cells.chunk_by(|a, b| a.1 == b.1) {
                if let (first, Some(color)) = run[0] {
                    let [from, to] =
                        [first, run[run.len() - 1].0].map(|it| spread.at(grid.center(it)));
                    panel.rectangle(from - half, to + rest, color);
                }
            }
        }
        panel.walls(domain);
        panel
    }

    /// The same for scattered points.
    pub(crate) fn samples(
        [title, label]: [&str; 2],
        domain: &Domain,
        spots: impl ExactSizeIterator<Item = Spot>,
        number: impl Fn(usize) -> Option<f64>,
    ) -> Self {
        let (mut panel, spread, count) =
            (Self::floor(title, domain), Spread::of(domain), spots.len());
        let color = panel.shades(label, (0..count).filter_map(&number));
        panel.walls(domain);
        for (spot, value) in spots.zip((0..count).map(&number)) {
            panel.dot(spread.at(spot), color(value.unwrap_or(f64::NAN)), 1.5 * dot_radius(count));
        }
        panel
    }

    /// Dots that show on any colour.
    pub(crate) fn markers(&mut self, domain: &Domain, spots: impl ExactSizeIterator<Item = Spot>) {
        let (spread, radius) = (Spread::of(domain), dot_radius(spots.len()));
        for at in spots.map(|spot| spread.at(spot)) {
            self.dot(at, Color::INK, radius);
            self.dot(at, Color::WHITE, 0.55 * radius);
        }
    }

    /// Shows a scale that spans the values, and returns the colour of one.
    fn shades<I: Iterator<Item = f64>>(
        &mut self,
        label: &str,
        values: I,
    ) -> impl Fn(f64) -> Color + use<I> {
        let (mut low, mut high, mut has_gaps) = (f64::INFINITY, f64::NEG_INFINITY, false);
        for value in values {
            if value.is_finite() {
                (low, high) = (low.min(value), high.max(value));
            } else {
                has_gaps = true;
            }
        }
        if has_gaps {
            self.label("no way", Color::MUTED);
        }
        let (low, high) = if low <= high { (low, high) } else { (0.0, 1.0) };
        let (color, shade) = (self.color_scale(label, low, high), (high - low) / SHADES);
        move |value| match value.is_finite() {
            true if shade > 0.0 => color(low + ((value - low) / shade).round() * shade),
            true => color(low),
            false => Color::MUTED,
        }
    }
}
