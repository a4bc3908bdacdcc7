//! What people do and the published agents do not: they have bodies, round a crowded corner widely,
//! and step aside. Each term vanishes when its parameter is 0.

use super::Model;
use crate::geometry::Point;
use crate::routing::Way;

// Distances here are in falloffs. The values were fitted together with the pedestrian preset.

/// Bodies give: this share of the space ahead is left however tight the crowd.
pub(super) const SQUEEZE: f64 = 0.1;
/// With this much room ahead an agent is not held up at all.
const UNHINDERED: f64 = 1.7;
const SPREADING_RANGE: f64 = 2.4;
const PASSING_RANGE: f64 = 2.4;
/// Somebody who comes this far to the right, as a sine, is still passed on the right.
const KEEP_RIGHT: f64 = 0.11;
/// How quickly the choice of a side firms up as the other is further to one side.
const DECISIVENESS: f64 = 8.0;
/// The tangent of the most that an agent turns from its way.
const SHARPEST_TURN: f64 = 1.1;
/// A wall weighs this much in spreading, against 1 for a person.
const WALL_WEIGHT: f64 = 2.0;
pub(super) const WALL_RANGE: f64 = 1.0;

/// The distance along a unit vector to the boundary of the cell shrunk by a body's radius, and the
/// position of the neighbour that bounds it.
#[inline]
pub(super) fn room_for_body(
    model: &Model,
    direction: Point,
    neighbors: impl Iterator<Item = Point>,
) -> (f64, Option<usize>) {
    let (mut most, mut leader) = (0.0, None);
    for (position, offset) in neighbors.enumerate() {
        let half = offset.length() / 2.0;
        let nearness =
            offset.dot(direction) / (2.0 * half * (half - model.body).max(SQUEEZE * half));
        if nearness > most {
            (most, leader) = (nearness, Some(position));
        }
    }
    (1.0 / most, leader)
}

/// The direction an agent takes for `way`. Each neighbour comes with how squarely it is in the way:
/// 1 if it comes head on or stands, 0 if it goes along.
#[inline]
pub(super) fn steer(
    model: &Model,
    way: Way,
    walls: &[Point],
    neighbors: impl Iterator<Item = (Point, f64)> + Clone,
) -> Point {
    let mut direction = way.direction;
    if let Some(bend) = way.bend.filter(|_| model.berth > 0.0) {
        let (free, _) =
            room_for_body(model, direction, neighbors.clone().map(|(offset, _)| offset));
        let held_up = (1.0 - free / (UNHINDERED * model.falloff)).max(0.0);
        // Along the tangent to a circle about the corner.
        let sine = held_up
            * (bend.room.abs().min(model.berth) / bend.distance.max(model.body).max(1e-9)).min(1.0);
        direction =
            direction.turned(Point::new((1.0 - sine * sine).sqrt(), sine.copysign(bend.room)));
    }

    let mut leftwards = 0.0;
    for (offset, opposition) in neighbors {
        let distance = offset.length();
        let (ahead, left) = (direction.dot(offset) / distance, direction.cross(offset) / distance);
        let closeness = |range: f64| (1.0 - distance / (range * model.falloff)).max(0.0);
        leftwards -= model.spreading * left * (1.0 + ahead) * closeness(SPREADING_RANGE);
        if opposition > 0.0 {
            let side = ((left + KEEP_RIGHT) * DECISIVENESS).clamp(-1.0, 1.0);
            leftwards -=
                model.passing * opposition * side * ahead.max(0.0) * closeness(PASSING_RANGE);
        }
    }
    for &offset in walls {
        let distance = offset.length();
        leftwards -=
            model.spreading * WALL_WEIGHT * direction.cross(offset) / distance / walls.len() as f64
                * (1.0 - distance / (WALL_RANGE * model.falloff));
    }
    (direction + direction.left() * leftwards.clamp(-SHARPEST_TURN, SHARPEST_TURN)).unit_or_zero()
}
