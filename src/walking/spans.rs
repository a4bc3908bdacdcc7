//! Bounds on the walking distances within a triangle.

use std::ops::RangeInclusive;

use rayon::prelude::*;
use rstar::RTree;

use super::corners::Corners;
use super::search::Label;
use crate::domain::Domain;
use crate::geometry::Point;
use crate::mesh::Triangle;

pub(super) type Span = RangeInclusive<f64>;

pub(super) const ANY: Span = 0.0..=f64::INFINITY;

/// For each triangle, with no search: from the straight line to a source, to the way by a corner.
pub(super) fn rough(
    corners: &Corners,
    sources: impl Iterator<Item = Point>,
    labels: &[Label],
) -> Vec<Span> {
    let (floor, sources) =
        (corners.floor(), RTree::bulk_load(sources.map(<[f64; 2]>::from).collect()));
    let spans = (0..floor.mesh().triangle_count()).into_par_iter().map(|triangle| {
        let middle = floor.mesh().middle(triangle);
        let straight =
            sources.nearest_neighbor(middle.into()).map_or(0.0, |&it| middle.distance(it.into()));
        let via =
            |corner| labels[corner as usize].distance + corners.point(corner).distance(middle);
        widened(
            floor,
            triangle,
            straight..=corners.of_triangle(triangle).map(via).fold(f64::INFINITY, f64::min),
        )
    });
    spans.collect()
}

/// From bounds at a triangle's middle to bounds for all of it, with room for rounding and ties.
pub(super) fn widened(floor: &Domain, triangle: Triangle, at_middle: Span) -> Span {
    let (middle, (low, high)) = (floor.mesh().middle(triangle), at_middle.into_inner());
    let radii = floor.mesh().corners(triangle).map(|corner| corner.distance(middle));
    let spread = radii.into_iter().fold(0.0, f64::max) + floor.rounding();
    ((1.0 - 1e-9) * low - spread).max(0.0)..=(1.0 + 1e-9) * high + spread
}
