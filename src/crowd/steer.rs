//! Asks a group's rule for an agent's stride.

use super::Agent;
use super::flock::Steering;
use super::picture::Picture;
use super::senses::Senses;
use crate::domain::scramble;
use crate::geometry::lanes::LANES;
use crate::geometry::{Point, direction_at};
use crate::journey::Progress;
use crate::pedestrian::amended::{self, Neighbor, Situation, Terms};
use crate::pedestrian::{Appearance, Gait, Walking};
use crate::routing::{Stride, Way};
use crate::space::View;
use crate::vtp::hops::Hops;
use crate::vtp::rule::{self, Rule};

/// Working memory, which serves agent after agent.
#[derive(Default)]
pub(super) struct Scratch {
    pub(super) view: View,
    in_view: Vec<u32>,
    neighbors: Vec<Neighbor>,
    appearances: Vec<Appearance>,
    walls: Vec<Point>,
}

/// An agent during its step.
pub(super) struct Mover<'a> {
    pub(super) agent: &'a mut Agent,
    /// As it was when the step began.
    pub(super) progress: Progress,
    pub(super) index: usize,
    pub(super) slot: usize,
    pub(super) wish: Wish,
}

/// Where an agent wants to go in this step, and how fast it can.
#[derive(Clone, Copy)]
pub(super) struct Wish {
    pub(super) way: Option<Way>,
    pub(super) stride: Stride,
    /// Whether it is to stand at the end of its way.
    pub(super) stays: bool,
    /// In a waiting area, the vector to its spot.
    pub(super) home: Option<Point>,
}

impl Picture<'_> {
    /// The unit vector and the length of the step that each of a few agents of one group wants. Their
    /// views are in `scratches`.
    #[inline]
    pub(super) fn steer(
        &self,
        hops: &Hops,
        movers: &mut [Mover<'_>],
        scratches: &mut [Scratch; LANES],
    ) -> [(Point, f64); LANES] {
        let (rule, terms) = match &self.flock_of(movers[0].agent).steering {
            Steering::Walker(gait) => return self.steer_walkers(gait, movers, scratches),
            Steering::Published(rule) => (rule, None),
            Steering::Amended(rule, terms) => (rule, Some(terms)),
        };
        let mut strides = [(Point::ZERO, 0.0); LANES];
        for ((stride, mover), scratch) in strides.iter_mut().zip(movers).zip(scratches) {
            *stride = match terms {
                None => self.steer_as_published((hops, rule), mover, scratch),
                Some(terms) => self.steer_as_amended((hops, rule), terms, mover, scratch),
            };
        }
        strides
    }

    #[inline]
    fn steer_walkers(
        &self,
        gait: &Gait,
        movers: &mut [Mover<'_>],
        scratches: &mut [Scratch; LANES],
    ) -> [(Point, f64); LANES] {
        let mut pairs = movers.iter_mut().zip(scratches);
        let mut walkers = std::array::from_fn(|_| match pairs.next() {
            Some((mover, scratch)) => self.walking(gait, mover, scratch),
            // A spare lane gets somebody with nowhere to go.
            None => Walking::default(),
        });
        let mut strides = gait.strides(&mut walkers);
        for ((stride, walker), Mover { agent, .. }) in strides.iter_mut().zip(&walkers).zip(movers)
        {
            (agent.swing, agent.standstill, agent.standoff) =
                (walker.swing, walker.standstill, walker.standoff);
            // It may turn without moving.
            agent.heading = stride.0.unit().unwrap_or(agent.heading);
            *stride = (agent.heading, stride.1 * self.flock_of(agent).model.dt);
        }
        strides
    }

    #[inline(always)]
    fn walking<'a>(
        &'a self,
        gait: &Gait,
        mover: &mut Mover<'_>,
        scratch: &'a mut Scratch,
    ) -> Walking<'a> {
        let Wish { way, stride: Stride { free_speed, care, wall_room }, stays, home } = mover.wish;
        let (agent, before) = (&mut *mover.agent, &self.appearances[mover.index]);
        let (flock, has_set_out) = (self.flock_of(agent), before.intent != Point::ZERO);
        self.find_walls(agent, gait.wall_range() / wall_room, &mut scratch.walls);
        Walking {
            route: way,
            wobble: self.wobble(agent.position, flock.model.noise),
            way: way.map_or(Point::ZERO, |way| way.direction),
            errand: before.errand,
            intent: if has_set_out { before.intent } else { agent.intent },
            motion: has_set_out.then_some((agent.heading, agent.speed)),
            walked: agent.speed * flock.model.dt,
            free_speed,
            care,
            wall_room,
            home,
            distance: agent.distance + flock.model.tolerance(),
            stays,
            waypoints_left: flock.itinerary.stages_left(&agent.progress),
            around: self.around(mover.index, &mut scratch.view, &mut scratch.appearances),
            walls: &scratch.walls,
            swing: agent.swing,
            standstill: agent.standstill,
            standoff: agent.standoff,
        }
    }

    fn steer_as_published(
        &self,
        (hops, rule): (&Hops, &Rule),
        Mover { agent, index, wish, .. }: &mut Mover<'_>,
        Scratch { view, in_view, .. }: &mut Scratch,
    ) -> (Point, f64) {
        let mut senses = self.senses(hops, rule, (*index, agent), view, in_view);
        let homing = wish.way.map(|way| way.direction).filter(|&way| way != Point::ZERO);
        let desire = rule::direction(rule, agent.heading, homing, &mut senses);
        let (strength, dt) = (desire.length(), self.flock_of(agent).model.dt);
        if strength > 0.0 {
            let factor = rule::speed_factor(rule, desire / strength, &mut senses);
            (desire / strength, wish.stride.free_speed * dt * factor * strength)
        } else {
            (agent.heading, 0.0)
        }
    }

    fn steer_as_amended(
        &self,
        (hops, rule): (&Hops, &Rule),
        terms: &Terms,
        Mover { agent, index, wish, .. }: &mut Mover<'_>,
        Scratch { view, in_view, neighbors, .. }: &mut Scratch,
    ) -> (Point, f64) {
        neighbors.clear();
        neighbors.extend(view.neighbors.iter().map(|&(other, offset)| {
            Neighbor::new(offset, self.appearance(*index, other), &self.appearances[*index])
        }));
        let mut senses = self.senses(hops, rule, (*index, agent), view, in_view);
        let Agent { heading, speed, intent, position, .. } = **agent;
        let (way, free_speed) = (wish.way, wish.stride.free_speed);
        let (dt, wobble) = (self.flock_of(agent).model.dt, self.wobble(position, terms.noise));
        let situation = Situation { heading, speed, free_speed, dt, way, intent, wobble };
        amended::stride((rule, terms), situation, &mut agent.swing, neighbors, &mut senses)
    }

    #[inline]
    fn senses<'a>(
        &'a self,
        hops: &'a Hops,
        rule: &'a Rule,
        (index, agent): (usize, &mut Agent),
        view: &'a mut View,
        in_view: &'a mut Vec<u32>,
    ) -> Senses<'a> {
        self.sound_walls(agent, rule.falloff.max(rule.wall_falloff));
        let (walls, wall_free) = (self.walls_of(agent), agent.wall_free.into());
        let exits = self.flock_of(agent).itinerary.open_exits(&agent.progress, agent.sheet);
        let position = agent.position;
        Senses {
            picture: self,
            hops,
            rule,
            index,
            position,
            walls,
            exits,
            wall_free,
            view,
            in_view,
        }
    }

    /// A random turn of up to `most`. It is drawn from the position and not from the id, so that
    /// adding agents elsewhere does not change it.
    #[inline]
    fn wobble(&self, position: Point, most: f64) -> Option<Point> {
        (most > 0.0).then(|| {
            let (x, y) = position.bits();
            let signed = scramble(scramble(self.salt ^ x) ^ y) as i64 as f64 / -(i64::MIN as f64);
            direction_at(most * signed)
        })
    }
}
