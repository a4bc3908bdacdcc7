use super::walkable_part;
use crate::domain::{Domain, Place, Sheet, Sheets};
use crate::geometry::{Bounds, Point, Polygon, Segment, Shape, ring_edges};

/// A shape that walkers head for, and the test of whether a move reaches it.
#[derive(Clone, Debug)]
pub(crate) struct Target {
    shape: Shape,
    /// The polygons with ground to stand on.
    regions: Vec<Polygon>,
    borders: Vec<Segment>,
    /// Lines, points, and the sides of polygons that only adjoin the domain, like a drawn door.
    stretches: Vec<Segment>,
    /// The ends of the lines, and the corners of those polygons.
    posts: Vec<Point>,
    bounds: Option<Bounds>,
    /// How far from a wall a stretch may be drawn and still count as part of it.
    tolerance: f64,
    sheets: Sheets,
}

impl Target {
    pub(crate) fn in_open_space(shape: &Shape) -> Self {
        Self::sorted(shape, 0.0, |_| true)
    }

    pub(crate) fn among_walls(shape: &Shape, domain: &Domain, tolerance: f64) -> Self {
        let target = Self::sorted(shape, tolerance, |polygon| {
            // Anything thinner than the tolerance is a door drawn a little off its wall.
            let perimeter: f64 = ring_edges(polygon.outline()).map(Segment::length).sum();
            let part =
                walkable_part(domain, 0.0, Some(&Shape::from(polygon.clone()).on(shape.level())));
            part.is_some_and(|part| {
                part.area() > tolerance * (perimeter / 4.0).min(part.bounds().longer_side())
            })
        });
        Self { sheets: domain.sheets_under(shape), ..target }
    }

    /// Another shape, on the same sheets.
    pub(super) fn redrawn(&self, shape: &Shape) -> Self {
        Self { sheets: self.sheets.clone(), ..Self::in_open_space(shape) }
    }

    /// Makes it one that nobody reaches.
    pub(crate) fn shut(&mut self) {
        self.sheets.clear();
    }

    pub(crate) fn is_open(&self) -> bool {
        !self.sheets.is_empty()
    }

    pub(crate) fn sheets(&self) -> &[Sheet] {
        &self.sheets
    }

    #[inline]
    pub(crate) fn is_on(&self, sheet: Sheet) -> bool {
        self.sheets.contains(&sheet)
    }

    pub(crate) fn has_region(&self) -> bool {
        !self.regions.is_empty()
    }

    fn sorted(shape: &Shape, tolerance: f64, has_ground: impl Fn(&Polygon) -> bool) -> Self {
        let sides = |polygons: &[Polygon]| -> Vec<Segment> {
            polygons.iter().flat_map(Polygon::rings).flat_map(|ring| ring_edges(ring)).collect()
        };
        let (regions, doors): (Vec<_>, Vec<_>) =
            shape.polygons().iter().cloned().partition(has_ground);
        let ends = shape.lines().flat_map(|line| line.first().into_iter().chain(line.last()));
        let posts = ends.chain(doors.iter().flat_map(Polygon::outline)).copied().collect();
        let mut stretches = sides(&doors);
        stretches.extend(shape.line_segments());
        stretches.extend(shape.points().iter().map(|&point| Segment::new(point, point)));
        let (borders, bounds) = (sides(&regions), shape.bounds());
        let (shape, sheets) = (shape.clone(), Sheets::from_elem(0, 1));
        Self { shape, regions, borders, stretches, posts, bounds, tolerance, sheets }
    }

    pub(crate) fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The vectors from a point to the door posts within `range`.
    #[inline]
    pub(crate) fn posts_near(&self, point: Point, range: f64) -> impl Iterator<Item = Point> {
        let posts = if self.is_within_box(point, range) { &self.posts[..] } else { &[] };
        posts.iter().map(move |&post| post - point).filter(move |offset| offset.length() <= range)
    }

    /// The sides, lines and points, a point as a segment of no length.
    pub(crate) fn segments(&self) -> impl Iterator<Item = Segment> {
        self.borders.iter().chain(&self.stretches).copied()
    }

    #[inline]
    pub(crate) fn is_within_box(&self, point: Point, margin: f64) -> bool {
        self.bounds.is_some_and(|bounds| bounds.padded(margin).contains(point))
    }

    #[inline]
    pub(crate) fn contains(&self, point: Point) -> bool {
        self.is_within_box(point, 0.0) && self.regions.iter().any(|region| region.contains(point))
    }

    /// The nearest point of a side, a line or a lone point.
    pub(crate) fn nearest(&self, point: Point) -> Option<Point> {
        let candidates = self.segments().map(|segment| segment.nearest(point));
        candidates
            .min_by(|a, b| (*a - point).length_squared().total_cmp(&(*b - point).length_squared()))
    }

    /// The vector to the nearest point; zero from inside.
    pub(crate) fn offset_from(&self, point: Point) -> Point {
        if self.contains(point) {
            Point::ZERO
        } else {
            self.nearest(point).map_or(Point::ZERO, |end| end - point)
        }
    }

    /// Whether a walker along `path`, which crosses no wall but may end at one, gets here.
    #[inline]
    pub(crate) fn is_reached_by(&self, path: Segment, ends_at_wall: bool) -> bool {
        let near =
            |bounds: Bounds| bounds.padded(self.tolerance).meets(&Bounds::new(path.from, path.to));
        self.bounds.is_some_and(near) && self.is_reached_from_nearby(path, ends_at_wall)
    }

    fn is_reached_from_nearby(&self, path: Segment, ends_at_wall: bool) -> bool {
        // Stopping short leaves out a region that begins on the wall's other side.
        let short = if ends_at_wall { 0.1 * self.tolerance / path.length() } else { 0.0 };
        let walked = Segment::new(path.from, path.at((1.0 - short).max(0.0)).flushed());
        let at_end =
            |stretch: &Segment| stretch.nearest(path.to).distance(path.to) <= self.tolerance;
        self.contains(walked.to)
            || self.segments().any(|side| walked.touches(side.from.into(), side.to.into()))
            || (ends_at_wall && self.stretches.iter().any(at_end))
    }

    /// Whether walking straight from `place` to `end`, a point of this target, gets here.
    pub(crate) fn is_in_plain_view(&self, domain: &Domain, place: Place, end: Point) -> bool {
        // A little further, so that a wall under `end` is met whichever way it was rounded.
        let beyond = end + (end - place.point).unit_or_zero() * (0.05 * self.tolerance);
        let path = Segment::new(place.point, beyond.flushed());
        if !domain.leads_to(place, path.to, &self.sheets) {
            return false;
        }
        let Some(hit) = domain.first_hit(place, path.to) else { return true };
        self.is_reached_by(Segment::new(path.from, path.at(hit.fraction)), true)
    }
}
