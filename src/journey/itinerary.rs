//! The stages of a group's journey, and how far along them an agent is.

use std::sync::Arc;

use super::doorway::Doorway;
use super::goal::target_in;
use super::{ExitChoice, Goal, Guidance, Homing, OpenExits, Outlook};
use crate::domain::Place;
use crate::geometry::{Point, Segment, Shape};
use crate::routing::{RouteHint, Target, Way};
use crate::space::Space;

/// Where a group goes, as its scenario says.
#[derive(Clone, Copy)]
pub(crate) struct Places<'a> {
    pub(crate) waypoints: &'a [Shape],
    pub(crate) exits: &'a [Shape],
    pub(crate) choice: &'a ExitChoice,
    pub(crate) target: Option<&'a Shape>,
}

/// The same, prepared for walking.
#[derive(Clone)]
pub(crate) struct Itinerary {
    pub(crate) guidance: Guidance,
    pub(crate) exits: Vec<Target>,
    /// For each exit, the stretch of wall that it opens.
    doorways: Vec<Doorway>,
    /// The waypoints, and then what the agents choose from: each exit, or one goal for all.
    pub(crate) goals: Vec<Arc<Goal>>,
    /// Each goal's number among all of the scenario.
    pub(crate) numbers: Vec<usize>,
    pub(crate) waypoint_count: usize,
    pub(crate) choosing: Choosing,
    /// Whether the last goal is a target, at which agents stay.
    ends_at_target: bool,
}

/// How an agent comes by its exit.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Choosing {
    /// All exits are one goal, and its way decides.
    OnTheWay,
    /// It picks the nearest as it sets out, and then takes the quickest way to that one.
    Nearest,
    /// It weighs the queues at the exits now and then.
    ByQueues,
    Assigned,
}

impl Choosing {
    fn new(places: Places<'_>, homing: Homing) -> Self {
        match (places.choice, homing == Homing::Quickest) {
            (ExitChoice::Assigned(_), _) => Self::Assigned,
            (ExitChoice::Quickest, false) => Self::ByQueues,
            (ExitChoice::Nearest, true) if places.target.is_none() && places.exits.len() > 1 => {
                Self::Nearest
            }
            _ => Self::OnTheWay,
        }
    }
}

/// One agent's place in its itinerary.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(crate) struct Progress {
    /// The index of the goal it makes for.
    pub(crate) goal: u32,
    /// Which of the goals after the waypoints is its own.
    pub(crate) exit: u32,
    /// The shortest its way to that goal has been, give or take a falloff.
    pub(crate) best_distance: f64,
    /// Only saves time: found anew, it gives the same run.
    pub(crate) hint: RouteHint,
}

impl Progress {
    pub(crate) fn towards(goal: u32, exit: u32) -> Self {
        Self { goal, exit, best_distance: f64::INFINITY, hint: RouteHint::default() }
    }

    /// A change of goal resets the distance, and is no progress in itself.
    #[inline]
    pub(crate) fn is_nearer_than(&self, before: &Self) -> bool {
        self.best_distance < before.best_distance && before.best_distance.is_finite()
    }
}

impl Itinerary {
    /// Takes its goals from `prepared` where it can, and adds the others to that.
    pub(crate) fn new(
        space: &Space,
        places: Places<'_>,
        guidance: Guidance,
        prepared: &mut Vec<Arc<Goal>>,
    ) -> Self {
        let (exits, choosing) =
            (places.exits.iter().cloned(), Choosing::new(places, guidance.homing));
        let last: Vec<Shape> = match (places.target, choosing) {
            (Some(target), _) => vec![target.clone()],
            (None, Choosing::OnTheWay) => exits.reduce(Shape::joined).into_iter().collect(),
            (None, _) => exits.collect(),
        };
        let numbers = places.waypoints.iter().chain(&last).map(|shape| {
            prepared.iter().position(|goal| goal.serves(shape, &guidance)).unwrap_or_else(|| {
                prepared.push(Arc::new(Goal::new(space, shape, &guidance, prepared)));
                prepared.len() - 1
            })
        });
        let numbers: Vec<usize> = numbers.collect();
        let doorway = |exit| space.domain().map(|domain| Doorway::new(domain, exit, &guidance));
        Self {
            goals: numbers.iter().map(|&number| Arc::clone(&prepared[number])).collect(),
            numbers,
            exits: places.exits.iter().map(|exit| target_in(space, exit, &guidance)).collect(),
            doorways: places.exits.iter().map(|exit| doorway(exit).unwrap_or_default()).collect(),
            waypoint_count: places.waypoints.len(),
            choosing,
            ends_at_target: places.target.is_some(),
            guidance,
        }
    }

    /// A goal that tells from where one of the exits can be reached.
    pub(crate) fn goal_for(&self, space: &Space, exit: &Shape) -> Arc<Goal> {
        let is_straight = self.guidance.homing == Homing::Straight;
        let homing = if is_straight { Homing::Straight } else { Homing::Geodesic };
        let guidance = Guidance { homing, ..self.guidance };
        let prepared = self.goals.iter().find(|goal| goal.serves(exit, &guidance));
        prepared.cloned().unwrap_or_else(|| Arc::new(Goal::new(space, exit, &guidance, &[])))
    }

    /// Where an agent that will leave by `exit` begins.
    pub(crate) fn outset(&self, exit: u32) -> Progress {
        Progress::towards(if self.waypoint_count == 0 { exit } else { 0 }, exit)
    }

    /// Where an agent is that has seen the waypoints, and now makes for `exit`.
    pub(crate) fn last_stage(&self, exit: u32) -> Progress {
        Progress::towards(self.waypoint_count as u32 + exit, exit)
    }

    /// Whether an agent of this itinerary can have come so far.
    pub(crate) fn allows(&self, progress: &Progress) -> bool {
        let goals = self.goals.len().max(self.waypoint_count + 1);
        (progress.goal as usize).max(self.waypoint_count + progress.exit as usize) < goals
    }

    #[inline]
    pub(crate) fn goal(&self, index: u32) -> Option<&Arc<Goal>> {
        self.goals.get(index as usize)
    }

    #[inline]
    pub(crate) fn is_on_last_stage(&self, progress: &Progress) -> bool {
        progress.goal as usize >= self.waypoint_count
    }

    #[inline]
    pub(crate) fn stays_at_goal(&self, progress: &Progress) -> bool {
        self.ends_at_target && self.is_on_last_stage(progress)
    }

    #[inline]
    pub(crate) fn waypoints_left(&self, progress: &Progress) -> usize {
        self.waypoint_count.saturating_sub(progress.goal as usize)
    }

    /// The exits that an agent may leave by now.
    #[inline]
    pub(crate) fn open_exits(&self, progress: &Progress) -> OpenExits<'_> {
        let (first, count) =
            match ((progress.goal as usize).checked_sub(self.waypoint_count), self.choosing) {
                (None, _) => (0, 0),
                (Some(exit), Choosing::Assigned) => (exit, 1),
                (Some(_), _) => (0, self.exits.len()),
            };
        let open = first..first + count;
        OpenExits { first, exits: &self.exits[open.clone()], doorways: &self.doorways[open] }
    }

    /// The way to the goal, if there is one, of an agent that was going along `intent`. Notes whether
    /// the agent has come nearer.
    #[inline]
    pub(crate) fn way(
        &self,
        (space, outlook): (&Space, &Outlook),
        here: (Point, Option<Place>),
        intent: Point,
        progress: &mut Progress,
    ) -> Option<Way> {
        let (goal, homing) = (self.goal(progress.goal)?, self.guidance.homing);
        let quickest = match homing {
            Homing::Quickest => {
                outlook.forecast(self.numbers[progress.goal as usize], goal).and_then(|forecast| {
                    goal.traffic()?.way(forecast, here.0, intent, &mut progress.hint)
                })
            }
            _ => None,
        };
        let way = quickest.unwrap_or_else(|| {
            let way = goal.way(space, homing, here, &mut progress.hint);
            let walls = space.domain().zip(here.1).filter(|_| self.guidance.keeps_lane);
            walls.map_or(way, |(domain, place)| way.within_lane(domain, place))
        });
        if way.distance < progress.best_distance - self.guidance.falloff {
            progress.best_distance = way.distance;
        }
        Some(way)
    }

    /// Goes on to the next stage if a move along `path`, which began `distance` from the waypoint,
    /// has visited it.
    #[cold]
    pub(crate) fn pass_waypoint(&self, progress: &mut Progress, path: Segment, distance: f64) {
        let target = self.goals[progress.goal as usize].target();
        // Only one can stand on a point, so near must do; a wall under a line keeps agents off it.
        let near = if target.shape().points().is_empty() {
            self.guidance.waypoint_reach
        } else {
            2.0 * self.guidance.falloff
        };
        if distance <= near || target.is_reached_by(path, false) {
            *progress = if progress.goal as usize + 1 == self.waypoint_count {
                self.last_stage(progress.exit)
            } else {
                Progress::towards(progress.goal + 1, progress.exit)
            };
        }
    }
}
