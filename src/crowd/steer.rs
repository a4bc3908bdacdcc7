//! Asks a group's rule for an agent's stride.

use super::Agent;
use super::flock::Steering;
use super::picture::Picture;
use super::senses::Senses;
use crate::domain::scramble;
use crate::geometry::{Point, direction_at};
use crate::pedestrian::amended::{self, Situation};
use crate::pedestrian::{Company, Neighbor, Walking};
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
    company: Company,
    walls: Vec<Point>,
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
    /// The unit vector and the length of the step that an agent wants, whose view is in `scratch`.
    #[inline(always)]
    pub(super) fn steer(
        &self,
        hops: &Hops,
        (index, agent): (usize, &mut Agent),
        Wish { way, stride: Stride { free_speed, care, wall_room }, stays, home }: Wish,
        scratch: &mut Scratch,
    ) -> (Point, f64) {
        let (flock, Scratch { view, in_view, neighbors, company, walls }) =
            (self.flock_of(agent), scratch);
        let dt = flock.model.dt;
        match &flock.steering {
            Steering::Walker(gait) => {
                self.describe(index, view, neighbors);
                self.find_walls(agent, gait.wall_range() / wall_room, walls);
                let has_set_out = self.agents[index].intent != Point::ZERO;
                let direction = way.map_or(Point::ZERO, |way| {
                    let bent =
                        gait.round_corner(way, &mut agent.swing, agent.speed * dt, neighbors);
                    let is_on_steps = wall_room < 1.0 && !stays;
                    if is_on_steps {
                        gait.round_well(way.direction, neighbors, walls)
                    } else {
                        bent
                    }
                });
                let wobble = self.wobble(agent.position, flock.model.noise);
                let (direction, speed) = gait.stride(
                    Walking {
                        way: wobble.map_or(direction, |turn| direction.turned(turn)),
                        intent: if has_set_out { self.agents[index].intent } else { agent.intent },
                        motion: has_set_out.then_some((agent.heading, agent.speed)),
                        free_speed,
                        care,
                        wall_room,
                        home,
                        distance: agent.distance + flock.model.tolerance(),
                        stays,
                        waypoints_left: flock.itinerary.stages_left(&agent.progress),
                        neighbors,
                        walls,
                    },
                    &mut agent.standstill,
                    &mut agent.standoff,
                    company,
                );
                // It may turn without moving.
                agent.heading = direction.unit().unwrap_or(agent.heading);
                (agent.heading, speed * dt)
            }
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
        let exits = self.flock_of(agent).itinerary.open_exits(&agent.progress, agent.sheet);
        Senses { picture: self, hops, rule, index, walls, exits, wall_free, view, in_view }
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
