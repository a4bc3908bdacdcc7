use super::{Bounds, Point, Segment, orient};

/// An outline with holes. Rings may run either way, and need not repeat their first point.
///
/// ```
/// use ddn::Polygon;
///
/// let room = Polygon::rectangle([0.0, 0.0], [10.0, 6.0])
///     .with_hole([[4.0, 2.0], [5.0, 2.0], [5.0, 3.0], [4.0, 3.0]]);
/// assert_eq!(room.holes().len(), 1);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Polygon {
    /// The outline, then the holes.
    rings: Vec<Vec<Point>>,
}

impl Polygon {
    /// The polygon with this outline.
    pub fn new(outline: impl IntoIterator<Item = impl Into<Point>>) -> Self {
        Self { rings: vec![open_ring(outline)] }
    }

    /// The rectangle with these opposite corners.
    pub fn rectangle(corner: impl Into<Point>, opposite: impl Into<Point>) -> Self {
        let (a, b) = (corner.into(), opposite.into());
        Self::new([a, Point::new(b.x, a.y), b, Point::new(a.x, b.y)])
    }

    /// This polygon less the inside of `hole`.
    #[must_use]
    pub fn with_hole(mut self, hole: impl IntoIterator<Item = impl Into<Point>>) -> Self {
        self.rings.push(open_ring(hole));
        self
    }

    /// The outer ring, its first point not repeated.
    pub fn outline(&self) -> &[Point] {
        &self.rings[0]
    }

    /// The inner rings, their first points not repeated.
    pub fn holes(&self) -> impl ExactSizeIterator<Item = &[Point]> {
        self.rings[1..].iter().map(Vec::as_slice)
    }

    pub(crate) fn rings(&self) -> &[Vec<Point>] {
        &self.rings
    }

    /// Whether `point` is inside. A point on a ring may count for either side.
    pub(crate) fn contains(&self, point: Point) -> bool {
        let encloses = |ring: &[Point]| {
            let passes_right = |edge: &Segment| {
                let upwards = edge.to.y > point.y;
                (edge.from.y > point.y) != upwards
                    && (orient(edge.from, edge.to, point) > 0.0) == upwards
            };
            ring_edges(ring).filter(passes_right).count() % 2 == 1
        };
        encloses(self.outline()) && !self.holes().any(encloses)
    }
}

/// Any number of polygons, lines and points: a floor plan, an exit or a target.
///
/// ```
/// use ddn::{Polygon, Shape};
///
/// let plan = Shape::from(Polygon::rectangle([0.0, 0.0], [10.0, 6.0]))
///     .with_line([[5.0, 0.0], [5.0, 4.0]]);
/// assert_eq!((plan.polygons().len(), plan.lines().len()), (1, 1));
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Shape {
    polygons: Vec<Polygon>,
    lines: Vec<Vec<Point>>,
    points: Vec<Point>,
    level: usize,
}

impl Shape {
    /// The empty shape.
    pub fn new() -> Self {
        Self::default()
    }

    /// This shape and one more polygon.
    #[must_use]
    pub fn with_polygon(mut self, polygon: Polygon) -> Self {
        self.polygons.push(polygon);
        self
    }

    /// This shape and a line through the given points.
    #[must_use]
    pub fn with_line(mut self, line: impl IntoIterator<Item = impl Into<Point>>) -> Self {
        self.lines.push(line.into_iter().map(Into::into).collect());
        self
    }

    /// This shape and one more point.
    #[must_use]
    pub fn with_point(mut self, point: impl Into<Point>) -> Self {
        self.points.push(point.into());
        self
    }

    /// This shape on the level with this index. It is on the first unless it is put on another.
    #[must_use]
    pub fn on(self, level: usize) -> Self {
        Self { level, ..self }
    }

    /// The index of its level.
    pub fn level(&self) -> usize {
        self.level
    }

    /// The polygons, in the order they were added.
    pub fn polygons(&self) -> &[Polygon] {
        &self.polygons
    }

    /// The lines, in the order they were added.
    pub fn lines(&self) -> impl ExactSizeIterator<Item = &[Point]> {
        self.lines.iter().map(Vec::as_slice)
    }

    /// The lone points, in the order they were added.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The smallest rectangle around the shape; none if it is empty.
    pub fn bounds(&self) -> Option<Bounds> {
        Bounds::around(self.vertices())
    }

    /// The area of its polygons, if their outlines run counter-clockwise and their holes clockwise.
    pub(crate) fn oriented_area(&self) -> f64 {
        let rings = self.polygons.iter().flat_map(Polygon::rings);
        rings.fold(0.0, |sum, ring| sum + signed_area(ring))
    }

    /// Adds a line from a file, unless it is empty.
    pub(crate) fn with_optional_line(self, line: Vec<Point>) -> Self {
        if line.is_empty() { self } else { self.with_line(line) }
    }

    /// Adds a polygon from a file, given as outline and holes, unless it is empty.
    pub(crate) fn with_rings(self, rings: impl IntoIterator<Item = Vec<Point>>) -> Self {
        let mut rings = rings.into_iter();
        match rings.next().filter(|outline| !outline.is_empty()) {
            Some(outline) => self.with_polygon(
                rings
                    .filter(|hole| !hole.is_empty())
                    .fold(Polygon::new(outline), Polygon::with_hole),
            ),
            None => self,
        }
    }

    pub(crate) fn joined(mut self, other: Self) -> Self {
        self.polygons.extend(other.polygons);
        self.lines.extend(other.lines);
        self.points.extend(other.points);
        self
    }

    /// Each polygon, line and point as a shape of its own.
    pub(crate) fn parts(&self) -> impl Iterator<Item = Self> {
        let lines = self.lines().map(|line| Self::new().with_line(line.iter().copied()));
        let points = self.points.iter().map(|&point| point.into());
        let polygons = self.polygons.iter().cloned().map(Self::from);
        polygons.chain(lines).chain(points).map(|part| part.on(self.level))
    }

    /// Its only part, if that is a line between two different points.
    pub(crate) fn as_segment(&self) -> Option<Segment> {
        match (self.lines().next(), self.vertices().count()) {
            (Some(&[from, to]), 2) if from != to => Some(Segment::new(from, to)),
            _ => None,
        }
    }

    pub(crate) fn mapped(&self, map: impl Fn(Point) -> Point) -> Self {
        let all = |points: &Vec<Point>| points.iter().map(|&point| map(point)).collect();
        let polygon =
            |polygon: &Polygon| Polygon { rings: polygon.rings.iter().map(all).collect() };
        Self {
            polygons: self.polygons.iter().map(polygon).collect(),
            lines: self.lines.iter().map(all).collect(),
            points: all(&self.points),
            level: self.level,
        }
    }

    pub(crate) fn vertices(&self) -> impl Iterator<Item = Point> {
        let rings = self.polygons.iter().flat_map(Polygon::rings);
        rings.chain(&self.lines).flatten().chain(&self.points).copied()
    }

    pub(crate) fn line_segments(&self) -> impl Iterator<Item = Segment> {
        self.lines().flat_map(|line| line.windows(2)).map(|ends| Segment::new(ends[0], ends[1]))
    }
}

impl From<Polygon> for Shape {
    fn from(polygon: Polygon) -> Self {
        Self::new().with_polygon(polygon)
    }
}

impl From<Point> for Shape {
    fn from(point: Point) -> Self {
        Self::new().with_point(point)
    }
}

impl Segment {
    /// The counter-clockwise rectangle that has this side, and reaches `depth` to its left.
    pub(crate) fn strip(self, depth: f64) -> Polygon {
        let across = self.vector().left().unit_or_zero() * depth;
        let far = [self.to, self.from].map(|end| (end + across).flushed());
        Polygon::new([self.from, self.to].into_iter().chain(far))
    }
}

fn open_ring(points: impl IntoIterator<Item = impl Into<Point>>) -> Vec<Point> {
    let mut ring: Vec<Point> = points.into_iter().map(Into::into).collect();
    ring.dedup();
    if ring.len() > 1 && ring.first() == ring.last() {
        ring.pop();
    }
    ring
}

/// The sides of a ring, the closing one last.
#[inline]
pub(crate) fn ring_edges(ring: &[Point]) -> impl Iterator<Item = Segment> + Clone {
    (0..ring.len()).map(|from| Segment::new(ring[from], *ring.get(from + 1).unwrap_or(&ring[0])))
}

/// Positive for a counter-clockwise ring. Taken about its first point, so that map coordinates
/// lose no digits.
pub(crate) fn signed_area(ring: &[Point]) -> f64 {
    let doubled = ring_edges(ring).map(|edge| (edge.from - ring[0]).cross(edge.to - ring[0]));
    doubled.sum::<f64>() / 2.0
}
