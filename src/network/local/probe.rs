//! Where a point that is no site would go in the mesh of walls and sites.

use super::SiteMesh;
use crate::geometry::{ExactPoint, Point};
use crate::mesh::{Edge, Triangle, Vertex, edges_of, next, previous, triangle_of};

impl SiteMesh {
    /// The triangle at the end of a straight way from a site to a point that it sees. This works
    /// across seams, where a walk that only steers may lose its sheet.
    pub(in crate::network) fn walk_from(&self, rank: usize, end: Point) -> Option<Triangle> {
        let (mesh, start) = (&self.mesh, self.first_site + rank as Vertex);
        let is_left =
            |vertex| ExactPoint::orient(mesh.exact(start), end.into(), mesh.exact(vertex)) > 0.0;
        if mesh.point(start) == end {
            return mesh.spokes(start).next().map(triangle_of);
        }
        let leads_on =
            |&spoke: &Edge| !is_left(mesh.destination(spoke)) && is_left(mesh.apex(spoke));
        let mut edge = next(mesh.spokes(start).find(leads_on)?);
        while mesh.side(edge, end.into()) < 0.0 {
            let beyond = mesh.twin(edge);
            edge = if is_left(mesh.apex(beyond)) { next(beyond) } else { previous(beyond) };
        }
        Some(triangle_of(edge))
    }

    /// The site at `point`, which lies in `triangle`.
    pub(in crate::network) fn site_at(&self, point: Point, triangle: Triangle) -> Option<Vertex> {
        let corners = edges_of(triangle).map(|edge| self.mesh.origin(edge));
        corners.into_iter().find(|&corner| self.is_site(corner) && self.point(corner) == point)
    }

    /// Adds to `rim` the edges that would face a new site at `point`, counter-clockwise.
    pub(super) fn trace_cavity(&self, point: Point, triangle: Triangle, rim: &mut Vec<Edge>) {
        let mesh = &self.mesh;
        let mut pending = smallvec::SmallVec::<[Edge; 16]>::new();
        edges_of(triangle).into_iter().rev().for_each(|edge| pending.push(edge));
        while let Some(edge) = pending.pop() {
            let beyond = mesh.twin(edge);
            let [a, b, c] = [beyond, edge, previous(beyond)].map(|it| mesh.exact(mesh.origin(it)));
            if !mesh.is_wall(edge) && ExactPoint::in_circle(a, b, c, point.into()) > 0.0 {
                pending.push(previous(beyond));
                pending.push(next(beyond));
            } else {
                rim.push(edge);
            }
        }
    }
}
