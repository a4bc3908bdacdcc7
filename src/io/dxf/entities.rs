//! Each kind of entity, seen from above.

use std::f64::consts::TAU;

use super::curves::{self, Corner};
use super::document::Entity;
use super::placement::{Placement, Vector, cross, normal_of};
use super::tags::Record;
use super::{Form, hatch};
use crate::geometry::{Point, Segment, signed_area};
use crate::io::Error;

/// The kinds that are never a wall.
const ANNOTATIONS: &[&str] = &[
    "ACAD_TABLE",
    "ARC_DIMENSION",
    "ATTDEF",
    "ATTRIB",
    "DIMENSION",
    "LARGE_RADIAL_DIMENSION",
    "LEADER",
    "LIGHT",
    "MLEADER",
    "MTEXT",
    "MULTILEADER",
    "POINT",
    "RAY",
    "RTEXT",
    "SHAPE",
    "TEXT",
    "TOLERANCE",
    "VIEWPORT",
    "WIPEOUT",
    "XLINE",
];

/// None if it cannot be read. An annotation has no forms.
pub(super) fn forms(entity: &Entity<'_>, world: Placement) -> Result<Option<Vec<Form>>, Error> {
    let record = entity.record;
    let own = || Ok::<_, Error>(world.of(Placement::of_entity(record)?));
    let stroke = |points: Vec<Point>| vec![Form::Stroke(points)];
    let circle = |start: f64, end: f64| {
        let place = own()?.moved(record.point(10)?).scaled([record.number(40)?; 3]);
        Ok::<_, Error>(stroke(place.flatten_all(curves::unit_arc(start, end))))
    };
    Ok(match record.kind {
        "LINE" => {
            Some(stroke(vec![world.flatten(record.point(10)?), world.flatten(record.point(11)?)]))
        }
        "CIRCLE" => Some(circle(0.0, TAU)?),
        "ARC" => Some(circle(
            record.number(50)?.to_radians(),
            record.number_or(51, 360.0)?.to_radians(),
        )?),
        "ELLIPSE" => Some(stroke(ellipse(record, world)?)),
        "LWPOLYLINE" => {
            let place = own()?.moved([0.0, 0.0, record.number(38)?]);
            Some(polyline(record, record.items(10), [record.number(43)?; 2], place)?)
        }
        "POLYLINE" => heavy_polyline(entity, world)?,
        "SPLINE" => spline(record, world)?.map(stroke),
        "MLINE" => multiline(record, world)?,
        "SOLID" | "TRACE" => Some(vec![Form::Solid(quadrangle(record, [10, 11, 13, 12], own()?)?)]),
        "3DFACE" => Some(vec![face(quadrangle(record, [10, 11, 12, 13], world)?)]),
        "HATCH" => {
            let place = own()?.moved([0.0, 0.0, record.before(91).number(30)?]);
            let flatten = |rings: Vec<Vec<Point>>| {
                rings.into_iter().map(|it| place.flatten_all(it)).collect()
            };
            hatch::rings(record)?.map(|rings| vec![Form::Fill(flatten(rings))])
        }
        kind => ANNOTATIONS.contains(&kind).then(Vec::new),
    })
}

fn ellipse(record: Record<'_>, world: Placement) -> Result<Vec<Point>, Error> {
    let (major, ratio) = (record.point(11)?, record.number_or(40, 1.0)?);
    let minor = cross(normal_of(record)?, major).map(|it| it * ratio);
    let place = world.of(Placement::plane(record.point(10)?, major, minor));
    Ok(place.flatten_all(curves::unit_arc(record.number(41)?, record.number_or(42, TAU)?)))
}

/// Its middle line, and what its width covers.
fn polyline<'a>(
    record: Record<'a>,
    vertices: impl Iterator<Item = Record<'a>>,
    widths: [f64; 2],
    place: Placement,
) -> Result<Vec<Form>, Error> {
    let corner = |vertex: Record<'_>| {
        let own = [vertex.number_or(40, widths[0])?, vertex.number_or(41, widths[1])?];
        let widths = if own == [0.0; 2] && record.has(43) { widths } else { own };
        Ok(Corner {
            at: Point::new(vertex.number(10)?, vertex.number(20)?),
            bulge: vertex.number(42)?,
            widths,
        })
    };
    let corners: Vec<Corner> = vertices.map(corner).collect::<Result<_, Error>>()?;
    let ends_at_start = corners.first().map(|it| it.at) == corners.last().map(|it| it.at);
    let is_closed = record.has_flag(70, 1)? || ends_at_start;
    let chords = curves::chords(&corners, is_closed);
    let band = curves::band(&chords, is_closed)
        .into_iter()
        .map(|ring| Form::Solid(place.flatten_all(ring)));
    Ok(band.chain([Form::Stroke(place.flatten_all(curves::center_line(&chords)))]).collect())
}

fn heavy_polyline(entity: &Entity<'_>, world: Placement) -> Result<Option<Vec<Form>>, Error> {
    const IN_SPACE: i64 = 8;
    const MESH: i64 = 16 | 64;
    const CONTROL_POINT: i64 = 16;
    let record = entity.record;
    if record.has_flag(70, MESH)? {
        return Ok(None);
    }
    let mut vertices = Vec::new();
    for &vertex in &entity.vertices {
        vertices.extend((!vertex.has_flag(70, CONTROL_POINT)?).then_some(vertex));
    }
    if record.has_flag(70, IN_SPACE)? {
        vertices.extend(vertices.first().copied().filter(|_| record.has_flag(70, 1) == Ok(true)));
        let points = vertices.iter().map(|vertex| Ok(world.flatten(vertex.point(10)?)));
        return Ok(Some(vec![Form::Stroke(points.collect::<Result<_, Error>>()?)]));
    }
    let place = world.of(Placement::of_entity(record)?).moved([0.0, 0.0, record.number(30)?]);
    polyline(record, vertices.into_iter(), [record.number(40)?, record.number(41)?], place)
        .map(Some)
}

fn spline(record: Record<'_>, world: Placement) -> Result<Option<Vec<Point>>, Error> {
    let flat = |points: Vec<Vector>| Vec::from_iter(points.into_iter().map(|it| world.flatten(it)));
    let (controls, fitted) = (flat(record.points(10)?), flat(record.points(11)?));
    let degree = record.number_or(71, 3.0)? as usize;
    let exact = curves::spline(degree, &record.numbers(40)?, &controls, &record.numbers(41)?);
    let is_closed = record.has_flag(70, 1)?;
    Ok(exact.or_else(|| curves::through(&fitted, is_closed)))
}

/// Its parallel lines, with their breaks, and a cap on each open end.
fn multiline(record: Record<'_>, world: Placement) -> Result<Option<Vec<Form>>, Error> {
    // For each vertex and each line, where it starts, and how far on it is turned on and off.
    let mut joints: Vec<Vec<(Vector, Vec<f64>)>> = Vec::new();
    for vertex in record.items(11) {
        let (at, mitre) = (vertex.point(11)?, vertex.point(13)?);
        let line = |line: Record<'_>| {
            let mut numbers = line.numbers(41)?.into_iter();
            let offset = numbers.next().unwrap_or(0.0);
            Ok(([0, 1, 2].map(|axis| at[axis] + mitre[axis] * offset), numbers.collect()))
        };
        joints.push(vertex.items(74).map(line).collect::<Result<_, Error>>()?);
    }
    let count = joints.first().map_or(0, Vec::len);
    if count == 0 || joints.iter().any(|joint| joint.len() != count) {
        return Ok(None);
    }
    let mut strokes: Vec<Vec<Point>> = Vec::new();
    if record.has_flag(71, 2)? {
        joints.push(joints[0].clone());
    } else {
        let ends = [&joints[0], &joints[joints.len() - 1]];
        strokes.extend(ends.map(|joint| joint.iter().map(|line| world.flatten(line.0)).collect()));
    }
    for line in 0..count {
        for pair in joints.windows(2) {
            let ((from, breaks), (to, _)) = (&pair[0][line], &pair[1][line]);
            let length = Point::new(to[0] - from[0], to[1] - from[1]).length();
            let whole = Segment::new(world.flatten(*from), world.flatten(*to));
            let at = |distance: f64| {
                if distance >= length { whole.to } else { whole.at(distance / length) }
            };
            let breaks = if breaks.is_empty() { &[0.0][..] } else { breaks };
            let pieces =
                breaks.chunks(2).map(|it| vec![at(it[0]), at(*it.get(1).unwrap_or(&length))]);
            strokes.extend(pieces);
        }
    }
    Ok(Some(strokes.into_iter().map(Form::Stroke).collect()))
}

/// A triangle has no fourth corner, or repeats its third.
fn quadrangle(record: Record<'_>, codes: [i32; 4], place: Placement) -> Result<Vec<Point>, Error> {
    let given = codes.into_iter().filter(|&code| code != 13 || record.has(13));
    given.map(|code| Ok(place.flatten(record.point(code)?))).collect()
}

/// An upright face is a line from above.
fn face(corners: Vec<Point>) -> Form {
    let farthest = |from: Point| {
        let others = corners.iter().copied();
        others.max_by(|a, b| a.distance(from).total_cmp(&b.distance(from))).unwrap_or(from)
    };
    let ends = [farthest(corners[0]), farthest(farthest(corners[0]))];
    let is_upright = signed_area(&corners).abs() <= 1e-6 * ends[0].distance(ends[1]).powi(2);
    if is_upright { Form::Stroke(ends.into()) } else { Form::Fill(vec![corners]) }
}
