//! Which sites would keep their neighbours if more sites were added outside some bounds. The torus
//! asks this of its agents, which are the first `count` sites, to learn whether it has copied enough.

use rayon::prelude::*;

use super::SiteMesh;
use crate::geometry::Bounds;
use crate::mesh::{Vertex, edges_of};

impl SiteMesh {
    /// Whether all of the first `count` sites would.
    pub(crate) fn are_settled_within(&self, bounds: Bounds, count: usize) -> bool {
        (0..self.mesh.triangle_count()).into_par_iter().with_min_len(4096).all(|triangle| {
            self.is_lasting(triangle, bounds)
                || self.among_first(triangle, count).iter().all(Option::is_none)
        })
    }

    /// For each of the first `count` sites, whether it would, and has only others of them around it.
    pub(crate) fn enclosed_within(&self, bounds: Bounds, count: usize) -> Vec<bool> {
        let mut is_enclosed = vec![true; count];
        for triangle in 0..self.mesh.triangle_count() {
            let corners = self.among_first(triangle, count);
            if corners.contains(&None) || !self.is_lasting(triangle, bounds) {
                corners.into_iter().flatten().for_each(|index| is_enclosed[index] = false);
            }
        }
        is_enclosed
    }

    /// A triangle of three sites stays while its circle stays empty. One with a corner of the
    /// surrounding box says nothing of what lies beyond, however small its circle.
    fn is_lasting(&self, triangle: u32, bounds: Bounds) -> bool {
        let [a, b, c] = self.mesh.corners(triangle);
        let (u, v) = (b - a, c - a);
        let to_center =
            (v * u.length_squared() - u * v.length_squared()).left() / (-2.0 * u.cross(v));
        self.vertices_of(triangle).into_iter().all(|vertex| self.is_site(vertex))
            && bounds.padded(-1.001 * to_center.length()).contains(a + to_center)
    }

    /// The index of each corner that is one of the first `count` sites.
    fn among_first(&self, triangle: u32, count: usize) -> [Option<usize>; 3] {
        self.vertices_of(triangle).map(|vertex| {
            self.is_site(vertex).then(|| self.index(vertex) as usize).filter(|&index| index < count)
        })
    }

    fn vertices_of(&self, triangle: u32) -> [Vertex; 3] {
        edges_of(triangle).map(|edge| self.mesh.origin(edge))
    }
}
