//! The published rule with nine terms added, each of which vanishes when its parameter is 0. This is
//! the `pedestrian` preset of format 1, so stored runs depend on every bit of it.

use super::{Appearance, Swing};
use crate::domain::NearestWalls;
use crate::geometry::Point;
use crate::routing::Way;
use crate::vtp::rule::{self, Perception, Rule, SpeedRule};

// Distances here are in falloffs. The values were fitted together with that preset.

/// A leaver gathers speed over this distance, so that an exit passes as many as a door.
pub(crate) const RUN_UP: f64 = 12.0;
/// Bodies give: this share of the space ahead is left however tight the crowd.
const SQUEEZE: f64 = 0.09;
/// With this much room ahead an agent is not held up at all.
const UNHINDERED: f64 = 1.4;
const SPREADING_RANGE: f64 = 2.6;
const PASSING_RANGE: f64 = 3.7;
/// Somebody who comes this far to the right, as a sine, is still passed on the right.
const KEEP_RIGHT: f64 = 0.065;
/// How quickly the choice of a side firms up as the other is further to one side.
const DECISIVENESS: f64 = 7.0;
/// The tangent of the most that an agent turns from its way.
const SHARPEST_TURN: f64 = 1.1;
/// A wall weighs this much in spreading, against 1 for a person.
const WALL_WEIGHT: f64 = 2.75;
const WALL_RANGE: f64 = 0.9;

/// The added terms. [`Model`](crate::vtp::Model) explains each.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Terms {
    pub(crate) body: f64,
    pub(crate) berth: f64,
    pub(crate) spreading: f64,
    pub(crate) passing: f64,
    pub(crate) precedence: f64,
    pub(crate) following: f64,
    pub(crate) reserve: f64,
    pub(crate) keeps_pace: bool,
    pub(crate) noise: f64,
    /// Whether the ends of an exit repel as walls do.
    pub(crate) minds_posts: bool,
    /// Whether neighbours hold an agent up even with its exit straight ahead.
    pub(crate) queues_at_exit: bool,
}

/// What the terms perceive besides what the published rule does.
pub(crate) trait Doorways: Perception {
    /// The nearest end of an exit that is on a wall, within `range`.
    fn nearest_post(&self, range: f64) -> Option<NearestWalls>;
}

/// An agent before its step.
#[derive(Clone, Copy)]
pub(crate) struct Situation {
    pub(crate) heading: Point,
    pub(crate) speed: f64,
    pub(crate) free_speed: f64,
    pub(crate) dt: f64,
    pub(crate) way: Option<Way>,
    /// The direction of the last way it had.
    pub(crate) intent: Point,
    /// A random turn of up to `noise`, as a unit vector.
    pub(crate) wobble: Option<Point>,
}

/// What a pedestrian sees of a neighbour. Vectors are in the pedestrian's tangent plane.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Neighbor {
    offset: Point,
    heading: Point,
    speed: f64,
    intent: Point,
    is_waiting: bool,
    /// Whether both make for the same place.
    shares_goal: bool,
    /// Whether its way is longer than the pedestrian's.
    has_further_to_go: bool,
}

impl Neighbor {
    #[inline]
    pub(crate) fn new(offset: Point, seen: Appearance, own: &Appearance) -> Self {
        let Appearance { heading, speed, intent, errand, .. } = seen;
        let is_waiting = errand.waits();
        let (shares_goal, has_further_to_go) =
            (errand.goal() == own.errand.goal(), seen.distance > own.distance);
        Self { offset, heading, speed, intent, is_waiting, shares_goal, has_further_to_go }
    }
}

/// The direction of the step, and its length.
#[inline]
pub(crate) fn stride(
    (rule, terms): (&Rule, &Terms),
    agent: Situation,
    swing: &mut Swing,
    neighbors: &mut [Neighbor],
    senses: &mut impl Doorways,
) -> (Point, f64) {
    for follower in neighbors.iter_mut().filter(|other| is_follower(other)) {
        follower.offset = follower.offset * (1.0 + terms.precedence);
    }
    let mut senses = Amended { rule, terms, neighbors, senses };
    *swing = agent.way.map_or(Swing::default(), |way| {
        let held_up =
            || (1.0 - senses.room_for_body(way.direction).0 / (UNHINDERED * rule.falloff)).max(0.0);
        swing.next(way, [rule.falloff / 2.0, terms.berth], agent.speed * agent.dt, held_up)
    });
    let way = agent.way.filter(|way| way.direction != Point::ZERO);
    let homing = way.map(|way| senses.homing(way, *swing, agent.intent));
    let desire = senses.direction(agent, homing);
    let desire = agent.wobble.map_or(desire, |turn| desire.turned(turn));
    let strength = desire.length();
    if strength > 0.0 {
        let direction = desire / strength;
        let factor = senses.speed_factor(direction, agent.free_speed);
        (direction, agent.free_speed * agent.dt * factor * strength)
    } else {
        (agent.heading, 0.0)
    }
}

fn is_follower(other: &Neighbor) -> bool {
    !other.is_waiting && other.shares_goal && other.has_further_to_go
}

/// How squarely a neighbour is in the way: 1 if it comes head on or stands, 0 if it goes along.
#[inline]
fn opposition(other: &Neighbor, intent: Point) -> f64 {
    if other.is_waiting {
        1.0
    } else if other.shares_goal {
        // Those who come at one door from its two sides are no counterflow.
        0.0
    } else if other.intent == Point::ZERO {
        1.0
    } else {
        -other.intent.dot(intent)
    }
}

/// The published senses, with followers moved further off and with the posts of exits.
struct Amended<'a, S> {
    rule: &'a Rule,
    terms: &'a Terms,
    neighbors: &'a [Neighbor],
    senses: &'a mut S,
}

impl<S: Doorways> Perception for Amended<'_, S> {
    #[inline]
    fn neighbor_offsets(&self) -> impl Iterator<Item = Point> {
        self.neighbors.iter().map(|other| other.offset)
    }

    fn headings_in_view(&mut self) -> impl Iterator<Item = Point> {
        self.senses.headings_in_view()
    }

    #[inline]
    fn nearest_walls(&self, range: f64) -> Option<NearestWalls> {
        let walls = self.senses.nearest_walls(range);
        let post = if self.terms.minds_posts { self.senses.nearest_post(range) } else { None };
        walls.into_iter().chain(post).min_by(|a, b| a.distance.total_cmp(&b.distance))
    }

    #[inline]
    fn ray_length(&self, direction: Point, horizon: f64) -> Option<f64> {
        self.senses.ray_length(direction, horizon)
    }

    #[inline]
    fn forward_area(&mut self, direction: Point) -> f64 {
        self.senses.forward_area(direction)
    }

    fn half_disc_area(&self, radius: f64) -> f64 {
        self.senses.half_disc_area(radius)
    }
}

impl<S: Doorways> Amended<'_, S> {
    /// Equation 2, with `keeps_pace` and `reserve`.
    #[inline]
    fn direction(&mut self, agent: Situation, homing: Option<Point>) -> Point {
        let (rule, terms) = (self.rule, self.terms);
        let (sigma, away) = rule::repulsion(rule, self);
        let (mut sum, mut weight) = (away * sigma, sigma.abs());
        if rule.alignment > 0.0 {
            let (vector, company) = rule::alignment(rule, agent.heading, self);
            sum += vector * rule.alignment;
            weight += rule.alignment * if terms.keeps_pace { company } else { 1.0 };
        }
        if let Some(homing) = homing {
            let slowness = (1.0 - agent.speed / agent.free_speed).max(0.0);
            let urge = (1.0 - sigma.abs()) * (1.0 - terms.reserve * slowness);
            sum += homing * urge;
            weight += urge;
        }
        if weight > 0.0 { sum / weight } else { Point::ZERO }
    }

    /// Equations 7I and 7II, with `body` and `following`.
    #[inline]
    fn speed_factor(&mut self, direction: Point, free_speed: f64) -> f64 {
        let (rule, terms) = (self.rule, self.terms);
        let ray = self.ray_length(direction, rule::horizon(rule));
        if ray.is_none() && !terms.queues_at_exit {
            return rule.curves.speed(f64::INFINITY);
        }
        let distance = ray.unwrap_or(f64::INFINITY);
        let (room, leader) = if terms.body > 0.0 || terms.following > 0.0 {
            self.room_for_body(direction)
        } else {
            (distance, None)
        };
        let space = match rule.speed_rule {
            SpeedRule::Area if ray.is_some() => {
                let (area, body) = (self.forward_area(direction), self.half_disc_area(terms.body));
                (area - body).max(SQUEEZE * area) / self.half_disc_area(rule.falloff)
            }
            _ => distance.min(room) / rule.falloff,
        };
        let factor = rule.curves.speed(rule.gain * space);
        let of_leader = leader.map_or(0.0, |leader| {
            let Neighbor { heading, speed, .. } = self.neighbors[leader];
            let relative_speed = (speed / free_speed.max(f64::MIN_POSITIVE)).min(1e9);
            (heading * relative_speed).dot(direction).min(1.0)
        });
        factor + terms.following * (of_leader - factor).max(0.0)
    }

    /// The distance along a unit vector to the boundary of the cell shrunk by a body's radius, and the
    /// position of the neighbour that bounds it.
    #[inline]
    fn room_for_body(&self, direction: Point) -> (f64, Option<usize>) {
        let (mut most, mut leader) = (0.0, None);
        for (position, offset) in self.neighbor_offsets().enumerate() {
            let half = offset.length() / 2.0;
            let nearness =
                offset.dot(direction) / (2.0 * half * (half - self.terms.body).max(SQUEEZE * half));
            if nearness > most {
                (most, leader) = (nearness, Some(position));
            }
        }
        (1.0 / most, leader)
    }

    /// The direction an agent takes for `way`, as it rounds a corner, spreads out and steps aside.
    #[inline]
    fn homing(&self, way: Way, swing: Swing, intent: Point) -> Point {
        let (terms, falloff) = (self.terms, self.rule.falloff);
        if terms.berth == 0.0 && terms.spreading == 0.0 && terms.passing == 0.0 {
            return way.direction;
        }
        let walls = self.nearest_walls(WALL_RANGE * falloff);
        let walls = walls.as_ref().map_or(&[][..], |walls| &walls.offsets);
        let direction = swing.applied_to(way.direction);
        let (mut leftwards, mut company) = (0.0, 0.0);
        for other in self.neighbors {
            let (offset, opposition) = (other.offset, opposition(other, intent));
            let distance = offset.length();
            let (ahead, left) =
                (direction.dot(offset) / distance, direction.cross(offset) / distance);
            let closeness = |range: f64| (1.0 - distance / (range * falloff)).max(0.0);
            leftwards -= terms.spreading * left * (1.0 + ahead) * closeness(SPREADING_RANGE);
            company += closeness(SPREADING_RANGE);
            if opposition > 0.0 {
                let side = ((left + KEEP_RIGHT) * DECISIVENESS).clamp(-1.0, 1.0);
                leftwards -=
                    terms.passing * opposition * side * ahead.max(0.0) * closeness(PASSING_RANGE);
            }
        }
        // Walls only answer the push of others. Alone, an agent would swerve between the posts of a door.
        let wall_weight = WALL_WEIGHT * f64::min(2.0 * company, 1.0);
        for &offset in walls {
            let distance = offset.length();
            leftwards -= terms.spreading * wall_weight * direction.cross(offset)
                / distance
                / walls.len() as f64
                * (1.0 - distance / (WALL_RANGE * falloff));
        }
        (direction + direction.left() * leftwards.clamp(-SHARPEST_TURN, SHARPEST_TURN))
            .unit_or_zero()
    }
}
