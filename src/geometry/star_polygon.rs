use super::{Point, Polygon, Segment, orient, ring_edges};

/// A polygon whose every point is in sight of its site: a visibility polygon or a cell.
///
/// Its corners are computed in floating point relative to the site, so its measures are as
/// accurate in map coordinates as at the origin.
///
/// ```
/// use ddn::{Domain, Point, Polygon};
///
/// let room = Domain::new(&Polygon::rectangle([0.0, 0.0], [4.0, 2.0]).into())?;
/// let view = room.visibility_polygon([1.0, 1.0]).expect("the point is inside");
/// let east = Point::new(1.0, 0.0);
/// assert_eq!((view.area(), view.forward_area(east), view.ray_length(east)), (8.0, 6.0, 3.0));
/// # Ok::<(), ddn::DomainError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct StarPolygon {
    site: Point,
    /// Counter-clockwise, relative to the site.
    corners: Vec<Point>,
    /// For the side that starts at each corner, the label of the bisector it lies on.
    bisectors: Vec<Option<u32>>,
}

impl StarPolygon {
    /// The point that sees all of the polygon.
    pub fn site(&self) -> Point {
        self.site
    }

    /// The corners, counter-clockwise, the first not repeated. The ring never touches itself: where
    /// rounding would close a narrow shadow, a corner is moved by its last digits.
    pub fn vertices(&self) -> impl ExactSizeIterator<Item = Point> {
        let rounded = self.corners.iter().map(|&corner| self.site + corner);
        untangled_star(self.site, rounded.collect()).into_iter()
    }

    /// The same region as a plain polygon.
    pub fn to_polygon(&self) -> Polygon {
        Polygon::new(self.vertices())
    }

    /// The area.
    pub fn area(&self) -> f64 {
        self.sides().map(|side| side.from.cross(side.to)).sum::<f64>() / 2.0
    }

    /// The area of the part ahead of the site when it faces `direction`. For the zero vector,
    /// half the area.
    pub fn forward_area(&self, direction: Point) -> f64 {
        if direction == Point::ZERO {
            return self.area() / 2.0;
        }
        let doubled = self.sides().map(|side| {
            let (from, to) = (side.from.dot(direction), side.to.dot(direction));
            let share_ahead = match (from >= 0.0, to >= 0.0) {
                (true, true) => 1.0,
                (false, false) => 0.0,
                _ => from.max(to) / (from - to).abs(),
            };
            side.from.cross(side.to) * share_ahead
        });
        doubled.sum::<f64>() / 2.0
    }

    /// The distance from the site to the boundary in `direction`. For the zero vector, zero.
    pub fn ray_length(&self, direction: Point) -> f64 {
        let Some(direction) = direction.unit() else { return 0.0 };
        let hit = self.sides().filter_map(|side| {
            let (from, to) = (direction.cross(side.from), direction.cross(side.to));
            let spans_ray = from <= 0.0 && to >= 0.0 && from < to;
            spans_ray.then(|| side.at(from / (from - to)).dot(direction))
        });
        // The edge of a shadow lies along a ray, and rounding may show it from behind.
        hit.filter(|&length| length > 0.0).reduce(f64::min).unwrap_or(0.0)
    }

    /// The integral of the squared distance from the site.
    pub(crate) fn second_moment(&self) -> f64 {
        let moment =
            |Segment { from, to }| from.cross(to) * (from.dot(from) + from.dot(to) + to.dot(to));
        self.sides().map(moment).sum::<f64>() / 12.0
    }

    /// The corners, relative to the site.
    pub(crate) fn offsets(&self) -> &[Point] {
        &self.corners
    }

    /// The sides, relative to the site.
    pub(crate) fn sides(&self) -> impl Iterator<Item = Segment> {
        ring_edges(&self.corners)
    }

    /// The sides of positive length that lie on a bisector, each with the bisector's label.
    pub(crate) fn bisector_sides(&self) -> impl Iterator<Item = (u32, Segment)> {
        let labelled = self.sides().zip(&self.bisectors).filter(|(side, _)| side.from != side.to);
        labelled.filter_map(|(side, &label)| Some((label?, side)))
    }

    /// Starts an empty polygon in the same memory.
    #[inline]
    pub(crate) fn restart(&mut self, site: Point) {
        self.site = site;
        self.corners.clear();
        self.bisectors.clear();
    }

    /// Adds the next corner, given relative to the site.
    #[inline]
    pub(crate) fn push(&mut self, corner: Point, bisector: Option<u32>) {
        if self.corners.last() == Some(&corner) {
            self.corners.pop();
            self.bisectors.pop();
        }
        self.corners.push(corner);
        self.bisectors.push(bisector);
    }

    /// Drops the last corner if it repeats the first.
    pub(crate) fn close(&mut self) {
        if self.corners.len() > 1 && self.corners.first() == self.corners.last() {
            self.corners.pop();
            self.bisectors.pop();
        }
    }

    /// Whether a convex polygon meets a segment that has the site on its left: whether no line of
    /// either parts them.
    #[inline]
    pub(crate) fn convex_meets(&self, segment: Segment) -> bool {
        let is_beyond = |line: Segment, point: Point| line.vector().cross(point - line.from) < 0.0;
        // Where a search would stop is a toss-up, and so it is quicker to test all.
        let parts = |side| is_beyond(side, segment.from) & is_beyond(side, segment.to);
        self.corners.iter().fold(false, |any, &corner| any | is_beyond(segment, corner))
            && !self.sides().fold(false, |any, side| any | parts(side))
    }

    /// Whether a point is in a convex polygon.
    #[inline]
    pub(crate) fn convex_holds(&self, point: Point) -> bool {
        self.sides().all(|side| side.vector().cross(point - side.from) >= 0.0)
    }

    /// Keeps what is nearer to the site than to the point at `offset` from it.
    pub(crate) fn cut(&mut self, offset: Point, label: Option<u32>, spare: &mut Self) {
        let limit = offset.length_squared() / 2.0;
        let excess = |corner: Point| corner.dot(offset) - limit;
        if self.corners.iter().fold(true, |all, &corner| all & (excess(corner) <= 0.0)) {
            return;
        }
        spare.restart(self.site);
        for (side, &bisector) in self.sides().zip(&self.bisectors) {
            let (from, to) = (excess(side.from), excess(side.to));
            // Measured from the end that stays, since the other may be very far away.
            let meeting = |kept: Point, lost: Point, below: f64, above: f64| {
                Segment::new(kept, lost).at(below / (below - above))
            };
            match (from <= 0.0, to <= 0.0) {
                (true, true) => spare.push(side.from, bisector),
                (true, false) => {
                    spare.push(side.from, bisector);
                    spare.push(meeting(side.from, side.to, from, to), label);
                }
                (false, true) => spare.push(meeting(side.to, side.from, to, from), bisector),
                (false, false) => {}
            }
        }
        spare.close();
        std::mem::swap(self, spare);
    }
}

/// A ring that runs counter-clockwise about `site`, with what rounding did to that put right.
pub(crate) fn untangled_star(site: Point, mut ring: Vec<Point>) -> Vec<Point> {
    let spreads = ring_edges(&ring).map(|side| (side.from - site).cross(side.to - site));
    // The widest side is left to close the ring, since no nudge can turn it over.
    if let Some((widest, _)) = spreads.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)) {
        ring.rotate_left(widest + 1);
        keep_turning_left(site, &mut ring);
        ring.rotate_right(widest + 1);
    }
    ring
}

/// Moves each corner on until it is left of the ray from the site through the corner before. One
/// side may run along a ray, but not two in a row.
fn keep_turning_left(site: Point, ring: &mut [Point]) {
    let mut came_along_ray = false;
    for index in 1..ring.len() {
        let (before, corner) = (ring[index - 1], &mut ring[index]);
        if before == site || *corner == site {
            continue;
        }
        // A side that passes right by the site may have turned more than half round.
        let is_ahead = (before - site).dot(*corner - site) > 0.0;
        let aside = (*corner - site).left().unit_or_zero() * if is_ahead { 1.0 } else { -1.0 };
        let mut step = f64::EPSILON / 4.0 * corner.length().max(site.length());
        let mut turn = orient(site, before, *corner);
        while turn < 0.0 || (turn == 0.0 && came_along_ray) {
            // Back to the ray, and a last digit more. To overshoot would push on all that follow.
            *corner += aside * (step - turn / before.distance(site));
            step *= 2.0;
            turn = orient(site, before, *corner);
        }
        came_along_ray = turn == 0.0;
    }
}
