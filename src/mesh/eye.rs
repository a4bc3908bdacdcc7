//! The mesh as seen from one point. Tests about that point share the vector to each vertex.

use super::{Edge, HalfEdge, Link, Mesh, Slot, Vertex, next, previous};
use crate::geometry::{ExactPoint, Lifted, Point, sure_cross};

#[derive(Clone, Copy)]
pub(crate) struct Eye<'a> {
    mesh: &'a Mesh,
    point: Point,
    /// Vertices before this are rounded, which leaves their tests to exact arithmetic.
    first_plain: Vertex,
    // The mesh's own, which the compiler would fetch again after every write.
    edges: &'a [[Slot; 2]],
    points: &'a [Point],
}

/// A vertex, and the vector to it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Seen {
    pub(crate) vertex: Vertex,
    lifted: Lifted,
}

impl Seen {
    /// From the eye, rounded. Unknown at a crossing of walls.
    #[inline(always)]
    pub(crate) fn offset(self) -> Point {
        self.lifted.offset()
    }
}

/// An edge that a line of sight comes to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Threshold(Link);

impl Threshold {
    #[inline(always)]
    pub(crate) fn is_wall(self) -> bool {
        self.0.is_wall()
    }

    /// The half-edge on the far side.
    #[inline(always)]
    pub(crate) fn far_side(self) -> Edge {
        self.0.twin()
    }
}

impl<'a> Eye<'a> {
    #[inline(always)]
    pub(crate) fn new(mesh: &'a Mesh, point: Point) -> Self {
        let first_plain = mesh.rationals.len() as Vertex;
        Self { mesh, point, first_plain, edges: &mesh.edges, points: &mesh.points }
    }

    #[inline(always)]
    pub(crate) fn point(self) -> Point {
        self.point
    }

    /// At a crossing of walls, the quick tests have no answers, and the others must not be asked.
    #[inline(always)]
    pub(super) fn at_vertex(mesh: &'a Mesh, vertex: Vertex) -> Self {
        let eye = Self::new(mesh, mesh.point(vertex));
        if mesh.is_crossing(vertex) { Self { first_plain: Vertex::MAX, ..eye } } else { eye }
    }

    #[inline(always)]
    pub(super) fn half_edge(self, edge: Edge) -> HalfEdge {
        HalfEdge::load(&self.edges[edge as usize])
    }

    #[inline(always)]
    pub(super) fn lift(self, vertex: Vertex) -> Lifted {
        if vertex < self.first_plain {
            return Lifted::unknown();
        }
        Lifted::new(self.points[vertex as usize] - self.point)
    }

    #[inline(always)]
    pub(crate) fn see(self, vertex: Vertex) -> Seen {
        Seen { vertex, lifted: self.lift(vertex) }
    }

    #[inline(always)]
    pub(crate) fn threshold(self, edge: Edge) -> Threshold {
        Threshold(self.half_edge(edge).link)
    }

    /// The far corner of the triangle beyond an edge, and the sides to its right and its left.
    #[inline(always)]
    pub(crate) fn beyond(self, threshold: Threshold) -> (Seen, [Threshold; 2]) {
        let from_apex = self.half_edge(previous(threshold.far_side()));
        let to_apex = self.threshold(next(threshold.far_side()));
        (self.see(from_apex.origin), [to_apex, Threshold(from_apex.link)])
    }

    /// Positive when `other` is left of the ray through `ray`.
    #[inline(always)]
    pub(crate) fn side(self, ray: Seen, other: Seen) -> f64 {
        match sure_cross(ray.lifted.offset(), other.lifted.offset()) {
            Some(side) => side,
            None => exact_side(self.mesh, [ray.vertex, other.vertex], self.point),
        }
    }

    /// Positive when the eye is inside the circle through three counter-clockwise vertices.
    #[inline(always)]
    pub(crate) fn depth(self, a: Seen, b: Seen, c: Seen) -> f64 {
        match Lifted::depth_of_origin(a.lifted, b.lifted, c.lifted) {
            Some(depth) => depth,
            None => exact_depth(self.mesh, [a.vertex, b.vertex, c.vertex], self.point),
        }
    }
}

#[cold]
#[inline(never)]
fn exact_side(mesh: &Mesh, [ray, other]: [Vertex; 2], eye: Point) -> f64 {
    if ray == other { 0.0 } else { mesh.orient_point(ray, other, eye.into()) }
}

#[cold]
#[inline(never)]
fn exact_depth(mesh: &Mesh, [a, b, c]: [Vertex; 3], eye: Point) -> f64 {
    ExactPoint::in_circle(mesh.exact(a), mesh.exact(b), mesh.exact(c), eye.into())
}
