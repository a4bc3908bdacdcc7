//! Adding a vertex: remove the triangles whose circle holds it, and join it to the cavity's rim.

use super::{Edge, HalfEdge, Link, Mesh, Triangle, Vertex, edges_of, next, previous, triangle_of};

/// Working memory for insertions.
#[derive(Debug, Default)]
pub(super) struct Inserter {
    unexamined: Vec<Edge>,
    cavity: Vec<Triangle>,
    /// The half-edges that stay, counter-clockwise about the new vertex.
    rim: Vec<HalfEdge>,
    /// Whether a new vertex was ever exactly on a circle. If not, no edge among the inserted
    /// vertices is the diagonal of four cocircular ones.
    pub(super) met_tie: bool,
}

impl Inserter {
    /// Inserts `vertex`, which lies in `home` and on no wall or other vertex. `fresh` is the first
    /// of two unused triangles. If the cavity has a corner beyond those of `home` that is not
    /// `owned`, nothing is changed, and the answer is false.
    #[inline(always)]
    pub(super) fn insert(
        &mut self,
        mesh: &Mesh,
        vertex: Vertex,
        home: Triangle,
        fresh: Triangle,
        owned: impl Fn(Vertex) -> bool,
    ) -> bool {
        self.rim.clear();
        self.cavity.clear();
        self.cavity.push(home);
        self.unexamined.clear();
        let [first, second, third] = edges_of(home);
        self.unexamined.extend_from_slice(&[third, second, first]);
        while let Some(mut edge) = self.unexamined.pop() {
            while self.gives_way(mesh, edge, vertex) {
                let beyond = mesh.twin(edge);
                if !owned(mesh.apex(beyond)) {
                    return false;
                }
                self.cavity.push(triangle_of(beyond));
                self.unexamined.push(previous(beyond));
                edge = next(beyond);
            }
            self.rim.push(mesh.half_edge(edge));
        }
        self.fill(mesh, vertex, fresh);
        true
    }

    /// Inserts a vertex that lies on an open edge, and changes only the two triangles there.
    pub(super) fn split(&mut self, mesh: &Mesh, edge: Edge, vertex: Vertex, fresh: Triangle) {
        let twin = mesh.twin(edge);
        self.cavity = vec![triangle_of(edge), triangle_of(twin)];
        let rim = [next(edge), previous(edge), next(twin), previous(twin)];
        self.rim = rim.map(|kept| mesh.half_edge(kept)).to_vec();
        self.fill(mesh, vertex, fresh);
    }

    /// Whether the triangle beyond `edge` belongs to the cavity.
    #[inline(always)]
    fn gives_way(&mut self, mesh: &Mesh, edge: Edge, vertex: Vertex) -> bool {
        let link = mesh.link(edge);
        if link.is_wall() {
            return false;
        }
        let [a, b, c] = mesh.corner_vertices(triangle_of(link.twin()));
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
    fn fill(&mut self, mesh: &Mesh, vertex: Vertex, fresh: Triangle) {
        self.cavity.extend_from_slice(&[fresh, fresh + 1]);
        let mut last_inward = edges_of(fresh + 1)[1];
        for (&triangle, kept) in self.cavity.iter().zip(&self.rim) {
            let [base, inward, outward] = edges_of(triangle);
            mesh.attach(base, kept.origin, kept.link);
            mesh.write(outward, vertex, Link::new(last_inward, false));
            mesh.write(last_inward, kept.origin, Link::new(outward, false));
            last_inward = inward;
        }
        mesh.spokes[vertex as usize].set(edges_of(fresh)[2]);
    }
}
