//! Predicates on floating-point points whose sign is always right.
//!
//! Each tries the plain determinant first, inlined, with the error bound of Shewchuk's "Adaptive
//! Precision Floating-Point Arithmetic and Fast Robust Geometric Predicates", and calls `robust`
//! only when the bound leaves the sign open.

use super::Point;

const ORIENT_ERROR: f64 = 2.0 * f64::EPSILON;
const IN_CIRCLE_ERROR: f64 = 6.0 * f64::EPSILON;

/// Positive when `c` is left of the line from `a` to `b`, zero when on it. The value is about
/// twice the triangle's area.
#[inline(always)]
pub(crate) fn orient(a: Point, b: Point, c: Point) -> f64 {
    let (u, v) = (a - c, b - c);
    let (plus, minus) = (u.x * v.y, u.y * v.x);
    let determinant = plus - minus;
    if determinant.abs() > ORIENT_ERROR * (plus + minus).abs() {
        determinant
    } else {
        orient_closely(a, b, c)
    }
}

/// Positive when `d` is inside the circle through the counter-clockwise `a`, `b`, `c`; zero on it.
#[inline(always)]
pub(crate) fn in_circle(a: Point, b: Point, c: Point, d: Point) -> f64 {
    let (u, v, w) = (a - d, b - d, c - d);
    let (uu, vv, ww) = (u.length_squared(), v.length_squared(), w.length_squared());
    let determinant = uu * v.cross(w) + vv * w.cross(u) + ww * u.cross(v);
    // The products in a cross product add up to at most half the two squared lengths, so this
    // bounds the permanent without six absolute values.
    if determinant.abs() > IN_CIRCLE_ERROR * (uu * (vv + ww) + vv * ww) {
        determinant
    } else {
        in_circle_adaptively(a, b, c, d)
    }
}

/// Has the sign of (b − a) × (d − c).
pub(crate) fn cross_of_differences(a: Point, b: Point, c: Point, d: Point) -> f64 {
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

#[cold]
#[inline(never)]
fn in_circle_adaptively(a: Point, b: Point, c: Point, d: Point) -> f64 {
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
    robust::incircle(coord(a), coord(b), coord(c), coord(d))
}

fn coord(point: Point) -> robust::Coord<f64> {
    robust::Coord { x: point.x, y: point.y }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn filters_agree_with_exact_arithmetic_within_ulps_of_a_tie() {
        let sign = |value: f64| value.partial_cmp(&0.0);
        let on_circle = |angle: f64| Point::new(0.3 + 7.0 * angle.cos(), 7.0 * angle.sin() - 0.1);
        let on_line = |x: f64| Point::new(x, 0.3 * x + 0.1);
        for step in 1..2000 {
            let t = f64::from(step) * 1e-3;
            let [a, b, c, d] = [t, 1.5 * t, 2.0 * t, 3.0 * t].map(on_circle);
            assert_eq!(sign(in_circle(a, b, c, d)), sign(in_circle_adaptively(a, b, c, d)));
            let [a, b, c] = [t, 12.0, 24.0 + t].map(on_line);
            assert_eq!(sign(orient(a, b, c)), sign(orient_adaptively(a, b, c)));
            assert_eq!(sign(cross_of_differences(a, b, a, c)), sign(orient(a, b, c)));
            assert_eq!(sign(cross_of_differences(a, b, b, c)), sign(orient(a, b, c)));
        }
    }
}
