//! Adding a vertex: remove the triangles whose circle holds it, and join it to the cavity's rim.

use super::{Edge, HalfEdge, Link, Mesh, Triangle, Vertex, edges_of, next, previous, triangle_of};

/// Working memory for insertions.
#[derive(Debug, Default)]
pub(crate) struct Inserter {
    unexamined: Vec<Edge>,
    cavity: Vec<Triangle>,
    /// The half-edges that stay, counter-clockwise about the new vertex.
    rim: Vec<HalfEdge>,
    met_tie: bool,
}

impl Inserter {
    /// Whether a new vertex was ever exactly on a circle. If not, no edge among the inserted
    /// vertices is the diagonal of four cocircular ones.
    pub(crate) fn met_tie(&self) -> bool {
        self.met_tie
    }

    /// Inserts `vertex`, which lies in `home` and on no wall or other vertex. Returns a triangle
    /// next to it.
    #[inline]
    pub(crate) fn insert(&mut self, mesh: &mut Mesh, vertex: Vertex, home: Triangle) -> Triangle {
        self.dig(mesh, vertex, home);
        self.fill(mesh, vertex);
        home
    }

    #[inline(always)]
    fn dig(&mut self, mesh: &Mesh, vertex: Vertex, home: Triangle) {
        self.rim.clear();
        self.cavity.clear();
        self.cavity.push(home);
        self.unexamined.extend(edges_of(home).into_iter().rev());
        while let Some(mut edge) = self.unexamined.pop() {
            while self.gives_way(mesh, edge, vertex) {
                let beyond = mesh.twin(edge);
                self.cavity.push(triangle_of(beyond));
                self.unexamined.push(previous(beyond));
                edge = next(beyond);
            }
            self.rim.push(mesh.edges[edge as usize]);
        }
    }

    /// Whether the triangle beyond `edge` belongs to the cavity.
    #[inline(always)]
    fn gives_way(&mut self, mesh: &Mesh, edge: Edge, vertex: Vertex) -> bool {
        if mesh.is_wall(edge) {
            return false;
        }
        let [a, b, c] = edges_of(triangle_of(mesh.twin(edge))).map(|side| mesh.origin(side));
        let depth = mesh.in_circle(a, b, c, vertex);
        self.met_tie |= depth == 0.0;
        depth > 0.0
    }

    /// ```text
    ///        to <-- base -- from      Each rim edge becomes the base of one triangle.
    ///          \           ^          There are two more than the cavity had.
    ///        inward    outward
    ///            v       /
    ///             vertex
    /// ```
    #[inline(always)]
    fn fill(&mut self, mesh: &mut Mesh, vertex: Vertex) {
        let fresh = mesh.triangle_count();
        mesh.edges.extend_from_slice(&[HalfEdge::default(); 8]);
        self.cavity.extend_from_slice(&[fresh, fresh + 1]);
        let mut last_inward = edges_of(fresh + 1)[1];
        for (&triangle, kept) in self.cavity.iter().zip(&self.rim) {
            let [base, inward, outward] = edges_of(triangle);
            mesh.attach(base, kept.origin, kept.link);
            mesh.edges[outward as usize] =
                HalfEdge { origin: vertex, link: Link::new(last_inward, false) };
            mesh.edges[last_inward as usize] =
                HalfEdge { origin: kept.origin, link: Link::new(outward, false) };
            last_inward = inward;
        }
        mesh.spokes[vertex as usize] = edges_of(fresh)[2];
    }
}
