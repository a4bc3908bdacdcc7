//! Showing that many sites are all outside a circle, even one that hugs their row or curve.
//!
//! A box around an arc is as thick as the arc is bent, so a circle that nearly follows the arc cuts
//! every box. A band bends with it. The bound is in floating point, with a margin for all rounding:
//! it may fail to rule sites out, but never rules one out wrongly.

use crate::geometry::{Point, Segment};

/// The rounding of a bound, over the size of its terms. Counted operation by operation, it is under
/// 7 epsilons for the terms in the distance to a band, and 40 for those in its radius.
const DISTANCE_ERROR: f64 = 12.0 * f64::EPSILON;
const RADIUS_ERROR: f64 = 64.0 * f64::EPSILON;

/// A disc or half-plane whose border passes through the origin. It holds the points `x` where
/// `bend |x|² + slope · x` is negative.
#[derive(Clone, Copy, Debug)]
pub(super) struct Disc {
    bend: f64,
    slope: Point,
    /// What the two would be if nothing cancelled in them. Their errors are shares of this.
    sizes: [f64; 2],
}

impl Disc {
    /// `left` must be less than a half turn counter-clockwise from `right`.
    pub(super) fn through(right: Point, left: Point) -> Self {
        let (right_squared, left_squared) = (right.length_squared(), left.length_squared());
        let (right_length, left_length) = (right_squared.sqrt(), left_squared.sqrt());
        let size = right_length * left_length;
        Self {
            bend: right.cross(left),
            slope: left.left() * right_squared - right.left() * left_squared,
            sizes: [size, size * (right_length + left_length)],
        }
    }

    pub(super) fn on_diameter(end: Point) -> Self {
        Self { bend: 1.0, slope: -end, sizes: [1.0, end.length()] }
    }

    pub(super) fn left_of(ray: Point) -> Self {
        Self { bend: 0.0, slope: -ray.left(), sizes: [0.0, ray.length()] }
    }

    /// False only if the point is not in it.
    #[inline]
    pub(super) fn may_hold(&self, point: Point) -> bool {
        let distance = point.x.abs() + point.y.abs();
        let margin = (self.sizes[0] * distance + self.sizes[1]) * DISTANCE_ERROR * distance;
        self.bend * point.length_squared() + self.slope.dot(point) < margin
    }
}

/// A stretch of a ring or a strip. A point in it is `along` the tangent from the middle and `aside`
/// of it, and is `aside - bend (along² + aside²)` off the band's circle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Band {
    middle: Point,
    tangent: Point,
    bend: f64,
    along: [f64; 2],
    off: [f64; 2],
    most_aside: f64,
    radius: f64,
}

impl Band {
    /// Holds the points, and follows three of them: two ends and one between.
    pub(super) fn around(points: impl Iterator<Item = Point> + Clone, guides: [Point; 3]) -> Self {
        let [first, middle, last] = guides;
        let chord = (last - first).unit().unwrap_or(Point::new(1.0, 0.0));
        let straight = Self::fitted(points.clone(), middle, chord, 0.0);
        let circle = Disc::through(first - middle, last - middle);
        // The slope is a cube of lengths, so its square could underflow.
        let scale = circle.slope.x.abs().max(circle.slope.y.abs());
        let slope = circle.slope / scale;
        let Some(tangent) = slope.left().unit() else { return straight };
        let bend = circle.bend / scale / slope.length();
        // A tighter bend would spoil the count of the rounding, and is of no use.
        if bend.abs() * straight.radius > 1.0 {
            return straight;
        }
        let bent = Self::fitted(points, middle, tangent, bend);
        if bent.thickness() < straight.thickness() { bent } else { straight }
    }

    /// Holds all within `slack` of the segment.
    pub(super) fn along(segment: Segment, slack: f64) -> Self {
        let length = segment.vector().length();
        Self {
            middle: segment.from,
            tangent: segment.vector().unit().unwrap_or(Point::new(1.0, 0.0)),
            bend: 0.0,
            along: [-slack, length + slack],
            off: [-slack, slack],
            most_aside: slack,
            radius: length + 2.0 * slack,
        }
    }

    fn fitted(
        points: impl Iterator<Item = Point>,
        middle: Point,
        tangent: Point,
        bend: f64,
    ) -> Self {
        let widened = |[low, high]: [f64; 2], value: f64| [low.min(value), high.max(value)];
        let (mut alongs, mut offs, mut most_aside, mut most_squared) =
            ([0.0; 2], [0.0; 2], 0.0_f64, 0.0_f64);
        for point in points {
            let (along, aside) = (tangent.dot(point - middle), tangent.cross(point - middle));
            let squared = along * along + aside * aside;
            alongs = widened(alongs, along);
            offs = widened(offs, aside - bend * squared);
            most_aside = most_aside.max(aside.abs());
            most_squared = most_squared.max(squared);
        }
        let radius = most_squared.sqrt();
        Self { middle, tangent, bend, along: alongs, off: offs, most_aside, radius }
    }

    fn thickness(&self) -> f64 {
        self.off[1] - self.off[0]
    }

    /// False only if no point of the band is in the disc, whose origin is at `eye`.
    #[inline]
    pub(super) fn may_meet(&self, disc: &Disc, eye: Point) -> bool {
        let to_middle = self.middle - eye;
        let at_middle = disc.bend * to_middle.length_squared() + disc.slope.dot(to_middle);
        let gradient = to_middle * (2.0 * disc.bend) + disc.slope;
        let (forward, sideways) = (self.tangent.dot(gradient), self.tangent.cross(gradient));
        // Nearly zero where the disc's border bends as the band does.
        let bend = disc.bend + sideways * self.bend;

        let [back, front] = self.along;
        let gain = |along: f64| (forward + bend * along) * along;
        let least_gain = if bend > 0.0 {
            gain((-0.5 * forward / bend).clamp(back, front))
        } else {
            gain(back).min(gain(front)) + bend * self.most_aside * self.most_aside
        };
        let least = at_middle + least_gain + (sideways * self.off[0]).min(sideways * self.off[1]);

        let furthest = to_middle.x.abs() + to_middle.y.abs() + self.radius;
        let steepest = disc.sizes[0] * furthest + disc.sizes[1];
        least < steepest * (DISTANCE_ERROR * furthest + RADIUS_ERROR * self.radius)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::Random;
    use crate::geometry::{in_circle, orient};

    /// Points on one circle or line as nearly as rounding allows, so that every test is a near tie.
    #[test]
    fn a_band_never_rules_out_a_point_inside() {
        let (mut inside, mut ruled_out) = (0, 0);
        for seed in 0..4000 {
            let mut random = Random::new(seed, 0);
            let scale = [1e-30, 1.0, 1e40][seed as usize % 3];
            let center = Point::new(random.fraction(), random.fraction()) * (seed % 4 * 50) as f64;
            let (start, span) = (6.0 * random.fraction(), 0.1_f64.powi(seed as i32 % 5));
            let at = |share: f64| {
                let (sine, cosine) = (start + span * share).sin_cos();
                let on_line = Point::new(start.cos(), start.sin()) * (span * share);
                (center + if seed % 7 < 2 { on_line } else { Point::new(cosine, sine) }) * scale
            };
            let points = [0.0, 0.01, 0.02, 0.03, 0.04].map(at);
            let band = Band::around(points.into_iter(), [points[0], points[2], points[4]]);
            for _ in 0..20 {
                let spread = 0.1_f64.powf(6.0 * random.fraction());
                let [eye, a, b] = [(); 3].map(|()| at(0.1 + spread * random.fraction()));
                if orient(eye, a, b) <= 0.0 {
                    continue;
                }
                let is_inside = points.iter().any(|&point| in_circle(eye, a, b, point) > 0.0);
                let may_meet = band.may_meet(&Disc::through(a - eye, b - eye), eye);
                assert!(may_meet || !is_inside, "seed {seed}");
                let is_left = points.iter().any(|&point| orient(eye, a, point) > 0.0);
                assert!(band.may_meet(&Disc::left_of(a - eye), eye) || !is_left, "seed {seed}");
                inside += usize::from(is_inside);
                ruled_out += usize::from(!may_meet);
            }
        }
        assert!(inside > 5000 && ruled_out > 5000, "{inside}, {ruled_out}");
    }
}
