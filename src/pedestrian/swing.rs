//! Rounding a corner widely. On shortest ways alone, a crowd queues for the inner corner of every bend.

use crate::geometry::{Point, direction_at};
use crate::routing::Way;

/// How an agent is rounding a corner.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Swing {
    /// How far it keeps to the left of its way, in radians.
    pub(crate) angle: f32,
    /// How far off the corner was when last it counted.
    pub(crate) radius: f32,
}

impl Swing {
    /// The swing for this step, after `walked` in the last. The agent follows the tangent to a circle
    /// about the corner ahead, which takes the `share` of the room there, or of `widest` if less.
    #[inline]
    pub(super) fn next(
        self,
        way: Way,
        [nearest, widest]: [f64; 2],
        walked: f64,
        share: impl FnOnce() -> f64,
    ) -> Self {
        let ahead = way.bend.filter(|_| widest > 0.0).map_or(Self::default(), |bend| {
            // Right at a narrow door the circle would lead two who meet there into each other.
            let radius = bend.distance.max(nearest);
            let sine = share() * (bend.room.abs().min(widest) / radius).min(1.0);
            Self {
                angle: libm::asinf(sine.copysign(bend.room) as f32),
                radius: radius.min(1e30) as f32,
            }
        });
        // Once the way is in view past the corner, it keeps to its circle until it faces that way.
        // If it turned at once, it would cut across all who are further in.
        let is_past = ahead.radius == 0.0 || ahead.radius > 2.0 * self.radius;
        let left = self.angle.abs() - walked as f32 / self.radius.min(widest as f32);
        if is_past && left > ahead.angle.abs() {
            Self { angle: left.copysign(self.angle), ..self }
        } else {
            ahead
        }
    }

    #[inline]
    pub(super) fn applied_to(self, direction: Point) -> Point {
        if self.angle == 0.0 {
            direction
        } else {
            direction.turned(direction_at(self.angle.into()))
        }
    }
}
