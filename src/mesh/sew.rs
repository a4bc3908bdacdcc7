//! Joining meshes along seams, into one surface that may lie over the plane several times.
//!
//! A seam is a wall edge in each of two meshes, with floor on opposite sides. Sewing joins the two
//! floors, and also the two voids behind them, so that every edge still has a twin. A straight walk
//! then passes a seam like any other edge. A walk that only steers towards a point may come out on
//! the wrong sheet, so points are located before the seams are sewn.

use petgraph::unionfind::UnionFind;

use super::{Edge, Inserter, Link, Mesh, Slot, Triangle, Vertex, next};

/// The half-edges of a seam that face the voids. Adding sites changes neither.
pub(crate) type Hem = [Edge; 2];

impl Mesh {
    /// The parts in one mesh, their triangles in the same order. They share the ends of their seams,
    /// and no edge yet.
    pub(crate) fn gathered(parts: &[&Self], hems: &[Hem]) -> Self {
        let (mut all, mut exact) = (Self::default(), Vec::new());
        for part in parts {
            let (first_vertex, first_edge) = (exact.len() as Vertex, all.edges.len() as Edge);
            exact.extend((0..part.vertex_count()).map(|vertex| part.exact(vertex)));
            all.edges.extend((0..part.edges.len() as Edge).map(|edge| {
                let link = Link::new(first_edge + part.twin(edge), part.is_wall(edge));
                [first_vertex + part.origin(edge), link.0].map(|number| Slot(number.into()))
            }));
        }
        let mut same = UnionFind::<Vertex>::new(exact.len());
        for &[first, second] in hems {
            same.union(all.origin(first), all.destination(second));
            same.union(all.destination(first), all.origin(second));
        }
        let mut kept = Vec::from_iter((0..exact.len() as Vertex).filter(|&v| same.find(v) == v));
        kept.sort_by_key(|&vertex| exact[vertex as usize].rational.is_none());
        let mut number_of = vec![0; exact.len()];
        (0..).zip(&kept).for_each(|(number, &vertex)| number_of[vertex as usize] = number);

        let kept = kept.iter().map(|&vertex| exact[vertex as usize]);
        all.points = kept.clone().map(|vertex| vertex.rounded).collect();
        all.rationals = kept.filter_map(|vertex| vertex.rational.cloned()).collect();
        all.spokes = vec![Slot::default(); all.points.len()];
        for edge in all.half_edges() {
            all.attach(edge, number_of[same.find(all.origin(edge)) as usize], all.link(edge));
        }
        all
    }

    /// Opens the seams of a gathered mesh. Returns a half-edge of each, on the floor.
    pub(crate) fn sew(&self, hems: &[Hem]) -> Vec<Edge> {
        let floors = Vec::from_iter(hems.iter().map(|hem| hem.map(|edge| self.twin(edge))));
        // The floors come last, so that a vertex keeps a spoke on them.
        for &[first, second] in hems.iter().chain(&floors) {
            self.attach(first, self.origin(first), Link::new(second, false));
            self.attach(second, self.origin(second), Link::new(first, false));
        }
        floors.into_iter().map(|[first, _]| first).collect()
    }

    /// Puts `vertex` on an open edge, and adds to `suspects` the edges that may not be Delaunay now.
    /// Returns the half that ends where `edge` did.
    pub(super) fn split(
        &self,
        edge: Edge,
        vertex: Vertex,
        fresh: Triangle,
        suspects: &mut Vec<Edge>,
    ) -> Edge {
        let end = self.destination(edge);
        Inserter::default().split(self, edge, vertex, fresh);
        suspects.extend(self.spokes(vertex).flat_map(|spoke| [spoke, next(spoke)]));
        let onward = self.spokes(vertex).find(|&spoke| self.destination(spoke) == end);
        onward.expect("a vertex on an edge is joined to both its ends")
    }
}
