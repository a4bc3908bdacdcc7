//! Floor plans as the ground of a panel.

use super::{Color, Panel, Spread};
use crate::domain::Domain;
use crate::geometry::Shape;

impl Panel {
    /// A map with the walkable ground white. Draw on it, and then call [`Self::walls`].
    pub fn floor(title: &str, domain: &Domain) -> Self {
        Spread::of(domain).ground(title)
    }

    pub fn walls(&mut self, domain: &Domain) {
        Spread::of(domain).draw_walls(self);
    }

    /// An exit, a target or a source.
    pub fn shape(&mut self, shape: &Shape, color: Color) {
        for polygon in shape.polygons().iter().filter(|polygon| polygon.holes().len() == 0) {
            self.fill(polygon.outline().iter().copied(), color.faded(0.35));
        }
        self.outline(shape, color);
    }

    pub(super) fn outline(&mut self, shape: &Shape, color: Color) {
        for ring in shape.polygons().iter().flat_map(|polygon| polygon.rings()) {
            self.line(ring.iter().chain(ring.first()).copied(), color, 1.5);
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
