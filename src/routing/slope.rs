//! How far up a stair each of its points is.
//!
//! A corner is as far up as its way to the foot is long, against the sum of its ways to both ends.
//! Between corners the stair is flat. So a straight flight rises evenly, and so, nearly, does one that
//! turns.

use crate::domain::{Domain, Place};
use crate::geometry::{Point, Segment};
use crate::mesh::{Edge, edges_of, next, previous, triangle_of};

/// By triangle of the domain's mesh. A floor has none.
#[derive(Default)]
pub(super) struct Slopes(Vec<Option<Plane>>);

#[derive(Clone, Copy)]
struct Plane {
    corner: Point,
    /// At that corner: 0 at the foot, and 1 at the top.
    share: f64,
    gradient: Point,
}

impl Slopes {
    pub(super) fn new(domain: &Domain) -> Self {
        if domain.flights().is_empty() {
            return Self::default();
        }
        let mesh = domain.mesh();
        let stair_under = |triangle| domain.stair_of(domain.sheet_of(triangle));
        let triangles = domain.walkable_triangles().filter(|&it| stair_under(it).is_some());
        let triangles = Vec::from_iter(triangles);
        // A corner is known by the half-edge that starts there, since the two sides of a thin wall
        // share their vertices.
        let corners = Vec::from_iter(triangles.iter().copied().flat_map(edges_of));
        let [below, above] = [0, 1].map(|end| ways_to_end(domain, &corners, end));
        let mut planes = vec![None; mesh.triangle_count() as usize];
        for triangle in triangles {
            let [a, b, c] = mesh.corners(triangle);
            let [at_a, at_b, at_c] = edges_of(triangle).map(|corner| {
                let (below, above) = (below[corner as usize], above[corner as usize]);
                Some(below / (below + above)).filter(|share| share.is_finite()).unwrap_or(0.0)
            });
            let rises = (b - a).left() * (at_c - at_a) - (c - a).left() * (at_b - at_a);
            let gradient = Some(rises / (b - a).cross(c - a)).filter(|it| it.length().is_finite());
            let gradient = gradient.unwrap_or(Point::ZERO);
            planes[triangle as usize] = Some(Plane { corner: a, share: at_a, gradient });
        }
        Self(planes)
    }

    fn plane(&self, place: Place) -> Option<Plane> {
        *self.0.get(place.triangle() as usize)?
    }

    /// From 0 at the foot to 1 at the top.
    pub(super) fn share(&self, place: Place) -> f64 {
        let share = |it: Plane| it.share + it.gradient.dot(place.point - it.corner);
        self.plane(place).map_or(0.0, share).clamp(0.0, 1.0)
    }

    pub(super) fn leads_up(&self, place: Place, direction: Point) -> bool {
        self.plane(place).is_some_and(|plane| plane.gradient.dot(direction) > 0.0)
    }
}

/// By half-edge: how far its origin is from one end of its stair, along the mesh.
fn ways_to_end(domain: &Domain, corners: &[Edge], end: usize) -> Vec<f64> {
    let mesh = domain.mesh();
    let sheet_of = |edge: Edge| domain.sheet_of(triangle_of(edge));
    let is_seam = |edge: Edge| !mesh.is_wall(edge) && sheet_of(edge) != sheet_of(mesh.twin(edge));
    let is_at_end = |edge: Edge| {
        let middle = mesh.segment(edge).at(0.5);
        let gap = |line: Segment| line.nearest(middle).distance(middle);
        let flight = domain.stair_of(sheet_of(edge)).map(|stair| &domain.flights()[stair]);
        flight.is_some_and(|flight| gap(flight.ends[end]) <= gap(flight.ends[1 - end]))
    };
    let mut ways = vec![f64::INFINITY; 4 * mesh.triangle_count() as usize];
    for &edge in corners.iter().filter(|&&edge| is_seam(edge) && is_at_end(edge)) {
        (ways[edge as usize], ways[next(edge) as usize]) = (0.0, 0.0);
    }
    let mut pending =
        Vec::from_iter(corners.iter().copied().filter(|&it| ways[it as usize] == 0.0));
    let mut done = 0;
    while let Some(&corner) = pending.get(done) {
        let (leaving, arriving) = (corner, previous(corner));
        let is_inner = |edge: Edge| !mesh.is_wall(edge) && !is_seam(edge);
        let steps = [
            Some((next(leaving), mesh.segment(leaving).length())),
            Some((arriving, mesh.segment(arriving).length())),
            is_inner(leaving).then(|| (next(mesh.twin(leaving)), 0.0)),
            is_inner(arriving).then(|| (mesh.twin(arriving), 0.0)),
        ];
        for (other, length) in steps.into_iter().flatten() {
            if ways[corner as usize] + length < ways[other as usize] {
                ways[other as usize] = ways[corner as usize] + length;
                pending.push(other);
            }
        }
        done += 1;
    }
    ways
}
