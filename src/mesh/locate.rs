//! Finding the triangle that holds a point, by walking towards it.

use std::hint::select_unpredictable;

use super::{Edge, Mesh, Triangle, Vertex, edges_of, next, previous, triangle_of};
use crate::geometry::{ExactPoint, Point, surely_turns_left};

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

/// A walk that takes more steps than this may have started on the wrong side of a wall.
const SHORT_WALK: u32 = 12;

/// A walk towards a point, which can be taken a few steps at a time.
struct Walk<'a> {
    mesh: &'a Mesh,
    point: ExactPoint<'a>,
    /// The edge by which it came into its triangle.
    entry: Edge,
    is_on_entry: bool,
    steps: u32,
    coin: u32,
}

enum Progress {
    Arrived(Location),
    /// The next triangle has a corner that is not owned.
    Barred,
    Underway,
}

impl Mesh {
    /// Where `point` is. It must be inside the frame; `near` only decides how long it takes.
    #[inline]
    pub(crate) fn locate(&self, point: ExactPoint<'_>, near: Triangle) -> Location {
        // Somebody who walks is mostly still in the same triangle.
        if self.surely_encloses(self.corner_vertices(near), point) {
            Location::Inside(near)
        } else {
            self.walk_to(point, near)
        }
    }

    /// Whether a point is strictly inside a counter-clockwise triangle, beyond doubt.
    #[inline(always)]
    pub(crate) fn surely_encloses(&self, [a, b, c]: [Vertex; 3], point: ExactPoint<'_>) -> bool {
        let is_plain = point.rational.is_none() && !self.is_crossing(a.min(b).min(c));
        let offset = |corner| self.point(corner) - point.rounded;
        let (a, b, c) = (offset(a), offset(b), offset(c));
        is_plain & surely_turns_left(a, b) & surely_turns_left(b, c) & surely_turns_left(c, a)
    }

    #[inline(never)]
    fn walk_to(&self, point: ExactPoint<'_>, near: Triangle) -> Location {
        let mut walk = Walk::new(self, point, near);
        loop {
            if let Progress::Arrived(location) = walk.advance(u32::MAX, |_| true) {
                return location;
            }
        }
    }

    /// The same half-edge from whichever side the walk came.
    fn on_edge(&self, edge: Edge) -> Location {
        Location::OnEdge(edge.min(self.twin(edge)))
    }
}

impl<'a> Walk<'a> {
    #[inline(always)]
    fn new(mesh: &'a Mesh, point: ExactPoint<'a>, start: Triangle) -> Self {
        let edge = edges_of(start)[0];
        let side = mesh.side(edge, point);
        let entry = select_unpredictable(side < 0.0, mesh.twin(edge), edge);
        Self { mesh, point, entry, is_on_entry: side == 0.0, steps: 0, coin: 1 }
    }

    #[inline(always)]
    fn advance(&mut self, steps: u32, owned: impl Fn(Vertex) -> bool) -> Progress {
        let (mesh, point) = (self.mesh, self.point);
        for _ in 0..steps {
            let (first, second) = (next(self.entry), previous(self.entry));
            let (to_apex, from_apex) = (mesh.half_edge(first), mesh.half_edge(second));
            if !owned(from_apex.origin) {
                return Progress::Barred;
            }
            let first_side = mesh.orient_point(to_apex.origin, from_apex.origin, point);
            let second_side = mesh.orient_point(from_apex.origin, mesh.origin(self.entry), point);
            let least = if first_side < second_side { first_side } else { second_side };
            if least >= 0.0 {
                return Progress::Arrived(
                    match (self.is_on_entry, first_side == 0.0, second_side == 0.0) {
                        (false, false, false) => Location::Inside(triangle_of(first)),
                        (true, false, false) => mesh.on_edge(self.entry),
                        (false, true, false) => mesh.on_edge(first),
                        (false, false, true) => mesh.on_edge(second),
                        _ => Location::AtCorner(triangle_of(first)),
                    },
                );
            }
            self.steps = self.steps.saturating_add(1);
            let mut takes_first = first_side < 0.0;
            if self.steps > STEPS_BEFORE_TOSSING {
                self.coin = self.coin.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
                takes_first &= self.coin >> 31 == 0 || second_side >= 0.0;
            }
            self.entry = select_unpredictable(takes_first, to_apex.link, from_apex.link).twin();
            self.is_on_entry = false;
        }
        Progress::Underway
    }
}

impl Mesh {
    /// Where `point` is, by a walk from `near` through triangles whose corners are `owned`. None if
    /// there is no such walk.
    ///
    /// A curve hops over a wall and back, and between two rows lies a fan of slivers that a walk
    /// would cross one by one. So a long walk takes turns with short ones from the `landmarks`.
    #[inline(always)]
    pub(super) fn locate_among(
        &self,
        point: Point,
        near: Option<Triangle>,
        landmarks: impl Iterator<Item = Triangle>,
        owned: impl Fn(Vertex) -> bool + Copy,
    ) -> Option<Location> {
        match near.map(|near| Walk::new(self, point.into(), near).advance(SHORT_WALK, owned)) {
            Some(Progress::Arrived(location)) => Some(location),
            _ => self.locate_from_afar(point, near, landmarks, owned),
        }
    }

    #[inline(never)]
    fn locate_from_afar(
        &self,
        point: Point,
        near: Option<Triangle>,
        mut landmarks: impl Iterator<Item = Triangle>,
        owned: impl Fn(Vertex) -> bool + Copy,
    ) -> Option<Location> {
        let walk_from = |start| Walk::new(self, point.into(), start);
        let mut long = near.map(walk_from);
        for lap in 0.. {
            let short =
                landmarks.next().map(|start| walk_from(start).advance(2 * SHORT_WALK, owned));
            if let Some(Progress::Arrived(location)) = short {
                return Some(location);
            }
            match long.as_mut().map(|walk| walk.advance(2 * SHORT_WALK, owned)) {
                Some(Progress::Arrived(location)) => return Some(location),
                Some(Progress::Underway) => {}
                // With the long walk barred, only the landmark on each side gets a try.
                _ if lap > 0 => break,
                _ => long = None,
            }
        }
        None
    }
}
