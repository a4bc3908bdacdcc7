//! The order in which the principles apply. What all walkers do runs in lanes, and the rest one
//! walker at a time.

use fearless_simd::{dispatch, prelude::*};

use super::company::Company;
use super::{Gait, Walking};
use crate::geometry::Point;
use crate::geometry::lanes::{
    LANES, Points, Truths, by_lane, each, either, greater, lesser, numbers, truths,
};

/// A unit vector and a speed.
type Motion = (Point, f64);

/// Where a walker is bound in this step, before it turns and gathers speed.
#[derive(Clone, Copy, Default)]
struct Course {
    aim: Point,
    top_speed: f64,
    /// The heading that it turns from; none if it can face its aim at once.
    facing: Option<Point>,
}

impl Gait {
    pub(crate) fn strides(&self, walkers: &mut [Walking<'_>; LANES]) -> [Motion; LANES] {
        dispatch!(self.vectors, simd => self.strides_in(simd, walkers))
    }

    #[inline(always)]
    fn strides_in<S: Simd>(&self, simd: S, walkers: &mut [Walking<'_>; LANES]) -> [Motion; LANES] {
        let mut company = Company::new(simd);
        company.gather(walkers);
        self.break_deadlocks(walkers, &mut company);
        let nearest = company
            .nearest(
                f64::INFINITY,
                #[inline(always)]
                |_| Truths::splat(simd, true),
            )
            .to_array();
        let crowding = self.crowding(Points::new(simd, each(walkers, |me| me.way)), &company);
        let away = self.take_bearings(walkers, crowding.to_array(), nearest);

        let courses = self.set_courses(walkers, self.sidestep(walkers, &company).to_array(), away);
        let aim = Points::new(simd, each(&courses, |it| it.aim));
        let facing = Points::new(simd, each(&courses, |it| it.facing.unwrap_or_default()));
        let turns = truths(simd, each(&courses, |it| it.facing.is_some()));
        let heading = Points::either(turns, self.turn(facing, aim), aim);

        let top_speed = numbers(simd, each(&courses, |it| it.top_speed));
        let steps_back = truths(simd, each(walkers, |me| me.standoff.is_yielding()));
        let allowed = lesser(top_speed, self.speed_allowed(heading, walkers, &company));
        // Somebody who faces away from its aim turns on the spot.
        let share = greater(0.0.simd_into(simd), heading.dot(aim));
        let speed = self.gather_speed(walkers, either(steps_back, top_speed, allowed) * share);

        let (headings, speeds) = (heading.to_array(), speed.to_array());
        let wishes = by_lane(|lane| (headings[lane], speeds[lane]));
        self.finish(walkers, wishes, away, nearest)
    }

    /// In a deadlock, a walker lets nobody go first.
    #[inline(always)]
    fn break_deadlocks<S: Simd>(
        &self,
        walkers: &mut [Walking<'_>; LANES],
        company: &mut Company<S>,
    ) {
        for (lane, me) in walkers.iter_mut().enumerate() {
            let leaders = company.leaders(lane, me).map(|leader| leader.standstill);
            me.standstill = me.standstill.next(me.speed(), leaders, self.dt);
        }
        let deadlocks = each(walkers, |me| me.standstill.is_deadlock());
        if deadlocks.contains(&true) {
            company.let_nobody_go_first(truths(company.simd, deadlocks));
        }
    }

    /// Settles each one's way. Returns the direction in which it would step back for others.
    #[inline(never)]
    fn take_bearings(
        &self,
        walkers: &mut [Walking<'_>; LANES],
        crowding: [f64; LANES],
        nearest: [f64; LANES],
    ) -> [Option<Point>; LANES] {
        std::array::from_fn(|lane| {
            let me = &mut walkers[lane];
            self.keep_lane(me, crowding[lane]);
            me.way = me.wobble.map_or(me.way, |turn| me.way.turned(turn));
            let is_touching = nearest[lane] < self.squeeze + self.walker.touch;
            if is_touching { self.give_way(me) } else { None }
        })
    }

    #[inline(never)]
    fn set_courses(
        &self,
        walkers: &[Walking<'_>; LANES],
        aims: [Point; LANES],
        away: [Option<Point>; LANES],
    ) -> [Course; LANES] {
        std::array::from_fn(|lane| {
            let me = &walkers[lane];
            let facing = me.motion.map(|(heading, _)| heading);
            if let Some(away) = away[lane].filter(|_| me.standoff.is_yielding()) {
                let (aim, _) = self.keep_off_walls(away, me.free_speed, me);
                let top_speed = self.walker.passing_speed.min(me.free_speed);
                return Course { aim, top_speed, facing: facing.or(Some(me.way)) };
            }
            let (aim, by_walls) = self.keep_off_walls(aims[lane], me.free_speed, me);
            let by_target =
                if me.stays { me.distance / self.walker.time_gap } else { f64::INFINITY };
            Course { aim, top_speed: by_target.min(by_walls).min(me.free_speed), facing }
        })
    }

    /// What walls and bodies leave of each wish.
    #[inline(never)]
    fn finish(
        &self,
        walkers: &mut [Walking<'_>; LANES],
        wishes: [Motion; LANES],
        away: [Option<Point>; LANES],
        nearest: [f64; LANES],
    ) -> [Motion; LANES] {
        std::array::from_fn(|lane| {
            let me = &mut walkers[lane];
            let wish = if me.way == Point::ZERO {
                self.idle(me)
            } else if me.standoff.is_yielding() && away[lane].is_none() {
                (me.motion.map_or(me.way, |(heading, _)| heading), 0.0)
            } else {
                wishes[lane]
            };
            let least = self.squeeze * me.standoff.share_of_body();
            let could_touch = (nearest[lane] - least) * self.closing_rate < wish.1;
            let ((heading, speed), is_held) = if could_touch {
                self.keep_clear(wish, least, me)
            } else {
                (self.keep_off_walls(wish.0, wish.1, me), false)
            };
            let is_stuck = speed * heading.dot(me.way) < self.walker.stuck;
            let is_blocked = is_held && !me.standoff.is_yielding() && is_stuck;
            let stops = me.waypoints_left + usize::from(me.stays);
            me.standoff.pass(self.dt, is_blocked, me.distance, stops);
            (heading, speed)
        })
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::Level;

    use super::*;
    use crate::domain::Random;
    use crate::pedestrian::{Appearance, Around, Errand, Walker};

    #[test]
    fn a_stride_depends_neither_on_the_processor_nor_on_the_other_lanes() {
        let gait = Gait::new(&Walker::default(), 0.2, 0.3, 0.05);
        let plainest = Gait { vectors: Level::baseline(), ..gait.clone() };
        let mut random = Random::new(1, 0);
        let mut vector = || Point::new(random.fraction() - 0.5, random.fraction() - 0.5) * 2.0;
        let appearances = Vec::from_iter((0..100).map(|index| Appearance {
            heading: vector().unit_or_zero(),
            speed: vector().length(),
            intent: vector().unit_or_zero(),
            errand: Errand::new(index % 2, index % 7 == 0, index % 5 == 0),
            ..Appearance::default()
        }));
        let neighbors = Vec::from_iter((0..100).map(|index| (index, vector())));
        let walls = Vec::from_iter((0..100).map(|_| vector()));
        let bits = |(heading, speed): Motion| [heading.x, heading.y, speed].map(f64::to_bits);

        let mut speeds = std::collections::BTreeSet::new();
        for first in 0..80 {
            let walkers: [Walking<'_>; LANES] = std::array::from_fn(|lane| {
                let (way, count) = (vector().unit_or_zero(), (first + 5 * lane) % 19);
                let neighbors = &neighbors[first..][..count];
                Walking {
                    way,
                    intent: way,
                    motion: (count % 4 > 0).then_some(((way + vector()).unit_or_zero(), 0.5)),
                    free_speed: 1.3,
                    care: 1.0,
                    wall_room: 1.0,
                    distance: 10.0,
                    around: Around { neighbors, appearances: &appearances },
                    walls: &walls[first..][..count % 3],
                    ..Walking::default()
                }
            });
            for (walker, stride) in walkers.into_iter().zip(gait.strides(&mut walkers.clone())) {
                let mut alone =
                    [walker, Walking::default(), Walking::default(), Walking::default()];
                assert_eq!(bits(plainest.strides(&mut alone)[0]), bits(stride));
                speeds.insert(stride.1.to_bits());
            }
        }
        assert!(speeds.len() > 100, "{}", speeds.len());
    }
}
