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
//!
//! Four walkers step together, each in its own lane of the processor's vectors. None affects another.

mod aim;
mod company;
mod contact;
mod idle;
mod pace;
mod parameters;
mod stride;

use fearless_simd::Level;

use super::{Around, Errand, Standoff, Standstill, Swing};
use crate::geometry::{Point, direction_at};
use crate::routing::Way;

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
    vectors: Level,
}

/// A walker during its step.
#[derive(Clone, Copy, Default)]
pub(crate) struct Walking<'a> {
    pub(crate) route: Option<Way>,
    /// A random turn, as a unit vector.
    pub(crate) wobble: Option<Point>,
    /// The unit vector of its way; zero if it has nowhere to go. The step bends and turns it.
    pub(crate) way: Point,
    pub(crate) errand: Errand,
    /// The way that its neighbours take it to be on.
    pub(crate) intent: Point,
    /// Its heading and speed; none if it only sets out now.
    pub(crate) motion: Option<(Point, f64)>,
    /// The length of its last step.
    pub(crate) walked: f64,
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
    pub(crate) around: Around<'a>,
    /// The vector to the nearest point of each wall within [`Gait::wall_range`].
    pub(crate) walls: &'a [Point],

    // The step brings these up to date.
    pub(crate) swing: Swing,
    pub(crate) standstill: Standstill,
    pub(crate) standoff: Standoff,
}

impl Walking<'_> {
    #[inline(always)]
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
            squeeze: walker.squeeze.min(2.0 * body),
            closing_rate: 1.0 / walker.turn_time.max(2.0 * dt),
            rays: std::array::from_fn(ray),
            turn_share: share(walker.turn_time),
            gain_share: share(walker.start_time),
            vectors: Level::new(),
        }
    }

    /// Walls further off than this make no difference.
    pub(crate) fn wall_range(&self) -> f64 {
        self.walker.wall_berth.max(self.walker.horizon / self.walker.wall_room)
    }

    /// The distance between two who queue.
    fn standing_distance(&self) -> f64 {
        2.0 * self.body + self.walker.margin
    }
}
