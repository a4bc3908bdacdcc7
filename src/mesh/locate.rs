//! Finding the triangle that holds a point, by walking towards it.

use super::{Edge, Mesh, Triangle, Vertex, edges_of, next, previous, triangle_of};
use crate::geometry::ExactPoint;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Location {
    Inside(Triangle),
    /// Strictly between the ends of this edge.
    OnEdge(Edge),
    /// At a corner of this triangle.
    AtCorner(Triangle),
}

impl Location {
    pub(crate) fn triangle(self) -> Triangle {
        match self {
            Self::Inside(triangle) | Self::AtCorner(triangle) => triangle,
            Self::OnEdge(edge) => triangle_of(edge),
        }
    }
}

/// Among walls a walk that always prefers one exit can circle for ever, so from this many steps
/// on it tosses a coin.
const STEPS_BEFORE_TOSSING: u32 = 32;

impl Mesh {
    /// Where `point` is. It must be inside the frame; `near` only decides how long it takes.
    #[inline]
    pub(crate) fn locate(&self, point: ExactPoint<'_>, near: Triangle) -> Location {
        self.locate_among(point, near, |_| true).expect("a walk that may go anywhere arrives")
    }

    /// The same, but none if the walk would enter a triangle with a corner that is not `owned`.
    /// Those of `near` must be.
    #[inline(always)]
    pub(super) fn locate_among(
        &self,
        point: ExactPoint<'_>,
        near: Triangle,
        owned: impl Fn(Vertex) -> bool,
    ) -> Option<Location> {
        let mut entry = edges_of(near)[0];
        let mut entry_side = self.side(entry, point);
        if entry_side < 0.0 {
            (entry, entry_side) = (self.twin(entry), 1.0);
        }
        let (mut steps, mut coin) = (0_u32, 1_u32);
        loop {
            if !owned(self.apex(entry)) {
                return None;
            }
            let (mut first, mut second) = (next(entry), previous(entry));
            steps = steps.saturating_add(1);
            if steps > STEPS_BEFORE_TOSSING {
                coin = coin.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
                if coin >> 31 == 1 {
                    (first, second) = (second, first);
                }
            }
            let first_side = self.side(first, point);
            if first_side < 0.0 {
                (entry, entry_side) = (self.twin(first), 1.0);
                continue;
            }
            let second_side = self.side(second, point);
            if second_side < 0.0 {
                (entry, entry_side) = (self.twin(second), 1.0);
                continue;
            }
            return Some(match (entry_side == 0.0, first_side == 0.0, second_side == 0.0) {
                (false, false, false) => Location::Inside(triangle_of(entry)),
                (true, false, false) => self.on_edge(entry),
                (false, true, false) => self.on_edge(first),
                (false, false, true) => self.on_edge(second),
                _ => Location::AtCorner(triangle_of(entry)),
            });
        }
    }

    /// The same half-edge from whichever side the walk came.
    fn on_edge(&self, edge: Edge) -> Location {
        Location::OnEdge(edge.min(self.twin(edge)))
    }
}
