//! The stretches of wall that a drawn shape stands for.

use super::Guidance;
use crate::domain::Domain;
use crate::geometry::{Bounds, Point, Polygon, Segment, Shape, ring_edges};

/// A wall is along a line if the cosine of the angle between them is at least this.
const PARALLEL: f64 = 0.94;
/// In tolerances: a door for one side of a thin wall is this far in front of it.
pub(super) const STAND_OFF: f64 = 3.0;

/// Part of a wall that is along part of a line.
#[derive(Clone, Copy)]
pub(super) struct Match {
    /// The wall's index.
    wall: usize,
    /// The fractions of the wall between which the two are side by side, and those of the line.
    on_wall: [f64; 2],
    pub(super) on_line: [f64; 2],
    /// The most that they are apart.
    gap: f64,
}

/// The walls around a shape, and how far from one it may be drawn.
pub(super) struct Walls {
    walls: Vec<Segment>,
    snap: f64,
}

impl Walls {
    pub(super) fn around(domain: &Domain, shape: &Shape, snap: f64) -> Self {
        let near = shape.bounds().map(|bounds| bounds.padded(snap));
        let walls = domain
            .walls()
            .filter(|&[from, to]| near.is_some_and(|near| near.meets(&Bounds::new(from, to))));
        Self { walls: walls.map(|[from, to]| Segment::new(from, to)).collect(), snap }
    }

    pub(super) fn nearest(&self, point: Point) -> Option<Point> {
        let points = self.walls.iter().map(|wall| wall.nearest(point));
        points
            .filter(|near| near.distance(point) <= self.snap)
            .min_by(|a, b| a.distance(point).total_cmp(&b.distance(point)))
    }

    /// Of the two faces of a thick wall, only the nearer is along a line.
    pub(super) fn along(&self, line: Segment) -> Vec<Match> {
        let all: Vec<Match> =
            (0..self.walls.len()).filter_map(|wall| self.beside(wall, line)).collect();
        let is_hidden = |far: &Match| {
            let middle = far.on_line[0].midpoint(far.on_line[1]);
            all.iter().any(|near| {
                near.gap < far.gap && (near.on_line[0]..=near.on_line[1]).contains(&middle)
            })
        };
        all.iter().filter(|found| !is_hidden(found)).copied().collect()
    }

    fn beside(&self, index: usize, line: Segment) -> Option<Match> {
        let wall = self.walls[index];
        if !are_parallel(wall, line) {
            return None;
        }
        let [first, second] = [line.from, line.to].map(|end| fraction_along(wall, end));
        let on_wall = [first.min(second).max(0.0), first.max(second).min(1.0)];
        let [from, to] = on_wall.map(|fraction| (fraction - first) / (second - first));
        let gap = wall
            .at(on_wall[0])
            .distance(line.at(from))
            .max(wall.at(on_wall[1]).distance(line.at(to)));
        let on_line = [from.min(to), from.max(to)];
        (on_wall[0] < on_wall[1] && gap <= self.snap).then_some(Match {
            wall: index,
            on_wall,
            on_line,
            gap,
        })
    }

    /// The stretches of wall that are along a shape's lines and sides, or inside its polygons.
    pub(super) fn covered_by(&self, shape: &Shape) -> Vec<Segment> {
        let sides = shape.polygons().iter().flat_map(|polygon| ring_edges(polygon.outline()));
        let matches = shape.line_segments().chain(sides).flat_map(|line| self.along(line));
        let mut spans: Vec<(usize, [f64; 2])> =
            matches.map(|found| (found.wall, found.on_wall)).collect();
        for (index, &wall) in self.walls.iter().enumerate() {
            let inside = shape.polygons().iter().flat_map(|polygon| spans_inside(wall, polygon));
            spans.extend(inside.map(|span| (index, span)));
        }
        spans.sort_by(|a, b| a.0.cmp(&b.0).then(a.1[0].total_cmp(&b.1[0])));
        spans.dedup_by(|(wall, later), (same, earlier)| {
            let joins = wall == same && later[0] <= earlier[1];
            earlier[1] = if joins { earlier[1].max(later[1]) } else { earlier[1] };
            joins
        });
        let point = |wall: Segment, fraction: f64| {
            if fraction < 1.0 { wall.at(fraction).flushed() } else { wall.to }
        };
        let stretch = |(wall, [from, to]): (usize, [f64; 2])| {
            Segment::new(point(self.walls[wall], from), point(self.walls[wall], to))
        };
        // Rounding leaves specks where a shape ends at a corner.
        spans
            .into_iter()
            .map(stretch)
            .filter(|stretch| stretch.length() > 1e-6 * self.snap)
            .collect()
    }
}

pub(super) fn are_parallel(first: Segment, second: Segment) -> bool {
    first.vector().unit_or_zero().dot(second.vector().unit_or_zero()).abs() >= PARALLEL
}

fn fraction_along(line: Segment, point: Point) -> f64 {
    (point - line.from).dot(line.vector()) / line.vector().length_squared()
}

/// The fractions of a wall between which it is inside a polygon.
fn spans_inside(wall: Segment, polygon: &Polygon) -> Vec<[f64; 2]> {
    let sides = polygon.rings().iter().flat_map(|ring| ring_edges(ring));
    let crossed = sides.filter(|side| wall.touches(side.from.into(), side.to.into()));
    let mut cuts: Vec<f64> =
        crossed.map(|side| wall.fraction_at_line(side.from, side.vector())).collect();
    cuts.extend([0.0, 1.0]);
    cuts.sort_by(f64::total_cmp);
    let spans = cuts.windows(2).map(|pair| [pair[0], pair[1]]);
    spans
        .filter(|&[from, to]| from < to && polygon.contains(wall.at(from.midpoint(to)).flushed()))
        .collect()
}

/// The opening that an exit makes in the walls, for those who may leave by it.
#[derive(Clone, Default)]
pub(super) struct Doorway {
    stretches: Vec<Segment>,
    /// The ends of the opening.
    posts: Vec<Point>,
    bounds: Option<Bounds>,
    tolerance: f64,
}

impl Doorway {
    pub(super) fn new(domain: &Domain, exit: &Shape, guidance: &Guidance) -> Self {
        let tolerance = guidance.tolerance;
        // Far enough for a door that stands off a thin wall.
        let covered =
            |plain| Walls::around(plain, exit, (STAND_OFF + 1.0) * tolerance).covered_by(exit);
        let sheets = domain.sheets_under(exit).into_iter().filter_map(|sheet| domain.sheet(sheet));
        let stretches = Vec::from_iter(sheets.flat_map(covered));
        let ends: Vec<Point> =
            stretches.iter().flat_map(|stretch| [stretch.from, stretch.to]).collect();
        let is_joint =
            |end: &Point| ends.iter().filter(|other| other.distance(*end) <= tolerance).count() > 1;
        let posts = ends.iter().copied().filter(|end| !is_joint(end)).collect();
        Self { stretches, posts, bounds: Bounds::around(ends), tolerance }
    }

    #[inline]
    pub(super) fn is_within(&self, point: Point, range: f64) -> bool {
        self.bounds.is_some_and(|bounds| bounds.padded(range).contains(point))
    }

    pub(super) fn open(&self, point: Point, range: f64, walls: &mut Vec<Point>) {
        let count = walls.len();
        walls.retain(|&offset| {
            let at = point + offset;
            self.stretches.iter().all(|stretch| stretch.nearest(at).distance(at) > self.tolerance)
        });
        // If no wall was dropped, the door is out of sight or its posts are not the nearest points.
        if walls.len() < count {
            walls.extend(
                self.posts.iter().map(|&post| post - point).filter(|post| post.length() < range),
            );
        }
    }
}
