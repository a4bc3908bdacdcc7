use crate::domain::{Domain, Place};
use crate::geometry::{Bounds, Point, Segment, StarPolygon, orient};

/// A point's Voronoi cell among its out-neighbours. It is convex, ignores walls, and may be
/// unbounded, in which case its measures may be infinite.
///
/// ```
/// use ddn::{Domain, Network, Point, Polygon};
///
/// let room = Domain::new(&Polygon::rectangle([0.0, 0.0], [10.0, 10.0]).into())?;
/// let cell = Network::new(&room, [[2.0, 5.0], [6.0, 5.0]])?.proto_cell(0);
///
/// assert!(!cell.is_bounded());
/// assert_eq!(cell.ray_length(Point::new(1.0, 0.0)), 2.0);
/// assert_eq!(cell.clipped(room.bounds()).area(), 40.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ProtoCell {
    site: Point,
    /// Counter-clockwise.
    neighbors: Vec<Point>,
}

/// The side that faces the neighbour at `offset`: the points `offset / 2 + t · offset.left()` for
/// t from `start` to `end`, which may be infinite.
struct Side {
    offset: Point,
    start: f64,
    end: f64,
}

impl Side {
    /// The area of the triangle between this side and the site.
    fn area(&self) -> f64 {
        if self.end > self.start {
            self.offset.length_squared() * (self.end - self.start) / 4.0
        } else {
            0.0
        }
    }

    fn at(&self, along: f64) -> Point {
        self.offset * 0.5 + self.offset.left() * along
    }
}

impl ProtoCell {
    /// Becomes the cell of `site` among `neighbors`, given counter-clockwise, in the same memory.
    pub(crate) fn restart(&mut self, site: Point, neighbors: impl Iterator<Item = Point>) {
        self.site = site;
        self.neighbors.clear();
        self.neighbors.extend(neighbors);
    }

    #[inline]
    pub(crate) fn extend(&mut self, neighbors: impl Iterator<Item = Point>) {
        self.neighbors.extend(neighbors);
    }

    /// Keeps only the first neighbours.
    pub(crate) fn truncate(&mut self, count: usize) {
        self.neighbors.truncate(count);
    }

    /// The point whose cell this is.
    pub fn site(&self) -> Point {
        self.site
    }

    /// Whether the neighbours surround the site. Exact.
    pub fn is_bounded(&self) -> bool {
        !self.neighbors.is_empty() && self.sides().all(|side| side.end.is_finite())
    }

    /// The area; infinite if the cell is unbounded.
    pub fn area(&self) -> f64 {
        if self.neighbors.is_empty() {
            f64::INFINITY
        } else {
            self.sides().map(|side| side.area()).sum()
        }
    }

    /// The area of the part ahead of the site when it faces `direction`; infinite only if that part
    /// is unbounded. For the zero vector, half the area.
    pub fn forward_area(&self, direction: Point) -> f64 {
        if direction == Point::ZERO {
            return self.area() / 2.0;
        }
        if self.offsets().all(|offset| offset.dot(direction) <= 0.0) {
            return f64::INFINITY;
        }
        let ahead = self.sides().map(|mut side| {
            let (middle, slope) = (side.offset.dot(direction) / 2.0, side.offset.cross(direction));
            if slope > 0.0 {
                side.start = side.start.max(-middle / slope);
            } else if slope < 0.0 {
                side.end = side.end.min(-middle / slope);
            } else if middle < 0.0 {
                return 0.0;
            }
            side.area()
        });
        ahead.sum()
    }

    /// The distance from the site to the boundary in `direction`; infinite if the ray never
    /// leaves. For the zero vector, zero.
    pub fn ray_length(&self, direction: Point) -> f64 {
        direction.unit().map_or(0.0, |direction| self.reach(direction))
    }

    /// The ray length along a unit vector.
    #[inline]
    pub(crate) fn reach(&self, direction: Point) -> f64 {
        let nearness = |offset: Point| offset.dot(direction) / offset.length_squared();
        0.5 / self
            .offsets()
            .map(nearness)
            .fold(0.0, |most, next| if next > most { next } else { most })
    }

    /// The length of the side that faces each neighbour.
    pub(crate) fn side_lengths(&self) -> impl Iterator<Item = f64> {
        self.sides().map(|side| side.offset.length() * (side.end - side.start).max(0.0))
    }

    /// The cell as a polygon; none if it is unbounded.
    pub fn to_star_polygon(&self) -> Option<StarPolygon> {
        let mut polygon = StarPolygon::default();
        self.trace(&mut polygon).then_some(polygon)
    }

    /// The part within `bounds`, which are first widened to hold the site.
    pub fn clipped(&self, bounds: Bounds) -> StarPolygon {
        let mut polygon = StarPolygon::default();
        polygon.restart(self.site);
        for corner in bounds.including(self.site).corners() {
            polygon.push(corner - self.site, None);
        }
        self.cut(&mut polygon, &mut StarPolygon::default());
        polygon
    }

    /// Writes the cell, each side labelled with its neighbour's position. False if it is unbounded.
    pub(crate) fn trace(&self, polygon: &mut StarPolygon) -> bool {
        polygon.restart(self.site);
        let Some(mut before) = self.neighbors.last().copied() else { return false };
        for (label, &neighbor) in (0..).zip(&self.neighbors) {
            let Some((_, start)) = self.corner(before, neighbor) else { return false };
            polygon.push(
                Side { offset: neighbor - self.site, start, end: start }.at(start),
                Some(label),
            );
            before = neighbor;
        }
        true
    }

    /// Where the bisectors of two successive neighbours meet, along the first and the second.
    #[inline]
    fn corner(&self, first: Point, second: Point) -> Option<(f64, f64)> {
        let turn = orient(first, second, self.site);
        let scaled = (second - first) * (0.5 / turn);
        (turn > 0.0).then(|| ((second - self.site).dot(scaled), (first - self.site).dot(scaled)))
    }

    /// Writes the DDN* cell, labelled as by [`Self::trace`].
    pub(crate) fn visible_part(
        &self,
        domain: &Domain,
        place: Place,
        cell: &mut StarPolygon,
        spare: &mut StarPolygon,
    ) {
        domain.trace_view(place, |edge| self.meets(edge), cell);
        self.cut(cell, spare);
    }

    /// Whether a segment, given relative to the site, enters the cell.
    pub(crate) fn meets(&self, segment: Segment) -> bool {
        let (mut enters, mut leaves) = (0.0, 1.0);
        for offset in self.offsets() {
            let limit = offset.length_squared() / 2.0;
            let (from, to) = (segment.from.dot(offset) - limit, segment.to.dot(offset) - limit);
            match (from > 0.0, to > 0.0) {
                (true, true) => return false,
                (true, false) => enters = f64::max(enters, from / (from - to)),
                (false, true) => leaves = f64::min(leaves, from / (from - to)),
                (false, false) => {}
            }
        }
        enters <= leaves
    }

    /// The neighbours relative to the site, counter-clockwise.
    pub(crate) fn offsets(&self) -> impl Iterator<Item = Point> + Clone {
        self.neighbors.iter().map(|&neighbor| neighbor - self.site)
    }

    fn cut(&self, polygon: &mut StarPolygon, spare: &mut StarPolygon) {
        for (label, offset) in (0..).zip(self.offsets()) {
            polygon.cut(offset, Some(label), spare);
        }
    }

    fn sides(&self) -> impl Iterator<Item = Side> {
        let count = self.neighbors.len();
        let corner = move |position: usize| {
            let second = self.neighbors[if position + 1 == count { 0 } else { position + 1 }];
            self.corner(self.neighbors[position], second)
                .unwrap_or((f64::INFINITY, f64::NEG_INFINITY))
        };
        let mut start = count.checked_sub(1).map_or(0.0, |last| corner(last).1);
        self.offsets().enumerate().map(move |(position, offset)| {
            let (end, next_start) = corner(position);
            Side { offset, start: std::mem::replace(&mut start, next_start), end }
        })
    }
}
