//! Points where two walls cross. Such a point is rational but rarely a pair of floats, and
//! rounding it would bend both walls, so it is kept as a fraction beside its rounding.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::{Point, Segment, in_circle, orient};

/// A point with fractions for coordinates, ordered by x and then y.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct RationalPoint([BigRational; 2]);

impl RationalPoint {
    fn new(point: Point) -> Self {
        Self([point.x, point.y].map(|value| BigRational::from_float(value).unwrap_or_default()))
    }

    /// Where the lines through two segments meet. They must not be parallel.
    pub(crate) fn crossing(first: Segment, second: Segment) -> Self {
        let [a, b, c, d] = [first.from, first.to, second.from, second.to].map(|p| Self::new(p).0);
        let height = |point: &[BigRational; 2]| orient_value([c.clone(), d.clone(), point.clone()]);
        let (above, below) = (height(&a), height(&b));
        let fraction = &above / (&above - below);
        Self([0, 1].map(|axis| &a[axis] + (&b[axis] - &a[axis]) * &fraction))
    }

    /// The nearest pair of floats.
    pub(crate) fn rounded(&self) -> Point {
        self.0.each_ref().map(|value| value.to_f64().unwrap_or(0.0)).into()
    }

    /// The same point as floats, if rounding loses nothing.
    pub(crate) fn to_point(&self) -> Option<Point> {
        let rounded = self.rounded();
        (rounded.is_supported() && Self::new(rounded) == *self).then_some(rounded)
    }
}

/// A pair of floats, or a rational point and its rounding. Its predicates are exact on both.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ExactPoint<'a> {
    pub(crate) rounded: Point,
    pub(crate) rational: Option<&'a RationalPoint>,
}

impl From<Point> for ExactPoint<'_> {
    #[inline(always)]
    fn from(rounded: Point) -> Self {
        Self { rounded, rational: None }
    }
}

impl ExactPoint<'_> {
    /// As [`orient`], but only the sign has meaning.
    #[inline(always)]
    pub(crate) fn orient(a: Self, b: Self, c: Self) -> f64 {
        if a.rational.is_none() && b.rational.is_none() && c.rational.is_none() {
            orient(a.rounded, b.rounded, c.rounded)
        } else {
            exact_sign([a, b, c], orient_value, orient_value)
        }
    }

    /// As [`in_circle`], but only the sign has meaning.
    #[inline(always)]
    pub(crate) fn in_circle(a: Self, b: Self, c: Self, d: Self) -> f64 {
        let plain = a.rational.is_none() && b.rational.is_none();
        if plain && c.rational.is_none() && d.rational.is_none() {
            in_circle(a.rounded, b.rounded, c.rounded, d.rounded)
        } else {
            exact_sign([a, b, c, d], in_circle_value, in_circle_value)
        }
    }

    /// By x, then by y: along any line, the order of its points.
    pub(crate) fn lexicographic(self, other: Self) -> Ordering {
        let plain = self.rational.is_none() && other.rational.is_none();
        // Rounding keeps the order of values that it keeps apart.
        if plain || self.rounded.x != other.rounded.x {
            self.rounded.lexicographic(other.rounded)
        } else {
            self.fractions().cmp(&other.fractions())
        }
    }

    fn fractions(self) -> [BigRational; 2] {
        self.rational.map_or_else(|| RationalPoint::new(self.rounded).0, |point| point.0.clone())
    }

    fn estimates(self) -> [Estimate; 2] {
        let rounding = if self.rational.is_some() { f64::EPSILON } else { 0.0 };
        [self.rounded.x, self.rounded.y].map(|value| Estimate::new(value, value.abs() * rounding))
    }
}

#[cold]
#[inline(never)]
fn exact_sign<const N: usize>(
    points: [ExactPoint<'_>; N],
    roughly: fn([[Estimate; 2]; N]) -> Estimate,
    exactly: fn([[BigRational; 2]; N]) -> BigRational,
) -> f64 {
    let estimate = roughly(points.map(ExactPoint::estimates));
    // The factor covers the rounding of the error terms themselves.
    if estimate.value.abs() > 1.001 * estimate.error {
        return estimate.value;
    }
    match exactly(points.map(ExactPoint::fractions)) {
        value if value.is_zero() => 0.0,
        value if value.is_positive() => 1.0,
        _ => -1.0,
    }
}

trait Number: Clone + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {}
impl Number for BigRational {}
impl Number for Estimate {}

fn difference<T: Number>([x, y]: [T; 2], origin: &[T; 2]) -> [T; 2] {
    [x - origin[0].clone(), y - origin[1].clone()]
}

fn cross<T: Number>(u: &[T; 2], v: &[T; 2]) -> T {
    u[0].clone() * v[1].clone() - u[1].clone() * v[0].clone()
}

fn orient_value<T: Number>([a, b, c]: [[T; 2]; 3]) -> T {
    cross(&difference(a, &c), &difference(b, &c))
}

fn in_circle_value<T: Number>([a, b, c, d]: [[T; 2]; 4]) -> T {
    let [u, v, w] = [a, b, c].map(|point| difference(point, &d));
    let lift = |[x, y]: &[T; 2]| x.clone() * x.clone() + y.clone() * y.clone();
    lift(&u) * cross(&v, &w) + lift(&v) * cross(&w, &u) + lift(&w) * cross(&u, &v)
}

/// A float, and a bound on its distance from the true value.
#[derive(Clone, Copy)]
struct Estimate {
    value: f64,
    error: f64,
}

impl Estimate {
    fn new(value: f64, error: f64) -> Self {
        // The floor covers underflow, and is high enough that products stay normal numbers.
        Self { value, error: error + 1e-150 }
    }

    fn after_rounding(value: f64, inherited: f64) -> Self {
        Self::new(value, inherited + value.abs() * f64::EPSILON)
    }
}

impl Add for Estimate {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::after_rounding(self.value + other.value, self.error + other.error)
    }
}

impl Sub for Estimate {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::after_rounding(self.value - other.value, self.error + other.error)
    }
}

impl Mul for Estimate {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let inherited =
            self.value.abs() * other.error + self.error * (other.value.abs() + other.error);
        Self::after_rounding(self.value * other.value, inherited)
    }
}
