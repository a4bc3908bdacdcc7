//! A shortest path map: each triangle of the free space lists the few beams that cross it, and a
//! query takes the shortest of those that hold its point.

use std::num::NonZero;

use super::Way;
use super::beam::{Beam, Source};
use super::free_space::nearest_entry;
use super::wavefront;
use crate::domain::{Domain, Place, Sheet};
use crate::geometry::{Point, Segment};
use crate::mesh::{Location, Triangle, edges_of, triangle_of};

pub(super) struct PathMap {
    free: Domain,
    /// For each vertex, the way on from it.
    corners: Vec<Option<Source>>,
    /// Triangle `t` has the beams from `starts[t]` to `starts[t + 1]`.
    starts: Vec<u32>,
    /// Each with the least distance it has in its triangle, ascending.
    beams: Vec<(f64, Beam)>,
    slack: f64,
}

impl PathMap {
    /// Paths to the walls of `free` for which `aim_of` names what to steer for from either end.
    /// None if there is no such wall.
    pub(super) fn new(
        free: Domain,
        scale: f64,
        aim_of: impl Fn(Segment, Sheet) -> Option<Segment>,
    ) -> Option<Self> {
        let aims = free.wall_edges().filter_map(|edge| {
            Some((edge, aim_of(free.mesh().segment(edge), free.sheet_of(triangle_of(edge)))?))
        });
        let goals: Vec<_> = aims.collect();
        if goals.is_empty() {
            return None;
        }
        let slack =
            1e-6 * scale + 1e-14 * free.bounds().max().length().max(free.bounds().min().length());
        let (corners, mut beams) = wavefront::spread(&free, &goals, slack);
        beams.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let start_of = |triangle| beams.partition_point(|beam| beam.0 < triangle) as u32;
        let starts = (0..=free.mesh().triangle_count()).map(start_of).collect();
        let beams = beams.into_iter().map(|(_, least, beam)| (least, beam)).collect();
        Some(Self { free, corners, starts, beams, slack })
    }

    /// The point of the free space that is nearest to a place on its sheet, and its triangle.
    #[inline]
    pub(super) fn enter(
        &self,
        Place { point, sheet, .. }: Place,
        hint: &mut Option<NonZero<Triangle>>,
    ) -> Option<(Point, Triangle)> {
        let (free, mesh) = (&self.free, self.free.loose_mesh());
        // The mesh's frame is several times the size of the free space.
        let bounds = free.sheet(sheet)?.bounds();
        if !bounds.padded(bounds.longer_side()).contains(point) {
            return None;
        }
        let near = hint.map(NonZero::get).or_else(|| free.triangle_near(point, sheet))?;
        let location = mesh.locate(point.into(), near);
        *hint = NonZero::new(location.triangle());
        match location {
            Location::AtCorner(triangle) => {
                let mut corners = edges_of(triangle).into_iter().map(|edge| mesh.origin(edge));
                let spokes = mesh.spokes(corners.find(|&corner| mesh.point(corner) == point)?);
                Some((point, spokes.map(triangle_of).filter(|&t| free.is_walkable(t)).min()?))
            }
            _ if free.is_walkable(location.triangle()) => Some((point, location.triangle())),
            Location::OnEdge(edge) if mesh.is_wall(edge) => {
                Some((point, triangle_of(mesh.twin(edge))))
            }
            _ => {
                let (entry, edge) = nearest_entry(free, Place { point, location, sheet })?;
                Some((entry, triangle_of(mesh.twin(edge))))
            }
        }
    }

    /// The way on from a point of this triangle; none if no goal can be reached from it.
    #[inline]
    pub(super) fn way(&self, point: Point, triangle: Triangle) -> Option<Way> {
        let range =
            self.starts[triangle as usize] as usize..self.starts[triangle as usize + 1] as usize;
        let (mut distance, mut best) = (f64::INFINITY, None);
        for (least, beam) in &self.beams[range] {
            if *least >= distance {
                break;
            }
            if beam.holds(point, self.slack) && beam.source.distance(point) < distance {
                (distance, best) = (beam.source.distance(point), Some(&beam.source));
            }
        }
        // Rounding can leave a crack between beams. The triangle's corners are always in view.
        let source = best.or_else(|| {
            let corners = edges_of(triangle).map(|edge| self.free.mesh().origin(edge) as usize);
            let sources = corners.into_iter().filter_map(|corner| self.corners[corner].as_ref());
            sources.min_by(|a, b| a.distance(point).total_cmp(&b.distance(point)))
        })?;
        Some(source.way(point, self.slack))
    }
}
