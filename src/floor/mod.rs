//! The floor that a drawing or an indoor map means. All is in metres.
//!
//! This is interpretation, so it has tolerances. What comes out is a shape, which is then taken
//! exactly. Start reading at `choice`.

mod by_rings;
mod by_walls;
mod choice;
mod doors;
mod doorways;
mod enclosure;
mod indoor;
mod outside;
mod overlay;
mod rings;
mod sheet;
mod site;
mod sketch;
mod swings;
mod tidy;
mod weld;

use rstar::RTree;
use rstar::primitives::Line;

use crate::geometry::{Point, Polygon, Segment, ring_edges, signed_area};

pub(crate) use indoor::{Door, IndoorMap};
pub(crate) use overlay::{cropped, even_odd, repaired};
pub(crate) use rings::nested_rings;
pub use sketch::FloorRule;
pub(crate) use sketch::{Floor, Sketch};
pub(crate) use swings::quarter_radii;
pub(crate) use tidy::tidied;
pub(crate) use weld::{are_alike, welded};

/// A chain of points. A closed one ends where it begins.
pub(crate) type Stroke = Vec<Point>;

/// Whatever is narrower than this on average is no place to walk.
pub(crate) const SLIVER: f64 = 0.45;

pub(crate) fn segments_of(stroke: &[Point]) -> impl Iterator<Item = Segment> {
    stroke.windows(2).map(|ends| Segment::new(ends[0], ends[1])).filter(|it| it.from != it.to)
}

pub(crate) fn closed(ring: &[Point]) -> Stroke {
    ring.iter().chain(ring.first()).copied().collect()
}

pub(crate) fn is_closed(stroke: &[Point]) -> bool {
    stroke.len() > 3 && stroke.first() == stroke.last()
}

/// An area, and the length of its border.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    pub(crate) area: f64,
    pub(crate) border: f64,
}

impl Extent {
    pub(crate) fn of(polygon: &Polygon) -> Self {
        let holes: f64 = polygon.holes().map(|hole| signed_area(hole).abs()).sum();
        let sides = polygon.rings().iter().flat_map(|ring| ring_edges(ring));
        Self {
            area: signed_area(polygon.outline()).abs() - holes,
            border: sides.map(Segment::length).sum(),
        }
    }

    /// The width of a long strip, and half that of a square.
    pub(crate) fn width(self) -> f64 {
        2.0 * self.area / self.border
    }
}

/// Segments, to be found by their distance from a point.
struct Nearby(RTree<Line<[f64; 2]>>);

impl Nearby {
    fn new(segments: impl IntoIterator<Item = Segment>) -> Self {
        let lines = segments.into_iter().filter(|it| it.from != it.to);
        Self(RTree::bulk_load(lines.map(|it| Line::new(it.from.into(), it.to.into())).collect()))
    }

    fn within(&self, point: Point, distance: f64) -> impl Iterator<Item = Segment> {
        let found = self.0.locate_within_distance(point.into(), distance * distance);
        found.map(|line| Segment::new(line.from.into(), line.to.into()))
    }

    fn any_within(&self, point: Point, distance: f64) -> bool {
        self.within(point, distance).next().is_some()
    }

    /// Whether all of a segment, but for its very ends, is near.
    fn covers(&self, segment: Segment, distance: f64) -> bool {
        [0.5, 0.1, 0.3, 0.7, 0.9].into_iter().all(|at| self.any_within(segment.at(at), distance))
    }
}

/// The sine of the angle between two segments.
fn skew(a: Segment, b: Segment) -> f64 {
    a.vector().unit_or_zero().cross(b.vector().unit_or_zero()).abs()
}
