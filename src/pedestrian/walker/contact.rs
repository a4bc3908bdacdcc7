//! What a walker does where it touches a wall or another body: principles 7 and 8.

use super::company::Other;
use super::{Gait, Walking};
use crate::geometry::Point;
use crate::pedestrian::Standoff;

/// In metres a second: what rounding may leave of a speed that was taken off.
const ROUNDING: f64 = 1e-9;

impl Gait {
    /// Principle 7: takes off the part of a velocity that would bring the body against a wall.
    #[inline]
    pub(super) fn keep_off_walls(
        &self,
        heading: Point,
        speed: f64,
        me: Walking<'_>,
    ) -> (Point, f64) {
        if me.walls.is_empty() {
            return (heading, speed);
        }
        let velocity = self.along_walls(heading * speed, me);
        velocity.unit().map_or((heading, 0.0), |direction| (direction, velocity.length()))
    }

    /// The same for other bodies too, and whether any was in the way. Each of two takes at most half
    /// of the gap between them, so the move ends in the walker's cell, shrunk by half of `least`.
    pub(super) fn keep_clear(
        &self,
        (heading, speed): (Point, f64),
        least: f64,
        me: Walking<'_>,
        company: &[Other],
    ) -> ((Point, f64), bool) {
        let allowed = |other: &Other| (other.distance - least).max(0.0) * self.closing_rate;
        let near = company.iter().filter(|other| allowed(other) < speed && other.distance > 0.0);
        let slid = near.clone().fold(heading * speed, |velocity, other| {
            without_excess(velocity, other.offset / other.distance, allowed(other))
        });
        let velocity = self.along_walls(slid, me);
        // Sliding along one may lead into another.
        let share = near.fold(1.0_f64, |share, other| {
            let closing = velocity.dot(other.offset) / other.distance;
            if closing > allowed(other) + ROUNDING {
                share.min(allowed(other) / closing)
            } else {
                share
            }
        });
        let direction = velocity.unit().filter(|direction| direction.dot(heading) >= 0.0);
        let stride =
            direction.map_or((heading, 0.0), |direction| (direction, share * velocity.length()));
        (stride, slid != heading * speed)
    }

    #[inline]
    fn along_walls(&self, velocity: Point, me: Walking<'_>) -> Point {
        // A goal may be nearer to a wall than a walker likes to come.
        let is_arriving = me.way != Point::ZERO && me.distance < 2.0 * self.wall_distance;
        let walls = if is_arriving { &[] } else { me.walls };
        walls.iter().fold(velocity, |velocity, &wall| {
            let distance = wall.length();
            let allowed = (distance - self.wall_distance).max(0.0) / self.walker.turn_time;
            without_excess(velocity, wall / distance, allowed)
        })
    }

    /// Principle 8: the direction away from those for whom the walker steps back, if there are any.
    pub(super) fn give_way(&self, me: Walking<'_>, standoff: &mut Standoff) -> Option<Point> {
        let (before, mut away) = (*standoff, Point::ZERO);
        let touch = self.squeeze + self.walker.touch;
        for other in me.neighbors.iter().filter(|it| it.offset.length_squared() < touch * touch) {
            let (theirs, back) = (other.standoff, -other.offset.unit_or_zero());
            let course = if theirs.is_yielding() { other.heading } else { other.intent };
            let insists = theirs.blocked > 0.0 || theirs.is_yielding() || before.is_yielding();
            if insists && !other.is_waiting && theirs.outranks(before) && course.dot(back) > 0.0 {
                standoff.yield_to(theirs, self.walker.courtesy);
                let aside = course.left() * course.cross(back).signum();
                away = away + back + aside * self.walker.aside;
            }
        }
        away.unit()
    }
}

/// A velocity with no more than `allowed` along the unit vector `towards`.
#[inline]
fn without_excess(velocity: Point, towards: Point, allowed: f64) -> Point {
    velocity - towards * (velocity.dot(towards) - allowed).max(0.0)
}
