//! The boundary of a hatch. Its pattern does not matter.

use super::curves::{self, Corner};
use super::tags::Record;
use crate::geometry::{Point, angle_of, direction_at};
use crate::io::Error;

/// In the hatch's own plane. None if an edge is of no known kind, or is broken.
pub(super) fn rings(hatch: Record<'_>) -> Result<Option<Vec<Vec<Point>>>, Error> {
    // The pattern and the seed points follow the paths, and use the same codes.
    let paths = hatch.before(75).before(98).items(92);
    let mut rings = Vec::new();
    for path in paths {
        let is_round_text = path.has_flag(92, 8)?;
        let ring = if path.has_flag(92, 2)? { Some(polyline(path)?) } else { edges(path)? };
        let Some(ring) = ring else { return Ok(None) };
        rings.extend((ring.len() > 2 && !is_round_text).then_some(ring));
    }
    Ok(Some(rings).filter(|rings| !rings.is_empty()))
}

fn flat(record: Record<'_>, code: i32) -> Result<Point, Error> {
    Ok(Point::new(record.number(code)?, record.number(code + 10)?))
}

fn polyline(path: Record<'_>) -> Result<Vec<Point>, Error> {
    let corner = |it| Ok(Corner { at: flat(it, 10)?, bulge: it.number(42)?, widths: [0.0; 2] });
    let corners: Vec<Corner> = path.items(10).map(corner).collect::<Result<_, Error>>()?;
    Ok(curves::center_line(&curves::chords(&corners, true)))
}

fn edges(path: Record<'_>) -> Result<Option<Vec<Point>>, Error> {
    let mut ring: Vec<Point> = Vec::new();
    for (index, edge) in path.items(72).enumerate() {
        let points = match edge.number(72)? as i64 {
            1 => Some(vec![flat(edge, 10)?, flat(edge, 11)?]),
            2 => Some(arc(edge, Point::new(edge.number(40)?, 0.0), 1.0)?),
            3 => Some(arc(edge, flat(edge, 11)?, edge.number(40)?)?),
            4 => spline(edge)?,
            _ => None,
        };
        let Some(mut points) = points else { return Ok(None) };
        // Some programs write edges against the direction of the path.
        if let (Some(&first), Some(&last)) = (points.first(), points.last()) {
            let gap = |end: Option<&Point>| {
                end.map_or(0.0, |end| end.distance(first).min(end.distance(last)))
            };
            if index == 1 && gap(ring.first()) < gap(ring.last()) / 2.0 {
                ring.reverse();
            }
            if ring.last().is_some_and(|end| end.distance(last) < end.distance(first) / 2.0) {
                points.reverse();
            }
        }
        ring.extend(points);
    }
    Ok(Some(ring))
}

/// The angles are true angles, also on an ellipse. Those of a clockwise edge count clockwise.
fn arc(edge: Record<'_>, major: Point, ratio: f64) -> Result<Vec<Point>, Error> {
    let parameter = |degrees: f64| {
        let Point { x, y } = direction_at(degrees.to_radians());
        let stretched = Point::new(x * ratio.abs(), y);
        degrees.to_radians() + angle_of(stretched.turned(Point::new(x, -y)))
    };
    let sense = if edge.number_or(73, 1.0)? == 0.0 { -1.0 } else { 1.0 };
    let (center, minor) = (flat(edge, 10)?, major.left() * (ratio * sense));
    let points = curves::unit_arc(parameter(edge.number(50)?), parameter(edge.number(51)?));
    Ok(points.into_iter().map(|at| center + major * at.x + minor * at.y).collect())
}

fn spline(edge: Record<'_>) -> Result<Option<Vec<Point>>, Error> {
    let controls: Vec<Point> = edge.items(10).map(|it| flat(it, 10)).collect::<Result<_, _>>()?;
    Ok(curves::spline(edge.number(94)? as usize, &edge.numbers(40)?, &controls, &edge.numbers(42)?))
}
