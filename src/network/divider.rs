//! Which pairs of points one wall hides from each other.

use crate::domain::Domain;
use crate::geometry::{Bounds, ExactPoint, Point, Segment};
use crate::mesh::Edge;

/// The bits in each word of a row.
pub(super) const WORD: usize = usize::BITS as usize;

/// A wall whose line has points on both sides, or on it. Only such a wall can hide one.
pub(super) struct Divider<'a> {
    ends: [ExactPoint<'a>; 2],
    sides: Vec<Side>,
    /// The points on each side, in ascending order.
    groups: [Vec<(usize, Bearing)>; 3],
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Left,
    Right,
    OnLine,
}

/// Where a point lies from each end of a wall, as the cotangent of its angle to the wall. The segment
/// between two points on opposite sides meets the wall when, at both ends, theirs add up to 0 or more.
#[derive(Clone, Copy)]
struct Bearing {
    cotangents: [f64; 2],
    /// A bound on their rounding errors, with room for that of a sum.
    error: f64,
}

impl Bearing {
    #[inline]
    fn new([from, to]: [ExactPoint<'_>; 2], point: Point) -> Self {
        let (along, offsets) =
            (to.rounded - from.rounded, [point - from.rounded, to.rounded - point]);
        let taxicab = |vector: Point| vector.x.abs() + vector.y.abs();
        // Each dot or cross product below is off by less than a quarter of this.
        let noise =
            16.0 * f64::EPSILON * taxicab(along) * (taxicab(offsets[0]) + taxicab(offsets[1]));
        let height = along.cross(offsets[0]).abs();
        if height <= noise || from.rational.is_some() || to.rational.is_some() {
            return Self { cotangents: [0.0; 2], error: f64::INFINITY };
        }
        let cotangents = offsets.map(|offset| along.dot(offset) / height);
        Self {
            cotangents,
            error: noise / height * (1.0 + cotangents[0].abs() + cotangents[1].abs()),
        }
    }
}

impl<'a> Divider<'a> {
    /// `bounds` holds the points.
    pub(super) fn new(
        domain: &'a Domain,
        wall: Edge,
        points: &[Point],
        bounds: Bounds,
    ) -> Option<Self> {
        let mesh = domain.mesh();
        let side_of = |&point: &Point| match mesh.side(wall, point.into()) {
            side if side > 0.0 => Side::Left,
            side if side < 0.0 => Side::Right,
            _ => Side::OnLine,
        };
        let first = side_of(points.first()?);
        let is_one_sided = |points: &[Point]| {
            first != Side::OnLine && points.iter().all(|point| side_of(point) == first)
        };
        if is_one_sided(&bounds.corners()) || is_one_sided(points) {
            return None;
        }
        let sides: Vec<Side> = points.iter().map(side_of).collect();
        let ends = [mesh.origin(wall), mesh.destination(wall)].map(|end| mesh.exact(end));
        let mut groups = [points.len(), points.len(), 0].map(Vec::with_capacity);
        for (index, &side) in sides.iter().enumerate() {
            groups[side as usize].push((index, Bearing::new(ends, points[index])));
        }

        Some(Self { ends, sides, groups })
    }

    /// Clears the bits of the points after `viewer` that this wall hides from it.
    pub(super) fn hide_later(&self, viewer: usize, points: &[Point], row: &mut [usize]) {
        let [from, to] = self.ends;
        let eye = points[viewer];
        let mut hide = |index: usize, hidden: bool| {
            row[index / WORD] &= !(usize::from(hidden) << (index % WORD));
        };
        let later = |side: Side| {
            let group = &self.groups[side as usize];
            &group[group.partition_point(|&(index, _)| index <= viewer)..]
        };
        let is_hidden = |index: usize| Segment::new(eye, points[index]).touches(from, to);
        let across = match self.sides[viewer] {
            Side::Left => Side::Right,
            Side::Right => Side::Left,
            // Sight from the wall's line meets that line again only by running along it.
            Side::OnLine => {
                return later(Side::OnLine)
                    .iter()
                    .for_each(|&(index, _)| hide(index, is_hidden(index)));
            }
        };
        let own = Bearing::new(self.ends, eye);
        for &(index, other) in later(across) {
            let [first, second] = [0, 1].map(|end| own.cotangents[end] + other.cotangents[end]);
            let least = if first < second { first } else { second };
            hide(
                index,
                if least.abs() > own.error + other.error { least > 0.0 } else { is_hidden(index) },
            );
        }
    }
}
