//! Which way a walker steps: principles 1 to 3.

use fearless_simd::prelude::*;

use super::company::{Company, Others};
use super::{Gait, Walker, Walking};
use crate::geometry::Point;
use crate::geometry::lanes::{
    LANES, Numbers, Points, clamped, each, either, greater, lesser, numbers,
};

/// Two whose velocities differ by less than this are hardly closing in on each other.
const LEAST_CLOSING_SPEED: f64 = 0.1;

impl Gait {
    /// From 0 with nobody ahead, to nearly 1 close behind somebody.
    #[inline(always)]
    pub(super) fn crowding<S: Simd>(&self, way: Points<S>, company: &Company<S>) -> Numbers<S> {
        let nearest = company.nearest(
            self.walker.company,
            #[inline(always)]
            |other| other.offset.dot(way).simd_gt(0.0),
        );
        clamped((1.0 - nearest / self.walker.company) * self.walker.lane_keeping, 0.0, 1.0)
    }

    /// Principle 1: bends the way outwards at a corner, the more the nearer the walker's company is.
    #[inline]
    pub(super) fn keep_lane(&self, me: &mut Walking<'_>, crowding: f64) {
        let Some(route) = me.route else { return };
        let radii = [self.walker.tight_corner, f64::INFINITY];
        me.swing = me.swing.next(route, radii, me.walked, || crowding);
        let is_on_steps = me.wall_room < 1.0 && !me.stays;
        me.way = if is_on_steps {
            round_well(route.direction, crowding, me.walls)
        } else {
            me.swing.applied_to(route.direction)
        };
    }

    /// Principle 2: the way, bent aside from each near miss that is coming.
    #[inline(always)]
    pub(super) fn sidestep<S: Simd>(
        &self,
        walkers: &[Walking<'_>; LANES],
        company: &Company<S>,
    ) -> Points<S> {
        let (walker, simd) = (&self.walker, company.simd);
        let (way, zero) =
            (Points::new(simd, each(walkers, |me| me.way)), Numbers::splat(simd, 0.0));
        let velocity = way * numbers(simd, each(walkers, |me| me.free_speed));
        let stream_berth =
            walker.berth + walker.berth_time * numbers(simd, each(walkers, Walking::speed));
        let mut leftwards = zero;
        for other in &company.others {
            leftwards -= self.threat(other, way, velocity, stream_berth);
        }
        // Only the most urgent wall on each side counts, so that a curve of many walls is one.
        let (mut on_left, mut on_right) = (zero, zero);
        for &wall in &company.walls {
            let nearness = greater(zero, 1.0 - wall.length() / walker.wall_berth);
            let push = nearness * self.side(way.cross(wall));
            (on_left, on_right) = (greater(on_left, push), lesser(on_right, push));
        }
        leftwards -= walker.wall_swerve * (on_left + on_right);
        let most = walker.sharpest_swerve;
        (way + way.left() * clamped(leftwards, -most, most)).unit_or(Points { x: zero, y: zero })
    }

    /// How strongly a walker who would like `velocity` swerves from one neighbour; positive if that
    /// would pass on its left. It keeps `stream_berth` from those of its own stream.
    #[inline(always)]
    fn threat<S: Simd>(
        &self,
        other: &Others<S>,
        way: Points<S>,
        velocity: Points<S>,
        stream_berth: Numbers<S>,
    ) -> Numbers<S> {
        let Walker { berth, dodge, swerve, foresight, mind_behind, keep_right, .. } = self.walker;
        let berth = either(other.is_stranger(), berth, stream_berth);
        let strength = either(other.is_stranger(), dodge, swerve);

        let closing = velocity - other.velocity;
        let squared_speed = closing.length_squared() + LEAST_CLOSING_SPEED.powi(2);
        let time = clamped(other.offset.dot(closing) / squared_speed, 0.0, foresight);
        // Where it will be when it is nearest.
        let miss = other.offset - closing * time;
        // 1 for a collision now, and 0 at the end of the foresight.
        let urgency = (1.0 - miss.length() / berth) * (1.0 - time / foresight);

        let is_behind = other.is_follower | other.offset.dot(way).simd_lt(0.0);
        let attention = either(is_behind, mind_behind, 1.0);
        let side = self.side(way.cross(miss) + keep_right * other.opposition);
        let is_near_miss = miss.length_squared().simd_lt(berth * berth);
        either(is_near_miss, strength * attention * urgency * side, 0.0)
    }

    /// From −1 for something that is clearly on the right, to 1 on the left.
    #[inline(always)]
    fn side<S: Simd>(&self, leftwards: Numbers<S>) -> Numbers<S> {
        clamped(leftwards / self.walker.clear_side, -1.0, 1.0)
    }

    /// Principle 3. No step turns by more than a right angle.
    #[inline(always)]
    pub(super) fn turn<S: Simd>(&self, heading: Points<S>, aim: Points<S>) -> Points<S> {
        let aside = heading.left() * Numbers::splat(aim.x.simd, 1.0).copysign(heading.cross(aim));
        let towards = Points::either(heading.dot(aim).simd_ge(0.0), aim, aside);
        (heading + (towards - heading) * self.turn_share).unit_or(aim)
    }
}

/// On steps the corners are too tight for a swing. In company, a walker there comes no nearer to the
/// wall that its way leads towards.
fn round_well(way: Point, crowding: f64, walls: &[Point]) -> Point {
    let approached = walls.iter().filter(|wall| wall.dot(way) > 0.0);
    let nearest = approached.min_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
    let inwards = nearest.map_or(Point::ZERO, |wall| wall.unit_or_zero());
    (way - inwards * (crowding * way.dot(inwards))).unit().unwrap_or(way)
}
