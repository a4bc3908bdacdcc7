use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

/// A point of the plane, or the vector from the origin to it.
///
/// ```
/// use ddn::Point;
///
/// let door = Point::new(3.0, 4.0);
/// assert_eq!(door.distance([0.0, 0.0].into()), 5.0);
/// assert_eq!((door * 2.0).y, 8.0);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Point {
    /// The horizontal coordinate.
    pub x: f64,
    /// The vertical coordinate, growing upwards.
    pub y: f64,
}

impl Point {
    /// The largest magnitude of a coordinate. Beyond it the exact predicates could overflow.
    pub const MAX_COORDINATE: f64 = 1e50;
    /// The smallest magnitude of a coordinate other than zero. Below it they could underflow.
    pub const MIN_COORDINATE: f64 = 1e-40;

    pub(crate) const ZERO: Self = Self::new(0.0, 0.0);

    /// The point with these coordinates.
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// The straight distance to `other`.
    pub fn distance(self, other: Self) -> f64 {
        (self - other).length()
    }

    /// The distance from the origin.
    pub fn length(self) -> f64 {
        self.length_squared().sqrt()
    }

    pub(crate) fn length_squared(self) -> f64 {
        self.dot(self)
    }

    pub(crate) fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub(crate) fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    /// This vector turned a quarter counter-clockwise.
    pub(crate) fn left(self) -> Self {
        Self::new(-self.y, self.x)
    }

    /// The vector of length one in this direction; none for the zero vector.
    pub(crate) fn unit(self) -> Option<Self> {
        let length = self.length();
        (length > 0.0).then(|| self / length)
    }

    /// This vector turned by the angle of the unit vector `turn`.
    pub(crate) fn turned(self, turn: Self) -> Self {
        self * turn.x + self.left() * turn.y
    }

    pub(crate) fn unit_or_zero(self) -> Self {
        self.unit().unwrap_or(Self::ZERO)
    }

    /// Whether the predicates are exact on this point. False for NaN.
    pub(crate) fn is_supported(self) -> bool {
        let supported = |value: f64| {
            value == 0.0 || (Self::MIN_COORDINATE..=Self::MAX_COORDINATE).contains(&value.abs())
        };
        supported(self.x) && supported(self.y)
    }

    /// A computed point, with coordinates too small for the predicates set to zero.
    pub(crate) fn flushed(self) -> Self {
        let flush = |value: f64| if value.abs() < Self::MIN_COORDINATE { 0.0 } else { value };
        Self::new(flush(self.x), flush(self.y))
    }

    /// Equal for equal points, whatever the sign of their zeros.
    pub(crate) fn bits(self) -> (u64, u64) {
        ((self.x + 0.0).to_bits(), (self.y + 0.0).to_bits())
    }

    /// By x, then by y: along any line, the order of its points.
    pub(crate) fn lexicographic(self, other: Self) -> Ordering {
        (self.x, self.y).partial_cmp(&(other.x, other.y)).unwrap_or(Ordering::Equal)
    }
}

impl fmt::Display for Point {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `Debug` switches to an exponent where `Display` would print 300 digits.
        let short = |value: f64| format!("{value:?}").trim_end_matches(".0").to_owned();
        write!(formatter, "({}, {})", short(self.x), short(self.y))
    }
}

impl From<[f64; 2]> for Point {
    fn from([x, y]: [f64; 2]) -> Self {
        Self::new(x, y)
    }
}

impl From<(f64, f64)> for Point {
    fn from((x, y): (f64, f64)) -> Self {
        Self::new(x, y)
    }
}

impl From<Point> for [f64; 2] {
    fn from(point: Point) -> Self {
        [point.x, point.y]
    }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl AddAssign for Point {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Neg for Point {
    type Output = Self;
    fn neg(self) -> Self {
        Self::new(-self.x, -self.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

impl Div<f64> for Point {
    type Output = Self;
    fn div(self, divisor: f64) -> Self {
        Self::new(self.x / divisor, self.y / divisor)
    }
}
