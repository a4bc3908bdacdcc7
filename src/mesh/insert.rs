//! Adding a vertex: remove the triangles whose circle holds it, and join it to the cavity's rim.

use std::hint::select_unpredictable;

use super::{
    Edge, Eye, HalfEdge, Link, Mesh, Triangle, Vertex, edges_of, next, previous, triangle_of,
};
use crate::geometry::{Lifted, Point};

/// Working memory for insertions.
#[derive(Debug, Default)]
pub(super) struct Inserter {
    waiting: Vec<Side>,
    cavity: Vec<Triangle>,
    /// The half-edges that stay, counter-clockwise about the new vertex.
    rim: Vec<HalfEdge>,
    /// Whether a new vertex was ever exactly on a circle. If not, no edge among the inserted
    /// vertices is the diagonal of four cocircular ones.
    pub(super) met_tie: bool,
}

/// An edge of the cavity so far, already tested.
///
/// The outcome is a toss-up, and a processor that guesses it wrong waits for the whole test. So
/// edges are tested when they are found, side by side, and not when their turn comes.
#[derive(Clone, Copy, Debug)]
struct Side {
    edge: HalfEdge,
    end: Lifted,
    /// The far corner of the triangle beyond.
    apex: Lifted,
    /// Whether that triangle belongs to the cavity.
    gives_way: bool,
}

/// A new vertex, and the mesh as seen from it.
struct Newcomer<'a> {
    mesh: &'a Mesh,
    vertex: Vertex,
    eye: Eye<'a>,
}

impl Newcomer<'_> {
    #[inline(always)]
    fn test(&self, edge: HalfEdge, start: Lifted, end: Lifted, met_tie: &mut bool) -> Side {
        let apex = self.eye.lift(self.eye.half_edge(previous(edge.link.twin())).origin);
        let depth = match Lifted::depth_of_origin(start, apex, end) {
            Some(depth) => depth,
            None => exact_depth(self.mesh, edge.link, self.vertex, met_tie),
        };
        Side { edge, end, apex, gives_way: (depth > 0.0) & !edge.link.is_wall() }
    }
}

/// Positive when `vertex` is inside the circle of the triangle beyond an open edge.
#[cold]
#[inline(never)]
fn exact_depth(mesh: &Mesh, link: Link, vertex: Vertex, met_tie: &mut bool) -> f64 {
    if link.is_wall() {
        return -1.0;
    }
    let [a, b, c] = mesh.corner_vertices(triangle_of(link.twin()));
    let depth = mesh.in_circle(a, b, c, vertex);
    *met_tie |= depth == 0.0;
    depth
}

impl Inserter {
    /// Inserts `vertex`, which lies in `home` and on no wall or other vertex. `fresh` is the first
    /// of two unused triangles. If the cavity has a corner beyond those of `home` that is not
    /// `owned`, nothing is changed, and the answer is none. Else it is the new triangle that faces
    /// `onward`, where a walk to there should start.
    #[inline(never)]
    pub(super) fn insert(
        &mut self,
        mesh: &Mesh,
        vertex: Vertex,
        home: Triangle,
        fresh: Triangle,
        onward: Point,
        owned: impl Fn(Vertex) -> bool,
    ) -> Option<Triangle> {
        let eye = Eye::at_vertex(mesh, vertex);
        let (new, met_tie) = (Newcomer { mesh, vertex, eye }, &mut self.met_tie);
        let [first, second, third] = mesh.half_edges_of(home);
        let [a, b, c] = [eye.lift(first.origin), eye.lift(second.origin), eye.lift(third.origin)];
        let (mut start, mut side) = (a, new.test(first, a, b, met_tie));
        self.rim.clear();
        self.cavity.clear();
        self.cavity.push(home);
        self.waiting.clear();
        self.waiting
            .extend_from_slice(&[new.test(third, c, a, met_tie), new.test(second, b, c, met_tie)]);
        let (onward, mut facing) = (onward - eye.point(), 0);
        loop {
            while side.gives_way {
                let beyond = side.edge.link.twin();
                let (to_apex, from_apex) =
                    (eye.half_edge(next(beyond)), eye.half_edge(previous(beyond)));
                if !owned(from_apex.origin) {
                    return None;
                }
                let later = new.test(from_apex, side.apex, side.end, met_tie);
                side = new.test(to_apex, start, side.apex, met_tie);
                self.cavity.push(triangle_of(beyond));
                self.waiting.push(later);
            }
            let faces =
                (start.offset().cross(onward) >= 0.0) & (side.end.offset().cross(onward) < 0.0);
            facing = select_unpredictable(faces, self.rim.len(), facing);
            self.rim.push(side.edge);
            let Some(following) = self.waiting.pop() else { break };
            (start, side) = (side.end, following);
        }
        self.fill(mesh, vertex, fresh);
        Some(self.cavity[facing])
    }

    /// Inserts a vertex that lies on an open edge, and changes only the two triangles there.
    pub(super) fn split(&mut self, mesh: &Mesh, edge: Edge, vertex: Vertex, fresh: Triangle) {
        let twin = mesh.twin(edge);
        self.cavity = vec![triangle_of(edge), triangle_of(twin)];
        let rim = [next(edge), previous(edge), next(twin), previous(twin)];
        self.rim = rim.map(|kept| mesh.half_edge(kept)).to_vec();
        self.fill(mesh, vertex, fresh);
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
        let (edges, spokes) = (&mesh.edges[..], &mesh.spokes[..]);
        let triangles = edges.as_chunks::<4>().0;
        let mut last_inward = edges_of(fresh + 1)[1];
        let mut last_slots = &edges[last_inward as usize];
        for (&triangle, kept) in self.cavity.iter().zip(&self.rim) {
            let ([base, inward, outward], slots) =
                (edges_of(triangle), &triangles[triangle as usize]);
            kept.store(&slots[0]);
            HalfEdge { origin: vertex, link: Link::new(last_inward, false) }.store(&slots[2]);
            HalfEdge { origin: kept.origin, link: Link::new(outward, false) }.store(last_slots);
            edges[kept.link.twin() as usize][1].set(Link::new(base, kept.link.is_wall()).0);
            spokes[kept.origin as usize].set(base);
            (last_inward, last_slots) = (inward, &slots[1]);
        }
        spokes[vertex as usize].set(edges_of(fresh)[2]);
    }
}
