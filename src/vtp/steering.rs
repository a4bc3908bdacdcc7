//! What people do and the published agents do not: they have bodies, round a crowded corner widely,
//! and step aside. Each term vanishes when its parameter is 0.

use super::Model;
use crate::geometry::Point;
use crate::routing::Way;

// Distances here are in falloffs. The values were fitted together with the pedestrian preset.

/// Bodies give: this share of the space ahead is left however tight the crowd.
pub(super) const SQUEEZE: f64 = 0.09;
/// With this much room ahead an agent is not held up at all.
const UNHINDERED: f64 = 1.4;
const SPREADING_RANGE: f64 = 2.6;
const PASSING_RANGE: f64 = 3.7;
/// Somebody who comes this far to the right, as a sine, is still passed on the right.
const KEEP_RIGHT: f64 = 0.065;
/// How quickly the choice of a side firms up as the other is further to one side.
const DECISIVENESS: f64 = 7.0;
/// The tangent of the most that an agent turns from its way.
const SHARPEST_TURN: f64 = 1.1;
/// A wall weighs this much in spreading, against 1 for a person.
const WALL_WEIGHT: f64 = 2.75;
pub(super) const WALL_RANGE: f64 = 0.9;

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

/// How an agent is rounding a corner.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Swing {
    /// How far it keeps to the left of the shortest way, in radians.
    pub(crate) angle: f32,
    /// How far off the corner was when last it counted.
    pub(crate) radius: f32,
}

impl Swing {
    /// The swing for this step, after `walked` in the last. An agent that is held up follows the
    /// tangent to a circle about the corner ahead.
    #[inline]
    pub(super) fn next(
        self,
        model: &Model,
        way: Way,
        walked: f64,
        neighbors: impl Iterator<Item = Point>,
    ) -> Self {
        let ahead = way.bend.filter(|_| model.berth > 0.0).map_or(Self::default(), |bend| {
            let held_up = (1.0
                - room_for_body(model, way.direction, neighbors).0 / (UNHINDERED * model.falloff))
                .max(0.0);
            // Right at a narrow door the circle would lead two who meet there into each other.
            let radius = bend.distance.max(model.falloff / 2.0);
            let sine = held_up * (bend.room.abs().min(model.berth) / radius).min(1.0);
            Self {
                angle: libm::asinf(sine.copysign(bend.room) as f32),
                radius: radius.min(1e30) as f32,
            }
        });
        // Once the way is in view past the corner, it keeps to its circle until it faces that way.
        // If it turned at once, it would cut across all who are further in.
        let is_past = ahead.radius == 0.0 || ahead.radius > 2.0 * self.radius;
        let left = self.angle.abs() - walked as f32 / self.radius.min(model.berth as f32);
        if is_past && left > ahead.angle.abs() {
            Self { angle: left.copysign(self.angle), ..self }
        } else {
            ahead
        }
    }
}

/// The direction an agent takes for `way`. Each neighbour comes with how squarely it is in the way:
/// 1 if it comes head on or stands, 0 if it goes along.
#[inline]
pub(super) fn steer(
    model: &Model,
    way: Way,
    swing: Swing,
    walls: &[Point],
    neighbors: impl Iterator<Item = (Point, f64)>,
) -> Point {
    let direction = if swing.angle == 0.0 {
        way.direction
    } else {
        way.direction.turned(super::direction_at(swing.angle.into()))
    };
    let (mut leftwards, mut company) = (0.0, 0.0);
    for (offset, opposition) in neighbors {
        let distance = offset.length();
        let (ahead, left) = (direction.dot(offset) / distance, direction.cross(offset) / distance);
        let closeness = |range: f64| (1.0 - distance / (range * model.falloff)).max(0.0);
        leftwards -= model.spreading * left * (1.0 + ahead) * closeness(SPREADING_RANGE);
        company += closeness(SPREADING_RANGE);
        if opposition > 0.0 {
            let side = ((left + KEEP_RIGHT) * DECISIVENESS).clamp(-1.0, 1.0);
            leftwards -=
                model.passing * opposition * side * ahead.max(0.0) * closeness(PASSING_RANGE);
        }
    }
    // Walls only answer the push of others. Alone, an agent would swerve between the posts of a door.
    let wall_weight = WALL_WEIGHT * f64::min(2.0 * company, 1.0);
    for &offset in walls {
        let distance = offset.length();
        leftwards -=
            model.spreading * wall_weight * direction.cross(offset) / distance / walls.len() as f64
                * (1.0 - distance / (WALL_RANGE * model.falloff));
    }
    (direction + direction.left() * leftwards.clamp(-SHARPEST_TURN, SHARPEST_TURN)).unit_or_zero()
}
