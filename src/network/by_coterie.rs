//! The construction of Tisdell's thesis, section 7.2: all members of a coterie see the same
//! points, so one Delaunay triangulation of those points gives the edges of them all.

use rayon::prelude::*;
use spade::handles::DirectedEdgeHandle;
use spade::{DelaunayTriangulation, HasPosition, Point2, Triangulation};

use super::adjacency::{Adjacency, Rows};
use super::{NetworkError, Sites, VisibilityMatrix};
use crate::domain::Domain;
use crate::geometry::{Point, in_circle};

pub(super) fn construct(domain: &Domain, sites: &Sites) -> Result<Adjacency, NetworkError> {
    let (matrix, points) = (VisibilityMatrix::new(domain, sites.spots())?, &sites.points);
    let parts = matrix.coteries().members().into_par_iter().map(|members| {
        let in_view = matrix.visible_from(members[0]);
        delaunay_rows(points, in_view, |index| members.binary_search(&index).is_ok())
    });
    Ok(Adjacency::from_parts(points.len(), parts.collect()))
}

/// Triangulates the `chosen` points as if there were no walls, and lists the neighbours of those
/// that are `wanted`.
fn delaunay_rows(
    points: &[Point],
    chosen: impl Iterator<Item = usize>,
    wanted: impl Fn(usize) -> bool,
) -> Rows {
    let sites = chosen.map(|index| Site { index: index as u32, point: points[index] });
    let triangulation = DelaunayTriangulation::<Site>::bulk_load(sites.collect())
        .expect("the limits on coordinates are within those of spade");
    let mut rows = Rows::with_capacity(0);
    for vertex in triangulation.vertices().filter(|vertex| wanted(vertex.data().index as usize)) {
        let edges = vertex.out_edges().filter(|&edge| !is_cocircular_diagonal(edge));
        rows.push(vertex.data().index, edges.map(|edge| edge.to().data().index));
    }
    rows
}

/// Whether the Voronoi side across this edge has length zero.
fn is_cocircular_diagonal(edge: DirectedEdgeHandle<'_, Site, (), (), ()>) -> bool {
    let (Some(left), Some(right)) = (edge.opposite_vertex(), edge.rev().opposite_vertex()) else {
        return false;
    };
    let [a, b, c, d] = [edge.from(), edge.to(), left, right].map(|vertex| vertex.data().point);
    in_circle(a, b, c, d) == 0.0
}

struct Site {
    index: u32,
    point: Point,
}

impl HasPosition for Site {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        Point2::new(self.point.x, self.point.y)
    }
}
