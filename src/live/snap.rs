//! Where a point that is drawn by hand was meant to be.

use serde_json::{Value, json};

use super::appraisal::Appraisal;
use super::items::Kind;
use crate::geometry::{Point, Segment, ring_edges};

/// A free point is rounded to a power of ten that is at most this share of the reach.
const FINENESS: f64 = 0.3;

impl Appraisal {
    /// The nearest corner within `reach`, or else the nearest point of a wall, or else round numbers.
    /// The thing that is being moved does not attract. All is on the page's map.
    pub(super) fn snap(&self, point: Point, reach: f64, moved: Option<usize>) -> Value {
        let spread = &self.stage.spread;
        let others = (0..).zip(&self.things).filter(|(index, _)| Some(*index) != moved);
        let others = Vec::from_iter(others.map(|(_, thing)| self.on_map(thing)));
        // A wall or a stair is part of the floor too.
        let own = moved.and_then(|index| self.things.get(index));
        let own =
            own.filter(|it| matches!(it.kind, Kind::Wall | Kind::Stair)).map(|it| self.on_map(it));
        let own = own.iter().flat_map(|shape| {
            let rings = shape.polygons().iter().flat_map(|polygon| ring_edges(polygon.outline()));
            shape.line_segments().chain(rings)
        });
        let own = Vec::from_iter(own);
        let is_own =
            |at: Point| own.iter().any(|side| side.nearest(at).distance(at) < 1e-6 * reach);

        let outlines = spread.outlines(false);
        let walls = outlines.iter().flat_map(|ring| ring_edges(ring));
        let walls =
            Vec::from_iter(walls.filter(|wall| wall.nearest(point).distance(point) <= reach));
        let walls = Vec::from_iter(walls.into_iter().filter(|wall| !is_own(wall.at(0.5))));
        let nearest = |points: &mut dyn Iterator<Item = Point>| {
            let near = points.filter(|other| other.distance(point) <= reach);
            near.min_by(|a, b| a.distance(point).total_cmp(&b.distance(point)))
        };
        let ends = walls.iter().flat_map(|wall| [wall.from, wall.to]).filter(|&end| !is_own(end));
        if let Some(corner) = nearest(&mut ends.chain(others.iter().flat_map(|it| it.vertices()))) {
            return json!({ "at": [corner.x, corner.y], "to": "corner" });
        }
        let spot = spread.spot_at(point);
        let step = 10_f64.powf((FINENESS * reach).log10().floor());
        let round = <[f64; 2]>::from(spot.point).map(|along| (along / step).round() * step);
        let round = spread.at(Point::from(round).on(spot.level));
        match nearest(&mut walls.iter().map(|wall: &Segment| wall.nearest(round))) {
            Some(foot) => json!({ "at": [foot.x, foot.y], "to": "wall" }),
            None => json!({ "at": [round.x, round.y], "to": null }),
        }
    }
}
