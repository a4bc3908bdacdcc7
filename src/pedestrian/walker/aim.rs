//! Which way a walker steps: principles 1 to 3.

use super::company::{Other, Role};
use super::{Gait, Walking, lesser};
use crate::geometry::Point;
use crate::pedestrian::{Neighbor, Swing};
use crate::routing::Way;

/// Two whose velocities differ by less than this are hardly closing in on each other.
const LEAST_CLOSING_SPEED: f64 = 0.1;

impl Gait {
    /// Principle 1: the direction of a way, bent outwards the nearer the walker's company is.
    #[inline]
    pub(crate) fn round_corner(
        &self,
        way: Way,
        swing: &mut Swing,
        walked: f64,
        neighbors: &[Neighbor],
    ) -> Point {
        let crowding = || self.crowding(way.direction, neighbors);
        *swing = swing.next(way, [self.walker.tight_corner, f64::INFINITY], walked, crowding);
        swing.applied_to(way.direction)
    }

    /// The same on steps, where the corners are too tight for that: in company, it comes no nearer
    /// to the wall that its way leads towards.
    pub(crate) fn round_well(&self, way: Point, neighbors: &[Neighbor], walls: &[Point]) -> Point {
        let approached = walls.iter().filter(|wall| wall.dot(way) > 0.0);
        let nearest = approached.min_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
        let inwards = nearest.map_or(Point::ZERO, |wall| wall.unit_or_zero());
        (way - inwards * (self.crowding(way, neighbors) * way.dot(inwards))).unit().unwrap_or(way)
    }

    /// From 0 with nobody ahead, to nearly 1 close behind somebody.
    #[inline]
    fn crowding(&self, way: Point, neighbors: &[Neighbor]) -> f64 {
        let ahead = neighbors.iter().filter(|other| other.offset.dot(way) > 0.0);
        let nearest =
            ahead.map(|other| other.offset.length_squared()).fold(f64::INFINITY, lesser).sqrt();
        (self.walker.lane_keeping * (1.0 - nearest / self.walker.company)).clamp(0.0, 1.0)
    }

    /// Principle 2: the way, bent aside from each near miss that is coming.
    #[inline]
    pub(super) fn sidestep(&self, me: Walking<'_>, company: &[Other]) -> Point {
        let (walker, velocity) = (&self.walker, me.way * me.free_speed);
        let mut leftwards = 0.0;
        for other in company {
            let (berth, strength) = match other.role {
                Role::Stranger => (walker.berth, walker.dodge),
                Role::Leader | Role::Follower => {
                    (walker.berth + walker.berth_time * me.speed(), walker.swerve)
                }
            };
            let Some((miss, urgency)) =
                self.encounter(other.offset, velocity - other.velocity, berth)
            else {
                continue;
            };
            let is_behind = other.role == Role::Follower || other.offset.dot(me.way) < 0.0;
            let attention = if is_behind { walker.mind_behind } else { 1.0 };
            let side = self.side(me.way.cross(miss) + walker.keep_right * other.opposition);
            leftwards -= strength * attention * urgency * side;
        }
        // Only the most urgent wall on each side counts, so that a curve of many walls is one.
        let (mut on_left, mut on_right) = (0.0_f64, 0.0_f64);
        for &wall in me.walls {
            let nearness = (1.0 - wall.length() / walker.wall_berth).max(0.0);
            let push = nearness * self.side(me.way.cross(wall));
            (on_left, on_right) = (on_left.max(push), on_right.min(push));
        }
        leftwards -= walker.wall_swerve * (on_left + on_right);
        let most = walker.sharpest_swerve;
        (me.way + me.way.left() * leftwards.clamp(-most, most)).unit_or_zero()
    }

    /// Where another will be when it is nearest, and how urgent that is: 1 for a collision now, and
    /// 0 at the end of the foresight. None if it stays `berth` away.
    #[inline]
    fn encounter(&self, offset: Point, closing: Point, berth: f64) -> Option<(Point, f64)> {
        let squared_speed = closing.length_squared() + LEAST_CLOSING_SPEED.powi(2);
        let time = (offset.dot(closing) / squared_speed).clamp(0.0, self.walker.foresight);
        let miss = offset - closing * time;
        (miss.length_squared() < berth * berth)
            .then(|| (miss, (1.0 - miss.length() / berth) * (1.0 - time / self.walker.foresight)))
    }

    /// From −1 for something that is clearly on the right, to 1 on the left.
    #[inline]
    fn side(&self, leftwards: f64) -> f64 {
        (leftwards / self.walker.clear_side).clamp(-1.0, 1.0)
    }

    /// Principle 3. No step turns by more than a right angle.
    #[inline]
    pub(super) fn turn(&self, heading: Point, aim: Point) -> Point {
        let towards = if heading.dot(aim) >= 0.0 {
            aim
        } else {
            heading.left() * heading.cross(aim).signum()
        };
        (heading + (towards - heading) * self.turn_share).unit().unwrap_or(aim)
    }
}
