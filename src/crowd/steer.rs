//! Asks a group's rule for an agent's stride.

use super::Agent;
use super::flock::Steering;
use super::picture::Picture;
use super::senses::Senses;
use crate::domain::scramble;
use crate::geometry::{Point, direction_at};
use crate::pedestrian::Neighbor;
use crate::pedestrian::amended::{self, Situation};
use crate::routing::Way;
use crate::space::View;
use crate::vtp::hops::Hops;
use crate::vtp::rule::{self, Rule};

/// Working memory, which serves agent after agent.
#[derive(Default)]
pub(super) struct Scratch {
    pub(super) view: View,
    in_view: Vec<u32>,
    neighbors: Vec<Neighbor>,
}

impl Picture<'_> {
    /// The unit vector and the length of the step that an agent wants, whose view is in `scratch`.
    #[inline]
    pub(super) fn steer(
        &self,
        hops: &Hops,
        (index, agent): (usize, &mut Agent),
        way: Option<Way>,
        scratch: &mut Scratch,
    ) -> (Point, f64) {
        let (flock, Scratch { view, in_view, neighbors }) = (self.flock_of(agent), scratch);
        let (free_speed, dt) = (agent.free_speed(&flock.model), flock.model.dt);
        match &flock.steering {
            Steering::Published(rule) => {
                let mut senses = self.senses(hops, rule, (index, agent), view, in_view);
                let homing = way.map(|way| way.direction).filter(|&way| way != Point::ZERO);
                let desire = rule::direction(rule, agent.heading, homing, &mut senses);
                let strength = desire.length();
                if strength > 0.0 {
                    let factor = rule::speed_factor(rule, desire / strength, &mut senses);
                    (desire / strength, free_speed * dt * factor * strength)
                } else {
                    (agent.heading, 0.0)
                }
            }
            Steering::Amended(rule, terms) => {
                self.describe(index, view, neighbors);
                let mut senses = self.senses(hops, rule, (index, agent), view, in_view);
                let Agent { heading, speed, intent, position, .. } = *agent;
                let wobble = self.wobble(position, terms.noise);
                let situation = Situation { heading, speed, free_speed, dt, way, intent, wobble };
                amended::stride((rule, terms), situation, &mut agent.swing, neighbors, &mut senses)
            }
        }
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
        let exits = self.flock_of(agent).itinerary.open_exits(&agent.progress);
        Senses { picture: self, hops, rule, index, walls, exits, wall_free, view, in_view }
    }

    /// A random turn of up to `most`. It is drawn from the position and not from the id, so that
    /// adding agents elsewhere does not change it.
    #[inline]
    fn wobble(&self, position: Point, most: f64) -> Option<Point> {
        let (x, y) = position.bits();
        let signed = scramble(scramble(self.salt ^ x) ^ y) as i64 as f64 / -(i64::MIN as f64);
        (most > 0.0).then(|| direction_at(most * signed))
    }
}
