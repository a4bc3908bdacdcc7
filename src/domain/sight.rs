//! What a point sees, by the triangular expansion of Bungiu, Hemmer, Hershberger, Huang and
//! Kröller, "Efficient Computation of Visibility Polygons".

use smallvec::SmallVec;

use super::{Domain, Place};
use crate::geometry::{ExactPoint, Point, Segment, StarPolygon};
use crate::mesh::{Edge, Location, Triangle, Vertex, edges_of, next, previous, triangle_of};

/// The part of an edge that is seen between the rays through two vertices.
///
/// ```text
///     destination <---- edge ---- origin
///            \                  /
///           left             right
///               \           /
///                  viewer
/// ```
#[derive(Clone, Copy)]
pub(crate) struct Window {
    pub(crate) edge: Edge,
    pub(crate) right: Vertex,
    pub(crate) left: Vertex,
}

impl Domain {
    /// Shows `visit` every edge in view, nearest first along each ray and counter-clockwise
    /// otherwise. The view goes on through an edge if `visit` says so and it is no wall.
    #[inline]
    pub(crate) fn look_around(&self, viewer: Place, visit: impl FnMut(Window) -> bool) {
        self.look_through(viewer.point.into(), self.edges_around(viewer), visit, |_| {});
    }

    /// As [`look_around`](Self::look_around), and shows `meet` each vertex in view, as a half-edge
    /// that starts there on the side it is seen from.
    #[inline]
    pub(crate) fn vertices_in_view(
        &self,
        viewer: Place,
        visit: impl FnMut(Window) -> bool,
        mut meet: impl FnMut(Edge),
    ) {
        self.edges_around(viewer).for_each(&mut meet);
        self.look_through(viewer.point.into(), self.edges_around(viewer), visit, meet);
    }

    /// The one or two triangles that a place is in.
    pub(crate) fn triangles_at(&self, place: Place) -> impl Iterator<Item = Triangle> + use<> {
        let other = match place.location {
            Location::OnEdge(edge) => Some(triangle_of(self.mesh().twin(edge))),
            _ => None,
        };
        [place.triangle()].into_iter().chain(other)
    }

    /// The outline of those triangles, counter-clockwise.
    #[inline(always)]
    pub(super) fn edges_around(&self, viewer: Place) -> impl Iterator<Item = Edge> + use<> {
        if let Location::OnEdge(edge) = viewer.location {
            let twin = self.mesh().twin(edge);
            return [next(edge), previous(edge), next(twin), previous(twin)].into_iter().take(4);
        }
        let [a, b, c] = edges_of(viewer.triangle());
        [a, b, c, c].into_iter().take(3)
    }

    /// As [`look_around`](Self::look_around), through edges that `eye` sees whole. `meet` is shown
    /// the vertices that come into view beyond them.
    #[inline(always)]
    pub(crate) fn look_through(
        &self,
        eye: ExactPoint<'_>,
        edges: impl Iterator<Item = Edge>,
        mut visit: impl FnMut(Window) -> bool,
        mut meet: impl FnMut(Edge),
    ) {
        let mesh = self.mesh();
        let side = |ray: Vertex, vertex: Vertex| mesh.orient_point(ray, vertex, eye);
        let mut pending = SmallVec::<[Window; 16]>::new();
        for edge in edges {
            let mut waiting =
                Some(Window { edge, right: mesh.origin(edge), left: mesh.destination(edge) });
            while let Some(mut window) = waiting {
                while visit(window) && !mesh.is_wall(window.edge) {
                    let beyond = mesh.twin(window.edge);
                    let apex = mesh.apex(beyond);
                    if side(window.right, apex) <= 0.0 {
                        window.edge = previous(beyond);
                    } else if side(window.left, apex) >= 0.0 {
                        window.edge = next(beyond);
                    } else {
                        meet(previous(beyond));
                        pending.push(Window { edge: previous(beyond), right: apex, ..window });
                        window = Window { edge: next(beyond), left: apex, ..window };
                    }
                }
                waiting = pending.pop();
            }
        }
    }

    /// Cuts a convex polygon around the viewer down to what the viewer sees, if every wall that
    /// enters it goes right through. That holds for most cells, and takes a fraction of the time of
    /// a visibility polygon. False, with the polygon spoilt, if a wall ends inside.
    #[inline]
    pub(crate) fn cut_by_walls(
        &self,
        viewer: Place,
        convex: &mut StarPolygon,
        spare: &mut StarPolygon,
    ) -> bool {
        let (mesh, mut holds) = (self.mesh(), true);
        self.look_around(viewer, |Window { edge, .. }| {
            let wall = mesh.segment(edge).relative_to(viewer.point);
            let enters = holds && convex.convex_meets(wall);
            if enters && mesh.is_wall(edge) {
                // The wall's line is the bisector of the viewer and its mirror image.
                let image = wall.vector().left()
                    * (-2.0 * wall.from.cross(wall.vector()) / wall.vector().length_squared());
                holds = image != Point::ZERO
                    && !convex.convex_holds(wall.from)
                    && !convex.convex_holds(wall.to);
                convex.cut(image, None, spare);
            }
            enters
        });
        holds
    }

    /// Writes the viewer's visibility polygon, cut short at each edge that `matters` refuses.
    /// That edge is given relative to the viewer.
    pub(crate) fn trace_view(
        &self,
        viewer: Place,
        matters: impl Fn(Segment) -> bool,
        polygon: &mut StarPolygon,
    ) {
        let mesh = self.mesh();
        polygon.restart(viewer.point);
        self.look_around(viewer, |Window { edge, right, left }| {
            let segment = mesh.segment(edge).relative_to(viewer.point);
            if !mesh.is_wall(edge) && matters(segment) {
                return true;
            }
            let hit = |ray: Vertex| {
                segment.at(segment.fraction_at_line(Point::ZERO, mesh.point(ray) - viewer.point))
            };
            polygon.push(if right == mesh.origin(edge) { segment.from } else { hit(right) }, None);
            polygon.push(if left == mesh.destination(edge) { segment.to } else { hit(left) }, None);
            false
        });
        polygon.close();
    }
}
