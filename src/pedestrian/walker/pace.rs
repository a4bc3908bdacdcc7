//! How fast a walker steps: principles 3 to 6.

use std::f64::consts::PI;

use fearless_simd::prelude::*;

use super::company::{Company, Others};
use super::{Gait, RAYS, Walking};
use crate::geometry::lanes::{
    LANES, Numbers, Points, Truths, clamped, each, either, greater, lesser, numbers, truths,
};

impl Gait {
    /// The speed that the neighbours and the walls leave to each walker.
    #[inline(always)]
    pub(super) fn speed_allowed<S: Simd>(
        &self,
        heading: Points<S>,
        walkers: &[Walking<'_>; LANES],
        company: &Company<S>,
    ) -> Numbers<S> {
        let simd = company.simd;
        let care = numbers(simd, each(walkers, |me| me.care));
        let area = self.room(heading, numbers(simd, each(walkers, |me| me.wall_room)), company);
        let by_room =
            self.speed_for_room(area, care, numbers(simd, each(walkers, |me| me.free_speed)));
        let may_stop = self.is_in_mid_queue(Points::new(simd, each(walkers, |me| me.way)), company);
        let floor = either(may_stop, 0.0, care * self.walker.passing_speed);
        lesser(greater(floor, by_room), care * self.speed_for_gaps(heading, company))
    }

    /// The area of a cell that reaches as far all round as the walker's does ahead.
    #[inline(always)]
    fn room<S: Simd>(
        &self,
        heading: Points<S>,
        wall_room: Numbers<S>,
        company: &Company<S>,
    ) -> Numbers<S> {
        let walker = &self.walker;
        // For each ray, one over its length.
        let mut nearness = [Numbers::splat(company.simd, 1.0 / walker.horizon); RAYS];
        for other in &company.others {
            let stretch = either(other.is_follower, walker.follower_room, 1.0);
            self.cut_rays(&mut nearness, heading, other.offset * (0.5 * stretch));
        }
        for &wall in &company.walls {
            self.cut_rays(&mut nearness, heading, wall * (walker.wall_room * wall_room));
        }
        let mut squares = Numbers::splat(company.simd, 0.0);
        for near in nearness {
            squares += 1.0 / (near * near);
        }
        PI / RAYS as f64 * squares
    }

    /// Ends the rays at the line whose nearest point is `foot`.
    #[inline(always)]
    fn cut_rays<S: Simd>(
        &self,
        nearness: &mut [Numbers<S>; RAYS],
        heading: Points<S>,
        foot: Points<S>,
    ) {
        let side =
            Points { x: heading.dot(foot), y: heading.cross(foot) } * (1.0 / foot.length_squared());
        for (nearness, ray) in nearness.iter_mut().zip(&self.rays) {
            *nearness = greater(*nearness, side.x * ray.x + side.y * ray.y);
        }
    }

    /// Principle 4: the speed grows with the area of the cell ahead. So the flow of a crowd is in
    /// proportion to the width that it has.
    #[inline(always)]
    fn speed_for_room<S: Simd>(
        &self,
        area: Numbers<S>,
        care: Numbers<S>,
        free_speed: Numbers<S>,
    ) -> Numbers<S> {
        let walker = &self.walker;
        let share = care * walker.briskness * (area - walker.least_area) / free_speed;
        // The corner at the free speed is rounded off by a parabola.
        let into_corner = clamped(share - (1.0 - walker.ease), 0.0, 2.0 * walker.ease);
        free_speed * (share - into_corner * into_corner / (4.0 * walker.ease))
    }

    /// Principle 6: lack of room stops only somebody in the middle of its own queue.
    #[inline(always)]
    fn is_in_mid_queue<S: Simd>(&self, way: Points<S>, company: &Company<S>) -> Truths<S> {
        let [mut queues, mut squeezes] = [Truths::splat(company.simd, false); 2];
        for other in &company.others {
            queues |= other.is_leader & other.distance.simd_lt(self.walker.horizon);
            squeezes |= other.is_stranger() & other.offset.dot(way).simd_gt(0.0);
        }
        queues & !squeezes
    }

    /// Principles 5 and 6. The gap is longer beside somebody who stands or goes another way.
    #[inline(always)]
    fn speed_for_gaps<S: Simd>(&self, heading: Points<S>, company: &Company<S>) -> Numbers<S> {
        let walker = &self.walker;
        let nearest = company.nearest(walker.wary_distance, Others::is_stranger);
        let time_gap = walker.time_gap + walker.wary_gap * (1.0 - nearest / walker.wary_distance);
        let per_width = (2.0 * self.body + walker.elbow_room).recip();
        let mut least = Numbers::splat(company.simd, f64::INFINITY);
        for other in &company.others {
            let aside = heading.cross(other.offset) * per_width;
            let overlap = 1.0 - aside * aside;
            let is_in_path = overlap.simd_gt(0.0) & heading.dot(other.offset).simd_gt(0.0);
            // Somebody who is only half in the path is as good as twice as far.
            let gap = other.distance / overlap - self.standing_distance();
            let floor = either(other.is_leader, 0.0, walker.passing_speed);
            least = either(is_in_path, lesser(least, greater(floor, gap / time_gap)), least);
        }
        least
    }

    /// Principle 3: it speeds up gradually, unless it only sets out now.
    #[inline(always)]
    pub(super) fn gather_speed<S: Simd>(
        &self,
        walkers: &[Walking<'_>; LANES],
        wanted: Numbers<S>,
    ) -> Numbers<S> {
        let speed = numbers(wanted.simd, each(walkers, Walking::speed));
        let is_under_way = truths(wanted.simd, each(walkers, |me| me.motion.is_some()));
        either(
            is_under_way & speed.simd_lt(wanted),
            speed + (wanted - speed) * self.gain_share,
            wanted,
        )
    }
}
