//! The walker: how a person on foot picks a stride, from its neighbours and its cell.
//!
//! 1. In company, keep your lane round a corner.
//! 2. Sidestep whoever or whatever you are about to come too close to.
//! 3. Turn and speed up gradually.
//! 4. Walk as fast as the room ahead in your cell allows.
//! 5. Keep a time gap to whoever is in your path.
//! 6. Stop only for somebody who goes first, and squeeze past anybody else.
//! 7. Slide along a wall or a body, and never into it.
//! 8. In a stand-off, whoever has further to go steps back, and so do those behind.
//!
//! Of two who go the same way exactly one goes first, so a queue always has a head that moves.

mod aim;
mod company;
mod contact;
mod idle;
mod pace;
mod parameters;

use super::{Neighbor, Standoff, Standstill};
use crate::geometry::{Point, direction_at};
use company::{Other, Role};

pub use parameters::Walker;

/// The room ahead is measured along this many rays.
const RAYS: usize = 6;
/// Turned sideways, a walker comes this share of the clearance near to a wall, whatever its body.
const SIDEWAYS: f64 = 0.75;

/// A walker's parameters, with what follows from them for one time step.
#[derive(Clone, Debug)]
pub(crate) struct Gait {
    walker: Walker,
    body: f64,
    dt: f64,
    /// How near to a wall it comes.
    wall_distance: f64,
    /// How near to another's middle, and the share of what is left that it closes in a second.
    squeeze: f64,
    closing_rate: f64,
    /// Unit vectors, relative to the heading.
    rays: [Point; RAYS],
    /// The shares of a turn and of a gain in speed that one step achieves.
    turn_share: f64,
    gain_share: f64,
}

/// Working memory for a walker's neighbours.
#[derive(Default)]
pub(crate) struct Company(Vec<Other>);

/// A walker before its step.
#[derive(Clone, Copy)]
pub(crate) struct Walking<'a> {
    /// The unit vector of its way; zero if it has nowhere to go.
    pub(crate) way: Point,
    /// The way that its neighbours take it to be on.
    pub(crate) intent: Point,
    /// Its heading and speed; none if it only sets out now.
    pub(crate) motion: Option<(Point, f64)>,
    pub(crate) free_speed: f64,
    /// A factor on the speed that the room ahead allows: less than 1 on steps.
    pub(crate) care: f64,
    /// The same for the room that a wall leaves.
    pub(crate) wall_room: f64,
    /// In a waiting area, the vector to its spot.
    pub(crate) home: Option<Point>,
    /// The length of its way, and whether it is to stand at the end of that.
    pub(crate) distance: f64,
    pub(crate) stays: bool,
    /// How many waypoints it has yet to visit.
    pub(crate) waypoints_left: usize,
    pub(crate) neighbors: &'a [Neighbor],
    /// The vector to the nearest point of each wall within [`Gait::wall_range`].
    pub(crate) walls: &'a [Point],
}

impl Walking<'_> {
    fn speed(&self) -> f64 {
        self.motion.map_or(self.free_speed, |(_, speed)| speed)
    }
}

/// Unlike `f64::min` it is one instruction, since it need not look out for NaN.
#[inline]
fn lesser(first: f64, second: f64) -> f64 {
    if second < first { second } else { first }
}

impl Gait {
    pub(crate) fn new(walker: &Walker, body: f64, clearance: f64, dt: f64) -> Self {
        let ray =
            |index: usize| direction_at(walker.fan * ((2 * index + 1) as f64 / RAYS as f64 - 1.0));
        let share = |time: f64| 1.0 - libm::exp(-dt / time);
        Self {
            walker: walker.clone(),
            body,
            dt,
            wall_distance: body.min(SIDEWAYS * clearance),
            squeeze: walker.squeeze.min(2.0 * body),
            closing_rate: 1.0 / walker.turn_time.max(2.0 * dt),
            rays: std::array::from_fn(ray),
            turn_share: share(walker.turn_time),
            gain_share: share(walker.start_time),
        }
    }

    /// Walls further off than this make no difference.
    pub(crate) fn wall_range(&self) -> f64 {
        self.walker.wall_berth.max(self.walker.horizon / self.walker.wall_room)
    }

    /// The unit vector of the step, and its speed.
    #[inline]
    pub(crate) fn stride(
        &self,
        me: Walking<'_>,
        standstill: &mut Standstill,
        standoff: &mut Standoff,
        Company(company): &mut Company,
    ) -> (Point, f64) {
        self.meet(me, standstill, company);
        let nearest = company.iter().map(|other| other.distance).fold(f64::INFINITY, lesser);
        let is_touching = nearest < self.squeeze + self.walker.touch;
        let away = if is_touching { self.give_way(me, standoff) } else { None };
        let wish = if me.way == Point::ZERO {
            self.idle(me)
        } else if standoff.is_yielding() {
            self.step_back(me, away)
        } else {
            self.walk_on(me, company)
        };
        let least = self.squeeze * standoff.share_of_body();
        let could_touch = (nearest - least) * self.closing_rate < wish.1;
        let ((heading, speed), is_held) = if could_touch {
            self.keep_clear(wish, least, me, company)
        } else {
            (self.keep_off_walls(wish.0, wish.1, me), false)
        };
        let is_blocked =
            is_held && !standoff.is_yielding() && speed * heading.dot(me.way) < self.walker.stuck;
        let stops = me.waypoints_left + usize::from(me.stays);
        standoff.pass(self.dt, is_blocked, me.distance, stops);
        (heading, speed)
    }

    #[inline]
    fn walk_on(&self, me: Walking<'_>, company: &[Other]) -> (Point, f64) {
        let (aim, by_walls) = self.keep_off_walls(self.sidestep(me, company), me.free_speed, me);
        let heading = me.motion.map_or(aim, |(heading, _)| self.turn(heading, aim));
        let by_target = if me.stays { me.distance / self.walker.time_gap } else { f64::INFINITY };
        let allowed = (self.speed_for_room(heading, me, company))
            .min(me.care * self.speed_for_gaps(heading, company))
            .min(by_target)
            .min(by_walls)
            .min(me.free_speed);
        (heading, self.gather_speed(me, allowed, heading.dot(aim)))
    }

    #[cold]
    fn step_back(&self, me: Walking<'_>, away: Option<Point>) -> (Point, f64) {
        let facing = me.motion.map_or(me.way, |(heading, _)| heading);
        let Some(away) = away else { return (facing, 0.0) };
        let (aim, _) = self.keep_off_walls(away, me.free_speed, me);
        let (heading, allowed) = (self.turn(facing, aim), self.walker.passing_speed);
        (heading, self.gather_speed(me, allowed.min(me.free_speed), heading.dot(aim)))
    }

    /// Somebody who faces away from its aim, by the cosine `facing`, turns on the spot.
    #[inline]
    fn gather_speed(&self, me: Walking<'_>, allowed: f64, facing: f64) -> f64 {
        let wanted = allowed * facing.max(0.0);
        match me.motion {
            Some((_, speed)) if speed < wanted => speed + (wanted - speed) * self.gain_share,
            _ => wanted,
        }
    }

    /// In a deadlock, a walker lets nobody go first.
    #[inline]
    fn meet(&self, me: Walking<'_>, standstill: &mut Standstill, company: &mut Vec<Other>) {
        company.clear();
        company.extend(me.neighbors.iter().map(|it| Other::new(it, me.intent)));
        let leaders =
            me.neighbors.iter().zip(&*company).filter(|(_, other)| other.role == Role::Leader);
        *standstill =
            standstill.next(me.speed(), leaders.map(|(seen, _)| seen.standstill), self.dt);
        if standstill.is_deadlock() {
            company
                .iter_mut()
                .filter(|other| other.role == Role::Leader)
                .for_each(|other| other.role = Role::Follower);
        }
    }

    /// The distance between two who queue.
    fn standing_distance(&self) -> f64 {
        2.0 * self.body + self.walker.margin
    }
}
