//! What is walkable in a drawing, which has only lines.
//!
//! A ring is a closed stroke, or the outside of open strokes that enclose something together. The
//! outermost rings are walkable, rings within those are solid, and so on in turn. Open strokes are
//! also thin walls.

use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use crate::domain::{Domain, DomainError};
use crate::geometry::{Bounds, Point, Polygon, Shape, ring_edges, signed_area};

/// Ends this near, as a share of the drawing's size, were meant to meet.
const SNAP: f64 = 1e-7;

pub(super) fn enclosed_by(mut strokes: Vec<Vec<Point>>) -> Result<Shape, DomainError> {
    strokes.retain(|stroke| stroke.len() > 1);
    if let Some(&at) = strokes.iter().flatten().find(|point| !point.is_supported()) {
        return Err(DomainError::OutOfRange { at });
    }
    let bounds =
        Bounds::around(strokes.iter().flatten().copied()).ok_or(DomainError::NothingWalkable)?;
    snap_ends(&mut strokes, SNAP * bounds.longer_side());
    let (closed, open): (Vec<_>, Vec<_>) =
        strokes.into_iter().partition(|stroke| stroke.len() > 3 && stroke.first() == stroke.last());
    let mut rings: Vec<Polygon> = closed.into_iter().map(Polygon::new).collect();
    rings.extend(outsides(&open, bounds)?);
    Ok(open.into_iter().fold(nested(rings), Shape::with_line))
}

/// Moves each end onto the first that is near it.
fn snap_ends(strokes: &mut [Vec<Point>], distance: f64) {
    let mut known = RTree::<[f64; 2]>::new();
    for stroke in strokes {
        for end in [0, stroke.len() - 1] {
            let near = known
                .locate_within_distance(stroke[end].into(), distance * distance)
                .next()
                .copied();
            match near {
                Some(earlier) => stroke[end] = earlier.into(),
                None => known.insert(stroke[end].into()),
            }
        }
    }
}

/// The outer boundary of each set of touching strokes that encloses anything.
fn outsides(open: &[Vec<Point>], bounds: Bounds) -> Result<Vec<Polygon>, DomainError> {
    let sheet =
        Polygon::new(bounds.padded(bounds.longer_side() + 1.0).corners().map(Point::flushed));
    let drawing = Domain::new(&open.iter().cloned().fold(sheet.into(), Shape::with_line))?;
    let rings = drawing.outlines().into_iter().map(without_spurs);
    Ok(rings.filter(|ring| ring.len() > 2 && signed_area(ring) < 0.0).map(Polygon::new).collect())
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

fn nested(mut rings: Vec<Polygon>) -> Shape {
    let area = |ring: &Polygon| signed_area(ring.outline()).abs();
    rings.retain(|ring| ring.outline().len() > 2);
    // The bits of numbers that are not negative sort as the numbers do.
    rings.sort_by_cached_key(|ring| std::cmp::Reverse(area(ring).to_bits()));
    let areas: Vec<f64> = rings.iter().map(area).collect();
    let boxes = rings.iter().enumerate().filter_map(|(index, ring)| {
        let bounds = Bounds::around(ring.outline().iter().copied())?;
        Some(GeomWithData::new(
            Rectangle::<[f64; 2]>::from_corners(bounds.min().into(), bounds.max().into()),
            index,
        ))
    });
    let boxes = RTree::bulk_load(boxes.collect());
    // For each ring so far, the polygon whose outline it is; none for a hole.
    let mut outline_of: Vec<Option<usize>> = Vec::new();
    let mut polygons: Vec<Vec<Vec<Point>>> = Vec::new();
    for (index, ring) in rings.iter().enumerate() {
        let probe = just_inside(ring.outline());
        let around = boxes.locate_all_at_point(probe.into()).map(|found| found.data);
        // A ring that is drawn twice is not within itself.
        let larger = around.filter(|&other| areas[other] > areas[index] * (1.0 + 1e-9));
        let parent = larger.filter(|&other| rings[other].contains(probe)).max();
        let host = parent.and_then(|parent| outline_of[parent]);
        outline_of.push(host.is_none().then_some(polygons.len()));
        match host {
            Some(host) => polygons[host].push(ring.outline().to_vec()),
            None => polygons.push(vec![ring.outline().to_vec()]),
        }
    }
    polygons.into_iter().fold(Shape::new(), Shape::with_rings)
}

/// A point beside the longest side, since corners often lie on other rings.
fn just_inside(ring: &[Point]) -> Point {
    let longest = ring_edges(ring).max_by(|a, b| a.length().total_cmp(&b.length()));
    let inwards = 1e-6_f64.copysign(signed_area(ring));
    longest.map_or(ring[0], |side| (side.at(0.5) + side.vector().left() * inwards).flushed())
}
