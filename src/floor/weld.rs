//! Makes what was meant to touch do so exactly. In a plan that is turned, the end of a wall is
//! hardly ever on the wall that it meets.

use foldhash::{HashMap, HashMapExt};

use super::{Nearby, Stroke, closed, segments_of};
use crate::domain::Domain;
use crate::geometry::{Bounds, Point, Segment, Shape};

/// A tenth of a millimetre in ten metres, and at most a millimetre.
pub(super) fn tolerance_for(strokes: &[Stroke]) -> f64 {
    let bounds = Bounds::around(strokes.iter().flatten().copied());
    bounds.map_or(0.0, |bounds| (1e-5 * bounds.longer_side()).min(1e-3))
}

/// Points within `tolerance` become one, and a point that near a segment becomes a corner of it.
pub(super) fn weld(strokes: &mut [Stroke], tolerance: f64) {
    let points = merge_points(strokes, tolerance);
    let segments = Nearby::new(strokes.iter().flat_map(|stroke| segments_of(stroke)));
    let key = |segment: Segment| (segment.from.bits(), segment.to.bits());
    let mut corners: HashMap<_, Vec<Point>> = HashMap::new();
    for point in points {
        for segment in segments.within(point, tolerance) {
            if ![segment.from, segment.to].contains(&segment.nearest(point)) {
                corners.entry(key(segment)).or_default().push(point);
            }
        }
    }
    for stroke in strokes.iter_mut().filter(|_| !corners.is_empty()) {
        let mut whole = Vec::from_iter(stroke.first().copied());
        for segment in segments_of(stroke) {
            let mut between = corners.get(&key(segment)).cloned().unwrap_or_default();
            between.sort_by(|a, b| a.distance(segment.from).total_cmp(&b.distance(segment.from)));
            whole.extend(between.into_iter().chain([segment.to]));
        }
        whole.dedup();
        *stroke = whole;
    }
}

/// The same for a shape's rings and lines.
pub(crate) fn welded(shape: &Shape, tolerance: f64) -> Shape {
    let rings = shape.polygons().iter().flat_map(|polygon| polygon.rings());
    let mut strokes: Vec<Stroke> =
        rings.map(|ring| closed(ring)).chain(shape.lines().map(<[Point]>::to_vec)).collect();
    weld(&mut strokes, tolerance);
    let mut strokes = strokes.into_iter();
    let polygons = shape.polygons().iter().fold(Shape::new(), |all, polygon| {
        all.with_rings(Vec::from_iter(strokes.by_ref().take(polygon.rings().len())))
    });
    shape.points().iter().copied().fold(strokes.fold(polygons, Shape::with_line), Shape::with_point)
}

/// Whether two floors have the same walls, but for what welding may move.
pub(crate) fn are_alike(first: &Domain, second: &Domain) -> bool {
    let tolerance = tolerance_for(&[first.bounds().corners().into()]);
    let walls =
        |floor: &Domain| Vec::from_iter(floor.walls().map(|[from, to]| Segment::new(from, to)));
    let covers = |floor: &Domain, other: &Domain| {
        let own = Nearby::new(walls(floor));
        let mut points = walls(other).into_iter().flat_map(|it| [it.from, it.at(0.5), it.to]);
        points.all(|point| own.any_within(point, tolerance))
    };
    (first.area() / second.area() - 1.0).abs() < 1e-4
        && covers(first, second)
        && covers(second, first)
}

/// Moves each point onto the first that is near it, and returns those that stay.
fn merge_points(strokes: &mut [Stroke], tolerance: f64) -> Vec<Point> {
    // Cells are so large that nearly every point has to look into its own only.
    let cell_of =
        |point: Point| [point.x, point.y].map(|at| (at / tolerance / 32.0 + 0.5).floor() as i64);
    let (mut cells, mut kept) = (HashMap::<[i64; 2], Vec<Point>>::new(), Vec::new());
    for stroke in strokes {
        for point in stroke.iter_mut() {
            let around = Bounds::new(*point, *point).padded(tolerance).corners().map(cell_of);
            let mut known = around.iter().filter_map(|cell| cells.get(cell)).flatten();
            match known.find(|other| other.distance(*point) <= tolerance) {
                Some(&earlier) => *point = earlier,
                None => {
                    cells.entry(cell_of(*point)).or_default().push(*point);
                    kept.push(*point);
                }
            }
        }
        stroke.dedup();
    }
    kept
}
