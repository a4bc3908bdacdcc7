use std::sync::Arc;

use super::goal::{Goal, target_in};
use super::{Agent, ExitChoice, Model, Scenario};
use crate::geometry::{Point, Segment, Shape};
use crate::routing::Target;

/// A group as the step needs it.
#[derive(Clone)]
pub(super) struct Flock {
    pub(super) model: Model,
    pub(super) exits: Vec<Target>,
    /// The waypoints, and then what the agents choose from: each exit, or one goal for all.
    pub(super) goals: Vec<Arc<Goal>>,
    pub(super) waypoint_count: usize,
    pub(super) choice: ExitChoice,
}

impl Flock {
    /// Goals are prepared once, however many groups have them, and are taken over from `known`.
    pub(super) fn prepare_all(scenario: &Scenario, known: &[Self]) -> Vec<Self> {
        let mut prepared: Vec<Arc<Goal>> =
            known.iter().flat_map(|flock| flock.goals.clone()).collect();
        let space = &scenario.space;
        let flocks = scenario.groups.iter().enumerate().map(|(index, group)| {
            let model = scenario.model_of(index);
            let exits = group.exits.iter().map(|exit| exit.shape.clone());
            let last: Vec<Shape> = match (&group.target, &group.exit_choice) {
                (Some(target), _) => vec![target.clone()],
                (None, ExitChoice::Nearest) => exits.reduce(Shape::joined).into_iter().collect(),
                (None, _) => exits.collect(),
            };
            let goals = group.waypoints.iter().chain(&last).map(|shape| {
                let same = prepared.iter().find(|goal| goal.serves(shape, &model)).cloned();
                let goal = same.unwrap_or_else(|| Arc::new(Goal::new(space, shape, &model)));
                prepared.push(Arc::clone(&goal));
                goal
            });
            Self {
                goals: goals.collect(),
                exits: group
                    .exits
                    .iter()
                    .map(|exit| target_in(space, &exit.shape, &model))
                    .collect(),
                waypoint_count: group.waypoints.len(),
                choice: group.exit_choice.clone(),
                model,
            }
        });
        flocks.collect()
    }

    #[inline]
    pub(super) fn goal_of(&self, agent: &Agent) -> Option<&Arc<Goal>> {
        self.goals.get(agent.goal as usize)
    }

    /// The exits that an agent may leave by now.
    #[inline]
    pub(super) fn exits_of(&self, agent: &Agent) -> OpenExits<'_> {
        let (first, count) =
            match ((agent.goal as usize).checked_sub(self.waypoint_count), &self.choice) {
                (None, _) => (0, 0),
                (Some(exit), ExitChoice::Assigned(_)) => (exit, 1),
                (Some(_), _) => (0, self.exits.len()),
            };
        OpenExits { first, exits: &self.exits[first..first + count] }
    }
}

/// A run of a group's exits.
#[derive(Clone, Copy, Default)]
pub(super) struct OpenExits<'a> {
    first: usize,
    exits: &'a [Target],
}

impl OpenExits<'_> {
    pub(super) fn is_empty(&self) -> bool {
        self.exits.is_empty()
    }

    /// The vectors from a point to the door posts within `range`.
    #[inline]
    pub(super) fn posts_near(&self, point: Point, range: f64) -> impl Iterator<Item = Point> {
        self.exits.iter().flat_map(move |exit| exit.posts_near(point, range))
    }

    /// The first exit that a walker along `path` gets to, by its index in the group.
    #[inline]
    pub(super) fn reached_by(&self, path: Segment, ends_at_wall: bool) -> Option<u32> {
        let position = self.exits.iter().position(|exit| exit.is_reached_by(path, ends_at_wall));
        position.map(|position| (self.first + position) as u32)
    }
}
