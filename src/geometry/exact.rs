//! Points where two walls cross. Such a point is rational but rarely a pair of floats, and
//! rounding it would bend both walls, so it is kept as a fraction beside its rounding.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};

use super::dyadic::Dyadic;
use super::{Point, Segment, in_circle, orient};

/// The point (x / weight, y / weight). The weight is positive.
#[derive(Clone, Debug)]
struct Weighted {
    x: Dyadic,
    y: Dyadic,
    weight: Dyadic,
}

impl Weighted {
    fn new(point: Point) -> Self {
        Self { x: Dyadic::new(point.x), y: Dyadic::new(point.y), weight: Dyadic::new(1.0) }
    }

    fn minus(&self, other: &Self) -> Self {
        let difference = |own, others| &(own * &other.weight) - &(others * &self.weight);
        Self {
            x: difference(&self.x, &other.x),
            y: difference(&self.y, &other.y),
            weight: &self.weight * &other.weight,
        }
    }

    /// The cross product, times both weights.
    fn cross(&self, other: &Self) -> Dyadic {
        &(&self.x * &other.y) - &(&self.y * &other.x)
    }

    fn lexicographic(&self, other: &Self) -> Ordering {
        let difference = self.minus(other);
        difference.x.sign().then(difference.y.sign())
    }
}

/// Where two segments cross.
#[derive(Clone, Debug)]
pub(crate) struct RationalPoint {
    exact: Weighted,
    rounded: Point,
    segments: [Segment; 2],
}

impl RationalPoint {
    /// The segments must cross.
    pub(crate) fn crossing(first: Segment, second: Segment) -> Self {
        let [a, b] = [first.from, first.to].map(Weighted::new);
        let [c, d] = [second.from, second.to].map(Weighted::new);
        let across = d.minus(&c);
        let [above, below] = [&a, &b].map(|end| across.cross(&end.minus(&c)));
        let (a, b, above, below) =
            if above.sign().is_gt() { (a, b, above, below) } else { (b, a, below, above) };
        let between = |from, to| &(&above * to) - &(&below * from);
        let exact =
            Weighted { x: between(&a.x, &b.x), y: between(&a.y, &b.y), weight: &above - &below };
        let rounded = Point::new(exact.x.over(&exact.weight), exact.y.over(&exact.weight));
        Self { exact, rounded, segments: [first, second] }
    }

    /// The nearest pair of floats.
    pub(crate) fn rounded(&self) -> Point {
        self.rounded
    }

    /// The same point as floats, if rounding loses nothing.
    pub(crate) fn to_point(&self) -> Option<Point> {
        let is_on = |line: &Segment| orient(line.from, line.to, self.rounded) == 0.0;
        (self.rounded.is_supported() && self.segments.iter().all(is_on)).then_some(self.rounded)
    }

    /// By x, then by y.
    pub(crate) fn lexicographic(&self, other: &Self) -> Ordering {
        let exact = |point| ExactPoint { rounded: Self::rounded(point), rational: Some(point) };
        exact(self).lexicographic(exact(other))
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

impl<'a> ExactPoint<'a> {
    /// As [`orient`], but only the sign has meaning.
    #[inline(always)]
    pub(crate) fn orient(a: Self, b: Self, c: Self) -> f64 {
        if a.rational.is_none() && b.rational.is_none() && c.rational.is_none() {
            orient(a.rounded, b.rounded, c.rounded)
        } else {
            orient_with_crossings([a, b, c])
        }
    }

    /// As [`in_circle`], but only the sign has meaning.
    #[inline(always)]
    pub(crate) fn in_circle(a: Self, b: Self, c: Self, d: Self) -> f64 {
        let plain = a.rational.is_none() && b.rational.is_none();
        if plain && c.rational.is_none() && d.rational.is_none() {
            in_circle(a.rounded, b.rounded, c.rounded, d.rounded)
        } else {
            in_circle_with_crossings([a, b, c, d])
        }
    }

    /// By x, then by y: along any line, the order of its points.
    pub(crate) fn lexicographic(self, other: Self) -> Ordering {
        let plain = self.rational.is_none() && other.rational.is_none();
        // Rounding keeps the order of values that it keeps apart.
        if plain || self.rounded.x != other.rounded.x {
            self.rounded.lexicographic(other.rounded)
        } else {
            self.weighted().lexicographic(&other.weighted())
        }
    }

    /// Whether it is known, without big numbers, to be on the line through a segment.
    fn is_plainly_on(self, line: &Segment) -> bool {
        match self.rational {
            Some(crossing) => crossing.segments.contains(line),
            None => orient(line.from, line.to, self.rounded) == 0.0,
        }
    }

    fn weighted(self) -> Cow<'a, Weighted> {
        let plain = || Cow::Owned(Weighted::new(self.rounded));
        self.rational.map_or_else(plain, |crossing| Cow::Borrowed(&crossing.exact))
    }

    fn estimates(self) -> [Estimate; 2] {
        let rounding = if self.rational.is_some() { f64::EPSILON } else { 0.0 };
        [self.rounded.x, self.rounded.y].map(|value| Estimate::new(value, value.abs() * rounding))
    }
}

#[cold]
#[inline(never)]
fn orient_with_crossings(points: [ExactPoint<'_>; 3]) -> f64 {
    let [a, b, c] = points.map(ExactPoint::estimates);
    if let Some(value) = cross(difference(a, c), difference(b, c)).if_sign_is_sure() {
        return value;
    }
    // The usual tie is of three points on one wall.
    let mut lines = points.iter().filter_map(|point| point.rational).flat_map(|it| &it.segments);
    if lines.any(|line| points.iter().all(|point| point.is_plainly_on(line))) {
        return 0.0;
    }
    let [a, b, c] = points.map(ExactPoint::weighted);
    f64::from(a.minus(&c).cross(&b.minus(&c)).sign() as i8)
}

#[cold]
#[inline(never)]
fn in_circle_with_crossings(points: [ExactPoint<'_>; 4]) -> f64 {
    let [a, b, c, d] = points.map(ExactPoint::estimates);
    let [u, v, w] = [a, b, c].map(|point| difference(point, d));
    let lift = |[x, y]: [Estimate; 2]| x * x + y * y;
    let estimate = lift(u) * cross(v, w) + lift(v) * cross(w, u) + lift(w) * cross(u, v);
    if let Some(value) = estimate.if_sign_is_sure() {
        return value;
    }
    // The same determinant, times the squares of the three weights.
    let [a, b, c, d] = points.map(ExactPoint::weighted);
    let [u, v, w] = [a, b, c].map(|point| point.minus(&d));
    let term = |lifted: &Weighted, first: &Weighted, second: &Weighted| {
        let lift = &(&lifted.x * &lifted.x) + &(&lifted.y * &lifted.y);
        &(&lift * &first.cross(second)) * &(&first.weight * &second.weight)
    };
    let determinant = &(&term(&u, &v, &w) + &term(&v, &w, &u)) + &term(&w, &u, &v);
    f64::from(determinant.sign() as i8)
}

fn difference([x, y]: [Estimate; 2], origin: [Estimate; 2]) -> [Estimate; 2] {
    [x - origin[0], y - origin[1]]
}

fn cross(u: [Estimate; 2], v: [Estimate; 2]) -> Estimate {
    u[0] * v[1] - u[1] * v[0]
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

    fn if_sign_is_sure(self) -> Option<f64> {
        // The factor covers the rounding of the error terms themselves.
        (self.value.abs() > 1.001 * self.error).then_some(self.value)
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

#[cfg(test)]
mod tests {
    use num_rational::BigRational;
    use num_traits::{ToPrimitive, Zero};

    use super::*;

    type Fractions = [BigRational; 2];

    fn fractions(point: Point) -> Fractions {
        [point.x, point.y].map(|value| BigRational::from_float(value).unwrap())
    }

    fn area(a: &Fractions, b: &Fractions, c: &Fractions) -> BigRational {
        (&b[0] - &a[0]) * (&c[1] - &a[1]) - (&b[1] - &a[1]) * (&c[0] - &a[0])
    }

    fn crossing(first: Segment, second: Segment) -> Fractions {
        let [a, b, c, d] = [first.from, first.to, second.from, second.to].map(fractions);
        let share = area(&c, &d, &a) / (area(&c, &d, &a) - area(&c, &d, &b));
        [0, 1].map(|axis| &a[axis] + (&b[axis] - &a[axis]) * &share)
    }

    /// A turned grid's crossings are in rows, and within a rounding error of common circles.
    #[test]
    fn predicates_on_a_turned_grid_agree_with_reduced_fractions() {
        for (angle, origin) in [(0.3_f64, [0.0, 0.0]), (1.1, [5e5, 5.7e6]), (2.0, [-0.1, 1e-9])] {
            let turn = Point::new(angle.cos(), angle.sin());
            let at = |x: f64, y: f64| Point::from(origin) + Point::new(x, y).turned(turn);
            let cells = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0), (2.0, 2.0), (2.0, 0.0)];
            let pairs = cells.map(|(x, y)| {
                (Segment::new(at(x, -1.0), at(x, 3.0)), Segment::new(at(3.0, y), at(-1.0, y)))
            });
            let ours = pairs.map(|(first, second)| RationalPoint::crossing(first, second));
            let theirs = pairs.map(|(first, second)| crossing(first, second));
            let exact =
                |i: usize| ExactPoint { rounded: ours[i].rounded, rational: Some(&ours[i]) };
            let sign = |value: BigRational| value.partial_cmp(&BigRational::zero());
            for (i, j, k) in (0..216).map(|code| (code % 6, code / 6 % 6, code / 36)) {
                let [a, b, c, d] = [i, j, k, 3].map(|index| &theirs[index]);
                assert_eq!(ours[i].rounded, a.each_ref().map(|it| it.to_f64().unwrap()).into());
                assert_eq!(ours[i].lexicographic(&ours[j]), a.cmp(b));
                let side = ExactPoint::orient(exact(i), exact(j), exact(k));
                assert_eq!(side.partial_cmp(&0.0), sign(area(a, b, c)));
                if i < j && j < k {
                    let lift = |p: &Fractions| (&p[0] - &d[0]).pow(2) + (&p[1] - &d[1]).pow(2);
                    let expected =
                        lift(a) * area(d, b, c) + lift(b) * area(d, c, a) + lift(c) * area(d, a, b);
                    let depth = ExactPoint::in_circle(exact(i), exact(j), exact(k), exact(3));
                    assert_eq!(depth.partial_cmp(&0.0), sign(expected));
                }
            }
        }
    }
}
