use super::{ExactPoint, Point, orient};

/// A closed straight segment, possibly of length zero.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Segment {
    pub(crate) from: Point,
    pub(crate) to: Point,
}

impl Segment {
    pub(crate) fn new(from: Point, to: Point) -> Self {
        Self { from, to }
    }

    pub(crate) fn vector(self) -> Point {
        self.to - self.from
    }

    pub(crate) fn length(self) -> f64 {
        self.vector().length()
    }

    pub(crate) fn reversed(self) -> Self {
        Self::new(self.to, self.from)
    }

    /// The point this fraction of the way along.
    pub(crate) fn at(self, fraction: f64) -> Point {
        self.from + self.vector() * fraction
    }

    pub(crate) fn relative_to(self, origin: Point) -> Self {
        Self::new(self.from - origin, self.to - origin)
    }

    /// The segment's point nearest to `point`. An end is returned as it is, unrounded.
    #[inline]
    pub(crate) fn nearest(self, point: Point) -> Point {
        let along = (point - self.from).dot(self.vector());
        let whole = self.vector().length_squared();
        if along <= 0.0 {
            self.from
        } else if along >= whole {
            self.to
        } else {
            self.at(along / whole)
        }
    }

    /// How far along this segment the line through `origin` in `direction` meets it, kept
    /// within the segment.
    pub(crate) fn fraction_at_line(self, origin: Point, direction: Point) -> f64 {
        let fraction = (origin - self.from).cross(direction) / self.vector().cross(direction);
        if fraction.is_nan() { 0.0 } else { fraction.clamp(0.0, 1.0) }
    }

    /// Whether the two cross at one point that is an end of neither. Exact.
    pub(crate) fn crosses(self, other: Self) -> bool {
        let splits = |line: Self, ends: Self| {
            let [first, second] = [ends.from, ends.to].map(|end| orient(line.from, line.to, end));
            (first < 0.0 && second > 0.0) || (first > 0.0 && second < 0.0)
        };
        splits(self, other) && splits(other, self)
    }

    /// Whether a move passes a line, and if so whether leftwards. The line counts for its right side,
    /// so that stopping on it and going on is one passing. Exact.
    #[inline]
    pub(crate) fn passes(self, line: Self) -> Option<bool> {
        let [was_left, is_left] = [self.from, self.to].map(|end| line.has_on_left(end));
        (was_left != is_left && self.touches(line.from.into(), line.to.into())).then_some(is_left)
    }

    #[inline]
    pub(crate) fn has_on_left(self, point: Point) -> bool {
        orient(self.from, self.to, point) > 0.0
    }

    /// Whether this segment shares any point with the one from `a` to `b`. Exact.
    pub(crate) fn touches(self, a: ExactPoint<'_>, b: ExactPoint<'_>) -> bool {
        let (p, q) = (self.from.into(), self.to.into());
        let one_side = |u: f64, v: f64| (u > 0.0 && v > 0.0) || (u < 0.0 && v < 0.0);
        let (p_side, q_side) = (ExactPoint::orient(a, b, p), ExactPoint::orient(a, b, q));
        if one_side(p_side, q_side)
            || one_side(ExactPoint::orient(p, q, a), ExactPoint::orient(p, q, b))
        {
            return false;
        }
        if p_side != 0.0 || q_side != 0.0 {
            return true;
        }
        // All four are on one line, where they are apart only if one pair precedes the other.
        let order = p.lexicographic(a);
        order.is_eq() || [(p, b), (q, a), (q, b)].iter().any(|&(u, v)| u.lexicographic(v) != order)
    }
}
