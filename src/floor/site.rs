//! The outline that walls are given if they have none.

use crate::geometry::{Bounds, Point, Polygon, Segment};

/// How far it keeps from the walls.
const SITE_MARGIN: f64 = 1.0;

/// A rectangle along the longest wall, around all but stray lines far off. None if the walls are
/// too few or too small to be a plan.
pub(super) fn site_around(lines: &[Segment]) -> Option<Polygon> {
    let longest = lines.iter().max_by(|a, b| a.length().total_cmp(&b.length()))?;
    let (origin, along) = (longest.from, longest.vector().unit()?);
    let local = |at: Point| Point::new(along.dot(at - origin), along.cross(at - origin));
    let ends: Vec<Point> =
        lines.iter().flat_map(|line| [local(line.from), local(line.to)]).collect();
    let middle_range = |coordinate: fn(&Point) -> f64| {
        let mut values: Vec<f64> = ends.iter().map(coordinate).collect();
        values.sort_by(f64::total_cmp);
        [values[values.len() / 10], values[values.len() - 1 - values.len() / 10]]
    };
    let (x, y) = (middle_range(|at| at.x), middle_range(|at| at.y));
    let core =
        Bounds::new([x[0], y[0]], [x[1], y[1]]).including(Point::ZERO).including(local(longest.to));
    let near = core.padded(3.0 * core.longer_side());
    let walls = Bounds::around(ends.iter().copied().filter(|&end| near.contains(end)))?;
    let is_plan = lines.len() > 2 && walls.size().x.min(walls.size().y) >= 2.0 * SITE_MARGIN;
    let corners =
        walls.padded(SITE_MARGIN).corners().map(|at| (origin + at.turned(along)).flushed());
    is_plan.then(|| Polygon::new(corners))
}
