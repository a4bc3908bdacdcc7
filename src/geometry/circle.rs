//! The in-circle test, in ever slower and sharper stages.

use std::ops::{Add, Mul, Neg};

use super::predicates::{coord, lost_in_difference};
use super::{Point, orient};

pub(crate) const IN_CIRCLE_ERROR: f64 = 6.0 * f64::EPSILON;
/// With u half an epsilon, the low parts add up to at most 11 u of the permanent. What is dropped
/// from them or lost in their own rounding stays below 200 u².
const DOUBLE_IN_CIRCLE_ERROR: f64 = 128.0 * f64::EPSILON * f64::EPSILON;

/// Positive when `d` is inside the circle through the counter-clockwise `a`, `b`, `c`; zero on it.
#[inline(always)]
pub(crate) fn in_circle(a: Point, b: Point, c: Point, d: Point) -> f64 {
    let depth = Lifted::depth_of_origin(Lifted::new(a - d), Lifted::new(b - d), Lifted::new(c - d));
    depth.unwrap_or_else(|| in_circle_closely(a, b, c, d))
}

/// The vector to a point from a fixed origin, with its squared length. Tests about one origin share
/// these.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lifted {
    offset: Point,
    squared: f64,
}

impl Lifted {
    /// No test with it has an answer.
    #[cold]
    pub(crate) fn unknown() -> Self {
        Self { offset: Point::ZERO, squared: f64::NAN }
    }

    #[inline(always)]
    pub(crate) fn new(offset: Point) -> Self {
        Self { offset, squared: offset.length_squared() }
    }

    #[inline(always)]
    pub(crate) fn offset(self) -> Point {
        self.offset
    }

    /// As [`in_circle`] with the origin last; none if that is too close to call.
    #[inline(always)]
    pub(crate) fn depth_of_origin(u: Self, v: Self, w: Self) -> Option<f64> {
        let (uu, vv, ww) = (u.squared, v.squared, w.squared);
        let (u, v, w) = (u.offset, v.offset, w.offset);
        let determinant = uu * v.cross(w) + vv * w.cross(u) + ww * u.cross(v);
        // The products in a cross product add up to at most half the two squared lengths, so this
        // bounds the permanent without six absolute values.
        let bound = IN_CIRCLE_ERROR * (vv * (uu + ww) + uu * ww);
        (determinant.abs() > bound).then_some(determinant)
    }
}

#[cold]
#[inline(never)]
fn in_circle_closely(a: Point, b: Point, c: Point, d: Point) -> f64 {
    // The corners of a rectangle are the usual tie, and the slowest case for `robust`.
    let has_two_values = |[first, second, third, fourth]: [f64; 4]| {
        let other = if second != first {
            second
        } else if third != first {
            third
        } else {
            fourth
        };
        [second, third, fourth].iter().all(|&value| value == first || value == other)
    };
    if has_two_values([a.x, b.x, c.x, d.x]) && has_two_values([a.y, b.y, c.y, d.y]) {
        return 0.0;
    }
    if let Some(depth) = in_circle_by_permanent([a, b, c, d]) {
        return depth;
    }
    // An even permutation keeps the sign. The furthest from `d` goes third.
    let [from_a, from_b, from_c] = [a, b, c].map(|point| (point - d).length_squared());
    let [a, b, c] = match from_a.max(from_b).max(from_c) {
        most if most == from_a => [b, c, a],
        most if most == from_b => [c, a, b],
        _ => [a, b, c],
    };
    in_circle_by_permanent([b, a, d, c])
        .or_else(|| in_circle_in_double_precision([a, b, c, d]))
        .unwrap_or_else(|| {
            if orient(a, b, d) == 0.0 {
                // On a chord's line, the inside is between its ends.
                -(a - d).dot(b - d) * orient(b, c, a)
            } else {
                robust::incircle(coord(a), coord(b), coord(c), coord(d))
            }
        })
}

/// The determinant about the last point, if it is beyond the tight bound on its error. Where some
/// points are close and others far, that is a far smaller bound about one of the close ones.
#[inline(always)]
fn in_circle_by_permanent([a, b, c, d]: [Point; 4]) -> Option<f64> {
    let (u, v, w) = (a - d, b - d, c - d);
    let (uu, vv, ww) = (u.length_squared(), v.length_squared(), w.length_squared());
    let size = |p: Point, q: Point| (p.x * q.y).abs() + (p.y * q.x).abs();
    let determinant = uu * v.cross(w) + vv * w.cross(u) + ww * u.cross(v);
    let permanent = uu * size(v, w) + vv * size(w, u) + ww * size(u, v);
    (permanent == 0.0 || determinant.abs() > IN_CIRCLE_ERROR * permanent).then_some(determinant)
}

/// The determinant to about 100 bits, if that settles its sign. Points on a circle get here.
fn in_circle_in_double_precision([a, b, c, d]: [Point; 4]) -> Option<f64> {
    let offset = |point: Point| {
        let (rounded, lost) = (point - d, lost_in_difference(point, d));
        [Double(rounded.x, lost.x), Double(rounded.y, lost.y)]
    };
    let [u, v, w] = [offset(a), offset(b), offset(c)];
    let term = |[x, y]: [Double; 2], p: [Double; 2], q: [Double; 2]| {
        let (lift, plus, minus) = (x * x + y * y, p[0] * q[1], p[1] * q[0]);
        (lift * (plus + -minus), lift.0 * (plus.0.abs() + minus.0.abs()))
    };
    let (first, second, third) = (term(u, v, w), term(v, w, u), term(w, u, v));
    let Double(high, low) = first.0 + second.0 + third.0;
    let permanent = first.1 + second.1 + third.1;
    ((high + low).abs() > DOUBLE_IN_CIRCLE_ERROR * permanent).then_some(high + low)
}

/// A float, and about what rounding took from it.
#[derive(Clone, Copy)]
struct Double(f64, f64);

impl Add for Double {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let sum = self.0 + other.0;
        let from_other = sum - self.0;
        let lost = (self.0 - (sum - from_other)) + (other.0 - from_other);
        Self(sum, lost + (self.1 + other.1))
    }
}

impl Neg for Double {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0, -self.1)
    }
}

impl Mul for Double {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let product = self.0 * other.0;
        Self(product, self.0.mul_add(other.0, -product) + (self.0 * other.1 + self.1 * other.0))
    }
}
