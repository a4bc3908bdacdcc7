//! The stages of a group's journey, and how far along them an agent is.

use std::ops::Range;
use std::sync::Arc;

use super::doorway::Doorway;
use super::goal::target_in;
use super::outlook::Numbered;
use super::{Counter, ExitChoice, Goal, Guidance, Homing, OpenExits, Outlook, Stage, Task};
use crate::domain::{Place, Sheet};
use crate::geometry::{Point, Segment, Shape};
use crate::routing::{RouteHint, Target, Way};
use crate::space::Space;

/// The goal of somebody who has seen its stops, and has no exit or target.
const NOWHERE: u32 = u32::MAX;

/// Where a group goes, as its scenario says.
#[derive(Clone, Copy)]
pub(crate) struct Places<'a> {
    pub(crate) stages: &'a [Stage],
    /// The lines of all queues of the scenario.
    pub(crate) counters: &'a [(Shape, Arc<Counter>)],
    pub(crate) exits: &'a [Shape],
    /// The indices of those that are shut.
    pub(crate) shut: &'a [usize],
    pub(crate) choice: &'a ExitChoice,
    pub(crate) target: Option<&'a Shape>,
    pub(crate) has_parties: bool,
    pub(crate) detours: &'a [Detour],
}

/// Where some of a group were sent during the run.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Detour {
    /// By its index. They leave by no other.
    Exit(usize),
    /// They stay there.
    Place(Shape),
}

/// The same, prepared for walking.
#[derive(Clone)]
pub(crate) struct Itinerary {
    pub(crate) guidance: Guidance,
    pub(crate) exits: Vec<Target>,
    /// For each exit, the stretch of wall that it opens.
    doorways: Vec<Doorway>,
    /// The stops; then what the agents choose from, which is each exit or one goal for all; and then
    /// the detours.
    pub(crate) goals: Vec<Arc<Goal>>,
    /// Each goal's number among all of the scenario.
    pub(crate) numbers: Vec<usize>,
    pub(crate) stops: Vec<Stop>,
    detours: Vec<Detour>,
    pub(crate) choosing: Choosing,
    /// Whether the last goal is a target, at which agents stay.
    ends_at_target: bool,
}

/// One of the places of a stage.
#[derive(Clone)]
pub(crate) struct Stop {
    pub(crate) task: Task,
    /// The goals of the whole stage.
    pub(crate) choices: Range<usize>,
    /// With this one.
    stages_left: usize,
    pub(crate) counter: Option<Arc<Counter>>,
}

fn stops_of(places: Places<'_>) -> Vec<Stop> {
    let mut stops = Vec::new();
    for (stage, stages_left) in places.stages.iter().zip((1..=places.stages.len()).rev()) {
        let choices = stops.len()..stops.len() + stage.at.len();
        stops.extend(stage.at.iter().map(|shape| {
            let counter = places.counters.iter().find(|(line, _)| line == shape);
            let counter = counter.filter(|_| matches!(stage.task, Task::Serve(_)));
            let counter = counter.map(|(_, counter)| Arc::clone(counter));
            Stop { task: stage.task, choices: choices.clone(), stages_left, counter }
        }));
    }
    stops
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
        let has_choice = places.target.is_none() && places.exits.len() > 1;
        match (places.choice, homing == Homing::Quickest) {
            (ExitChoice::Assigned(_), _) => Self::Assigned,
            // Were their ways to decide, a party could split between two exits.
            (ExitChoice::Nearest, _) if has_choice && places.has_parties => Self::Nearest,
            (_, true) if has_choice && places.has_parties => Self::ByQueues,
            (ExitChoice::Any, false) if has_choice && places.has_parties => Self::Nearest,
            (ExitChoice::Quickest, false) => Self::ByQueues,
            (ExitChoice::Nearest, true) if has_choice => Self::Nearest,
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
        let choosing = Choosing::new(places, guidance.homing);
        let alone = |shape: &Shape| vec![shape.clone()];
        // If all are shut, people wait at them.
        let is_sought = |(index, _): &(usize, &Shape)| {
            !places.shut.contains(index) || places.shut.len() == places.exits.len()
        };
        let sought = places.exits.iter().enumerate().filter(is_sought).map(|(_, it)| it.clone());
        let last: Vec<Vec<Shape>> = match (places.target, choosing) {
            (Some(target), _) => vec![alone(target)],
            (None, _) if places.exits.is_empty() => Vec::new(),
            (None, Choosing::OnTheWay) => vec![Goal::by_level(sought)],
            (None, _) => places.exits.iter().map(alone).collect(),
        };
        let detours = places.detours.iter().map(|detour| match detour {
            Detour::Exit(index) => alone(&places.exits[*index]),
            Detour::Place(shape) => alone(shape),
        });
        let stops = places.stages.iter().flat_map(|stage| &stage.at).map(alone);
        let numbers = stops.chain(last).chain(detours).map(|shapes| {
            prepared.iter().position(|goal| goal.serves(&shapes, &guidance)).unwrap_or_else(|| {
                prepared.push(Arc::new(Goal::new(space, &shapes, &guidance, prepared)));
                prepared.len() - 1
            })
        });
        let numbers: Vec<usize> = numbers.collect();
        let mut exits =
            Vec::from_iter(places.exits.iter().map(|it| target_in(space, it, &guidance)));
        places.shut.iter().for_each(|&index| exits[index].shut());
        let doorway = |exit| space.domain().map(|domain| Doorway::new(domain, exit, &guidance));
        Self {
            goals: numbers.iter().map(|&number| Arc::clone(&prepared[number])).collect(),
            numbers,
            exits,
            doorways: places.exits.iter().map(|exit| doorway(exit).unwrap_or_default()).collect(),
            stops: stops_of(places),
            detours: places.detours.to_vec(),
            choosing,
            ends_at_target: places.target.is_some(),
            guidance,
        }
    }

    /// A goal that tells from where one of the exits can be reached.
    pub(crate) fn goal_for(&self, space: &Space, exit: &Shape) -> Arc<Goal> {
        let is_straight = self.guidance.homing == Homing::Straight;
        let homing = if is_straight { Homing::Straight } else { Homing::Geodesic };
        let guidance = Guidance { homing, heeds_floor: false, ..self.guidance };
        let exit = std::slice::from_ref(exit);
        let prepared = self.goals.iter().find(|goal| goal.serves(exit, &guidance));
        prepared.cloned().unwrap_or_else(|| Arc::new(Goal::new(space, exit, &guidance, &[])))
    }

    /// The indices of the goals between the stops and the detours.
    #[inline]
    pub(crate) fn last_goals(&self) -> Range<usize> {
        self.stops.len()..self.goals.len() - self.detours.len()
    }

    /// Where an agent that will leave by `exit` begins.
    pub(crate) fn outset(&self, exit: u32) -> Progress {
        if self.stops.is_empty() { self.last_stage(exit) } else { Progress::towards(0, exit) }
    }

    /// Where an agent is that has seen the stops, and now makes for `exit`.
    pub(crate) fn last_stage(&self, exit: u32) -> Progress {
        match self.last_goals().nth(exit as usize) {
            Some(goal) => Progress::towards(goal as u32, exit),
            None => Progress::towards(NOWHERE, exit),
        }
    }

    /// Where an agent is that was sent on a detour.
    pub(crate) fn on_detour(&self, detour: usize, progress: &Progress) -> Progress {
        Progress::towards((self.last_goals().end + detour) as u32, progress.exit)
    }

    /// Where an agent is once it is done with its stop.
    pub(crate) fn after_stop(&self, progress: &Progress) -> Progress {
        let next = self.stop(progress).map(|stop| stop.choices.end);
        match next.filter(|&next| next < self.stops.len()) {
            Some(next) => Progress::towards(next as u32, progress.exit),
            None => self.last_stage(progress.exit),
        }
    }

    /// Whether an agent of this itinerary can have come so far.
    pub(crate) fn allows(&self, progress: &Progress) -> bool {
        let goals = self.goals.len().max(self.stops.len() + 1);
        ((progress.goal as usize) < goals
            || (progress.goal == NOWHERE && self.last_goals().is_empty()))
            && self.stops.len() + (progress.exit as usize) < goals
    }

    #[inline]
    pub(crate) fn goal(&self, index: u32) -> Option<&Arc<Goal>> {
        self.goals.get(index as usize)
    }

    #[inline]
    pub(crate) fn numbered(&self, index: usize) -> Option<Numbered<'_>> {
        Some((*self.numbers.get(index)?, &self.goals[index]))
    }

    #[inline]
    pub(crate) fn stop(&self, progress: &Progress) -> Option<&Stop> {
        self.stops.get(progress.goal as usize)
    }

    #[inline]
    pub(crate) fn detour(&self, progress: &Progress) -> Option<&Detour> {
        self.detours.get((progress.goal as usize).checked_sub(self.last_goals().end)?)
    }

    #[inline]
    pub(crate) fn is_on_last_stage(&self, progress: &Progress) -> bool {
        self.last_goals().contains(&(progress.goal as usize))
    }

    #[inline]
    pub(crate) fn stays_at_goal(&self, progress: &Progress) -> bool {
        (self.ends_at_target && self.is_on_last_stage(progress))
            || matches!(self.detour(progress), Some(Detour::Place(_)))
    }

    #[inline]
    pub(crate) fn stages_left(&self, progress: &Progress) -> usize {
        self.stop(progress).map_or(0, |stop| stop.stages_left)
    }

    /// The exits that an agent on this sheet may leave by now.
    #[inline]
    pub(crate) fn open_exits(&self, progress: &Progress, sheet: Sheet) -> OpenExits<'_> {
        let open = match (self.is_on_last_stage(progress), self.choosing) {
            (true, Choosing::Assigned) => progress.exit as usize..progress.exit as usize + 1,
            (true, _) => 0..self.exits.len(),
            (false, _) => match self.detour(progress) {
                Some(&Detour::Exit(exit)) => exit..exit + 1,
                _ => 0..0,
            },
        };
        let (first, exits) = (open.start, &self.exits[open.clone()]);
        OpenExits { first, exits, doorways: &self.doorways[open], sheet }
    }

    /// What the way to a goal costs with nobody about. Infinite if there is none.
    pub(crate) fn distance(
        &self,
        (space, outlook): (&Space, &Outlook),
        index: usize,
        here: (Point, Option<Place>),
    ) -> f64 {
        let Some(goal) = self.numbered(index) else { return f64::INFINITY };
        if here.1.is_some_and(|place| !goal.1.is_reachable_from(place)) {
            return f64::INFINITY;
        }
        let known = outlook.conditions.as_ref().zip(here.1).and_then(|(it, at)| it.cost(goal, at));
        let shortest = || goal.1.way(space, self.guidance.homing, here, &mut RouteHint::default());
        known.unwrap_or_else(|| shortest().distance)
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
        let (goal, homing) = (self.numbered(progress.goal as usize)?, self.guidance.homing);
        let quickest =
            here.1.and_then(|at| outlook.way(goal, homing, (at, intent), &mut progress.hint));
        let way = quickest.unwrap_or_else(|| {
            let way = goal.1.way(space, homing, here, &mut progress.hint);
            let walls = space.domain().zip(here.1).filter(|_| self.guidance.keeps_lane);
            walls.map_or(way, |(domain, place)| way.within_lane(domain, place))
        });
        if way.distance < progress.best_distance - self.guidance.falloff {
            progress.best_distance = way.distance;
        }
        Some(way)
    }

    /// Goes on to the next stage if a move along `path`, which began `distance` from the waypoint,
    /// has visited it. The move ends on `sheet`.
    #[cold]
    pub(crate) fn pass_waypoint(
        &self,
        progress: &mut Progress,
        (path, sheet): (Segment, Sheet),
        distance: f64,
    ) {
        let target = self.goals[progress.goal as usize].target();
        // Only one can stand on a point, so near must do; a wall under a line keeps agents off it.
        let near = if target.shape().points().is_empty() {
            self.guidance.waypoint_reach
        } else {
            2.0 * self.guidance.falloff
        };
        if distance <= near || (target.is_on(sheet) && target.is_reached_by(path, false)) {
            *progress = self.after_stop(progress);
        }
    }
}
