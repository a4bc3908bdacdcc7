//! The walker: how a person on foot picks a stride, from its neighbours and its cell.
//!
//! 1. In company, keep your lane round a corner.
//! 2. Sidestep whoever or whatever you are about to come too close to.
//! 3. Turn and speed up gradually.
//! 4. Walk as fast as the room ahead in your cell allows.
//! 5. Keep a time gap to whoever is in your path.
//! 6. Stop only for somebody who goes first, and squeeze past anybody else.
//!
//! Of two who go the same way exactly one goes first, so a queue always has a head that moves.

mod aim;
mod company;
mod pace;
mod parameters;

use smallvec::SmallVec;

use super::{Neighbor, Standstill};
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
    /// Unit vectors, relative to the heading.
    rays: [Point; RAYS],
    /// The shares of a turn and of a gain in speed that one step achieves.
    turn_share: f64,
    gain_share: f64,
}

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
    /// The length of its way, and whether it is to stand at the end of that.
    pub(crate) distance: f64,
    pub(crate) stays: bool,
    pub(crate) neighbors: &'a [Neighbor],
    /// The vector to the nearest point of each wall within [`Gait::wall_range`].
    pub(crate) walls: &'a [Point],
}

impl Walking<'_> {
    fn speed(&self) -> f64 {
        self.motion.map_or(self.free_speed, |(_, speed)| speed)
    }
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
    pub(crate) fn stride(&self, me: Walking<'_>, standstill: &mut Standstill) -> (Point, f64) {
        if me.way == Point::ZERO {
            return self.make_room(me);
        }
        let company = self.company(me, standstill);
        let (aim, by_walls) = self.keep_off_walls(self.sidestep(me, &company), me.free_speed, me);
        let heading = me.motion.map_or(aim, |(heading, _)| self.turn(heading, aim));
        let by_target = if me.stays { me.distance / self.walker.time_gap } else { f64::INFINITY };
        let allowed = (self.speed_for_room(heading, me, &company))
            .min(self.speed_for_gaps(heading, &company))
            .min(by_target)
            .min(by_walls)
            .min(me.free_speed);
        // Somebody who faces away from its aim turns on the spot.
        let wanted = allowed * heading.dot(aim).max(0.0);
        let speed = match me.motion {
            Some((_, speed)) if speed < wanted => speed + (wanted - speed) * self.gain_share,
            _ => wanted,
        };
        self.keep_off_walls(heading, speed, me)
    }

    /// In a deadlock, a walker lets nobody go first.
    #[inline]
    fn company(&self, me: Walking<'_>, standstill: &mut Standstill) -> SmallVec<[Other; 12]> {
        let mut company: SmallVec<[Other; 12]> =
            me.neighbors.iter().map(|it| Other::new(it, me.intent)).collect();
        let leaders =
            me.neighbors.iter().zip(&company).filter(|(_, other)| other.role == Role::Leader);
        *standstill =
            standstill.next(me.speed(), leaders.map(|(seen, _)| seen.standstill), self.dt);
        if standstill.is_deadlock() {
            company
                .iter_mut()
                .filter(|other| other.role == Role::Leader)
                .for_each(|other| other.role = Role::Follower);
        }
        company
    }

    /// The distance between two who queue.
    fn standing_distance(&self) -> f64 {
        2.0 * self.body + self.walker.margin
    }

    /// Somebody with nowhere to go stands, but steps away from whoever is too near.
    #[cold]
    fn make_room(&self, me: Walking<'_>) -> (Point, f64) {
        let offsets = me.neighbors.iter().map(|other| other.offset);
        let too_near = offsets.filter(|offset| offset.length() < self.standing_distance());
        let away = too_near.fold(Point::ZERO, |sum, offset| {
            sum - offset.unit_or_zero() * (self.standing_distance() - offset.length())
        });
        let speed = (away.length() / self.walker.time_gap).min(me.free_speed);
        self.keep_off_walls(away.unit_or_zero(), speed, me)
    }

    /// Takes off the part of a velocity that would bring the body against a wall.
    #[inline]
    fn keep_off_walls(&self, heading: Point, speed: f64, me: Walking<'_>) -> (Point, f64) {
        // A goal may be nearer to a wall than a walker likes to come.
        let is_arriving = me.way != Point::ZERO && me.distance < 2.0 * self.wall_distance;
        let walls = if is_arriving { &[] } else { me.walls };
        let mut velocity = heading * speed;
        for &wall in walls {
            let distance = wall.length();
            let allowed = (distance - self.wall_distance).max(0.0) / self.walker.turn_time;
            let excess = velocity.dot(wall) / distance - allowed;
            if excess > 0.0 {
                velocity = velocity - wall * (excess / distance);
            }
        }
        velocity.unit().map_or((heading, 0.0), |direction| (direction, velocity.length()))
    }
}
