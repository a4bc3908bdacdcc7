//! Where a list of neighbours begins. From the leftmost on, sums over it round alike whatever the
//! mesh looks like elsewhere.

use crate::geometry::Point;
use crate::mesh::{SmallRing, Vertex};

/// The position of the least by x, and then by y.
#[inline]
pub(super) fn leftmost(points: impl Iterator<Item = Point>) -> usize {
    let mut least = (0, Point::new(f64::INFINITY, 0.0));
    for (position, point) in points.enumerate() {
        let is_less = (point.x < least.1.x) | (point.x == least.1.x) & (point.y < least.1.y);
        least = std::hint::select_unpredictable(is_less, (position, point), least);
    }
    least.0
}

/// The same, without one comparison waiting for another.
#[inline(always)]
pub(super) fn leftmost_in_ring(ring: SmallRing, point: impl Fn(Vertex) -> Point) -> usize {
    let mut xs = [0.0; SmallRing::CAPACITY];
    xs.iter_mut().zip(ring.items()).for_each(|(x, item)| *x = point(item).x);
    let lesser = |a: f64, b: f64| if b < a { b } else { a };
    let pair = |at: usize| lesser(xs[at], xs[at + 4]);
    let least = lesser(lesser(pair(0), pair(2)), lesser(pair(1), pair(3)));
    let ties = (0..).zip(xs).fold(0_u32, |ties, (at, x)| ties | u32::from(x == least) << at);
    match ties & ((1 << ring.as_slice().len()) - 1) {
        only if only.is_power_of_two() => only.trailing_zeros() as usize,
        _ => leftmost(ring.as_slice().iter().map(|&item| point(item))),
    }
}
