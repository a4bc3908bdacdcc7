//! Turning an edge into the other diagonal of its two triangles.

use super::{Edge, Link, Mesh, Ties, next, previous};

impl Mesh {
    /// ```text
    ///       c               c
    ///     /   \           / | \
    ///    a ---> b   =>   a  |  b        `edge` runs from a to b, then from d to c.
    ///     \   /           \ | /
    ///       d               d
    /// ```
    pub(super) fn flip(&mut self, edge: Edge) {
        let twin = self.twin(edge);
        let [bc, ca, ad, db] = [next(edge), previous(edge), next(twin), previous(twin)]
            .map(|outer| self.half_edge(outer));
        self.attach(edge, db.origin, Link::new(twin, false));
        self.attach(twin, ca.origin, Link::new(edge, false));
        self.attach(next(edge), ca.origin, ca.link);
        self.attach(previous(edge), ad.origin, ad.link);
        self.attach(next(twin), db.origin, db.link);
        self.attach(previous(twin), bc.origin, bc.link);
    }

    /// Whether the edge's two triangles make a strictly convex shape.
    pub(super) fn can_flip(&self, edge: Edge) -> bool {
        let (c, d) = (self.apex(edge), self.apex(self.twin(edge)));
        self.orient(d, c, self.origin(edge)) > 0.0
            && self.orient(d, c, self.destination(edge)) < 0.0
    }

    /// Positive if the edge must flip for the mesh to be Delaunay, and zero at a tie.
    #[inline]
    pub(super) fn violation(&self, edge: Edge) -> f64 {
        if self.is_wall(edge) {
            return -1.0;
        }
        let [a, b, c] = [self.origin(edge), self.destination(edge), self.apex(edge)];
        self.in_circle(a, b, c, self.apex(self.twin(edge)))
    }

    /// Flips until the mesh is Delaunay again, or `may_flip` refuses. Two edges may join the same
    /// vertices here, so edges are held by number. A flip renumbers only those that it makes suspect
    /// anyway.
    pub(super) fn flip_until_delaunay(
        &mut self,
        suspects: &mut Vec<Edge>,
        mut may_flip: impl FnMut(&Self, Edge) -> bool,
    ) -> Ties {
        let mut ties = Ties::Absent;
        while let Some(edge) = suspects.pop() {
            let (twin, violation) = (self.twin(edge), self.violation(edge));
            if violation > 0.0 && may_flip(self, edge) {
                self.flip(edge);
                suspects.extend([next(edge), previous(edge), next(twin), previous(twin)]);
            } else if violation == 0.0 {
                ties = Ties::Possible;
            }
        }
        ties
    }
}
