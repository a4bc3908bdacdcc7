//! Forcing a wall into the mesh by flips, after Sloan, "A fast algorithm for generating
//! constrained Delaunay triangulations". Edges are held by their ends, since flips renumber them.

use std::collections::VecDeque;

use super::{Edge, Link, Mesh, Vertex, next, previous};

impl Mesh {
    /// Makes the segment a chain of wall edges, split at every vertex on it, and reports each.
    /// It may meet earlier walls at vertices only.
    pub(crate) fn add_wall(
        &mut self,
        mut from: Vertex,
        to: Vertex,
        mut report: impl FnMut(Vertex, Vertex),
    ) {
        while from != to {
            let (reached, crossed) = self.trace_to_next_vertex(from, to);
            let disturbed = self.flip_away(crossed, from, reached);
            if let Some(edge) = self.find_edge(from, reached) {
                self.attach(edge, from, Link::new(self.twin(edge), true));
            }
            self.restore_delaunay(disturbed);
            report(from, reached);
            from = reached;
        }
    }

    pub(crate) fn find_edge(&self, from: Vertex, to: Vertex) -> Option<Edge> {
        // From both ends at once, since one of them may have thousands of spokes.
        self.spokes(from).zip(self.spokes(to)).find_map(|(forward, backward)| {
            if self.destination(forward) == to {
                Some(forward)
            } else {
                (self.destination(backward) == from).then(|| self.twin(backward))
            }
        })
    }

    /// The first vertex on the way from `from` to `to`, and the edges crossed before it.
    fn trace_to_next_vertex(&self, from: Vertex, to: Vertex) -> (Vertex, VecDeque<[Vertex; 2]>) {
        let mut crossed = VecDeque::new();
        if self.find_edge(from, to).is_some() {
            return (to, crossed);
        }
        let side = |vertex: Vertex| self.orient(from, to, vertex);
        let spoke = self
            .spokes(from)
            .find(|&spoke| side(self.apex(spoke)) > 0.0 && side(self.destination(spoke)) <= 0.0)
            .expect("the triangles around a vertex inside the frame cover every direction");
        let mut edge = next(spoke);
        if side(self.origin(edge)) == 0.0 {
            return (self.origin(edge), crossed);
        }
        loop {
            crossed.push_back([self.origin(edge), self.destination(edge)]);
            let beyond = self.twin(edge);
            let apex_side = side(self.apex(beyond));
            if apex_side == 0.0 {
                return (self.apex(beyond), crossed);
            }
            edge = if apex_side > 0.0 { next(beyond) } else { previous(beyond) };
        }
    }

    /// Flips until nothing crosses the segment, and returns the edges that may not be Delaunay.
    fn flip_away(
        &mut self,
        mut crossed: VecDeque<[Vertex; 2]>,
        from: Vertex,
        to: Vertex,
    ) -> Vec<[Vertex; 2]> {
        let mut disturbed = Vec::new();
        while let Some([a, b]) = crossed.pop_front() {
            let Some(edge) = self.find_edge(a, b) else { continue };
            let (c, d) = (self.apex(edge), self.apex(self.twin(edge)));
            if !self.can_flip(edge) {
                crossed.push_back([a, b]);
                continue;
            }
            self.flip(edge);
            disturbed.extend([[a, d], [d, b], [b, c], [c, a], [c, d]]);
            let side =
                |v: Vertex| if v == from || v == to { 0.0 } else { self.orient(from, to, v) };
            if (side(c) < 0.0 && side(d) > 0.0) || (side(c) > 0.0 && side(d) < 0.0) {
                crossed.push_back([c, d]);
            }
        }
        disturbed
    }

    fn restore_delaunay(&mut self, mut suspects: Vec<[Vertex; 2]>) {
        while let Some([a, b]) = suspects.pop() {
            let Some(edge) = self.find_edge(a, b) else { continue };
            let (c, d) = (self.apex(edge), self.apex(self.twin(edge)));
            if self.violation(edge) > 0.0 {
                self.flip(edge);
                suspects.extend([[a, d], [d, b], [b, c], [c, a]]);
            }
        }
    }
}
