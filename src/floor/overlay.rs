//! Cutting polygons by others, with no corner moved.

use super::sheet::Sheet;
use super::{Stroke, closed};
use crate::domain::{Domain, DomainError};
use crate::geometry::{Bounds, Point, Polygon, Shape};

/// The union of polygons that may cross themselves; none if it is empty.
pub(super) fn union(
    polygons: impl IntoIterator<Item = Polygon>,
) -> Result<Option<Domain>, DomainError> {
    let whole = polygons.into_iter().filter(|it| it.outline().len() > 2).map(|polygon| {
        let holes = polygon.holes().filter(|hole| hole.len() > 2).map(<[Point]>::to_vec);
        holes.fold(Polygon::new(polygon.outline().to_vec()), Polygon::with_hole)
    });
    match Domain::from_computed(&whole.fold(Shape::new(), Shape::with_polygon)) {
        Err(DomainError::NothingWalkable) => Ok(None),
        domain => domain.map(Some),
    }
}

/// Valid polygons for what is inside a polygon an odd number of times.
pub(crate) fn repaired(polygon: &Polygon) -> Shape {
    union([polygon.clone()]).ok().flatten().map_or_else(Shape::new, |domain| domain.traced())
}

/// The same for what is inside an odd number of rings.
pub(crate) fn even_odd(rings: &[Vec<Point>]) -> Vec<Polygon> {
    let [first, others @ ..] = rings else { return Vec::new() };
    // One ring that goes out to each of the others and comes back the same way.
    let mut walk = closed(first);
    for ring in others {
        walk.extend(closed(ring).into_iter().chain(first.first().copied()));
    }
    let polygon = Polygon::new(walk);
    if others.is_empty() { vec![polygon] } else { repaired(&polygon).polygons().to_vec() }
}

/// The part of a floor within a rectangle.
pub(crate) fn cropped(floor: &Domain, bounds: Bounds) -> Result<Shape, DomainError> {
    cut(floor, vec![closed(&bounds.corners().map(Point::flushed))], |point| bounds.contains(point))
}

pub(super) fn without(floor: &Domain, solid: &Domain) -> Result<Shape, DomainError> {
    cut(floor, solid.walls().map(Vec::from).collect(), |point| !solid.contains(point))
}

/// The pieces into which `cuts` part a floor, if they are `is_kept`.
fn cut(
    floor: &Domain,
    mut cuts: Vec<Stroke>,
    is_kept: impl Fn(Point) -> bool,
) -> Result<Shape, DomainError> {
    cuts.extend(floor.walls().map(Vec::from));
    cuts.iter_mut().flatten().for_each(|point| *point = point.flushed());
    let tolerance = super::weld::tolerance_for(&cuts) / 100.0;
    super::weld::weld(&mut cuts, tolerance);
    let sheet = Sheet::new(cuts)?;
    let mut is_floor = vec![false; sheet.mesh().triangle_count() as usize];
    for face in sheet.paper().rooms() {
        let point = sheet.point_in(&face);
        if floor.contains(point) && is_kept(point) {
            face.into_iter().for_each(|triangle| is_floor[triangle as usize] = true);
        }
    }
    Ok(sheet.mesh().traced(|it| is_floor[it as usize], |edge| sheet.mesh().is_wall(edge)))
}
