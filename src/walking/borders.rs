//! The curves along which two points are equally near on foot.
//!
//! The last straight piece of a shortest way starts at a *root*: one of the points, or a corner.
//! Two roots are equally good along a hyperbola. Each triangle of the floor is halved until few
//! roots can be the best in a part, and there the hyperbolas are cut against each other.

use std::collections::BTreeMap;

use crate::geometry::{Point, Segment, ring_edges};

/// A part is halved while more beams than this may be the best in it.
const FEW: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(super) struct Root {
    pub(super) point: Point,
    /// On foot from its owner.
    pub(super) distance: f64,
    pub(super) owner: usize,
}

impl Root {
    fn distance_to(&self, point: Point) -> f64 {
        self.distance + self.point.distance(point)
    }
}

/// What a root sees of a triangle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Beam {
    pub(super) root: u32,
    /// The unit normals, pointing in, of its two edges. Zero if it sees the whole triangle.
    pub(super) normals: [Point; 2],
}

/// For pairs of roots, the stretches of their hyperbola that are borders.
#[derive(Default)]
pub(super) struct Borders(BTreeMap<[u32; 2], Vec<[f64; 2]>>);

pub(super) struct Tracer<'a> {
    pub(super) roots: &'a [Root],
    /// How far a drawn border may be from the true one.
    pub(super) tolerance: f64,
    /// Distances this near count as equal. A border too many does no harm.
    pub(super) slack: f64,
}

impl Tracer<'_> {
    fn root(&self, beam: &Beam) -> &Root {
        &self.roots[beam.root as usize]
    }

    /// How far inside a beam a point is.
    fn depth(&self, beam: &Beam, point: Point) -> f64 {
        let [right, left] = beam.normals.map(|normal| normal.dot(point - self.root(beam).point));
        right.min(left)
    }

    /// Adds the borders within a counter-clockwise triangle.
    pub(super) fn trace(&self, corners: [Point; 3], beams: &[Beam], borders: &mut Borders) {
        let [a, b, c] = corners;
        let middle = a + ((b - a) + (c - a)) / 3.0;
        let mut beams = self.contenders(corners, middle, beams);
        if beams.iter().all(|beam| self.root(beam).owner == self.root(&beams[0]).owner) {
            return;
        }
        let [a, b, c] = longest_side_first(corners);
        if beams.len() > FEW && a.distance(b) > self.tolerance {
            let half = Segment::new(a, b).at(0.5);
            self.trace([a, half, c], &beams, borders);
            return self.trace([half, b, c], &beams, borders);
        }
        if beams.len() > FEW {
            beams = self.best_of_each_owner(middle, beams);
        }
        for (position, first) in beams.iter().enumerate() {
            let rivals = beams[..position].iter();
            for second in rivals.filter(|it| self.root(it).owner != self.root(first).owner) {
                let mut pair = [first, second];
                pair.sort_by_key(|beam| beam.root);
                self.cut(pair, corners, &beams, borders);
            }
        }
    }

    /// The beams that may be the best somewhere in a triangle.
    fn contenders(&self, corners: [Point; 3], middle: Point, beams: &[Beam]) -> Vec<Beam> {
        let radius = corners.iter().map(|it| it.distance(middle)).fold(0.0, f64::max);
        let at_middle = |beam: &Beam| self.root(beam).distance_to(middle);
        let best_that_sees = |points: &[Point]| {
            let sees = |beam: &&Beam| points.iter().all(|&it| self.depth(beam, it) >= -self.slack);
            beams.iter().filter(sees).min_by(|a, b| at_middle(a).total_cmp(&at_middle(b)))
        };
        let ceiling = best_that_sees(&[middle]).map_or(f64::INFINITY, at_middle) + 2.0 * radius;
        let to_beat =
            best_that_sees(&corners).map(|it| corners.map(|at| self.root(it).distance_to(at)));
        let contends = |beam: &&Beam| {
            let root = self.root(beam);
            let is_beside = |normal: &Point| {
                corners.iter().all(|&corner| normal.dot(corner - root.point) < -self.slack)
            };
            // A distance is nowhere below its tangent plane, and is greatest at a corner.
            let may_beat = |to_beat: [f64; 3]| {
                let slope = (middle - root.point).unit_or_zero();
                let at_least = |corner: Point| root.distance + slope.dot(corner - root.point);
                corners.iter().zip(to_beat).any(|(&it, best)| at_least(it) <= best + self.slack)
            };
            at_middle(beam) <= ceiling + self.slack
                && !beam.normals.iter().any(is_beside)
                && to_beat.is_none_or(may_beat)
        };
        beams.iter().filter(contends).copied().collect()
    }

    /// For a part no larger than the tolerance.
    fn best_of_each_owner(&self, middle: Point, mut beams: Vec<Beam>) -> Vec<Beam> {
        beams.sort_by(|a, b| {
            self.root(a).distance_to(middle).total_cmp(&self.root(b).distance_to(middle))
        });
        let mut best: Vec<Beam> = Vec::new();
        for beam in beams {
            if best.len() < FEW
                && best.iter().all(|it| self.root(it).owner != self.root(&beam).owner)
            {
                best.push(Beam { normals: [Point::ZERO; 2], ..beam });
            }
        }
        best
    }

    /// Adds the stretches of a pair's hyperbola that lie in a triangle and that nobody beats.
    fn cut(&self, pair: [&Beam; 2], corners: [Point; 3], beams: &[Beam], borders: &mut Borders) {
        let Some(curve) = Hyperbola::new(pair.map(|beam| *self.root(beam)), self.slack) else {
            return;
        };
        let sides = ring_edges(&corners).map(|it| (it.from, it.vector().left().unit_or_zero()));
        let edges_of = |beam: &Beam| beam.normals.map(|normal| (self.root(beam).point, normal));
        let lines = sides.chain(pair.into_iter().flat_map(edges_of));
        let rivals = beams.iter().filter(|beam| pair.iter().all(|own| own.root != beam.root));
        let mut cuts = vec![1.0];
        // On the edge of its shadow, a rival only touches the root that takes over from it.
        let all_lines = lines.clone().chain(rivals.clone().flat_map(edges_of));
        cuts.extend(all_lines.flat_map(|(point, normal)| curve.meets_line(point, normal)));
        cuts.extend(rivals.clone().flat_map(|beam| curve.ties_with(self.root(beam))));
        cuts.retain(|&cut| cut.is_finite() && cut > 0.0 && (cut >= 1.0 || !curve.is_ray()));
        cuts.sort_by(f64::total_cmp);
        for stretch in cuts.windows(2) {
            let point = curve.at((stretch[0] * stretch[1]).sqrt());
            let own = self.root(pair[0]).distance_to(point);
            let beats = |beam: &Beam| {
                self.depth(beam, point) >= 0.0
                    && self.root(beam).distance_to(point) < own - self.slack
            };
            if lines.clone().all(|(on, normal)| normal.dot(point - on) >= -self.slack)
                && !rivals.clone().any(beats)
            {
                borders.0.entry(pair.map(|it| it.root)).or_default().push([stretch[0], stretch[1]]);
            }
        }
    }

    /// The borders as lines. Stretches that follow each other are drawn as one.
    pub(super) fn draw(&self, borders: Borders) -> Vec<Vec<Point>> {
        let mut lines = Vec::new();
        for (pair, mut stretches) in borders.0 {
            let roots = pair.map(|root| self.roots[root as usize]);
            let Some(curve) = Hyperbola::new(roots, self.slack) else { continue };
            stretches.sort_by(|a, b| a[0].total_cmp(&b[0]));
            stretches.dedup_by(|next, [_, end]| {
                let follows =
                    next[0] <= *end || curve.at(next[0]).distance(curve.at(*end)) <= self.tolerance;
                if follows {
                    *end = end.max(next[1]);
                }
                follows
            });
            for stretch in stretches {
                let mut line = vec![curve.at(stretch[0])];
                curve.flatten(stretch, self.tolerance, &mut line);
                lines.push(line);
            }
        }
        lines
    }
}

impl Borders {
    pub(super) fn joined(mut self, other: Self) -> Self {
        other.0.into_iter().for_each(|(pair, more)| self.0.entry(pair).or_default().extend(more));
        self
    }
}

fn longest_side_first([a, b, c]: [Point; 3]) -> [Point; 3] {
    let longer = |best: [Point; 3], next: [Point; 3]| {
        if next[0].distance(next[1]) > best[0].distance(best[1]) { next } else { best }
    };
    [[b, c, a], [c, a, b]].into_iter().fold([a, b, c], longer)
}

/// Where two roots are equally good: the points `center + along (t + 1/t) + across (t − 1/t)` for
/// positive t, relative to the first root.
struct Hyperbola {
    first: Root,
    center: Point,
    along: Point,
    across: Point,
    /// The distance from the first root is `gap (t + 1/t) / 4 + handicap / 2`.
    gap: f64,
    handicap: f64,
}

impl Hyperbola {
    fn new([first, second]: [Root; 2], slack: f64) -> Option<Self> {
        let (between, handicap) = (second.point - first.point, second.distance - first.distance);
        let (gap, axis) = (between.length(), between.unit()?);
        let spare = gap - handicap.abs();
        // With none to spare, a corner is as near to both owners, and the border is a shadow's edge.
        let width = if spare > slack { (spare * (gap + handicap.abs())).sqrt() } else { 0.0 };
        let (along, across) = (axis * (handicap / 4.0), axis.left() * (width / 4.0));
        (spare >= -slack).then_some(Self {
            first,
            center: between / 2.0,
            along,
            across,
            gap,
            handicap,
        })
    }

    fn is_ray(&self) -> bool {
        self.across == Point::ZERO
    }

    fn at(&self, t: f64) -> Point {
        self.first.point + (self.center + self.along * (t + 1.0 / t) + self.across * (t - 1.0 / t))
    }

    /// Where `normal` · point + `even` (t + 1/t) + `constant` is zero. Some may be no numbers.
    fn solve(&self, normal: Point, even: f64, constant: f64) -> [f64; 2] {
        let (even, odd) = (normal.dot(self.along) + even, normal.dot(self.across));
        let (a, b, c) = (even + odd, normal.dot(self.center) + constant, even - odd);
        let larger = -(b + (b * b - 4.0 * a * c).sqrt().copysign(b)) / 2.0;
        [larger / a, c / larger]
    }

    fn meets_line(&self, point: Point, normal: Point) -> [f64; 2] {
        self.solve(normal, 0.0, -normal.dot(point - self.first.point))
    }

    /// Squaring both distances leaves an equation that is linear in the point and in the first.
    fn ties_with(&self, rival: &Root) -> [f64; 2] {
        let (offset, behind) =
            (rival.point - self.first.point, self.first.distance - rival.distance);
        let constant = behind * (self.handicap + behind) - offset.length_squared();
        self.solve(offset * 2.0, behind * self.gap / 2.0, constant)
    }

    /// Adds the points of a stretch after its first.
    fn flatten(&self, [start, end]: [f64; 2], tolerance: f64, line: &mut Vec<Point>) {
        // The curve is furthest from its chord there.
        let half = (start * end).sqrt();
        let (chord, middle) = (Segment::new(self.at(start), self.at(end)), self.at(half));
        if chord.nearest(middle).distance(middle) > tolerance && start < half && half < end {
            self.flatten([start, half], tolerance, line);
            self.flatten([half, end], tolerance, line);
        } else {
            line.push(chord.to);
        }
    }
}
