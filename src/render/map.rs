//! Floor plans as the ground of a panel.

use super::{Color, Panel};
use crate::domain::Domain;
use crate::geometry::{Shape, signed_area};

impl Panel {
    /// A map with the walkable ground white. Draw on it, and then call [`Self::walls`].
    pub fn floor(title: &str, domain: &Domain) -> Self {
        let bounds = domain.bounds();
        let mut panel = Self::map(title, bounds.padded(0.02 * bounds.longer_side()));
        let everywhere = bounds.padded(1e3 * bounds.longer_side());
        panel.fill(everywhere.corners(), Color::SOLID);
        // Larger outlines first, since holes and the islands in them nest.
        let mut outlines: Vec<_> =
            domain.outlines().into_iter().map(|ring| (signed_area(&ring), ring)).collect();
        outlines.sort_by(|a, b| b.0.abs().total_cmp(&a.0.abs()));
        for (area, ring) in outlines {
            panel.fill(ring, if area > 0.0 { Color::WHITE } else { Color::SOLID });
        }
        panel
    }

    pub fn walls(&mut self, domain: &Domain) {
        let width = if domain.walls().nth(1000).is_some() { 0.5 } else { 1.5 };
        for outline in domain.outlines() {
            self.line(outline.iter().chain(outline.first()).copied(), Color::INK, width);
        }
    }

    /// An exit, a target or a source.
    pub fn shape(&mut self, shape: &Shape, color: Color) {
        for polygon in shape.polygons() {
            if polygon.holes().len() == 0 {
                self.fill(polygon.outline().iter().copied(), color.faded(0.35));
            }
            polygon
                .rings()
                .iter()
                .for_each(|ring| self.line(ring.iter().chain(ring.first()).copied(), color, 1.5));
        }
        shape.lines().for_each(|line| self.line(line.iter().copied(), color, 4.0));
        for &point in shape.points() {
            self.dot(point, color, 6.0);
            self.dot(point, Color::WHITE, 2.5);
        }
    }
}

/// The radius in pixels at which this many dots stay apart on a map.
pub(crate) fn dot_radius(count: usize) -> f64 {
    (70.0 / (count as f64).sqrt()).clamp(0.5, 4.5)
}
