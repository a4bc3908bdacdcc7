//! Predicates on floating-point points whose sign is always right.
//!
//! Each tries the plain determinant first, inlined, with the error bound of Shewchuk's "Adaptive
//! Precision Floating-Point Arithmetic and Fast Robust Geometric Predicates", and looks closer
//! only when the bound leaves the sign open. The last resort is `robust`.

use super::Point;

const ORIENT_ERROR: f64 = 2.0 * f64::EPSILON;

/// Positive when `c` is left of the line from `a` to `b`, zero when on it. The value is about
/// twice the triangle's area.
#[inline(always)]
pub(crate) fn orient(a: Point, b: Point, c: Point) -> f64 {
    sure_cross(a - c, b - c).unwrap_or_else(|| orient_closely(a, b, c))
}

/// As [`orient`], given the vectors from its last point; none if that is too close to call.
#[inline(always)]
pub(crate) fn sure_cross(u: Point, v: Point) -> Option<f64> {
    let (plus, minus) = (u.x * v.y, u.y * v.x);
    ((plus - minus).abs() > ORIENT_ERROR * (plus + minus).abs()).then_some(plus - minus)
}

/// Whether that is positive, with no branch.
#[inline(always)]
pub(crate) fn surely_turns_left(u: Point, v: Point) -> bool {
    let (plus, minus) = (u.x * v.y, u.y * v.x);
    plus - minus > ORIENT_ERROR * (plus + minus).abs()
}

/// Has the sign of (b − a) × (d − c).
#[inline(always)]
pub(crate) fn cross_of_differences(a: Point, b: Point, c: Point, d: Point) -> f64 {
    sure_cross(b - a, d - c).unwrap_or_else(|| cross_closely(a, b, c, d))
}

#[cold]
#[inline(never)]
fn cross_closely(a: Point, b: Point, c: Point, d: Point) -> f64 {
    cross_in_double_precision(a, b, c, d).unwrap_or_else(|| {
        // That is the volume spanned by the two segments when they lie one unit above each other.
        let lifted = |point: Point, z: f64| robust::Coord3D { x: point.x, y: point.y, z };
        robust::orient3d(lifted(a, 0.0), lifted(b, 0.0), lifted(c, 1.0), lifted(d, 1.0))
    })
}

#[cold]
#[inline(never)]
fn orient_closely(a: Point, b: Point, c: Point) -> f64 {
    cross_in_double_precision(c, a, c, b).unwrap_or_else(|| orient_adaptively(a, b, c))
}

/// (b − a) × (d − c) to about 100 bits, if that settles its sign. Points along a slanted line get
/// here all the time, and this is several times as fast as `robust` on them.
fn cross_in_double_precision(a: Point, b: Point, c: Point, d: Point) -> Option<f64> {
    let (u, v) = (b - a, d - c);
    let (du, dv) = (lost_in_difference(b, a), lost_in_difference(d, c));
    let (plus, minus) = (u.x * v.y, u.y * v.x);
    let lost_in_products = u.x.mul_add(v.y, -plus) - u.y.mul_add(v.x, -minus);
    let refined = (plus - minus) + (lost_in_products + (u.cross(dv) + du.cross(v)));
    let size = plus.abs() + minus.abs();
    (size == 0.0 || refined.abs() > 16.0 * f64::EPSILON * f64::EPSILON * size).then_some(refined)
}

/// What rounding takes from `a − b`, exactly.
pub(super) fn lost_in_difference(a: Point, b: Point) -> Point {
    let rounded = a - b;
    let from_b = a - rounded;
    (a - (rounded + from_b)) + (from_b - b)
}

fn orient_adaptively(a: Point, b: Point, c: Point) -> f64 {
    robust::orient2d(coord(a), coord(b), coord(c))
}

pub(super) fn coord(point: Point) -> robust::Coord<f64> {
    robust::Coord { x: point.x, y: point.y }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::in_circle;

    /// In every order.
    fn assert_circle_is_exact(points: [Point; 4]) {
        let is_order =
            |code: &usize| (0..4).fold(0, |met, place| met | 1 << (code >> (2 * place) & 3)) == 15;
        for code in (0..256).filter(is_order) {
            let [a, b, c, d] = [0, 2, 4, 6].map(|shift| points[code >> shift & 3]);
            let exact = robust::incircle(coord(a), coord(b), coord(c), coord(d));
            assert_eq!(in_circle(a, b, c, d).partial_cmp(&0.0), exact.partial_cmp(&0.0));
        }
    }

    #[test]
    fn filters_agree_with_exact_arithmetic_within_ulps_of_a_tie() {
        let sign = |value: f64| value.partial_cmp(&0.0);
        let on_circle = |angle: f64| Point::new(0.3 + 7.0 * angle.cos(), 7.0 * angle.sin() - 0.1);
        let on_line = |x: f64| Point::new(x, 0.3 * x + 0.1);
        for step in 1..2000 {
            let t = f64::from(step) * 1e-3;
            let [a, b, c, d] = [t, 1.5 * t, 2.0 * t, 3.0 * t].map(on_circle);
            assert_circle_is_exact([a, b, c, d]);
            assert_circle_is_exact([t, t + 1e-6, 2.0 * t, 2.0 * t + 1e-9].map(on_circle));
            assert_circle_is_exact([t, t + 1e-6, t + 0.5, 3.0].map(on_line));
            let [a, b, c] = [t, t + 0.25, 3.0].map(|x| Point::new(x, 2.0 * x));
            for other in [Point::new(-8e74, -4e74), Point::new(5.0, 10.0), on_line(t), a] {
                assert_circle_is_exact([a, b, c, other]);
            }
            let corners = [[3.0, 4.0], [-5.0, 0.0], [4.0, -3.0], [0.0, 5.0]];
            assert_circle_is_exact(corners.map(|it| Point::from(it) * t + Point::new(0.1, 1e-20)));
            let [a, b, c] = [t, 12.0, 24.0 + t].map(on_line);
            assert_eq!(sign(orient(a, b, c)), sign(orient_adaptively(a, b, c)));
            assert_eq!(sign(cross_of_differences(a, b, a, c)), sign(orient(a, b, c)));
            assert_eq!(sign(cross_of_differences(a, b, b, c)), sign(orient(a, b, c)));
        }
    }
}
