//! Exact comparisons of distances.

use std::cmp::Ordering;

use super::dyadic::Dyadic;
use super::predicates::lost_in_difference;
use super::{Point, Segment, cross_of_differences};

/// Two squared lengths in floating point are in the right order if they differ by this share.
pub(crate) const SQUARED_LENGTH_ERROR: f64 = 8.0 * f64::EPSILON;

/// Which of two segments is the longer.
#[inline(always)]
pub(crate) fn compare_lengths(first: Segment, second: Segment) -> Ordering {
    let (a, b) = (first.vector().length_squared(), second.vector().length_squared());
    if (a - b).abs() > SQUARED_LENGTH_ERROR * a.max(b) {
        a.total_cmp(&b)
    } else {
        compare_closely(first, second)
    }
}

/// Whether `point` is in or on the circle that has `diameter` for one.
#[inline(always)]
pub(crate) fn is_in_closed_disc(diameter: Segment, point: Point) -> bool {
    let (u, v) = (diameter.from - point, diameter.to - point);
    let (along_x, along_y) = (u.x * v.x, u.y * v.y);
    if (along_x + along_y).abs() > 2.0 * f64::EPSILON * (along_x - along_y).abs() {
        along_x + along_y < 0.0
    } else {
        cross_of_differences(point, diameter.from, point.left(), diameter.to.left()) <= 0.0
    }
}

/// Whether `point` is strictly nearer to both ends of an edge than they are to each other.
#[inline(always)]
pub(crate) fn is_in_lune(edge: Segment, point: Point) -> bool {
    let [to_from, to_to] = [edge.from, edge.to].map(|end| (end - point).length_squared());
    let (further, whole) = (to_from.max(to_to), edge.vector().length_squared());
    // The ends themselves are the usual tie.
    if ((further - whole).abs() > SQUARED_LENGTH_ERROR * whole) | (to_from.min(to_to) == 0.0) {
        return further < whole;
    }
    [edge.from, edge.to].iter().all(|&end| compare_lengths(Segment::new(end, point), edge).is_lt())
}

#[cold]
#[inline(never)]
fn compare_closely(first: Segment, second: Segment) -> Ordering {
    // The usual tie is of two steps of one lattice.
    if legs(first) == legs(second) {
        return Ordering::Equal;
    }
    let ((a, lost_a), (b, lost_b)) = (squared_length(first), squared_length(second));
    let refined = (a - b) + (lost_a - lost_b);
    if refined.abs() > 64.0 * f64::EPSILON * f64::EPSILON * a {
        return refined.total_cmp(&0.0);
    }
    (&exact_squared_length(first) - &exact_squared_length(second)).sign()
}

/// A segment's exact extents along the axes, the shorter first, each as a float and a remainder.
fn legs(segment: Segment) -> [(f64, f64); 2] {
    let (rounded, lost) = (segment.vector(), lost_in_difference(segment.to, segment.from));
    let [x, y] = [(rounded.x, lost.x), (rounded.y, lost.y)]
        .map(|(rounded, lost)| (rounded.abs(), lost * rounded.signum()));
    if x <= y { [x, y] } else { [y, x] }
}

/// To about 100 bits, as a float and a remainder.
fn squared_length(segment: Segment) -> (f64, f64) {
    let [(short, lost_short), (long, lost_long)] = legs(segment);
    let (small, large) = (short * short, long * long);
    let sum = small + large;
    let lost_in_squares = short.mul_add(short, -small) + long.mul_add(long, -large);
    let lost_in_legs = 2.0 * (short * lost_short + long * lost_long);
    (sum, (small - (sum - large)) + lost_in_squares + lost_in_legs)
}

fn exact_squared_length(Segment { from, to }: Segment) -> Dyadic {
    let [x, y] = [(to.x, from.x), (to.y, from.y)].map(|(a, b)| &Dyadic::new(a) - &Dyadic::new(b));
    &(&x * &x) + &(&y * &y)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_within_ulps_of_a_tie_compare_as_in_exact_arithmetic() {
        let mut outcomes = [0; 3];
        for step in 0..4000 {
            let start = Point::new(0.1 * f64::from(step % 60), 0.1 * f64::from(step / 60));
            let ends = [Point::new(0.3, 0.4), Point::new(0.0, -0.5), Point::new(-0.4, 0.3)];
            let [a, b, c] = ends.map(|offset| Segment::new(start, start + offset));
            for (first, second) in [(a, b), (b, c), (c, a)] {
                let exact = (&exact_squared_length(first) - &exact_squared_length(second)).sign();
                assert_eq!(compare_lengths(first, second), exact);
                outcomes[(exact as i8 + 1) as usize] += 1;
            }
        }
        assert!(outcomes.iter().all(|&count| count > 10), "{outcomes:?}");
    }
}
