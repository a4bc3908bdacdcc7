//! The ring rule, for a drawing of the floor's own outline and of what stands on it.
//!
//! A ring is a closed stroke, or the outside of open strokes that enclose something together. The
//! outermost rings are walkable, rings within those are solid, and so on in turn. Open strokes are
//! also thin walls.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::sheet::Sheet;
use super::weld::{tolerance_for, weld};
use super::{Extent, SLIVER, Stroke, is_closed};
use crate::domain::DomainError;
use crate::geometry::{Bounds, Point, Polygon, Segment, Shape, ring_edges, signed_area};

/// A ring on the outline with no longer a border than this is a column.
const COLUMN_BORDER: f64 = 8.0;
/// So many points along a ring tell how much of it is inside another.
const SAMPLES: usize = 32;

/// Holes may overlap each other and their outline.
pub(crate) fn nested_rings(mut strokes: Vec<Stroke>) -> Result<Shape, DomainError> {
    if let Some(&at) = strokes.iter().flatten().find(|point| !point.is_supported()) {
        return Err(DomainError::OutOfRange { at });
    }
    let tolerance = tolerance_for(&strokes);
    weld(&mut strokes, tolerance);
    strokes.retain(|stroke| stroke.len() > 1);
    let (closed, open): (Vec<_>, Vec<_>) = strokes.into_iter().partition(|it| is_closed(it));
    let mut rings: Vec<Polygon> = closed.into_iter().map(Polygon::new).collect();
    if !open.is_empty() {
        rings.extend(outsides(&Sheet::new(open.iter().cloned())?));
    }
    Ok(open.into_iter().fold(nested(rings), Shape::with_line))
}

/// The outer boundary of each set of touching strokes that encloses anything.
fn outsides(sheet: &Sheet) -> impl Iterator<Item = Polygon> {
    let rings = sheet.paper().outlines().into_iter().map(without_spurs);
    let rings = rings.filter(|ring| ring.len() > 2 && signed_area(ring) < 0.0);
    rings.map(|ring| Polygon::new(ring.into_iter().map(Point::flushed)))
}

/// A closed walk, less the dead ends that it goes into and comes back from.
fn without_spurs(walk: Vec<Point>) -> Vec<Point> {
    let mut kept: Vec<Point> = Vec::new();
    for &point in walk.iter().chain(walk.first()) {
        match kept[..] {
            [.., before, _] if before == point => _ = kept.pop(),
            _ => kept.push(point),
        }
    }
    let mut ring = &kept[..];
    while let [_, second, .., last_but_one, _] = ring
        && second == last_but_one
    {
        ring = &ring[1..ring.len() - 1];
    }
    ring.to_vec()
}

struct Ring {
    polygon: Polygon,
    extent: Extent,
    envelope: AABB<[f64; 2]>,
}

/// What a ring is, and of which polygon.
#[derive(Clone, Copy)]
enum Part {
    Outline(usize),
    Hole(usize),
}

fn nested(polygons: Vec<Polygon>) -> Shape {
    let rings = polygons.into_iter().filter(|it| it.outline().len() > 2).filter_map(|polygon| {
        let bounds = Bounds::around(polygon.outline().iter().copied())?;
        let envelope = AABB::from_corners(bounds.min().into(), bounds.max().into());
        Some(Ring { extent: Extent::of(&polygon), envelope, polygon })
    });
    let mut rings: Vec<Ring> = rings.collect();
    rings.sort_by(|a, b| b.extent.area.total_cmp(&a.extent.area));
    let boxes = rings.iter().enumerate();
    let boxes = boxes.map(|(index, ring)| GeomWithData::new(Rectangle::from(ring.envelope), index));
    let boxes = RTree::bulk_load(boxes.collect());

    let mut parts: Vec<Part> = Vec::new();
    let mut polygons: Vec<Vec<Vec<Point>>> = Vec::new();
    for ring in &rings {
        let near = boxes.locate_in_envelope_intersecting(ring.envelope).map(|found| found.data);
        // A ring that is drawn twice is not within itself.
        let is_larger = |&other: &usize| rings[other].extent.area > ring.extent.area * (1.0 + 1e-9);
        let mut larger: Vec<usize> = near.filter(is_larger).collect();
        larger.sort_unstable();
        let larger = larger.into_iter().map(|other| (&rings[other], parts[other]));
        match ring.host_among(larger) {
            Some(host) => {
                parts.push(Part::Hole(host));
                polygons[host].push(ring.polygon.outline().to_vec());
            }
            None => {
                parts.push(Part::Outline(polygons.len()));
                polygons.push(vec![ring.polygon.outline().to_vec()]);
            }
        }
    }
    polygons.into_iter().fold(Shape::new(), Shape::with_rings)
}

impl Ring {
    /// The polygon that it is a hole of; none if it is walkable. `larger` has the largest first.
    fn host_among<'a>(&self, larger: impl Iterator<Item = (&'a Self, Part)>) -> Option<usize> {
        let samples = self.points_just_inside();
        let (mut parent, mut overlapped) = (None, Vec::new());
        for (other, part) in larger {
            let inside = samples.iter().filter(|&&point| other.polygon.contains(point)).count();
            if inside == samples.len() {
                (parent, overlapped) = (Some((other, part)), Vec::new());
            } else if let (1.., Part::Outline(polygon)) = (inside, part) {
                overlapped.push((other, polygon, inside as f64 / samples.len() as f64));
            }
        }
        match (parent, &overlapped[..]) {
            (Some((_, Part::Outline(host))), _) => Some(host),
            // A column within a wall is no room.
            (Some((_, Part::Hole(host))), []) => (self.extent.area < 1.0).then_some(host),
            // One that overlaps two rooms joins them.
            (_, &[(room, host, share)]) => self.stands_in(room, share).then_some(host),
            _ => None,
        }
    }

    /// Whether a ring that is partly in a room is a column or a wall, and not one more room.
    fn stands_in(&self, room: &Self, share_inside: f64) -> bool {
        let is_solid = share_inside >= 0.45
            || self.extent.border <= COLUMN_BORDER
            || self.extent.width() < SLIVER;
        is_solid && self.extent.area <= room.extent.area / 4.0
    }

    /// Evenly along it, and beside its sides, since those often lie on other rings.
    fn points_just_inside(&self) -> Vec<Point> {
        let outline = self.polygon.outline();
        let inwards = (1e-4 * self.extent.width()).copysign(signed_area(outline));
        let step = self.extent.border / SAMPLES as f64;
        // Not half a step, which would hit the corners of regular shapes.
        let (mut points, mut ahead) = (Vec::with_capacity(SAMPLES), 0.37 * step);
        for side in ring_edges(outline) {
            let beside = Segment::relative_to(side, side.vector().left().unit_or_zero() * -inwards);
            while ahead < side.length() && points.len() < SAMPLES {
                points.push(beside.at(ahead / side.length()).flushed());
                ahead += step;
            }
            ahead -= side.length();
        }
        points
    }
}
