//! The signs that the ring rule has misread a drawing.

use super::{Extent, Nearby, SLIVER, Stroke, segments_of};
use crate::domain::Domain;
use crate::geometry::{Segment, signed_area};
use crate::mesh::edges_of;

pub(super) struct RingFit {
    /// Of the parts that are no slivers.
    pub(super) usable_area: f64,
    /// The share of the floor's border that is round slivers, as the bodies of walls are.
    pub(super) sliver_share: f64,
    /// The share of what is known to be walls that borders no usable floor.
    pub(super) buried_share: f64,
}

impl RingFit {
    pub(super) fn new(floor: &Domain, walls: &[Stroke]) -> Self {
        let mesh = floor.mesh();
        let (mut usable_area, mut slivers, mut usable_border) = (0.0, 0.0, Vec::new());
        for part in mesh.parts(|it| floor.is_walkable(it), |edge| !mesh.is_wall(edge)) {
            let edges = part.iter().flat_map(|&triangle| edges_of(triangle));
            let border = edges.filter(|&edge| mesh.is_wall(edge)).map(|edge| mesh.segment(edge));
            let extent = Extent {
                area: part.iter().map(|&it| signed_area(&mesh.corners(it))).sum(),
                border: border.clone().map(Segment::length).sum(),
            };
            if extent.width() < SLIVER {
                slivers += extent.border;
            } else {
                usable_area += extent.area;
                usable_border.extend(border);
            }
        }
        let usable: f64 = usable_border.iter().map(|side| side.length()).sum();
        let border = Nearby::new(usable_border.into_iter().filter(|_| !walls.is_empty()));
        let lines = || walls.iter().flat_map(|stroke| segments_of(stroke));
        let buried: f64 = lines()
            .filter(|line| !border.any_within(line.at(0.5), 0.01))
            .map(Segment::length)
            .sum();
        let buried_share =
            if buried > 0.0 { buried / lines().map(Segment::length).sum::<f64>() } else { 0.0 };
        Self { usable_area, sliver_share: slivers / (slivers + usable), buried_share }
    }
}
