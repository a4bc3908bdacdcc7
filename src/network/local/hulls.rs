//! Finding the first point of a sequence that is left of a line, in logarithmic time.

use crate::geometry::{Point, cross_of_differences, orient};

/// How many stretches of one level make one of the next.
const BRANCHING: usize = 4;

/// Level `k` has the convex hull of each `BRANCHING.pow(k + 1)` points.
pub(super) struct Hulls(Vec<Vec<Hull>>);

impl Hulls {
    pub(super) fn new(points: &[Point]) -> Self {
        let shortest = points.chunks_exact(BRANCHING).map(|stretch| Hull::new(stretch.to_vec()));
        let levels = std::iter::successors(Some(shortest.collect()), |below: &Vec<Hull>| {
            let merged = below.chunks_exact(BRANCHING).map(|parts| {
                Hull::new(parts.iter().flat_map(|hull| &hull.corners).copied().collect())
            });
            (below.len() >= BRANCHING).then(|| merged.collect())
        });
        Self(levels.collect())
    }

    /// How many of its `points` come before the first from `place` on that is left of the line.
    pub(super) fn first_left(
        &self,
        points: &[Point],
        mut place: usize,
        from: Point,
        to: Point,
    ) -> usize {
        while place < points.len() {
            let by_hull =
                self.0.iter().zip(1..self.0.len() as u32 + 1).rev().find_map(|(hulls, power)| {
                    let length = BRANCHING.pow(power);
                    let hull =
                        hulls.get(place / length).filter(|_| place.is_multiple_of(length))?;
                    (!hull.reaches_left_of(from, to)).then_some(length)
                });
            let Some(length) =
                by_hull.or_else(|| (orient(from, to, points[place]) <= 0.0).then_some(1))
            else {
                break;
            };
            place += length;
        }
        place
    }
}

/// A convex hull, counter-clockwise from its leftmost corner, which is repeated at the end.
pub(super) struct Hull {
    corners: Vec<Point>,
    rightmost: usize,
}

impl Hull {
    pub(super) fn new(mut points: Vec<Point>) -> Self {
        points.sort_by(|a, b| a.lexicographic(*b));
        points.dedup();
        let mut corners: Vec<Point> = Vec::new();
        let add = |corners: &mut Vec<Point>, fixed: usize, point: Point| {
            while matches!(corners[fixed..], [.., a, b] if orient(a, b, point) <= 0.0) {
                corners.pop();
            }
            corners.push(point);
        };
        points.iter().for_each(|&point| add(&mut corners, 0, point));
        let rightmost = corners.len() - 1;
        points.iter().rev().skip(1).for_each(|&point| add(&mut corners, rightmost, point));
        Self { corners, rightmost }
    }

    pub(super) fn corners(&self) -> &[Point] {
        &self.corners
    }

    pub(super) fn reaches_left_of(&self, from: Point, to: Point) -> bool {
        let (lower, upper) = (&self.corners[..=self.rightmost], &self.corners[self.rightmost..]);
        let chain = if to.x > from.x { upper } else { lower };
        // The chain first gains ground to the left, and then loses it.
        let (mut low, mut high) = (0, chain.len() - 1);
        while low < high {
            let middle = low.midpoint(high);
            if cross_of_differences(from, to, chain[middle], chain[middle + 1]) > 0.0 {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        orient(from, to, chain[low]) > 0.0
    }
}
