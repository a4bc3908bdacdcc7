//! Fitting a stair's ends to its edge, and to the floors that they open to.

use crate::geometry::{Point, Polygon, Segment, Shape, orient, ring_edges, signed_area};

/// An end may miss its stair's edge, or its floor, by this share of its width.
const SNAP: f64 = 0.01;

/// Makes `end` run exactly along the outline of `stair`, which may move by a hair. Returns it with
/// the stair on its left; none if it is not on the outline.
pub(super) fn fit(stair: &mut Shape, end: Segment) -> Option<Segment> {
    let snap = SNAP * end.length();
    let mut outlines = Vec::from_iter(stair.polygons().iter().map(counter_clockwise));
    let is_exact = sides_of(&outlines).any(|side| runs_along(side, end));
    for outline in &mut outlines {
        for corner in [end.from, end.to] {
            add_corner(outline, corner, if is_exact { 0.0 } else { snap });
        }
    }
    let end = if is_exact { end } else { straighten(&mut outlines, end, snap)? };
    let side = sides_of(&outlines).find(|&side| runs_along(side, end))?;
    let polygons = outlines.into_iter().zip(stair.polygons()).map(|(outline, polygon)| {
        polygon.holes().map(<[Point]>::to_vec).fold(Polygon::new(outline), Polygon::with_hole)
    });
    let floor = polygons.fold(Shape::new(), Shape::with_polygon);
    *stair = stair.lines().map(<[Point]>::to_vec).fold(floor, Shape::with_line);
    Some(if side.vector().dot(end.vector()) > 0.0 { end } else { end.reversed() })
}

/// A strip of floor in front of an end, if the level's plan misses that end by a hair.
pub(super) fn threshold(level: &Shape, end: Segment) -> Option<Polygon> {
    let snap = SNAP * end.length();
    let mut sides = level.polygons().iter().flat_map(Polygon::rings).flat_map(|it| ring_edges(it));
    let is_near_miss = |side: Segment| {
        let across = end.vector().left();
        let beside = [end.from, end.to].map(|at| side.at(side.fraction_at_line(at, across)));
        beside[0].distance(beside[1]) > snap
            && beside.iter().all(|&at| end.nearest(at).distance(at) <= snap)
            && !runs_along(side, end)
    };
    sides.any(is_near_miss).then(|| end.reversed().strip(2.0 * snap))
}

fn counter_clockwise(polygon: &Polygon) -> Vec<Point> {
    let mut outline = polygon.outline().to_vec();
    if signed_area(&outline) < 0.0 {
        outline.reverse();
    }
    outline
}

fn sides_of(outlines: &[Vec<Point>]) -> impl Iterator<Item = Segment> {
    outlines.iter().flat_map(|outline| ring_edges(outline))
}

/// Whether the two share a stretch. Exact.
fn runs_along(side: Segment, end: Segment) -> bool {
    let sorted =
        |it: Segment| if it.from.lexicographic(it.to).is_lt() { it } else { it.reversed() };
    let (side, end) = (sorted(side), sorted(end));
    [side.from, side.to].iter().all(|&corner| orient(end.from, end.to, corner) == 0.0)
        && side.from.lexicographic(end.to).is_lt()
        && end.from.lexicographic(side.to).is_lt()
}

/// Adds the outline's nearest point to `point` as a corner, if it is within `snap` and no corner is.
fn add_corner(outline: &mut Vec<Point>, point: Point, snap: f64) {
    if outline.iter().any(|corner| corner.distance(point) <= snap) {
        return;
    }
    let foot_on = |side: Segment| {
        let is_on = side.touches(point.into(), point.into());
        let foot = if is_on { point } else { side.nearest(point).flushed() };
        (is_on || (snap > 0.0 && foot.distance(point) <= snap)).then_some(foot)
    };
    let found = ring_edges(outline).enumerate().find_map(|(at, side)| Some((at, foot_on(side)?)));
    found.into_iter().for_each(|(side, foot)| outline.insert(side + 1, foot));
}

/// Makes one side of the corners that are along `end`, and returns it.
fn straighten(outlines: &mut [Vec<Point>], end: Segment, snap: f64) -> Option<Segment> {
    let is_near = |corner: &Point| end.nearest(*corner).distance(*corner) <= snap;
    let near = || outlines.iter().flatten().copied().filter(is_near);
    let along = |a: &Point, b: &Point| (*a - *b).dot(end.vector()).total_cmp(&0.0);
    let side = Segment::new(near().min_by(along)?, near().max_by(along)?);
    for outline in outlines {
        outline.retain(|corner| !is_near(corner) || [side.from, side.to].contains(corner));
    }
    (side.length() > 2.0 * snap).then_some(side)
}
