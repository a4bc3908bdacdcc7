//! The corners that a shortest way can touch, and the straight links between them.
//!
//! A corner is a sector of floor at a vertex, of a half turn or more. Walls that meet in a point
//! leave separate sectors, so no way passes between them.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::{WalkError, Ways};
use crate::domain::{Domain, Place, Sheet, Window};
use crate::geometry::{ExactPoint, Point};
use crate::mesh::{Edge, Mesh, Triangle, Vertex, edges_of, next, previous, triangle_of};

pub(super) type Corner = u32;

/// A straight way to a corner.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub(super) to: Corner,
    pub(super) length: f64,
}

struct Sector {
    /// The wall that leaves the vertex with the sector on its left.
    first: Edge,
    /// The vertex, and the far ends of its two walls.
    vertices: [Vertex; 3],
    /// Whether the two walls are one straight line. A way can only pass along it.
    is_flat: bool,
}

pub(super) struct Corners {
    floor: Domain,
    sectors: Vec<Sector>,
    points: Vec<Point>,
    /// By half-edge: the corner at its origin, on the side of its triangle.
    corner_at: Vec<Option<Corner>>,
    links: Vec<Box<[Link]>>,
    room_of: Vec<u32>,
}

impl Corners {
    pub(super) fn new(floor: &Domain) -> Result<Self, WalkError> {
        let mesh = floor.mesh();
        let mut corner_at = vec![None; 4 * mesh.triangle_count() as usize];
        let mut sectors = Vec::new();
        let edges = floor.walkable_triangles().flat_map(edges_of);
        for first in edges.filter(|&edge| mesh.is_wall(edge)) {
            let last = spokes_from(mesh, first).last().unwrap_or(first);
            let [at, a, b] = [mesh.origin(first), mesh.destination(first), mesh.apex(last)];
            let turn = mesh.orient(at, a, b);
            if turn <= 0.0 {
                let corner = Some(sectors.len() as Corner);
                spokes_from(mesh, first).for_each(|spoke| corner_at[spoke as usize] = corner);
                let order = |end| mesh.exact(at).lexicographic(mesh.exact(end));
                let is_flat = turn == 0.0 && order(a) != order(b);
                sectors.push(Sector { first, vertices: [at, a, b], is_flat });
            }
        }
        let points = sectors.iter().map(|sector| mesh.point(sector.vertices[0])).collect();
        let (floor, room_of) = (floor.clone(), floor.room_of_triangles());
        let mut corners = Self { floor, sectors, points, corner_at, links: Vec::new(), room_of };

        let count = AtomicUsize::new(0);
        let links = (0..corners.len() as Corner).into_par_iter().map(|corner| {
            let links = corners.find_links(corner);
            let total = count.fetch_add(links.len(), Relaxed) + links.len();
            (total <= 2 * Ways::MAX_LINKS).then_some(links).ok_or(WalkError::TooIntricate)
        });
        corners.links = links.collect::<Result<_, _>>()?;
        Ok(corners)
    }

    pub(super) fn floor(&self) -> &Domain {
        &self.floor
    }

    pub(super) fn len(&self) -> usize {
        self.sectors.len()
    }

    #[inline]
    pub(super) fn point(&self, corner: Corner) -> Point {
        self.points[corner as usize]
    }

    pub(super) fn position(&self, corner: Corner) -> (Point, Sheet) {
        (self.point(corner), self.floor.sheet_of(triangle_of(self.sectors[corner as usize].first)))
    }

    pub(super) fn is_flat(&self, corner: Corner) -> bool {
        self.sectors[corner as usize].is_flat
    }

    #[inline]
    pub(super) fn links(&self, corner: Corner) -> &[Link] {
        &self.links[corner as usize]
    }

    pub(super) fn are_connected(&self, a: Place, b: Place) -> bool {
        self.room_of[a.triangle() as usize] == self.room_of[b.triangle() as usize]
    }

    /// Shows `visit` a link to each corner that a way from `place` could round first.
    #[inline]
    pub(super) fn links_from(&self, place: Place, visit: impl FnMut(Link)) {
        self.links_through(place, |_| true, visit);
    }

    /// The same, through only the windows that `passes` accepts.
    #[inline]
    pub(super) fn links_through(
        &self,
        place: Place,
        passes: impl FnMut(Window) -> bool,
        mut visit: impl FnMut(Link),
    ) {
        self.floor.vertices_in_view(place, passes, |spoke| {
            if let Some(to) = self.corner_at[spoke as usize]
                && self.is_tangent(to, place.point.into())
            {
                visit(Link { to, length: place.point.distance(self.point(to)) });
            }
        });
    }

    /// Those of a triangle's vertices that are corners on its side.
    pub(super) fn of_triangle(&self, triangle: Triangle) -> impl Iterator<Item = Corner> {
        edges_of(triangle).into_iter().filter_map(|edge| self.corner_at[edge as usize])
    }

    /// The triangles that make up a corner's sector.
    pub(super) fn triangles(&self, corner: Corner) -> impl Iterator<Item = Triangle> {
        self.spokes(corner).map(triangle_of)
    }

    /// As [`Domain::look_around`], from a corner.
    pub(super) fn look_from(&self, corner: Corner, visit: impl FnMut(Window) -> bool) {
        self.floor.look_through(self.exact(corner), self.spokes(corner).map(next), visit, |_| {});
    }

    fn spokes(&self, corner: Corner) -> impl Iterator<Item = Edge> {
        spokes_from(self.floor.mesh(), self.sectors[corner as usize].first)
    }

    fn exact(&self, corner: Corner) -> ExactPoint<'_> {
        self.floor.mesh().exact(self.sectors[corner as usize].vertices[0])
    }

    /// Whether the line from `eye` through a corner leaves both its walls on one side.
    #[inline]
    fn is_tangent(&self, corner: Corner, eye: ExactPoint<'_>) -> bool {
        let [at, a, b] =
            self.sectors[corner as usize].vertices.map(|it| self.floor.mesh().exact(it));
        let (a, b) = (ExactPoint::orient(at, a, eye), ExactPoint::orient(at, b, eye));
        !((a < 0.0 && b > 0.0) || (a > 0.0 && b < 0.0))
    }

    fn find_links(&self, from: Corner) -> Box<[Link]> {
        let mut links = Vec::new();
        let mut meet = |spoke: Edge| {
            if let Some(to) = self.corner_at[spoke as usize]
                && self.is_tangent(to, self.exact(from))
                && self.is_tangent(from, self.exact(to))
            {
                links.push(Link { to, length: self.point(from).distance(self.point(to)) });
            }
        };
        self.spokes(from)
            .map(next)
            .chain(self.spokes(from).last().map(previous))
            .for_each(&mut meet);
        if !self.is_flat(from) {
            self.floor.look_through(self.exact(from), self.spokes(from).map(next), |_| true, meet);
        }
        links.into()
    }
}

/// Counter-clockwise around the origin of a wall, up to the next wall.
fn spokes_from(mesh: &Mesh, wall: Edge) -> impl Iterator<Item = Edge> {
    std::iter::successors(Some(wall), |&spoke| {
        (!mesh.is_wall(previous(spoke))).then(|| mesh.twin(previous(spoke)))
    })
}
