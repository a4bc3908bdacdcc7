//! What a walker does where it touches a wall or another body: principles 7 and 8.

use smallvec::SmallVec;

use super::{Gait, Walking};
use crate::geometry::Point;

/// In metres a second: what rounding may leave of a speed that was taken off.
const ROUNDING: f64 = 1e-9;

impl Gait {
    /// Principle 7: takes off the part of a velocity that would bring the body against a wall.
    #[inline]
    pub(super) fn keep_off_walls(
        &self,
        heading: Point,
        speed: f64,
        me: &Walking<'_>,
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
        me: &Walking<'_>,
    ) -> ((Point, f64), bool) {
        let mut near = SmallVec::<[(Point, f64, f64); 8]>::new();
        for &(_, offset) in me.around.neighbors {
            let distance = offset.length();
            let allowed = (distance - least).max(0.0) * self.closing_rate;
            if allowed < speed && distance > 0.0 {
                near.push((offset, distance, allowed));
            }
        }
        let slid = near.iter().fold(heading * speed, |velocity, &(offset, distance, allowed)| {
            without_excess(velocity, offset / distance, allowed)
        });
        let velocity = self.along_walls(slid, me);
        // Sliding along one may lead into another.
        let share = near.iter().fold(1.0_f64, |share, &(offset, distance, allowed)| {
            let closing = velocity.dot(offset) / distance;
            if closing > allowed + ROUNDING { share.min(allowed / closing) } else { share }
        });
        let direction = velocity.unit().filter(|direction| direction.dot(heading) >= 0.0);
        let stride =
            direction.map_or((heading, 0.0), |direction| (direction, share * velocity.length()));
        (stride, slid != heading * speed)
    }

    #[inline]
    fn along_walls(&self, velocity: Point, me: &Walking<'_>) -> Point {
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
    pub(super) fn give_way(&self, me: &mut Walking<'_>) -> Option<Point> {
        let (before, mut away) = (me.standoff, Point::ZERO);
        let touch = self.squeeze + self.walker.touch;
        for (offset, other) in me.around.iter().filter(|it| it.0.length_squared() < touch * touch) {
            let (theirs, back) = (other.standoff, -offset.unit_or_zero());
            let course = if theirs.is_yielding() { other.heading } else { other.intent };
            let insists = theirs.blocked > 0.0 || theirs.is_yielding() || before.is_yielding();
            if insists && !other.errand.waits() && theirs.outranks(before) && course.dot(back) > 0.0
            {
                me.standoff.yield_to(theirs, self.walker.courtesy);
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
