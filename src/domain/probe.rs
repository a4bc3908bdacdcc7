//! Feeling for walls near a point: the first along a segment, and the nearest all round.

use smallvec::SmallVec;

use super::{Domain, Place, Sheet};
use crate::geometry::{ExactPoint, Point, Segment};
use crate::mesh::{Triangle, Vertex, edges_of, next, previous, triangle_of};

/// Where a segment first touches a wall.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hit {
    /// How far along the segment.
    pub(crate) fraction: f64,
    /// A vector along the wall; zero at a corner.
    pub(crate) along: Point,
}

/// The wall points that tie for nearest.
#[derive(Clone, Debug)]
pub(crate) struct NearestWalls {
    pub(crate) distance: f64,
    /// Relative to the point that asked.
    pub(crate) offsets: SmallVec<[Point; 2]>,
}

impl Domain {
    /// The first wall on the way from `start` to `end`. Whether there is one is exact.
    #[inline]
    pub(crate) fn first_hit(&self, start: Place, end: Point) -> Option<Hit> {
        self.walk(start, end).1
    }

    /// Where a straight way ends that touches no wall; none if it does. Exact.
    pub(crate) fn reach(&self, start: Place, end: Point) -> Option<Place> {
        let (triangle, hit) = end.is_supported().then(|| self.walk(start, end))?;
        self.place_near(end, triangle).ok().filter(|_| hit.is_none())
    }

    /// The same where it is known that the way touches no wall.
    #[inline]
    pub(crate) fn arrive(&self, start: Place, end: Point) -> Option<Place> {
        match self.surface() {
            Some(_) => self.reach(start, end),
            None => self.place_near(end, start.triangle()).ok(),
        }
    }

    /// Whether two places see each other. Exact.
    pub(crate) fn is_in_view(&self, from: Place, to: Place) -> bool {
        match self.surface() {
            Some(_) => self.reach(from, to.point).is_some_and(|end| end.sheet == to.sheet),
            None => self.is_clear(Segment::new(from.point, to.point)),
        }
    }

    /// The same by a walk, which is quicker where walls are likely.
    #[inline]
    pub(crate) fn has_straight_way(&self, from: Place, to: Place) -> bool {
        match self.surface() {
            Some(_) => self.is_in_view(from, to),
            None => self.first_hit(from, to.point).is_none(),
        }
    }

    /// The sheet on which a straight way ends, or meets a wall.
    pub(crate) fn sheet_towards(&self, start: Place, end: Point) -> Sheet {
        if self.surface().is_some() { self.sheet_of(self.walk(start, end).0) } else { 0 }
    }

    /// Whether a near point is on one of these sheets, as somebody at `start` would come to it.
    #[inline]
    pub(crate) fn leads_to(&self, start: Place, point: Point, sheets: &[Sheet]) -> bool {
        // A little further, since the point may be on a seam.
        let beyond = || (point + (point - start.point) * 1e-3).flushed();
        sheets.contains(&start.sheet) || sheets.contains(&self.sheet_towards(start, beyond()))
    }

    /// The last triangle on a straight way, and the wall that ends it early.
    #[inline]
    fn walk(&self, start: Place, end: Point) -> (Triangle, Option<Hit>) {
        let mesh = self.mesh();
        let path = Segment::new(start.point, end);
        let side = |v: Vertex| ExactPoint::orient(start.point.into(), end.into(), mesh.exact(v));
        let edges = edges_of(start.triangle());
        let sides = edges.map(|edge| side(mesh.origin(edge)));
        let exit = (0..3)
            .map(|corner| (edges[corner], sides[corner], sides[(corner + 1) % 3]))
            .find(|&(_, right, left)| right <= 0.0 && left >= 0.0 && right < left);
        let Some((mut edge, mut right, mut left)) = exit else { return (start.triangle(), None) };
        loop {
            let end_side = mesh.side(edge, end.into());
            if end_side > 0.0 {
                return (triangle_of(edge), None);
            }
            if right == 0.0 || left == 0.0 || mesh.is_wall(edge) {
                let wall = mesh.segment(edge);
                let along = if right == 0.0 || left == 0.0 { Point::ZERO } else { wall.vector() };
                let fraction = path.fraction_at_line(wall.from, wall.vector());
                return (triangle_of(edge), Some(Hit { fraction, along }));
            }
            let beyond = mesh.twin(edge);
            let apex_side = side(mesh.apex(beyond));
            if apex_side > 0.0 {
                (edge, left) = (next(beyond), apex_side);
            } else {
                (edge, right) = (previous(beyond), apex_side);
            }
        }
    }

    /// Writes the vector to the nearest point of each wall in view within `range`. Returns a distance
    /// within which there is no wall.
    #[inline]
    pub(crate) fn walls_within(&self, place: Place, range: f64, found: &mut Vec<Point>) -> f64 {
        let mesh = self.mesh();
        let mut least = f64::INFINITY;
        self.look_around(place, |window| {
            let offset = mesh.segment(window.edge).relative_to(place.point).nearest(Point::ZERO);
            let (squared, is_wall) = (offset.length_squared(), mesh.is_wall(window.edge));
            let is_within = squared < range * range;
            if is_wall || !is_within {
                least = least.min(squared);
            }
            if is_wall && is_within && !found.contains(&offset) {
                found.push(offset);
            }
            is_within
        });
        least.sqrt()
    }

    /// A distance within which no vertex is in view.
    pub(crate) fn free_of_vertices(&self, place: Place) -> f64 {
        let mut least = f64::INFINITY;
        self.look_around(place, |window| {
            let edge = self.mesh().segment(window.edge).relative_to(place.point);
            least = least.min(edge.from.length_squared()).min(edge.to.length_squared());
            !self.mesh().is_wall(window.edge) && edge.nearest(Point::ZERO).length_squared() < least
        });
        (least.sqrt() - self.rounding()).max(0.0)
    }

    /// The nearest wall points within `range` that `counts` accepts, given their offsets.
    #[inline]
    pub(crate) fn nearest_walls(
        &self,
        place: Place,
        range: f64,
        counts: impl Fn(Point) -> bool,
    ) -> Option<NearestWalls> {
        let mesh = self.mesh();
        let mut least = range * range;
        let mut offsets = SmallVec::new();
        self.look_around(place, |window| {
            let edge = mesh.segment(window.edge).relative_to(place.point);
            let offset = edge.nearest(Point::ZERO);
            let squared = offset.length_squared();
            if squared > least {
                return false;
            }
            // Every vertex is on a wall, whether or not this edge is one.
            let on_wall = mesh.is_wall(window.edge) || offset == edge.from || offset == edge.to;
            if on_wall && counts(offset) {
                if squared < least {
                    least = squared;
                    offsets.clear();
                }
                if !offsets.contains(&offset) {
                    offsets.push(offset);
                }
            }
            true
        });
        (!offsets.is_empty()).then(|| NearestWalls { distance: least.sqrt(), offsets })
    }
}
