//! One agent's step: it reads the frozen crowd, and gives its own next state.

use std::f64::consts::PI;
use std::sync::Arc;

use super::flock::{Flock, OpenExits};
use super::hops::Hops;
use super::motion::{self, Leaving, Limits};
use super::rule::{self, Perception};
use super::{Agent, Neighbors, Space, SpeedRule, Swing, Tessellation, View, leavers, steering};
use crate::domain::{Domain, NearestWalls, Place, scramble};
use crate::geometry::{Point, Segment};
use crate::routing::{RouteHint, Way};

/// How many falloffs around it an agent looks for walls, once it may be within one of them.
const WALL_LOOKOUT: f64 = 8.0;

/// The state that all agents of one step read.
#[derive(Clone, Copy)]
pub(super) struct Crowd<'a> {
    pub(super) agents: &'a [Agent],
    pub(super) leavers: &'a [Agent],
    pub(super) flocks: &'a [Flock],
    pub(super) tessellation: &'a Tessellation,
    /// Differs from step to step and from seed to seed.
    pub(super) salt: u64,
    pub(super) time: f64,
}

/// Working memory for steps.
#[derive(Default)]
pub(super) struct Scratch {
    view: View,
    in_view: Vec<u32>,
    /// For each neighbour, how squarely it is in the way.
    oppositions: Vec<f64>,
}

impl<'a> Crowd<'a> {
    /// The next state of an agent, which is in this slot of the tessellation.
    #[inline]
    pub(super) fn step(
        &self,
        hops: &Hops,
        index: usize,
        slot: usize,
        scratch: &mut Scratch,
    ) -> (Agent, Leaving) {
        let mut agent = self.agents[index];
        let flock = &self.flocks[agent.group()];
        let model = &flock.model;
        agent.speed = 0.0;
        if self.is_waiting(&agent) {
            return (agent, None);
        }
        self.tessellation.look(slot, &mut scratch.view);
        self.choose_neighbors(&agent, &mut scratch.view);

        self.feel_leavers(&agent, &mut scratch.view);
        let way = if hops.is_aware(index) { self.find_way(flock, &mut agent) } else { None };
        self.weigh_neighbors(index, agent.intent, scratch);
        let (last_speed, offsets) =
            (self.agents[index].speed, scratch.view.neighbors.iter().map(|&(_, offset)| offset));
        agent.swing = way.map_or(Swing::default(), |way| {
            agent.swing.next(model, way, last_speed * model.dt, offsets)
        });
        let (walls, exits) = (self.walls_of(&agent), flock.exits_of(&agent));
        let reach = model.falloff.max(model.wall_falloff());
        if let Some((domain, place)) = walls.filter(|_| f64::from(agent.wall_free) < reach) {
            let nearest = domain.nearest_walls(place, WALL_LOOKOUT * reach, |_| true);
            // Less what rounding may have moved the wall by.
            let distance = nearest.map_or(WALL_LOOKOUT * reach, |walls| walls.distance);
            agent.wall_free = (0.999 * distance - 1e-14 * place.point.length()) as f32;
        }
        let (wall_free, swing) = (agent.wall_free.into(), agent.swing);
        let mut senses = Senses {
            crowd: self,
            hops,
            flock,
            exits,
            index,
            walls,
            wall_free,
            way,
            swing,
            scratch,
        };
        let slowness = (1.0 - last_speed / agent.free_speed(model)).max(0.0);
        let mut desire = rule::direction(model, agent.heading, slowness, &mut senses);
        if model.noise > 0.0 {
            desire = desire.turned(self.wobble(agent.position, model.noise));
        }
        let strength = desire.length();
        let (direction, length) = if strength > 0.0 {
            let direction = desire / strength;
            let factor = rule::speed_factor(model, direction, &mut senses);
            (direction, agent.free_speed(model) * model.dt * factor * strength)
        } else {
            (agent.heading, 0.0)
        };
        let limits = Limits { exits, skin: 0.1 * model.tolerance(), dt: model.dt };
        let start = agent.position;
        let leaving =
            motion::advance(self.tessellation.space(), limits, &mut agent, direction, length);
        if let (true, Some(way)) = ((agent.goal as usize) < flock.waypoint_count, way) {
            self.pass_waypoint(flock, &mut agent, start, way.distance);
        }
        (agent, leaving)
    }

    /// A neighbour by its index. The leavers come after the agents.
    #[inline]
    fn neighbor(&self, index: usize) -> &'a Agent {
        self.agents.get(index).unwrap_or_else(|| &self.leavers[index - self.agents.len()])
    }

    /// Adds to the neighbours those who have just left by an exit that the agent is about to reach.
    #[inline]
    fn feel_leavers(&self, agent: &Agent, view: &mut View) {
        let flock = &self.flocks[agent.group()];
        let is_near_exit = agent.distance < leavers::REACH * flock.model.falloff
            && !flock.exits_of(agent).is_empty();
        if let Some((domain, _)) =
            self.walls_of(agent).filter(|_| is_near_exit && flock.model.body > 0.0)
        {
            let numbered = (self.agents.len() as u32..).zip(self.leavers);
            let felt = numbered
                .filter(|(_, leaver)| leavers::is_felt(leaver, agent, domain, &flock.model));
            view.neighbors
                .extend(felt.map(|(index, leaver)| (index, leaver.position - agent.position)));
        }
    }

    #[inline]
    fn is_waiting(&self, agent: &Agent) -> bool {
        self.time < agent.waits_until
    }

    /// Finds who is in the way of an agent that means to go along `intent`, and moves those who
    /// follow it further off.
    #[inline]
    fn weigh_neighbors(&self, index: usize, intent: Point, scratch: &mut Scratch) {
        let goal_of = |agent: &Agent| self.flocks[agent.group()].goal_of(agent).map(Arc::as_ptr);
        let agent = &self.agents[index];
        let (own_goal, stretch) =
            (goal_of(agent), 1.0 + self.flocks[agent.group()].model.precedence);
        scratch.oppositions.clear();
        scratch.oppositions.extend(scratch.view.neighbors.iter_mut().map(
            |(other_index, offset)| {
                let other = self.neighbor(*other_index as usize);
                if self.is_waiting(other) {
                    1.0
                } else if (other.group, other.goal) == (agent.group, agent.goal)
                    || goal_of(other) == own_goal
                {
                    // Those who come at one door from its two sides are no counterflow.
                    *offset = *offset * if other.distance > agent.distance { stretch } else { 1.0 };
                    0.0
                } else if other.intent == Point::ZERO {
                    1.0
                } else {
                    -self
                        .tessellation
                        .transport(index, *other_index as usize, other.intent)
                        .dot(intent)
                }
            },
        ));
    }

    /// Also notes where the agent means to go, and whether it has come nearer.
    #[inline]
    fn find_way(&self, flock: &Flock, agent: &mut Agent) -> Option<Way> {
        let here = (agent.position, agent.place());
        let way = flock.goal_of(agent)?.way(
            self.tessellation.space(),
            flock.model.homing,
            here,
            &mut agent.route_hint,
        );
        (agent.intent, agent.distance) = (way.direction, way.distance);
        if way.distance < agent.best_distance - flock.model.falloff {
            agent.best_distance = way.distance;
        }
        Some(way)
    }

    /// Goes on to the next goal if the move from `start`, which was `distance` away, has done it.
    #[cold]
    fn pass_waypoint(&self, flock: &Flock, agent: &mut Agent, start: Point, distance: f64) {
        let target = flock.goals[agent.goal as usize].target();
        // Only one can stand on a point, so near must do; a wall under a line keeps agents off it.
        let near = if target.shape().points().is_empty() {
            flock.model.wall_falloff()
        } else {
            2.0 * flock.model.falloff
        };
        let path =
            Segment::new(start, start + self.tessellation.space().offset(start, agent.position));
        if distance <= near || target.is_reached_by(path, false) {
            agent.goal += 1;
            if agent.goal as usize == flock.waypoint_count {
                agent.goal += agent.exit;
            }
            (agent.route_hint, agent.best_distance) = (RouteHint::default(), f64::INFINITY);
        }
    }

    #[inline]
    pub(super) fn walls_of(&self, agent: &Agent) -> Option<(&'a Domain, Place)> {
        self.tessellation.space().domain().zip(agent.place())
    }

    #[inline]
    pub(super) fn choose_neighbors(&self, agent: &Agent, view: &mut View) {
        if self.flocks[agent.group()].model.neighbors == Neighbors::Cell && agent.location.is_some()
        {
            view.keep_bordering_neighbors(self.walls_of(agent));
        }
    }

    /// A random turn of up to `most`. It is drawn from the position and not from the id, so that
    /// adding agents elsewhere does not change it.
    #[inline]
    fn wobble(&self, position: Point, most: f64) -> Point {
        let (x, y) = position.bits();
        let signed = scramble(scramble(self.salt ^ x) ^ y) as i64 as f64 / -(i64::MIN as f64);
        super::direction_at(most * signed)
    }
}

struct Senses<'a> {
    crowd: &'a Crowd<'a>,
    hops: &'a Hops,
    flock: &'a Flock,
    index: usize,
    walls: Option<(&'a Domain, Place)>,
    exits: OpenExits<'a>,
    wall_free: f64,
    way: Option<Way>,
    swing: Swing,
    scratch: &'a mut Scratch,
}

impl Perception for Senses<'_> {
    #[inline]
    fn neighbor_offsets(&self) -> impl Iterator<Item = Point> {
        self.scratch.view.neighbors.iter().map(|&(_, offset)| offset)
    }

    #[inline]
    fn relative_velocity(&self, neighbor: usize) -> Point {
        let (Crowd { agents, tessellation, .. }, other) =
            (*self.crowd, self.scratch.view.neighbors[neighbor].0 as usize);
        let free_speed = agents[self.index].free_speed(&self.flock.model).max(f64::MIN_POSITIVE);
        let Agent { heading, speed, .. } = *self.crowd.neighbor(other);
        tessellation.transport(self.index, other, heading) * (speed / free_speed).min(1e9)
    }

    fn headings_in_view(&mut self) -> impl Iterator<Item = Point> {
        let Scratch { view, in_view, .. } = &mut *self.scratch;
        match self.flock.model.alignment_hops {
            1 => {
                in_view.clear();
                in_view.extend(view.neighbors.iter().map(|&(neighbor, _)| neighbor));
            }
            count => self.hops.within(self.index, count, in_view),
        }
        let (crowd, viewer) = (self.crowd, self.index);
        let others = in_view.iter().map(|&other| other as usize);
        others.map(move |other| {
            crowd.tessellation.transport(viewer, other, crowd.neighbor(other).heading)
        })
    }

    #[inline]
    fn nearest_walls(&self, range: f64) -> Option<NearestWalls> {
        let (domain, place) = self.walls.filter(|_| range >= self.wall_free)?;
        let walls = domain.nearest_walls(place, range, |offset| {
            self.exits.reached_by(Segment::new(place.point, place.point + offset), true).is_none()
        });
        if self.flock.model.body == 0.0 {
            return walls;
        }
        // A body has to fit between an exit's posts.
        let is_on_wall = |&offset: &Point| {
            domain
                .first_hit(place, (place.point + offset * 1.1).flushed())
                .is_some_and(|hit| hit.fraction > 0.8)
        };
        let posts = self.exits.posts_near(place.point, range).filter(is_on_wall);
        let posts = posts.map(|offset| NearestWalls {
            distance: offset.length(),
            offsets: [offset].into_iter().collect(),
        });
        walls.into_iter().chain(posts).min_by(|a, b| a.distance.total_cmp(&b.distance))
    }

    #[inline]
    fn homing(&mut self) -> Option<Point> {
        let way = self.way.filter(|way| way.direction != Point::ZERO)?;
        let model = &self.flock.model;
        if model.berth == 0.0 && model.spreading == 0.0 && model.passing == 0.0 {
            return Some(way.direction);
        }
        let neighbors = self
            .scratch
            .view
            .neighbors
            .iter()
            .map(|&(_, offset)| offset)
            .zip(self.scratch.oppositions.iter().copied());
        let walls = self.nearest_walls(steering::WALL_RANGE * model.falloff);
        Some(steering::steer(
            model,
            way,
            self.swing,
            walls.as_ref().map_or(&[], |walls| &walls.offsets),
            neighbors,
        ))
    }

    #[inline]
    fn ray_length(&self, direction: Point, horizon: f64) -> Option<f64> {
        let position = self.crowd.agents[self.index].position;
        let open = self.scratch.view.open_ray_length(direction);
        let span = match self.crowd.tessellation.space() {
            Space::Sphere(_) => return Some(open),
            // Model I can be slow even where the ray is long, so the exit is sought all the way.
            Space::Walled(domain)
                if !self.exits.is_empty() && self.flock.model.speed_rule == SpeedRule::Area =>
            {
                open.min(2.0 * domain.bounds().longer_side())
            }
            _ => open.min(horizon),
        };
        let ray = Segment::new(position, (position + direction * span).flushed());
        let hit = self
            .walls
            .filter(|_| span >= self.wall_free)
            .and_then(|(domain, place)| domain.first_hit(place, ray.to));
        let fraction = hit.map_or(1.0, |hit| hit.fraction);
        let exit = self.exits.reached_by(Segment::new(position, ray.at(fraction)), hit.is_some());
        exit.is_none().then_some(if hit.is_some() { span * fraction } else { open })
    }

    #[inline]
    fn forward_area(&mut self, direction: Point) -> f64 {
        self.scratch.view.forward_area(self.walls, direction)
    }

    fn half_disc_area(&self, radius: f64) -> f64 {
        match *self.crowd.tessellation.space() {
            // π R² (1 − cos(r / R)), in a form that stays accurate for a small cap.
            Space::Sphere(sphere) => {
                2.0 * PI * (sphere * libm::sin((radius / sphere).min(PI) / 2.0)).powi(2)
            }
            _ => PI * radius * radius / 2.0,
        }
    }
}
