//! A drawing's entities as chains of points.

use std::collections::{BTreeSet, HashMap};
use std::f64::consts::TAU;

use ::dxf::entities::{Entity, EntityType, Insert};
use ::dxf::{Block, Drawing, Vector};

use crate::domain::Domain;
use crate::geometry::{Point, direction_at};
use crate::io::error::quoted;
use crate::io::{Error, MAX_NESTING};

/// A chord then lies within 0.13% of the radius from its arc.
const CHORDS_A_TURN: f64 = 64.0;
/// Blocks within blocks multiply, so the work is limited and not only the result.
const MOST_WORK: usize = 4 * Domain::MAX_WALLS;

/// An affine map: the images of the origin and of the two axes.
#[derive(Clone, Copy)]
struct Placement([Point; 3]);

impl Placement {
    const SAME: Self = Self([Point::ZERO, Point::new(1.0, 0.0), Point::new(0.0, 1.0)]);

    fn vector(self, vector: Point) -> Point {
        self.0[1] * vector.x + self.0[2] * vector.y
    }

    fn point(self, point: Point) -> Point {
        self.0[0] + self.vector(point)
    }

    fn of(self, Self([origin, x, y]): Self) -> Self {
        Self([self.point(origin), self.vector(x), self.vector(y)])
    }

    /// A mirrored entity is stored as seen from below.
    fn facing(self, normal: &Vector) -> Self {
        if normal.z < 0.0 { Self([self.0[0], -self.0[1], self.0[2]]) } else { self }
    }
}

pub(super) struct Pen<'a> {
    drawing: &'a Drawing,
    blocks: HashMap<&'a str, &'a Block>,
    /// In lower case. Empty means all.
    wanted: &'a BTreeSet<String>,
    /// A closed one ends where it begins.
    pub(super) strokes: Vec<Vec<Point>>,
    /// Every layer that has something on it.
    pub(super) layers: BTreeSet<&'a str>,
    work: usize,
}

impl<'a> Pen<'a> {
    pub(super) fn new(drawing: &'a Drawing, wanted: &'a BTreeSet<String>) -> Self {
        let blocks = drawing.blocks().map(|block| (block.name.as_str(), block)).collect();
        Self { drawing, blocks, wanted, strokes: Vec::new(), layers: BTreeSet::new(), work: 0 }
    }

    pub(super) fn draw_all(&mut self) -> Result<(), Error> {
        let mut model = self.drawing.entities().filter(|entity| !entity.common.is_in_paper_space);
        model.try_for_each(|entity| self.draw(entity, "0", Placement::SAME, 0))
    }

    fn spend(&mut self, work: usize, depth: usize) -> Result<(), Error> {
        self.work += work;
        if self.work > MOST_WORK || depth > MAX_NESTING {
            return Err(Error::new(format!(
                "is past the limit of {} segments, or of {MAX_NESTING} blocks within each other; choose layers, or simplify it",
                Domain::MAX_WALLS
            )));
        }
        Ok(())
    }

    fn draw(
        &mut self,
        entity: &'a Entity,
        outer_layer: &'a str,
        place: Placement,
        depth: usize,
    ) -> Result<(), Error> {
        self.spend(1, depth)?;
        // What a block has on layer 0 is on the layer that the block is put on.
        let layer =
            Some(entity.common.layer.as_str()).filter(|&own| own != "0").unwrap_or(outer_layer);
        self.layers.insert(layer);
        if let EntityType::Insert(insert) = &entity.specific {
            return self.insert(insert, layer, place.facing(&insert.extrusion_direction), depth);
        }
        if !self.wanted.is_empty() && !self.wanted.contains(&layer.to_lowercase()) {
            return Ok(());
        }
        if matches!(entity.specific, EntityType::Spline(_) | EntityType::MLine(_)) {
            return Err(Error::new(format!(
                "has a spline or a multiline on layer {}; convert it to polylines, or choose other layers with --layers",
                quoted(layer)
            )));
        }
        let Some((points, place)) = stroke(&entity.specific, place) else { return Ok(()) };
        self.spend(points.len(), depth)?;
        self.strokes.push(points.into_iter().map(|point| place.point(point)).collect());
        Ok(())
    }

    fn insert(
        &mut self,
        insert: &Insert,
        layer: &'a str,
        place: Placement,
        depth: usize,
    ) -> Result<(), Error> {
        let Some(&block) = self.blocks.get(insert.name.as_str()) else { return Ok(()) };
        let turn = direction_at(insert.rotation.to_radians());
        let axes = Placement([
            Point::ZERO,
            turn * insert.x_scale_factor,
            turn.left() * insert.y_scale_factor,
        ]);
        for row in 0..insert.row_count.max(1) {
            for column in 0..insert.column_count.max(1) {
                self.spend(1, depth)?;
                let shift = Point::new(
                    f64::from(column) * insert.column_spacing,
                    f64::from(row) * insert.row_spacing,
                );
                let origin = flat(&insert.location) + shift.turned(turn)
                    - axes.vector(flat(&block.base_point));
                let copy = place.of(Placement([origin, axes.0[1], axes.0[2]]));
                block
                    .entities
                    .iter()
                    .try_for_each(|entity| self.draw(entity, layer, copy, depth + 1))?;
            }
        }
        Ok(())
    }
}

fn flat(point: &::dxf::Point) -> Point {
    Point::new(point.x, point.y)
}

/// None for what is no wall: text, dimensions, hatching.
fn stroke(entity: &EntityType, place: Placement) -> Option<(Vec<Point>, Placement)> {
    let circle = |center, radius| {
        Placement([flat(center), Point::new(radius, 0.0), Point::new(0.0, radius)])
    };
    Some(match entity {
        EntityType::Line(line) => (vec![flat(&line.p1), flat(&line.p2)], place),
        EntityType::Circle(whole) => (
            unit_arc(0.0, TAU),
            place.facing(&whole.normal).of(circle(&whole.center, whole.radius)),
        ),
        EntityType::Arc(arc) => {
            let points = unit_arc(arc.start_angle.to_radians(), arc.end_angle.to_radians());
            (points, place.facing(&arc.normal).of(circle(&arc.center, arc.radius)))
        }
        EntityType::Ellipse(ellipse) => {
            let major = Point::new(ellipse.major_axis.x, ellipse.major_axis.y);
            let minor = major.left() * ellipse.minor_axis_ratio.copysign(ellipse.normal.z);
            (
                unit_arc(ellipse.start_parameter, ellipse.end_parameter),
                place.of(Placement([flat(&ellipse.center), major, minor])),
            )
        }
        EntityType::LwPolyline(line) => {
            let corners =
                line.vertices.iter().map(|vertex| (Point::new(vertex.x, vertex.y), vertex.bulge));
            (polyline(corners.collect(), line.is_closed()), place.facing(&line.extrusion_direction))
        }
        EntityType::Polyline(line) if !line.is_3d_polygon_mesh() && !line.is_polyface_mesh() => {
            let on_curve = line.vertices().filter(|vertex| !vertex.is_spline_frame_control_point());
            let corners = on_curve.map(|vertex| (flat(&vertex.location), vertex.bulge));
            (polyline(corners.collect(), line.is_closed()), place.facing(&line.normal))
        }
        _ => return None,
    })
}

fn chord_count(span: f64) -> u32 {
    (span.abs() / TAU * CHORDS_A_TURN - 1e-9).ceil().clamp(1.0, CHORDS_A_TURN) as u32
}

/// Counter-clockwise. Equal angles mean a whole turn.
fn unit_arc(start: f64, end: f64) -> Vec<Point> {
    let span = Some((end - start).rem_euclid(TAU)).filter(|&span| span > 1e-9).unwrap_or(TAU);
    let count = chord_count(span);
    (0..=count)
        .map(|step| direction_at(start + span * f64::from(step) / f64::from(count)))
        .collect()
}

/// A corner's bulge is the tangent of a quarter of the angle of the arc that starts there.
fn polyline(mut corners: Vec<(Point, f64)>, is_closed: bool) -> Vec<Point> {
    corners.extend(corners.first().copied().filter(|_| is_closed));
    let mut points: Vec<Point> = corners.iter().take(1).map(|corner| corner.0).collect();
    for (&(from, bulge), &(to, _)) in corners.iter().zip(corners.iter().skip(1)) {
        let span = 4.0 * libm::atan(bulge);
        let center = (from + to) / 2.0 + (to - from).left() * ((1.0 / bulge - bulge) / 4.0);
        let count = chord_count(span);
        let turns = (1..count).map(|step| direction_at(span * f64::from(step) / f64::from(count)));
        points.extend(turns.map(|turn| center + (from - center).turned(turn)).chain([to]));
    }
    points
}
